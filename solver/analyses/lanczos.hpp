#pragma once

#include <functional>

#include "solver/sparse/direct_solver.hpp"

namespace svod {

/// B x = theta M x, with B symmetric and M positive definite.
struct FactorisedPencil {
  /// y = B x.
  std::function<void(const Eigen::Ref<const Eigen::VectorXd>& x, Eigen::Ref<Eigen::VectorXd> y)> times_b;
  sparse::Pencil m;
  const sparse::DirectSolver& solver;  ///< holds the factor of M
};

struct Eigenpairs {
  Eigen::VectorXd values;  ///< descending
  Eigen::MatrixXd vectors;
};

/// A quick lower bound on the largest eigenvalue, from a few Lanczos steps.
double estimate_largest(const FactorisedPencil& pencil);

/// Up to `count` of the largest eigenvalues, which should be of order 1; fewer if the rest do not converge.
/// A multiple eigenvalue may come fewer times than it occurs. `seed` chooses the starting vector.
Eigenpairs largest_eigenpairs(const FactorisedPencil& pencil, int count, unsigned seed);

}  // namespace svod
