#include "codecheck/manual/stability/stability.hpp"

#include <algorithm>

#include "core/interpolate.hpp"

namespace svod::manual {

double long_term_modulus_ratio(Humidity humidity, Aggregate aggregate, Trace& trace) {
  const double c = trace("c", humidity == Humidity::dry ? 3 : 2, dim::kNone, "A6.1",
                         "long-term creep, by the humidity of the air");
  const double k_n = trace("k_n", aggregate == Aggregate::light_porous_sand ? 0.7 : 0.85, dim::kNone, "A6.1",
                           "short-term creep, by the sand");
  return trace("Ed/Eb", 0.75 * k_n / c, dim::kNone, "A6.1", "0.75 k_n / c");
}

double curvature_factor(double R2_over_R1) {
  return R2_over_R1 < 1.5
             ? 1
             : interpolate({{1.5, 1.17}, {1.75, 1.40}, {2.0, 1.63}, {2.25, 1.79}, {2.5, 1.98}}, R2_over_R1);
}

double double_curvature_load(const DoubleCurvatureInput& in, Trace& trace) {
  trace("Ed", in.Ed, dim::kStress, "A6.1", "long-term modulus");
  trace("delta", in.delta, dim::kLength, "model", "thickness");
  const double R1 = trace("R1", std::min(in.R1, in.R2), dim::kLength, "model", "smaller radius at the apex");
  const double R2 = trace("R2", std::max(in.R1, in.R2), dim::kLength, "model", "larger radius at the apex");
  const double k = trace("k", curvature_factor(R2 / R1), dim::kNone, "A6.6", "by R2 / R1");
  return trace("q_cr", 0.2 * in.Ed * square(in.delta / R2) * k, dim::kStress, "A6.6",
               "0.2 Ed (delta / R2)^2 k");
}

double imperfection_factor(double R2_over_R1) {
  const double classical = 2 / std::sqrt(3 * (1 - square(0.2)));
  return 0.2 * curvature_factor(R2_over_R1) / (classical * R2_over_R1);
}

SmoothShell ribbed_equivalent(double Ed, double b, double F, double I, Trace& trace) {
  trace("b", b, dim::kLength, "model", "spacing of the ribs");
  trace("F", F, dim::kArea, "model", "area of a rib with its strip of plate");
  trace("I", I, dim::kInertia, "model", "their inertia");
  const double delta = trace("delta_f", std::sqrt(12 * I / F), dim::kLength, "A6.7", "sqrt(12 I / F)");
  return {trace("E_f", Ed * F / (b * delta), dim::kStress, "A6.8", "Ed F / (b delta_f)"), delta};
}

Comparison long_cylinder(const SmoothShell& shell, double R, double compression, double shear, Trace& trace) {
  trace("Ed", shell.Ed, dim::kStress, "A6.1", "long-term modulus");
  const double slim = trace("delta", shell.delta, dim::kLength, "model", "thickness") /
                      trace("R", R, dim::kLength, "model", "radius");
  const double sigma = trace("sigma", std::max(0.0, compression) / shell.delta, dim::kStress, "FE",
                             "compression along the axis");
  const double tau = trace("tau", std::abs(shear) / shell.delta, dim::kStress, "FE", "membrane shear");
  const double sigma0 = trace("sigma0", 0.2 * shell.Ed * slim, dim::kStress, "A6.2", "0.2 Ed delta / R");
  const double tau0 =
      trace("tau0", 0.3 * shell.Ed * slim * std::sqrt(slim), dim::kStress, "A6.3", "0.3 Ed (delta / R)^1.5");
  return {trace("sum", sigma / sigma0 + square(tau / tau0), dim::kNone, "A6.4",
                "sigma / sigma0 + (tau / tau0)^2"),
          1, dim::kNone};
}

double short_cylinder_load(const SmoothShell& shell, double R, double l1, Trace& trace) {
  trace("Ed", shell.Ed, dim::kStress, "A6.1", "long-term modulus");
  const double slim = trace("delta", shell.delta, dim::kLength, "model", "thickness") /
                      trace("R", R, dim::kLength, "model", "radius");
  trace("l1", l1, dim::kLength, "model", "span between the diaphragms");
  const double length = trace("l1/sqrt(R*delta)", std::max(4.0, l1 / std::sqrt(R * shell.delta)), dim::kNone,
                              "A6.5", "at least 4");
  return trace("q_cr", 0.75 * shell.Ed * square(slim) / (length - 1), dim::kStress, "A6.5",
               "0.75 Ed (delta / R)^2 / (l1 / sqrt(R delta) - 1)");
}

}  // namespace svod::manual
