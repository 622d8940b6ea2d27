#include "solver/nonlinear/moving_loads.hpp"

#include "model/placement.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

std::array<Vec3, 4> arms_of(const Model& model, int cell) {
  const Section* section = model.section(cell);
  if (section != nullptr && section->shell() != nullptr) return place_shell(model, cell).arms;
  if (section == nullptr || section->beam() == nullptr) return {};
  const BeamAxis axis = place_line(model, cell);
  return {axis.arms[0], axis.arms[1]};
}

}  // namespace

MovingLoads::MovingLoads(const Structure& structure, const Combination& loading)
    : mesh_(structure.model().mesh),
      loading_(loading),
      dead_(Eigen::VectorXd::Zero(structure.stiffness().size())),
      settled_(structure.constraints().settled(loading)),
      pressed_(mesh_.cells.size()),
      hung_(mesh_.cells.size()) {
  const Model& model = structure.model();
  for (int c = 0; c < mesh_.cell_count(); ++c) {
    const std::vector<LoadPoint> points = load_points(model, c, loading);
    if (points.empty()) continue;
    const Cell& cell = mesh_.cells[c];
    const auto element = make_element(model, c);
    std::array<ElementVector, 2> by_level;
    by_level.fill(ElementVector::Zero(6 * cell.count));
    for (const LoadPoint& point : points) {
      size_ += norm(point.force);
      if (point.follows && cell.is_surface()) {
        const Facet facet(mesh_.corners(c).span(), kAxisX);
        pressed_[c].push_back({facet.shape(point.site), dot(point.force, facet.frame.e3)});
      } else {
        element->add_load(point.site, point.level, point.force, by_level[static_cast<int>(point.level)]);
      }
    }
    const std::array<Vec3, 4> arms = arms_of(model, c);
    for (int k = 0; k < cell.count; ++k) {
      dead_.segment<6>(6 * cell.node[k]) += (by_level[0] + by_level[1]).segment<6>(6 * k);
      const Vec3 force = to_vec3(by_level[static_cast<int>(Level::centroid)].segment<3>(6 * k));
      if (norm(arms[k]) * norm(force) > 0) hung_[c].push_back({k, arms[k], force});
    }
  }
  const double extent = mesh_.extent();
  for_each_nodal_load(model, loading, [&](int node, const Six& action) {
    dead_.segment<6>(6 * node) += Eigen::Matrix<double, 6, 1>(action.data());
    size_ += norm(linear_part(action)) + norm(angular_part(action)) / extent;
  });
}

ElementVector MovingLoads::following(int cell, const Pose& pose, double factor,
                                     ElementMatrix& tangent) const {
  const Cell& c = mesh_.cells[cell];
  ElementVector forces = ElementVector::Zero(6 * c.count);
  for (const auto& [shape, force] : pressed_[cell]) {
    Vec3 along_x, along_y;
    for (int k = 1; k < c.count; ++k) {
      along_x += shape.dx[k] * pose.chord(mesh_, c.node[0], c.node[k]);
      along_y += shape.dy[k] * pose.chord(mesh_, c.node[0], c.node[k]);
    }
    for (int j = 0; j < c.count; ++j) {
      forces.segment<3>(6 * j) += force * shape.n[j] * to_eigen(cross(along_x, along_y));
      const Eigen::Matrix3d half = factor * force / 2 * skew(shape.dy[j] * along_x - shape.dx[j] * along_y);
      for (int i = 0; i < c.count; ++i) {
        tangent.block<3, 3>(6 * i, 6 * j) -= shape.n[i] * half;
        tangent.block<3, 3>(6 * j, 6 * i) += shape.n[i] * half;
      }
    }
  }
  for (const auto& [corner, arm, force] : hung_[cell]) {
    const Vec3 turned = to_vec3(pose.turns[c.node[corner]] * to_eigen(arm));
    forces.segment<3>(6 * corner + 3) += to_eigen(cross(turned - arm, force));
    tangent.block<3, 3>(6 * corner + 3, 6 * corner + 3) -= factor * arm_stiffness(force, turned);
  }
  return forces;
}

}  // namespace svod
