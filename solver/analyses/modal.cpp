#include "solver/analyses/modal.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "core/ranks.hpp"
#include "solver/analyses/buckling.hpp"
#include "solver/analyses/eigenproblem.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

/// The floor under a free structure's eigenvalues, and the ceiling over all, against the mean of K over M.
constexpr double kFreeFloor = -1e-9, kCeiling = 1e8;

ElementMatrix cell_mass(const Model& model, int cell, const Combination& carried) {
  const auto element = make_element(model, cell);
  ElementMatrix mass = element->mass();
  for (const LoadPoint& load : load_points(model, cell, carried)) {
    if (load.level == Level::centroid) continue;  // the element's own weight
    const PointMotion motion = element->motion(load.site, load.level);
    mass += std::max(0.0, -load.force.z) / kGravity * motion.transpose().lazyProduct(motion);
  }
  return mass;
}

std::vector<Assembler::NodeMatrix> node_masses(const Model& model, const Combination& carried) {
  std::vector<Assembler::NodeMatrix> masses;
  const auto add = [&](int node, double mass, const Vec3& inertia) {
    masses.emplace_back(node,
                        Eigen::Matrix<double, 6, 1>(join({mass, mass, mass}, inertia).data()).asDiagonal());
  };
  for (const PointMass& point : model.masses) add(point.node, point.mass, point.inertia);
  for (const auto& [load_case, factor] : carried.terms) {
    for (const NodalLoad& load : model.cases[load_case].nodal) {
      if (!load.own_weight) add(load.node, std::max(0.0, -factor * load.action[2]) / kGravity, {});
    }
  }
  return masses;
}

}  // namespace

ModalSolution solve_modal(Structure& structure, const Results& statics, const ModalRequest& request) {
  const Model& model = structure.model();
  const Log::Timer timer(structure.log(), Phase::eigen);
  const std::string activity = "modal analysis";
  const std::vector<Assembler::NodeMatrix> points = node_masses(model, request.mass_from);

  // The forces of a unit acceleration of the whole structure along each axis.
  Eigen::MatrixXd inertia = Eigen::MatrixXd::Zero(structure.stiffness().size(), 3);
  const sparse::BlockMatrix mass = structure.assembler().assemble(
      [&](int c) {
        ElementMatrix m = cell_mass(model, c, request.mass_from);
        const Cell& cell = model.mesh.cells[c];
        for (int i = 0; i < cell.count; ++i) {
          for (int j = 0; j < cell.count; ++j)
            inertia.middleRows<6>(6 * cell.node[i]) += m.block<6, 3>(6 * i, 6 * j);
        }
        return m;
      },
      points);
  ranks().sum(inertia);
  for (const auto& [node, matrix] : points) inertia.middleRows<6>(6 * node) += matrix.leftCols<3>();
  ModalSolution result{{"modal"}};
  double stiffness_sum = 0, mass_sum = 0;
  Eigen::Matrix<double, 6, 1> weight = Eigen::Matrix<double, 6, 1>::Ones();
  if (model.mesh.extent() > 0) weight.tail<3>() /= square(model.mesh.extent());
  for (int node = 0; node < model.mesh.node_count(); ++node) {
    result.total_mass += inertia(6 * node, 0);
    stiffness_sum += structure.stiffness().diagonal_block(node).diagonal().dot(weight);
    mass_sum += mass.diagonal_block(node).diagonal().dot(weight);
  }
  if (!(mass_sum > 0)) throw AnalysisError(activity + ": no mass is free to move");
  structure.constraints().reduce(inertia);

  double floor = 0;
  std::optional<sparse::BlockMatrix> preloaded;
  if (request.fixed) {
    preloaded = preloaded_stiffness(structure, statics, *request.fixed, activity);
  } else if (const auto freedom = structure.find_mechanism()) {
    floor = kFreeFloor * stiffness_sum / mass_sum;
    if (!structure.factorise({structure.stiffness(), &mass, -floor}, activity).positive_definite())
      structure.factorise_stiffness();
    structure.log().warn(
        fmt::format("{}: the structure is free to move (node {} in {}), so its first frequencies are zero",
                    activity, model.mesh.node_ids[*freedom / 6], kFreedomNames[*freedom % 6]));
  }
  const Eigensolution solution =
      solve_eigenproblem(structure, {preloaded ? *preloaded : structure.stiffness(), mass, floor,
                                     kCeiling * stiffness_sum / mass_sum, request.modes, activity});
  result.spectrum.verified = solution.verified;
  for (int k = 0; k < count_of(solution.values); ++k) {
    const Eigen::VectorXd x = solution.vectors.col(k);
    Eigen::VectorXd moved(x.size());
    mass.multiply(x, moved);
    const double omega_squared = solution.values[k] < -1e-4 * floor ? 0 : solution.values[k];
    result.spectrum.modes.push_back({std::sqrt(omega_squared) / (2 * kPi), mode_shape(structure, x),
                                     to_vec3((inertia.transpose() * x).cwiseAbs2() / x.dot(moved))});
  }
  return result;
}

}  // namespace svod
