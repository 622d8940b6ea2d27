// The rules of chapter 6 for parts of a shallow shell: its corners, a dent, a point load.

#include <fmt/core.h>

#include <algorithm>

#include "codecheck/clause.hpp"
#include "codecheck/manual/shallow_shells/roof_loads.hpp"

namespace svod::manual {
namespace {

void corner_stresses(const Context& context, Reporter& report) {
  if (!context.model.roof) return;
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    report.worst(context.strength, zone, [&](const Trial& trial) {
      Trace& trace = trial.trace;
      const Situation& situation = context.strength[trial.situation];
      const double Rpr =
          trace("Rpr", context.duration_factor(situation, trace) * zone.material->concrete.value().Rb,
                dim::kStress, "base code", "design strength, with its working factor");
      const double h = trace("delta", context.results.layout.points[trial.place].thickness, dim::kLength,
                             "model", "thickness");
      const Tensor2& N = situation.state.shell[trial.place].N;
      const Comparison tension{
          trace("sigma1", N.major() / h, dim::kStress, "6.11", "principal tension, at most 0.3 Rpr"),
          0.3 * Rpr, dim::kStress};
      const Comparison compression{
          trace("sigma2", -N.minor() / h, dim::kStress, "6.11", "principal compression, at most Rpr"), Rpr,
          dim::kStress};
      return tension.utilisation() > compression.utilisation() ? tension : compression;
    });
  });
}

// Clause 6.50 asks for the dent load from k* = 60. As printed, (6.34) is f / (2 h); with a and b read as
// whole sides it is 2 f / h, the larger of the two, which is used. The formula for the load itself, (6.35),
// is lost.
void dent(const Context& context, Reporter& report) {
  const auto& points = context.results.layout.points;
  if (!context.model.roof || points.empty()) return;
  const auto thinnest = std::ranges::min_element(points, {}, &ResultPoint::thickness);
  const double k = 2 * context.model.roof->rise() / thinnest->thickness;
  Finding& finding =
      report.not_checked(context.place_of_point(static_cast<int>(thinnest - points.begin())),
                         fmt::format("not computed, as the manual's formula is lost; clause 6.50 asks for it "
                                     "from k* = 60, and here k* = 2 f / h = {:.1f}",
                                     k));
  if (k < 60) finding.status = Status::warning;
}

void large_deflections(const Context& context, Reporter& /*report*/) {
  const auto& points = context.results.layout.points;
  if (!context.model.roof || points.empty()) return;
  if (context.model.roof->rise() < 6 * std::ranges::min(points, {}, &ResultPoint::thickness).thickness) {
    throw NotChecked(
        "the rise is less than six thicknesses, where a linear analysis understates the deflection");
  }
}

void rib_fields(const Context& context, Reporter& /*report*/) {
  const Model& model = context.model;
  const auto is_rib = [&](int cell) {
    return model.section(cell)->beam() != nullptr && !on_contour(model, model.mesh.centre(cell));
  };
  if (model.roof && std::ranges::any_of(context.results.layout.members, is_rib))
    throw NotChecked("the collapse of the fields between ribs is not implemented");
}

void point_loads(const Context& context, Reporter& /*report*/) {
  const auto concentrated = [&](const Situation& situation) {
    return inner_loads(context.model, situation.loading).concentrated;
  };
  if (context.model.roof && std::ranges::any_of(context.ultimate, concentrated)) {
    throw NotChecked(
        "point or line loads act inside the contour, and local collapse under them is not implemented");
  }
}

const Registration kCorners({{"manual", "6.11", CheckKind::crack, "principal stresses for the thickness",
                              Basis::doubtful},
                             "shallow shells",
                             corner_stresses});
const Registration kDent({{"manual", "6.51", CheckKind::stability, "local dent", Basis::doubtful},
                          "shallow shells; only a warning while 2 f / h < 60",
                          dent,
                          false});
const Registration kLargeDeflections({{"manual", "6.27", CheckKind::stiffness,
                                       "large deflections of a flat shell", Basis::derived},
                                      "shallow shells that rise less than six thicknesses",
                                      large_deflections,
                                      false});
const Registration kRibFields({{"manual", "6.55", CheckKind::limit_equilibrium, "fields between ribs",
                                Basis::derived},
                               "shallow shells with ribs",
                               rib_fields,
                               false});
const Registration kPointLoads({{"manual", "6.60", CheckKind::limit_equilibrium,
                                 "collapse under a point load", Basis::derived},
                                "shallow shells with point or line loads inside the contour",
                                point_loads,
                                false});

}  // namespace
}  // namespace svod::manual
