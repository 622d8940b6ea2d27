#include "codecheck/section/outline.hpp"

#include <algorithm>

namespace svod {
namespace {

constexpr int kAcrossWidth = 12, kAcrossDepth = 20, kAcrossFlange = 6, kSectors = 32, kRings = 8;

Eigen::Matrix3d inertia_of(double y, double z, double area) {
  const Eigen::Vector3d p(1, z, -y);
  return area * p * p.transpose();
}

}  // namespace

void Outline::add_patch(double y, double z, double area) {
  patches_.y.push_back(y);
  patches_.z.push_back(z);
  patches_.area.push_back(area);
}

Outline::Outline(const BeamShape& shape) : shape_(shape), parts_(shape.parts()) {
  const BeamProperties p = shape.properties();
  inertia_ << p.area, 0, 0, 0, p.Iy, -p.Iyz, 0, -p.Iyz, p.Iz;
  if (shape.is_round()) {
    const double outer = shape.depth / 2, inner = shape.type == ShapeType::tube ? outer - shape.web : 0;
    for (int sector = 0; sector < kSectors; ++sector) {
      const double c = std::cos(2 * kPi * sector / kSectors), s = std::sin(2 * kPi * sector / kSectors);
      corners_.push_back({outer * c, outer * s});
      for (int ring = 0; ring < kRings; ++ring) {
        const auto radius = [&](int k) { return inner + (outer - inner) * std::sin(kPi / 2 * k / kRings); };
        const double a = radius(ring), b = radius(ring + 1),
                     middle = 2 * (a * a + a * b + b * b) / (3 * (a + b));
        add_patch(middle * c, middle * s, kPi * (b * b - a * a) / kSectors);
      }
    }
    const double half = 0.8 * outer, wall = inner > 0 ? std::min(shape.web, half) : 0;
    web_ = {{-half, half, -half, half}, wall, wall};
    return;
  }
  double centre = 0;
  for (const Rectangle& part : parts_) centre += part.moment(1, 0, 0, 0) / p.area;
  static const std::vector<double> ys = graded_slices(kAcrossWidth), zs = graded_slices(kAcrossDepth);
  for (Rectangle& part : parts_)
    part = {part.y0 - centre, part.y1 - centre, part.z0 + p.top, part.z1 + p.top};
  const bool box = shape.type == ShapeType::box;
  const Rectangle& stem = parts_[box || parts_.size() == 1 ? 0 : 1];
  for (const Rectangle& part : parts_) {
    // The overhang of a thin flange counts up to six thicknesses.
    const double h = part.z1 - part.z0, overhang = !box && h < 0.1 * shape.depth ? 6 * h : width();
    const double y0 = std::max(part.y0, stem.y0 - overhang), b = std::min(part.y1, stem.y1 + overhang) - y0;
    for (int i = 0; i < kAcrossWidth; ++i) {
      for (int k = 0; k < kAcrossDepth; ++k) {
        add_patch(y0 + b * (1 + ys[i] + ys[i + 1]) / 2, part.z0 + h * (1 + zs[k] + zs[k + 1]) / 2,
                  b * h * (ys[i + 1] - ys[i]) * (zs[k + 1] - zs[k]));
      }
    }
    corners_.insert(corners_.end(),
                    {{part.y0, part.z0}, {part.y1, part.z0}, {part.y0, part.z1}, {part.y1, part.z1}});
  }
  web_ = {{stem.y0, stem.y1, -p.bottom, p.top}, box ? shape.web : 0, box ? shape.flange : 0};
}

bool Outline::contains(double y, double z) const {
  if (shape_.is_round()) {
    const double inward = shape_.depth / 2 - std::hypot(y, z);
    return inward >= 0 && (shape_.type == ShapeType::circle || inward <= shape_.web);
  }
  return std::ranges::any_of(
      parts_, [&](const Rectangle& r) { return y >= r.y0 && y <= r.y1 && z >= r.z0 && z <= r.z1; });
}

Outline Outline::with_flange(const std::vector<FlangePiece>& pieces, std::array<double, 2>& shift) const {
  static const std::vector<double> levels = graded_slices(kAcrossFlange);
  constexpr int along = 4;
  Outline whole = *this;
  for (const FlangePiece& piece : pieces) {
    const auto at = [&](double share, double level) {
      return std::array{
          piece.y + level * piece.thickness * piece.normal_y + share * piece.width * piece.normal_z,
          piece.z + level * piece.thickness * piece.normal_z - share * piece.width * piece.normal_y};
    };
    for (int i = 0; i < along; ++i) {
      for (int k = 0; k < kAcrossFlange; ++k) {
        const auto [y, z] = at((i + 0.5) / along - 0.5, (levels[k] + levels[k + 1]) / 2);
        if (contains(y, z)) continue;
        const double area = piece.width / along * piece.thickness * (levels[k + 1] - levels[k]);
        whole.add_patch(y, z, area);
        whole.inertia_ += inertia_of(y, z, area);
      }
    }
    whole.corners_.insert(whole.corners_.end(), {at(-0.5, -0.5), at(-0.5, 0.5), at(0.5, -0.5), at(0.5, 0.5)});
  }
  shift = {-whole.inertia_(0, 2) / whole.area(), whole.inertia_(0, 1) / whole.area()};
  whole.inertia_ += inertia_of(0, 0, whole.area()) - inertia_of(shift[0], shift[1], whole.area());
  for (double& y : whole.patches_.y) y -= shift[0];
  for (double& z : whole.patches_.z) z -= shift[1];
  for (auto& corner : whole.corners_) corner = {corner[0] - shift[0], corner[1] - shift[1]};
  return whole;
}

double Outline::width_at(BarRow::Face face) const {
  if (parts_.empty()) return shape_.depth;
  const Rectangle& part = face == BarRow::Face::top ? parts_.front() : parts_.back();
  return part.y1 - part.y0;
}

std::vector<Rod> Outline::rods(const std::vector<BarRow>& rows,
                               const std::vector<Material>& materials) const {
  using Face = BarRow::Face;
  std::vector<Rod> result;
  const Rectangle& web = web_.extent;
  for (const BarRow& row : rows) {
    for (int i = 0; i < row.count; ++i) {
      Rod rod{0, 0, bar_area(row.diameter), row.diameter, &materials[row.material]};
      if (row.face == Face::around) {
        rod.y = (shape_.depth / 2 - row.depth) * std::sin(2 * kPi * (i + 0.5) / row.count);
        rod.z = (shape_.depth / 2 - row.depth) * std::cos(2 * kPi * (i + 0.5) / row.count);
      } else if (row.face == Face::bottom || row.face == Face::top) {
        const Rectangle& part = row.face == Face::top ? parts_.front() : parts_.back();
        const double share = row.count == 1 ? 0 : i / (row.count - 1.0) - 0.5;
        rod.y = (part.y0 + part.y1) / 2 +
                share * std::max(0.0, part.y1 - part.y0 - 2 * row.side_depth.value_or(row.depth));
        rod.z = row.face == Face::top ? web.z1 - row.depth : web.z0 + row.depth;
      } else {
        rod.y = row.face == Face::left ? web.y1 - row.depth : web.y0 + row.depth;
        rod.z = (web.z0 + web.z1) / 2 +
                ((i + 1.0) / (row.count + 1) - 0.5) * std::max(0.0, shape_.depth - 2 * row.depth);
      }
      result.push_back(rod);
    }
  }
  return result;
}

}  // namespace svod
