// The closed formulas of appendix 6, for each sheet of the shell that has one.

#include <algorithm>
#include <map>

#include "codecheck/clause.hpp"
#include "codecheck/manual/shallow_shells/roof_loads.hpp"
#include "codecheck/manual/stability/stability.hpp"
#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod::manual {
namespace {

enum class Formula { none, dome, long_cylinder, short_cylinder };

/// The table of k ends here.
constexpr double kGreatestRadiusRatio = 2.5;

Sheet sheet_at(const Context& context, int cell) {
  const auto& roof = context.model.roof;
  if (!roof) return context.shapes.of(cell);
  return {Sheet::Kind::dome, std::min(roof->R1(), roof->R2()), std::max(roof->R1(), roof->R2())};
}

double cylinder_span(const Zone& zone, const Sheet& sheet) {
  return zone.section->shell()->stability.span.value_or(sheet.length);
}

Formula formula_at(const Context& context, const Zone& zone, int cell) {
  const Sheet sheet = sheet_at(context, cell);
  if (sheet.kind == Sheet::Kind::cylinder)
    return cylinder_span(zone, sheet) >= 0.999 * sheet.chord ? Formula::long_cylinder
                                                             : Formula::short_cylinder;
  return sheet.kind == Sheet::Kind::dome ? Formula::dome : Formula::none;
}

/// One rib with its strip of plate.
struct RibbedStrip {
  double spacing, area, inertia;
};

RibbedStrip strip_of(double spacing, double thickness, double rib_area, double rib_inertia, double arm) {
  const double plate = spacing * thickness, area = plate + rib_area;
  return {spacing, area,
          plate * square(thickness) / 12 + rib_inertia + plate * rib_area / area * square(arm)};
}

/// The ribs of a zone, where the appendix lets them be counted: alike in two ways, or ring ribs on a short
/// cylinder.
class Ribs {
 public:
  Ribs(const Context& context, const Zone& zone) : context_(context), section_(*zone.section->shell()) {
    const Mesh& mesh = context.model.mesh;
    for (const int cell : zone.cells) {
      area_ += mesh.measure(cell);
      plan_ += std::max(std::abs(mesh.area_vector(cell).z), 0.5 * mesh.measure(cell));
    }
    for (const LoadCase& load_case : context.model.cases) {
      double& sum = further_.emplace_back(0);
      for (const NodalLoad& load : load_case.nodal) {
        const auto cells = context.incidence.at(load.node);
        if (std::ranges::any_of(cells, [&](int cell) { return context.model.section(cell) == zone.section; }))
          sum -= load.action[2];
      }
    }
    for (int line = 0; line < mesh.cell_count(); ++line) {
      const Section* section = context.model.section(line);
      if (mesh.cells[line].is_surface()) continue;
      const bool beam = section != nullptr && section->beam() != nullptr;
      int sides = 0, own = -1;
      context.incidence.on_edge(mesh.cells[line].node[0], mesh.cells[line].node[1], [&](int cell) {
        sides += mesh.cells[cell].is_surface() ? 1 : 0;
        if (context.model.section(cell) == zone.section) own = cell;
      });
      if (own < 0) continue;
      if (beam && sides > 1) inner_length_ += mesh.measure(line);
      if (sides > 1) add_loads(line);
      if (beam && std::ranges::binary_search(section_.stability.ribs, line)) add(line, own);
    }
  }

  /// Whether the zone has ribs at about that spacing or closer, in one way at least.
  [[nodiscard]] bool as_close_as(double spacing) const {
    return section_.profile.ribbed() || inner_length_ * spacing >= 0.65 * area_;
  }

  /// What the ribs and the nodes of the zone carry, spread over its plan.
  [[nodiscard]] double further_load(const Combination& loading) const {
    double sum = 0;
    for (const auto& [load_case, factor] : loading.terms) sum += factor * further_[load_case];
    return std::max(0.0, sum) / plan_;
  }

  [[nodiscard]] std::optional<RibbedStrip> strip(Formula formula, int cell, double thickness) const {
    if (section_.profile.ribbed()) return smeared(formula, cell, thickness);
    // A grid has a length of 1 / spacing per area each way, less a little at its borders.
    const double b = section_.stability.rib_spacing, enough = 0.65 * area_ / b;
    const auto crossings =
        static_cast<double>(std::ranges::count_if(ends_, [](const auto& entry) { return entry.second > 2; }));
    const bool counted =
        formula == Formula::dome             ? length_ >= 2 * enough && crossings >= 0.4 * area_ / square(b)
        : formula == Formula::short_cylinder ? length_ - axial_length_ >= enough
                                             : std::min(axial_length_, length_ - axial_length_) >= enough;
    if (!weakest_ || !counted) return std::nullopt;
    return strip_of(b, thickness, weakest_->area, weakest_->inertia, weakest_->arm);
  }

 private:
  struct Rib {
    double area, inertia, arm;
  };

  void add_loads(int line) {
    const CaseResultants loads(context_.model, line);
    for (int c = 0; c < count_of(further_); ++c) further_[c] -= loads.under(context_.model.only(c)).z;
  }

  void add(int line, int cell) {
    const Model& model = context_.model;
    const BeamAxis axis = place_line(model, line);
    const Vec3 middle = model.mesh.centre(line), normal = unit(model.mesh.area_vector(cell)),
               local = axis.frame.to_local(normal);
    const BeamProperties p = model.section(line)->beam()->shape_at(middle).properties();
    const double modular = model.material(line).E / model.material(cell).E;
    const Rib rib{modular * p.area, modular * (p.Iy * square(local.z) + p.Iz * square(local.y)),
                  dot(axis.arm(0.5), normal) - mid_surface_offset(section_, middle)};
    const auto stiffness = [](const Rib& r) { return r.inertia + r.area * square(r.arm); };
    if (!weakest_ || stiffness(rib) < stiffness(*weakest_)) weakest_ = rib;
    for (const int node : model.mesh.cells[line].nodes()) ++ends_[node];
    length_ += axis.length;
    axial_length_ += axis.length * square(dot(axis.frame.e1, context_.shapes.of(cell).axis));
  }

  [[nodiscard]] std::optional<RibbedStrip> smeared(Formula formula, int cell, double thickness) const {
    const auto& ribs = section_.profile.ribs;
    const int ring =
        std::abs(dot(place_shell(context_.model, cell).middle.frame.e1, context_.shapes.of(cell).axis)) > 0.7
            ? 1
            : 0;
    std::optional<RibbedStrip> weaker_way;
    for (int way = 0; way < 2; ++way) {
      if (formula == Formula::short_cylinder && way != ring) continue;
      if (!ribs[way]) return std::nullopt;
      const SmearedRibs& rib = ribs[way].value();
      const double below = rib.depth - thickness;
      const RibbedStrip own = strip_of(rib.spacing, thickness, rib.width * below,
                                       rib.width * std::pow(below, 3) / 12, rib.depth / 2);
      if (!weaker_way || own.inertia / own.spacing < weaker_way->inertia / weaker_way->spacing)
        weaker_way = own;
    }
    return weaker_way;
  }

  const Context& context_;
  const ShellSection& section_;
  std::vector<double> further_;  ///< downward, in each case
  std::map<int, int> ends_;      ///< of the named ribs, at each node
  double plan_ = 0, inner_length_ = 0;
  double area_ = 0, length_ = 0, axial_length_ = 0;
  std::optional<Rib> weakest_;
};

SmoothShell smooth_shell(const Context& context, const Zone& zone, const std::optional<RibbedStrip>& strip,
                         double thickness, Trace& trace) {
  const double Ed =
      zone.material->E *
      long_term_modulus_ratio(context.settings.humidity, zone.material->concrete.value().aggregate, trace);
  return strip ? ribbed_equivalent(Ed, strip->spacing, strip->area, strip->inertia, trace)
               : SmoothShell{Ed, thickness};
}

Judge judge_by_load(const Context& context, const Zone& zone, const Ribs& ribs, Formula formula, int cell) {
  const double thickness = zone.section->shell()->thickness(context.model.mesh.centre(cell));
  return {[&, formula, thickness, sheet = sheet_at(context, cell),
           strip = ribs.strip(formula, cell, thickness),
           load = PlanLoad(context.model, cell)](const Trial& trial) -> Comparison {
    Trace& trace = trial.trace;
    const Combination& loading = context.ultimate[trial.situation].loading;
    const double q = trace("q", load.under(loading) + ribs.further_load(loading), dim::kStress, "model",
                           "design load per plan area, with that on ribs and nodes spread over the zone");
    const SmoothShell shell = smooth_shell(context, zone, strip, thickness, trace);
    return {q,
            formula == Formula::dome
                ? double_curvature_load({shell.Ed, shell.delta, sheet.R1, sheet.R2}, trace)
                : short_cylinder_load(shell, sheet.R1, cylinder_span(zone, sheet), trace),
            dim::kStress};
  }};
}

Judge judge_by_stress(const Context& context, const Zone& zone, const Ribs& ribs, int p) {
  const ResultPoint& point = context.results.layout.points[p];
  const Sheet& sheet = context.shapes.of(point.cell);
  const Vec3 axis = unit(reject(point.frame.to_local(sheet.axis), kAxisZ));
  return {[&, p, axis,
           strip = ribs.strip(Formula::long_cylinder, point.cell, point.thickness)](const Trial& trial) {
    const Tensor2 N = context.ultimate[trial.situation].state.shell[p].N.turned(axis.x, axis.y);
    return long_cylinder(smooth_shell(context, zone, strip, point.thickness, trial.trace), sheet.R1, -N.xx,
                         N.xy, trial.trace);
  }};
}

void check_by(Formula formula, const Context& context, Reporter& report) {
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    const bool by_stress = formula == Formula::long_cylinder;
    const auto cell_of = [&](int place) {
      return by_stress ? context.results.layout.points[place].cell : place;
    };
    std::vector<int> places = by_stress ? zone.points : zone.cells;
    std::erase_if(places, [&](int place) { return formula_at(context, zone, cell_of(place)) != formula; });
    if (places.empty()) return;
    const Ribs ribs(context, zone);
    Finding& finding = report.search(
        context.ultimate, count_of(places),
        [&](int i) {
          return by_stress ? context.place_of_point(places[i]) : context.place_of_cell(places[i]);
        },
        [&](int i) {
          return by_stress ? judge_by_stress(context, zone, ribs, places[i])
                           : judge_by_load(context, zone, ribs, formula, places[i]);
        });
    const Sheet sheet = sheet_at(context, finding.place.cell);
    if (sheet.R2 > kGreatestRadiusRatio * sheet.R1) {
      finding.reason = "R2 / R1 is beyond the manual's table, whose last factor is used";
      if (finding.status == Status::fail && !context.model.roof)
        finding.status = Status::warning;  // the buckling factor decides
    }
    const double thickness = zone.section->shell()->thickness(finding.place.at);
    if (finding.status == Status::fail && ribs.as_close_as(7 * std::sqrt(sheet.R1 * thickness)) &&
        !ribs.strip(formula, finding.place.cell, thickness)) {
      finding.status = Status::warning;
      finding.reason =
          "the formula is for the plate without its ribs, which count only as an even grid named under "
          "`stability`; the buckling factor decides";
    }
  });
}

void spacing_of_ribs(const Context& context, Reporter& report) {
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    const ShellSection& section = *zone.section->shell();
    double spacing = section.stability.rib_spacing;
    for (const auto& ribs : section.profile.ribs) spacing = std::max(spacing, ribs ? ribs->spacing : 0);
    std::vector<int> cells = zone.cells;
    std::erase_if(cells, [&](int cell) { return formula_at(context, zone, cell) == Formula::none; });
    if (spacing == 0 || cells.empty()) return;
    const auto thickness = [&](int cell) { return section.thickness(context.model.mesh.centre(cell)); };
    const int cell =
        std::ranges::min(cells, {}, [&](int c) { return sheet_at(context, c).R1 * thickness(c); });
    report.add(context.place_of_cell(cell), [&](Trace& trace) -> Comparison {
      const double R = trace("R", sheet_at(context, cell).R1, dim::kLength, "model", "smaller radius");
      const double delta = trace("delta", thickness(cell), dim::kLength, "model", "thickness of the plate");
      return {trace("b", spacing, dim::kLength, "model", "spacing of the ribs"),
              trace("b_max", 7 * std::sqrt(R * delta), dim::kLength, "A6",
                    "7 sqrt(R delta), against buckling between the ribs"),
              dim::kLength};
    });
  });
}

Clause formula_clause(const char* clause, const char* title, Basis basis, const char* scope,
                      Formula formula) {
  return {{"manual", clause, CheckKind::stability, title, basis},
          scope,
          [formula](const Context& context, Reporter& report) { check_by(formula, context, report); }};
}

const Registration kLongCylinder(formula_clause("A6.4", "buckling of a long cylinder", Basis::doubtful,
                                                "cylinders at least as long as wide",
                                                Formula::long_cylinder));
const Registration kShortCylinder(formula_clause("A6.5", "buckling of a short cylinder", Basis::derived,
                                                 "cylinders wider than long", Formula::short_cylinder));
const Registration kDome(formula_clause("A6.6", "buckling by the formula", Basis::read,
                                        "shells of positive curvature", Formula::dome));
const Registration kRibSpacing({{"manual", "A6-ribs", CheckKind::detailing, "spacing of the ribs"},
                                "cylinders and domes with ribs",
                                spacing_of_ribs});

}  // namespace
}  // namespace svod::manual
