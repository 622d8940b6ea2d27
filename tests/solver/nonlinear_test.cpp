// Large displacements: the tangent against finite differences, and the rate of Newton's method.

#include <random>

#include "solver/nonlinear/newton.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

using Eigen::VectorXd;

/// A closed box of warped, offset shells under pressure, with an offset rib, a strut, a cable and heat. Only
/// on a closed surface is the stiffness of a pressure symmetric; that of the end moments of a beam's weight
/// never is.
const std::string kEverything = R"toml(
materials.m = { E = 1e6, nu = 0.3, density = 20, expansion = 1e-3 }
materials.weightless = { E = 1e6, nu = 0.3, density = 0, expansion = 1e-3 }
mesh.surfaces = [
  { name = "lid", divisions = [2, 2], point = ["= u", "= v", "= 4 * u * (1 - u) * v * (1 - v)"] },
  { name = "pan", divisions = [2, 2], triangles = true, point = ["= v", "= u", "= -5 * u * (1 - u) * v * (1 - v)"] },
]
mesh.curves = [
  { name = "rib", divisions = 2, point = ["= u", 0, 0] },
  { name = "strut", divisions = 1, point = ["= u", "= u", 0] },
  { name = "rope", divisions = 1, point = ["= u", "= 1 - u", 0] },
]
sections = [
  { on = ["lid", "pan"], type = "shell", material = "m", thickness = 0.05, offset = 0.02 },
  { on = "rib", type = "beam", material = "weightless", shape = { type = "rectangle", width = 0.05, depth = 0.1 }, offset = [0.02, -0.05] },
  { on = "strut", type = "truss", material = "m", area = 0.001 },
  { on = "rope", type = "cable", material = "m", area = 0.001, length = 1.28 },
]
supports = [{ on = "rib.u0", springs = { ux = 100, uy = 100, uz = 100 } }]
cases.q.loads = [
  { type = "self_weight" },
  { type = "pressure", on = ["lid", "pan"], value = 300 },
  { type = "temperature", on = ["lid", "rib"], uniform = 10, gradient = 5 },
  { type = "temperature", on = "strut", uniform = -20 },
]
analyses = [{ type = "nonlinear", case = "q" }]
)toml";

/// A model ready to be moved by hand.
struct Moving {
  explicit Moving(const std::string& text)
      : model(read_any(scratch_file("moving.toml", "format = 1\n" + text), log, {})),
        structure(model, log),
        moving(structure) {
    moving.set_loads({}, model.only(0));
  }

  Log log;
  Model model;
  Structure structure;
  MovingStructure moving;
};

Pose turned_rigidly(const Mesh& mesh, const Eigen::Vector3d& rotation) {
  VectorXd step(6 * mesh.node_count());
  for (int node = 0; node < mesh.node_count(); ++node) {
    const Eigen::Vector3d at = to_eigen(mesh.points[node]);
    step.segment<6>(6 * node) << turn_by(rotation) * at - at, rotation;
  }
  Pose pose(mesh.node_count());
  pose.advance(step, 0);
  return pose;
}

TEST(LargeDisplacements, ARigidTurnStrainsNothing) {
  const Moving box(replaced(kEverything, ", length = 1.28", ""));
  const Linearisation at = box.moving.linearise(turned_rigidly(box.model.mesh, {1.5, -2, 0.7}));
  EXPECT_LT(at.residual.norm(), 1e-9);
}

TEST(LargeDisplacements, TheTangentMatchesFiniteDifferences) {
  const Moving box(kEverything);
  Pose pose = turned_rigidly(box.model.mesh, {1.5, -2, 0.7});
  std::mt19937 generator(3);  // NOLINT(cert-msc51-cpp)
  VectorXd step(pose.steps.size());
  for (Eigen::Index i = 0; i < step.size(); ++i)
    step[i] = std::uniform_real_distribution(-1.0, 1.0)(generator) * (i % 6 < 3 ? 0.03 : 0.3);
  pose.advance(step, 0.8);
  const Linearisation at = box.moving.linearise(pose);
  const auto difference = [&](const VectorXd& along, double more) -> VectorXd {
    constexpr double h = 1e-6;
    Pose ahead = pose, behind = pose;
    ahead.advance(h * along, h * more);
    behind.advance(-h * along, -h * more);
    return (box.moving.linearise(ahead).residual - box.moving.linearise(behind).residual) / (2 * h);
  };
  for (Eigen::Index i = 0; i < step.size(); ++i) {
    const VectorXd unit = VectorXd::Unit(step.size(), i);
    VectorXd column(step.size());
    at.tangent.multiply(unit, column);
    // Spins do not commute. That adds a skew term, which vanishes with the unbalanced moment.
    const Eigen::Index spin = i / 6 * 6 + 3;
    column.segment<3>(spin) += at.residual.segment<3>(spin).cross(unit.segment<3>(spin)) / 2;
    EXPECT_LT((column + difference(unit, 0)).norm(), 1e-6 * column.norm()) << i;
  }
  EXPECT_LT((at.growth - difference(0 * step, 1)).norm(), 1e-6 * at.growth.norm());
}

TEST(LargeDisplacements, NewtonConvergesQuadratically) {
  Moving strip(R"(
materials.m = { E = 1e6, nu = 0.3 }
mesh.surfaces = [{ name = "strip", divisions = [8, 2], point = ["= 4 * u", "= v", "= 0.3 * u * v"] }]
mesh.curves = [{ name = "rib", divisions = 8, point = ["= 4 * u", 0, 0] }]
sections = [
  { on = "strip", type = "shell", material = "m", thickness = 0.1 },
  { on = "rib", type = "beam", material = "m", shape = { type = "rectangle", width = 0.1, depth = 0.1 }, offset = [0, -0.1] },
]
supports = [{ on = "strip.u0", fix = ["ux", "uy", "uz", "rx", "ry", "rz"] }]
cases.q.loads = [{ type = "nodal", on = "strip.u1v1", force = [5, 10, -15] }])");
  const Pose start(strip.model.mesh.node_count());
  const Equilibrium found = Newton(strip.moving).solve(start, start.steps, 1, {}).value();
  EXPECT_GT(found.state.largest_displacement(), 1);
  const std::vector<double>& r = found.residuals;
  ASSERT_THAT(r.size(), AllOf(testing::Ge(4U), testing::Le(8U)));
  EXPECT_GT(r[r.size() - 3], 1e-4);
  for (size_t k = r.size() - 2; k < r.size(); ++k)
    EXPECT_LT(r[k], square(r[k - 1])) << testing::PrintToString(r);
}

TEST(Cables, ASagGivesTheLengthOfTheElasticCatenary) {
  const std::string rope = R"toml(
parameters = { drop = 0, sag = 8.80277 }
materials.m = { E = 2e11, nu = 0.3, density = "= 50 / (1e-4 * 9.80665)" }
mesh.curves = [{ name = "rope", divisions = 100, point = ["= 100 * u", 0, "= -drop * u"] }]
sections = [{ on = "rope", type = "cable", material = "m", area = 1e-4, sag = "= sag" }]
supports = [{ on = ["rope.u0", "rope.u1"], fix = ["ux", "uy", "uz"] }]
cases.q.loads = [{ type = "self_weight" }]
probes = [{ name = "A", at = [0, 0, 0] }]
analyses = [{ type = "nonlinear", case = "q", steps = 1 }])toml";
  // Irvine's equations, for 102 m between level pins and for 104 m between pins 20 m apart in height.
  const std::string thrust = "nonlinear/q/last/probes/A/reaction/0";
  EXPECT_THAT(Solved(rope)[thrust], Near(-7169.62, 2e-4));
  EXPECT_THAT(Solved(rope, {{"drop", 20}, {"sag", 9.10420}})[thrust], Near(-7066.08, 2e-4));
  EXPECT_THAT(input_error(replaced(rope, "8.80277", "8803")), HasSubstr("more than the span"));
  EXPECT_THAT(input_error(replaced(rope, "area = 1e-4,", "area = 1e-4, length = 102,")),
              HasSubstr("only one of"));
}

}  // namespace
}  // namespace svod::test
