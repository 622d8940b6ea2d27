#include "solver/nonlinear/newton.hpp"

#include <fmt/core.h>

namespace svod {
namespace {

using Eigen::VectorXd;

/// Of the residual over the loads and reactions; and, where round-off keeps it above that, of a correction
/// over the motion.
constexpr double kResidualTolerance = 1e-7, kCorrectionTolerance = 1e-8;
constexpr int kMostIterations = 16, kMostLooseIterations = 100;
/// The first residuals are mostly a false stretch that the next correction removes, so a search would do
/// harm.
constexpr int kFirstSearch = 5;
/// No correction turns a node by more.
constexpr double kGreatestTurn = 1.5;

}  // namespace

Newton::Newton(MovingStructure& moving) : moving_(moving), structure_(moving.structure()) {
  const Mesh& mesh = structure_.model().mesh;
  double size = 0;
  for (const Cell& cell : mesh.cells)
    size += norm(mesh.points[cell.node[1]] - mesh.points[cell.node[0]]) / mesh.cell_count();
  if (size == 0) size = 1;
  lengths_ = Eigen::Matrix<double, 6, 1>(1, 1, 1, size, size, size).replicate(mesh.node_count(), 1);
  round_off_ = 1e-14 * std::max(size, mesh.extent()) * std::sqrt(mesh.node_count());
}

VectorXd Newton::reduced(VectorXd forces) const {
  structure_.constraints().reduce(forces);
  return forces;
}

std::optional<Equilibrium> Newton::solve(Pose from, const VectorXd& step, double more,
                                         const StepPlane& plane) {
  Equilibrium found{std::move(from)};
  Pose& pose = found.pose;
  moving_.forget();
  moving_.advance(pose, step, more);
  // It fades with the residual, so it shapes the first iterations and not the answer.
  double least_tension = 0.1 * moving_.load_size(pose.factor);
  Linearisation at = moving_.linearise(pose, least_tension);
  bool settled = false;
  for (int iteration = 0; iteration < (moving_.is_loose() ? kMostLooseIterations : kMostIterations);
       ++iteration) {
    const VectorXd residual = reduced(at.residual);
    const double error = residual.cwiseQuotient(lengths_).norm(),
                 scale = at.applied.cwiseQuotient(lengths_).norm() +
                         (at.residual - residual).cwiseQuotient(lengths_).norm();
    if (!std::isfinite(error)) return std::nullopt;
    found.residuals.push_back(error > 0 ? error / std::max(error, scale) : 0);
    const bool balanced = (settled || error <= kResidualTolerance * scale) && !at.cable_pushed;
    if (balanced && moving_.is_loose()) at = moving_.linearise(pose);

    const sparse::Inertia inertia = structure_.factorise(
        {at.tangent}, fmt::format("\"{}\" at the factor {:.5g}, iteration {}",
                                  moving_.growing().loading().name, pose.factor, iteration + 1));
    Eigen::MatrixX2d x(residual.size(), 2);
    x << residual, reduced(at.growth);
    {
      const Log::Timer timer(structure_.log(), Phase::solve);
      structure_.solver().solve(x);
      structure_.constraints().expand(x);
    }
    found.rate = x.col(1) + moving_.growing().settled();
    if (balanced) {
      found.unstable_modes = inertia.negative;
      found.state = moving_.motion_and_reactions(pose, at);
      return found;
    }

    const double change = plane.motion.size() > 0
                              ? -plane.motion.dot(x.col(0)) / (plane.motion.dot(found.rate) + plane.factor)
                              : 0;
    const VectorXd correction = x.col(0) + change * found.rate;
    if (!correction.allFinite() ||
        correction.reshaped(6, correction.size() / 6).bottomRows<3>().cwiseAbs().maxCoeff() > kGreatestTurn)
      return std::nullopt;
    settled = !inertia.first_zero &&
              correction.cwiseProduct(lengths_).norm() <=
                  round_off_ + kCorrectionTolerance * pose.steps.cwiseProduct(lengths_).norm() &&
              std::abs(change) <= 1e-6 * std::abs(pose.factor) + 1e-12;
    least_tension =
        0.1 * std::min(moving_.load_size(pose.factor), residual.cwiseQuotient(lengths_).lpNorm<1>());
    const Pose before = pose;
    const double work_before = x.col(0).dot(at.residual);
    moving_.advance(pose, correction, change);
    at = moving_.linearise(pose, least_tension);
    // The residual has turned against the correction: go back to where the secant puts its zero.
    const double overshoot = -x.col(0).dot(at.residual) / work_before;
    if (iteration < kFirstSearch || moving_.is_loose() || !(overshoot > 0.8)) continue;
    const double share = std::max(0.2, 1 / (1 + overshoot));
    pose = before;
    moving_.advance(pose, share * correction, share * change);
    at = moving_.linearise(pose, least_tension);
  }
  return std::nullopt;
}

}  // namespace svod
