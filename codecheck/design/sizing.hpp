// What the design of plates and that of beams share.

#pragma once

#include <array>
#include <functional>
#include <optional>

#include "codecheck/context.hpp"
#include "codecheck/search.hpp"

namespace svod {

/// The worst utilisation at a place, exact wherever it may pass 1. What cannot be judged counts as failing.
double utilisation_at(const Judge& judge, const std::vector<Situation>& situations, int place);

/// The least factor within [least, most] at which a falling utilisation is at most 1, to within 1.5 %.
/// Nothing if there is none.
std::optional<double> least_factor(const std::function<double(double)>& utilisation, double least,
                                   double start, double most);

/// Areas of steel that grow with one factor. They start as a multiple of `guess`, which has the right
/// proportions where tension governs, and never fall below `least`. Beyond twice the guess it is the concrete
/// that needs help, so then all of them grow.
template <size_t N>
struct SteelFamily {
  using Areas = std::array<double, N>;
  static constexpr double kMostFactor = 12;

  Areas guess{}, least{};

  [[nodiscard]] Areas at(double factor) const {
    Areas areas;
    for (size_t i = 0; i < N; ++i)
      areas[i] = std::max(std::min(factor, 4.0) * guess[i], least[i] * std::max(1.0, square(factor) / 4));
    return areas;
  }

  /// The least of the family from `from` on that passes.
  [[nodiscard]] std::optional<double> size(const std::function<double(const Areas&)>& utilisation,
                                           double from) const {
    double idle = 2;  // up to this factor, the least steel is all there is
    for (size_t i = 0; i < N; ++i) idle = guess[i] > 0 ? std::min(idle, least[i] / guess[i]) : idle;
    const double lowest = std::max({from, idle, 0.05});
    return least_factor([&](double factor) { return utilisation(at(factor)); }, lowest,
                        from > 0 ? lowest : std::max(lowest, 1.0), kMostFactor);
  }
};

/// The cover for bars of that diameter.
double design_cover(const Context& context, double depth, bool plate, double diameter);

void design_plate(const Context& context, const Zone& zone, ShellSection& section, Reinforcement& summary,
                  RequiredSteel& fields);
void design_beam(const Context& context, const Zone& zone, BeamSection& section, Reinforcement& summary,
                 RequiredSteel& fields);

}  // namespace svod
