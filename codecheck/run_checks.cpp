#include "codecheck/run_checks.hpp"

#include <algorithm>

#include "codecheck/clause.hpp"
#include "codecheck/design/design.hpp"

namespace svod {
namespace {

Verdict verdict_of(const std::vector<Finding>& findings) {
  const auto any = [&](Status status) { return std::ranges::count(findings, status, &Finding::status) > 0; };
  const auto carries = [](const Finding& f) {
    return f.status == Status::pass && f.provision->kind != CheckKind::detailing;
  };
  if (any(Status::fail)) return Verdict::fail;
  return any(Status::not_checked) || std::ranges::none_of(findings, carries) ? Verdict::incomplete
                                                                             : Verdict::pass;
}

}  // namespace

Findings run_checks(Model& model, const Results& results, Analyses& analyses,
                    const std::function<void(const std::string&)>& progress) {
  Context context(model, results, analyses);
  Findings findings;
  for (Zone& zone : context.zones) {
    if (!is_concrete(zone)) continue;
    Reinforcement steel{static_cast<int>(zone.section - model.sections.data())};
    if (zone.section->designed) {
      progress("designing the bars of " + zone.section->set);
      design_bars(context, zone, model.sections[steel.section], steel, findings.required);
      context.prepare(zone);
    }
    steel.mass = steel_mass(context, zone);
    findings.reinforcement.push_back(steel);
  }
  for (const Clause& clause : clauses()) {
    const Provision& provision = clause.provision;
    if (provision.norm != "manual" &&
        provision.norm != kBaseCodeNames[static_cast<int>(context.settings.code)])
      continue;
    if (!clause.feed) {
      findings.not_covered.push_back(provision.title);
      continue;
    }
    progress("checking " + provision.clause + ", " + provision.title);
    Reporter reporter(context, provision, findings);
    reporter.attempt({}, [&] { clause.feed(context, reporter); });
  }
  if (!model.roof) findings.not_covered.emplace_back("rules for a roof type (the model names none)");
  findings.verdict = verdict_of(findings.all);
  return findings;
}

}  // namespace svod
