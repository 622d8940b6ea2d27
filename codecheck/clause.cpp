#include "codecheck/clause.hpp"

#include <algorithm>
#include <tuple>

#include "core/parallel.hpp"

namespace svod {
namespace {

std::vector<Clause>& registry() {
  static std::vector<Clause> all;
  return all;
}

void enter(Clause clause) {
  const auto key = [](const Clause& c) {
    return std::tie(c.provision.kind, c.provision.norm, c.provision.clause, c.provision.title);
  };
  const auto after =
      std::ranges::find_if(registry(), [&](const Clause& other) { return key(clause) < key(other); });
  registry().insert(after, std::move(clause));
}

Basis basis_of_materials(const Model& model, const Zone& zone) {
  Basis basis = zone.material->basis;
  const auto include = [&](const auto& bars) {
    for (const auto& bar : bars) basis = weaker(basis, model.materials[bar.material].basis);
  };
  if (const ShellSection* shell = zone.section->shell()) include(shell->rebar);
  if (const BeamSection* beam = zone.section->beam()) include(beam->rebar);
  return basis;
}

}  // namespace

Finding& Reporter::add(const Comparison& comparison, const Place& place, const std::string& combination,
                       Trace trace) {
  const Status exceeded = provision_.recommendation ? Status::warning : Status::fail;
  // A size that is typed as its limit may differ from it by round-off.
  const double limit = provision_.kind == CheckKind::detailing ? 1 + 1e-9 : 1;
  return findings_.all.emplace_back(Finding{
      &provision_, comparison.utilisation() <= limit ? Status::pass : exceeded, comparison, combination,
      place, provision_.basis, comparison.note,
      place.point < 0 ? std::nullopt : context_.point_actions.length_at(place.point), std::move(trace)});
}

Finding& Reporter::add(const Place& place, const std::function<Comparison(Trace&)>& formula) {
  Trace trace(true);
  const Comparison comparison = formula(trace);
  Finding& finding = add(comparison, place, "", std::move(trace));
  finding.averaged_over.reset();
  return finding;
}

Finding& Reporter::not_checked(const Place& place, const std::string& reason) {
  return findings_.all.emplace_back(
      Finding{&provision_, Status::not_checked, {}, {}, place, provision_.basis, reason});
}

Finding& Reporter::warn(const Place& place, const std::string& reason) {
  Finding& finding = not_checked(place, reason);
  finding.status = Status::warning;
  return finding;
}

void Reporter::attempt(const Place& place, const std::function<void()>& work) {
  try {
    work();
  } catch (const NotChecked& obstacle) {
    not_checked(place, obstacle.what());
  }
}

void Reporter::paint(const Place& place, double utilisation, const Situation& situation) {
  if (provision_.recommendation || provision_.kind == CheckKind::detailing) return;
  const ResultLayout& layout = context_.results.layout;
  UtilisationField& field = findings_.fields[provision_.kind];
  field.points.resize(layout.points.size());
  field.lines.resize(layout.point_of.size());
  const auto raise = [&](Utilisation& known) {
    if (utilisation > known.value)
      known = {utilisation, static_cast<int>(situation.whole - context_.model.combinations.data()),
               &provision_};
  };
  if (place.point >= 0) {
    raise(field.points[place.point]);
  } else if (place.cell < 0) {
    std::ranges::for_each(field.points, raise);
    for (const int cell : layout.members) raise(field.lines[cell]);
  } else if (!context_.model.mesh.cells[place.cell].is_surface()) {
    raise(field.lines[place.cell]);
  } else {
    for (const int point : layout.point_of[place.cell]) {
      if (point >= 0) raise(field.points[point]);
    }
  }
}

Finding& Reporter::search(const std::vector<Situation>& situations, int count, const PlaceOf& place_of,
                          const std::function<Judge(int)>& judge_at) {
  if (situations.empty()) throw NotChecked(missing_group(&situations == &context_.service ? 2 : 1));
  std::vector<Worst> found(count);
  const int grain = 1 + std::min(count / 64, 63);
  parallel_for(count, grain, [&](int place) {
    try {
      found[place] = survey(judge_at(place), count_of(situations), place);
    } catch (const NotChecked& obstacle) {
      found[place].obstacle = obstacle.what();
    }
  });
  const auto greatest = [&] { return std::ranges::max_element(found, {}, &Worst::utilisation)->utilisation; };
  // The worst place must be exact, and so must the difference between passing and failing at every other.
  const double surveyed = greatest();
  parallel_for(count, grain, [&](int place) {
    const double threshold = found[place].utilisation > 1 ? surveyed : std::min(surveyed, 1.0);
    if (found[place].bound > std::max(threshold, 0.0))
      settle(judge_at(place), count_of(situations), place, threshold, found[place]);
  });
  // A place that cannot be checked must not hide a failure elsewhere.
  const double largest = greatest();
  const auto blocked =
      std::ranges::find_if(found, [](const Worst& worst) { return !worst.obstacle.empty(); });
  if (largest < 0) throw NotChecked(blocked->obstacle);
  if (blocked != found.end())
    not_checked(place_of(static_cast<int>(blocked - found.begin())), blocked->obstacle);
  int governing = -1;
  for (int place = 0; place < count; ++place) {
    const double utilisation = found[place].utilisation;
    if (utilisation >= 0) paint(place_of(place), utilisation, situations[found[place].situation]);
    // Of places that differ by round-off alone, as in a symmetric roof, the first is named.
    if (governing < 0 && utilisation >= largest * (1 - 1e-9) && (utilisation > 1) == (largest > 1))
      governing = place;
  }
  const Worst& worst = found[governing];
  Trace trace(true);
  const Comparison comparison =
      judge_at(governing).evaluate({worst.situation, governing, worst.site, 0, trace});
  paint(place_of(governing), comparison.utilisation(), situations[worst.situation]);
  return add(comparison, place_of(governing), situations[worst.situation].loading.name, std::move(trace));
}

Finding& Reporter::worst(const std::vector<Situation>& situations, int count, const PlaceOf& place_of,
                         const Judge::Evaluate& evaluate) {
  return search(situations, count, place_of, [&](int /*place*/) { return Judge{std::cref(evaluate)}; });
}

Finding& Reporter::search(const std::vector<Situation>& situations, const Zone& zone,
                          const std::function<Judge(int)>& judge_at) {
  const bool shell = zone.members.empty();
  const std::vector<int>& places = shell ? zone.points : zone.members;
  const auto place_of = [&](int i) {
    return shell ? context_.place_of_point(places[i]) : context_.place_of_cell(zone.cells[i]);
  };
  return search(situations, count_of(places), place_of, [&](int i) {
    const auto moved = [place = places[i]](auto formula) {
      return [place, formula = std::move(formula)](Trial trial) {
        trial.place = place;
        return formula(trial);
      };
    };
    Judge judge = judge_at(places[i]);
    judge.evaluate = moved(std::move(judge.evaluate));
    if (judge.bound) judge.bound = moved(std::move(judge.bound));
    return judge;
  });
}

Finding& Reporter::worst(const std::vector<Situation>& situations, const Zone& zone,
                         const Judge::Evaluate& evaluate) {
  return search(situations, zone, [&](int /*place*/) { return Judge{std::cref(evaluate)}; });
}

void Reporter::for_zones(const std::function<bool(const Zone&)>& applies,
                         const std::function<void(const Zone&)>& work) {
  for (const Zone& zone : context_.zones) {
    if (!applies(zone)) continue;
    const size_t before = findings_.all.size();
    attempt(context_.place_of_cell(zone.cells.front()), [&] { work(zone); });
    for (size_t i = before; i < findings_.all.size(); ++i)
      findings_.all[i].basis = weaker(findings_.all[i].basis, basis_of_materials(context_.model, zone));
  }
}

std::string missing_group(int group) {
  return "no combination has group = " + std::to_string(group);
}

Registration::Registration(Clause clause) {
  enter(std::move(clause));
}

Registration::Registration(Id sp63, Id snip, CheckKind kind, const char* title, const char* scope,
                           const Clause::Feed& feed, bool recommendation) {
  enter({{"sp63", sp63.clause, kind, title, sp63.basis, recommendation}, scope, feed});
  enter({{"snip-1975", snip.clause, kind, title, snip.basis, recommendation}, scope, feed});
}

const std::vector<Clause>& clauses() {
  return registry();
}

}  // namespace svod
