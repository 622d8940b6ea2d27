// Whole models through the checks: each kind can fail, and nothing unchecked passes.

#include <set>

#include "tests/support.hpp"

namespace svod::test {
namespace {

const std::string kMaterials = R"(
units.force = "kN"
materials = { c = { grade = "B25" }, s = { grade = "A500" } }
check = { norm = "sp63" }
)";

/// A 2 m simple span of the strip whose capacity is 6.14 kN m/m.
const std::string kSlab = kMaterials + R"(
parameters = { q = 4, n = 32 }
mesh.surfaces = [{ name = "slab", divisions = ["= n", "= n / 4"], point = ["= 2 * u", "= v / 2", 0] }]
sections = [{ on = "slab", type = "shell", material = "c", thickness = 0.08, rebar = [{ face = "bottom", direction = 1, area = "2.51 cm2/m", diameter = "8 mm", depth = "20 mm", material = "s" }] }]
supports = [{ on = "slab.u0", fix = ["ux", "uy", "uz"] }, { on = "slab.u1", fix = ["uz"] }]
cases.live = { kind = "short", loads = [{ type = "plan", on = "slab", value = "= q" }] }
combinations = { one = { group = 1, factors = { live = 1 } }, two = { group = 2, factors = { live = 1 } } }
)";

/// A member of one element, 300 x 300 mm with four 20 mm bars.
const std::string kMember = kMaterials + R"(

sections = [{ on = "b", type = "beam", material = "c", shape = { type = "rectangle", width = 0.3, depth = 0.3 }, rebar = [{ face = "both", count = 2, diameter = "20 mm", depth = "50 mm", material = "s" }] }]
)";

std::string member(const std::string& rest) {
  return kMember + rest;
}

std::string coarse_roof() {
  return replaced(example("shallow-shell.toml"), "span = 24,", "span = 24, element_size = 1,");
}

TEST(Verdict, TheExamplePassesACheckOfEachKindInBalance) {
  const Solved run(example("shallow-shell.toml"));
  EXPECT_EQ(run.text("verdict"), "pass");
  EXPECT_GE(run["model/dofs"], 20000);
  EXPECT_THAT(run.warnings, testing::IsEmpty());
  std::set<CheckKind> kinds;
  for (const Finding& finding : run.job.findings.all) {
    if (finding.status == Status::pass) kinds.insert(finding.provision->kind);
    EXPECT_TRUE(!finding.comparison || !finding.trace.lines().empty());
  }
  EXPECT_EQ(kinds, (std::set{CheckKind::strength, CheckKind::crack, CheckKind::stiffness,
                             CheckKind::limit_equilibrium, CheckKind::stability, CheckKind::detailing}));
  for (const Combination& loading : run.job.model.loadings()) {
    const LoadState state = run.job.results.state(loading);
    for (int i = 0; i < 6; ++i)
      EXPECT_NEAR(state.reaction[i], -state.applied[i], 1e-8 * std::abs(state.applied[2])) << loading.name;
  }
  EXPECT_THAT(run["static/snow/applied/2"], Near(-1500 * 576));
  // 1.1 * 2.697 + 1.3 * 0.8 + 1.4 * 1.5 kPa on the level, and 0.2 * 0.31875 * 32.5 GPa * (0.11 / 45)^2
  EXPECT_THAT(run.traced("buckling by the formula", "q"), Near(6107, 0.03));
  EXPECT_THAT(run.traced("buckling by the formula", "q_cr"), Near(12380, 1e-4));
  EXPECT_THAT(run.traced("buckling factor, reduced", "lambda_min"), Near(18.5, 2e-3));
  EXPECT_THAT(run.traced("five-disc collapse", "p"), Near(2 * 435e6 * 50.265e-6 / 0.2, 1e-4));
  EXPECT_THAT(run.finding("principal stresses for the thickness").averaged_over.value_or(0), Near(0.75));
}

TEST(Verdict, HalvingTheMeshOfTheExampleMovesNoGoverningUtilisationByThreePercent) {
  const std::string roof = example("shallow-shell.toml");
  const Solved given(roof), halved(replaced(roof, "span = 24,", "span = 24, element_size = 0.25,"));
  EXPECT_THAT(halved["model/dofs"], Near(4 * given["model/dofs"], 0.1));
  for (const Finding& finding : given.job.findings.all) {
    if (!finding.comparison || finding.provision->kind == CheckKind::detailing) continue;
    const std::string title(finding.provision->title);
    EXPECT_THAT(halved.finding(title).utilisation(), Near(given.finding(title).utilisation(), 0.03)) << title;
  }
}

TEST(Verdict, AThinRoofFailsInStabilityAndItsDentIsNotChecked) {
  const Solved run(replaced(coarse_roof(), "\"110 mm\"", "\"65 mm\""));
  EXPECT_EQ(run.text("verdict"), "fail");
  EXPECT_EQ(run.finding("buckling by the formula").status, Status::fail);
  EXPECT_EQ(run.finding("buckling factor, reduced").status, Status::fail);
  EXPECT_GT(run.traced("buckling factor, reduced", "lambda"), 1);
  EXPECT_EQ(run.finding("local dent").status, Status::not_checked);
}

TEST(Verdict, AnOverloadedRoofFailsInLimitEquilibrium) {
  const Solved run(replaced(coarse_roof(), R"(value = 1.5 }] }
snow_one)",
                            R"(value = 20 }] }
snow_one)"));
  EXPECT_EQ(run.finding("five-disc collapse").status, Status::fail);
}

TEST(Verdict, ASlabFailsJustAboveItsCapacity) {
  const Solved below(kSlab, {{"q", 0.95 * 12.28}}), above(kSlab, {{"q", 1.05 * 12.28}});
  EXPECT_THAT(below.finding("plate under N and M").utilisation(), Near(0.95, 0.02));
  EXPECT_EQ(above.finding("plate under N and M").status, Status::fail);
  EXPECT_THAT(above.finding("plate under N and M").place.at.x, Near(1, 0.1));
  EXPECT_EQ(above.text("verdict"), "fail");
}

TEST(Verdict, DeflectionHasCreepAndThenCracks) {
  const double elastic = 5 * 16 / (384 * 30e6 * std::pow(0.08, 3) / 12);
  const std::string sustained = replaced(kSlab, R"(kind = "short")", R"(kind = "long")");
  const Solved brief(kSlab), light(sustained), heavy(sustained, {{"q", 11}});
  EXPECT_EQ(brief.text("verdict"), "pass");
  EXPECT_THAT(brief.traced("deflection", "w"), Near(4 * elastic / 0.85, 0.02));
  EXPECT_THAT(light.traced("deflection", "w"), Near(4 * elastic * 3.5, 0.02));
  EXPECT_THAT(light.traced("deflection", "l"), Near(2));
  EXPECT_EQ(heavy.finding("deflection").status, Status::fail);
  EXPECT_EQ(heavy.finding("crack width of the plate").status, Status::fail);
}

TEST(Verdict, WhatCannotBeCheckedMakesItIncomplete) {
  const std::vector<std::array<std::string, 3>> changes{
      {R"({ face = "bottom", direction = 1, area = "2.51 cm2/m", diameter = "8 mm", depth = "20 mm", material = "s" })",
       "", "`rebar`"},
      {R"(c = { grade = "B25" })", "c = { E = 3e7, nu = 0.2 }", "not a grade of concrete"},
      {"two = { group = 2", "two = { group = 1", "group = 2"},
      {"combinations =", "cases.lost.loads = [{ type = \"self_weight\" }]\ncombinations =",
       "\"lost\" is in no combination"},
      {R"(["= n", "= n / 4"])", "[1, 1]", "refine the mesh"},
      {"thickness = 0.08",
       "thickness = 0.08, ribs = [{ direction = 1, width = 0.1, depth = 0.2, spacing = 1 }]",
       "smeared ribs"}};
  for (const auto& [from, to, reason] : changes) {
    const Solved run(replaced(kSlab, from, to));
    EXPECT_EQ(run.text("verdict"), "incomplete") << to;
    EXPECT_THAT(run.job.findings.all, Contains(testing::Field(&Finding::reason, HasSubstr(reason))));
  }
  EXPECT_EQ(Solved(replaced(kSlab, "check = { norm = \"sp63\" }", "")).text("verdict"), "unchecked");
}

TEST(Verdict, EveryNodalLoadIsCheckedForPunching) {
  const std::string pair = replaced(kSlab, R"({ type = "plan", on = "slab", value = "= q" })",
                                    R"({ type = "nodal", on = "pair", force = [0, 0, -0.5] })") +
                           R"(sets.pair = { nodes = "slab", region = { x = [1, 1.07], y = 0.25 } })";
  EXPECT_THAT(Solved(pair).traced("punching of the plate", "F"), Near(500));
}

TEST(Verdict, ABeamOfOneElementShowsItsSpanMomentAndDeflection) {
  const Solved run(member(R"(
mesh.curves = [{ name = "b", divisions = 1, point = ["= 4 * u", 0, 0] }]
supports = [{ on = "b.u0", fix = ["ux", "uy", "uz", "rx"] }, { on = "b.u1", fix = ["uy", "uz"] }]
cases.q.loads = [{ type = "line", on = "b", value = [0, 0, -2] }])"));
  EXPECT_THAT(run.traced("beam under N and M", "My"), Near(-1.3 * 4000));
  EXPECT_THAT(run.traced("deflection", "w"), Near(3.5 * 5 * 2000 * 256 / (384 * 30e9 * 6.75e-4), 1e-6));
}

TEST(Verdict, AColumnOfOneElementCannotHideItsBuckling) {
  const Solved run(member(R"(
mesh.curves = [{ name = "b", divisions = 1, point = [0, 0, "= 24 * u"] }]
supports = [{ on = "b.u0", fix = ["ux", "uy", "uz", "rx", "ry", "rz"] }, { on = "b.u1", fix = ["ux", "uy", "rx", "ry"] }]
cases.q = { load_factor = 1, loads = [{ type = "nodal", on = "b.u1", force = [0, 0, -600] }] })"));
  EXPECT_THAT(run.traced("buckling factor, reduced", "lambda"),
              Near(4 * square(kPi / 24) * 30e9 * 6.75e-4 / 6e5, 1e-2));
  EXPECT_EQ(run.finding("beam under N and M").status, Status::fail);
}

TEST(Verdict, AShortBayIsJudgedByItsOwnSpan) {
  const Solved run(member(R"(
mesh.curves = [{ name = "b", divisions = 4, point = ["= 9 * u", 0, 0] }, { name = "b", divisions = 4, point = ["= 3 * u", 20, 0] }]
supports = [{ on = "b.u0", fix = ["ux", "uy", "uz", "rx"] }, { on = "b.u1", fix = ["uy", "uz"] }]
cases.q.loads = [{ type = "line", on = "b", value = [0, 0, "= y > 10 ? -8 : -0.12"] }])"));
  EXPECT_THAT(run.traced("deflection", "l"), Near(3));
}

TEST(Verdict, ASlenderWallGetsTheSlendernessFactor) {
  const Solved run(kMaterials + R"(
mesh.surfaces = [{ name = "w", divisions = [16, 2], point = [0, "= v", "= 4 * u"], lines = { top = { u = 1 } } }]
sections = [{ on = "w", type = "shell", material = "c", thickness = 0.2, rebar = [{ face = "both", direction = [1, 2], diameter = "10 mm", spacing = 0.2, depth = 0.03, material = "s" }] }]
supports = [{ on = "w.u0", fix = ["ux", "uz"] }, { on = "w.u0v0", fix = ["uy"] }, { on = "top", fix = ["ux"] }]
cases.q = { load_factor = 1, loads = [{ type = "line", on = "top", value = [0, 0, -600] }, { type = "surface", on = "w", value = [30, 0, 0] }] })");
  EXPECT_THAT(run.traced("plate under N and M", "l0_II"), Near(4, 0.02));
  EXPECT_EQ(run.finding("plate under N and M").status, Status::fail);
}

TEST(Verdict, TiesOfReinforcement) {
  const std::string tie = kMaterials + R"(
mesh.curves = [{ name = "t", divisions = 1, point = [0, 0, "= -2 * u"] }]
sections = [{ on = "t", type = "truss", material = "s", area = "10 cm2" }]
supports = [{ on = "t.u0", fix = ["uz"] }, { on = "t", fix = ["ux", "uy"] }]
cases.q = { load_factor = 1, loads = [{ type = "nodal", on = "t.u1", force = [0, 0, -348] }] })";
  EXPECT_THAT(Solved(tie).finding("steel tie").utilisation(), Near(0.8));
  EXPECT_EQ(Solved(replaced(tie, "-348", "348")).finding("steel tie").status, Status::not_checked);
}

TEST(Combinations, AreGeneratedFromTheKinds) {
  const Solved run(member(R"(
mesh.curves = [{ name = "b", divisions = 1, point = ["= u", 0, 0] }]
supports = [{ on = "b.u0", fix = ["ux", "uy", "uz", "rx", "ry", "rz"] }]
cases = { g.loads = [{ type = "self_weight" }], s1 = { kind = "snow", loads = [] }, s2 = { kind = "snow", loads = [] }, w = { kind = "wind", load_factor = 1.2, loads = [] } })"));
  EXPECT_EQ(run.size("combinations"),
            8U + 7 + 8);  // the snow cases exclude each other; either of snow and wind may lead
  EXPECT_EQ(run["combinations/ultimate+s2+w/factors/g"], 1.1);
  EXPECT_EQ(run["combinations/ultimate+s2+w/factors/s2"], 1.4);
  EXPECT_EQ(run["combinations/favourable+w/factors/w"], 1.2);
  EXPECT_EQ(run["combinations/favourable+w/factors/g"], 0.9);
  EXPECT_EQ(run["combinations/service+s1/group"], 2);
}

TEST(Verdict, ARibTakesTheShearThatGathersBesideIt) {
  const Solved run(R"(
materials = { c = { grade = "B25", nu = 0 }, s = { grade = "A500" } }
mesh.surfaces = [{ name = "slab", divisions = [32, 8], point = ["= 4 * u", "= v", 0], lines = { rib = { v = 0.5 } } }]
supports = [{ on = "slab.u0", fix = ["ux", "uy", "uz"] }, { on = "slab.u1", fix = ["uz"] }]
sets.middle = { nodes = "rib", region = { x = 2 } }
cases.q.loads = [{ type = "nodal", on = "middle", force = [0, 0, -20000] }]
combinations = { u = { group = 1, factors = { q = 1 } }, s = { group = 2, factors = { q = 1 } } }
check = { norm = "sp63" }
[[sections]]
on = "slab"
type = "shell"
material = "c"
thickness = 0.1
[[sections]]
on = "rib"
type = "beam"
material = "c"
shape = { type = "rectangle", width = 0.1, depth = 0.2 }
offset = [0, -0.15]
rebar = [{ face = "both", count = 2, diameter = 0.016, depth = 0.03, material = "s" }]
)");
  // What the checks of the slab and of the rib see must cover the shear of statics. The two may overlap a
  // little, as Q is smoothed.
  const auto& points = run.job.results.layout.points;
  const LoadState& state = run.job.results.cases[0];
  double shear = -state.members[8][0][2] - state.beside[8][2];
  for (size_t p = 0; p < points.size(); ++p) {
    const Vec3& at = run.job.model.mesh.points[points[p].node];
    if (at.x != 1) continue;
    shear += state.shell[p].Q1 * points[p].area / 0.125;
    if (at.y == 0 || at.y == 1)
      shear += (1 - 2 * at.y) * state.shell[p].M.xy;  // Kirchhoff's force at a free edge
  }
  EXPECT_THAT(shear, AllOf(testing::Ge(10000), testing::Le(11000)));
  EXPECT_LT(shear + state.beside[8][2], 10000) << "the model must need the addition";
  EXPECT_NE(run.traced("beam in shear and torsion", "dVz"), 0);
}

}  // namespace
}  // namespace svod::test
