#include "solver/nonlinear/moving_cell.hpp"

#include "elements/link.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

/// The share of its axial stiffness that holds a node between slack cables.
constexpr double kSlackStiffness = 1e-11;

ElementVector pulling(const Vec3& force) {
  ElementVector forces = ElementVector::Zero(12);
  forces.head<3>() = -to_eigen(force);
  forces.segment<3>(6) = to_eigen(force);
  return forces;
}

}  // namespace

MovingCell::MovingCell(const Model& model, int cell)
    : model_(model), mesh_(model.mesh), index_(cell), cell_(mesh_.cells[cell]) {
  const Section* section = model.section(cell);
  if (section != nullptr && section->truss() != nullptr) {
    kind_ = section->truss()->cable ? Kind::cable : Kind::bar;
    unstressed_ = section->truss()->unstressed * mesh_.measure(cell);
    axial_ = model.material(cell).E * section->truss()->area / unstressed_;
  } else if (section != nullptr && section->spring() != nullptr && section->spring()->axial > 0) {
    kind_ = Kind::bar;
    unstressed_ = mesh_.measure(cell);
    axial_ = section->spring()->axial;
  } else {
    if (section != nullptr && section->spring() == nullptr) kind_ = Kind::turning;
    stiffness_ = make_element(model, cell)->stiffness();
  }
}

void MovingCell::set_free_strains(const FreeStrain& fixed, const FreeStrain& growing) {
  stretch_ = {fixed.stretch, growing.stretch};
  strain_loads_.resize(0, 2);
  if (kind_ != Kind::turning || (!fixed.any() && !growing.any())) return;
  const auto element = make_element(model_, index_);
  strain_loads_.resize(6 * cell_.count, 2);
  strain_loads_ << element->free_strain_loads(fixed), element->free_strain_loads(growing);
}

Corotation MovingCell::corotation(const Pose& pose) const {
  std::array<NodeMotion, 4> motions;
  for (int k = 0; k < cell_.count; ++k) motions[k] = pose.motion(cell_.node[k]);
  return {mesh_.corners(index_).span(), motions};
}

ElementVector MovingCell::own_forces(const ElementVector& deformation, double factor) const {
  ElementVector forces = stiffness_ * deformation;
  if (strain_loads_.size() > 0) forces -= strain_loads_.col(0) + factor * strain_loads_.col(1);
  return forces;
}

double MovingCell::tension(double length, double factor) const {
  return axial_ * (length - unstressed_ * (1 + stretch_[0] + factor * stretch_[1]));
}

MovingCell::Response MovingCell::respond_as_bar(const Pose& pose, double least_tension) const {
  const double length = norm(chord(pose)), force = tension(length, pose.factor),
               foreseen = foreseen_.size() > 0 ? foreseen_[0] : force;
  const Vec3 along = unit(chord(pose));
  const bool taut = kind_ == Kind::bar || force >= 0 || foreseen > 0;
  const double least = least_tension > 0 ? least_tension + kSlackStiffness * axial_ * length : 0;
  const double across = (kind_ == Kind::cable ? std::max(foreseen, least) : foreseen + least) / length;
  const Eigen::Matrix3d k = across * Eigen::Matrix3d::Identity() +
                            (taut ? axial_ - across : 0) * to_eigen(along) * to_eigen(along).transpose();
  return {pulling((taut ? force : 0) * along),
          pulling((taut ? -axial_ * unstressed_ * stretch_[1] : 0) * along), on_translations(k, -k),
          kind_ == Kind::cable && taut && force < -1e-12 * axial_ * length};
}

MovingCell::Response MovingCell::respond(const Pose& pose, double least_tension) const {
  if (kind_ == Kind::bar || kind_ == Kind::cable) return respond_as_bar(pose, least_tension);
  const ElementVector none = ElementVector::Zero(6 * cell_.count);
  if (kind_ == Kind::linear) return {stiffness_ * part_of(cell_, pose.steps), none, stiffness_};
  const Corotation turned = corotation(pose);
  const ElementVector own = own_forces(turned.deformation(), pose.factor);
  return {turned.forces(own), strain_loads_.size() > 0 ? turned.forces(-strain_loads_.col(1)) : none,
          turned.tangent(stiffness_, foreseen_.size() > 0 ? ElementVector(foreseen_) : own)};
}

void MovingCell::foresee(const Pose& pose, const Eigen::VectorXd& step, double more) {
  if (kind_ == Kind::linear) return;
  const ElementVector own = part_of(cell_, step);
  if (kind_ == Kind::turning) {
    const Corotation turned = corotation(pose);
    foreseen_ = own_forces(turned.deformation() + turned.deformation_by(own), pose.factor + more);
  } else {
    foreseen_.setConstant(
        1, tension(norm(chord(pose)) + pulling(unit(chord(pose))).dot(own), pose.factor + more));
  }
}

MovingCell::Unturned MovingCell::unturned(const Pose& pose) const {
  Unturned result{Eigen::Matrix3d::Identity(), part_of(cell_, pose.steps), {}};
  if (kind_ == Kind::linear) {
    result.forces = stiffness_ * result.deformation;
  } else if (kind_ == Kind::turning) {
    const Corotation turned = corotation(pose);
    result = {turned.turn(), turned.deformation(), own_forces(turned.deformation(), pose.factor)};
  } else {
    const Vec3 first = unit(mesh_.points[cell_.node[1]] - mesh_.points[cell_.node[0]]);
    const double force = tension(norm(chord(pose)), pose.factor);
    result.turn = rotation_to(surface_frame(unit(chord(pose)), kAxisX)).transpose() *
                  rotation_to(surface_frame(first, kAxisX));
    result.forces = pulling((kind_ == Kind::cable ? std::max(force, 0.0) : force) * first);
  }
  return result;
}

}  // namespace svod
