#pragma once

#include "solver/nonlinear/moving_structure.hpp"

namespace svod {

/// A pose in equilibrium, with the way on from it.
struct Equilibrium {
  Pose pose;
  Eigen::VectorXd rate;  ///< of the motion with the factor
  int unstable_modes = 0;
  std::vector<double> residuals;  ///< of each iteration, over the loads and reactions
  LoadState state;                ///< without the inner forces
};

/// The plane in which the corrections of a step lie: `motion . step + factor * more = 0`.
struct StepPlane {
  Eigen::VectorXd motion;  ///< empty if the factor stays as it is
  double factor = 1;
};

/// Newton's method with a line search.
class Newton {
 public:
  explicit Newton(MovingStructure& moving);

  /// Takes a first step from `from`, and corrects it. Nothing if that does not converge.
  std::optional<Equilibrium> solve(Pose from, const Eigen::VectorXd& step, double more,
                                   const StepPlane& plane);

  /// Makes a motion a vector of lengths: a turn counts with the mean size of the elements.
  [[nodiscard]] const Eigen::VectorXd& lengths() const { return lengths_; }

 private:
  [[nodiscard]] Eigen::VectorXd reduced(Eigen::VectorXd forces) const;

  MovingStructure& moving_;
  Structure& structure_;
  Eigen::VectorXd lengths_;
  double round_off_;  ///< of a motion
};

}  // namespace svod
