#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <numeric>

#include "io/toml/reading.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

void read_analysis(const Value& table, Reading& reading) {
  Model& model = reading.model;
  const int type = table["type"].choice({"buckling", "modal", "nonlinear"});
  if (type == 2) return read_nonlinear(table, reading);
  table.only(type == 0 ? std::vector<std::string>{"type", "case", "fixed", "modes"}
                       : std::vector<std::string>{"type", "modes", "mass_from", "fixed"});
  const int modes = table.has("modes") ? table["modes"].count(1, kMostModes) : 6;
  if (type == 0) {
    BucklingRequest request{reading.loading(table["case"]), {}, modes};
    if (const auto fixed = table.find("fixed")) request.fixed = reading.loading(*fixed);
    if (std::ranges::any_of(model.buckling, [&](const BucklingRequest& other) {
          return other.load.name == request.load.name;
        })) {
      table["case"].fail("this load already has a buckling analysis; give a second one its own combination");
    }
    model.buckling.push_back(request);
    return;
  }
  if (model.modal) table.fail("a model has at most one modal analysis");
  model.modal = {modes,
                 {"mass", table.has("mass_from") ? reading.terms(table["mass_from"])
                                                 : std::vector<Combination::Term>{}}};
  if (std::ranges::any_of(model.modal->mass_from.terms, [](const auto& term) { return term.factor < 0; }))
    table["mass_from"].fail("a mass cannot be negative");
  if (const auto fixed = table.find("fixed")) model.modal->fixed = reading.loading(*fixed);
  for (const Section& section : model.sections) {
    if (section.material >= 0 && !model.materials[section.material].density) {
      table.fail(fmt::format("material \"{}\" has no \"density\"; give 0 for a massless one",
                             model.materials[section.material].name));
    }
  }
}

template <class Item>
std::string read_name(const Value& table, const std::vector<Item>& earlier) {
  std::string name = table["name"].string();
  if (name.empty() || std::ranges::count(earlier, name, &Item::name) > 0)
    table["name"].fail("each needs a name of its own");
  return name;
}

void read_probes(const Value& root, Reading& reading) {
  Model& model = reading.model;
  const Mesh& mesh = model.mesh;
  reading.each_item(root, "probes", [&](const Value& table) {
    Probe probe{read_name(table.only({"name", "at", "on"}), model.probes)};
    const Vec3 at = table["at"].vector(dim::kLength);
    if (!reading.has_mesh) return;
    std::vector<int> cells(mesh.cells.size());
    std::iota(cells.begin(), cells.end(), 0);
    if (table.has("on")) cells = reading.cells(table["on"]);
    double nearest = std::numeric_limits<double>::infinity();
    const auto consider = [&](int node) {
      const double distance = norm(mesh.points[node] - at);
      if (distance >= nearest) return;
      nearest = distance;
      probe.node = node;
    };
    for (const int cell : cells) std::ranges::for_each(mesh.cells[cell].nodes(), consider);
    for (size_t c = 0; !table.has("on") && c < model.constraints.size(); ++c) {
      for (const auto& term : model.constraints[c].terms) consider(term.node);
    }
    double size = 0;
    for (const int cell : cells) {
      // Across a hinge too, but the cells at the node itself come first.
      const auto here = [&](int node) { return mesh.original(node) == mesh.original(probe.node); };
      if (std::ranges::none_of(mesh.cells[cell].nodes(), here)) continue;
      probe.cells.push_back(cell);
      for (const int node : mesh.cells[cell].nodes())
        size = std::max(size, norm(mesh.points[node] - mesh.points[probe.node]));
    }
    std::stable_partition(probe.cells.begin(), probe.cells.end(),
                          [&](int cell) { return mesh.cells[cell].corner_of(probe.node) >= 0; });
    if (nearest > size + 1e-6 * mesh.extent()) {
      reading.log.warn(fmt::format("{}: the nearest node, {}, is {:.3g} m away",
                                   table["at"].position().text(), mesh.node_ids[probe.node], nearest));
    }
    model.probes.push_back(std::move(probe));
  });
}

void read_cuts(const Value& root, Reading& reading) {
  Model& model = reading.model;
  reading.each_item(root, "cuts", [&](const Value& table) {
    Cut cut{read_name(table.only({"name", "at", "normal", "on"}), model.cuts),
            {table["at"].vector(dim::kLength), table["normal"].direction()},
            {}};
    if (!reading.has_mesh) return;
    if (table.has("on")) cut.covers = reading.covers(table["on"]);
    double low = std::numeric_limits<double>::infinity(), high = -low;
    for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
      for (int k = 0; (cut.covers.empty() || cut.covers[cell]) && k < model.mesh.cells[cell].count; ++k) {
        const double distance = cut.plane.distance(model.mesh.points[model.mesh.cells[cell].node[k]]);
        low = std::min(low, distance);
        high = std::max(high, distance);
      }
    }
    const double tolerance = Cut::kOnPlane * model.mesh.extent();
    if (low > tolerance || high < -tolerance || high - low < tolerance)
      table.fail("the plane does not cross the elements");
    model.cuts.push_back(std::move(cut));
  });
}

}  // namespace

void read_requests(const Value& root, Reading& reading) {
  read_probes(root, reading);
  reading.each_item(root, "analyses", [&](const Value& table) { read_analysis(table, reading); });
  read_cuts(root, reading);
  if (!reading.errors.any()) require_nonlinear_for_cables(root, reading);
  if (!reading.errors.any() && reading.model.cases.empty() && !reading.model.modal)
    root.fail("there is nothing to analyse: give [cases] or a modal analysis");
}

}  // namespace svod
