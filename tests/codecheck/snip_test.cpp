// The rules of SNiP II-21-75, and sections by them, against hand calculations in its own units, kgf and cm.

#include "codecheck/section/cracks.hpp"
#include "codecheck/section/shear.hpp"
#include "tests/codecheck/sections.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

constexpr double kOneKgf = 9.80665, kOneKgfCm = kOneKgf / 100;
/// Of M300 with m_b1 = 0.85, and of two 20 mm bars of A-III.
constexpr double kLastingRpr = 0.85 * 135, kTwoBarsYield = 3400 * 1e4 * kTwoBars;

const SectionRules& snip() {
  return rules_of(BaseCode::snip_1975);
}

PlateSection snip_strip() {
  return thin_plate("M300", "A-III");
}

/// 30 x 50 cm of M300, with those areas of A-III 5 cm from the bottom and the top.
MemberSection snip_beam(double Fa = 1e4 * kTwoBars, double Fa_top = 1e4 * kTwoBars) {
  return sample_beam(graded("M300"), "A-III", 1e-4 * Fa, 1e-4 * Fa_top);
}

/// Tension and sagging are positive.
SectionVector snip_forces(double N, double M) {
  return {N * kOneKgf, -M * kOneKgfCm, 0, 0, 0, 0};
}

/// M_u of that beam about its bottom bars.
double snip_moment(double x, double top_force) {
  return kLastingRpr * 30 * x * (45 - x / 2) + top_force * 40;
}

TEST(Snip, WorkingFactor) {
  Trace trace;
  EXPECT_EQ(snip().duration_factor(true, Humidity::normal, trace), 0.85);
  EXPECT_EQ(snip().duration_factor(true, Humidity::wet, trace), 1);
  EXPECT_EQ(snip().duration_factor(false, Humidity::dry, trace), 1.1);
}

TEST(Snip, LimitingDepthOfTheCompression) {
  const auto xi_R = [](const RcSection& section, double m_b1) {
    Trace trace(true);
    snip().diagram(section, m_b1, trace);
    return traced(trace, "xi_R");
  };
  EXPECT_THAT(xi_R(thin_plate("M200", "A-I"), 1), Near(0.674, 1e-3));  // the manual's example 1
  EXPECT_THAT(xi_R(snip_strip(), 0.85), Near(0.626, 1e-3));
  EXPECT_THAT(xi_R(sample_beam(graded("M300", Aggregate::light), "A-III"), 1),
              Near(0.692 / (1 + 3400.0 / 4000 * (1 - 0.692 / 1.1))));
  const MemberSection prestressed = member_of(graded("M400"), {ShapeType::rectangle, 0.3, 0.5},
                                              {{0, -0.2, kTwoBars, 0.02, &graded("A-V"), 4000 * kKgfPerCm2}});
  EXPECT_THAT(xi_R(prestressed, 1), Near(0.71 / (1 + (6400.0 + 4000 - 4000) / 4000 * (1 - 0.71 / 1.1))));
  // As the bars yield, the diagram has the force of a block xi_R h0 deep.
  Trace trace;
  const auto [Rpr, eb1, eb0, eb2] = snip().diagram(snip_strip(), 0.85, trace);
  EXPECT_THAT(Rpr, Near(kLastingRpr * kKgfPerCm2));
  EXPECT_THAT((eb2 - eb1 / 2) / (eb2 + 3400 / 2e6), Near(0.626, 1e-3));
}

TEST(SnipStrength, Bending) {
  EXPECT_THAT(capacity_factor(snip_strip(), {0, 0, 0, kOneKgfCm, 0, 0}, 0.85), Near(48030, 0.01));
  EXPECT_THAT(capacity_factor(snip_beam(20), snip_forces(0, 1), 0.85),
              Near(snip_moment((3400 * 20 - kTwoBarsYield) / (kLastingRpr * 30), kTwoBarsYield), 0.01));
  const double x = 0.626 * 45;
  EXPECT_THAT(capacity_factor(snip_beam(kLastingRpr * 30 * x / 3400, 0), snip_forces(0, 1), 0.85),
              Near(snip_moment(x, 0), 0.01));
}

TEST(SnipStrength, CompressionOnEitherSideOfTheLimitingDepth) {
  const auto factor = [](double N, double x) {
    return capacity_factor(snip_beam(), snip_forces(-N, snip_moment(x, kTwoBarsYield) - 20 * N), 0.85);
  };
  EXPECT_THAT(factor(60000, 60000 / (kLastingRpr * 30)), Near(1, 0.01));
  // N + sigma_a Fa - Rac F'a = Rpr b x, with sigma_a = (2 (1 - xi) / (1 - xi_R) - 1) Ra. That line only
  // approaches the curve of plane sections.
  const double slope = 2 * kTwoBarsYield / (1 - 0.626);
  const double x = (150000 + slope - 2 * kTwoBarsYield) / (kLastingRpr * 30 + slope / 45);
  ASSERT_GT(x, 0.626 * 45);
  EXPECT_THAT(factor(150000, x), Near(1, 0.02));
}

TEST(SnipStrength, TensionOutsideTheBarsAndBetweenThem) {
  const double x = (3400 * 20 - kTwoBarsYield - 10000) / (kLastingRpr * 30);
  EXPECT_THAT(
      capacity_factor(snip_beam(20), snip_forces(10000, snip_moment(x, kTwoBarsYield) + 20 * 10000), 0.85),
      Near(1, 0.01));
  // With 12 and 4 cm2, both rows yield at e0 = 10 cm.
  EXPECT_THAT(capacity_factor(snip_beam(12, 4), snip_forces(1, 10), 0.85), Near(3400 * 12 * 40 / 30.0, 5e-3));
  // With equal rows the code has N e' = Ra Fa (h0 - a'). Plane sections also compress the cover of the top
  // bars, which adds at most Rpr b a'^2 / 2.
  EXPECT_THAT(
      30 * capacity_factor(snip_beam(), snip_forces(1, 10), 0.85),
      AllOf(testing::Ge(kTwoBarsYield * 40), testing::Le(kTwoBarsYield * 40 + kLastingRpr * 30 * 12.5)));
}

TEST(SnipStrength, APrestressedRodReachesItsDesignStrength) {
  // The prestress is among the loads. M_u is that of a bar at Ra, without m_a4.
  const double T = 6400 * 1e4 * kTwoBars, N0 = 4000 * 1e4 * kTwoBars, Mu = T * (45 - T / (175 * 30) / 2);
  const MemberSection beam = member_of(graded("M400"), {ShapeType::rectangle, 0.3, 0.5},
                                       {{0, -0.2, kTwoBars, 0.02, &graded("A-V"), 4000 * kKgfPerCm2}});
  EXPECT_GT(capacity_factor(beam, snip_forces(-N0, 0.99 * Mu - 20 * N0)), 1);
  EXPECT_LT(capacity_factor(beam, snip_forces(-N0, 1.01 * Mu - 20 * N0)), 1);
}

TEST(Snip, CriticalForce) {
  const auto by_hand = [](double Eb, double k_dl, double t) {
    return 6.4 / square(800) * (Eb * 312500 / k_dl * (0.11 / (0.1 + t) + 0.1) + 2e6 * 2e4 * kTwoBars * 400);
  };
  const auto eta = [](const Material& concrete, double e0) {
    Trace trace;
    const SectionVector forces = snip_forces(-30000, 30000 * e0);
    return design_forces(snip(), sample_beam(concrete, "A-III"), forces, {1, 8}, trace).at(0)[1] / forces[1];
  };
  EXPECT_THAT(eta(graded("M300"), 20), Near(1 / (1 - 30000 / by_hand(290000, 2, 0.4))));
  EXPECT_THAT(eta(graded("M300"), 5),
              Near(1 / (1 - 30000 / by_hand(290000, 2, 0.5 - 0.16 - 0.001 * kLastingRpr))));
  EXPECT_THAT(eta(graded("M300", Aggregate::light_porous_sand), 20),
              Near(1 / (1 - 30000 / by_hand(180000, 3.5, 0.4))));
}

TEST(Snip, ShearAndPunchingOfAPlate) {
  const auto used = [](double N, double Q) {
    Trace trace;
    return plate_shear(snip(), snip_strip(), {{N * kOneKgf, 0, 0}, {}, Q * kOneKgf, 0}, 0.85, trace)
        .utilisation();
  };
  const double plain = 8.5 * 100 * 6;  // Rp b h0
  EXPECT_THAT(used(-20000, 3000), Near(3000 / (0.75 * plain)));
  EXPECT_THAT(used(2 * plain, 3000), Near(3000 / (0.6 * 0.75 * plain)));
  EXPECT_THAT(used(9 * plain, 500), Near(500 / (0.2 * 0.75 * plain)));
  Trace trace;
  EXPECT_THAT(snip().plate_shear_capacity({concrete_named("M300", Aggregate::light), 0.85, 1, 0.06}, trace),
              Near(1.25 * 0.4 * plain * kOneKgf));
  for (const auto& [aggregate, k] : {std::pair{Aggregate::heavy, 1.0}, {Aggregate::light, 0.8}}) {
    const PlateSection plate(graded("M300", aggregate), 0.2, doubly_reinforced(5e-4).layers());
    EXPECT_THAT(punching(snip(), plate, {1, 0, {0.3, 0.3}}, 0.85, trace).capacity,
                Near(k * 8.5 * 4 * (30 + 17) * 17 * kOneKgf));
  }
}

TEST(Snip, ShearOfABeam) {
  const auto capacity = [](const Concrete& concrete, double qx, double u, double N = 0) {
    Trace trace;
    return snip().beam_shear_capacity(
               {concrete, 1, 0.3, 0.45, N * kOneKgf, 0.15, 100 * qx * kOneKgf, u / 100}, trace) /
           kOneKgf;
  };
  const Concrete &heavy = concrete_named("M300"), &light = concrete_named("M300", Aggregate::light);
  const double bh0 = 30 * 45;  // and Rp b / 2 = 150 kgf/cm
  EXPECT_THAT(capacity(heavy, 149, 10), Near(0.6 * 10 * bh0));
  EXPECT_THAT(capacity(heavy, 151, 10), Near(2 * std::sqrt(2 * 10 * bh0 * 45 * 151)));
  EXPECT_THAT(capacity(heavy, 151, 40), Near(0.75 * 2 * 10 * bh0 * 45 / 40));
  EXPECT_THAT(capacity(heavy, 151, 46), Near(0.6 * 10 * bh0));
  EXPECT_THAT(capacity(heavy, 2000, 5), Near(0.35 * 135 * bh0));
  EXPECT_THAT(capacity(concrete_named("M600"), 2000, 5), Near(0.35 * 175 * bh0));
  EXPECT_THAT(capacity(heavy, 0, 10, 10 * bh0), Near(0.8 * 0.6 * 10 * bh0));
  EXPECT_THAT(capacity(heavy, 200, 10, 10 * bh0), Near(2 * std::sqrt(0.8 * 2 * 10 * bh0 * 45 * 200)));
  EXPECT_THAT(capacity(light, 0, 10), Near(0.4 * 10 * bh0));
  EXPECT_THAT(capacity(light, 200, 10), Near(2 * std::sqrt(1.75 * 10 * bh0 * 45 * 200)));
  EXPECT_THAT(capacity(concrete_named("M300", Aggregate::light_porous_sand), 200, 10),
              Near(2 * std::sqrt(1.5 * 8.7 * bh0 * 45 * 200)));
}

TEST(SnipCracks, Formation) {
  EXPECT_THAT(cracking_ratio(snip(), snip_strip(), {0, 0, 0, 36000 * kOneKgfCm, 0, 0}),
              Near(36000.0 / 31150, 1e-3));
  // The manual's example 2: N0 = 59200 at 64.8 cm, F = 2162, W0 = 40500 and W_T = 1.4 W0 give M_T = 5.66e6.
  const double axial = -59200.0 / 2162 * kKgfPerCm2, bending = (5.66e6 - 59200 * 64.8) / 40500 * kKgfPerCm2;
  EXPECT_THAT(snip().cracking_ratio({axial, bending, axial, 1.4}, concrete_named("M350")), Near(1, 5e-3));
  const double steel = 2e6 / 290000 * 2e4 * kTwoBars, F = 1500 + steel, W0 = (312500 + 400 * steel) / 25,
               WT = 1.75 * W0;
  const auto ratio = [](double N, double M) {
    return cracking_ratio(snip(), snip_beam(), snip_forces(N, M));
  };
  EXPECT_THAT(ratio(0, 3e5), Near(3e5 / (15 * WT)));
  EXPECT_THAT(ratio(-20000, 6e5), Near((6e5 - 20000 * 0.8 * W0 / F) / (15 * WT)));
  // In tension the code counts the bars twice in F; counting them once is on the safe side.
  EXPECT_THAT(ratio(10000, 2e5), Near((2e5 + 10000 * WT / F) / (15 * WT)));
}

/// The strip under 36000 kgf cm, as a cracked elastic section with the modulus 0.45 Eb.
struct CrackedSnipStrip {
  SectionVector moment{0, 0, 0, 36000 * kOneKgfCm, 0, 0};
  double n_mu = 2e6 / (0.45 * 290000) * 2.51 / 600, xi = std::sqrt(n_mu * n_mu + 2 * n_mu) - n_mu;
  double eps_a = 36000 / (2.51 * 6 * (1 - xi / 3)) / 2e6, eps_b = eps_a * xi / (1 - xi);

  /// Svod's, short-term and long-term, per cm.
  [[nodiscard]] std::pair<double, double> curvatures() const {
    const double elastic = 36000 / (290000 * 100 * 512.0 / 12);
    const StiffnessFactors factors = secant_stiffness(snip(), snip_strip(), moment, Humidity::normal);
    return {elastic / factors.short_term, elastic / factors.long_term};
  }
};

TEST(SnipCracks, WidthInAStrip) {
  const CrackedSnipStrip strip;
  const auto width = [&](double all, double lasting) {
    Trace trace(true);
    return crack_width(snip(), snip_strip(), all * strip.moment, lasting * strip.moment, {3e-4, 4e-4}, trace);
  };
  const double a = strip.eps_a * 20 * (3.5 - 251.0 / 600) * 2 * kMillimetre;
  EXPECT_THAT(width(1, 0).demand, Near(a, 5e-3));
  EXPECT_THAT(width(1, 1).utilisation(), Near(1.5 * a / 3e-4, 5e-3));
  EXPECT_THAT(width(2, 1).utilisation(), Near((1.5 * a + 2 * a - a) / 4e-4, 5e-3));
  EXPECT_EQ(width(0.86, 0.86).demand, 0);
  // With the code's empirical depth of the compression.
  EXPECT_GE(width(1, 0).demand, 0.160e-3);
  EXPECT_GE(width(1, 1).demand, 0.240e-3);
}

TEST(SnipCracks, FactorsOfTheWidth) {
  Trace trace;
  EXPECT_THAT(snip().crack_width({{1e-3, 1, 0.027, 1, 0.01, 1, false}}, "", trace),
              Near(1e-6 * 20 * 2.5 * 3));
  EXPECT_THAT(snip().crack_width({{1e-3, 1, 0.008, 1, 0.03, 1.3, true}}, "", trace),
              Near(1.2 * 1.3 * 1e-6 * 20 * 1.5 * 2));
}

TEST(SnipCracks, CategoryTwoMustClose) {
  const auto used = [](double all, double lasting) {
    Trace trace;
    return crack_width(snip(), snip_beam(), snip_forces(all, 0), snip_forces(lasting, 0), {0, 1e-3}, trace)
        .utilisation();
  };
  const double Fa = 2e4 * kTwoBars, F = 1500 + 2e6 / 290000 * Fa;  // it cracks at 15 F = 23800
  EXPECT_THAT(used(25000, -17000), Near(10 / (17000 / F)));
  EXPECT_THAT(used(25000, -15000), Near(10 / (15000 / F)));
  EXPECT_GT(used(25000, 1000), 1);
  EXPECT_THAT(used(39000, -50000), Near(39000 / Fa / (0.8 * 4000), 1e-4));
  EXPECT_THAT(used(41000, -50000), Near(41000 / Fa / (0.8 * 4000), 1e-4));
  EXPECT_LT(used(23000, 1000), 1e-9);
}

TEST(SnipCracks, TheStrictestSteelGivesTheLimit) {
  const auto limit = [](const char* steel, Exposure exposure, int category) {
    const PlateSection plate(graded("M400"), 0.1,
                             {{0, 0, 1e-4, 0.01, &graded("A-III")}, {0, 1, 1e-4, 0.01, &graded(steel)}});
    return crack_limit(plate, exposure, category);
  };
  using testing::FieldsAre;
  EXPECT_THAT(limit("A-I", Exposure::indoors, 3), FieldsAre(Near(0.3e-3), Near(0.4e-3)));
  EXPECT_THAT(limit("A-I", Exposure::liquid, 3), FieldsAre(Near(0.2e-3), Near(0.3e-3)));
  EXPECT_THAT(limit("A-I", Exposure::indoors, 2), FieldsAre(0, Near(0.4e-3)));
  EXPECT_THAT(limit("At-VI", Exposure::indoors, 3), FieldsAre(Near(0.1e-3), Near(0.15e-3)));
  EXPECT_THAT(limit("At-VI", Exposure::outdoors, 3), FieldsAre(0, Near(0.15e-3)));
}

// 1 / rho = (psi_a eps_a + psi_b eps_b) / h0; lasting loads have nu = 0.15 for 0.45.
TEST(SnipStiffness, CurvatureOfTheCrackedElasticSection) {
  const CrackedSnipStrip strip;
  const auto [brief, lasting] = strip.curvatures();
  EXPECT_THAT(brief, Near((0.298 * strip.eps_a + 0.9 * strip.eps_b) / 6, 0.01));
  EXPECT_THAT(lasting, Near((0.558 * strip.eps_a + 0.9 * 3 * strip.eps_b) / 6, 0.01));
}

TEST(SnipStiffness, IsNotAboveThatWithTheEmpiricalDepthOfTheCompression) {
  const auto [brief, lasting] = CrackedSnipStrip().curvatures();
  EXPECT_GE(brief, 1.430e-4);
  EXPECT_GE(lasting, 3.562e-4);
}

TEST(SnipStiffness, Factors) {
  using testing::FieldsAre;
  EXPECT_THAT(secant_stiffness(snip(), snip_strip(), {0, 0, 0, 30000 * kOneKgfCm, 0, 0}, Humidity::normal),
              FieldsAre(Near(0.85), Near(0.85 / 2)));
  EXPECT_THAT(snip().uncracked_stiffness(concrete_named("M300", Aggregate::light_porous_sand), Humidity::dry),
              FieldsAre(Near(0.7), Near(0.7 / 3)));
  const auto cracked = [](double bond, double over_cracking, bool long_term, Humidity humidity) {
    return snip().cracked_stiffness(graded("M300"), {{.bond = bond}, over_cracking}, long_term, humidity);
  };
  const auto modulus = Near(0.45 * 290000 * kKgfPerCm2);
  EXPECT_THAT(cracked(1, 2, false, Humidity::dry), FieldsAre(modulus, Near(1.25 - 1.1 / 2), Near(0.9)));
  EXPECT_THAT(cracked(1.3, 2, false, Humidity::dry), FieldsAre(modulus, Near(1.25 - 1.0 / 2), Near(0.9)));
  EXPECT_THAT(cracked(1, 2, true, Humidity::normal), FieldsAre(modulus, Near(1.25 - 0.8 / 2), Near(0.9 * 3)));
  EXPECT_THAT(cracked(1, 5, true, Humidity::dry), FieldsAre(modulus, 1, Near(0.9 * 4.5)));
}

/// In kgf/cm2, over 20 m, with the concrete at `s_b` of a cube strength of 250 at transfer.
double snip_losses(const char* steel, const Material& concrete, TendonSteel tendon, double stress, double s_b,
                   double friction = 0) {
  tendon.transfer_strength = 250 * kKgfPerCm2;
  tendon.concrete_stress = s_b * 250 * kKgfPerCm2;
  Trace trace;
  return snip().losses({graded(steel), concrete, tendon, Humidity::normal, stress * kKgfPerCm2,
                        friction * kKgfPerCm2, 20},
                       trace) /
         kKgfPerCm2;
}

TEST(SnipLosses, Pretensioned) {
  const TendonSteel jacked{.pretensioned = true}, electric{.pretensioned = true, .electric = true};
  const Material& steamed = graded("M350", Aggregate::heavy, true);
  // The manual's example 2 has 158 + 350 + 634 for rapid creep, shrinkage and creep. Before them come
  // relaxation, temperature, anchors and mould.
  EXPECT_NEAR(snip_losses("A-IV", steamed, jacked, 5400, 93.2 / 250), 340 + 12.5 * 65 + 200 + 300 + 1142,
              0.5);
  EXPECT_THAT(snip_losses("A-IV", graded("M400"), jacked, 1500, 0.4), Near(0 + 200 + 300 + 200 + 400 + 800));
  EXPECT_THAT(snip_losses("A-IV", graded("M500"), electric, 5000, 0.7),
              Near(150 + (300 + 1500 * 0.1) + 500 + 4000 * 0.4));
  EXPECT_THAT(snip_losses("A-IV", graded("M200"), electric, 5000, 0.55),
              Near(150 + (250 + 3000 * 0.05) + 400 + 1100));
  EXPECT_THAT(snip_losses("A-IV", graded("M150"), electric, 5000, 0.55),
              Near(150 + (200 + 3000 * 0.15) + 400 + 1100));
  EXPECT_THAT(snip_losses("Bp-II", graded("M600"), electric, 9000, 0.4), Near(450 + 200 + 600 + 800));
  EXPECT_THAT(snip_losses("Bp-II", graded("M600", Aggregate::heavy, true), electric, 9000, 0.4),
              Near(450 + 12.5 * 65 + 500 + 0.85 * (200 + 800)));
  EXPECT_THAT(snip_losses("A-IV", graded("M400"), electric, 5000, 0.1),
              Near(1000));  // not 150 + 50 + 400 + 200
}

TEST(SnipLosses, PostTensioned) {
  // Anchors, friction, relaxation, shrinkage, creep and joints.
  EXPECT_THAT(snip_losses("K-7", graded("M500"), {.joint_slip = 0.0012}, 13200, 0.4, 700),
              Near(180 + 700 + (0.27 * 13200 / 16500 - 0.1) * 13200 + 350 + 800 + 108));
  EXPECT_THAT(snip_losses("A-IV", graded("M400"), {}, 5400, 0.4), Near(200 + 340 + 300 + 800));
  // Unless they are given, the concrete has 0.7 of its grade and the stress that the first losses leave.
  Trace trace;
  EXPECT_THAT(
      snip().losses({graded("A-IV"), graded("M600"), {}, Humidity::normal, 5400 * kKgfPerCm2, 0, 20, 0.02},
                    trace),
      Near((200 + 340 + 400 + 2000 * 0.02 * 5200 / 420) * kKgfPerCm2, 1e-3));
}

TEST(Snip, LimitsAndDetailing) {
  const Steel &bars = graded("A-IV").steel.value(), &strand = graded("K-7").steel.value();
  EXPECT_THAT(snip().prestress_limit(bars, false, 12), Near(6000 / 1.05 * kKgfPerCm2));
  EXPECT_THAT(snip().prestress_limit(bars, true, 12), Near((6000 - 300 - 300) * kKgfPerCm2));
  EXPECT_THAT(snip().prestress_limit(strand, false, 12), Near(0.8 * 16500 / 1.05 * kKgfPerCm2));
  for (const auto& [span, limit] : {std::pair{5.0, 0.025}, {7, 0.03}, {10, 0.04}})
    EXPECT_THAT(snip().deflection_limit(span), Near(limit));
  EXPECT_EQ(snip().least_ratio({}), 0.0005);
  for (const auto& [slenderness, ratio] :
       {std::pair{16.0, 0.0005}, {18, 0.001}, {34, 0.001}, {36, 0.002}, {82, 0.002}, {84, 0.0025}})
    EXPECT_EQ(snip().least_ratio(slenderness), ratio);
  for (const auto& [depth, plate, cover] :
       {std::tuple{0.1, true, 0.01}, {0.11, true, 0.015}, {0.24, false, 0.015}, {0.25, false, 0.02}})
    EXPECT_THAT(snip().cover(depth, plate, Exposure::indoors, false), Near(cover));
}

}  // namespace
}  // namespace svod::test
