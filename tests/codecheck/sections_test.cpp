// Normal strength against hand calculations by SP 63, and the quick bounds on it.
//
// The hand values have the code's block of even stress. The resultant of the bilinear diagram lies 2.5 %
// deeper than that of the block (3.5 % in a corner), and the search for the limit ends up to 0.5 % short of
// it.

#include "tests/codecheck/sections.hpp"

#include "codecheck/section/strength_bounds.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

TEST(NormalStrength, BendingOfAStrip) {
  // x = 435 * 251 / 14500 = 7.53 mm; Mu = 435 * 251 * (60 - 3.77) = 6.14 kN m
  EXPECT_THAT(capacity_factor(thin_plate(), {0, 0, 0, 1000, 0, 0}), Near(6.14, 0.01));
  EXPECT_THAT(capacity_factor(thin_plate(), {0, 0, 0, -1000, 0, 0}),
              Near(0.435 * 251 * (0.020 - 0.00377), 0.02));
}

TEST(NormalStrength, MembraneStates) {
  const PlateSection plate = doubly_reinforced(5e-4);
  EXPECT_THAT(capacity_factor(plate, {1, 0, 0, 0, 0, 0}), Near(435e3, 1e-3));
  EXPECT_THAT(capacity_factor(plate, {0, 0, 1, 0, 0, 0}), Near(435e3, 1e-3));
  EXPECT_THAT(capacity_factor(plate, {1, 1, 1, 0, 0, 0}), Near(435e3 / 2, 1e-3));  // Nx + |Nxy|
  EXPECT_THAT(capacity_factor(plate, {-1, 0, 0, 0, 0, 0}), Near(14.5e6 * 0.2 + 400e3, 2e-3));
}

TEST(NormalStrength, StrutsLimitTheShearOfAHeavilyReinforcedPlate) {
  const double limit = 0.3 * 14.5e6 * 0.2,
               found = capacity_factor(doubly_reinforced(3e-3), {0, 0, 1, 0, 0, 0});
  EXPECT_THAT(found, Near(limit, 0.02));
}

TEST(NormalStrength, ShearAndBendingShareTheBars) {
  const PlateSection plate = doubly_reinforced(5e-4);
  const double shear = capacity_factor(plate, {0, 0, 1, 0, 0, 0}),
               moment = capacity_factor(plate, {0, 0, 0, 1, 1, 0});
  EXPECT_LT(capacity_factor(plate, {0, 0, 0.8 * shear, 0.8 * moment, 0.8 * moment, 0}), 1);
}

TEST(NormalStrength, BarsInTheWrongDirectionCarryNothing) {
  const PlateSection one_way(graded("B25"), 0.1, {{0, 0, 5e-4, 0.01, &graded("A500")}});
  EXPECT_LT(capacity_factor(one_way, {0, 1000, 0, 0, 0, 0}), 0.01);
}

TEST(NormalStrength, AnEccentricallyCompressedBeam) {
  // Both rows yield: x = (N + (Rs - Rsc) As) / (Rb b); M = Rb b x (h - x) / 2 + (Rs + Rsc) As 0.2
  const double N = 600e3, x = (N + 35e6 * kTwoBars) / (14.5e6 * 0.3),
               M = 14.5e6 * 0.3 * x * (0.5 - x) / 2 + 835e6 * kTwoBars * 0.2;
  EXPECT_THAT(capacity_factor(sample_beam(), {-N, M, 0, 0, 0, 0}), Near(1, 0.015));
}

TEST(NormalStrength, ConvergesAndTurnsWithItsBarsForAnyForces) {
  std::mt19937 generator(5);  // NOLINT(cert-msc51-cpp)
  const auto random = [&] { return std::uniform_real_distribution(-1.0, 1.0)(generator); };
  for (int trial = 0; trial < 300; ++trial) {
    const double n = std::pow(10, 4.5 + 1.5 * random()), m = std::pow(10, 3.5 + random()),
                 angle = 3 * random();
    const Resultants r{{n * random(), n * random(), n * random()},
                       {m * random(), m * random(), m * random()}};
    const PlateSection plate = doubly_reinforced(4e-4), turned = doubly_reinforced(4e-4, angle);
    const double factor = capacity_factor(plate, plate.forces_of(r));
    EXPECT_THAT(capacity_factor(turned, turned.forces_of(r.turned(std::cos(angle), -std::sin(angle)))),
                Near(factor, 0.01))
        << trial;
    EXPECT_GT(capacity_factor(thin_plate(), plate.forces_of(r)), 0) << trial;
    // The quick screen may skip a section only if it is below the utilisation to beat.
    Trace trace;
    EXPECT_GT(normal_strength(sp63_rules(), plate, plate.forces_of(r), 1, 0.97 / factor, trace).demand, 0)
        << trial;
  }
}

TEST(NormalStrength, AOneWayStripIsAsStrongAtAnyAngle) {
  // Nothing acts across the bars, so nothing may crack the concrete along its compression.
  const auto factor = [](double angle, double e0) {
    const Material* bars = &graded("A-III");
    const PlateSection strip(graded("M200"), 0.2,
                             {{0.07, angle, 1e-3, 0.012, bars}, {-0.07, angle, 1e-3, 0.012, bars}});
    return capacity_factor(
        strip, strip.forces_of({Tensor2::uniaxial(-1e6, angle), Tensor2::uniaxial(1e6 * e0, angle)}), 0.85);
  };
  double least = 1;
  for (int e0 = 2; e0 <= 100; e0 += 10) {
    const double straight = factor(0, e0 * kMillimetre);
    for (int angle = 1; angle < 180; angle += 2)
      least = std::min(least, factor(angle * kDegree, e0 * kMillimetre) / straight);
  }
  EXPECT_GT(least, 0.99);
}

TEST(NormalStrength, PassesBelowItsCapacityAndFailsAboveIt) {
  const auto used = [](double moment, double to_beat) {
    Trace trace;
    return normal_strength(sp63_rules(), thin_plate(), {0, 0, 0, moment, 0, 0}, 1, to_beat, trace)
        .utilisation();
  };
  EXPECT_LT(used(6000, 0), 1);
  EXPECT_GT(used(6200, 1), 1);
  EXPECT_EQ(used(3000, 1), 0);
  EXPECT_EQ(used(0, 0), 0);
}

TEST(NormalStrength, ASmallEccentricityLeavesTheFarBarsElastic) {
  // (8.13) with A400.
  const double N = 1800e3, bars = 350e6 * kTwoBars, xi_R = 0.8 / (1 + 350 / 2e5 / 0.0035);
  const double x =
      (N + bars * (1 + xi_R) / (1 - xi_R) - bars) / (14.5e6 * 0.3 + 2 * bars / (0.45 * (1 - xi_R)));
  const double M = 14.5e6 * 0.3 * x * (0.45 - x / 2) + bars * 0.4 - N * 0.2;
  ASSERT_GT(x, xi_R * 0.45);
  EXPECT_THAT(capacity_factor(sample_beam(graded("B25"), "A400"), {-N, M, 0, 0, 0, 0}), Near(1, 0.02));
}

TEST(NormalStrength, AxialForcesOnABeam) {
  EXPECT_THAT(capacity_factor(sample_beam(), {1, 0, 0, 0, 0, 0}), Near(435e6 * 2 * kTwoBars, 1e-3));
  EXPECT_THAT(capacity_factor(sample_beam(), {-1, 0, 0, 0, 0, 0}, 0.9),
              Near(0.9 * 14.5e6 * 0.15 + 400e6 * 2 * kTwoBars, 2e-3));
}

TEST(NormalStrength, LimitsOfTheStrains) {
  const auto share = [](const char* steel, double axial, double curvature) {
    return strain_share(sample_beam(graded("B25"), steel), {14.5e6, 0.0015, 0.002, 0.0035},
                        {axial, curvature, 0, 0, 0, 0});
  };
  EXPECT_THAT(share("A500", 0.02, 0), Near(0.02 / 0.025));
  EXPECT_THAT(share("A800", 0.02, 0), Near(0.02 / 0.015));
  EXPECT_THAT(share("A500", 0, 0.012), Near(0.003 / 0.0035));
  EXPECT_THAT(share("A500", -0.003, 0), Near(0.003 / 0.002));
  EXPECT_THAT(share("A500", -0.002, 0.004), Near(0.003 / (0.0035 - 0.0015 / 3)));
}

/// A bar of A400 that yields at `force`.
Rod rod_for(double force, double y, double z) {
  return {y, z, force / 350e6, 0.025, &graded("A400")};
}

/// 600 x 600 mm, with a web of 200 mm and a flange of 80 mm.
const BeamShape kSampleTee{ShapeType::tee, 0.6, 0.6, 0.2, 0.08};
constexpr double kSampleTeeTop = (0.048 * 0.04 + 0.104 * 0.34) / 0.152;

TEST(NormalStrength, ATeeWithTheCompressionInItsFlangeAndBelowIt) {
  const auto sagging = [](double force) {
    return capacity_factor(member_of(graded("B25"), kSampleTee, {rod_for(force, 0, kSampleTeeTop - 0.55)}),
                           {0, -1, 0, 0, 0, 0});
  };
  EXPECT_THAT(sagging(400e3), Near(400e3 * (0.55 - 400e3 / (14.5e6 * 0.6) / 2), 0.01));
  const double overhangs = 14.5e6 * 0.4 * 0.08, web = 1050e3 - overhangs, x = web / (14.5e6 * 0.2);
  EXPECT_THAT(sagging(1050e3), Near(overhangs * (0.55 - 0.04) + web * (0.55 - x / 2), 0.01));
}

TEST(NormalStrength, ARibWithItsFlangeIsATee) {
  // The middle piece lies inside the rib, and must not count twice.
  std::array<double, 2> shift{};
  const auto rib = std::make_shared<const Outline>(
      Outline({ShapeType::rectangle, 0.2, 0.6})
          .with_flange(
              {{-0.2, 0.26, 0, 1, 0.2, 0.08}, {0, 0.26, 0, 1, 0.2, 0.08}, {0.2, 0.26, 0, 1, 0.2, 0.08}},
              shift));
  EXPECT_THAT(rib->area(), Near(0.152));
  EXPECT_NEAR(shift[0], 0, 1e-12);
  EXPECT_THAT(shift[1], Near(0.3 - kSampleTeeTop));
  EXPECT_THAT(
      rib->inertia()(1, 1),
      Near((0.4 * std::pow(0.08, 3) + 0.2 * std::pow(0.6, 3)) / 3 - 0.152 * square(kSampleTeeTop), 1e-3));
  const std::vector<Rod> rods{rod_for(500e3, -0.05, kSampleTeeTop - 0.55),
                              rod_for(500e3, 0.05, kSampleTeeTop - 0.55),
                              rod_for(100e3, 0, kSampleTeeTop - 0.04)};
  for (const SectionVector& forces :
       {SectionVector{0, -1, 0, 0, 0, 0}, SectionVector{0, 1, 0, 0, 0, 0},
        SectionVector{-1, -0.1, 0.02, 0, 0, 0}, SectionVector{1, -0.5, 0.05, 0, 0, 0}}) {
    EXPECT_THAT(capacity_factor(MemberSection(graded("B25"), rib, rods), forces),
                Near(capacity_factor(member_of(graded("B25"), kSampleTee, rods), forces), 0.01))
        << forces.transpose();
  }
}

TEST(NormalStrength, AnLBendsSidewaysUnlessItIsHeld) {
  // The flange is 600 x 150 mm and the web 200 x 450 mm, so the centroid is 100 mm from the middle of each.
  const double T = 350e3;
  const MemberSection section =
      member_of(graded("B25"), {ShapeType::angle, 0.6, 0.6, 0.2, 0.15}, {rod_for(T, -0.1, 0.225 - 0.55)});
  EXPECT_THAT(capacity_factor(section, {0, -T * (0.55 - T / (14.5e6 * 0.6) / 2), T * 0.2, 0, 0, 0}),
              Near(1, 0.01));
  // Without Mz the compression is a triangle, 300 mm wide, with its centroid above the bar.
  EXPECT_THAT(capacity_factor(section, {0, -1, 0, 0, 0, 0}),
              Near(T * (0.55 - 2 * T / (14.5e6 * 0.3) / 3), 0.015));
}

TEST(NormalStrength, ABox) {
  const double T = 700e3, between_walls = 14.5e6 * 0.24 * 0.08, x = (T - between_walls) / (14.5e6 * 0.16);
  const MemberSection box = member_of(graded("B25"), {ShapeType::box, 0.4, 0.6, 0.08, 0.08},
                                      {rod_for(T / 2, -0.16, -0.26), rod_for(T / 2, 0.16, -0.26)});
  EXPECT_THAT(capacity_factor(box, {0, -1, 0, 0, 0, 0}),
              Near(between_walls * (0.56 - 0.04) + (T - between_walls) * (0.56 - x / 2), 0.01));
}

TEST(NormalStrength, ACircleAndATube) {
  // The compression is a segment with the half-angle t.
  const double t = 0.9, sector = t - std::sin(t) * std::cos(t), T = 14.5e6 * square(0.25) * sector;
  const double centroid = 2 * 0.25 * std::pow(std::sin(t), 3) / (3 * sector);
  EXPECT_THAT(capacity_factor(member_of(graded("B25"), {ShapeType::circle, 0, 0.5}, {rod_for(T, 0, -0.2)}),
                              {0, -1, 0, 0, 0, 0}),
              Near(T * (centroid + 0.2), 0.01));
  const MemberSection tube =
      member_of(graded("B25"), {ShapeType::tube, 0, 0.5, 0.1}, {rod_for(1e5, 0, -0.2), rod_for(1e5, 0, 0.2)});
  EXPECT_THAT(capacity_factor(tube, {-1, 0, 0, 0, 0, 0}),
              Near(14.5e6 * kPi * (square(0.25) - square(0.15)) + 2e5, 2e-3));
}

TEST(NormalStrength, BendingAboutTheDiagonalOfASquare) {
  // The compression is a triangle with the legs a, in the corner opposite the bar.
  const double T = 210e3, a = std::sqrt(2 * T / 14.5e6);
  EXPECT_THAT(
      capacity_factor(member_of(graded("B25"), {ShapeType::rectangle, 0.4, 0.4}, {rod_for(T, -0.15, -0.15)}),
                      {0, -1, 1, 0, 0, 0}),
      Near(T * (0.35 - a / 3), 0.015));
}

TEST(DesignForces, AccidentalEccentricityActsToEitherSide) {
  Trace trace;
  const auto variants = design_forces(sp63_rules(), sample_beam(), {-1e6, 1e5, 0, 0, 0, 0}, {1, 0}, trace);
  ASSERT_EQ(variants.size(), 2U);
  EXPECT_THAT(variants[0][1], Near(1e5));
  EXPECT_THAT(variants[0][2], Near(1e4));
  EXPECT_THAT(variants[1][2], Near(-1e4));
}

TEST(DesignForces, SlendernessFactor) {
  // l0 = 8 m, e0 / h = 0.2: kb = 0.15; D = 0.15 * 30e9 * 3.125e-3 + 0.7 * 2e11 * 2 * 628.32e-6 * 0.04
  const double euler = square(kPi / 8) * 30e9 * 3.125e-3, Ncr = square(kPi / 8) * (14.0625e6 + 7.0372e6);
  Trace trace;
  EXPECT_THAT(
      design_forces(sp63_rules(), sample_beam(), {-1e6, 1e5, 0, 0, 0, 0}, {euler / 1e6, 100}, trace)[0][1],
      Near(1e5 / (1 - 1e6 / Ncr), 1e-4));
  EXPECT_TRUE(design_forces(sp63_rules(), sample_beam(), {-1e6, 1e5, 0, 0, 0, 0}, {2, 100}, trace).empty());
}

TEST(DesignForces, TheAccidentalEccentricityIsTheLeastOrIsAdded) {
  const auto moments = [](double M, const Slenderness& slenderness) {
    Trace trace;
    std::vector<double> found;
    for (const SectionVector& f :
         design_forces(sp63_rules(), sample_beam(), {-1e6, M, 0, 0, 0, 0}, slenderness, trace)) {
      if (f[2] > 0) found.push_back(f[1]);
    }
    return found;
  };
  const double accidental = 1e6 * 0.5 / 30;
  EXPECT_THAT(moments(-1e4, {1, 0}), testing::ElementsAre(Near(-accidental), Near(accidental - 1e4)));
  EXPECT_THAT(moments(1e5, {1, 0, true}), testing::ElementsAre(Near(1e5 + accidental)));
  Trace trace(true);
  design_forces(sp63_rules(), sample_beam(), {-1e4, 0, 0, 0, 0, 0}, {1, 12}, trace);
  EXPECT_THAT(traced(trace, "e_a_y"), Near(12.0 / 600));
}

TEST(DesignForces, SlendernessCountsFromFourteenRadiiOfGyration) {
  // 14 i = 2.02 m; D is that of the test above.
  const auto moment = [](double longest) {
    Trace trace;
    return design_forces(sp63_rules(), sample_beam(), {-1e6, 1e5, 0, 0, 0, 0}, {1, longest}, trace).at(0)[1];
  };
  EXPECT_THAT(moment(2), Near(1e5));
  EXPECT_THAT(moment(2.05), Near(1e5 / (1 - 1e6 / (square(kPi / 2.05) * 21.0997e6)), 1e-5));
}

TEST(DesignForces, APlateIsEccentricOnlyAlongItsCompression) {
  Trace trace;
  const SectionVector stretched{1e5, 0, 0, 300, 0, 0};
  EXPECT_THAT(design_forces(sp63_rules(), thin_plate(), stretched, {1, 5}, trace),
              testing::ElementsAre(stretched));
  const auto variants = design_forces(sp63_rules(), thin_plate(), {1e5, -2e5, 0, 300, 0, 0}, {1, 0}, trace);
  ASSERT_EQ(variants.size(), 2U);
  EXPECT_THAT(variants[0][3], Near(300));
  EXPECT_THAT(variants[0][4], Near(2e5 * 0.01));
  EXPECT_THAT(variants[1][4], Near(-2e5 * 0.01));
}

/// The worst of many trials of a bound. Each section has its own seed, so that it can be run alone.
struct BoundTrials {
  double worst = 0;
  unsigned worst_seed = 0;
  int count = 0, too_low = 0, close = 0;

  void add(unsigned seed, double bound, const RcSection& section, const SectionVector& forces,
           double gamma_b) {
    Trace trace;
    const double used =
        normal_strength(rules_of(section.grade().code), section, forces, gamma_b, 0, trace).utilisation();
    const double ratio = used > 0 ? used / bound : 0;
    ++count;
    too_low += ratio > 1 ? 1 : 0;
    close += ratio > 1.0 / 3 ? 1 : 0;
    if (ratio <= worst) return;
    worst = ratio;
    worst_seed = seed;
  }

  void expect_safe_and_useful() const {
    EXPECT_EQ(too_low, 0) << "of " << count << "; the utilisation is " << worst
                          << " times the bound with seed " << worst_seed;
    EXPECT_GT(close, count / 4);
  }
};

TEST(StrengthBounds, TheSandwichIsNeverBelowTheUtilisation) {
  BoundTrials trials;
  for (unsigned seed = 0; seed < 12000; seed += 2) {
    RandomSections random(seed);
    const double gamma_b = random.between(0.72, 1.1);
    const PlateSection plate = random.plate(static_cast<int>(seed / 2 % 5));
    const SandwichBound bound(plate);
    for (int k = 0; k < 5; ++k) {
      const SectionVector forces = plate.forces_of(random.forces(plate), k % 2 == 1);
      trials.add(seed, bound(forces, gamma_b * plate.concrete().Rb), plate, forces, gamma_b);
    }
  }
  trials.expect_safe_and_useful();
}

TEST(StrengthBounds, TheHullIsNeverBelowTheUtilisation) {
  BoundTrials trials;
  for (unsigned seed = 1; seed < 5000; seed += 2) {
    RandomSections random(seed);
    const double gamma_b = random.between(0.72, 1.1);
    const MemberSection beam = random.beam(static_cast<ShapeType>(seed / 2 % 7));
    Trace trace;
    HullBound bound(beam, rules_of(beam.grade().code).diagram(beam, gamma_b, trace));
    for (int k = 0; k < 5; ++k) {
      const SectionVector forces = random.forces(beam);
      trials.add(seed, bound(forces), beam, forces, gamma_b);
    }
  }
  trials.expect_safe_and_useful();
}

}  // namespace
}  // namespace svod::test
