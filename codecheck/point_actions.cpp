#include "codecheck/point_actions.hpp"

#include <algorithm>
#include <set>

#include "core/parallel.hpp"
#include "elements/facet.hpp"
#include "meshes/holes.hpp"
#include "meshes/point_index.hpp"

namespace svod {
namespace {

/// The averaging length, unless the model gives one, in thicknesses.
constexpr double kDefaultLength = 3;
/// Forces are not averaged between points whose normals differ by more than 30 degrees.
constexpr double kSameSheetCosine = 0.866;
constexpr double kInwardCorner = 240 * kDegree, kOutwardCorner = 120 * kDegree;
constexpr double kStepsPerRadius = 12;

/// Sets of nodes that are acted on in the same way. The first three are held along each axis of their
/// supports.
std::vector<std::set<int>> action_groups(const Model& model, const Incidence& incidence) {
  enum Group { kLinks = 3, kSprings, kMembers, kCount };
  std::vector<std::set<int>> groups(kCount);
  for (const Constraint& constraint : model.constraints) {
    const bool support = constraint.kind == Constraint::Kind::support;
    if (support && constraint.named_freedom >= 3) continue;
    for (const auto& term : constraint.terms)
      groups[support ? constraint.named_freedom : kLinks].insert(term.node);
  }
  for (const GroundSpring& spring : model.springs) groups[kSprings].insert(spring.node);
  for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
    const Cell& c = model.mesh.cells[cell];
    if (!c.is_surface() && model.section(cell) != nullptr && !lies_in_shell(model.mesh, incidence, cell)) {
      groups[kMembers].insert({c.node[0], c.node[1]});
    }
  }
  for (const LoadCase& load_case : model.cases) {
    std::set<int>& loaded = groups.emplace_back();
    for (const NodalLoad& load : load_case.nodal) loaded.insert(load.node);
  }
  return groups;
}

/// The shell nodes of a group that no edge of the shell joins to another of the group.
void add_lone_nodes(const Mesh& mesh, const Incidence& incidence, const std::set<int>& group,
                    std::set<int>& lone) {
  for (const int node : group) {
    bool in_shell = false, joined = false;
    for (const int c : incidence.at(node)) {
      const Cell& cell = mesh.cells[c];
      if (!cell.is_surface()) continue;
      const int k = cell.corner_of(node);
      in_shell = true;
      joined = joined || group.contains(cell.next(k)) || group.contains(cell.next(k + cell.count - 2));
    }
    if (in_shell && !joined) lone.insert(node);
  }
}

/// The nodes at which a piece of shell has a sharp inward corner, or a step between sections ends or
/// branches.
void add_section_corners(const Model& model, const ResultLayout& layout, const Incidence& incidence,
                         std::set<int>& corners) {
  const Mesh& mesh = model.mesh;
  std::vector<double> angles(layout.points.size());
  std::vector<int> edges(
      layout.points.size());  // the ends of the cells' edges, which cancel unless at a border
  for (int c = 0; c < mesh.cell_count(); ++c) {
    const Cell& cell = mesh.cells[c];
    for (int k = 0; cell.is_surface() && k < cell.count; ++k) {
      angles[layout.point_of[c][k]] += corner_angle(mesh, c, k);
      edges[layout.point_of[c][k]] ^= cell.next(k) ^ cell.next(k + cell.count - 2);
    }
  }
  for (size_t p = 0; p < angles.size(); ++p) {
    if (edges[p] == 0) continue;
    std::set<int> sections;
    for (const int c : incidence.at(layout.points[p].node)) {
      if (mesh.cells[c].is_surface()) sections.insert(model.section_of[c]);
    }
    if (angles[p] > kInwardCorner || sections.size() > (angles[p] < kOutwardCorner ? 1 : 2))
      corners.insert(layout.points[p].node);
  }
}

/// The shares of the result points in the mean of their interpolated field over a circle, as far as it lies
/// in the section and the sheet of its centre.
std::map<int, double> shares_in_circle(const Model& model, const ResultLayout& layout,
                                       const Incidence& incidence, int centre, double radius) {
  const Mesh& mesh = model.mesh;
  const ResultPoint& point = layout.points[centre];
  std::map<int, double> shares;
  double area = 0;
  std::vector<int> cells{point.cell};
  for (size_t i = 0; i < cells.size(); ++i) {
    const Facet facet(mesh.corners(cells[i]).span(), kAxisX);
    const int steps = std::clamp(static_cast<int>(kStepsPerRadius * std::sqrt(facet.area) / radius), 2, 64);
    const double before = area;
    for (int a = 0; a < steps; ++a) {
      for (int b = 0; b < steps; ++b) {
        // A triangle is the unit square with one side drawn together.
        const double u = (a + 0.5) / steps, v = (b + 0.5) / steps;
        const Site site = facet.count == 4 ? Site{2 * u - 1, 2 * v - 1} : Site{u * (1 - v), v};
        if (norm(facet.position(site) - mesh.points[point.node]) > radius) continue;
        const Shape shape = facet.shape(site);
        const double weight = shape.jacobian * (facet.count == 4 ? 4 : 1 - v) / (steps * steps);
        area += weight;
        for (int k = 0; k < facet.count; ++k) shares[layout.point_of[cells[i]][k]] += weight * shape.n[k];
      }
    }
    if (i > 0 && area == before) continue;
    for (const int node : mesh.cells[cells[i]].nodes()) {
      for (const int next : incidence.at(node)) {
        if (model.section_of[next] == model.section_of[point.cell] && std::ranges::count(cells, next) == 0 &&
            dot(unit(mesh.area_vector(next)), point.frame.e3) >= kSameSheetCosine)
          cells.push_back(next);
      }
    }
  }
  if (area == 0) return {{centre, 1.0}};
  for (auto& entry : shares) entry.second /= area;
  return shares;
}

}  // namespace

bool lies_in_shell(const Mesh& mesh, const Incidence& incidence, int line) {
  bool found = false;
  incidence.on_edge(mesh.cells[line].node[0], mesh.cells[line].node[1],
                    [&](int c) { found = found || mesh.cells[c].is_surface(); });
  return found;
}

PointActions::PointActions(const Model& model, const ResultLayout& layout, const Incidence& incidence)
    : layout_(layout) {
  const Mesh& mesh = model.mesh;
  const std::vector<std::set<int>> groups = action_groups(model, incidence);
  acted_on_.resize(mesh.points.size());
  for (const std::set<int>& group : groups) {
    for (const int node : group) acted_on_[node] = true;
  }
  std::array<std::set<int>, 3> lone_supports;
  for (size_t g = 0; g < groups.size(); ++g)
    add_lone_nodes(mesh, incidence, groups[g], g < 3 ? lone_supports[g] : bearings_);
  std::set<int> lone = bearings_;
  for (const std::set<int>& nodes : lone_supports) lone.insert(nodes.begin(), nodes.end());
  const auto pierces = [&](int node, const Vec3& direction) {
    return std::ranges::any_of(incidence.at(node), [&](int c) {
      return mesh.cells[c].is_surface() && std::abs(dot(unit(mesh.area_vector(c)), direction)) > 0.3;
    });
  };
  for (const Constraint& support : model.constraints) {
    const int node = support.terms[0].node;
    if (support.kind == Constraint::Kind::support && support.named_freedom < 3 &&
        lone_supports[support.named_freedom].contains(node) && pierces(node, support.direction()))
      bearings_.insert(node);
  }
  for (const LoadCase& load_case : model.cases) {
    for (const NodalLoad& load : load_case.nodal) {
      if (norm(linear_part(load.action)) > 0 && pierces(load.node, unit(linear_part(load.action))))
        bearings_.insert(load.node);
    }
  }

  add_section_corners(model, layout, incidence, lone);
  const auto length = [&](int p) {
    return model.check.value().averaging_length.value_or(kDefaultLength * layout.points[p].thickness);
  };
  const auto position = [&](int p) { return mesh.points[layout.points[p].node]; };
  double longest = 0;
  for (int p = 0; p < count_of(layout.points); ++p) longest = std::max(longest, length(p));
  if (lone.empty() || longest < 1e-9 * mesh.extent()) return;
  PointIndex index(longest);
  for (int p = 0; p < count_of(layout.points); ++p) index.insert(position(p), p);
  for (const int node : lone) {
    for (const int p : index.near(mesh.points[node])) {
      if (norm(position(p) - mesh.points[node]) < length(p) && !windows_.contains(p))
        windows_.emplace(p, Window{length(p), shares_in_circle(model, layout, incidence, p, length(p) / 2)});
    }
  }
}

void PointActions::average(LoadState& state) const {
  std::vector<Resultants> means;
  means.reserve(windows_.size());
  for (const auto& [p, window] : windows_) {
    Resultants& mean = means.emplace_back();
    for (const auto& [q, share] : window.shares)
      mean.add(share, state.shell[q].moved(layout_.points[q].frame, layout_.points[p].frame));
  }
  auto mean = means.begin();
  for (const auto& entry : windows_) state.shell[entry.first] = *mean++;
}

std::optional<double> PointActions::length_at(int point) const {
  const auto found = windows_.find(point);
  if (found == windows_.end()) return std::nullopt;
  return found->second.length;
}

}  // namespace svod
