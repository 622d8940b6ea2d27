// Supports, links and mechanisms.

#include "tests/models.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

const std::string kUniform = loaded(R"({ type = "line", on = "bar", value = [0, 0, -1000] })");

TEST(Supports, ASkewRollerPushesSideways) {
  const Solved run(replaced(kSimpleBar, R"(fix = ["uy", "uz"])",
                            R"(fix = ["ux", "uy"], axes = { type = "vector", first = [-1, 0, 1] })") +
                   kUniform);
  EXPECT_THAT(run[probe("tip/reaction/0")], Near(-2000));
  EXPECT_THAT(run[probe("tip/reaction/2")], Near(2000));
  EXPECT_THAT(run[probe("tip/u/2")], Near(-2000 * 4 / kEA));
}

TEST(Supports, SpringsReactAndCountInTheBalance) {
  const Solved run(
      replaced(kSimpleBar, R"(fix = ["uy", "uz"])", R"(fix = ["uy"], springs = { uz = "100 kN/m" })") +
      kUniform);
  EXPECT_THAT(run[probe("tip/u/2")], Near(-0.02));
  EXPECT_THAT(run["static/q/reactions/2"], Near(4000));
}

TEST(Supports, ASettlementBendsAFixedBeam) {
  const Solved run(kFixedBar + loaded(R"({ type = "displacement", on = "bar.u1", uz = "-10 mm" })") +
                   "combinations.twice.factors = { q = 2 }");
  const double shear = 0.01 / (64 / (12 * kEI) + 4 / kGAs);
  EXPECT_THAT(run[probe("tip/u/2")], Near(-0.01));
  EXPECT_THAT(run[probe("root/reaction/2")], Near(shear));
  EXPECT_THAT(run["static/twice/probes/root/member/4"], Near(2 * 2 * shear));
}

// Hetenyi, Beams on Elastic Foundation: a long beam loaded at its end.
TEST(Supports, AWinklerBedUnderABeam) {
  const double k = 1e6, beta = std::pow(k / (4 * kE * 1e-6), 0.25);
  const Solved run(replaced(kBar, R"({ type = "rectangle", width = 0.2, depth = 0.4 })",
                            R"({ type = "general", area = 1, Iy = 1e-6, Iz = 1, J = 1 })") +
                       R"(supports = [{ on = "bar", fix = ["ux", "uy", "rx"], foundation = { uz = 1e6 } }])" +
                       "\n" + loaded(R"({ type = "nodal", on = "bar.u0", force = [0, 0, -1000] })"),
                   {{"n", 32}});
  EXPECT_THAT(run[probe("root/u/2")], Near(-2 * 1000 * beta / k, 1e-4));
  EXPECT_THAT(run[probe("middle/member/4")],
              Near(1000 / beta * std::exp(-2 * beta) * std::sin(2 * beta), 1e-2));
  EXPECT_THAT(run["static/q/reactions/2"], Near(1000));
}

TEST(Supports, APlateSinksEvenlyIntoItsBed) {
  const Solved run(kPlate +
                   R"(supports = [{ on = "plate", foundation = { ux = 1e6, uy = 1e6, uz = "20 MN/m3" } }]
cuts = [{ name = "c", at = [1.1, 0, 0], normal = [1, 0.3, 0] }])" +
                   "\n" + loaded(R"({ type = "plan", on = "plate", value = 1e4 })"));
  EXPECT_THAT(run[probe("tip/u/2")], Near(-5e-4));
  EXPECT_NEAR(run["static/q/cuts/c/force/2"], 0, 1e-6);
}

const std::string kSeparateBars = R"(
materials.m = { E = 2e10, nu = 0, density = 0 }
mesh.nodes = [[1, 0, 0, 0], [2, 4, 0, 0], [3, 4, 0, 0], [4, 8, 0, 0], [5, 4, 2, 0]]
mesh.elements = { left = [[1, 1, 2]], right = [[2, 3, 4]] }
mesh.node_sets = { ends = [1, 4], a = [2], b = [3], arm = [5] }
sections = [{ on = ["left", "right"], type = "beam", material = "m", shape = { type = "general", area = 1, Iy = 1e-3, Iz = 1e-3, J = 1e-3 } }]
supports = [{ on = "ends", fix = ["ux", "uy", "uz", "rx", "ry", "rz"] }]
probes = [{ name = "a", at = [4, 0, 0], on = "left" }, { name = "b", at = [4, 0, 0], on = "right" }, { name = "arm", at = [4, 2, 0] }]
)";
const std::string kOnLeft = loaded(R"({ type = "nodal", on = "a", force = [0, 0, 1000] })");
constexpr double kCantilever = 1000 * 64 / (3 * kE * 1e-3);

TEST(Links, CoincidentNodesShareTheChosenFreedoms) {
  EXPECT_THAT(Solved(kSeparateBars + kOnLeft +
                     R"(links = [{ type = "coincident", on = ["left", "right"] }])")[probe("b/u/2")],
              Near(kCantilever / 8));
  EXPECT_THAT(
      Solved(kSeparateBars + kOnLeft +
             R"(links = [{ type = "coincident", on = ["a", "b"], freedoms = ["uz"] }])")[probe("b/u/2")],
      Near(kCantilever / 2));
}

TEST(Links, ARigidArmCarriesItsMomentThroughACut) {
  const Solved run(kSeparateBars + loaded(R"({ type = "nodal", on = "arm", force = [0, 0, 1000] })") + R"(
links = [{ type = "rigid", leader = "a", on = "arm" }, { type = "rigid", leader = 5, on = "a" }]
cuts = [{ name = "c", at = [4, 0, 0], normal = [0.1, 1, 0] }])");
  EXPECT_THAT(run[probe("arm/u/2")], Near(kCantilever + 2 * 2000 * 4 / (kG * 1e-3)));
  EXPECT_THAT(run["static/q/reactions/3"], Near(-2000));
  EXPECT_NEAR(run[probe("arm/reaction/2")], 0, 1e-9);
}

TEST(Links, ASupportOnAFollowerHoldsTheLeader) {
  const Solved run(replaced(kSeparateBars, "supports = [", R"(supports = [{ on = "arm", fix = ["uz"] }, )") +
                   kOnLeft + R"(links = [{ type = "rigid", leader = "a", on = "arm" }])");
  const double bending = kCantilever / 1000, twist = 4 * 4 / (kG * 1e-3);
  EXPECT_THAT(run[probe("arm/reaction/2")], Near(-1000 * bending / (bending + twist)));
  EXPECT_THAT(run["static/q/reactions/2"], Near(-1000));
}

TEST(Links, AnEquationActsAsALever) {
  const Solved run(kSeparateBars + kOnLeft +
                   R"(links = [{ type = "equation", terms = [["b", "uz", 1], [2, "uz", -2]] }])");
  EXPECT_THAT(run[probe("a/u/2")], Near(kCantilever / 5));
  EXPECT_THAT(run[probe("b/u/2")], Near(2 * kCantilever / 5));
  EXPECT_THAT(run["static/q/reactions/2"], Near(-1000));
}

TEST(Links, ASettlementThatALinkForbidsIsAnError) {
  EXPECT_THAT(input_error(kSeparateBars + R"(sets.first = { nodes = "ends", region = { x = 0 } }
links = [{ type = "rigid", leader = "first", on = "ends" }])" +
                          "\n" + loaded(R"({ type = "displacement", on = "first", uz = 0.01 })")),
              HasSubstr("contradicts"));
}

TEST(Hinges, PassShearAndNoMoment) {
  const std::string propped =
      replaced(kClampedPlate, "supports = [", R"(supports = [{ on = "end", fix = ["uz"] }, )");
  for (const double triangles : {0, 1}) {
    const Solved run(propped + R"(hinges = [{ on = "across" }]
cuts = [{ name = "c", at = [2, 0.5, 0], normal = [1, 0, 0] }, { name = "root", at = [0, 0.5, 0], normal = [1, 0, 0] }])" +
                         "\n" + loaded(R"({ type = "plan", on = "plate", value = 1000 })"),
                     {{"triangles", triangles}});
    EXPECT_NEAR(run["static/q/cuts/c/moment/1"], 0, 1e-4);
    EXPECT_THAT(run["static/q/cuts/root/moment/1"], Near(1000 * 2 + 2000 * 1, 1e-7));
  }
}

TEST(Mechanisms, NameANodeAndADirection) {
  const std::string load = loaded(R"({ type = "plan", on = "plate", value = 1000 })");
  EXPECT_THAT(
      analysis_error(kPlate +
                     R"(supports = [{ on = "plate.u0", fix = ["ux", "uz"] }, { on = "end", fix = ["uz"] }])" +
                     "\n" + load),
      AllOf(HasSubstr("mechanism: node"), HasSubstr("in uy")));
  EXPECT_THAT(analysis_error(kSimplePlate + load + R"(hinges = [{ on = "across" }])"),
              HasSubstr("mechanism: node"));
}

TEST(Mechanisms, AreFoundInLargeModelsWhereRoundOffHidesThePivot) {
  for (const double n : {16, 100, 1000}) {
    const std::string model = replaced(kPlate, "n = 16", "n = " + std::to_string(n)) +
                              R"(supports = [{ on = "plate.u0", fix = ["ux", "uy", "uz"] }])" + "\n";
    EXPECT_THAT(analysis_error(model + loaded(R"({ type = "line", on = "end", value = [1, 0, 0] })")),
                HasSubstr("mechanism"))
        << n;
  }
}

TEST(Memory, IsRefusedWithTheFigureNeeded) {
  Log log;
  const auto path = scratch_file("large.toml", example("shallow-shell.toml"));
  EXPECT_THAT(
      [&] { run_job(path, log, {.solver = {.memory_limit = 1e6}}); },
      testing::ThrowsMessage<AnalysisError>(testing::ContainsRegex("needs about [0-9]+ MB, and 1 MB")));
  EXPECT_EQ(log.seconds(Phase::factorise), 0);
  EXPECT_THAT(analysis_error(
                  replaced(example("shallow-shell.toml"), "span = 24,", "span = 24, element_size = 1e-6,")),
              HasSubstr("not enough memory"));
}

TEST(Hinges, HoldingTheBeamDoesNotClampTheShellsThatAreHingedToIt) {
  const std::string model = replaced(
      kClampedPlate, "thickness = 0.1 }",
      R"(thickness = 0.1 }, { on = "end", type = "beam", material = "m", shape = { type = "circle", diameter = 0.2 } })");
  const Solved run(replaced(model, R"(on = "plate.u0")", R"(on = ["plate.u0", "end"])") +
                   loaded(R"({ type = "plan", on = "plate", value = 1000 })") +
                   R"(hinges = [{ on = "end" }])");
  EXPECT_THAT(run[probe("root/M/0")], Near(-1000 * 16 / 8.0, 0.01));  // a propped cantilever
  EXPECT_THAT(run[probe("tip/reaction/2")], Near(1000 * 4 * 3 / 8.0 * 0.25, 0.01));
  EXPECT_NEAR(run[probe("tip/member/0")], 0, 1e-6);
}

}  // namespace
}  // namespace svod::test
