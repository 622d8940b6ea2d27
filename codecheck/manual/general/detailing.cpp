// The limits of chapter 1 on sizes, grades and meshes.

#include <algorithm>

#include "codecheck/section/from_model.hpp"
#include "core/parallel.hpp"
#include "meshes/holes.hpp"

namespace svod::manual {
namespace {

Finding& at_least(Reporter& report, const Place& place, const char* symbol, double value, const char* meaning,
                  double least, const char* clause, const char* rule,
                  const Dimension& dimension = dim::kLength) {
  return report.add(place, [&](Trace& trace) -> Comparison {
    trace(symbol, value, dimension, "model", meaning);
    return {trace({symbol, "_min"}, least, dimension, clause, rule), value, dimension};
  });
}

int thinnest_point(const Context& context, const Zone& zone) {
  return std::ranges::min(zone.points, {}, [&](int p) { return context.results.layout.points[p].thickness; });
}

void plate_thickness(const Context& context, Reporter& report, bool precast) {
  if (context.settings.precast != precast) return;
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    const int point = thinnest_point(context, zone);
    at_least(report, context.place_of_point(point), "delta", context.results.layout.points[point].thickness,
             "thickness", (precast ? 30 : 40) * kMillimetre, precast ? "1.23" : "1.10",
             precast ? "of a precast plate" : "of a roof that is cast in place");
  });
}

/// How many shell cells a line runs along.
int shell_sides(const Context& context, int line) {
  const Mesh& mesh = context.model.mesh;
  int sides = 0;
  context.incidence.on_edge(mesh.cells[line].node[0], mesh.cells[line].node[1],
                            [&](int cell) { sides += mesh.cells[cell].is_surface() ? 1 : 0; });
  return sides;
}

void rib_width(const Context& context, Reporter& report) {
  if (!context.settings.precast) return;
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    const BeamShape& shape = zone.section->beam()->shape;
    const auto rib =
        std::ranges::find_if(zone.cells, [&](int cell) { return shell_sides(context, cell) > 0; });
    if (rib == zone.cells.end() || shape.is_round() || shape.type == ShapeType::general) return;
    at_least(report, context.place_of_cell(*rib), "b",
             shape.type == ShapeType::rectangle ? shape.width : shape.web, "width of the rib",
             40 * kMillimetre, "1.23", "of a precast rib");
  });
}

void edge_member_depth(const Context& context, Reporter& report) {
  const std::optional<double> span = context.span();
  if (!span || context.settings.precast || context.shapes.is_plane()) return;
  const Mesh& mesh = context.model.mesh;
  std::vector<bool> on_rim(mesh.points.size());
  for (const Hole& hole : find_holes(mesh, context.incidence)) {
    for (const auto& [cell, corner] : hole.edges) on_rim[mesh.cells[cell].node[corner]] = true;
  }
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    std::vector<int> cells = zone.cells;
    std::erase_if(
        cells, [&](int cell) { return shell_sides(context, cell) != 1 || on_rim[mesh.cells[cell].node[0]]; });
    if (cells.empty()) return;
    const auto depth = [&](int cell) { return zone.section->beam()->depth(mesh.centre(cell)); };
    const int cell = std::ranges::min(cells, {}, depth);
    at_least(report, context.place_of_cell(cell), "h", depth(cell), "depth of the edge member", *span / 80,
             "1.12", "span / 80");
  });
}

void rise(const Context& context, Reporter& report) {
  const auto& roof = context.model.roof;
  if (!roof || context.settings.precast) return;
  report.add({"", -1, roof->origin + roof->rise() * kAxisZ}, [&](Trace& trace) {
    const double ratio = trace("f/l", roof->rise() / (2 * std::min(roof->a, roof->b)), dim::kNone, "1.11",
                               "rise over the shorter span, usually 0.1 to 0.2");
    return worse({0.1, ratio, dim::kNone}, {ratio, 0.2, dim::kNone});
  });
}

void slope(const Context& context, Reporter& report) {
  if (context.settings.precast) return;
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    const auto upward = [&](int cell) { return std::abs(unit(context.model.mesh.area_vector(cell)).z); };
    if (upward(std::ranges::max(zone.cells, {}, upward)) < 0.2) return;  // a wall has two forms in any case
    const int cell = std::ranges::min(zone.cells, {}, upward);
    Finding& finding = report.add(context.place_of_cell(cell), [&](Trace& trace) -> Comparison {
      return {trace("slope", std::acos(std::min(upward(cell), 1.0)), dim::kAngle, "model", "steepest slope"),
              trace("slope_max", 35 * kDegree, dim::kAngle, "1.11", "for formwork on one side"), dim::kAngle};
    });
    if (finding.status != Status::pass)
      finding.reason = "above 35 degrees the shell needs formwork on both sides";
  });
}

void grade(const Context& context, Reporter& report) {
  report.for_zones(is_concrete, [&](const Zone& zone) {
    const Concrete& concrete = zone.material->concrete.value();
    const bool heavy = concrete.aggregate == Aggregate::heavy;
    // B15 is the class that took the place of M200, and is a little below it.
    at_least(report, context.place_of_cell(zone.cells.front()), "B", concrete.strength_class,
             "class of the concrete", (heavy ? 15 : 11.4) * kMegapascal, "1.58",
             heavy ? "that of M200" : "that of M150, for light concrete", dim::kStress);
  });
}

void meshes(const Context& context, Reporter& report) {
  const auto has_bars = [](const Zone& zone) {
    return is_concrete_shell(zone) && !zone.section->shell()->rebar.empty();
  };
  report.for_zones(has_bars, [&](const Zone& zone) {
    const auto& rebar = zone.section->shell()->rebar;
    const auto at = [&](RebarLayer::Face face) {
      return std::ranges::count(rebar, face, &RebarLayer::face) > 0;
    };
    if (at(RebarLayer::Face::bottom) && at(RebarLayer::Face::top)) return;
    Finding& finding = report.worst(context.ultimate, zone, [&](const Trial& trial) -> Comparison {
      const double tension = context.ultimate[trial.situation].state.shell[trial.place].N.major() /
                             context.results.layout.points[trial.place].thickness;
      return {trial.trace("sigma1", tension, dim::kStress, "FE", "principal tension of the mid-surface"),
              trial.trace("Rp", zone.material->concrete.value().Rbt, dim::kStress, "1.14",
                          "up to this, one mesh will do"),
              dim::kStress};
    });
    if (finding.status != Status::pass)
      finding.reason = "a plate in tension should have two meshes, alike about its mid-surface";
  });
}

void prestress_of_ties(const Context& context, Reporter& report) {
  if (!context.settings.precast) return;
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    for (size_t i = 0; i < zone.cells.size(); ++i) {
      const int cell = zone.cells[i];
      const double cracking =
          zone.material->concrete.value().Rbt_ser *
          zone.section->beam()->shape_at(context.model.mesh.centre(cell)).properties().area;
      const auto cracks = [&](const Situation& s) {
        return s.state.members[zone.members[i]][2][0] > cracking;
      };
      if (context.tendons.any_in(cell) || shell_sides(context, cell) > 1 ||
          std::ranges::none_of(context.service, cracks))
        continue;
      report.warn(context.place_of_cell(cell),
                  "this edge member or tie cracks through in tension, and should be prestressed");
      return;
    }
  });
}

void temperature(const Context& context, Reporter& report) {
  const std::optional<double> span = context.span();
  if (span.value_or(0) <= 40 ||
      std::ranges::any_of(context.model.cases, [](const LoadCase& c) { return !c.strains.empty(); }))
    return;
  report.warn({},
              "a roof of more than 40 m that thrusts against its foundations needs load cases for "
              "temperature and shrinkage");
}

Clause advice(const char* clause, const char* title, Basis basis, const char* scope,
              const Clause::Feed& feed) {
  return {{"manual", clause, CheckKind::detailing, title, basis, true}, scope, feed};
}

const Registration kCastThickness(
    {{"manual", "1.10", CheckKind::detailing, "thickness of a cast plate", Basis::recalled},
     "shells",
     [](const Context& context, Reporter& report) { plate_thickness(context, report, false); }});
const Registration kPrecastThickness(advice("1.23", "thickness of a precast plate", Basis::read,
                                            "`precast = true`", [](const Context& context, Reporter& report) {
                                              plate_thickness(context, report, true);
                                            }));
const Registration kRibWidth(advice("1.23", "width of a precast rib", Basis::read, "`precast = true`",
                                    rib_width));
const Registration kRise(advice("1.11", "rise of a cast shell", Basis::read, "a `[roof]`", rise));
const Registration kSlope(advice("1.11", "slope of a cast shell", Basis::read, "shells", slope));
const Registration kEdgeDepth(advice("1.12", "depth of an edge member", Basis::doubtful,
                                     "beams along the edge of a shell with a known span", edge_member_depth));
const Registration kMeshes(advice("1.14", "number of meshes", Basis::read, "shells with one mesh", meshes));
const Registration kPrestressed(advice("1.22", "prestress of members in tension", Basis::read,
                                       "`precast = true`", prestress_of_ties));
const Registration kTemperature(advice("1.41", "cases for temperature and shrinkage", Basis::read,
                                       "a known span above 40 m", temperature));
const Registration kGrade(advice("1.58", "grade of the concrete", Basis::read, "shells and beams", grade));

}  // namespace
}  // namespace svod::manual
