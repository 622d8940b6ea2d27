#include "model/catenary.hpp"

#include <cmath>

namespace svod {

double length_for_sag(const Vec3& chord, double sag, double stretch) {
  // The catenary z = a cosh(x / a) has t = span / (2 a), and its sag grows with t.
  const double span = std::hypot(chord.x, chord.y);
  const auto length = [&](double t) { return std::hypot(chord.z, span * std::sinh(t) / t); };
  double low = 1e-9, high = 20;
  for (int step = 0; step < 60; ++step) {
    const double t = std::sqrt(low * high);
    (length(t) / 2 * std::tanh(t / 2) < sag ? low : high) = t;
  }
  const double a = span / (2 * low), hanging = length(low), middle = std::atanh(chord.z / hanging);
  const double elongation = stretch * a * (span + a * std::sinh(2 * low) * std::cosh(2 * middle)) / 2;
  return hanging / (1 + elongation / hanging);
}

}  // namespace svod
