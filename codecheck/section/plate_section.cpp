#include "codecheck/section/plate_section.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace svod {
namespace {

Tensor2 membrane(const SectionVector& f) {
  return {f[0], f[1], f[2]};
}
Tensor2 moments(const SectionVector& f) {
  return {f[3], f[4], f[5]};
}
double side_of(int face) {
  return face == 0 ? -1 : 1;
}
/// The direction d * d of a bar.
Tensor2 direction_of(const RcSection::Bar& bar) {
  return membrane(bar.pick);
}

}  // namespace

PlateSection::PlateSection(const Material& grade, double thickness, std::vector<Layer> layers)
    : RcSection(grade), thickness_(thickness), layers_(std::move(layers)) {
  for (const Layer& layer : layers_) {
    const Tensor2 d = Tensor2::uniaxial(1, layer.angle);
    const double z = layer.height;
    add_bar({{d.xx, d.yy, d.xy, -z * d.xx, -z * d.yy, -z * d.xy}, layer.area, layer.diameter, layer.steel});
    areas_ += layer.area * d;
    area_moments_ += layer.area * z * d;
    yield_forces_ += layer.area * layer.steel->steel.value().Rs * d;
    for (int power = 0; power < 3; ++power)
      transformed_[power] += layer.steel->E / grade.E * layer.area * std::array{1.0, z, z * z}[power] * d;
    for (int face = 0; face < 2; ++face) {
      if (side_of(face) * z < 0) continue;
      near_areas_[face] += layer.area * d;
      near_moments_[face] += layer.area * z * d;
    }
  }
  if (layers_.empty()) return;
  first_bars_ = {std::cos(layers_[0].angle), std::sin(layers_[0].angle)};
  one_way_ = areas_.minor() < 1e-12 * areas_.major();
}

std::string PlateSection::describe_bar(int index) const {
  const Layer& layer = layers_[index];
  return fmt::format("{:.3g} cm2/m at {:.0f} deg, {:+.0f} mm from the mid-surface", 1e4 * layer.area,
                     layer.angle / kDegree, layer.height / kMillimetre);
}

SectionVector PlateSection::forces_of(const Resultants& r, bool compressive) const {
  Resultants f = r;
  if (one_way()) {
    const auto [c, s] = first_bars_;
    const Resultants strip = r.turned(c, s);
    const double shear = (compressive ? -1 : 1) * std::abs(strip.N.xy);
    f = Resultants{
        {strip.N.xx + shear, std::min(0.0, strip.N.yy + shear), 0},
        {strip.M.xx + std::copysign(strip.M.xy, strip.M.xx), 0,
         0}}.turned(c, -s);
  }
  return {f.N.xx, f.N.yy, f.N.xy, f.M.xx, f.M.yy, f.M.xy};
}

double PlateSection::stress_across_bars(const Resultants& r) const {
  if (!one_way()) return 0;
  const Resultants strip = r.turned(first_bars_[0], first_bars_[1]);
  const auto own = [&](const Tensor2& t) {
    return t.yy - std::clamp(t.yy, std::min(0.0, grade().nu * t.xx), std::max(0.0, grade().nu * t.xx));
  };
  return (own(strip.N) + std::abs(strip.N.xy)) / thickness_ +
         6 * (std::abs(own(strip.M)) + std::abs(strip.M.xy)) / square(thickness_);
}

std::vector<RcSection::CompressedAxis> PlateSection::compressed_axes(const SectionVector& forces) const {
  std::vector<CompressedAxis> axes;
  axes.reserve(2);
  const Tensor2 N = membrane(forces);
  for (const bool larger : {true, false}) {
    const Tensor2 d = larger ? N.major_direction().across() : N.major_direction();
    if (N.along(d) > -1e-6 * concrete().Rb * thickness_) continue;
    const double steel = grade().E * transformed_[2].along(d);
    axes.push_back({larger ? "_II" : "_I",
                    -N.along(d),
                    moments(forces).along(d),
                    {0, 0, 0, d.xx, d.yy, d.xy},
                    thickness_,
                    thickness_ * square(thickness_) / 12,
                    steel,
                    true,
                    thickness_});
  }
  return axes;
}

double PlateSection::effective_depth(const Tensor2& direction, int face) const {
  const double near = near_areas_[face].along(direction), all = areas_.along(direction);
  if (near > 1e-9 * thickness_)
    return thickness_ / 2 + side_of(face) * near_moments_[face].along(direction) / near;
  return thickness_ / 2 +
         (all > 1e-9 * thickness_ ? side_of(face) * area_moments_.along(direction) / all : 0);
}

CrackedSection PlateSection::slices(const BilinearLaw& law) const {
  CrackedSection section{.concrete = law,
                         .layers = CrackedSection::Layers(thickness_),
                         .axial_stiffness = law.modulus * thickness_};
  section.unit_strain.tail<3>().setConstant(3 / thickness_);
  return section;
}

RcSection::ConcreteStrain PlateSection::concrete_strain(const SectionVector& strains) const {
  Tensor2 near = plate_strain(strains, thickness_ / 2), far = plate_strain(strains, -thickness_ / 2);
  if (far.minor() < near.minor()) std::swap(near, far);
  return {near.minor(), far.along(near.major_direction().across()), std::max(near.major(), far.major())};
}

Tensor2 PlateSection::most_stretched(const SectionVector& forces, int face) const {
  return Resultants{membrane(forces), moments(forces)}
      .face_stress(thickness_, static_cast<int>(side_of(face)))
      .major_direction();
}

RcSection::Tension PlateSection::tension(const SectionVector& forces, int face) const {
  return tension_along(forces, face, most_stretched(forces, face));
}

double PlateSection::closing_stress(const SectionVector& lasting, const SectionVector& opening,
                                    int face) const {
  const auto stress = [&](const SectionVector& forces, const Tensor2& d) {
    const Tension parts = tension_along(forces, face, d);
    return parts.axial + parts.bending;
  };
  const Tensor2 across = most_stretched(opening, face);
  const bool both_ways = stress(opening, across.across()) > concrete().Rbt_ser;
  return -stress(lasting, both_ways ? most_stretched(lasting, face) : across);
}

RcSection::Tension PlateSection::tension_along(const SectionVector& forces, int face,
                                               const Tensor2& d) const {
  const double side = side_of(face), h = thickness_;
  const Tensor2 N = membrane(forces), M = moments(forces);

  const double area = h + transformed_[0].along(d), centroid = transformed_[1].along(d) / area;
  const double inertia = h * h * h / 12 + transformed_[2].along(d) - area * square(centroid);
  const double to_face = side * h / 2 - centroid;
  // SNiP II-21-75 for a rectangle. Bars count as far as they lie towards a face; those at a quarter of the
  // depth from it count in full.
  const double modular = areas_.along(d) > 0 ? transformed_[0].along(d) / areas_.along(d) : 0;
  const auto reach = [&](int f) {
    return std::min(near_areas_[f].along(d), 4 * side_of(f) * near_moments_[f].along(d) / h);
  };
  const double plastic = (0.292 * h + modular * (1.5 * reach(face) + 0.15 * reach(1 - face))) * h;
  return {N.along(d) / area, -(M.along(d) + N.along(d) * centroid) * to_face / inertia,
          N.major() / (h + transformed_[0].along(N.major_direction())),
          plastic * std::abs(to_face) / inertia};
}

RcSection::CrackBars PlateSection::crack_bars(const SectionVector& forces, const SectionVector& strains,
                                              int face) const {
  const double side = side_of(face), h = thickness_;
  // Bars far from the face say little about the crack on it, so the strain is read no deeper than a third in.
  const double h0 = effective_depth(plate_strain(strains, side * h / 2).major_direction(), face);
  const double cover = std::min(h - h0, h / 3);
  const Tensor2 strain = plate_strain(strains, side * (h / 2 - cover)), d = strain.major_direction();
  CrackBars held{.strain = strain.major(),
                 .axial_tension = membrane(forces).along(d) > 1e-3 * concrete().Rbt_ser * h};
  const bool any_near = near_areas_[face].major() > 0,
             through = plate_strain(strains, -side * h / 2).along(d) > 0;
  for (size_t i = 0; i < layers_.size(); ++i) {
    const Layer& layer = layers_[i];
    const double area = layer.area * direction_of(bars()[i]).along(d);
    if ((any_near && side * layer.height < 0) || area < 1e-3 * layer.area) continue;
    held.area +=
        (through && std::abs(layer.height) < h / 6 ? 0.5 : 1) * area;  // bars in the middle serve both faces
    held.diameter = std::max(held.diameter, layer.diameter);
    held.bond = std::max(held.bond, layer.steel->steel.value().bond);
  }
  held.ratio = held.area / std::max(h0, h / 2);
  const Tension stress = tension(forces, face);
  const double stretched = stress.bending > 0 ? h / 2 * (1 + stress.axial / stress.bending) : h;
  held.concrete_area = std::max(std::min(stretched, h / 2), 2 * cover);
  return held;
}

SectionVector PlateSection::with_moments_scaled(SectionVector forces, double factor) const {
  forces.tail<3>() *= factor;
  return forces;
}

double PlateSection::elastic_work(const SectionVector& forces) const {
  const Eigen::Vector3d weight(1, 1, 2);
  return (weight.dot(forces.head<3>().cwiseAbs2()) +
          12 / square(thickness_) * weight.dot(forces.tail<3>().cwiseAbs2())) /
         (grade().E * thickness_);
}

void PlateSection::record(const SectionVector& forces, const std::string& suffix, const char* source,
                          Trace& trace) const {
  if (!trace.recording()) return;
  if (suffix.empty()) trace("h", thickness_, dim::kLength, "model", "thickness");
  for (int i = 0; i < 6; ++i) {
    trace({std::array{"N1", "N2", "N12", "M1", "M2", "M12"}[i], suffix.c_str()}, forces[i],
          i < 3 ? dim::kLineForce : dim::kMomentPerWidth, source, i < 3 ? "membrane force" : "moment");
  }
}

}  // namespace svod
