#pragma once

#include <optional>

#include "core/log.hpp"
#include "solver/assembler.hpp"
#include "solver/sparse/direct_solver.hpp"

namespace svod {

/// A model's stiffness matrix with its ordering and its factor. Every analysis works through one of these.
class Structure {
 public:
  /// Assembles and orders. METIS takes one thread for long, so the others run `meanwhile` too. Throws
  /// AnalysisError if the run would need more memory than the limit, or than the machine has left.
  Structure(const Model& model, Log& log, const SolverChoice& choice = {}, int stage = 0,
            const std::function<void()>& meanwhile = {});

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] int stage() const { return stage_; }
  [[nodiscard]] const SolverChoice& choice() const { return choice_; }
  [[nodiscard]] Log& log() const { return log_; }
  [[nodiscard]] const Constraints& constraints() const { return constraints_; }
  [[nodiscard]] const Assembler& assembler() const { return assembler_; }
  [[nodiscard]] const sparse::BlockMatrix& stiffness() const { return *stiffness_; }
  [[nodiscard]] const sparse::DirectSolver& solver() const { return *solver_; }
  /// The freedoms that are solved for.
  [[nodiscard]] int unknowns() const { return unknowns_; }

  /// Multiplies the stiffness of each cell by its entry of `factors`; an empty list restores the elastic
  /// model.
  void soften(std::vector<double> factors);
  [[nodiscard]] double softening(int cell) const { return softening_.empty() ? 1 : softening_[cell]; }

  /// The sum of a matrix for each cell, `at_nodes` and the ground springs, with what is not solved for held.
  [[nodiscard]] sparse::BlockMatrix assemble(const std::function<ElementMatrix(int cell)>& of_cell,
                                             std::vector<Assembler::NodeMatrix> at_nodes = {}) const;
  /// The stiffness matrix plus `extra` for each cell, plus `at_nodes`.
  [[nodiscard]] sparse::BlockMatrix stiffness_plus(
      const std::function<ElementMatrix(int cell, const Element&)>& extra,
      std::vector<Assembler::NodeMatrix> at_nodes = {}) const;

  /// Replaces the factor by that of another matrix.
  sparse::Inertia factorise(const sparse::Pencil& matrix, const std::string& activity);
  /// The same, for `DirectSolver::count_negative`.
  std::optional<int> count_negative(const sparse::Pencil& matrix, const std::string& activity);
  /// Makes the factor that of the stiffness matrix. Returns a freedom that is free to move, if there is one.
  std::optional<int> find_mechanism();
  /// The same, but throws AnalysisError for a mechanism.
  void factorise_stiffness();

  /// The displacements under the loads in each column. Both are on all freedoms; settlements are left out.
  [[nodiscard]] Eigen::MatrixXd solve(Eigen::MatrixXd loads);

 private:
  /// A direction at a node that nothing resists and that is held without complaint while nothing loads it.
  struct Idle {
    int node;
    Eigen::Matrix<double, 6, 1> direction;
    double stiffness;
  };

  void assemble_stiffness();
  void find_idle_directions();
  void hold(sparse::BlockMatrix& matrix) const;
  [[nodiscard]] sparse::MemoryBudget memory_budget(std::optional<double> limit) const;
  void require_unloaded_idle_directions(const Eigen::MatrixXd& loads) const;
  [[noreturn]] void report_mechanism(int freedom, const std::string& cause) const;

  const Model& model_;
  Log& log_;
  int stage_;
  SolverChoice choice_;
  Constraints constraints_;
  Assembler assembler_;
  std::vector<double> softening_;
  std::vector<Idle> idle_;
  int unknowns_ = 0;
  std::optional<sparse::BlockMatrix> stiffness_;
  std::optional<sparse::DirectSolver> solver_;
  bool factor_is_stiffness_ = false;
  bool known_stable_ = false;
};

/// One column of freedoms as a list by node.
std::vector<Six> by_node(const Eigen::Ref<const Eigen::VectorXd>& values);

}  // namespace svod
