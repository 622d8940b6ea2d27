// The rules of SP 63, with cracks and shear by them, against hand calculations.

#include "codecheck/section/cracks.hpp"
#include "codecheck/section/shear.hpp"
#include "tests/codecheck/sections.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

const SectionRules& sp63() {
  return rules_of(BaseCode::sp63);
}

TEST(Sp63, WorkingFactorAndDiagram) {
  Trace trace;
  EXPECT_EQ(sp63().duration_factor(true, Humidity::wet, trace), 0.9);
  EXPECT_EQ(sp63().duration_factor(false, Humidity::normal, trace), 1);
  EXPECT_THAT(sp63().diagram(sample_beam(), 0.9, trace),
              testing::FieldsAre(Near(13.05e6), 0.0015, 0.002, 0.0035));
  EXPECT_THAT(sp63().diagram(sample_beam(graded("B25", Aggregate::light)), 1, trace),
              testing::FieldsAre(Near(14.5e6), 0.0022, 0.0022, 0.0035));
  EXPECT_THAT(sp63().cracked_modulus(graded("B25")), Near(18.5e6 / 0.0015));
  EXPECT_THAT(sp63().cracked_modulus(graded("B25", Aggregate::light)), Near(18.5e6 / 0.0022));
}

TEST(Sp63, CriticalForceHoldsTheEccentricityWithinItsRange) {
  const RcSection::CompressedAxis axis{.name = "", .depth = 0.5, .inertia = 3e-3, .steel_rigidity = 1e7};
  Trace trace;
  for (const auto& [e0, de] : {std::pair{0.02, 0.15}, {0.25, 0.5}, {1.0, 1.5}}) {
    EXPECT_THAT(sp63().critical_force(graded("B25"), axis, 8, e0, trace),
                Near(square(kPi / 8) * (0.15 / (2 * (0.3 + de)) * 30e9 * 3e-3 + 0.7e7)));
  }
}

TEST(Sp63, LimitsAndDetailing) {
  for (const auto& [span, ratio] :
       {std::pair{1.0, 120.0}, {3, 150}, {6, 200}, {9, 225}, {24, 300}, {40, 300}})
    EXPECT_THAT(sp63().deflection_limit(span), Near(span / ratio));
  EXPECT_THAT(sp63().least_ratio({}), Near(0.001));
  for (const auto& [slenderness, ratio] : {std::pair{10.0, 0.001}, {52, 0.00175}, {100, 0.0025}})
    EXPECT_THAT(sp63().least_ratio(slenderness), Near(ratio));
  EXPECT_THAT(sp63().cover(0.1, true, Exposure::indoors, false), Near(0.020));
  EXPECT_THAT(sp63().cover(0.1, true, Exposure::indoors, true), Near(0.015));
  EXPECT_THAT(sp63().cover(0.5, false, Exposure::outdoors, false), Near(0.030));
  for (const auto& [thickness, spacing] : {std::pair{0.04, 0.16}, {0.15, 0.2}, {0.2, 0.3}, {0.3, 0.4}})
    EXPECT_THAT(greatest_spacing(thickness), Near(spacing));
  EXPECT_THAT(sp63().prestress_limit(graded("A800").steel.value(), false, 10), Near(0.9 * 800e6));
  EXPECT_THAT(sp63().prestress_limit(graded("K1500").steel.value(), false, 10), Near(0.8 * 1500e6));
}

TEST(Sp63, LossesOfPretensionedBars) {
  const auto losses = [](const TendonSteel& tendon, bool heat_cured, double stress) {
    Trace trace;
    return sp63().losses({graded("A800"), graded("B30", Aggregate::heavy, heat_cured), tendon,
                          Humidity::normal, stress, 0, 20, 0.01},
                         trace) /
           1e6;
  };
  const double alpha = 200 / 32.5, creep = 0.8 * alpha * 2.3 / (1 + alpha * 0.01 * (1 + 0.8 * 2.3));
  // Relaxation, temperature, mould and anchors; then shrinkage and creep.
  const double first = (70 - 20) + 1.25 * 65 + 30 + 2e5 * 0.002 / 20;
  EXPECT_THAT(losses({.pretensioned = true}, true, 700e6),
              Near(first + 0.85 * (40 + creep * 0.01 * (700 - first))));
  EXPECT_THAT(losses({.pretensioned = true, .electric = true, .concrete_stress = 8e6}, false, 700e6),
              Near(0.03 * 700 + 40 + creep * 8));
  EXPECT_THAT(losses({.pretensioned = true, .electric = true, .concrete_stress = 1e6}, false, 700e6),
              Near(100));
  EXPECT_THAT(losses({.pretensioned = true, .concrete_stress = 8e6}, false, 150e6),
              Near(0 + 30 + 20 + 40 + creep * 8));
}

TEST(Sp63, LossesOfPostTensionedStrand) {
  for (const auto& [name, Eb, phi, shrinkage] :
       {std::tuple{"B35", 34.5, 3.0, 2e-4}, {"B40", 36, 2.8, 2.5e-4}, {"B45", 37, 2.6, 3e-4}}) {
    const double alpha = 195 / Eb, creep = 0.8 * alpha * phi * 10 / (1 + alpha * 0.01 * (1 + 0.8 * phi));
    const double common = 60 + 0.75 * 195e3 * shrinkage + creep;
    TendonSteel tendon{.joint_slip = 0.0012, .concrete_stress = 10e6};
    const LossInput in{graded("K1500"), graded(name), tendon, Humidity::dry, 1200e6, 60e6, 30, 0.01};
    Trace trace;
    EXPECT_THAT(sp63().losses(in, trace) / 1e6,
                Near((0.22 * 0.8 - 0.1) * 1200 + 195e3 * 0.0032 / 30 + common));
    tendon = {.electric = true, .concrete_stress = 10e6};
    EXPECT_THAT(sp63().losses(in, trace) / 1e6, Near(0.05 * 1200 + common));
  }
}

TEST(Cracks, FormationInABeamWithAnAxialForce) {
  const double steel = 200.0 / 30 * 2 * kTwoBars, A = 0.15 + steel, W = (3.125e-3 + steel * 0.04) / 0.25;
  const auto used = [](double N, double M) {
    Trace trace;
    return crack_formation(sp63(), sample_beam(), {N, M, 0, 0, 0, 0}, trace).utilisation();
  };
  for (const double N : {-3e5, 0.0, 1e5}) {
    const double Mcrc = 1.3 * 1.55e6 * W - N * W / A;
    EXPECT_THAT(used(N, Mcrc), Near(1));
    EXPECT_LT(used(N, -0.99 * Mcrc), 1);
    EXPECT_GT(used(N, -1.01 * Mcrc), 1);
  }
  EXPECT_THAT(used(1.55e6 * A, 0), Near(1));
  // A flange in tension has less to give.
  EXPECT_THAT(sp63().cracking_ratio({0, 1.55e6, 0, 1.25}, concrete_named("B25")), Near(1 / 1.1));
}

// Mcrc = 2.205 kN m; under 3.6 kN m: sigma_s = 266.3 MPa, psi_s = 0.510, ls = 320 mm, a = 0.109 mm, or 0.152
// long-term.
TEST(Cracks, WidthInAStrip) {
  const SectionVector moment{0, 0, 0, 3600, 0, 0};
  const CrackLimit limit = crack_limit(thin_plate(), Exposure::indoors, 3);
  EXPECT_THAT(cracking_ratio(sp63(), thin_plate(), moment), Near(3.6 / 2.205, 2e-3));
  Trace trace(true);
  const Comparison sustained = crack_width(sp63(), thin_plate(), moment, moment, limit, trace);
  EXPECT_THAT(traced(trace, "sigma_s"), Near(266.3e6, 5e-3));
  EXPECT_THAT(traced(trace, "psi_s"), Near(0.510, 5e-3));
  EXPECT_THAT(sustained.demand, Near(0.152e-3, 0.01));
  EXPECT_THAT(sustained.capacity, Near(0.3e-3));
  const Comparison brief = crack_width(sp63(), thin_plate(), moment, SectionVector::Zero(), limit, trace);
  EXPECT_THAT(brief.demand, Near(0.109e-3, 0.01));
  EXPECT_THAT(brief.capacity, Near(0.4e-3));
  EXPECT_EQ(crack_width(sp63(), thin_plate(), 0.6 * moment, 0.6 * moment, limit, trace).demand, 0);
  // The width goes with M - 0.8 Mcrc. With 3.6 of 7.5 kN m lasting, it is a2 + 0.4 a3.
  const Comparison both = crack_width(sp63(), thin_plate(), 7.5 / 3.6 * moment, moment, limit, trace);
  EXPECT_THAT(both.utilisation(), Near(0.1087 * ((7.5 - 1.764) / (3.6 - 1.764) + 0.4) / 0.4, 0.01));
  EXPECT_GT(crack_width(sp63(), thin_plate(), 1.6 * moment, 1.6 * moment, limit, trace).utilisation(), 1);
}

TEST(Cracks, ACompressionStaysWhileTheMomentGrows) {
  // The stress of the bottom bars of the beam, with the depth x of the compression found by halving.
  const double N = 2e5, As = 2 * kTwoBars, n = 2e11 / (18.5e6 / 0.0015);
  const auto stress = [&](double M) {
    double low = 0, high = 0.45, sigma = 0;
    for (int step = 0; step < 50; ++step) {
      const double x = (low + high) / 2, C = (M + 0.2 * N) / (0.45 - x / 3);
      sigma = n * 2 * C / (0.3 * x) * (0.45 - x) / x;
      (C - sigma * As < N ? low : high) = x;
    }
    return sigma;
  };
  const double steel = As * 200 / 30, A = 0.15 + steel, drop = steel * 0.2 / A;
  const double W = (3.125e-3 + steel * 0.04 - A * square(drop)) / (0.25 - drop);
  const double Mcrc = 1.3 * 1.55e6 * W + N * (W / A - drop), M = 1.2e5;
  Trace trace;
  const SectionVector forces{-N, -M, 0, 0, 0, 0};
  EXPECT_THAT(
      crack_width(sp63(), sample_beam(graded("B25"), "A500", As, 0), forces, forces, {3e-4, 4e-4}, trace)
          .demand,
      Near(1.4 * 0.5 * (stress(M) - 0.8 * stress(Mcrc)) / 2e11 * 0.4, 0.01));
}

TEST(Cracks, PureShearOpensDiagonalCracks) {
  // The bars each take Nxy, and the struts 2 Nxy: e1 = 2 es + ec.
  const SectionVector shear{0, 0, 4e5, 0, 0, 0};
  Trace trace(true);
  EXPECT_GT(crack_width(sp63(), doubly_reinforced(1e-3), shear, shear, {3e-4, 4e-4}, trace).demand, 0);
  EXPECT_THAT(traced(trace, "eps_s"), Near(2 * 4e5 / (2e-3 * 2e11) + 8e5 / (0.2 * 18.5e6 / 0.0015), 1e-3));
}

TEST(Cracks, SpacingAndFactorsOfTheWidth) {
  const auto width = [](double ds, double ratio, double bond = 1, bool tension = false) {
    Trace trace;
    return sp63().crack_width({{1e-3, ratio, ds, 1, 0, bond, tension}, 2, 0.5}, "", trace) / (0.6 * 1e-3);
  };
  for (const auto& [ds, ratio, ls] : {std::tuple{0.012, 0.02, 0.3},
                                      {0.012, 0.1, 0.12},
                                      {0.006, 0.1, 0.1},
                                      {0.006, 0.005, 0.24},
                                      {0.012, 0.005, 0.4}})
    EXPECT_THAT(width(ds, ratio), Near(0.5 * ls));
  EXPECT_THAT(width(0.012, 0.02, 1.2), Near(0.5 * 0.3));
  EXPECT_THAT(width(0.012, 0.02, 1.3, true), Near(0.8 * 1.2 * 0.3));
  EXPECT_EQ(sp63().long_term_widening(), 1.4);
}

// The same strip: 1 / r = 0.01952 per m short-term and 0.02432 long-term.
TEST(Stiffness, OfACrackedAndOfAnUncrackedStrip) {
  const double elastic = 3600 / (30e9 * std::pow(0.08, 3) / 12);
  const StiffnessFactors cracked =
      secant_stiffness(sp63(), thin_plate(), {0, 0, 0, 3600, 0, 0}, Humidity::normal);
  EXPECT_THAT(elastic / cracked.short_term, Near(0.01952, 0.01));
  EXPECT_THAT(elastic / cracked.long_term, Near(0.02432, 0.01));
  const StiffnessFactors whole = secant_stiffness(sp63(), thin_plate(), {0, 0, 0, 1000, 0, 0}, Humidity::dry);
  EXPECT_THAT(whole.short_term, Near(0.85));
  EXPECT_THAT(whole.long_term, Near(1 / 4.6));
}

TEST(Stiffness, CreepOfCrackedConcreteGoesWithTheHumidity) {
  for (const auto& [humidity, strain] :
       {std::pair{Humidity::wet, 0.0024}, {Humidity::normal, 0.0028}, {Humidity::dry, 0.0034}}) {
    EXPECT_THAT(sp63().cracked_stiffness(graded("B25"), {{}, 2, 0.5}, true, humidity),
                testing::FieldsAre(Near(18.5e6 / strain), Near(0.6), 1));
  }
  EXPECT_THAT(sp63().uncracked_stiffness(concrete_named("B25"), Humidity::wet).long_term, Near(1 / 2.8));
}

TEST(Shear, TheFactorForAxialForce) {
  const Concrete concrete{.Rb = 10, .Rbt = 1};
  Trace trace;
  for (const auto& [stress, factor] :
       {std::pair{0.0, 1.0}, {-1.0, 1.1}, {-4.0, 1.25}, {-8.0, 0.5}, {1.0, 0.5}, {3.0, 0.0}}) {
    const ShearInput in{concrete, 1, 1, 1, 2 * stress, 2};
    EXPECT_NEAR(sp63().beam_shear_capacity(in, trace), 0.5 * factor, 1e-12) << stress;
    EXPECT_NEAR(sp63().plate_shear_capacity(in, trace), 0.5 * std::clamp(factor, 0.2, 1.0), 1e-12) << stress;
  }
}

TEST(Shear, StirrupsCountWithinTheirLimits) {
  const auto capacity = [](double qsw, double spacing, double N = 0) {
    Trace trace;
    return sp63().beam_shear_capacity({concrete_named("B25"), 0.9, 0.3, 0.45, N, 0.15, qsw, spacing}, trace);
  };
  const double Rb = 0.9 * 14.5e6, Rbt = 0.9 * 1.05e6,
               plain = 0.5 * Rbt * 0.3 * 0.45;  // 0.25 Rbt b = 70.9 kN/m
  EXPECT_THAT(capacity(70e3, 0.1), Near(plain));
  EXPECT_THAT(capacity(72e3, 0.1), Near(plain + 72e3 * 0.45));
  EXPECT_THAT(capacity(3e5, 0.4), Near(Rbt * 0.3 * square(0.45) / 0.4));
  EXPECT_THAT(capacity(3e5, 0.46), Near(plain));
  EXPECT_THAT(capacity(2e6, 0.05), Near(0.3 * Rb * 0.3 * 0.45));
  EXPECT_THAT(capacity(2e6, 0.05, -0.8 * Rb * 0.15), Near(0.5 * 0.3 * Rb * 0.3 * 0.45));
}

TEST(Shear, APlateHasTheDepthOfItsStretchedBars) {
  const auto used = [](const Resultants& forces) {
    Trace trace;
    return plate_shear(sp63(), thin_plate(), forces, 1, trace).utilisation();
  };
  const double capacity = 0.5 * 1.05e6 * 0.06;
  EXPECT_THAT(used({{}, {}, 10e3, -5e3}), Near(15e3 / capacity));
  EXPECT_THAT(used({{}, {3000, 0, 0}, 20e3, 0}), Near(20e3 / capacity));
  EXPECT_THAT(used({{}, {-3000, 0, 0}, 20e3, 0}), Near(20e3 / (0.5 * 1.05e6 * 0.02)));
  EXPECT_THAT(used({{1.05e6 * 0.08, 0, 0}, {}, 10e3, 15e3}), Near(10e3 / (0.5 * capacity) + 15e3 / capacity));
}

TEST(Shear, ABeamWithTorsion) {
  const auto used = [](const Links& links, const Six& forces) {
    Trace trace;
    return beam_shear(sp63(), sample_beam(), links, forces, 1, trace).utilisation();
  };
  const Links links{78.54e-6, 0.15, 300e6, 2};
  const double qsw = 2 * 78.54e-6 * 300e6 / 0.15, concrete = 0.5 * 1.05e6 * 0.3 * 0.45;
  EXPECT_THAT(used({}, {0, 0, 1e5, 0, 0, 0}), Near(1e5 / concrete));
  EXPECT_THAT(used(links, {0, 0, 1e5, 1e4, 0, 0}), Near(1e5 / (concrete + qsw * 0.45) + 1e4 / (0.08 * qsw)));
  // Further legs run along the depth only.
  EXPECT_THAT(used({78.54e-6, 0.15, 300e6, 3}, {0, -5e4, 1e5, 0, 0, 0}),
              Near(1e5 / (concrete + 1.5 * qsw * 0.45) + 5e4 / ((0.5 * 1.05e6 * 0.5 + qsw) * 0.25)));
  // Plain concrete has 0.5 Rbt on Saint-Venant's modulus; so have stirrups further apart than the tube is
  // wide.
  const double plain = 0.5 * 1.05e6 * 0.09 * 0.5 / (3 + 1.8 * 0.6);
  EXPECT_THAT(used({}, {0, 0, 0, 5e3, 0, 0}), Near(5e3 / plain));
  EXPECT_THAT(used({78.54e-6, 0.21, 300e6, 2}, {0, 0, 0, 1e4, 0, 0}), Near(1e4 / plain));
  EXPECT_THAT(used({2e-4, 0.05, 300e6, 2}, {0, 0, 0, 7e4, 0, 0}), Near(7e4 / (0.1 * 14.5e6 * 0.09 * 0.5)));
  EXPECT_GT(used({}, {2 * 1.05e6 * 0.15, 0, 1e3, 0, 0, 0}), 1);
  Trace trace;
  EXPECT_THAT(torsion_pull(sp63(), sample_beam(), -1e4, trace), Near(1e4 * 1.2 / (2 * 0.08)));
}

TEST(Shear, ABoxHasOnlyItsWalls) {
  std::vector<Rod> rods;
  for (const double y : {-0.175, 0.175}) {
    for (const double z : {-0.275, 0.275}) rods.push_back({y, z, 2e-4, 0.016, &graded("A500")});
  }
  const auto used = [&](const Links& links, const Six& forces) {
    Trace trace;
    return beam_shear(sp63(), member_of(graded("B25"), {ShapeType::box, 0.4, 0.6, 0.05, 0.05}, rods), links,
                      forces, 1, trace)
        .utilisation();
  };
  const double bredt = 2 * 0.35 * 0.55 * 0.05;
  EXPECT_THAT(used({}, {0, 1e4, 1e4, 0, 0, 0}), Near(1e4 / (0.5 * 1.05e6 * 0.1) * (1 / 0.575 + 1 / 0.375)));
  EXPECT_THAT(used({}, {0, 0, 0, 2e4, 0, 0}), Near(2e4 / (0.5 * 1.05e6 * bredt)));
  EXPECT_THAT(used({2e-4, 0.05, 300e6, 2}, {0, 0, 0, 2e4, 0, 0}), Near(2e4 / (0.3 * 14.5e6 * bredt)));
}

TEST(Shear, Punching) {
  const auto used = [](const PunchingInput& in) {
    Trace trace;
    return punching(sp63(), doubly_reinforced(5e-4), in, 0.9, trace).utilisation();
  };
  const double per_length = 0.9 * 1.05e6 * 0.17;
  EXPECT_THAT(used({-2e5}), Near(2e5 / (per_length * 4 * 0.17)));
  // A bearing of 300 x 500 mm has a perimeter of 470 x 670 mm.
  const double F_u = per_length * 2 * (0.47 + 0.67),
               I = 2 * 0.67 * square(0.235) + 2 * std::pow(0.47, 3) / 12;
  EXPECT_THAT(used({3e5, 0, {0.5, 0.3}}), Near(3e5 / F_u));
  EXPECT_THAT(used({3e5, -4e4, {0.5, 0.3}}), Near(3e5 / F_u + 4e4 / (2 * per_length * I / 0.235)));
  EXPECT_THAT(used({1e5, 0, {0.3, 0.5}, 0.5}), Near(1.5 * 1e5 / (F_u / 2)));
  // One of 300 x 300 mm flush with an edge has a U with legs of 385 mm, whose tips are furthest from its
  // centroid.
  const double u = 2 * 0.385 + 0.47, tips = (square(0.385) + 0.47 * 0.385) / u;
  const double W = (2 * std::pow(0.385, 3) / 3 + 0.47 * square(0.385) - u * square(tips)) / tips;
  EXPECT_GE(used({0, 2e4, {0.3, 0.3}, 0.5}), 2e4 / (2 * per_length * W));
  EXPECT_EQ(sp63().punching_factor(concrete_named("B25", Aggregate::light)), 1);
}

}  // namespace
}  // namespace svod::test
