#pragma once

#include <memory>

#include "solver/sparse/block_matrix.hpp"
#include "solver/sparse/inertia.hpp"

namespace svod::sparse {

/// The symmetric factorisation of MUMPS: with pivoting, over all ranks, and if need be with the factor on
/// disk. All ranks make each call together.
class Mumps {
 public:
  /// Analyses the pattern. `order` of the nodes is read on the first rank only. Without `pivoting`, the
  /// matrices must be positive definite.
  Mumps(const BlockPattern& pattern, const std::vector<int>& order, bool pivoting = true);
  ~Mumps();
  Mumps(const Mumps&) = delete;
  Mumps& operator=(const Mumps&) = delete;

  /// The bytes on this rank that any use of MUMPS takes, its analysis included.
  static double least_memory(const BlockPattern& pattern);
  /// The bytes on this rank that a factorisation takes.
  [[nodiscard]] double memory_needed(bool out_of_core) const;
  /// From now on the factor goes to a `ScratchFolder`.
  void go_out_of_core();

  /// Takes a copy of the matrix for `factorise`.
  void load(const Pencil& matrix);
  /// After a zero pivot the factor belongs to a matrix with that unknown held.
  Inertia factorise();

  /// x = A^-1 x for every column, the same on all ranks.
  void solve(Eigen::Ref<Eigen::MatrixXd> x) const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace svod::sparse
