#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/parallel.hpp"
#include "io/toml/reading.hpp"
#include "meshes/coincidence.hpp"
#include "meshes/point_index.hpp"
#include "model/links.hpp"

namespace svod {
namespace {

void read_hinges(const Value& root, Reading& reading) {
  Model& model = reading.model;
  Mesh& mesh = model.mesh;
  std::vector<std::pair<int, int>> edges;
  std::vector<std::pair<Value, std::vector<int>>> hinges;
  for (const Value& table : root.items_of("hinges")) {
    for (const Value& name : table.only({"on"})["on"].one_or_more()) {
      hinges.emplace_back(name, reading.nodes(name));
      std::ranges::copy(reading.edges(name), std::back_inserter(edges));
    }
  }
  if (hinges.empty()) return;
  reading.need_sections();
  std::set<int> with_beam;
  const Incidence incidence(mesh);
  for (const auto& edge : edges) {
    incidence.on_edge(edge.first, edge.second, [&](int cell) {
      if (model.section(cell) != nullptr && model.section(cell)->beam() != nullptr)
        with_beam.insert({edge.first, edge.second});
    });
  }
  const std::vector<HingeJoint> joints = split_along(mesh, edges, {with_beam.begin(), with_beam.end()});
  for (const auto& hinge : hinges) {
    if (std::ranges::none_of(joints, [&](const HingeJoint& joint) {
          return std::ranges::binary_search(hinge.second, joint.node);
        })) {
      hinge.first.fail(
          "this line does not run between shells, or between a shell and a beam, so there is nothing to "
          "hinge");
    }
  }
  add_hinge_links(model, joints);
}

bool leaves_beam_stable(const std::array<bool, 12>& free) {
  const auto ends = [&](int force) {
    return static_cast<int>(free[force]) + static_cast<int>(free[6 + force]);
  };
  return ends(0) < 2 && ends(3) < 2 && ends(1) < 2 && ends(2) < 2 && ends(1) + ends(5) < 3 &&
         ends(2) + ends(4) < 3;
}

void read_release(const Value& table, Reading& reading) {
  Model& model = reading.model;
  const std::vector<int> cells = reading.cells(table.only({"on", "at", "free"})["on"]);
  reading.need_sections();
  reading.require_all(
      table["on"], cells,
      [&](int cell) { return model.section(cell) != nullptr && model.section(cell)->beam() != nullptr; },
      "is not a beam");
  std::vector<int> at;
  if (table.has("at")) {
    at = reading.nodes(table["at"]);
  } else {
    std::map<int, int> uses;
    for (const int cell : cells) {
      for (const int node : model.mesh.cells[cell].nodes()) ++uses[node];
    }
    for (const auto& [node, count] : uses) {
      if (count == 1) at.push_back(node);
    }
  }
  bool any = false;
  for (const int cell : cells) {
    for (int end = 0; end < 2; ++end) {
      if (!std::ranges::binary_search(at, model.mesh.cells[cell].node[end])) continue;
      any = true;
      for (const Value& force : table["free"].one_or_more())
        model.releases[cell][6 * end + force.choice({"N", "Vy", "Vz", "T", "My", "Mz"})] = true;
    }
  }
  if (!any) table.fail("none of these beams ends there");
  reading.require_all(
      table["free"], cells,
      [&](int cell) { return !model.releases.contains(cell) || leaves_beam_stable(model.releases.at(cell)); },
      "would be free to move between its released ends");
}

void link_coincident(const Value& table, Reading& reading, std::bitset<6> freedoms) {
  Model& model = reading.model;
  PointIndex leaders(table.has("tolerance")
                         ? std::max(table["tolerance"].positive(dim::kLength), 1e-12 * model.mesh.extent())
                         : kCoincident * model.mesh.extent());
  bool any = false;
  for (const int node : reading.nodes(table["on"])) {
    const std::vector<int> near = leaders.near(model.mesh.points[node]);
    if (near.empty()) leaders.insert(model.mesh.points[node], node);
    if (!near.empty()) add_rigid_link(model, near.front(), node, freedoms);
    any = any || !near.empty();
  }
  if (!any) table["on"].fail("no two of these nodes coincide");
}

void read_link(const Value& table, Reading& reading) {
  enum Type { kRigid, kCoincident, kEquation };
  const int type = table["type"].choice({"rigid", "coincident", "equation"});
  if (type == kEquation) {
    Constraint equation{Constraint::Kind::equation};
    for (const Value& term : table.only({"type", "terms"})["terms"].items()) {
      const std::vector<Value> parts = term.items(3);
      const int freedom = parts[1].choice({kFreedomNames.begin(), kFreedomNames.end()});
      const double coefficient = parts[2].quantity() / (freedom < 3 ? reading.document.units.length : 1);
      if (coefficient != 0) equation.terms.push_back({reading.node(parts[0]), freedom, coefficient});
    }
    if (equation.terms.empty()) table["terms"].fail("the equation has no term");
    reading.model.constraints.push_back(equation);
    return;
  }
  table.only({"type", "on", "freedoms", type == kRigid ? "leader" : "tolerance"});
  const std::bitset<6> freedoms =
      table.has("freedoms") ? read_freedoms(table["freedoms"]) : std::bitset<6>().set();
  if (type == kCoincident) return link_coincident(table, reading, freedoms);
  const int leader = reading.node(table["leader"]);
  std::vector<int> followers = reading.nodes(table["on"]);
  std::erase(followers, leader);
  if (followers.empty()) table["on"].fail("the set holds only the leader");
  for (const int follower : followers) add_rigid_link(reading.model, leader, follower, freedoms);
}

}  // namespace

void read_connections(const Value& root, Reading& reading) {
  reading.errors.attempt([&] { read_hinges(root, reading); });
  reading.each_item(root, "releases", [&](const Value& table) { read_release(table, reading); });
  reading.each_item(root, "links", [&](const Value& table) { read_link(table, reading); });
}

}  // namespace svod
