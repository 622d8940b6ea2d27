#include "codecheck/manual/general/principal_tension.hpp"

#include "codecheck/section/from_model.hpp"

namespace svod::manual {
namespace {

double principal_stress(const PrincipalTensionInput& in, Trace& trace) {
  trace("Nx", in.N.xx, dim::kLineForce, "FE", "membrane force along axis 1");
  trace("Ny", in.N.yy, dim::kLineForce, "FE", "membrane force along axis 2");
  trace("Nxy", in.N.xy, dim::kLineForce, "FE", "membrane shear");
  trace("delta", in.delta, dim::kLength, "model", "thickness");
  trace("Rp", in.Rp, dim::kStress, "base code", "design tensile strength, with its working factor");
  const double N1 = trace("N1", in.N.major(), dim::kLineForce, "1.48", "principal tension");
  return trace("sigma1", N1 / in.delta, dim::kStress, "1.48", "N1 / delta");
}

/// The direction, as d * d, in which the membrane force is the largest share of the yield force.
Tensor2 critical_direction(const Tensor2& N, Tensor2 yield) {
  yield += 1e-9 * yield.major() * Tensor2{1, 1, 0};
  // The share u is the larger root of det(u yield - N) = 0.
  const double a = yield.xx * yield.yy - square(yield.xy), c = N.xx * N.yy - square(N.xy);
  const double b = (N.xx * yield.yy + N.yy * yield.xx) / 2 - N.xy * yield.xy;
  const double root = std::sqrt(std::max(0.0, b * b - a * c)), u = b >= 0 ? (b + root) / a : c / (b - root);
  return (N + -u * yield).major_direction();
}

}  // namespace

Comparison principal_tension(const PrincipalTensionInput& in, Trace& trace) {
  const Comparison concrete{principal_stress(in, trace), in.Rp, dim::kStress};
  if (concrete.demand <= 0 || in.yield_forces.major() <= 0) return concrete;
  const Tensor2 direction = critical_direction(in.N, in.yield_forces);
  if (trace.recording())
    trace("theta", direction.major_angle(), dim::kAngle, "1.48", "direction in which the bars are most used");
  const double demand =
      trace("N_theta", in.N.along(direction), dim::kLineForce, "1.48", "tension in that direction");
  const double capacity = trace("N_u", in.yield_forces.along(direction), dim::kLineForce, "1.48",
                                "sum of Ra a_s cos^2 over the bars");
  const Comparison steel{demand, capacity, dim::kLineForce};
  const double by_concrete =
      trace("sigma1/Rp", concrete.utilisation(), dim::kNone, "1.48", "up to 1, no bars are needed");
  const double by_steel = trace("N_theta/N_u", steel.utilisation(), dim::kNone, "1.48",
                                "up to 1, the bars take it all; the lesser of the two counts");
  return demand > 0 && by_steel < by_concrete ? steel : concrete;
}

Comparison greatest_tension(const PrincipalTensionInput& in, Trace& trace) {
  const double sigma1 = principal_stress(in, trace);
  trace("delta_min", std::max(0.0, sigma1) * in.delta / (3 * in.Rp), dim::kLength, "1.48", "N1 / (3 Rp)");
  return {sigma1, 3 * in.Rp, dim::kStress};
}

namespace {

Finding& check_zone(const Context& context, Reporter& report, const Zone& zone,
                    Comparison (*formula)(const PrincipalTensionInput&, Trace&)) {
  return worst_plate(
      context, report, context.strength, zone, [&](const PlateSection& plate, const Trial& trial) {
        const Situation& situation = context.strength[trial.situation];
        const double Rp = context.duration_factor(situation, trial.trace) * plate.concrete().Rbt;
        return formula({situation.state.shell[trial.place].N, plate.thickness(), Rp, plate.yield_forces()},
                       trial.trace);
      });
}

const Registration kSteel({{"manual", "1.48", CheckKind::strength, "principal tension"},
                           "shells",
                           [](const Context& context, Reporter& report) {
                             report.for_zones(is_concrete_shell, [&](const Zone& zone) {
                               check_zone(context, report, zone, principal_tension);
                             });
                           }});

const Registration kThickness({{"manual", "1.48", CheckKind::strength, "principal tension within 3 Rp",
                                Basis::read, true},
                               "shells",
                               [](const Context& context, Reporter& report) {
                                 report.for_zones(is_concrete_shell, [&](const Zone& zone) {
                                   check_zone(context, report, zone, greatest_tension);
                                 });
                               }});

}  // namespace
}  // namespace svod::manual
