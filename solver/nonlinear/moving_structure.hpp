#pragma once

#include "model/results.hpp"
#include "solver/nonlinear/moving_cell.hpp"
#include "solver/nonlinear/moving_loads.hpp"

namespace svod {

/// The equations of equilibrium about one pose. The vectors are on all freedoms.
struct Linearisation {
  sparse::BlockMatrix tangent;
  Eigen::VectorXd applied, residual;  ///< the loads, and what the elements leave of them
  Eigen::VectorXd ground;             ///< the forces that go into springs and beds
  Eigen::VectorXd growth;             ///< of the residual with the factor, while the supports settle
  bool cable_pushed = false;
};

/// A structure under large displacements, with a fixed load and a growing one.
class MovingStructure {
 public:
  /// Throws AnalysisError for a mechanism that no tension could stiffen.
  explicit MovingStructure(Structure& structure);

  [[nodiscard]] Structure& structure() const { return structure_; }
  /// Whether it has cables, or bars that only their tension holds.
  [[nodiscard]] bool is_loose() const { return loose_; }

  void set_loads(const Combination& fixed, const Combination& growing);
  [[nodiscard]] const MovingLoads& growing() const { return growing_.value(); }
  [[nodiscard]] double load_size(double factor) const {
    return fixed_.value().size() + std::abs(factor) * growing().size();
  }

  /// `least_tension` stiffens a loose structure while it is far from equilibrium.
  [[nodiscard]] Linearisation linearise(const Pose& pose, double least_tension = 0) const;
  /// Moves the pose, and lets the cells foresee their forces.
  void advance(Pose& pose, const Eigen::VectorXd& step, double more);
  /// For a return to an earlier pose.
  void forget();

  /// The displacements, loads and reactions at an equilibrium.
  [[nodiscard]] LoadState motion_and_reactions(const Pose& pose, const Linearisation& at) const;
  /// Adds the forces in the shells and members, in axes that have turned with them.
  void recover_forces(const Pose& pose, const ResultLayout& layout, LoadState& state) const;

 private:
  Structure& structure_;
  const Model& model_;
  std::vector<MovingCell> cells_;
  std::vector<Eigen::MatrixXd> beds_;  ///< under each cell; empty where there are none
  std::optional<MovingLoads> fixed_, growing_;
  bool loose_ = false;
};

}  // namespace svod
