#include "model/quadrature.hpp"

#include <algorithm>
#include <utility>

#include "model/placement.hpp"

namespace svod {
namespace {

/// How far outside a clip a point may lie and count as on it, as a share of the cell's size.
constexpr double kClipTolerance = 1e-9;

std::vector<QuadraturePoint> over_line(const Vec3& a, const Vec3& b, std::span<const HalfSpace> clips) {
  const double length = norm(b - a);
  double from = 0, to = 1;
  for (const HalfSpace& clip : clips) {
    const double at_a = clip.distance(a), at_b = clip.distance(b);
    if (std::min(at_a, at_b) >= -kClipTolerance * length) continue;
    if (std::max(at_a, at_b) <= 0) return {};
    if (at_a < 0) from = std::max(from, at_a / (at_a - at_b));
    if (at_b < 0) to = std::min(to, at_a / (at_a - at_b));
  }
  std::vector<QuadraturePoint> points;
  for (int part = 0; part < kLineParts; ++part) {
    const double low = std::max(from, 1.0 * part / kLineParts),
                 high = std::min(to, (part + 1.0) / kLineParts);
    if (high <= low) continue;
    for (const double side : {-std::numbers::inv_sqrt3, std::numbers::inv_sqrt3}) {
      const double s = (low + high + side * (high - low)) / 2;
      points.push_back({{s}, a + s * (b - a), length * (high - low) / 2});
    }
  }
  return points;
}

std::vector<Vec3> clip_polygon(const std::vector<Vec3>& polygon, const HalfSpace& clip) {
  std::vector<Vec3> result;
  for (size_t k = 0; k < polygon.size(); ++k) {
    const Vec3 &a = polygon[k], &b = polygon[(k + 1) % polygon.size()];
    const double at_a = clip.distance(a), at_b = clip.distance(b);
    if (at_a >= 0) result.push_back(a);
    if (at_a * at_b < 0) result.push_back(a + at_a / (at_a - at_b) * (b - a));
  }
  return result;
}

std::vector<QuadraturePoint> over_surface(const Corners& corners, std::span<const HalfSpace> clips) {
  const Facet facet(corners.span(), kAxisX);
  const double tolerance = kClipTolerance * std::sqrt(facet.area);
  std::vector<Vec3> polygon;
  bool whole = true;
  for (const HalfSpace& clip : clips) {
    if (std::ranges::all_of(corners.span(), [&](const Vec3& p) { return clip.distance(p) >= -tolerance; }))
      continue;
    if (std::exchange(whole, false)) polygon.assign(corners.span().begin(), corners.span().end());
    polygon = clip_polygon(polygon, clip);
  }
  std::vector<QuadraturePoint> points;
  points.reserve(4);
  for (int p = 0; whole && p < facet.count; ++p) {
    const Site site = facet.gauss(p);
    points.push_back({site, facet.position(site), facet.gauss_weight() * facet.shape(site).jacobian});
  }
  for (Vec3& p : polygon) p = facet.frame.to_local(p - facet.centre);
  for (size_t k = 2; k < polygon.size(); ++k) {
    const double area = cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]).z / 2;
    if (std::abs(area) <= kClipTolerance * facet.area) continue;
    for (const Vec3& corner : {polygon[0], polygon[k - 1], polygon[k]}) {
      const Vec3 p = (1.0 / 6) * (polygon[0] + polygon[k - 1] + polygon[k]) + 0.5 * corner;
      const Site site = facet.locate(p.x, p.y);
      points.push_back({site, facet.position(site), area / 3});
    }
  }
  return points;
}

/// Moves a point's share of the weight from the nodes to the centroid.
void weigh(const Model& model, int cell, LoadPoint& point) {
  point.force = kGravity * mass_density(model, cell, point.position) * point.force;
  point.level = Level::centroid;
  if (const ShellSection* shell = model.section(cell)->shell()) {
    if (shell->offset.is_zero() && shell->alignment == Alignment::centroid) return;
    point.position = place_shell(model, cell).middle.position(point.site);
  } else {
    point.position = place_line(model, cell).point(point.site.xi, Level::centroid);
  }
}

}  // namespace

std::vector<QuadraturePoint> quadrature(const Mesh& mesh, int cell, std::span<const HalfSpace> clips) {
  const Corners corners = mesh.corners(cell);
  return corners.count == 2 ? over_line(corners.point[0], corners.point[1], clips)
                            : over_surface(corners, clips);
}

CellLoads::Place CellLoads::place_against(std::span<const HalfSpace> clips) const {
  Place place = Place::inside;
  const Cell& cell = model_.mesh.cells[cell_];
  for (const HalfSpace& clip : clips) {
    const auto behind = [&](double margin) {
      return std::ranges::count_if(
          cell.nodes(), [&](int node) { return clip.distance(model_.mesh.points[node]) < -margin; });
    };
    if (behind(0) == 0) continue;
    if (behind(kClipTolerance * (cell.is_surface() ? std::sqrt(measure_) : measure_)) == cell.count)
      return Place::outside;
    place = Place::across;
  }
  return place;
}

void CellLoads::add(const DistributedLoad& load, double factor, std::span<const QuadraturePoint> where) {
  using Type = DistributedLoad::Type;
  for (const QuadraturePoint& q : where) {
    const Vec3 value = !load.by_cell.empty() ? load.by_cell[cell_]
                                             : Vec3{load.value[0](q.position), load.value[1](q.position),
                                                    load.value[2](q.position)};
    LoadPoint point{q.site, Level::nodes, q.position, factor * q.weight * value, load.type == Type::pressure};
    if (load.type == Type::self_weight) weigh(model_, cell_, point);
    if (load.type == Type::pressure) point.force = -point.force.x * normal_;
    if (load.type == Type::plan) point.force = plan_share_ * point.force;
    points_.push_back(point);
  }
}

const std::vector<LoadPoint>& CellLoads::points(const Combination& loading, const HalfSpace* keep) {
  const Mesh& mesh = model_.mesh;
  const Cell& c = mesh.cells[cell_];
  const bool weightless = model_.section(cell_) == nullptr || model_.section(cell_)->spring() != nullptr;
  points_.clear();
  for (const auto& [load_case, factor] : loading.terms) {
    for (const DistributedLoad& load : model_.cases[load_case].distributed) {
      if (!load.covers[cell_] || (weightless && load.type == DistributedLoad::Type::self_weight)) continue;
      if (measure_ < 0 && (measure_ = mesh.measure(cell_)) > 0) {
        if (c.is_surface()) normal_ = unit(mesh.area_vector(cell_));
        plan_share_ = c.is_surface()
                          ? std::abs(normal_.z)
                          : norm(reject(mesh.points[c.node[1]] - mesh.points[c.node[0]], kAxisZ)) / measure_;
        whole_ = quadrature(mesh, cell_);
        points_.reserve(whole_.size());
      }
      const Place place = measure_ > 0 ? place_against(load.region) : Place::outside;
      if (place == Place::outside) continue;
      if (place == Place::inside && keep == nullptr) {
        add(load, factor, whole_);
        continue;
      }
      std::vector<HalfSpace> clips = load.region;
      if (keep != nullptr) clips.push_back(*keep);
      add(load, factor, quadrature(mesh, cell_, clips));
    }
  }
  return points_;
}

CaseResultants::CaseResultants(const Model& model, int cell) : forces_(model.cases.size()) {
  CellLoads loads(model, cell);
  Combination alone{"", {{0, 1}}};
  for (Vec3& sum : forces_) {
    for (const LoadPoint& point : loads.points(alone)) sum += point.force;
    ++alone.terms[0].load_case;
  }
}

Vec3 CaseResultants::under(const Combination& loading) const {
  Vec3 sum;
  for (const auto& [load_case, factor] : loading.terms) sum += factor * forces_[load_case];
  return sum;
}

std::vector<LoadPoint> load_points(const Model& model, int cell, const Combination& loading,
                                   const HalfSpace* keep) {
  return CellLoads(model, cell).points(loading, keep);
}

}  // namespace svod
