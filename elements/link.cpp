#include "elements/link.hpp"

namespace svod {

ElementMatrix on_translations(const Eigen::Matrix3d& same, const Eigen::Matrix3d& other) {
  ElementMatrix result = ElementMatrix::Zero(12, 12);
  result.block<3, 3>(0, 0) = result.block<3, 3>(6, 6) = same;
  result.block<3, 3>(0, 6) = result.block<3, 3>(6, 0) = other;
  return result;
}

PointMotion between_nodes(double s) {
  PointMotion result = PointMotion::Zero(3, 12);
  result.middleCols<3>(0).diagonal().setConstant(1 - s);
  result.middleCols<3>(6).diagonal().setConstant(s);
  return result;
}

ElementMatrix TrussElement::stiffness() const {
  const Eigen::Vector3d along = to_eigen(unit(chord_));
  const Eigen::Matrix3d k = stiffness_ * along * along.transpose();
  return on_translations(k, -k);
}

ElementMatrix TrussElement::geometric_stiffness(const ElementState& state) const {
  const double force = (state.stations.front()[0] + state.stations.back()[0]) / 2;
  const Eigen::Matrix3d k = -force / norm(chord_) * skew(unit(chord_)) * skew(unit(chord_));
  return on_translations(k, -k);
}

ElementMatrix TrussElement::mass() const {
  return on_translations(mass_ / 3 * Eigen::Matrix3d::Identity(), mass_ / 6 * Eigen::Matrix3d::Identity());
}

PointMotion TrussElement::motion(const Site& site, Level /*level*/) const {
  return between_nodes(site.xi);
}

ElementVector TrussElement::free_strain_loads(const FreeStrain& strain) const {
  return (between_nodes(1) - between_nodes(0)).transpose() * to_eigen(stiffness_ * strain.stretch * chord_);
}

ElementMatrix SpringElement::stiffness() const {
  Eigen::Matrix<double, 6, 12> gap;
  gap << -Eigen::Matrix<double, 6, 6>::Identity(), Eigen::Matrix<double, 6, 6>::Identity();
  gap.block<3, 3>(0, 3) = gap.block<3, 3>(0, 9) = skew(0.5 * chord_);
  return gap.transpose() * Eigen::Matrix<double, 6, 1>(stiffness_.data()).asDiagonal() * gap;
}

ElementMatrix SpringElement::geometric_stiffness(const ElementState& state) const {
  const ElementVector forces = stiffness() * state.displacements;
  ElementMatrix result = ElementMatrix::Zero(12, 12);
  result.block<3, 3>(3, 3) = result.block<3, 3>(9, 9) =
      arm_stiffness(to_vec3(forces.head<3>()), 0.5 * chord_);
  return result;
}

PointMotion SpringElement::motion(const Site& site, Level /*level*/) const {
  return between_nodes(site.xi);
}

}  // namespace svod
