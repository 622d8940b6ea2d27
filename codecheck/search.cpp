#include "codecheck/search.hpp"

#include <algorithm>

namespace svod {
namespace {

/// A survey goes on to a second trial while its bound is this far above the worst found.
constexpr double kUsualSlack = 1.8;
constexpr int kMostSurveyed = 2;

void try_one(const Judge& judge, int item, int place, double to_beat, bool thorough, Worst& worst) {
  Trace silent;
  try {
    const double utilisation =
        judge.evaluate({item / judge.sites, place, item % judge.sites, to_beat, silent, thorough})
            .utilisation();
    // Of trials that differ by round-off alone, the first is named.
    if (utilisation <= worst.utilisation * (1 + 1e-9) && (utilisation <= 1 || worst.utilisation > 1)) return;
    worst.utilisation = utilisation;
    worst.situation = item / judge.sites;
    worst.site = item % judge.sites;
  } catch (const NotChecked& obstacle) {
    if (worst.obstacle.empty()) worst.obstacle = obstacle.what();
  }
}

/// Calls `visit(item, bound)` from the highest bound down, while it returns true.
template <class Visit>
void by_falling_bound(const Judge& judge, int situations, int place, const Visit& visit) {
  Trace silent;
  std::vector<double> bounds(situations * judge.sites);
  for (int item = 0; item < std::ssize(bounds); ++item)
    bounds[item] = judge.bound({item / judge.sites, place, item % judge.sites, 0, silent});
  for (auto top = std::ranges::max_element(bounds); *top >= 0; top = std::ranges::max_element(bounds)) {
    if (!visit(static_cast<int>(top - bounds.begin()), *top)) return;
    *top = -1;
  }
}

}  // namespace

Worst survey(const Judge& judge, int situations, int place) {
  Worst worst;
  if (!judge.bound) {
    for (int item = 0; item < situations * judge.sites; ++item) try_one(judge, item, place, 0, true, worst);
    return worst;
  }
  int tried = 0;
  by_falling_bound(judge, situations, place, [&](int item, double bound) {
    worst.bound = std::max(worst.bound, bound);
    if (tried > 0 && bound <= kUsualSlack * worst.utilisation) return false;
    try_one(judge, item, place, std::max(0.0, worst.utilisation), false, worst);
    return ++tried < kMostSurveyed;
  });
  return worst;
}

void settle(const Judge& judge, int situations, int place, double threshold, Worst& worst) {
  if (!judge.bound || worst.bound <= threshold) return;
  by_falling_bound(judge, situations, place, [&](int item, double bound) {
    const double to_beat = std::max(threshold, worst.utilisation);
    if (bound > to_beat) try_one(judge, item, place, to_beat, true, worst);
    return bound > to_beat;
  });
}

}  // namespace svod
