#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "io/toml/reading.hpp"

namespace svod {
namespace {

/// How far a given mesh may stray from the declared roof: in plan, of the span; in height, of the rise.
constexpr double kPlanTolerance = 0.002, kHeightTolerance = 0.03;

std::array<double, 2> read_pair(const Value& value) {
  if (!value.is_array()) return {value.positive(dim::kLength), value.positive(dim::kLength)};
  return {value.items(2)[0].positive(dim::kLength), value.items(2)[1].positive(dim::kLength)};
}

ShallowShell read_shape(const Value& table) {
  const auto [x, y] = read_pair(table["span"]);
  auto [f1, f2] = read_pair(table["rise"]);
  if (!table["rise"].is_array()) {  // the whole rise, shared so that the two radii are equal
    f1 *= x * x / (x * x + y * y);
    f2 -= f1;
  }
  return {x / 2, y / 2, f1, f2, {}};
}

ShallowShellLayout read_layout(const Value& table, const ShallowShell& roof) {
  const double half = std::min(roof.a, roof.b);
  const auto zone = [&](const std::string& key) {
    const double size = table.has(key) ? table[key].positive(dim::kLength) : 0;
    if (size > 0.9 * half || (size > 0 && size < 0.005 * half))
      table[key].fail("a zone must be between 0.25 % and 45 % of the shorter span");
    return size;
  };
  ShallowShellLayout layout{zone("edge_zone"), zone("corner_zone"), half / 24,
                            table.has("ties") && table["ties"].boolean()};
  if (std::abs(layout.edge_zone - layout.corner_zone) < 1e-6 * half) layout.edge_zone = layout.corner_zone;
  if (const auto size = table.find("element_size")) layout.element_size = size->positive(dim::kLength);
  return layout;
}

/// Finds the roof's place under a mesh that is declared to be one, and makes sure that it is.
void fit(const Value& table, const Mesh& mesh, ShallowShell& roof) {
  std::vector<Vec3> points;
  for (const Cell& cell : mesh.cells) {
    for (int k = 0; cell.is_surface() && k < cell.count; ++k) points.push_back(mesh.points[cell.node[k]]);
  }
  if (points.empty()) table.fail("the mesh has no shell elements");
  const auto [west, east] = std::ranges::minmax(points, {}, &Vec3::x);
  const auto [south, north] = std::ranges::minmax(points, {}, &Vec3::y);
  if (std::abs((east.x - west.x) / (2 * roof.a) - 1) > kPlanTolerance ||
      std::abs((north.y - south.y) / (2 * roof.b) - 1) > kPlanTolerance) {
    table["span"].fail(fmt::format("the shell of the mesh measures {:.6g} by {:.6g} m in plan",
                                   east.x - west.x, north.y - south.y));
  }
  roof.origin = {(west.x + east.x) / 2, (south.y + north.y) / 2, std::ranges::min(points, {}, &Vec3::z).z};
  const auto miss = [&](const Vec3& p) {
    return std::abs(p.z - roof.origin.z - roof.height(p.x - roof.origin.x, p.y - roof.origin.y));
  };
  const Vec3 worst = std::ranges::max(points, {}, miss);
  if (miss(worst) > kHeightTolerance * roof.rise()) {
    table["rise"].fail(
        fmt::format("the mesh lies {:.3g} m off this surface at {}", miss(worst), format_point(worst)));
  }
}

}  // namespace

void read_roof(const Value& table, bool has_mesh, Model& model) {
  const std::vector<std::string> types{"shallow-shell", "vault", "fold",    "barrel", "short-fold",
                                       "dome",          "hypar", "hanging", "kzhs",   "hyperbolic-panel",
                                       "arched-slab",   "tent"};
  if (table["type"].choice(types) != 0)
    table["type"].fail(
        "this version generates and checks only \"shallow-shell\"; give other shapes as a [mesh]");
  table.only({"type", "span", "rise", "edge_zone", "corner_zone", "element_size", "ties"});
  ShallowShell roof = read_shape(table);
  if (has_mesh) {
    for (const char* key : {"edge_zone", "corner_zone", "element_size", "ties"}) {
      if (table.has(key)) table[key].fail("this shapes a generated mesh, and the model has its own [mesh]");
    }
    fit(table, model.mesh, roof);
  } else {
    model.mesh = generate(roof, read_layout(table, roof));
  }
  model.roof = roof;
}

}  // namespace svod
