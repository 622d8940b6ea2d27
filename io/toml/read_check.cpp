// [check], and the tables that serve the checks alone.

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/parallel.hpp"
#include "io/toml/reading.hpp"

namespace svod {
namespace {

/// The model's own bars if it has any that will do, else the usual ones of the code.
int usual_bars(Model& model, BaseCode code) {
  const auto will_do = [&](const Material& m) {
    return m.steel && m.code == code && m.steel->plateau && m.steel->Rsw > 0 && !m.steel->wire;
  };
  int best = -1;
  for (int m = 0; m < count_of(model.materials); ++m) {
    if (will_do(model.materials[m]) &&
        (best < 0 || model.materials[m].steel.value().Rs > model.materials[best].steel.value().Rs))
      best = m;
  }
  if (best >= 0) return best;
  Material& added =
      model.materials.emplace_back(find_grade(code == BaseCode::sp63 ? "A500" : "A-III").value());
  added.name = added.grade;
  return count_of(model.materials) - 1;
}

std::optional<DesignSettings> read_design(const std::optional<Value>& given, Reading& reading,
                                          BaseCode code) {
  if (given && !given->is_table() && !given->boolean()) return std::nullopt;
  const auto find = [&](const char* key) {
    return given && given->is_table() ? given->find(key) : std::nullopt;
  };
  if (given && given->is_table()) given->only({"material", "cover", "diameters", "meshes"});
  DesignSettings design;
  const auto material = find("material");
  design.material = material ? read_steel(*material, reading) : usual_bars(reading.model, code);
  const Steel& steel = reading.model.materials[design.material].steel.value();
  if (material && steel.Rsw == 0)
    material->fail("the code gives this grade no strength as a stirrup; choose another for the design");
  if (const auto cover = find("cover")) {
    design.cover = cover->positive(dim::kLength);
    if (design.cover > 150 * kMillimetre) cover->fail("a cover is at most 150 mm; check the unit");
  }
  if (const auto meshes = find("meshes")) design.meshes = meshes->count(1, 2);
  if (const auto diameters = find("diameters")) {
    for (const Value& diameter : diameters->one_or_more())
      design.diameters.push_back(read_diameter(diameter, reading.model.materials[design.material]));
    if (design.diameters.empty()) diameters->fail("the list is empty");
    std::ranges::sort(design.diameters);
    return design;
  }
  for (const int millimetres : {3, 4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 22, 25, 28, 32}) {
    const double d = millimetres * kMillimetre;
    if (d > 0.999 * steel.least_diameter && d < 1.001 * steel.greatest_diameter)
      design.diameters.push_back(d);
  }
  if (design.diameters.empty()) throw FollowsFromError();  // the stand-in for a faulty material
  return design;
}

void read_lengths(const Value& table, const Reading& reading, CheckSettings& settings) {
  const double extent = reading.model.mesh.extent();
  if (const auto span = table.find("span")) {
    settings.span = span->positive(dim::kLength);
    if (reading.has_mesh && settings.span > 2.001 * extent)
      span->fail("this is more than twice the size of the model; check the unit");
  }
  if (const auto length = table.find("averaging_length")) {
    settings.averaging_length = length->non_negative(dim::kLength);
    if (reading.has_mesh && settings.averaging_length > extent / 8)
      length->fail("this is more than an eighth of the model, and would hide more than a peak");
  }
}

double read_share(const Value& value) {
  if (value.positive() > 1) value.fail("expected a factor above 0 and at most 1");
  return value.positive();
}

/// A size of a detail, which is easily given in the wrong unit.
double read_small_length(const Value& value, double most) {
  if (value.positive(dim::kLength) > most)
    value.fail(fmt::format("this is more than {} m; check the unit", most));
  return value.positive(dim::kLength);
}

Joint::Bars read_joint_bars(const Value& table, const Reading& reading) {
  table.only({"material", "diameter", "area", "spacing", "depth", "pitch", "loop", "galvanised"});
  const int material = read_steel(table["material"], reading);
  Joint::Bars bars{material, 0, read_diameter(table["diameter"], reading.model.materials[material])};
  bars.area = read_area_per_width(table, bars.diameter);
  if (const auto depth = table.find("depth")) bars.depth = read_small_length(*depth, 2);
  if (const auto pitch = table.find("pitch")) bars.pitch = pitch->positive(dim::kLength);
  if (const auto loop = table.find("loop"))
    bars.loop = {read_small_length(loop->only({"diameter", "length"})["diameter"], 2),
                 read_small_length((*loop)["length"], 2)};
  bars.galvanised = table.has("galvanised") && table["galvanised"].boolean();
  return bars;
}

std::vector<Joint::Side> read_joint_sides(const Value& on, Reading& reading) {
  const Mesh& mesh = reading.model.mesh;
  std::set<std::pair<int, int>> edges;
  for (const Value& name : on.one_or_more()) {
    for (const auto& [a, b] : reading.edges(name))
      edges.insert(std::minmax({mesh.original(a), mesh.original(b)}));
  }
  std::set<int> split;
  for (const auto& entry : mesh.twins) split.insert(entry.second);
  std::vector<Joint::Side> sides;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Cell& c = mesh.cells[cell];
    for (int k = 0; c.is_surface() && k < c.count; ++k) {
      const int a = mesh.original(c.node[k]), b = mesh.original(c.next(k));
      if (edges.contains(std::minmax({a, b})))
        sides.push_back({cell, k, split.contains(a) && split.contains(b)});
    }
  }
  if (sides.empty()) on.fail("this line runs along no edge of a shell element");
  return sides;
}

Joint read_joint(const Value& table, Reading& reading) {
  table.only({"on", "width", "depth", "grout", "keys", "rebar", "zone", "friction"});
  Joint joint{set_name(table["on"]), read_joint_sides(table["on"], reading),
              read_small_length(table["width"], 1)};
  if (const auto depth = table.find("depth")) joint.depth = read_small_length(*depth, 2);
  joint.grout = reading.material(table["grout"]);
  if (!reading.model.materials[joint.grout].concrete) table["grout"].fail("this is not a grade of concrete");
  if (const auto bars = table.find("rebar")) joint.bars = read_joint_bars(*bars, reading);
  for (const Joint::Side& side : joint.sides) {
    const Section* section = reading.model.section(side.cell);
    if (section == nullptr || section->shell() == nullptr || !joint.bars || !joint.bars->depth) continue;
    const double plate = section->shell()->thickness(reading.model.mesh.centre(side.cell));
    if (*joint.bars->depth > std::min(plate, joint.depth.value_or(plate)) - joint.bars->diameter / 2)
      table["rebar"]["depth"].fail("the bars stick out of the joint");
  }
  table.exclusive("keys", "friction");
  if (const auto friction = table.find("friction")) joint.friction = read_share(*friction);
  if (const auto keys = table.find("keys")) {
    keys->only({"depth", "length", "height", "spacing"});
    joint.keys = {read_small_length((*keys)["depth"], 0.2), read_small_length((*keys)["length"], 2),
                  read_small_length((*keys)["height"], 2), read_small_length((*keys)["spacing"], 10)};
    // The grout is sheared through in the keys, and the unit between them.
    if (joint.keys->length > 0.5001 * joint.keys->spacing)
      (*keys)["length"].fail(
          "give the shorter of the key and the tooth between two keys, which is at most half of the spacing");
  }
  if (const auto zone = table.find("zone")) {
    joint.zone = zone->positive(dim::kLength);
    if (!joint.keys || *joint.zone < 2.999 * joint.keys->spacing)
      zone->fail("a zone must hold three keys or more, as the two at its ends do not count");
    if (joint.zone > reading.model.mesh.extent() / 3)
      zone->fail("this is more than a third of the model, and no local shear");
  }
  return joint;
}

Opening read_opening(const Value& table, const Reading& reading) {
  Opening opening{table.only({"at", "size", "trimming", "corner_radius"})["at"].vector(dim::kLength),
                  {},
                  read_diameter(table["trimming"])};
  if (const auto size = table.find("size")) opening.size = size->positive(dim::kLength);
  if (const auto radius = table.find("corner_radius"))
    opening.corner_radius = radius->non_negative(dim::kLength);
  const Mesh& mesh = reading.model.mesh;
  if (!reading.has_mesh) return opening;
  if (std::ranges::none_of(mesh.cells, &Cell::is_surface)) table.fail("the model has no shell");
  // One without a size is a hole of the mesh, and is looked for with the holes.
  if (opening.size) require_on_shell(table["at"], mesh, opening.at, *opening.size);
  return opening;
}

void read_bearing(const Value& table, Reading& reading, CheckSettings& settings) {
  const std::vector<Value> sizes = table.only({"on", "size"})["size"].one_or_more();
  if (sizes.empty() || sizes.size() > 2) table["size"].fail("give one side, or two");
  for (const int node : reading.nodes(table["on"]))
    settings.bearings[node] = {read_small_length(sizes.front(), 3), read_small_length(sizes.back(), 3)};
}

}  // namespace

void read_check(const Value& root, Reading& reading) {
  Model& model = reading.model;
  if (!root.has("check")) {
    for (const char* key : {"joints", "openings", "bearings"}) {
      if (root.has(key)) root[key].fail("this serves the checks alone, and the model has no [check]");
    }
    return;
  }
  const Value table = root["check"].only({"norm", "humidity", "exposure", "waterproofing", "crack_category",
                                          "precast", "span", "averaging_length", "imperfection_factor",
                                          "combination_factors", "generate", "design"});
  CheckSettings& settings =
      model.check.emplace(CheckSettings{static_cast<BaseCode>(table["norm"].choice(kBaseCodeNames))});
  if (const auto humidity = table.find("humidity"))
    settings.humidity = static_cast<Humidity>(humidity->choice({"wet", "normal", "dry"}));
  if (const auto exposure = table.find("exposure"))
    settings.exposure = static_cast<Exposure>(exposure->choice({"indoors", "outdoors", "liquid"}));
  if (const auto waterproofing = table.find("waterproofing"))
    settings.waterproofing = waterproofing->boolean();
  if (const auto category = table.find("crack_category")) settings.crack_category = category->count(1, 3);
  if (const auto precast = table.find("precast")) settings.precast = precast->boolean();
  if (const auto factor = table.find("imperfection_factor"))
    settings.imperfection_factor = read_share(*factor);
  read_lengths(table, reading, settings);
  if (const auto factors = table.find("combination_factors")) {
    for (const Value& factor : factors->one_or_more())
      settings.combination_factors.push_back(read_share(factor));
    if (settings.combination_factors.empty() ||
        !std::ranges::is_sorted(settings.combination_factors, std::greater()))
      factors->fail(
          "give the factors on the first, the second and any further short-term load, from the largest down");
    if (!generates_combinations(root)) factors->fail("this is for generated combinations");
  }
  for (const Material& material : model.materials) {
    if (material.grade.empty() || material.code == settings.code) continue;
    root["materials"][material.name]["grade"].fail(
        fmt::format("{} is a grade of \"{}\", and [check] asks for \"{}\"", material.grade,
                    kBaseCodeNames[static_cast<int>(material.code)], table["norm"].string()));
  }
  if (root.entries_of("cases").empty()) table.fail("there is nothing to check without load cases");
  reading.each_item(root, "joints",
                    [&](const Value& joint) { settings.joints.push_back(read_joint(joint, reading)); });
  reading.each_item(root, "openings", [&](const Value& opening) {
    settings.openings.push_back(read_opening(opening, reading));
  });
  reading.each_item(root, "bearings",
                    [&](const Value& bearing) { read_bearing(bearing, reading, settings); });
  settings.design = read_design(table.find("design"), reading, settings.code);
  for (Section& section : model.sections) section.designed = section.designed && settings.design;
}

bool generates_combinations(const Value& root) {
  const std::optional<Value> check = root.find("check");
  if (!check || !check->is_table()) return false;
  return check->has("generate") ? (*check)["generate"].boolean() : root.entries_of("combinations").empty();
}

}  // namespace svod
