#pragma once

#include <map>

#include "solver/nonlinear/pose.hpp"
#include "solver/structure.hpp"

namespace svod {

/// One loading on a structure that moves. Forces and moments keep their direction, but a force on an offset
/// section swings with its arm, and a pressure stays normal to the surface and grows with its area.
class MovingLoads {
 public:
  MovingLoads(const Structure& structure, const Combination& loading);

  [[nodiscard]] const Combination& loading() const { return loading_; }
  /// The motion of the supports, on all freedoms.
  [[nodiscard]] const Eigen::VectorXd& settled() const { return settled_; }
  /// The sum of the sizes of the forces.
  [[nodiscard]] double size() const { return size_; }

  /// The forces that do not depend on the motion, on all freedoms.
  [[nodiscard]] const Eigen::VectorXd& dead() const { return dead_; }
  /// What the motion adds to them at a cell. `tangent` gets `factor` times the symmetric part of their
  /// stiffness.
  ElementVector following(int cell, const Pose& pose, double factor, ElementMatrix& tangent) const;

 private:
  /// A point of a cell under pressure, with its force along the normal.
  struct Pressed {
    Shape shape;
    double force;
  };
  /// The force that hangs on the arm from a node to the centroid.
  struct Hung {
    int corner;
    Vec3 arm, force;
  };

  const Mesh& mesh_;
  Combination loading_;
  Eigen::VectorXd dead_, settled_;
  std::vector<std::vector<Pressed>> pressed_;  ///< for each cell
  std::vector<std::vector<Hung>> hung_;
  double size_ = 0;
};

}  // namespace svod
