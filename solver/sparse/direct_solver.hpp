#pragma once

#include <optional>

#include "core/log.hpp"
#include "core/solver_choice.hpp"
#include "solver/sparse/ldlt.hpp"
#include "solver/sparse/mumps.hpp"

namespace svod::sparse {

/// The bytes on this rank that a run may take, and that it takes beside the solver.
struct MemoryBudget {
  double available, others;
};

/// Factorises and solves the matrices of one pattern, with the native solver or MUMPS. Left to choose, it
/// turns to MUMPS, with a warning, when the native factor would not fit in memory or proves inaccurate.
class DirectSolver {
 public:
  /// `symbolic` is needed on the first rank only. Throws AnalysisError if the memory does not suffice.
  DirectSolver(const BlockPattern& pattern, std::optional<Symbolic> symbolic, SolverChoice::Method method,
               MemoryBudget memory, Log& log);

  /// Replaces any earlier factor. After a zero pivot the factor belongs to a matrix with that unknown held.
  Inertia factorise(const Pencil& matrix, const std::string& activity);

  /// Factorises, and returns the number of negative eigenvalues. None if a pivot vanishes, or if the factor
  /// is too inaccurate to be believed.
  std::optional<int> count_negative(const Pencil& matrix, const std::string& activity);

  /// x = A^-1 x for every column, unchecked.
  void solve(Eigen::Ref<Eigen::MatrixXd> x) const;

  /// A^-1 loads for the `matrix` that was factorised last, refined until its residual is round-off. Throws
  /// AnalysisError if that cannot be done.
  Eigen::MatrixXd solve_accurately(const Pencil& matrix, const Eigen::MatrixXd& loads);

  /// Null once MUMPS is in use.
  [[nodiscard]] const Ldlt* native() const { return native_ ? &*native_ : nullptr; }
  [[nodiscard]] SolverUse use() const { return {mumps_.has_value(), out_of_core_}; }

 private:
  /// `reason` is empty when MUMPS was asked for.
  void start_mumps(const std::string& reason);
  /// Whether the solver may, and did, turn to MUMPS after a native residual of that size.
  bool give_up_native(double residual);
  [[nodiscard]] bool fits(double solver_bytes) const;
  [[noreturn]] void refuse(double solver_bytes, const std::string& how) const;

  const BlockPattern& pattern_;
  SolverChoice::Method method_;
  MemoryBudget memory_;
  Log& log_;
  std::vector<int> order_;
  std::optional<Ldlt> native_;
  std::optional<Mumps> mumps_;
  bool out_of_core_ = false;
};

/// A load on every unknown, in proportion to the root of its stiffness, with signs and sizes that look random
/// and are the same in every run.
Eigen::VectorXd probing_load(const Eigen::VectorXd& root_of_diagonal);

}  // namespace svod::sparse
