#include "codecheck/section/member_section.hpp"

#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <limits>

namespace svod {

MemberSection::MemberSection(const Material& grade, std::shared_ptr<const Outline> outline,
                             std::vector<Rod> rods)
    : RcSection(grade), outline_(std::move(outline)), rods_(std::move(rods)) {
  const Rectangle& web = outline_->web().extent;
  const double middle_y = (web.y0 + web.y1) / 2, middle_z = (web.z0 + web.z1) / 2;
  cage_ = {middle_y, middle_y, middle_z, middle_z};
  double cover = std::numeric_limits<double>::infinity();
  Eigen::Matrix3d transformed = outline_->inertia();
  for (const Rod& rod : rods_) {
    const Eigen::Vector3d pick(1, rod.z, -rod.y);
    add_bar({{1, rod.z, -rod.y, 0, 0, 0}, rod.area, rod.diameter, rod.steel, rod.prestress});
    transformed += rod.steel->E / grade.E * rod.area * pick * pick.transpose();
    cage_ = {std::min(cage_.y0, rod.y), std::max(cage_.y1, rod.y), std::min(cage_.z0, rod.z),
             std::max(cage_.z1, rod.z)};
    cover = std::min({cover, rod.z - web.z0, web.z1 - rod.z});
  }
  const double half = (web.y1 - web.y0) / 2;
  if (outline_->shape().is_round() && !rods_.empty()) {
    const double reach =
        std::hypot(rods_[0].y, rods_[0].z) / std::numbers::sqrt2;  // the square inside the ring of bars
    cage_ = {-reach, reach, -reach, reach};
  } else {  // bars out in a flange stand for corner bars in the web with their own cover
    if (cage_.y0 < web.y0) cage_.y0 = web.y0 + std::min(cover, half);
    if (cage_.y1 > web.y1) cage_.y1 = web.y1 - std::min(cover, half);
  }
  for (int face = 0; face < 2; ++face) {
    const auto lever = [&](double z) { return face == 0 ? web.z1 - z : z - web.z0; };
    const double outermost = lever(face == 0 ? cage_.z0 : cage_.z1);
    double area = 0, moment = 0;
    for (const Rod& rod : rods_) {
      if (lever(rod.z) < 0.7 * (web.z1 - web.z0)) continue;
      area += rod.area;
      moment += rod.area * lever(rod.z);
    }
    effective_depths_[face] = area > 0 ? std::min(outermost, moment / area) : outermost;
  }
  transformed_area_ = transformed(0, 0);
  transformed_compliance_ = transformed.inverse();
  plain_compliance_ = outline_->inertia().inverse();
}

double MemberSection::effective_area() const {
  const auto& [web, wall_y, wall_z] = outline_->web();
  if (outline_->shape().is_round()) return outline_->area();
  return (wall_y > 0 ? 2 * wall_y : web.y1 - web.y0) * std::ranges::max(effective_depths_);
}

std::string MemberSection::describe_bar(int index) const {
  const Rod& rod = rods_[index];
  return fmt::format("{} at y = {:.0f}, z = {:.0f} mm",
                     rod.prestress > 0 ? "a tendon, beyond its prestress,"
                                       : fmt::format("{:.3g} mm", rod.diameter / kMillimetre),
                     rod.y / kMillimetre, rod.z / kMillimetre);
}

CrackedSection MemberSection::slices(const BilinearLaw& law) const {
  const Eigen::Matrix3d& inertia = outline_->inertia();
  CrackedSection section{
      .concrete = law, .patches = &outline_->patches(), .axial_stiffness = law.modulus * inertia(0, 0)};
  for (int axis = 1; axis <= 2; ++axis)
    section.unit_strain[axis] = 3 / std::sqrt(12 * inertia(axis, axis) / inertia(0, 0));
  return section;
}

RcSection::ConcreteStrain MemberSection::concrete_strain(const SectionVector& strains) const {
  double least = strains[0], most = strains[0];
  for (const auto& [y, z] : outline_->corners()) {
    const double strain = strains[0] + z * strains[1] - y * strains[2];
    least = std::min(least, strain);
    most = std::max(most, strain);
  }
  return {least, most, most};
}

std::vector<RcSection::CompressedAxis> MemberSection::compressed_axes(const SectionVector& forces) const {
  std::vector<CompressedAxis> axes;
  for (int axis = 1; axis <= 2 && forces[0] < -1e-6 * concrete().Rb * outline_->area(); ++axis) {
    double steel = 0;
    for (const Bar& bar : bars()) steel += bar.steel->E * bar.area * square(bar.pick[axis]);
    axes.push_back({axis == 1 ? "_y" : "_z", -forces[0], forces[axis], SectionVector::Unit(axis),
                    axis == 1 ? outline_->shape().depth : outline_->width(),
                    1 / plain_compliance_(axis, axis), steel, false, outline_->area()});
  }
  return axes;
}

RcSection::Tension MemberSection::tension(const SectionVector& forces, int /*face*/) const {
  SectionVector stress = SectionVector::Zero();
  stress.head<3>() = transformed_compliance_ * forces.head<3>();
  const double axial = forces[0] / transformed_area_;
  // SNiP II-21-75 has 1.75 unless a flange is in tension. The least that it gives for a flanged section
  // serves then.
  const ShapeType type = outline_->shape().type;
  const bool stout = type == ShapeType::rectangle || type == ShapeType::circle ||
                     (type == ShapeType::tee &&
                      stress[1] * outline_->shape().depth < -std::abs(stress[2]) * outline_->width());
  return {axial, concrete_strain(stress).most_stretched - axial, axial, stout ? 1.75 : 1.25};
}

double MemberSection::closing_stress(const SectionVector& lasting, const SectionVector& opening,
                                     int /*face*/) const {
  const Eigen::Vector3d closed = transformed_compliance_ * lasting.head<3>(),
                        open = transformed_compliance_ * opening.head<3>();
  const Tension peak = tension(opening, 0);
  const double cracks_above = std::min(concrete().Rbt_ser, 0.99 * (peak.axial + peak.bending));
  double least = std::numeric_limits<double>::infinity();
  for (const auto& [y, z] : outline_->corners()) {
    const Eigen::Vector3d pick(1, z, -y);
    if (cracks_above <= 0 || pick.dot(open) >= cracks_above) least = std::min(least, -pick.dot(closed));
  }
  return least;
}

RcSection::CrackBars MemberSection::crack_bars(const SectionVector& forces, const SectionVector& strains,
                                               int face) const {
  // As for a plate, the strain is read no deeper than a third in. Half of the section is the most that the
  // code lets the bars on the stretched side hold, and it gives the widest crack.
  const ConcreteStrain e = concrete_strain(strains);
  const double middle = (e.most_stretched + e.most_compressed) / 2;
  const bool other_side =
      face == 1 && e.most_compressed > 0 &&
      std::ranges::any_of(bars(), [&](const Bar& bar) { return bar.pick.dot(strains) < middle; });
  const double side = other_side ? -1 : 1;
  CrackBars result{.strain = middle + side * (e.most_stretched - middle) / 3,
                   .concrete_area = outline_->area() / 2,
                   .axial_tension = forces[0] > 1e-3 * concrete().Rbt_ser * outline_->area()};
  double all = 0;
  for (const Bar& bar : bars()) {
    const double strain = bar.pick.dot(strains);
    all += bar.area;
    if (side * (strain - middle) < -1e-9 * std::abs(middle) || strain <= 0) continue;
    result.strain = std::max(result.strain, strain);
    result.area += bar.area;
    result.diameter = std::max(result.diameter, bar.diameter);
    result.bond = std::max(result.bond, bar.steel->steel.value().bond);
  }
  if (e.most_compressed > 0 && result.area > 0.999 * all) result.area = all / 2;
  result.ratio = result.area / effective_area();
  return result;
}

SectionVector MemberSection::with_moments_scaled(SectionVector forces, double factor) const {
  forces.segment<2>(1) *= factor;
  return forces;
}

double MemberSection::elastic_work(const SectionVector& forces) const {
  return forces.head<3>().dot(plain_compliance_ * forces.head<3>()) / grade().E;
}

void MemberSection::record(const SectionVector& forces, const std::string& suffix, const char* source,
                           Trace& trace) const {
  if (!trace.recording()) return;
  if (suffix.empty()) {
    trace("b", outline_->width(), dim::kLength, "model", "width");
    trace("h", outline_->shape().depth, dim::kLength, "model", "depth");
    trace("A", outline_->area(), dim::kArea, "model", "area of the concrete");
  }
  trace("N" + suffix, forces[0], dim::kForce, source, "axial force");
  trace("My" + suffix, forces[1], dim::kMoment, source, "moment that stretches the top");
  trace("Mz" + suffix, forces[2], dim::kMoment, source, "moment about the depth");
}

}  // namespace svod
