#pragma once

#include <vector>

#include "elements/corotation.hpp"
#include "meshes/mesh.hpp"

namespace svod {

/// Where all nodes are, under some factor on the growing load.
struct Pose {
  Eigen::VectorXd steps;  ///< their sum, on all freedoms
  std::vector<Eigen::Quaterniond> turns;
  double factor = 0;

  explicit Pose(int nodes)
      : steps(Eigen::VectorXd::Zero(6 * Eigen::Index{nodes})), turns(nodes, Eigen::Quaterniond::Identity()) {}

  void advance(const Eigen::VectorXd& step, double more) {
    steps += step;
    factor += more;
    for (int node = 0; node < std::ssize(turns); ++node)
      turns[node] = (turn_by(step.segment<3>(6 * node + 3)) * turns[node]).normalized();
  }

  [[nodiscard]] NodeMotion motion(int node) const { return {steps.segment<3>(6 * node), turns[node]}; }
  [[nodiscard]] Vec3 position(const Mesh& mesh, int node) const {
    return mesh.points[node] + to_vec3(steps.segment<3>(6 * node));
  }
  /// From one node to another, without the round-off of their positions.
  [[nodiscard]] Vec3 chord(const Mesh& mesh, int from, int to) const {
    return (mesh.points[to] - mesh.points[from]) +
           to_vec3(steps.segment<3>(6 * to) - steps.segment<3>(6 * from));
  }
};

inline ElementVector part_of(const Cell& cell, const Eigen::VectorXd& values) {
  ElementVector part(6 * cell.count);
  for (int k = 0; k < cell.count; ++k) part.segment<6>(6 * k) = values.segment<6>(6 * cell.node[k]);
  return part;
}

}  // namespace svod
