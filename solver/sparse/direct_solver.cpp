#include "solver/sparse/direct_solver.hpp"

#include <fmt/core.h>

#include <random>

#include "core/error.hpp"
#include "core/ranks.hpp"

namespace svod::sparse {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// Residuals over the size of the terms that make them: to be improved, and to be refused.
constexpr double kRefineAbove = 1e-13, kRefuseAbove = 1e-9;
/// A count of pivots cannot be refined, so it is held to a tighter residual.
constexpr double kDistrustCountAbove = 1e-11;
constexpr int kMostRefinements = 2;

/// The root of each diagonal entry, which makes forces and moments comparable.
VectorXd root_of_diagonal(const Pencil& matrix) {
  VectorXd size = matrix.base.diagonal().cwiseAbs();
  if (matrix.other != nullptr) size += (matrix.shift * matrix.other->diagonal()).cwiseAbs();
  return size.cwiseSqrt();
}

/// Sets `residual` to loads - A x, and returns the worst relative size of its columns; infinity if they
/// overflow.
double find_residual(const Pencil& matrix, const VectorXd& root, const MatrixXd& loads, const MatrixXd& x,
                     MatrixXd& residual) {
  matrix.multiply(x, residual);
  VectorXd errors = VectorXd::Zero(x.cols() + 1);
  parallel_for(static_cast<int>(x.cols()), 1, [&](int c) {
    residual.col(c) = loads.col(c) - residual.col(c);
    const double size = x.col(c).cwiseProduct(root).norm(), miss = residual.col(c).cwiseQuotient(root).norm();
    errors[c] = !std::isfinite(size + miss) ? std::numeric_limits<double>::infinity()
                : miss > 0                  ? miss / size
                                            : 0;
  });
  return ranks().greatest(errors.maxCoeff());
}

}  // namespace

DirectSolver::DirectSolver(const BlockPattern& pattern, std::optional<Symbolic> symbolic,
                           SolverChoice::Method method, MemoryBudget memory, Log& log)
    : pattern_(pattern), method_(method), memory_(memory), log_(log) {
  if (symbolic) order_ = symbolic->order;
  if (!symbolic || method == SolverChoice::Method::mumps || ranks().count() > 1) {
    symbolic.reset();
    start_mumps("");
    return;
  }
  const double needed = native_.emplace(std::move(*symbolic)).memory_needed();
  if (fits(needed)) return;
  if (method == SolverChoice::Method::native || !fits(Mumps::least_memory(pattern))) refuse(needed, "about");
  start_mumps(fmt::format("the native solver would need {}, and {} is available",
                          format_bytes(memory.others + needed), format_bytes(memory.available)));
}

bool DirectSolver::fits(double solver_bytes) const {
  return ranks().least(memory_.available - memory_.others - solver_bytes) >= 0;
}

void DirectSolver::refuse(double solver_bytes, const std::string& how) const {
  const double needed = ranks().greatest(memory_.others + solver_bytes),
               there = ranks().least(memory_.available);
  throw AnalysisError(fmt::format(
      "not enough memory: the analysis of {} nodes needs {} {}{}, and {} is available", pattern_.node_count(),
      how, format_bytes(needed), ranks().count() > 1 ? " on a rank" : "", format_bytes(there)));
}

void DirectSolver::start_mumps(const std::string& reason) {
  const double native_bytes = native_ ? native_->memory_needed() : std::numeric_limits<double>::infinity();
  native_.reset();
  if (!fits(Mumps::least_memory(pattern_))) refuse(Mumps::least_memory(pattern_), "more than");
  log_.progress("analysing the matrix with MUMPS");
  Mumps& mumps = mumps_.emplace(pattern_, order_);
  // The libraries have mapped much that they will not touch, which only a limit on the address space counts.
  memory_.available = std::min(memory_.available, address_space_left() + Mumps::least_memory(pattern_) / 2);
  out_of_core_ = !fits(mumps.memory_needed(false));
  if (out_of_core_) {
    if (!fits(mumps.memory_needed(true))) refuse(std::min(mumps.memory_needed(true), native_bytes), "about");
    mumps.go_out_of_core();
  }
  if (!reason.empty()) {
    log_.warn(reason + "; solving with MUMPS" + (out_of_core_ ? ", with the factor on disk" : ""));
  } else if (out_of_core_) {
    log_.warn("the factor does not fit in memory, so MUMPS keeps it on disk");
  }
}

bool DirectSolver::give_up_native(double residual) {
  if (!native_ || method_ == SolverChoice::Method::native) return false;
  start_mumps(
      fmt::format("the native solver, which does not pivot, left a relative residual of {:.1e}", residual));
  return true;
}

Inertia DirectSolver::factorise(const Pencil& matrix, const std::string& activity) {
  const Log::Timer timer(log_, Phase::factorise);
  if (native_) {
    return native_->factorise(
        matrix, [&](double done) { log_.progress(fmt::format("{}: {:.0f} %", activity, 100 * done)); });
  }
  log_.progress(activity + " with MUMPS");
  mumps_.value().load(matrix);
  return mumps_.value().factorise();
}

std::optional<int> DirectSolver::count_negative(const Pencil& matrix, const std::string& activity) {
  const Inertia inertia = factorise(matrix, activity);
  if (inertia.first_zero) return std::nullopt;
  if (inertia.negative == 0) return 0;  // nothing grows in a definite factorisation
  const VectorXd root = root_of_diagonal(matrix);
  const MatrixXd load = probing_load(root);
  MatrixXd x = load, residual(x.rows(), 1);
  solve(x);
  const double error = find_residual(matrix, root, load, x, residual);
  if (error <= kDistrustCountAbove) return inertia.negative;
  return give_up_native(error) ? count_negative(matrix, activity) : std::nullopt;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is written through
void DirectSolver::solve(Eigen::Ref<MatrixXd> x) const {
  native_ ? native_->solve(x) : mumps_.value().solve(x);
}

MatrixXd DirectSolver::solve_accurately(const Pencil& matrix, const MatrixXd& loads) {
  const VectorXd root = root_of_diagonal(matrix);
  MatrixXd x = large_copy(loads), residual = large_matrix(x.rows(), x.cols());
  solve(x);
  double error = find_residual(matrix, root, loads, x, residual);
  if (!std::isfinite(error))
    throw AnalysisError("the displacements overflow; check the size of the loads and moduli");
  for (int refinement = 0; refinement < kMostRefinements && error > kRefineAbove; ++refinement) {
    solve(residual);
    x += residual;
    error = find_residual(matrix, root, loads, x, residual);
  }
  if (error <= kRefuseAbove) return x;
  if (!give_up_native(error) || factorise(matrix, "factorising").first_zero) {
    throw AnalysisError(
        fmt::format("the equations could not be solved accurately (relative residual {:.1e})", error));
  }
  return solve_accurately(matrix, loads);
}

VectorXd probing_load(const VectorXd& root_of_diagonal) {
  std::mt19937 generator(1);  // NOLINT(cert-msc51-cpp): runs must repeat
  return root_of_diagonal.unaryExpr([&](double root) {
    const auto bits = generator();
    return root * (0.5 + 0x1p-32 * static_cast<double>(bits)) * (bits % 2 == 0 ? 1 : -1);
  });
}

}  // namespace svod::sparse
