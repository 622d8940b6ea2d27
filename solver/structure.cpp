#include "solver/structure.hpp"

#include <fmt/core.h>

#include <Eigen/Eigenvalues>

#include "core/parallel.hpp"
#include "core/ranks.hpp"
#include "solver/discretise.hpp"
#include "solver/sparse/ordering.hpp"

namespace svod {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

/// A displacement whose energy is below this share of that on the diagonal of K is held by round-off alone.
constexpr double kLeastEnergyShare = 5e-16;
/// Bytes for each node, measured on shell models: the layout of the results, each load case, each mode.
constexpr double kLayoutBytes = 700, kCaseBytes = 450, kModeBytes = 6 * 8 * 5;
/// The same for a nonlinear analysis, which keeps the stiffness of each element.
constexpr double kMovingBytes = 7000;

}  // namespace

Structure::Structure(const Model& model, Log& log, const SolverChoice& choice, int stage,
                     const std::function<void()>& meanwhile)
    : model_(model),
      log_(log),
      stage_(stage),
      choice_(choice),
      constraints_(model, stage),
      assembler_(model, constraints_) {
  const sparse::MemoryBudget memory = memory_budget(choice.memory_limit);
  const bool may_fit = ranks().least(memory.available - memory.others) > 0;  // else the solver will refuse
  std::optional<sparse::Symbolic> symbolic;
  std::optional<Log::Timer> ordering;  // books the wait for the order, after the other work
  concurrently(
      [&] {
        if (ranks().is_first())
          symbolic.emplace(assembler_.whole_pattern(), sparse::nested_dissection(assembler_.whole_pattern()));
      },
      [&] {
        if (may_fit) assemble_stiffness();
        if (may_fit && meanwhile) meanwhile();
        log_.progress(fmt::format("ordering {} nodes", model.mesh.node_count()));
        ordering.emplace(log_, Phase::order);
      });
  solver_.emplace(assembler_.pattern(), std::move(symbolic), choice.method, memory, log_);
}

sparse::MemoryBudget Structure::memory_budget(std::optional<double> limit) const {
  int modes = model_.modal ? model_.modal->modes : 0, matrices = model_.modal || model_.check ? 2 : 1;
  if (model_.modal && model_.modal->fixed) matrices = 3;
  for (const BucklingRequest& request : model_.buckling) {
    modes += request.modes;
    matrices = std::max(matrices, request.fixed ? 3 : 2);
  }
  if (matrices > 1) modes += 8;  // the Lanczos basis
  const double states = count_of(model_.cases) + (model_.check ? 2 * count_of(model_.combinations) : 1);
  double paths = model_.nonlinear.empty() ? 0 : kMovingBytes;
  for (const NonlinearRequest& request : model_.nonlinear) paths += sizeof(Six) * (request.steps + 20.0);
  if (paths > 0) matrices = 3;
  const double held = resident_memory(), machine = held + available_memory(ranks().on_this_machine());
  return {std::min(machine, limit.value_or(machine)),
          held + matrices * static_cast<double>(sizeof(sparse::Block)) * assembler_.pattern().block_count() +
              model_.mesh.node_count() * (kLayoutBytes + kCaseBytes * states + kModeBytes * modes + paths)};
}

sparse::BlockMatrix Structure::assemble(const std::function<ElementMatrix(int)>& of_cell,
                                        std::vector<Assembler::NodeMatrix> at_nodes) const {
  at_nodes.reserve(at_nodes.size() + model_.springs.size());
  for (const GroundSpring& spring : model_.springs) at_nodes.emplace_back(spring.node, spring_matrix(spring));
  sparse::BlockMatrix matrix = assembler_.assemble(of_cell, at_nodes);
  hold(matrix);
  return matrix;
}

sparse::BlockMatrix Structure::stiffness_plus(const std::function<ElementMatrix(int, const Element&)>& extra,
                                              std::vector<Assembler::NodeMatrix> at_nodes) const {
  return assemble(
      [&](int cell) {
        const auto element = make_element(model_, cell, softening(cell));
        ElementMatrix k = element->stiffness();
        add_beds(model_, cell, *element, k);
        if (extra) k += extra(cell, *element);
        return k;
      },
      std::move(at_nodes));
}

void Structure::assemble_stiffness() {
  const Log::Timer timer(log_, Phase::assemble);
  log_.progress(fmt::format("assembling {} elements", model_.mesh.cell_count()));
  stiffness_.reset();
  idle_.clear();
  stiffness_ = stiffness_plus({});
  find_idle_directions();
  hold(*stiffness_);
  factor_is_stiffness_ = false;
}

void Structure::soften(std::vector<double> factors) {
  if (factors == softening_) return;
  softening_ = std::move(factors);
  assemble_stiffness();
}

void Structure::find_idle_directions() {
  using Direction = Eigen::Matrix<double, 6, 1>;
  for (int node = 0; node < model_.mesh.node_count(); ++node) {
    sparse::Block block = stiffness_->diagonal_block(node);
    const double turning =
        block.diagonal().tail<3>().maxCoeff() > 0 ? block.diagonal().tail<3>().maxCoeff() : 1;
    const bool unconnected = block.isZero(0);
    for (int k = 0; k < 6; ++k) {
      if (!unconnected && !constraints_.eliminated(6 * node + k)) continue;
      idle_.push_back({node, Direction::Unit(k), 1});
      block(k, k) = turning;
    }
    const Eigen::Matrix3d rotation = block.bottomRightCorner<3, 3>() / turning;
    if (rotation.determinant() > 1e-12) continue;
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> principal(rotation);
    for (int k = 0; k < 3 && principal.eigenvalues()[k] < 1e-13; ++k) {
      idle_.push_back({node, (Direction() << 0, 0, 0, principal.eigenvectors().col(k)).finished(), turning});
    }
  }
  unknowns_ = 6 * model_.mesh.node_count() - count_of(idle_);
}

void Structure::hold(sparse::BlockMatrix& matrix) const {
  for (const auto& [node, direction, stiffness] : idle_) {
    matrix.diagonal_block(node) += stiffness * direction * direction.transpose();
  }
}

sparse::Inertia Structure::factorise(const sparse::Pencil& matrix, const std::string& activity) {
  factor_is_stiffness_ = false;
  return solver_->factorise(matrix, activity);
}

std::optional<int> Structure::count_negative(const sparse::Pencil& matrix, const std::string& activity) {
  factor_is_stiffness_ = false;
  return solver_->count_negative(matrix, activity);
}

std::optional<int> Structure::find_mechanism() {
  if (factor_is_stiffness_) return std::nullopt;
  const sparse::Inertia inertia = factorise({*stiffness_}, fmt::format("factorising {} unknowns", unknowns_));
  if (inertia.first_zero) return inertia.first_zero;
  if (!known_stable_ || inertia.negative > 0) {
    // Round-off can leave the pivot of a mechanism well above zero. One step of inverse iteration finds it.
    const Log::Timer timer(log_, Phase::solve);
    const VectorXd root = stiffness_->diagonal().cwiseSqrt();
    const VectorXd load = sparse::probing_load(root);
    VectorXd x = load;
    solver_->solve(x);
    if (inertia.negative > 0 || !(x.dot(load) > kLeastEnergyShare * x.cwiseProduct(root).squaredNorm())) {
      // Name a translation unless the motion is nearly all rotation.
      const double length = 1e-3 * model_.mesh.extent();
      for (Eigen::Index i = 0; i < x.size(); ++i) x[i] = std::abs(x[i]) * (i % 6 < 3 ? 1 : length);
      Eigen::Index freedom = 0;
      x.maxCoeff(&freedom);
      return static_cast<int>(freedom);
    }
  }
  factor_is_stiffness_ = known_stable_ = true;
  return std::nullopt;
}

void Structure::factorise_stiffness() {
  if (const auto freedom = find_mechanism()) {
    report_mechanism(*freedom, "; check the supports and that the elements share their nodes");
  }
}

void Structure::report_mechanism(int freedom, const std::string& cause) const {
  throw AnalysisError(fmt::format("the structure is a mechanism: node {} at {} is free to move in {}{}",
                                  model_.mesh.node_ids[freedom / 6],
                                  format_point(model_.mesh.points[freedom / 6]), kFreedomNames[freedom % 6],
                                  cause));
}

void Structure::require_unloaded_idle_directions(const MatrixXd& loads) const {
  for (const auto column : loads.colwise()) {
    const double noise = 1e-10 * column.cwiseAbs().maxCoeff();
    for (const Idle& idle : idle_) {
      if (std::abs(idle.direction.dot(column.segment<6>(6 * idle.node))) <= noise) continue;
      Eigen::Index component = 0;
      idle.direction.cwiseAbs().maxCoeff(&component);
      report_mechanism(6 * idle.node + static_cast<int>(component),
                       ", where it is loaded and nothing resists");
    }
  }
}

MatrixXd Structure::solve(MatrixXd loads) {
  factorise_stiffness();
  const Log::Timer timer(log_, Phase::solve);
  log_.progress(fmt::format("solving for {} loads", loads.cols()));
  constraints_.reduce(loads);
  require_unloaded_idle_directions(loads);
  MatrixXd x = solver_->solve_accurately({*stiffness_}, loads);
  constraints_.expand(x);
  return x;
}

std::vector<Six> by_node(const Eigen::Ref<const VectorXd>& values) {
  const auto* nodes = reinterpret_cast<const Six*>(values.data());
  return {nodes, nodes + values.size() / 6};
}

}  // namespace svod
