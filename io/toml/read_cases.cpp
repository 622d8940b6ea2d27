#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "codecheck/combinations.hpp"
#include "codecheck/prestress.hpp"
#include "core/parallel.hpp"
#include "io/toml/reading.hpp"
#include "model/quadrature.hpp"

namespace svod {
namespace {

using Type = DistributedLoad::Type;

std::array<Field, 3> read_fields(const Value& value, const Dimension& dimension) {
  const std::vector<Value> parts = value.items(3);
  return {parts[0].field(dimension), parts[1].field(dimension), parts[2].field(dimension)};
}

/// Reads one entry of `loads` into its case.
class LoadReader {
 public:
  LoadReader(const Value& table, Reading& reading, LoadCase& load_case)
      : table_(table), reading_(reading), model_(reading.model), case_(load_case) {}

  void read() {
    const std::vector<std::string> types{"self_weight", "surface",  "plan",         "pressure",
                                         "line",        "nodal",    "displacement", "temperature",
                                         "shrinkage",   "prestress"};
    const std::string& type = types[table_["type"].choice(types)];
    if (type == "self_weight") return self_weight();
    if (type == "nodal") return nodal();
    if (type == "displacement") return displacement();
    if (type == "temperature" || type == "shrinkage") return strain(type == "temperature");
    if (type != "prestress") return spread(type);
    reading_.model.tendons.push_back(read_prestress(table_, reading_));
  }

 private:
  /// The cells that `on` names, or without it those that have a material.
  std::vector<int> material_cells() {
    reading_.need_sections();
    const auto has_material = [&](int cell) {
      return model_.section(cell) != nullptr && model_.section(cell)->material >= 0;
    };
    std::vector<int> cells(model_.mesh.cells.size());
    std::iota(cells.begin(), cells.end(), 0);
    std::erase_if(cells, std::not_fn(has_material));
    if (!table_.has("on")) return cells;
    cells = reading_.cells(table_["on"]);
    reading_.require_all(table_["on"], cells, has_material, "has no section with a material");
    return cells;
  }

  [[nodiscard]] std::vector<bool> flags(const std::vector<int>& cells) const {
    std::vector<bool> covers(model_.mesh.cells.size());
    for (const int cell : cells) covers[cell] = true;
    return covers;
  }

  void require_property(const std::vector<int>& cells, std::optional<double> Material::*property,
                        const char* key) const {
    for (const int cell : cells) {
      if (!(model_.material(cell).*property))
        table_.fail(fmt::format("material \"{}\" has no \"{}\"", model_.material(cell).name, key));
    }
  }

  void self_weight() {
    table_.only({"type", "on", "factor"});
    const std::vector<int> cells = material_cells();
    require_property(cells, &Material::density, "density");
    const double factor = table_.has("factor") ? table_["factor"].quantity() : 1;
    case_.distributed.push_back({Type::self_weight, {Field{}, Field{}, Field{-factor}}, flags(cells), {}});
    if (table_.has("on")) return;
    for (const PointMass& mass : model_.masses)
      case_.nodal.push_back({mass.node, {0, 0, -factor * kGravity * mass.mass}, true});
  }

  void spread(const std::string& type) {
    const Mesh& mesh = model_.mesh;
    const std::vector<int> cells = reading_.cells(table_.only({"type", "on", "value", "region"})["on"]);
    const bool surface = type == "plan" ? mesh.cells[cells[0]].is_surface() : type != "line";
    reading_.require_all(
        table_["on"], cells, [&](int cell) { return mesh.cells[cell].is_surface() == surface; },
        surface ? "is a line, and this load is per area" : "is not a line, and this load is per length");
    const Dimension dimension = surface ? dim::kStress : dim::kLineForce;
    DistributedLoad load{type == "plan"       ? Type::plan
                         : type == "pressure" ? Type::pressure
                                              : Type::surface,
                         {},
                         flags(cells),
                         {}};
    if (load.type == Type::surface) load.value = read_fields(table_["value"], dimension);
    if (load.type == Type::plan) load.value[2] = scaled(table_["value"].field(dimension), -1);
    if (load.type == Type::pressure) load.value[0] = table_["value"].field(dimension);
    for (const Field& part : load.value)
      reading_.warn_unless_within(table_["value"], std::abs(part.constant), 0, 1e7, surface ? "Pa" : "N/m");
    if (const auto region = table_.find("region")) {
      load.region = read_region(*region);
      if (std::ranges::all_of(cells, [&](int cell) { return quadrature(mesh, cell, load.region).empty(); }))
        region->fail("no part of the set lies in this region");
    }
    case_.distributed.push_back(std::move(load));
  }

  void nodal() {
    const std::vector<int> nodes = reading_.nodes(table_.only({"type", "on", "force", "moment"})["on"]);
    if (!table_.has("force") && !table_.has("moment")) table_.fail("give \"force\" or \"moment\"");
    reading_.warn_if_loose(table_["on"], nodes);
    const auto fields = [&](const char* key, const Dimension& dimension) {
      return table_.has(key) ? read_fields(table_[key], dimension) : std::array<Field, 3>{};
    };
    const auto force = fields("force", dim::kForce), moment = fields("moment", dim::kMoment);
    for (const int node : nodes) {
      const Vec3& p = model_.mesh.points[node];
      case_.nodal.push_back(
          {node, {force[0](p), force[1](p), force[2](p), moment[0](p), moment[1](p), moment[2](p)}});
    }
  }

  void displacement() {
    const std::vector<int> nodes =
        reading_.nodes(table_.only({"type", "on", "ux", "uy", "uz", "rx", "ry", "rz"})["on"]);
    if (table_.entries().size() == 2) table_.fail("give a value for at least one of ux, uy, uz, rx, ry, rz");
    for (int freedom = 0; freedom < 6; ++freedom) {
      if (const auto value = table_.find(kFreedomNames[freedom])) settle(*value, freedom, nodes);
    }
  }

  void settle(const Value& value, int freedom, const std::vector<int>& nodes) {
    const Mesh& mesh = model_.mesh;
    const Field field = value.field(freedom < 3 ? dim::kLength : dim::kAngle);
    std::vector<int> holds(mesh.points.size(), 0);
    for (int c = 0; c < count_of(model_.constraints); ++c) {
      const Constraint& support = model_.constraints[c];
      const int node = support.terms[0].node;
      if (support.kind != Constraint::Kind::support || support.named_freedom != freedom ||
          !std::ranges::binary_search(nodes, mesh.original(node))) {
        continue;
      }
      ++holds[node];
      case_.settlements.push_back({c, field(mesh.points[node]), value.position()});
    }
    for (const int node : nodes) {
      if (holds[node] == 1) continue;
      if (reading_.errors.any()) throw FollowsFromError();
      value.fail(fmt::format(
          fmt::runtime(holds[node] == 0
                           ? "no support fixes {} at node {}; only a fixed freedom can be moved"
                           : "supports with different axes fix {} at node {}, so its direction is not clear"),
          kFreedomNames[freedom], mesh.node_ids[node]));
    }
  }

  void strain(bool thermal) {
    if (thermal) table_.only({"type", "on", "uniform", "gradient"});
    if (!thermal) table_.only({"type", "on", "strain"});
    std::vector<int> cells = material_cells();
    if (!thermal && !table_.has("on"))
      std::erase_if(cells, [&](int cell) { return !model_.material(cell).concrete; });
    if (cells.empty())
      table_.fail(thermal ? "no element has a material"
                          : "no element is of a grade of concrete; name the set with \"on\"");
    StrainLoad load{thermal, {}, {}, flags(cells)};
    if (thermal) {
      require_property(cells, &Material::expansion, "expansion");
      if (!table_.has("uniform") && !table_.has("gradient")) table_.fail("give \"uniform\" or \"gradient\"");
      if (table_.has("uniform")) load.uniform = table_["uniform"].field(dim::kTemperature);
      if (table_.has("gradient") &&
          std::ranges::all_of(cells, [&](int cell) { return model_.section(cell)->truss() != nullptr; }))
        table_["gradient"].fail("a truss does not bend");
      if (table_.has("gradient")) load.top_minus_bottom = table_["gradient"].field(dim::kTemperature);
    } else {
      load.uniform = scaled(table_["strain"].field(dim::kNone), -1);
      if (load.uniform.constant > 0) table_["strain"].fail("shrinkage is given as a positive shortening");
    }
    case_.strains.push_back(std::move(load));
  }

  const Value& table_;
  Reading& reading_;
  const Model& model_;
  LoadCase& case_;
};

/// A name becomes a path in results.h5 and in results.xdmf.
void require_plain_name(const std::string& name, const Value& where) {
  const auto awkward = [](unsigned char c) { return c < ' ' || c == '/' || c == ':'; };
  if (name.empty() || name == "." || name.back() == ' ' || std::ranges::any_of(name, awkward)) {
    where.fail("a name may not be empty, end in a space, or hold \"/\" or \":\"");
  }
}

void read_combinations(const Value& root, Reading& reading) {
  Model& model = reading.model;
  reading.each_entry(root, "combinations", [&](const std::string& name, const Value& table) {
    Combination& combination = model.combinations.emplace_back(Combination{name});
    require_plain_name(name, table.only({"group", "factors"}));
    if (std::ranges::count(model.cases, name, &LoadCase::name) > 0) table.fail("a case has the same name");
    reading.errors.attempt([&] { combination.terms = reading.terms(table["factors"]); });
    if (table.has("group") || root.has("check")) combination.group = table["group"].count(1, 2);
  });
  if (!generates_combinations(root)) return;
  // One that is given takes the place of the generated one of its name.
  std::vector<Combination> given = std::exchange(model.combinations, {});
  model.combinations = generate_combinations(model);
  for (Combination& combination : given) {
    const auto same = std::ranges::find(model.combinations, combination.name, &Combination::name);
    (same != model.combinations.end() ? *same : model.combinations.emplace_back()) = std::move(combination);
  }
}

/// What the generated combinations take from a case.
void read_combining(const Value& root, const Value& table, const Reading& reading, LoadCase& load_case) {
  const bool generated = generates_combinations(root), permanent = load_case.kind == CaseKind::permanent;
  for (const char* key : {"load_factor", "favourable_factor", "exclusive"}) {
    if (table.has(key) && !generated)
      table[key].fail(
          "this is for generated combinations, which need [check], and `generate = true` beside "
          "[combinations]");
  }
  if (const auto factor = table.find("load_factor")) load_case.load_factor = factor->positive();
  if (const auto factor = table.find("favourable_factor")) {
    if (!permanent) factor->fail("this is for a permanent case; any other is left out where it helps");
    load_case.favourable_factor = factor->non_negative();
    if (load_case.favourable_factor > 1) factor->fail("a load that helps has a factor of at most 1");
  }
  if (const auto group = table.find("exclusive")) {
    if (permanent) group->fail("a permanent case always acts");
    load_case.exclusive = group->string();
  }
  const auto& tendons = reading.model.tendons;
  const auto own = std::ranges::count(tendons, count_of(reading.model.cases) - 1, &Tendon::load_case);
  if (generated && own > 0 && !reading.errors.any() &&
      (!permanent || own < std::ssize(table["loads"].items())))
    table.fail("prestress has factors of its own, so give it a permanent case with no other loads");
}

}  // namespace

void read_cases(const Value& root, Reading& reading) {
  reading.each_entry(root, "cases", [&](const std::string& name, const Value& table) {
    LoadCase& load_case = reading.model.cases.emplace_back(LoadCase{name});
    require_plain_name(name, table.only({"kind", "loads", "load_factor", "favourable_factor", "exclusive",
                                         "long_term_part"}));
    if (!table.has("loads")) table.fail("the key \"loads\" is missing");
    reading.each_item(table, "loads",
                      [&](const Value& load) { LoadReader(load, reading, load_case).read(); });
    if (const auto kind = table.find("kind"))
      load_case.kind = static_cast<CaseKind>(kind->choice(kCaseKindNames));
    read_combining(root, table, reading, load_case);
    if (const auto part = table.find("long_term_part")) {
      load_case.long_term_part = part->non_negative();
      if (load_case.long_term_part > 1) part->fail("expected a share from 0 to 1");
    }
  });
  if (!reading.errors.any()) apply_prestress(reading.model);
  read_combinations(root, reading);
}

}  // namespace svod
