#include "solver/nonlinear/moving_structure.hpp"

#include <algorithm>
#include <limits>

#include "core/ranks.hpp"
#include "model/placement.hpp"
#include "solver/discretise.hpp"
#include "solver/recovery/section_forces.hpp"
#include "solver/recovery/shell_forces.hpp"

namespace svod {

MovingStructure::MovingStructure(Structure& structure)
    : structure_(structure), model_(structure.model()), beds_(model_.mesh.cells.size()) {
  const auto is_bar = [](const Section& s) {
    return s.truss() != nullptr || (s.spring() != nullptr && s.spring()->axial > 0);
  };
  loose_ =
      model_.has_cables() || (std::ranges::any_of(model_.sections, is_bar) && structure.find_mechanism());
  if (!loose_) structure.factorise_stiffness();
  const Log::Timer timer(structure.log(), Phase::assemble);
  cells_.reserve(model_.mesh.cells.size());
  for (int c = 0; c < model_.mesh.cell_count(); ++c) {
    cells_.emplace_back(model_, c);
    if (bed_points(model_, c).empty()) continue;
    ElementMatrix bed = ElementMatrix::Zero(6 * model_.mesh.cells[c].count, 6 * model_.mesh.cells[c].count);
    add_beds(model_, c, *make_element(model_, c), bed);
    beds_[c] = bed;
  }
}

void MovingStructure::set_loads(const Combination& fixed, const Combination& growing) {
  const Log::Timer timer(structure_.log(), Phase::assemble);
  fixed_.emplace(structure_, fixed);
  growing_.emplace(structure_, growing);
  for (int c = 0; c < count_of(cells_); ++c)
    cells_[c].set_free_strains(free_strain(model_, c, fixed), free_strain(model_, c, growing));
  forget();
}

Linearisation MovingStructure::linearise(const Pose& pose, double least_tension) const {
  const Log::Timer timer(structure_.log(), Phase::assemble);
  const MovingLoads &fixed = fixed_.value(), &more = growing();
  enum Column { kApplied, kInner, kGround, kGrowth };
  Eigen::MatrixX4d sums = Eigen::MatrixX4d::Zero(pose.steps.size(), 4);
  std::atomic<bool> pushed = false;
  const double least = loose_ ? least_tension + std::numeric_limits<double>::min() : 0;
  sparse::BlockMatrix tangent = structure_.assemble([&](int c) {
    const Cell& cell = model_.mesh.cells[c];
    MovingCell::Response own = cells_[c].respond(pose, least);
    if (own.pushed) pushed = true;
    const ElementVector following = more.following(c, pose, pose.factor, own.tangent);
    Eigen::Matrix<double, Eigen::Dynamic, 4, 0, kMostElementFreedoms, 4> parts(6 * cell.count, 4);
    parts.col(kApplied) = fixed.following(c, pose, 1, own.tangent) + pose.factor * following;
    parts.col(kInner) = own.forces;
    parts.col(kGround).setZero();
    if (beds_[c].size() > 0) {
      parts.col(kGround) = beds_[c] * part_of(cell, pose.steps);
      own.tangent += beds_[c];
    }
    parts.col(kGrowth) = following - own.growth - own.tangent * part_of(cell, more.settled());
    for (int k = 0; k < cell.count; ++k) sums.middleRows<6>(6 * cell.node[k]) += parts.middleRows<6>(6 * k);
    return own.tangent;
  });
  ranks().sum(sums);
  for (const GroundSpring& spring : model_.springs) {
    sums.col(kGround).segment<6>(6 * spring.node) +=
        spring_matrix(spring) * pose.steps.segment<6>(6 * spring.node);
    sums.col(kGrowth).segment<6>(6 * spring.node) -=
        spring_matrix(spring) * more.settled().segment<6>(6 * spring.node);
  }
  sums.col(kApplied) += fixed.dead() + pose.factor * more.dead();
  return {std::move(tangent),
          sums.col(kApplied),
          sums.col(kApplied) - sums.col(kInner) - sums.col(kGround),
          sums.col(kGround),
          sums.col(kGrowth) + more.dead(),
          ranks().greatest(pushed ? 1 : 0) > 0};
}

void MovingStructure::advance(Pose& pose, const Eigen::VectorXd& step, double more) {
  const Log::Timer timer(structure_.log(), Phase::assemble);
  parallel_for(count_of(cells_), 64, [&](int c) { cells_[c].foresee(pose, step, more); });
  pose.advance(step, more);
}

void MovingStructure::forget() {
  for (MovingCell& cell : cells_) cell.forget();
}

LoadState MovingStructure::motion_and_reactions(const Pose& pose, const Linearisation& at) const {
  const Constraints& constraints = structure_.constraints();
  LoadState state{by_node(pose.steps)};
  state.load_size = load_size(pose.factor);
  state.constraint_forces = constraints.forces(by_node(-at.residual));
  state.reactions = constraints.reactions(state.constraint_forces);
  const std::vector<Six> applied = by_node(at.applied), ground = by_node(at.ground);
  for (int node = 0; node < model_.mesh.node_count(); ++node) {
    state.displacements[node] =
        join(linear_part(state.displacements[node]), to_vec3(rotation_vector(pose.turns[node])));
    add_scaled(state.reactions[node], -1, ground[node]);
    add_scaled(state.applied, 1, about_origin(applied[node], pose.position(model_.mesh, node)));
    add_scaled(state.reaction, 1, about_origin(state.reactions[node], pose.position(model_.mesh, node)));
  }
  return state;
}

void MovingStructure::recover_forces(const Pose& pose, const ResultLayout& layout, LoadState& state) const {
  const Log::Timer timer(structure_.log(), Phase::solve);
  const Combination loading = sum_of(fixed_.value().loading(), pose.factor, growing().loading());
  state.deformations.resize(cells_.size());
  parallel_for(count_of(cells_), 64,
               [&](int c) { state.deformations[c] = cells_[c].unturned(pose).deformation; });
  recover_shell_forces(structure_, layout, {&loading, 1}, {&state, 1});
  state.deformations = {};
  state.members.resize(layout.members.size());
  parallel_for(count_of(layout.members), 32, [&](int m) {
    const int cell = layout.members[m];
    MovingCell::Unturned own = cells_[cell].unturned(pose);
    const auto element = make_element(model_, cell);
    std::vector<LoadPoint> loads = LoadedCell(model_, cell).point_forces(loading, state.displacements);
    for (LoadPoint& load : loads) {
      load.force = to_vec3(own.turn.transpose() * to_eigen(load.force));
      element->add_load(load.site, load.level, -1 * load.force, own.forces);
    }
    state.members[m] = stations_under(model_, cell, node_part(own.forces, 1), loads);
  });
}

}  // namespace svod
