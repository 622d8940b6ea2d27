#include "model/results.hpp"

#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"

namespace svod {
namespace {

void add_all(std::vector<Six>& sum, double factor, const std::vector<Six>& values) {
  sum.resize(values.size());
  for (size_t i = 0; i < sum.size(); ++i) add_scaled(sum[i], factor, values[i]);
}

int place_in(const std::vector<int>& sorted, int value) {
  const auto found = std::ranges::lower_bound(sorted, value);
  return found != sorted.end() && *found == value ? static_cast<int>(found - sorted.begin()) : -1;
}

}  // namespace

void LoadState::add(double factor, const LoadState& other) {
  add_all(displacements, factor, other.displacements);
  add_all(reactions, factor, other.reactions);
  add_scaled(applied, factor, other.applied);
  add_scaled(reaction, factor, other.reaction);
  load_size += std::abs(factor) * other.load_size;
  add_all(cuts, factor, other.cuts);
  constraint_forces.resize(other.constraint_forces.size());
  for (size_t i = 0; i < constraint_forces.size(); ++i)
    constraint_forces[i] += factor * other.constraint_forces[i];
  add_forces(factor, other);
}

void LoadState::add_forces(double factor, const LoadState& other) {
  shell.resize(other.shell.size());
  for (size_t i = 0; i < shell.size(); ++i) shell[i].add(factor, other.shell[i]);
  members.resize(other.members.size());
  for (size_t i = 0; i < members.size(); ++i) {
    for (size_t k = 0; k < members[i].size(); ++k) add_scaled(members[i][k], factor, other.members[i][k]);
  }
  add_all(beside, factor, other.beside);
  add_all(ribs, factor, other.ribs);
}

int LoadState::farthest_node() const {
  const auto size = [](const Six& u) { return dot(linear_part(u), linear_part(u)); };
  return static_cast<int>(std::ranges::max_element(displacements, {}, size) - displacements.begin());
}

LoadState Results::state(const Combination& loading) const {
  LoadState sum;
  if (loading.terms.empty()) sum.add(0, cases.front());
  for (const auto& [load_case, factor] : loading.terms) sum.add(factor, cases[load_case]);
  return sum;
}

std::vector<int> enveloped_loadings(const Model& model) {
  std::vector<int> places(model.combinations.empty() ? model.cases.size() : model.combinations.size());
  std::iota(places.begin(), places.end(), model.combinations.empty() ? 0 : count_of(model.cases));
  return places;
}

ProbeSite locate(const Model& model, const ResultLayout& layout, const Probe& probe) {
  ProbeSite site;
  for (const int cell : probe.cells) {
    const Cell& c = model.mesh.cells[cell];
    int k = 0;
    while (model.mesh.original(c.node[k]) != model.mesh.original(probe.node)) ++k;
    if (c.is_surface() && site.point < 0) site.point = layout.point_of[cell][k];
    if (!c.is_surface() && site.member < 0)
      site = {site.point, place_in(layout.members, cell), k, place_in(layout.ribs, cell)};
  }
  return site;
}

Six reaction_at(const Model& model, const Probe& probe, const LoadState& state) {
  const int original = model.mesh.original(probe.node);
  Six reaction = state.reactions[original];
  for (const auto& [twin, node] : model.mesh.twins) {
    if (node == original) add_scaled(reaction, 1, state.reactions[twin]);
  }
  return reaction;
}

std::optional<double> LoadPath::peak_factor() const {
  if (!critical_points.empty()) return critical_points.front().factor;
  if (!finished() || steps.empty()) return std::nullopt;
  return steps.back().factor;
}

}  // namespace svod
