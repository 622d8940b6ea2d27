#pragma once

#include <Eigen/Geometry>
#include <span>

#include "elements/element.hpp"

namespace svod {

/// How far a node has moved and turned.
struct NodeMotion {
  Eigen::Vector3d shift = Eigen::Vector3d::Zero();
  Eigen::Quaterniond turn = Eigen::Quaterniond::Identity();
};

/// The turn about a vector by its length.
Eigen::Quaterniond turn_by(const Eigen::Vector3d& rotation);
/// Its inverse, with a length of at most pi.
Eigen::Vector3d rotation_vector(const Eigen::Quaterniond& turn);

/// Splits a large motion of a beam or a shell into a rigid one and a small deformation, on which the linear
/// element works.
///
/// The rigid turn is the one that fits the nodes best; a beam also takes the mean twist of its ends.
/// Derivatives are by small steps of the nodes: translations, and spins about the global axes that follow the
/// present turn.
class Corotation {
 public:
  Corotation(std::span<const Vec3> nodes, std::span<const NodeMotion> motions);

  /// As displacements of the element where it first lay.
  [[nodiscard]] ElementVector deformation() const { return deformation_.head(size()); }
  [[nodiscard]] const Eigen::Matrix3d& turn() const { return turn_; }

  /// What a step adds to the deformation.
  [[nodiscard]] ElementVector deformation_by(const ElementVector& step) const {
    return jacobian_.topLeftCorner(size(), size()) * step;
  }
  /// The forces on the nodes, from those that are conjugate to the deformation.
  [[nodiscard]] ElementVector forces(const ElementVector& own) const {
    return jacobian_.topLeftCorner(size(), size()).transpose() * own;
  }
  /// The exact second derivative of an energy that has `own` and `stiffness` as its derivatives by the
  /// deformation.
  [[nodiscard]] ElementMatrix tangent(const ElementMatrix& stiffness, const ElementVector& own) const;

 private:
  using Full = Eigen::Matrix<double, kMostElementFreedoms, kMostElementFreedoms>;
  using FullVector = Eigen::Matrix<double, kMostElementFreedoms, 1>;
  using Rows = Eigen::Matrix<double, 3, kMostElementFreedoms>;

  [[nodiscard]] int size() const { return 6 * count_; }

  int count_;
  Eigen::Matrix3d turn_;
  std::array<Eigen::Vector3d, 4> places_;  ///< of the nodes from their centre, turned back
  std::array<Eigen::Matrix3d, 4> rates_;   ///< of each node's rotation vector by its spin
  FullVector deformation_ = FullVector::Zero();
  Rows fit_ = Rows::Zero();  ///< the best fit makes its product with the deformation zero
  Rows by_spin_ =
      Rows::Zero();        ///< the derivative of the deformation by a spin of the rigid turn, transposed
  Eigen::Matrix3d refit_;  ///< the spin that removes a misfit
  Rows spin_;              ///< of the rigid turn, by a step; in the element's first axes
  Full jacobian_ = Full::Zero();
};

}  // namespace svod
