#include "io/output/terminal.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "codecheck/clause.hpp"
#include "core/text.hpp"
#include "io/output/reinforcement.hpp"
#include "io/output/text_table.hpp"

namespace svod {
namespace {

constexpr size_t kMostListed = 40;

std::string paragraph(const std::string& text) {
  return text.empty() ? "" : "\n" + text;
}

/// A value in the model's units; one that is round-off beside `scale` is shown as 0.
std::string in_units(const Model& model, double value, const Dimension& dimension, double scale = 0) {
  return format_number(std::abs(value) < 1e-9 * scale ? 0 : value / model.units.scale(dimension));
}

std::string heading(const Model& model, const std::string& name, const Dimension& dimension) {
  const std::string unit = model.units.label(dimension);
  return unit.empty() ? name : name + ", " + unit;
}

void add_vector(const Model& model, const Vec3& v, const Dimension& dimension, double scale,
                std::vector<std::string>& row) {
  for (int i = 0; i < 3; ++i) row.push_back(in_units(model, v[i], dimension, scale));
}

std::string statics(const Model& model, const Results& results) {
  TextTable loads("lrrrr", {"load", heading(model, "Fx", dim::kForce), "Fy", "Fz",
                            heading(model, "largest displacement", dim::kLength)});
  TextTable probes("llrrr", {"probe", "load", heading(model, "ux", dim::kLength), "uy", "uz"});
  TextTable cuts("llrrrrrr", {"cut", "load", heading(model, "Fx", dim::kForce), "Fy", "Fz",
                              heading(model, "Mx", dim::kMoment), "My", "Mz"});
  const double extent = model.mesh.extent();
  std::vector<Combination> shown = linear_loadings(model);
  if (model.check) shown.resize(model.cases.size());  // the combinations speak through the checks
  for (const Combination& loading : shown) {
    const LoadState state = results.state(loading);
    const double largest = state.largest_displacement();
    std::vector<std::string> row{loading.name};
    add_vector(model, linear_part(state.applied), dim::kForce, state.load_size, row);
    row.push_back(in_units(model, largest, dim::kLength));
    loads.add(row);
    for (const Probe& probe : model.probes) {
      row = {probe.name, loading.name};
      add_vector(model, linear_part(state.displacements[probe.node]), dim::kLength, largest, row);
      probes.add(row);
    }
    for (size_t c = 0; c < model.cuts.size(); ++c) {
      row = {model.cuts[c].name, loading.name};
      add_vector(model, linear_part(state.cuts[c]), dim::kForce, state.load_size, row);
      add_vector(model, angular_part(state.cuts[c]), dim::kMoment, state.load_size * extent, row);
      cuts.add(row);
    }
  }
  return paragraph(loads.text()) + paragraph(probes.text()) + paragraph(cuts.text());
}

std::string combinations(const Model& model) {
  if (model.combinations.size() > kMostListed)
    return fmt::format("\n{} combinations are listed in summary.json.\n", model.combinations.size());
  std::vector<std::string> heads{"combination", "group"};
  for (const LoadCase& load_case : model.cases) heads.push_back(load_case.name);
  TextTable table("l" + std::string(heads.size() - 1, 'r'), heads);
  for (const Combination& combination : model.combinations) {
    std::vector<std::string> row{combination.name, std::to_string(combination.group)};
    row.resize(heads.size());
    for (const auto& [load_case, factor] : combination.terms) row[2 + load_case] = format_number(factor);
    table.add(row);
  }
  return paragraph(table.text());
}

std::string modes(const Results& results) {
  std::string text;
  for (const Spectrum& spectrum : results.buckling) {
    std::vector<std::string> factors;
    for (const Mode& mode : spectrum.modes) factors.push_back(format_number(mode.value));
    text += fmt::format("Buckling factors of \"{}\": {}{}\n", spectrum.name,
                        factors.empty() ? "none" : join(factors, ", "),
                        spectrum.verified ? "" : " (NOT proven to be the lowest)");
  }
  if (!text.empty() && !results.layout.points.empty())
    text +=
        "These are of the perfect elastic structure; a concrete dome needs a factor of about 18 or more.\n";
  if (!results.modal) return paragraph(text);
  TextTable table("rrrrr", {"mode", "frequency, Hz", "effective mass X, %", "Y", "Z"});
  int number = 0;
  for (const Mode& mode : results.modal->modes) {
    const auto share = [&](int axis) {
      return fmt::format("{:.1f}",
                         results.total_mass > 0 ? 100 * mode.effective_mass[axis] / results.total_mass : 0);
    };
    table.add({std::to_string(++number), format_number(mode.value), share(0), share(1), share(2)});
  }
  return paragraph(text) + paragraph(table.text());
}

std::string path_steps(const Model& model, const LoadPath& path) {
  std::vector<std::string> heads{"step", "factor", heading(model, "largest displacement", dim::kLength)};
  const size_t shown = std::min<size_t>(model.probes.size(), 2);
  for (size_t p = 0; p < shown; ++p) heads.insert(heads.end(), {model.probes[p].name + ": ux", "uy", "uz"});
  heads.emplace_back("");
  TextTable table(std::string(heads.size() - 1, 'r') + "l", heads);
  const size_t stride = 1 + path.steps.size() / 25;
  for (size_t s = 1; s <= path.steps.size(); ++s) {
    if (s % stride != 0 && s < path.steps.size()) continue;
    const PathStep& step = path.steps[s - 1];
    const double largest = LoadState{step.displacements}.largest_displacement();
    std::vector<std::string> row{std::to_string(s), format_number(step.factor),
                                 in_units(model, largest, dim::kLength)};
    for (size_t p = 0; p < shown; ++p)
      add_vector(model, linear_part(step.displacements[model.probes[p].node]), dim::kLength, largest, row);
    row.emplace_back(step.unstable_modes > 0 ? "unstable" : "");
    table.add(row);
  }
  return table.text();
}

std::string critical_points(const std::vector<LoadPath::CriticalPoint>& points, size_t most) {
  std::vector<std::string> parts;
  for (size_t i = 0; i < std::min(most, points.size()); ++i)
    parts.push_back((points[i].limit ? "limit point at " : "bifurcation at ") +
                    format_number(points[i].factor));
  return parts.empty() ? "no critical point" : join(parts, ", ");
}

std::string load_paths(const Model& model, const Results& results) {
  std::string text;
  for (const LoadPath& path : results.paths) {
    text += fmt::format(
        "\nLoad path of \"{}\"{}\n", path.name,
        path.amplitude ? fmt::format(", with an imperfection of {} {}",
                                     in_units(model, *path.amplitude, dim::kLength), model.units.length_name)
                       : "");
    text += path_steps(model, path) + fmt::format("Ended: {}{}; {}.\n", name(path.ended),
                                                  path.finished() ? "" : " (UNFINISHED)",
                                                  critical_points(path.critical_points, 4));
    TextTable sweep("rll", {heading(model, "amplitude", dim::kLength), "first critical point", "ended"});
    for (size_t i = 0; path.sweep.size() > 1 && i < path.sweep.size(); ++i)
      sweep.add({in_units(model, path.sweep[i].amplitude, dim::kLength),
                 critical_points(path.sweep[i].critical_points, 1), name(path.sweep[i].ended)});
    text += paragraph(sweep.text());
  }
  return text;
}

/// For each provision, the finding with the greatest utilisation.
std::vector<const Finding*> governing(const Findings& findings) {
  std::vector<const Finding*> worst;
  for (const Finding& finding : findings.all) {
    if (!finding.comparison || finding.status == Status::not_checked) continue;
    if (worst.empty() || worst.back()->provision != finding.provision) worst.push_back(&finding);
    const auto rank = [](const Finding& f) { return std::pair(f.status, f.utilisation()); };
    if (rank(finding) > rank(*worst.back())) worst.back() = &finding;
  }
  return worst;
}

std::string clause_of(const Provision& p) {
  return p.norm == "manual" ? p.clause : p.norm + " " + p.clause;
}

std::string place_of(const Model& model, const Finding& finding) {
  const Place& place = finding.place;
  if (place.cell < 0) return "whole structure";
  const auto at = [&](int i) { return in_units(model, place.at[i], dim::kLength, 1 + norm(place.at)); };
  return fmt::format("{} ({}, {}, {}){}", place.set, at(0), at(1), at(2), finding.averaged_over ? " *" : "");
}

/// Rounded up, so that a failure never reads as 1.00.
std::string utilisation_of(const Finding& finding) {
  return fmt::format("{:.2f}", std::ceil(100 * finding.utilisation() - 1e-9) / 100 + 0.0);
}

std::string checks(const Model& model, const Findings& findings) {
  TextTable table("llrllll", {"clause", "check", "use", "status", "place", "combination", "basis"});
  std::string notes;
  const Finding* top = nullptr;
  int details_met = 0;
  std::map<std::string, std::set<std::string>> averaged;  // the clauses, by the length
  for (const Finding* f : governing(findings)) {
    const Provision& p = *f->provision;
    if (p.kind == CheckKind::detailing && f->status == Status::pass) {
      ++details_met;
      continue;
    }
    table.add({clause_of(p), p.title, utilisation_of(*f),
               f->status == Status::fail ? "FAIL" : name(f->status), place_of(model, *f), f->combination,
               name(f->basis)});
    if (f->averaged_over) averaged[in_units(model, *f->averaged_over, dim::kLength)].insert(clause_of(p));
    if (f->status != Status::warning && !p.recommendation &&
        (top == nullptr || f->utilisation() > top->utilisation()))
      top = f;
  }
  for (const auto& [length, ids] : averaged) {
    notes += fmt::format("* {}: the forces peak there, and are averaged over {} {}\n",
                         join({ids.begin(), ids.end()}, ", "), length, model.units.length_name);
  }
  for (const Finding& f : findings.all) {
    if (f.reason.empty()) continue;
    notes += fmt::format("{}: {} {}{}: {}\n",
                         f.status == Status::not_checked ? "NOT CHECKED"
                         : f.status == Status::warning   ? "Warning"
                                                         : "Note",
                         clause_of(*f.provision), f.provision->title,
                         f.place.cell < 0 ? "" : ", " + f.place.set, f.reason);
  }
  if (details_met > 0) notes += fmt::format("{} rules of detailing are met.\n", details_met);
  notes += "Outside this verdict: " + join(findings.not_covered, "; ") + ".\n";
  std::string verdict = findings.verdict == Verdict::pass   ? "PASS"
                        : findings.verdict == Verdict::fail ? "FAIL"
                                                            : "INCOMPLETE";
  if (top != nullptr)
    verdict += fmt::format(" (governing: {}, {}, utilisation {})", clause_of(*top->provision),
                           top->provision->title, utilisation_of(*top));
  if (std::ranges::any_of(findings.reinforcement, [](const Reinforcement& r) { return !r.required.empty(); }))
    verdict += ", with the designed bars above";
  return paragraph(table.text()) + paragraph(notes) + "\nVerdict: " + verdict + "\n";
}

}  // namespace

std::string describe_run(const Model& model, const Results& results, const Findings& findings) {
  return fmt::format("{}\n{} nodes, {} elements, {} unknowns\n", model.title, model.mesh.node_count(),
                     model.element_count(), results.unknowns) +
         statics(model, results) + modes(results) + load_paths(model, results) +
         (model.check ? combinations(model) + paragraph(describe_reinforcement(model, findings)) +
                            checks(model, findings)
                      : "\nVerdict: UNCHECKED (the model has no [check])\n");
}

std::string describe_traces(const Model& model, const Findings& findings) {
  std::string text;
  for (const Finding* f : governing(findings)) {
    TextTable table("lrlll", {"symbol", "value", "unit", "from", "meaning"});
    for (const Trace::Line& line : f->trace.lines()) {
      table.add({line.symbol, in_units(model, line.value, line.dimension), model.units.label(line.dimension),
                 line.formula, line.meaning});
    }
    const Comparison& c = f->comparison.value();
    text +=
        fmt::format("{}, {}: {}, {}\n{}{} / {} = {}: {}\n\n", clause_of(*f->provision), f->provision->title,
                    place_of(model, *f), f->combination, table.text(), in_units(model, c.demand, c.dimension),
                    in_units(model, c.capacity, c.dimension), utilisation_of(*f), name(f->status));
  }
  return text;
}

std::string describe_clauses() {
  TextTable table("llllll", {"norm", "clause", "kind", "title", "basis", "implemented"});
  for (const auto& [p, scope, feed, implemented] : clauses())
    table.add({p.norm, p.clause, name(p.kind), p.title, name(p.basis), implemented ? "yes" : "no"});
  return table.text();
}

}  // namespace svod
