// The manual's formulas against hand calculations, in its own units (kgf with cm or m).

#include "codecheck/manual/general/deflection.hpp"
#include "codecheck/manual/general/joints.hpp"
#include "codecheck/manual/general/openings.hpp"
#include "codecheck/manual/general/principal_tension.hpp"
#include "codecheck/manual/shallow_shells/five_disc.hpp"
#include "codecheck/manual/stability/stability.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

using namespace manual;

TEST(PrincipalTension, SteelTakesTheWholeOfItAboveRp) {
  const Tensor2 N{-40, 20, 90};
  Trace trace(true);
  const Comparison plain = principal_tension({N, 6, 10, {}}, trace);
  EXPECT_THAT(traced(trace, "N1"), Near(84.87, 1e-4));
  EXPECT_THAT(plain.utilisation(), Near(1.414, 1e-3));
  EXPECT_THAT(principal_tension({N, 6, 10, {50, 110, 0}}, trace).utilisation(),
              Near(1, 1e-6));  // Nx + |Nxy|, Ny + |Nxy|
  EXPECT_GT(principal_tension({N, 6, 10, {49, 109, 0}}, trace).utilisation(), 1);
  EXPECT_THAT(principal_tension({N, 6, 10, Tensor2::uniaxial(100, N.major_angle())}, trace).utilisation(),
              Near(0.8487, 1e-4));
  EXPECT_THAT(principal_tension({N, 10, 10, {}}, trace).utilisation(), Near(0.8487, 1e-4));
  EXPECT_THAT(greatest_tension({N, 2.5, 10, {}}, trace).utilisation(), Near(84.87 / 75, 1e-4));
  EXPECT_THAT(greatest_tension({N, 6, 10, {}}, trace).utilisation(), Near(84.87 / 180, 1e-4));
  EXPECT_EQ(principal_tension({{-40, -20, 10}, 6, 10, {}}, trace).utilisation(), 0);
  // Where Nx < -|Nxy|, bars along y alone need Ny + Nxy^2 / |Nx|.
  EXPECT_THAT(principal_tension({{-180, 20, 90}, 2, 10, {0, 65, 0}}, trace).utilisation(), Near(1, 1e-6));
}

TEST(JointFormulas, KeysFailInBearingOrInShear) {
  Trace trace;
  ShearKeysInput keys{.S = 12900, .Rpr = 135, .Rp = 10, .depth = 1.5, .length = 10, .height = 8, .count = 8};
  EXPECT_THAT(shear_keys(keys, trace).utilisation(), Near(12900.0 / 12800));
  keys.tied = true;
  EXPECT_THAT(shear_keys(keys, trace).utilisation(), Near(12900.0 / 12960));
  keys.depth = 3;
  EXPECT_THAT(shear_keys(keys, trace).utilisation(), Near(12900.0 / 19200));
}

TEST(JointFormulas, APlainJointHasFrictionOrBondButNotBoth) {
  Trace trace;
  EXPECT_THAT(plain_joint({20, 100, 6, 10, 0.7}, trace).utilisation(), Near(20 / (0.7 * 100)));
  EXPECT_THAT(plain_joint({20, 10, 6, 10, 0.7}, trace).utilisation(), Near(20 / (0.25 * 10 * 6)));
  EXPECT_EQ(plain_joint({1, -10, 6, 10, 0.7}, trace).capacity, 0);
}

TEST(OpeningRim, EachConditionCanGovern) {
  const auto used = [](double RimInput::*value, double changed) {
    // Every condition is at a half or less.
    RimInput rim{.a = 120,
                 .delta = 5,
                 .plate_steel = 0.02,
                 .tension = 50,
                 .depth = 30,
                 .width = 25,
                 .area = 750,
                 .steel = 4,
                 .yield_force = 13600};
    rim.*value = changed;
    Trace trace;
    return opening_rim(rim, trace).utilisation();
  };
  for (const double share : {0.9, 1.1}) {
    EXPECT_THAT(used(&RimInput::depth, 3 * 5 / share), Near(share));
    EXPECT_THAT(used(&RimInput::width, 2 * 5 / share), Near(share));
    EXPECT_THAT(used(&RimInput::area, 120 * 5 / share / 2), Near(share));
    EXPECT_THAT(used(&RimInput::steel, 120 * 0.02 / share / 2), Near(share));
    EXPECT_THAT(used(&RimInput::yield_force, 120 * 50 / share / 2), Near(share));
  }
  EXPECT_THAT(used(&RimInput::tension, -1000), Near(0.5));
}

TEST(Deflection, Limits) {
  Trace trace;
  for (const auto& [span, ratio] : {std::pair{17.0, 150.0}, {18.0, 400.0}, {60.0, 400.0}, {61.0, 500.0}}) {
    EXPECT_THAT(deflection_limit(sp63_rules(), {span, span, false}, trace), Near(span / ratio)) << span;
  }
  EXPECT_THAT(deflection_limit(sp63_rules(), {30, 0, false}, trace), Near(30.0 / 150));
  for (const auto& [span, ratio] : {std::pair{1.0, 120.0}, {6.0, 200.0}, {9.0, 225.0}, {30.0, 300.0}}) {
    EXPECT_THAT(deflection_limit(sp63_rules(), {span, span, true}, trace), Near(span / ratio)) << span;
  }
  EXPECT_THAT(deflection_limit(snip_rules(), {7, 0, true}, trace), Near(0.03));
}

TEST(Stability, Appendix6) {
  Trace trace;
  const double Ed = 260000 * long_term_modulus_ratio(Humidity::normal, Aggregate::heavy, trace);
  EXPECT_THAT(Ed, Near(82875));
  EXPECT_THAT(long_term_modulus_ratio(Humidity::dry, Aggregate::heavy, trace), Near(0.2125));
  EXPECT_THAT(long_term_modulus_ratio(Humidity::wet, Aggregate::light, trace), Near(0.75 * 0.85 / 2));
  EXPECT_THAT(long_term_modulus_ratio(Humidity::normal, Aggregate::light_porous_sand, trace),
              Near(0.75 * 0.7 / 2));
  EXPECT_THAT(double_curvature_load({Ed, 6, 3000, 3000}, trace), Near(0.0663));
  EXPECT_THAT(double_curvature_load({Ed, 6, 3000, 1500}, trace), Near(0.10807, 1e-4));
  EXPECT_EQ(curvature_factor(1.49), 1);
  for (const auto& [ratio, k] : {std::pair{1.5, 1.17}, {1.875, (1.40 + 1.63) / 2}, {2.25, 1.79}, {4.0, 1.98}})
    EXPECT_THAT(curvature_factor(ratio), Near(k));
  EXPECT_THAT(imperfection_factor(1), Near(0.17, 3e-3));
  EXPECT_THAT(imperfection_factor(2), Near(0.135, 0.03));
}

TEST(Stability, FormulasForCylinders) {
  // With R = 1500: sigma0 = 66.3 and tau0 = 6.290.
  const SmoothShell shell{82875, 6};
  Trace trace;
  EXPECT_THAT(long_cylinder(shell, 1500, 6 * 60, 0, trace).utilisation(), Near(60 / 66.3));
  EXPECT_THAT(long_cylinder(shell, 1500, 6 * 60, -6 * 3, trace).utilisation(),
              Near(60 / 66.3 + square(3 / 6.290), 1e-4));
  EXPECT_THAT(long_cylinder(shell, 1500, -6 * 60, 6 * 7, trace).utilisation(), Near(square(7 / 6.290), 2e-4));
  EXPECT_THAT(short_cylinder_load(shell, 1500, 1200, trace), Near(0.08537, 1e-4));
  EXPECT_THAT(short_cylinder_load(shell, 1500, 100, trace),
              Near(0.75 * 82875 * square(6.0 / 1500) / (4 - 1)));
}

TEST(Stability, TheSmoothShellThatStandsForARibbedOne) {
  Trace trace;
  const SmoothShell shell = ribbed_equivalent(82875, 300, 1200, 60000, trace);
  EXPECT_THAT(shell.delta, Near(24.495, 1e-4));
  EXPECT_THAT(shell.Ed, Near(13533, 1e-4));
  EXPECT_THAT(double_curvature_load({shell.Ed, shell.delta, 3000, 3000}, trace), Near(0.18045, 1e-4));
}

// The expected values come from integrating the work along the hinges numerically.
TEST(FiveDisc, CollapseLoad) {
  Trace trace(true);
  FiveDiscInput roof{9, 12, 1.5, 2.25, 3000, {{0, {6000, 6000, 0}}}, 40000, 0.15};
  EXPECT_THAT(five_disc_function(roof, 0.45, 0.35, trace), Near(22.456, 1e-4));
  EXPECT_THAT(five_disc_load(roof, trace), Near(1181.9, 2e-4));
  EXPECT_NEAR(traced(trace, "v"), 0.538, 0.005);
  roof.corner_bars.clear();
  EXPECT_THAT(3000 * 1.5 / 81 * five_disc_function(roof, 1, 1, trace), Near(818.87, 1e-4));
}

TEST(FiveDisc, CornerBarsCountOnlyAsFarAsTheyReach) {
  Trace trace(true);
  five_disc_function({10,
                      10,
                      2,
                      2,
                      1000,
                      {{0, Tensor2::uniaxial(4000, -kPi / 4)}, {std::sqrt(2.0), {}}, {3, {9000, 9000, 0}}}},
                     0.4, 0.4, trace);
  EXPECT_THAT(traced(trace, "mu"), Near(1));
}

}  // namespace
}  // namespace svod::test
