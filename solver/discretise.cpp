#include "solver/discretise.hpp"

#include "elements/beam.hpp"
#include "elements/link.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

std::unique_ptr<Element> make_beam(const Model& model, int cell, double factor) {
  const BeamSection& section = *model.section(cell)->beam();
  const BeamAxis axis = place_line(model, cell);
  std::array<BeamStation, LineRule::kCount> stations;
  for (int p = 0; p < LineRule::kCount; ++p) {
    if (p > 0 && !section.depth.varies()) {
      stations[p] = stations[0];
      continue;
    }
    const BeamProperties shape = section.shape_at(axis.point(LineRule::kAt[p], Level::nodes)).properties();
    stations[p] = {shape, elastic_beam(model.material(cell), shape) / factor};
  }
  const auto released = model.releases.find(cell);
  return std::make_unique<BeamElement>(
      axis, stations, model.material(cell).density.value_or(0),
      released == model.releases.end() ? BeamElement::Releases{} : released->second);
}

}  // namespace

ShellElement make_shell(const Model& model, int cell, double factor) {
  const ShellProfile& profile = model.section(cell)->shell()->profile;
  const Material& material = model.material(cell);
  const ShellPlacement place = place_shell(model, cell);
  const double density = material.density.value_or(0), t = place.thickness;
  return {place.middle,
          place.arms,
          {factor * elastic_shell(material, profile, t), density * profile.mean_thickness(t),
           density * t * t * t / 12}};
}

std::unique_ptr<Element> make_element(const Model& model, int cell, double factor) {
  const Section* section = model.section(cell);
  if (section != nullptr && section->shell() != nullptr)
    return std::make_unique<ShellElement>(make_shell(model, cell, factor));
  if (section != nullptr && section->beam() != nullptr) return make_beam(model, cell, factor);
  const Corners ends = model.mesh.corners(cell);
  const Vec3 chord = ends.point[1] - ends.point[0];
  if (section == nullptr) return std::make_unique<TrussElement>(chord, 0, 0);
  if (const SpringSection* spring = section->spring()) {
    if (spring->axial > 0) return std::make_unique<TrussElement>(chord, spring->axial, 0);
    return std::make_unique<SpringElement>(spring->on_arms ? chord : Vec3{}, spring->stiffness);
  }
  return std::make_unique<TrussElement>(
      chord, factor * model.material(cell).E * section->truss()->area / norm(chord),
      mass_density(model, cell, ends.point[0]) * norm(chord));
}

std::vector<BedPoint> bed_points(const Model& model, int cell, const HalfSpace* keep) {
  std::vector<BedPoint> points;
  for (const Foundation& bed : model.foundations) {
    if (!bed.covers[cell]) continue;
    for (const QuadraturePoint& q : quadrature(model.mesh, cell, {keep, keep != nullptr ? 1U : 0U})) {
      const Eigen::Matrix3d r = rotation_to(bed.axes.frame(q.position));
      points.push_back(
          {q.site, q.position, q.weight * r.transpose() * to_eigen(bed.stiffness).asDiagonal() * r});
    }
  }
  return points;
}

void add_beds(const Model& model, int cell, const Element& element, ElementMatrix& matrix) {
  for (const BedPoint& point : bed_points(model, cell)) {
    const PointMotion motion = element.motion(point.site, Level::nodes),
                      force = point.stiffness.lazyProduct(motion);
    matrix += motion.transpose().lazyProduct(force);
  }
}

ElementVector LoadedCell::nodal_loads(const Combination& loading) {
  ElementVector loads = ElementVector::Zero(6 * model_.mesh.cells[cell_].count);
  for (const LoadPoint& point : loads_.points(loading))
    element_->add_load(point.site, point.level, point.force, loads);
  const FreeStrain strain = free_strain(model_, cell_, loading);
  if (strain.any()) loads += element_->free_strain_loads(strain);
  return loads;
}

ElementVector LoadedCell::end_forces(const Combination& loading, const std::vector<Six>& displacements) {
  if (!stiffness_) add_beds(model_, cell_, *element_, stiffness_.emplace(element_->stiffness()));
  return *stiffness_ * gather(model_.mesh.cells[cell_], displacements) - nodal_loads(loading);
}

std::vector<LoadPoint> LoadedCell::point_forces(const Combination& loading,
                                                const std::vector<Six>& displacements,
                                                const HalfSpace* keep) {
  std::vector<LoadPoint> forces = loads_.points(loading, keep);
  for (const BedPoint& point : bed_points(model_, cell_, keep)) {
    const Eigen::Vector3d moved = element_->motion(point.site, Level::nodes)
                                      .lazyProduct(gather(model_.mesh.cells[cell_], displacements));
    forces.push_back({point.site, Level::nodes, point.position, to_vec3(-point.stiffness * moved), false});
  }
  return forces;
}

std::vector<Six> applied_loads(const Model& model, const Combination& loading) {
  std::vector<Six> loads(model.mesh.points.size());
  for (int c = 0; c < model.mesh.cell_count(); ++c) {
    const ElementVector own = LoadedCell(model, c).nodal_loads(loading);
    for (int k = 0; k < model.mesh.cells[c].count; ++k)
      add_scaled(loads[model.mesh.cells[c].node[k]], 1, node_part(own, k));
  }
  for_each_nodal_load(model, loading,
                      [&](int node, const Six& action) { add_scaled(loads[node], 1, action); });
  return loads;
}

void for_each_nodal_load(const Model& model, const Combination& loading,
                         const std::function<void(int, const Six&)>& visit) {
  for (const auto& [load_case, factor] : loading.terms) {
    for (const auto* list : {&model.cases[load_case].nodal, &model.cases[load_case].prestress}) {
      for (const NodalLoad& load : *list)
        visit(load.node, join(factor * linear_part(load.action), factor * angular_part(load.action)));
    }
  }
}

ElementVector gather(const Cell& cell, const std::vector<Six>& values) {
  ElementVector result(6 * cell.count);
  for (int k = 0; k < cell.count; ++k)
    result.segment<6>(6 * k) = Eigen::Matrix<double, 6, 1>(values[cell.node[k]].data());
  return result;
}

Eigen::Matrix<double, 6, 6> spring_matrix(const GroundSpring& spring) {
  const Eigen::Matrix3d r = rotation_to(spring.axes);
  Eigen::Matrix<double, 6, 6> k = Eigen::Matrix<double, 6, 6>::Zero();
  k.topLeftCorner<3, 3>() = r.transpose() * to_eigen(linear_part(spring.stiffness)).asDiagonal() * r;
  k.bottomRightCorner<3, 3>() = r.transpose() * to_eigen(angular_part(spring.stiffness)).asDiagonal() * r;
  return k;
}

}  // namespace svod
