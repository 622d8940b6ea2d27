// The variants of a grade against the tables of SP 63 and SNiP II-21-75.

#include "materials/material.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

Steel steel_of_diameter(const char* grade, std::optional<double> millimetres) {
  GradeVariant variant;
  if (millimetres) variant.diameter = *millimetres * kMillimetre;
  return find_grade(grade, variant).value().steel.value();
}

TEST(Catalogue, LightConcreteHasTheModulusOfItsDensity) {
  for (const auto& [density, modulus] :
       {std::pair{1400, 14.5e9}, {1600, 16.5e9}, {1800, 18.5e9}, {2000, 21e9}}) {
    const Material light = find_grade("B25", {Aggregate::light, density}).value();
    EXPECT_THAT(light.E, Near(modulus));
    EXPECT_EQ(light.density, density + 100);  // with its bars
    EXPECT_THAT(light.concrete.value().Rb, Near(14.5e6));
    EXPECT_THAT(light.concrete.value().Rbt, Near(1.05e6));
    EXPECT_EQ(light.basis, Basis::recalled);
  }
  EXPECT_THAT(find_grade("M300", {Aggregate::light, 1600}).value().E, Near(165000 * kKgfPerCm2));
  EXPECT_TRUE(find_grade("B35", {Aggregate::light, 1600}));
  EXPECT_FALSE(find_grade("B35", {Aggregate::light, 1400}));
  EXPECT_FALSE(find_grade("M500", {Aggregate::light, 2000}));
  EXPECT_FALSE(find_grade("B25", {Aggregate::light, 1500}));
}

TEST(Catalogue, PorousSandLowersTheTensileStrength) {
  const Concrete b25 = find_grade("B25", {Aggregate::light_porous_sand, 1600}).value().concrete.value();
  EXPECT_THAT(b25.Rbt, Near(0.8 * 1.05e6));
  EXPECT_THAT(b25.Rbt_ser, Near(0.8 * 1.55e6));
  const Concrete m300 = find_grade("M300", {Aggregate::light_porous_sand, 1600}).value().concrete.value();
  EXPECT_THAT(m300.Rbt, Near(8.7 * kKgfPerCm2));
  EXPECT_THAT(m300.Rbt_ser, Near(13 * kKgfPerCm2));
}

TEST(Catalogue, HeatCuringLowersTheModulusOfAHeavyGrade) {
  const Material steamed = find_grade("M350", {.heat_cured = true}).value();
  EXPECT_THAT(steamed.E, Near(280000 * kKgfPerCm2));
  EXPECT_TRUE(steamed.concrete.value().heat_cured);
  EXPECT_THAT(find_grade("M350").value().E, Near(310000 * kKgfPerCm2));
  EXPECT_THAT(find_grade("M350", {Aggregate::light, 1800, true}).value().E, Near(190000 * kKgfPerCm2));
  EXPECT_THAT(find_grade("B25", {.heat_cured = true}).value().E, Near(30e9));
}

TEST(Catalogue, TheMeanStrengthIsTheNumberOfTheGrade) {
  for (const int grade : {150, 200, 250, 300, 350, 400, 450, 500, 600}) {
    EXPECT_THAT(find_grade("M" + std::to_string(grade)).value().concrete.value().mean_strength(),
                Near(grade * kKgfPerCm2, 5e-3));
  }
}

TEST(Catalogue, WireAndStrandAreWeakerAsTheyThicken) {
  for (const auto& [grade, diameter, Ra, RaII] : {std::tuple{"Bp-I", 4.0, 3500, 5500},
                                                  {"Bp-I", 5, 3400, 5250},
                                                  {"B-II", 3, 12300, 19000},
                                                  {"Bp-II", 5, 10300, 16000},
                                                  {"K-7", 4.5, 12300, 19000},
                                                  {"K-7", 12, 11000, 17000}}) {
    const Steel steel = steel_of_diameter(grade, diameter);
    EXPECT_THAT(steel.Rs, Near(Ra * kKgfPerCm2)) << grade << " " << diameter;
    EXPECT_THAT(steel.Rs_ser, Near(RaII * kKgfPerCm2)) << grade << " " << diameter;
    EXPECT_TRUE(steel.wire);
  }
  EXPECT_THAT(find_grade("K-7").value().E, Near(1.8e6 * kKgfPerCm2));
  EXPECT_FALSE(find_grade("K-7", {.diameter = 0.010}));
  EXPECT_FALSE(find_grade("Bp-I", {.diameter = 0.006}));
}

TEST(Catalogue, ThinWireAndStrandHaveNarrowerCracks) {
  const auto indoors = [](const char* grade, double diameter) {
    return steel_of_diameter(grade, diameter).cracks[0];
  };
  EXPECT_THAT(indoors("K1500", 9), testing::FieldsAre(Near(0.1e-3), Near(0.2e-3)));
  EXPECT_THAT(indoors("K1500", 12), testing::FieldsAre(Near(0.2e-3), Near(0.3e-3)));
  EXPECT_THAT(indoors("Bp-II", 3), testing::FieldsAre(0, Near(0.15e-3)));
  EXPECT_THAT(indoors("Bp-II", 4), testing::FieldsAre(Near(0.1e-3), Near(0.15e-3)));
}

TEST(Catalogue, WithoutADiameterSteelHasTheLeastOfEachValue) {
  const Steel wire = steel_of_diameter("Bp-II", {});
  EXPECT_THAT(wire.Rs, Near(8400 * kKgfPerCm2));  // of 8 mm
  EXPECT_EQ(wire.cracks[0].long_term, 0);         // of 3 mm
  EXPECT_THAT(wire.least_diameter, Near(0.003));
  EXPECT_THAT(wire.greatest_diameter, Near(0.008));
}

}  // namespace
}  // namespace svod::test
