#include "solver/analyses/statics.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "core/ranks.hpp"
#include "solver/discretise.hpp"
#include "solver/recovery/ribs.hpp"
#include "solver/recovery/section_forces.hpp"
#include "solver/recovery/shell_forces.hpp"

namespace svod {
namespace {

using Eigen::MatrixXd;
using Vector6 = Eigen::Matrix<double, 6, 1>;

/// Reactions that miss the loads by this share of the forces involved earn a warning.
constexpr double kImbalanceWarning = 1e-6;

void scatter(const Cell& cell, const ElementVector& values, Eigen::Ref<Eigen::VectorXd> sum) {
  for (int k = 0; k < cell.count; ++k) sum.segment<6>(6 * cell.node[k]) += values.segment<6>(6 * k);
}

MatrixXd assemble_loads(const Structure& structure, std::span<const Combination> loadings) {
  const Model& model = structure.model();
  MatrixXd loads = sparse::large_copy(MatrixXd::Zero(structure.stiffness().size(), count_of(loadings)));
  structure.assembler().for_each_cell([&](int cell) {
    LoadedCell loaded(model, cell, structure.softening(cell));
    for (int l = 0; l < count_of(loadings); ++l) {
      if (l + 3 < count_of(loadings)) prefetch(model.mesh.cells[cell], loads.col(l + 3).data());
      scatter(model.mesh.cells[cell], loaded.nodal_loads(loadings[l]), loads.col(l));
    }
  });
  ranks().sum(loads);
  for (int l = 0; l < count_of(loadings); ++l) {
    for_each_nodal_load(model, loadings[l], [&](int node, const Six& action) {
      loads.col(l).segment<6>(6 * node) += Vector6(action.data());
    });
  }
  return loads;
}

/// K u at the nodes that constraints name, and the part of it that goes into springs and beds.
class HeldForces {
 public:
  HeldForces(const Structure& structure, const MatrixXd& u)
      : place_(structure.model().mesh.points.size(), -1) {
    const Model& model = structure.model();
    std::vector<bool> wanted(model.mesh.cells.size());
    for (int c = 0; c < model.mesh.cell_count(); ++c) {
      const auto nodes = model.mesh.cells[c].nodes();
      wanted[c] =
          std::ranges::any_of(nodes, [&](int node) { return structure.constraints().touches(node); }) ||
          std::ranges::any_of(model.foundations, [&](const Foundation& bed) { return bed.covers[c]; });
      if (wanted[c]) std::ranges::for_each(nodes, [&](int node) { include(node); });
    }
    for (const GroundSpring& spring : model.springs) include(spring.node);
    all_ = into_ground_ = MatrixXd::Zero(6 * count_of(nodes_), u.cols());
    structure.assembler().for_each_cell([&](int c) {
      if (wanted[c]) add_cell(structure, c, u);
    });
    ranks().sum(all_);
    ranks().sum(into_ground_);
    for (const GroundSpring& spring : model.springs)
      into_ground_.middleRows<6>(6 * place_[spring.node]) +=
          spring_matrix(spring) * u.middleRows<6>(6 * spring.node);
    all_ += into_ground_;
  }

  /// Calls `visit(node, all, into_ground)` for the nodes where the forces of one column are not zero.
  template <class Visit>
  void for_each(int column, const Visit& visit) const {
    for (int k = 0; k < count_of(nodes_); ++k)
      visit(nodes_[k], all_.col(column).segment<6>(6 * k), into_ground_.col(column).segment<6>(6 * k));
  }

 private:
  void include(int node) {
    if (place_[node] >= 0) return;
    place_[node] = count_of(nodes_);
    nodes_.push_back(node);
  }

  void add_cell(const Structure& structure, int c, const MatrixXd& u) {
    const Cell& cell = structure.model().mesh.cells[c];
    const auto element = make_element(structure.model(), c, structure.softening(c));
    const ElementMatrix stiffness = element->stiffness();
    ElementMatrix beds = ElementMatrix::Zero(stiffness.rows(), stiffness.cols());
    add_beds(structure.model(), c, *element, beds);
    Cell placed = cell;
    for (int k = 0; k < cell.count; ++k) placed.node[k] = place_[cell.node[k]];
    for (Eigen::Index l = 0; l < u.cols(); ++l) {
      ElementVector own(6 * cell.count);
      for (int k = 0; k < cell.count; ++k) own.segment<6>(6 * k) = u.col(l).segment<6>(6 * cell.node[k]);
      scatter(placed, stiffness * own, all_.col(l));
      scatter(placed, beds * own, into_ground_.col(l));
    }
  }

  std::vector<int> place_, nodes_;  ///< from node to row of nodes, and back
  MatrixXd all_, into_ground_;
};

MatrixXd displacements(Structure& structure, std::span<const Combination> loadings, const MatrixXd& loads) {
  MatrixXd unbalanced = sparse::large_copy(loads);
  const auto settles = [](const LoadCase& c) { return !c.settlements.empty(); };
  if (std::ranges::none_of(structure.model().cases, settles)) return structure.solve(std::move(unbalanced));
  MatrixXd settled(loads.rows(), loads.cols());
  for (int l = 0; l < count_of(loadings); ++l) settled.col(l) = structure.constraints().settled(loadings[l]);
  const HeldForces held(structure, settled);
  for (int l = 0; l < count_of(loadings); ++l) {
    held.for_each(l, [&](int node, const Vector6& all, const Vector6& /*into_ground*/) {
      unbalanced.col(l).segment<6>(6 * node) -= all;
    });
  }
  return structure.solve(std::move(unbalanced)) + settled;
}

Vector6::MapType as_vector(Six& values) {
  return Vector6::Map(values.data());
}

Six total(const Mesh& mesh, const std::vector<Six>& actions) {
  Six sum{};
  for (int node = 0; node < mesh.node_count(); ++node)
    add_scaled(sum, 1, about_origin(actions[node], mesh.points[node]));
  return sum;
}

/// Fills the reactions, totals and cuts of a state, whose forces are in `column` of `held`. `forces` are its
/// loads.
void find_reactions(const Structure& structure, const Combination& loading, std::vector<Six> forces,
                    const HeldForces& held, int column, LoadState& state) {
  const Model& model = structure.model();
  const Constraints& constraints = structure.constraints();
  const double extent = model.mesh.extent();
  state.applied = total(model.mesh, forces);
  // The loads turn into what the constraints exert, and then into what the links do.
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    state.load_size += norm(linear_part(forces[node])) + norm(angular_part(forces[node])) / extent;
    as_vector(forces[node]) *= constraints.touches(node) ? -1 : 0;
  }
  held.for_each(column, [&](int node, const Vector6& all, const Vector6& /*into_ground*/) {
    if (constraints.touches(node)) as_vector(forces[node]) += all;
  });
  state.constraint_forces = constraints.forces(forces);
  state.reactions = constraints.reactions(state.constraint_forces);
  for (int node = 0; !model.cuts.empty() && node < model.mesh.node_count(); ++node)
    add_scaled(forces[node], -1, state.reactions[node]);
  held.for_each(column, [&](int node, const Vector6& /*all*/, const Vector6& into_ground) {
    as_vector(state.reactions[node]) -= into_ground;
  });
  state.reaction = total(model.mesh, state.reactions);
  for (const Cut& cut : model.cuts)
    state.cuts.push_back(cut_forces(structure, cut, loading, state.displacements, forces));
}

void check_balance(const Structure& structure, const Combination& loading, const LoadState& state) {
  const double forces = state.load_size;
  const double miss = norm(linear_part(state.applied) + linear_part(state.reaction));
  if (forces > 0 && miss > kImbalanceWarning * forces) {
    structure.log().warn(
        fmt::format("the reactions of \"{}\" miss its loads by {:.1e} of their size: the stiffnesses "
                    "of the model are too far apart for accurate results",
                    loading.name, miss / forces));
  }
}

}  // namespace

StaticSolution solve_statics(Structure& structure, const ResultLayout& layout,
                             std::span<const Combination> loadings) {
  Log& log = structure.log();
  MatrixXd loads = [&] {
    const Log::Timer timer(log, Phase::assemble);
    return assemble_loads(structure, loadings);
  }();
  MatrixXd u = displacements(structure, loadings, loads);

  const Log::Timer timer(log, Phase::solve);
  log.progress("recovering forces");
  const HeldForces held(structure, u);
  StaticSolution solution{std::vector<LoadState>(loadings.size()), {}};
  parallel_for(count_of(loadings), 1, [&](int l) {
    solution.states[l].displacements = by_node(u.col(l));
    find_reactions(structure, loadings[l], by_node(loads.col(l)), held, l, solution.states[l]);
  });
  loads = u = MatrixXd();
  for (size_t l = 0; l < loadings.size(); ++l) check_balance(structure, loadings[l], solution.states[l]);
  recover_members(structure, layout, loadings, solution.states);
  solution.error_estimates = recover_shell_forces(structure, layout, loadings, solution.states);
  recover_ribs(structure, layout, loadings, solution.states);
  return solution;
}

}  // namespace svod
