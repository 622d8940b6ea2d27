// The factors are recalled from SP 20.13330 and SNiP II-6-74.

#include "codecheck/combinations.hpp"

#include <algorithm>

#include "core/parallel.hpp"

namespace svod {
namespace {

using Terms = std::vector<Combination::Term>;

constexpr double kFavourableFactor = 0.9, kPrestressFactor = 1.1;
constexpr size_t kMostChoices = 256;

bool is_snip(const Model& model) {
  return model.check && model.check->code == BaseCode::snip_1975;
}

bool is_short(const LoadCase& c) {
  return c.kind != CaseKind::permanent && c.kind != CaseKind::long_term;
}

double load_factor(const Model& model, const LoadCase& c) {
  const auto is_weight = [](const auto& load) { return load.type == DistributedLoad::Type::self_weight; };
  const bool own_weight =
      std::ranges::all_of(c.distributed, is_weight) && std::ranges::all_of(c.nodal, &NodalLoad::own_weight);
  const double permanent = !c.prestress.empty() ? kPrestressFactor : own_weight ? 1.1 : 1.3;
  return c.load_factor.value_or(
      std::array{permanent, 1.3, 1.3, 1.4, is_snip(model) ? 1.2 : 1.4, 1.2}[static_cast<int>(c.kind)]);
}

bool exclude_each_other(const LoadCase& a, const LoadCase& b) {
  if (!a.exclusive.empty() || !b.exclusive.empty()) return a.exclusive == b.exclusive;
  return a.kind == b.kind && (a.kind == CaseKind::snow || a.kind == CaseKind::wind);
}

void require_few(const Model& model, size_t count) {
  if (count <= kMostChoices) return;
  throw InputError(
      {model.file, 0, "cases"},
      "the cases combine in more than " + std::to_string(kMostChoices) +
          " ways; mark those that are `exclusive`, or list the ones that matter under [combinations]");
}

/// Every list of variable cases that may act together.
std::vector<std::vector<int>> variable_choices(const Model& model) {
  std::vector<std::vector<int>> choices{{}};
  for (int c = 0; c < count_of(model.cases); ++c) {
    if (model.cases[c].kind == CaseKind::permanent) continue;
    for (size_t i = 0, before = choices.size(); i < before; ++i) {
      if (std::ranges::any_of(
              choices[i], [&](int other) { return exclude_each_other(model.cases[other], model.cases[c]); }))
        continue;
      choices.push_back(choices[i]);
      choices.back().push_back(c);
    }
    require_few(model, choices.size());
  }
  return choices;
}

/// Appends to `start` each way of giving the `left` cases the factors from place `rank` on; the last factor
/// serves all further cases.
void add_rankings(const std::vector<double>& factors, size_t rank, Terms start, const std::vector<int>& left,
                  std::vector<Terms>& result) {
  if (left.empty() || rank + 1 == factors.size()) {
    for (const int c : left) start.push_back({c, factors.back()});
    result.push_back(start);
    return;
  }
  for (const int leader : left) {
    Terms longer = start;
    longer.push_back({leader, factors[rank]});
    std::vector<int> rest = left;
    std::erase(rest, leader);
    add_rankings(factors, rank + 1, longer, rest, result);
  }
}

/// Each choice with its combination factors, once for each order of its short-term cases that makes a
/// difference.
std::vector<Terms> weighted_choices(const Model& model) {
  std::vector<Terms> result;
  for (std::vector<int> choice : variable_choices(model)) {
    Terms long_term;
    for (const int c : choice) {
      if (!is_short(model.cases[c])) long_term.push_back({c, 1});
    }
    std::erase_if(choice, [&](int c) { return !is_short(model.cases[c]); });
    std::vector<double> factors = model.check ? model.check->combination_factors : std::vector<double>{};
    if (factors.empty())
      factors = is_snip(model) ? std::vector{choice.size() > 1 ? 0.9 : 1} : std::vector{1.0, 0.9, 0.7};
    while (factors.size() > 1 && factors.back() == factors[factors.size() - 2]) factors.pop_back();
    add_rankings(factors, 0, long_term, choice, result);
    require_few(model, result.size());
  }
  return result;
}

enum class Family { ultimate, favourable, service };

/// The permanent part of a combination.
struct Permanent {
  std::string name;
  Terms terms;
  int together = 0;  ///< how many of its cases have the level of the family
};

/// The permanent cases are high or low together. But prestress, and a case with a `favourable_factor`, is
/// taken at each of its two values whatever the others do; prestress even in the second group.
std::vector<Permanent> permanent_parts(const Model& model, Family family) {
  std::vector<Permanent> parts{{std::array{"ultimate", "favourable", "service"}[static_cast<int>(family)]}};
  for (int c = 0; c < count_of(model.cases); ++c) {
    const LoadCase& load_case = model.cases[c];
    if (load_case.kind != CaseKind::permanent) continue;
    const double high = load_factor(model, load_case),
                 low = load_case.favourable_factor.value_or(kFavourableFactor);
    const bool alone =
        !load_case.prestress.empty() || (load_case.favourable_factor && family != Family::service);
    for (size_t i = 0, count = parts.size(); i < count; ++i) {
      if (alone) {
        parts.push_back(parts[i]);
        parts.back().name += "_low_" + load_case.name;
        parts.back().terms.push_back({c, low});
      }
      parts[i].terms.push_back({c, alone || family == Family::ultimate ? high
                                   : family == Family::service         ? 1
                                                                       : low});
      parts[i].together += alone ? 0 : 1;
    }
    require_few(model, parts.size());
  }
  return parts;
}

}  // namespace

double long_term_share(const LoadCase& load_case) {
  return load_case.long_term_part.value_or(
      std::array{1.0, 1.0, 0.0, 0.5, 0.0, 0.0}[static_cast<int>(load_case.kind)]);
}

Combination long_term_part(const Model& model, const Combination& combination) {
  Combination part = combination;
  for (auto& term : part.terms) term.factor *= long_term_share(model.cases[term.load_case]);
  return part;
}

Combination sustained_part(const Model& model, const Combination& combination) {
  if (!is_snip(model)) return long_term_part(model, combination);
  Combination part = combination;
  for (auto& term : part.terms) {
    const LoadCase& load_case = model.cases[term.load_case];
    if (load_case.kind == CaseKind::wind || load_case.kind == CaseKind::crane)
      term.factor *= long_term_share(load_case);
  }
  return part;
}

std::vector<Combination> generate_combinations(const Model& model) {
  const std::vector<Terms> choices = weighted_choices(model);
  std::vector<Combination> result;
  for (const Family family : {Family::ultimate, Family::favourable, Family::service}) {
    const std::vector<Permanent> parts = permanent_parts(model, family);
    require_few(model, parts.size() * choices.size());
    for (const Permanent& permanent : parts) {
      for (const Terms& choice : choices) {
        // A lone case at its low value is only a lighter load.
        if (family == Family::favourable &&
            (permanent.together == 0 || (choice.empty() && permanent.terms.size() == 1)))
          continue;
        Combination combination{permanent.name, permanent.terms, family == Family::service ? 2 : 1};
        for (const auto& [c, factor] : choice) {
          combination.name += "+" + model.cases[c].name;
          combination.terms.push_back(
              {c, factor * (family == Family::service ? 1 : load_factor(model, model.cases[c]))});
        }
        while (std::ranges::count(model.cases, combination.name, &LoadCase::name) > 0 ||
               std::ranges::count(result, combination.name, &Combination::name) > 0)
          combination.name += "+";
        if (!combination.terms.empty()) result.push_back(combination);
      }
    }
  }
  return result;
}

}  // namespace svod
