#include "io/toml/reading.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "core/text.hpp"
#include "meshes/hinge.hpp"

namespace svod {
namespace {

std::vector<int> sorted_unique(std::vector<int> values) {
  std::ranges::sort(values);
  values.erase(std::unique(values.begin(), values.end()), values.end());
  return values;
}

template <class Item>
std::vector<std::string> names_of(const std::vector<Item>& items) {
  std::vector<std::string> names;
  names.reserve(items.size());
  for (const Item& item : items) names.push_back(item.name);
  return names;
}

int place_of(const Value& where, const std::string& name, const std::vector<std::string>& names,
             const char* what) {
  const auto found = std::ranges::find(names, name);
  if (found == names.end()) where.fail(fmt::format("unknown {} \"{}\"{}", what, name, suggest(name, names)));
  return static_cast<int>(found - names.begin());
}

/// By its very name, or else by the one name that differs only in letter case, as decks and users write them.
auto find_set(const std::map<std::string, std::vector<int>>& sets, const std::string& name) {
  const auto alike = [&](const auto& set) { return same_but_for_case(set.first, name); };
  return sets.contains(name) || std::ranges::count_if(sets, alike) != 1 ? sets.find(name)
                                                                        : std::ranges::find_if(sets, alike);
}

void add_polygon(const Value& value, std::vector<HalfSpace>& region) {
  std::vector<Vec3> corners;
  for (const Value& corner : value.items()) {
    const std::vector<Value> xy = corner.items(2);
    corners.push_back({xy[0].quantity(dim::kLength), xy[1].quantity(dim::kLength), 0});
  }
  if (corners.size() > 1 && corners.front() == corners.back()) corners.pop_back();
  double area = 0;
  for (size_t k = 2; k < corners.size(); ++k)
    area += cross(corners[k - 1] - corners[0], corners[k] - corners[0]).z / 2;
  if (area == 0) value.fail("the polygon has no area");
  for (size_t k = 0; k < corners.size(); ++k) {
    const Vec3 side = corners[(k + 1) % corners.size()] - corners[k];
    if (norm(side) == 0) continue;
    const HalfSpace inside{corners[k], unit(cross(area * kAxisZ, side))};
    if (std::ranges::any_of(corners,
                            [&](const Vec3& p) { return inside.distance(p) < -1e-9 * norm(side); })) {
      value.fail("the polygon is not convex; divide it");
    }
    region.push_back(inside);
  }
}

}  // namespace

const std::vector<int>& Reading::element_set(const Value& name, const std::vector<std::string>& other_names) {
  if (!has_mesh) throw FollowsFromError();
  const auto found = find_set(model.mesh.element_sets, name.string());
  if (found == model.mesh.element_sets.end()) {
    if (model.mesh.node_sets.contains(name.string()))
      name.fail("\"" + name.string() + "\" is a set of nodes, and this needs a set of elements");
    std::vector<std::string> names = keys_of(model.mesh.element_sets);
    names.insert(names.end(), other_names.begin(), other_names.end());
    name.fail("unknown set \"" + name.string() + "\"" + suggest(name.string(), names));
  }
  if (found->second.empty()) name.fail("the set \"" + name.string() + "\" is empty");
  mark_used(found->second);
  return found->second;
}

void Reading::mark_used(const std::vector<int>& some_cells) {
  used_.resize(model.mesh.cells.size());
  for (const int cell : some_cells) used_[cell] = true;
}

void Reading::each_item(const Value& parent, const std::string& key,
                        const std::function<void(const Value&)>& read) {
  errors.attempt([&] {
    for (const Value& item : parent.items_of(key)) errors.attempt([&] { read(item); });
  });
}

void Reading::each_entry(const Value& parent, const std::string& key,
                         const std::function<void(const std::string&, const Value&)>& read) {
  errors.attempt([&] {
    for (const auto& entry : parent.entries_of(key)) errors.attempt([&] { read(entry.first, entry.second); });
  });
}

void Reading::warn_unless_within(const Value& where, double value, double least, double most,
                                 const char* unit) const {
  if (value < least || value > most)
    log.warn(
        fmt::format("{}: {:.6g} {} is implausible; check the unit", where.position().text(), value, unit));
}

std::vector<int> Reading::cells(const Value& on) {
  std::vector<int> all;
  for (const Value& name : on.one_or_more()) {
    const std::vector<int>& set = element_set(name, {});
    all.insert(all.end(), set.begin(), set.end());
  }
  return sorted_unique(std::move(all));
}

std::vector<bool> Reading::covers(const Value& on) {
  std::vector<bool> flags(model.mesh.cells.size());
  for (const int cell : cells(on)) flags[cell] = true;
  return flags;
}

std::vector<int> Reading::nodes(const Value& on) {
  std::vector<int> all;
  for (const Value& name : on.one_or_more()) {
    if (!has_mesh) throw FollowsFromError();
    const auto found = model.mesh.element_sets.contains(name.string())
                           ? model.mesh.node_sets.find(name.string())
                           : find_set(model.mesh.node_sets, name.string());
    const std::vector<int> set = found != model.mesh.node_sets.end()
                                     ? found->second
                                     : model.mesh.nodes_of(element_set(name, keys_of(model.mesh.node_sets)));
    if (set.empty()) name.fail("the set \"" + name.string() + "\" is empty");
    all.insert(all.end(), set.begin(), set.end());
  }
  return sorted_unique(std::move(all));
}

std::vector<std::pair<int, int>> Reading::edges(const Value& name) {
  const Mesh& mesh = model.mesh;
  const std::vector<int> all_nodes = nodes(name);
  if (mesh.node_sets.contains(name.string())) {
    if (const auto lines = mesh.element_sets.find(name.string()); lines != mesh.element_sets.end())
      mark_used(lines->second);
    return edges_between(mesh, all_nodes);
  }
  require_all(
      name, cells(name), [&](int cell) { return !mesh.cells[cell].is_surface(); }, "is not a line");
  std::vector<std::pair<int, int>> lines;
  for (const int cell : cells(name)) lines.emplace_back(mesh.cells[cell].node[0], mesh.cells[cell].node[1]);
  return lines;
}

void require_on_shell(const Value& where, const Mesh& mesh, const Vec3& point, double reach) {
  const auto is_near = [&](const Cell& cell) {
    const auto from_first = [&](const Vec3& other) { return norm(other - mesh.points[cell.node[0]]); };
    return cell.is_surface() && from_first(point) < reach + from_first(mesh.points[cell.node[1]]) +
                                                        from_first(mesh.points[cell.node[2]]);
  };
  if (std::ranges::none_of(mesh.cells, is_near)) where.fail("this point is not on the shell");
}

std::string set_name(const Value& on) {
  std::string name;
  for (const Value& set : on.one_or_more()) name += (name.empty() ? "" : "+") + set.string();
  return name;
}

int Reading::node(const Value& reference) {
  if (reference.is_string()) {
    const std::vector<int> set = nodes(reference);
    if (set.size() != 1) reference.fail(fmt::format("this needs one node, and the set has {}", set.size()));
    return set[0];
  }
  if (!has_mesh) throw FollowsFromError();
  const auto found = std::ranges::find(model.mesh.node_ids, reference.integer(0, kLargestId));
  if (found == model.mesh.node_ids.end()) reference.fail("no node has this id");
  return static_cast<int>(found - model.mesh.node_ids.begin());
}

int Reading::material(const Value& name) const {
  return place_of(name, name.string(), names_of(model.materials), "material");
}

Combination Reading::loading(const Value& name) const {
  const std::vector<Combination> all = model.loadings();
  return all[place_of(name, name.string(), names_of(all), "case or combination")];
}

std::vector<Combination::Term> Reading::terms(const Value& factors) const {
  std::vector<Combination::Term> result;
  for (const auto& [name, factor] : factors.entries())
    result.push_back({place_of(factor, name, names_of(model.cases), "case"), factor.quantity()});
  if (result.empty()) factors.fail("name at least one case");
  return result;
}

void Reading::require_all(const Value& where, const std::vector<int>& some_cells,
                          const std::function<bool(int)>& test, const std::string& fault) const {
  const auto found = std::ranges::find_if_not(some_cells, test);
  if (found == some_cells.end()) return;
  where.fail(describe_cell(model.mesh, *found) + " " + fault);
}

void Reading::warn_if_loose(const Value& where, const std::vector<int>& some_nodes) {
  if (errors.any()) return;
  if (connected_.empty()) {
    connected_.resize(model.mesh.points.size());
    for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
      for (const int node : model.mesh.cells[cell].nodes())
        connected_[node] = connected_[node] || model.section(cell) != nullptr;
    }
    for (const Constraint& link : model.constraints) {
      for (const auto& term : link.terms) connected_[term.node] = true;
    }
  }
  const auto loose = std::ranges::find_if(some_nodes, [&](int node) { return !connected_[node]; });
  if (loose == some_nodes.end()) return;
  log.warn(fmt::format("{}: node {} at {} belongs to no element with a section and to no link",
                       where.position().text(), model.mesh.node_ids[*loose],
                       format_point(model.mesh.points[*loose])));
}

std::bitset<6> read_freedoms(const Value& names) {
  std::bitset<6> chosen;
  for (const Value& name : names.one_or_more())
    chosen.set(name.choice({kFreedomNames.begin(), kFreedomNames.end()}));
  return chosen;
}

Axes read_axes(const Value& value) {
  if (value.is_array()) return {.direction = value.direction()};
  Axes axes{static_cast<Axes::Type>(value["type"].choice({"vector", "cylindrical", "spherical"})), kAxisZ};
  if (axes.type == Axes::Type::vector) {
    axes.direction = value.only({"type", "first", "second"})["first"].direction();
    if (const auto second = value.find("second")) {
      axes.second = second->direction();
      if (parallel(axes.second, axes.direction)) second->fail("the two directions are parallel");
    }
    return axes;
  }
  value.only({"type", "origin", "axis"});
  if (const auto origin = value.find("origin")) axes.origin = origin->vector(dim::kLength);
  if (const auto axis = value.find("axis")) axes.direction = axis->direction();
  return axes;
}

std::vector<HalfSpace> read_region(const Value& value) {
  std::vector<HalfSpace> region;
  for (const auto& [written, range] : value.only({"x", "y", "z", "polygon"}).entries()) {
    const std::string key = lower_case(written);
    if (key == "polygon") {
      add_polygon(range, region);
      continue;
    }
    const Vec3 axis = key == "x" ? kAxisX : key == "y" ? kAxisY : kAxisZ;
    const double low =
        range.is_array() ? range.items(2)[0].bound(dim::kLength) : range.quantity(dim::kLength);
    const double high = range.is_array() ? range.items(2)[1].bound(dim::kLength) : low;
    if (low > high || (low == high && std::isinf(low))) range.fail("give the lower bound first");
    if (std::isfinite(low)) region.push_back({low * axis, axis});
    if (std::isfinite(high)) region.push_back({high * axis, -1 * axis});
  }
  return region;
}

}  // namespace svod
