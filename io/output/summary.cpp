#include "io/output/summary.hpp"

#include <algorithm>

#include "codecheck/clause.hpp"
#include "core/parallel.hpp"
#include "core/ranks.hpp"
#include "io/output/reinforcement.hpp"

namespace svod {
namespace {

Json list(const Vec3& v) {
  return {v.x, v.y, v.z};
}
Json list(const Tensor2& t) {
  return {t.xx, t.yy, t.xy};
}
Json principal(const Tensor2& t) {
  return {t.major(), t.minor(), t.major_angle()};
}
Json action(const Six& v) {
  return {{"force", list(linear_part(v))}, {"moment", list(angular_part(v))}};
}

Json probe_values(const Model& model, const ResultLayout& layout, const Probe& probe,
                  const LoadState& state) {
  Json json{{"node", model.mesh.node_ids[probe.node]}, {"u", state.displacements[probe.node]}};
  const ProbeSite site = locate(model, layout, probe);
  if (site.point >= 0) {
    const Resultants& r = state.shell[site.point];
    const ResultPoint& point = layout.points[site.point];
    json.update({{"N", list(r.N)},
                 {"M", list(r.M)},
                 {"Q", {r.Q1, r.Q2}},
                 {"principal_N", principal(r.N)},
                 {"principal_M", principal(r.M)}});
    if (!model.section(point.cell)->shell()->profile.ribbed()) {
      json["stress_top"] = list(r.face_stress(point.thickness, 1));
      json["stress_bottom"] = list(r.face_stress(point.thickness, -1));
    }
  }
  json["reaction"] = reaction_at(model, probe, state);
  if (site.member >= 0) {
    json["element"] = model.mesh.cells[layout.members[site.member]].id;
    json["member"] = site.end == 0 ? state.members[site.member].front() : state.members[site.member].back();
  }
  if (site.rib >= 0 && !state.ribs.empty()) json["rib"] = state.ribs[site.rib];
  return json;
}

Json state_values(const Model& model, const Results& results, const LoadState& state) {
  Json json{{"applied", state.applied},
            {"reactions", state.reaction},
            {"max_displacement", state.largest_displacement()},
            {"probes", Json::object()},
            {"cuts", Json::object()}};
  for (const Probe& probe : model.probes)
    json["probes"][probe.name] = probe_values(model, results.layout, probe, state);
  for (size_t c = 0; c < state.cuts.size(); ++c) json["cuts"][model.cuts[c].name] = action(state.cuts[c]);
  return json;
}

Json outcome(PathEnd ended, std::optional<double> peak, const std::vector<LoadPath::CriticalPoint>& points) {
  Json json{{"ended", name(ended)},
            {"peak_factor", peak ? Json(*peak) : Json()},
            {"critical_points", Json::array()}};
  for (const auto& [limit, factor] : points)
    json["critical_points"].push_back({{"kind", limit ? "limit" : "bifurcation"}, {"factor", factor}});
  return json;
}

Json path_values(const Model& model, const Results& results, const LoadPath& path) {
  Json json = outcome(path.ended, path.peak_factor(), path.critical_points);
  if (path.amplitude) json["amplitude"] = *path.amplitude;
  for (const LoadPath::Trial& trial : path.sweep) {
    json["sweep"].push_back({{"amplitude", trial.amplitude}});
    json["sweep"].back().update(outcome(trial.ended, trial.peak_factor, trial.critical_points));
  }
  json["path"] = Json::array();
  for (const PathStep& step : path.steps) {
    Json probes = Json::object();
    for (size_t p = 0; p < model.probes.size(); ++p)
      probes[model.probes[p].name] = {{"u", step.displacements[model.probes[p].node]},
                                      {"reaction", step.probe_reactions[p]}};
    json["path"].push_back({{"factor", step.factor},
                            {"max_displacement", LoadState{step.displacements}.largest_displacement()},
                            {"unstable_modes", step.unstable_modes},
                            {"iterations", step.iterations},
                            {"reactions", step.reaction},
                            {"probes", probes}});
  }
  for (const auto& [key, state] : {std::pair{"peak", &path.peak}, std::pair{"last", &path.last}}) {
    if (!*state) continue;
    json[key] = state_values(model, results, **state);
    json[key].erase("cuts");
  }
  return json;
}

/// The envelope of the list of numbers at `path` in each of the loadings.
Json envelope_of(const Json& statics, const std::vector<std::string>& names, const Json::json_pointer& path) {
  std::vector<Extremes> extremes(statics[names[0]][path].size());
  for (int l = 0; l < count_of(names); ++l) {
    for (size_t i = 0; i < extremes.size(); ++i)
      extremes[i].include(statics[names[l]][path][i].get<double>(), l);
  }
  Json json;
  for (const Extremes& e : extremes) {
    json["min"].push_back(e.min);
    json["max"].push_back(e.max);
    json["min_from"].push_back(names[e.min_from]);
    json["max_from"].push_back(names[e.max_from]);
  }
  return json;
}

Json envelopes(const Model& model, const Json& statics) {
  const std::vector<Combination> loadings = model.loadings();
  std::vector<std::string> names;
  for (const int l : enveloped_loadings(model)) names.push_back(loadings[l].name);
  Json json{{"probes", Json::object()}, {"cuts", Json::object()}};
  for (const std::string group : {"probes", "cuts"}) {
    for (const auto& place : statics[names[0]][group].items()) {
      for (const auto& field : place.value().items()) {
        if (!field.value().is_array()) continue;
        json[group][place.key()][field.key()] =
            envelope_of(statics, names, Json::json_pointer() / group / place.key() / field.key());
      }
    }
  }
  return json;
}

Json values_of(const Spectrum& spectrum) {
  Json values = Json::array();
  for (const Mode& mode : spectrum.modes) values.push_back(mode.value);
  return values;
}

Json describe(const Provision& p) {
  return {{"norm", p.norm}, {"clause", p.clause}, {"kind", name(p.kind)}, {"title", p.title}};
}

Json describe(const Model& model, const Finding& finding) {
  const UnitSystem si;
  Json json = describe(*finding.provision);
  json["status"] = name(finding.status);
  if (!finding.reason.empty()) json["reason"] = finding.reason;
  if (const auto& c = finding.comparison) {
    json.update({{"demand", c->demand},
                 {"capacity", c->capacity},
                 {"unit", si.label(c->dimension)},
                 {"utilisation", c->utilisation()},
                 {"combination", finding.combination}});
  }
  const Place& place = finding.place;
  json["where"] = {{"set", place.set},
                   {"element", place.cell < 0 ? Json() : Json(model.mesh.cells[place.cell].id)},
                   {"at", list(place.at)}};
  if (finding.averaged_over) json["averaged_over"] = *finding.averaged_over;
  json["basis"] = name(finding.basis);
  json["trace"] = Json::array();
  for (const Trace::Line& line : finding.trace.lines()) {
    json["trace"].push_back({{"symbol", line.symbol},
                             {"formula", line.formula},
                             {"value", line.value},
                             {"unit", line.dimension == dim::kAngle ? "rad" : si.label(line.dimension)},
                             {"meaning", line.meaning}});
  }
  return json;
}

void append(const Json& json, int depth, std::string& text) {
  const auto dump = [](const Json& value) {
    return value.dump(-1, ' ', false, Json::error_handler_t::replace);
  };
  const auto is_plain = [](const Json& value) { return value.is_primitive(); };
  if (json.is_primitive() || json.empty() ||
      ((json.is_array() || depth > 2) && std::ranges::all_of(json, is_plain))) {
    text += dump(json);
    return;
  }
  text += json.is_array() ? "[" : "{";
  const char* separator = "\n";
  for (const auto& item : json.items()) {
    text += separator + std::string(2 * static_cast<size_t>(depth + 1), ' ');
    if (json.is_object()) text += dump(item.key()) + ": ";
    append(item.value(), depth + 1, text);
    separator = ",\n";
  }
  text += "\n" + std::string(2 * static_cast<size_t>(depth), ' ') + (json.is_array() ? "]" : "}");
}

}  // namespace

Json make_summary(const Model& model, const Results& results, const Findings& findings, const Log& log) {
  Json json{{"format", kSummaryFormat},
            {"program", "Svod " SVOD_VERSION},
            {"title", model.title},
            {"verdict", name(findings.verdict)}};
  json["model"] = {
      {"nodes", model.mesh.node_count()}, {"elements", model.element_count()}, {"dofs", results.unknowns}};
  for (const Combination& combination : model.combinations) {
    Json& entry = json["combinations"][combination.name];
    if (combination.group != 0) entry["group"] = combination.group;
    for (const auto& [load_case, factor] : combination.terms)
      entry["factors"][model.cases[load_case].name] = factor;
  }
  for (const Combination& loading : linear_loadings(model))
    json["static"][loading.name] = state_values(model, results, results.state(loading));
  for (size_t c = 0; c < model.cases.size() && model.linear && !results.layout.points.empty(); ++c) {
    json["static"][model.cases[c].name]["error_estimate"] = results.error_estimates[c];
  }
  if (!model.cases.empty() && model.linear) {
    Json extremes = envelopes(model, json["static"]);
    json["envelopes"] = std::move(extremes);
  }
  for (const Spectrum& spectrum : results.buckling)
    json["buckling"][spectrum.name] = {{"factors", values_of(spectrum)}, {"verified", spectrum.verified}};
  if (results.modal) {
    json["modal"] = {{"frequencies", values_of(*results.modal)},
                     {"verified", results.modal->verified},
                     {"total_mass", results.total_mass},
                     {"effective_masses", Json::array()}};
    for (const Mode& mode : results.modal->modes)
      json["modal"]["effective_masses"].push_back(list(mode.effective_mass));
  }
  for (const LoadPath& path : results.paths) json["nonlinear"][path.name] = path_values(model, results, path);
  if (model.check) {
    json["checks"] = Json::array();
    for (const Finding& finding : findings.all) json["checks"].push_back(describe(model, finding));
    json["not_covered"] = findings.not_covered;
    json["reinforcement"] = reinforcement_summary(model, findings);
  }
  json["warnings"] = log.warnings();
  json["solver"] = {{"name", results.solver.mumps ? "mumps" : "native"},
                    {"out_of_core", results.solver.out_of_core},
                    {"ranks", ranks().count()}};
  for (size_t phase = 0; phase < kPhaseNames.size(); ++phase)
    json["timings"][kPhaseNames[phase]] = log.seconds(static_cast<Phase>(phase));
  json["timings"]["total"] = log.elapsed();
  return json;
}

Json list_clauses() {
  Json json = Json::array();
  for (const Clause& clause : clauses()) {
    json.push_back(describe(clause.provision));
    json.back().update({{"basis", name(clause.provision.basis)},
                        {"implemented", clause.implemented},
                        {"recommendation", clause.provision.recommendation},
                        {"applies_to", clause.scope}});
  }
  return json;
}

std::string to_text(const Json& json) {
  std::string text;
  append(json, 0, text);
  return text + "\n";
}

}  // namespace svod
