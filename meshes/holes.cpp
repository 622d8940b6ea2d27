#include "meshes/holes.hpp"

#include <algorithm>
#include <limits>
#include <map>

#include "core/disjoint_sets.hpp"

namespace svod {
namespace {

using NodePair = std::pair<int, int>;

/// By their nodes.
std::map<NodePair, Hole::Edge> free_edges(const Mesh& mesh, const Incidence& incidence) {
  std::map<NodePair, Hole::Edge> edges;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Cell& c = mesh.cells[cell];
    for (int k = 0; c.is_surface() && k < c.count; ++k) {
      int sides = 0;
      incidence.on_edge(c.node[k], c.next(k),
                        [&](int other) { sides += mesh.cells[other].is_surface() ? 1 : 0; });
      if (sides > 1) continue;
      const int a = mesh.original(c.node[k]), b = mesh.original(c.next(k));
      const auto [place, is_new] = edges.try_emplace({std::min(a, b), std::max(a, b)}, Hole::Edge{cell, k});
      if (!is_new) edges.erase(place);  // the two sides of a hinge
    }
  }
  return edges;
}

void measure_hole(const Mesh& mesh, Hole& hole) {
  const auto start = [&](const Hole::Edge& e) { return mesh.points[mesh.cells[e.cell].node[e.corner]]; };
  const auto end = [&](const Hole::Edge& e) { return mesh.points[mesh.cells[e.cell].next(e.corner)]; };
  Vec3 normal;
  double length = 0;
  for (const Hole::Edge& edge : hole.edges) {
    normal += cross(start(edge) - start(hole.edges[0]), end(edge) - start(hole.edges[0]));
    hole.centre += norm(end(edge) - start(edge)) / 2 * (start(edge) + end(edge));
    length += norm(end(edge) - start(edge));
  }
  hole.centre = (1 / length) * hole.centre;
  normal = unit(norm(normal) > 0 ? normal : mesh.area_vector(hole.edges[0].cell));
  const auto width = [&](const Vec3& direction) {
    const auto [low, high] =
        std::ranges::minmax(hole.edges, {}, [&](const Hole::Edge& e) { return dot(start(e), direction); });
    return dot(start(high) - start(low), direction);
  };
  hole.sizes[0] = std::numeric_limits<double>::infinity();
  for (const Hole::Edge& edge : hole.edges) {
    const Vec3 across = unit(cross(normal, end(edge) - start(edge)));
    if (!(width(across) < hole.sizes[0])) continue;
    hole.axes = {across, cross(normal, across)};
    hole.sizes = {width(across), width(hole.axes[1])};
  }
}

}  // namespace

double corner_angle(const Mesh& mesh, int cell, int corner) {
  const Cell& c = mesh.cells[cell];
  const Vec3 a = mesh.points[c.next(corner)] - mesh.points[c.node[corner]],
             b = mesh.points[c.next(corner + c.count - 2)] - mesh.points[c.node[corner]];
  return std::atan2(norm(cross(a, b)), dot(a, b));
}

std::vector<Hole> find_holes(const Mesh& mesh, const Incidence& incidence) {
  const std::map<NodePair, Hole::Edge> edges = free_edges(mesh, incidence);
  DisjointSets runs(mesh.node_count());
  std::map<int, int> ends;
  for (const auto& [nodes, edge] : edges) {
    runs.unite(nodes.first, nodes.second);
    ++ends[nodes.first];
    ++ends[nodes.second];
  }
  // Round a hole the border turns away from the shell, so the angles of the shell along it add up to more
  // than straight ones.
  std::map<int, double> turn;
  for (const auto& [node, count] : ends)
    turn[runs.find(node)] += count == 2 ? -kPi : -std::numeric_limits<double>::infinity();
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    for (int k = 0; mesh.cells[cell].is_surface() && k < mesh.cells[cell].count; ++k) {
      const int node = mesh.original(mesh.cells[cell].node[k]);
      if (ends.contains(node)) turn[runs.find(node)] += corner_angle(mesh, cell, k);
    }
  }
  std::map<int, Hole> by_run;
  for (const auto& [nodes, edge] : edges) {
    if (turn[runs.find(nodes.first)] > kPi) by_run[runs.find(nodes.first)].edges.push_back(edge);
  }
  std::vector<Hole> holes;
  holes.reserve(by_run.size());
  for (auto& entry : by_run) measure_hole(mesh, holes.emplace_back(std::move(entry.second)));
  return holes;
}

}  // namespace svod
