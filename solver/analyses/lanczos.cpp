// Spectra judges convergence relative to the eigenvalue, which fails for the many near zero. So it is given
// operators with 1 added.

#include "solver/analyses/lanczos.hpp"

#include <Spectra/SymEigsSolver.h>
#include <Spectra/SymGEigsSolver.h>

#include <Eigen/Eigenvalues>
#include <random>

#include "core/error.hpp"

namespace svod {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr Index kEstimateSteps = 12, kLeastSparseSize = 150, kMostRestarts = 40;
constexpr double kTolerance = 1e-10;

/// A square operator as Spectra takes it.
struct SpectraOperator {
  using Scalar = double;
  using Action = std::function<void(Eigen::Map<const VectorXd> x, Eigen::Map<VectorXd> y)>;
  Index size;
  Action apply, invert;

  [[nodiscard]] Index rows() const { return size; }
  [[nodiscard]] Index cols() const { return size; }
  // NOLINTBEGIN(readability-non-const-parameter)
  void perform_op(const double* in, double* out) const { apply({in, size}, {out, size}); }
  void solve(const double* in, double* out) const { invert({in, size}, {out, size}); }
  // NOLINTEND(readability-non-const-parameter)
};

template <class Solver>
Eigenpairs iterate(Solver& solver, const VectorXd& start) {
  solver.init(start.data());
  try {
    solver.compute(Spectra::SortRule::LargestAlge, kMostRestarts, kTolerance);
  } catch (const AnalysisError&) {
    throw;
  } catch (const std::runtime_error& error) {
    throw AnalysisError(std::string("the Lanczos iteration broke down (") + error.what() +
                        "); the structure is nearly a mechanism");
  }
  return {solver.eigenvalues().array() - 1, solver.eigenvectors()};
}

/// With M = L L' this is the plain eigenproblem of L^-1 B L^-T, which needs no product with M.
Eigenpairs through_halves(const FactorisedPencil& pencil, const sparse::Ldlt& factor, const VectorXd& start,
                          Index count, Index basis) {
  SpectraOperator symmetric{start.size(), [&](auto x, auto y) {
                              VectorXd work = x;
                              factor.backward(work);
                              pencil.times_b(work, y);
                              factor.forward(y);
                              y += x;
                            }};
  Spectra::SymEigsSolver<SpectraOperator> solver(symmetric, count, basis);
  Eigenpairs pairs = iterate(solver, start);
  for (auto vector : pairs.vectors.colwise()) factor.backward(vector);
  return pairs;
}

/// M^-1 B is symmetric in the inner product of M. Spectra applies `invert` to the result of its first
/// operator.
Eigenpairs through_inverse(const FactorisedPencil& pencil, const VectorXd& start, Index count, Index basis) {
  SpectraOperator identity{start.size(), [](auto x, auto y) { y = x; }};
  SpectraOperator metric{start.size(), [&](auto x, auto y) { pencil.m.multiply(x, y); },
                         [&](auto x, auto y) {
                           pencil.times_b(x, y);
                           pencil.solver.solve(y);
                           y += x;
                         }};
  Spectra::SymGEigsSolver<SpectraOperator, SpectraOperator, Spectra::GEigsMode::RegularInverse> solver(
      identity, metric, count, basis);
  VectorXd smooth = start.cwiseProduct(pencil.m.base.diagonal().cwiseAbs().cwiseSqrt());
  pencil.solver.solve(smooth);
  return iterate(solver, smooth.normalized());
}

Eigenpairs dense_eigenpairs(const FactorisedPencil& pencil, Index size, Index count) {
  MatrixXd b(size, size), m(size, size);
  for (Index j = 0; j < size; ++j) pencil.times_b(VectorXd::Unit(size, j), b.col(j));
  pencil.m.multiply(MatrixXd::Identity(size, size), m);
  const Eigen::LLT<MatrixXd> factor(m);
  if (factor.info() != Eigen::Success)
    throw AnalysisError("the stiffness matrix is too nearly singular for its modes");
  factor.matrixL().solveInPlace(b);
  b.transposeInPlace();
  factor.matrixL().solveInPlace(b);
  const Eigen::SelfAdjointEigenSolver<MatrixXd> all(b);
  return {all.eigenvalues().tail(count).reverse(),
          factor.matrixU().solve(MatrixXd(all.eigenvectors().rightCols(count).rowwise().reverse()))};
}

}  // namespace

double estimate_largest(const FactorisedPencil& pencil) {
  // Each Lanczos vector is kept as a force, and its displacement is M^-1 times that.
  VectorXd next = sparse::probing_load(pencil.m.base.diagonal().cwiseAbs().cwiseSqrt());
  VectorXd force = VectorXd::Zero(next.size()), previous, moved;
  MatrixXd tridiagonal = MatrixXd::Zero(kEstimateSteps, kEstimateSteps);
  Index steps = 0;
  for (double taken_out = 0; steps < std::min(kEstimateSteps, next.size()); ++steps) {
    pencil.solver.solve(moved = next);
    const double length = std::sqrt(std::max(0.0, moved.dot(next))), beta = steps > 0 ? length : 0;
    if (!(length > 1e-8 * taken_out)) break;
    if (steps > 0) tridiagonal(steps, steps - 1) = beta;
    previous.swap(force);
    force = next / length;
    pencil.times_b(moved /= length, next);
    const double alpha = tridiagonal(steps, steps) = moved.dot(next);
    next -= alpha * force + beta * previous;
    taken_out = std::hypot(alpha, beta);
  }
  if (steps == 0) return 0;
  return Eigen::SelfAdjointEigenSolver<MatrixXd>(MatrixXd(tridiagonal.topLeftCorner(steps, steps)))
      .eigenvalues()
      .maxCoeff();
}

Eigenpairs largest_eigenpairs(const FactorisedPencil& pencil, int count, unsigned seed) {
  const Index size = pencil.m.base.size(), basis = std::max<Index>(2 * Index{count} + 8, count + 14);
  if (size <= std::max(kLeastSparseSize, 2 * basis))
    return dense_eigenpairs(pencil, size, std::min<Index>(count, size));
  std::mt19937 generator(seed);
  std::uniform_real_distribution<double> uniform(-1, 1);
  const VectorXd start =
      VectorXd(VectorXd::NullaryExpr(size, [&] { return uniform(generator); })).normalized();
  const sparse::Ldlt* factor = pencil.solver.native();
  return factor != nullptr ? through_halves(pencil, *factor, start, count, basis)
                           : through_inverse(pencil, start, count, basis);
}

}  // namespace svod
