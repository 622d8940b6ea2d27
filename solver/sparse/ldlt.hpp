#pragma once

#include <Eigen/Core>
#include <functional>

#include "core/memory.hpp"
#include "solver/sparse/block_matrix.hpp"
#include "solver/sparse/inertia.hpp"
#include "solver/sparse/symbolic.hpp"

namespace svod::sparse {

/// Multifrontal factorisation P A P' = L D L' without pivoting, with D = +-1. The result does not depend on
/// the thread count.
class Ldlt {
 public:
  using Progress = std::function<void(double done)>;

  explicit Ldlt(Symbolic symbolic) : symbolic_(std::move(symbolic)) {}

  [[nodiscard]] const Symbolic& symbolic() const { return symbolic_; }

  /// The most memory that `factorise` takes with the present thread count, in bytes.
  [[nodiscard]] double memory_needed() const;

  /// Replaces any earlier factor. After a zero pivot the factor belongs to a matrix with that unknown held.
  Inertia factorise(const Pencil& matrix, const Progress& progress = {});

  /// x = A^-1 x for every column.
  void solve(Eigen::Ref<Eigen::MatrixXd> x) const;

  /// The two halves of `solve` for a positive definite matrix: x = L^-1 P x and x = P' L^-T x.
  void forward(Eigen::Ref<Eigen::VectorXd> x) const;
  void backward(Eigen::Ref<Eigen::VectorXd> x) const;

 private:
  Symbolic symbolic_;
  PageBuffer factor_;
  Eigen::VectorXd sign_;  ///< D
};

}  // namespace svod::sparse
