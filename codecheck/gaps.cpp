// What this version does not check. A gap that the model visibly falls into makes the verdict incomplete; the
// others are named beside every verdict.

#include <algorithm>

#include "codecheck/clause.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

Clause subject(const char* norm, const char* clause, CheckKind kind, const char* title) {
  return {{norm, clause, kind, title}, "", {}, false};
}

const Registration kAnchorage(subject("manual", "1.31", CheckKind::strength,
                                      "anchorage, laps and local bearing"));
const Registration kHaunches(subject("manual", "1.13", CheckKind::detailing, "haunches"));
const Registration kMainSteel(subject("manual", "1.15", CheckKind::detailing, "placing of the main steel"));
const Registration kRibDepth(subject("manual", "1.23", CheckKind::detailing, "depth of precast ribs"));
const Registration kTendonSize(subject("manual", "1.62", CheckKind::detailing, "size of tendons"));
const Registration kMovement(subject("manual", "1.39", CheckKind::detailing,
                                     "movement joints and sliding supports"));
const Registration kUnits(subject("manual", "1.7", CheckKind::erection, "size and weight of precast units"));
const Registration kErection(subject("manual", "1.46", CheckKind::erection,
                                     "erection stages and the transfer of prestress"));

const Registration kForgottenCases(
    {{"manual", "1.42", CheckKind::strength, "every load is in a combination"},
     "a case that is in no combination of group 1",
     [](const Context& context, Reporter& report) {
       for (int c = 0; c < count_of(context.model.cases) && !context.ultimate.empty(); ++c) {
         const auto has_case = [&](const Situation& s) {
           return std::ranges::count(s.loading.terms, c, &Combination::Term::load_case) > 0;
         };
         if (std::ranges::none_of(context.ultimate, has_case))
           report.not_checked({},
                              "case \"" + context.model.cases[c].name + "\" is in no combination of group 1");
       }
     }});

const Registration kLoadPaths(
    {{"manual", "A6.1", CheckKind::stability, "the nonlinear analyses stay stable", Basis::fe},
     "a nonlinear analysis that breaks off, or loses stability below its load",
     [](const Context& context, Reporter& report) {
       for (const LoadPath& path : context.results.paths) {
         if (!path.critical_points.empty() && std::abs(path.critical_points[0].factor) < 1) {
           report.not_checked({}, "the structure loses its stability below the load \"" + path.name +
                                      "\" in the nonlinear analysis");
         } else if (!path.finished()) {
           report.not_checked({}, "the nonlinear analysis of \"" + path.name + "\" is unfinished");
         }
       }
     }});

const Registration kOtherMaterials(
    {{"manual", "1.42", CheckKind::strength, "members that are not of concrete"},
     "a material without a grade",
     [](const Context& /*context*/, Reporter& report) {
       const auto unknown = [](const Zone& zone) {
         return zone.section->truss() != nullptr ? !zone.material->steel : !zone.material->concrete;
       };
       report.for_zones(unknown, [](const Zone& zone) {
         throw NotChecked(zone.section->truss() != nullptr
                              ? "a truss is checked only as a tie of a grade of reinforcement; model a "
                                "concrete one as a beam"
                              : "material \"" + zone.material->name + "\" is not a grade of concrete");
       });
     },
     false});

}  // namespace
}  // namespace svod
