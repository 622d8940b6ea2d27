#include <fmt/core.h>

#include <algorithm>

#include "core/parallel.hpp"
#include "io/toml/reading.hpp"
#include "model/placement.hpp"
#include "model/tendon.hpp"

namespace svod {
namespace {

/// Points of a tendon for each width of the smallest element that it may cross.
constexpr double kPointsPerElement = 4;
constexpr double kMostPoints = 2e4;

/// How far the concrete of a cell reaches from its nodes.
double reach(const Model& model, int cell) {
  const Vec3 centre = model.mesh.centre(cell);
  if (const ShellSection* shell = model.section(cell)->shell()) {
    double depth = shell->thickness(centre);
    for (const auto& rib : shell->profile.ribs) depth = std::max(depth, rib ? rib->depth : 0);
    // A flat facet lies inside the curved surface that it stands for.
    return std::abs(mid_surface_offset(*shell, centre)) + depth + 0.05 * std::sqrt(model.mesh.measure(cell));
  }
  const BeamShape shape = model.section(cell)->beam()->shape_at(centre);
  return norm(place_line(model, cell).arm(0.5)) + std::max(shape.width, shape.depth);
}

TendonSteel read_tendon_steel(const Value& table, const Reading& reading, const Tendon& tendon) {
  const Model& model = reading.model;
  table.only({"material", "area", "pretensioned", "electric", "bonded", "anchor_set", "temperature",
              "joint_slip", "transfer_strength", "concrete_stress", "spacing"});
  TendonSteel steel{read_steel(table["material"], reading), table["area"].positive(dim::kArea)};
  const auto flag = [&](const char* key, bool otherwise) {
    return table.has(key) ? table[key].boolean() : otherwise;
  };
  steel.pretensioned = flag("pretensioned", false);
  steel.electric = flag("electric", false);
  steel.bonded = flag("bonded", true);
  if (steel.pretensioned && !steel.bonded) table["bonded"].fail("a pretensioned tendon is bonded");
  if (const auto set = table.find("anchor_set")) {
    if (steel.electric) set->fail("electric tensioning allows for the anchors in the stress that it gives");
    steel.anchor_set = set->non_negative(dim::kLength);
  }
  if (const auto slip = table.find("joint_slip")) steel.joint_slip = slip->non_negative(dim::kLength);
  if (const auto temperature = table.find("temperature")) {
    if (!steel.pretensioned) temperature->fail("this is for a pretensioned tendon");
    steel.temperature = temperature->non_negative(dim::kTemperature);
  }
  if (const auto strength = table.find("transfer_strength"))
    steel.transfer_strength = strength->positive(dim::kStress);
  if (const auto stress = table.find("concrete_stress"))
    steel.concrete_stress = stress->non_negative(dim::kStress);
  bool in_shell = false;
  for (const TendonPoint& point : tendon.points) {
    const Material& concrete = model.material(point.cell);
    if (!concrete.concrete ||
        (!concrete.grade.empty() && concrete.code != model.materials[steel.material].code &&
         !reading.errors.any()))
      table.fail("the losses need a grade of concrete, of the same code as the steel; \"" + concrete.name +
                 "\" is none");
    in_shell = in_shell || model.mesh.cells[point.cell].is_surface();
  }
  if (in_shell) steel.spacing = table["spacing"].positive(dim::kLength);
  if (!in_shell && table.has("spacing")) table["spacing"].fail("this is for a tendon in a shell");
  return steel;
}

}  // namespace

Tendon read_prestress(const Value& table, Reading& reading) {
  const Model& model = reading.model;
  const std::vector<int> cells = reading.cells(
      table.only({"type", "on", "force", "path", "smooth", "friction", "wobble", "jack", "steel"})["on"]);
  reading.need_sections();
  reading.require_all(
      table["on"], cells,
      [&](int cell) {
        return model.section(cell) != nullptr &&
               (model.section(cell)->shell() != nullptr || model.section(cell)->beam() != nullptr);
      },
      "is neither a shell nor a beam");
  TendonForce tendon{table["force"].positive(dim::kForce)};
  if (const auto friction = table.find("friction")) tendon.friction = friction->non_negative();
  if (const auto wobble = table.find("wobble")) tendon.wobble = wobble->non_negative(dim::kPerLength);
  if (const auto jack = table.find("jack")) {
    const int end = jack->choice({"start", "end", "both"});
    tendon.from_start = end != 1;
    tendon.from_end = end != 0;
  }
  std::vector<Vec3> path;
  double length = 0;
  for (const Value& point : table["path"].items()) {
    path.push_back(point.vector(dim::kLength));
    if (path.size() < 2) continue;
    if (path.back() == path[path.size() - 2]) point.fail("this point repeats the one before");
    length += norm(path.back() - path[path.size() - 2]);
  }
  if (path.size() < 2) table["path"].fail("a tendon needs two points or more");
  double smallest = length;
  for (const int cell : cells) {
    smallest = std::min(smallest, model.mesh.cells[cell].is_surface() ? std::sqrt(model.mesh.measure(cell))
                                                                      : model.mesh.measure(cell));
  }
  std::vector<TendonPoint> points;
  for (const Vec3& position : sample_path(path, table.has("smooth") && table["smooth"].boolean(),
                                          std::max(smallest / kPointsPerElement, length / kMostPoints))) {
    const TendonPoint& point = points.emplace_back(attach(model.mesh, cells, position));
    if (norm(point.anchor - position) > reach(model, point.cell)) {
      table["path"].fail(fmt::format("at {} the tendon lies {:.3g} m from the nearest element of the set",
                                     format_point(position), norm(point.anchor - position)));
    }
  }
  Tendon result{count_of(model.cases) - 1, set_name(table["on"]), table.position(), std::move(points),
                tendon};
  if (const auto steel = table.find("steel")) result.steel = read_tendon_steel(*steel, reading, result);
  if (result.steel) {  // those of a metal duct, or of the deflectors of a pretensioned tendon
    if (!table.has("friction")) result.jack.friction = result.steel->pretensioned ? 0.25 : 0.35;
    if (!table.has("wobble")) result.jack.wobble = result.steel->pretensioned ? 0 : 0.003;
  }
  return result;
}

}  // namespace svod
