// The linear buckling factor, less what appendix 6 takes off the classical load for creep and imperfections.

#include <algorithm>

#include "codecheck/clause.hpp"
#include "codecheck/manual/stability/stability.hpp"

namespace svod::manual {
namespace {

/// (A6.2) over the classical stress of a cylinder in compression, with Poisson's ratio 0.2.
constexpr double kCylinderImperfection = 0.2 / 0.589;
/// (A6.5) over the classical pressure on a short cylinder.
constexpr double kShortCylinderImperfection = 0.81;

double imperfection_of(const Context& context, Trace& trace) {
  const auto traced = [&](double alpha, const char* source, const char* meaning) {
    return trace("alpha", alpha, dim::kNone, source, meaning);
  };
  if (const auto given = context.settings.imperfection_factor)
    return traced(*given, "model", "the reduction for imperfections that the model states");
  if (context.shapes.is_plane())
    return traced(1, "A6.1", "there is no curved or folded shell; slenderness is in the strength checks");
  if (const auto& roof = context.model.roof) {
    return traced(imperfection_factor(std::max(roof->R1() / roof->R2(), roof->R2() / roof->R1())), "A6.6",
                  "the formula over the classical buckling load of this shell");
  }
  double alpha = 1;
  bool uncovered = false;
  for (const Sheet& sheet : context.shapes.sheets()) {
    if (sheet.kind == Sheet::Kind::cylinder)
      alpha = std::min(
          alpha, context.short_shells.contains(&sheet) ? kShortCylinderImperfection : kCylinderImperfection);
    if (sheet.kind == Sheet::Kind::dome)
      alpha = std::min(alpha, imperfection_factor(std::min(sheet.R2 / sheet.R1, 2.5)));
    uncovered = uncovered || sheet.kind == Sheet::Kind::other ||
                (sheet.kind == Sheet::Kind::flat && std::abs(sheet.axis.z) > 0.2);
  }
  if (alpha == 1 || (uncovered && alpha > imperfection_factor(1)))
    return traced(imperfection_factor(1), "A6.6",
                  "no formula covers this shape; the reduction is that of a sphere");
  return traced(alpha,
                alpha == kCylinderImperfection        ? "A6.2"
                : alpha == kShortCylinderImperfection ? "A6.5"
                                                      : "A6.6",
                "the formula over the classical buckling load of this shape");
}

Place place_of_mode(const Context& context, const Mode& mode) {
  const int node = LoadState{mode.shape}.farthest_node();
  for (const int cell : context.incidence.at(node)) {
    if (context.model.section(cell) != nullptr)
      return {context.model.section(cell)->set, cell, context.model.mesh.points[node]};
  }
  return {{}, -1, context.model.mesh.points[node]};
}

void by_eigenvalue(const Context& context, Reporter& report) {
  Aggregate aggregate = Aggregate::heavy;
  for (const Zone& zone : context.zones) {
    if (zone.material->concrete) aggregate = std::max(aggregate, zone.material->concrete->aggregate);
  }
  int governing = 0;
  Finding& finding = report.worst(
      context.ultimate, 1, [](int /*place*/) { return Place{}; },
      [&](const Trial& trial) -> Comparison {
        Trace& trace = trial.trace;
        if (trace.recording()) governing = trial.situation;
        const double modulus = long_term_modulus_ratio(context.settings.humidity, aggregate, trace);
        const double needed = 1 / (modulus * imperfection_of(context, trace));
        trace("lambda_min", needed, dim::kNone, "A6.1", "least buckling factor: Eb / (Ed alpha)");
        return {needed, context.buckling_factor(trial.situation, trace), dim::kNone};
      });
  if (const std::vector<Mode>& modes = context.buckling[governing].modes; !modes.empty())
    finding.place = place_of_mode(context, modes[0]);
  if (context.settings.imperfection_factor) {
    finding.reason = "the reduction for imperfections is the model's own";
  } else if (finding.status == Status::fail && !context.model.roof && !context.shapes.is_plane()) {
    finding.reason =
        "the reduction for imperfections is cautious; if an analysis or tests show this shape to need less, "
        "give `imperfection_factor`";
  }
  if (finding.status == Status::pass && !std::ranges::all_of(context.buckling, &Spectrum::verified)) {
    finding.status = Status::not_checked;
    finding.reason = "the lowest buckling factor could not be proven";
  }
}

const Registration kEigenvalue(
    {{"manual", "A6.1", CheckKind::stability, "buckling factor, reduced", Basis::fe}, "all", by_eigenvalue});

}  // namespace
}  // namespace svod::manual
