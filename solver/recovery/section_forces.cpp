#include "solver/recovery/section_forces.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "model/placement.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

Six acting_about(const Vec3& centre, const Vec3& position, const Vec3& force) {
  return about_origin(join(force, {}), position - centre);
}

}  // namespace

Stations stations_under(const Model& model, int cell, const Six& at_end,
                        const std::vector<LoadPoint>& loads) {
  const Vec3& end = model.mesh.points[model.mesh.cells[cell].node[1]];
  Stations stations;
  const SpringSection* spring = model.section(cell)->spring();
  if (spring != nullptr && spring->axial == 0) {
    stations.fill(about_origin(at_end, spring->on_arms ? end - model.mesh.centre(cell) : Vec3{}));
    return stations;
  }
  const BeamAxis axis = place_line(model, cell);
  for (int k = 0; k <= kLineParts; ++k) {
    const double s = 1.0 * k / kLineParts;
    const Vec3 centroid = axis.point(s, Level::centroid);
    Six sum = about_origin(at_end, end - centroid);
    for (const LoadPoint& load : loads) {
      if (load.site.xi > s) add_scaled(sum, 1, acting_about(centroid, load.position, load.force));
    }
    stations[k] = join(axis.frame.to_local(linear_part(sum)), axis.frame.to_local(angular_part(sum)));
    if (model.section(cell)->beam() == nullptr) stations[k] = {stations[k][0]};
  }
  return stations;
}

void recover_members(const Structure& structure, const ResultLayout& layout,
                     std::span<const Combination> loadings, std::span<LoadState> states) {
  static_assert(std::tuple_size_v<Stations> == kLineParts + 1);
  for (LoadState& state : states) state.members.resize(layout.members.size());
  parallel_for(count_of(layout.members), 32, [&](int m) {
    const int cell = layout.members[m];
    LoadedCell loaded(structure.model(), cell, structure.softening(cell));
    for (size_t s = 0; s < states.size(); ++s)
      states[s].members[m] = stations_under(
          structure.model(), cell, node_part(loaded.end_forces(loadings[s], states[s].displacements), 1),
          loaded.point_forces(loadings[s], states[s].displacements));
  });
}

Six cut_forces(const Structure& structure, const Cut& cut, const Combination& loading,
               const std::vector<Six>& displacements, const std::vector<Six>& link_forces) {
  const Model& model = structure.model();
  const Mesh& mesh = model.mesh;
  double threshold = Cut::kOnPlane * mesh.extent();
  const auto ahead = [&](int node) { return cut.plane.distance(mesh.points[node]) > threshold; };
  const auto is_cut = [&](int cell) {
    const auto nodes = mesh.cells[cell].nodes();
    return (cut.covers.empty() || cut.covers[cell]) && std::ranges::any_of(nodes, ahead) &&
           !std::ranges::all_of(nodes, ahead);
  };
  std::vector<int> cells;
  for (int attempt = 0; attempt < 2 && cells.empty(); ++attempt) {
    if (attempt == 1) threshold = -threshold;
    for (int cell = 0; cell < mesh.cell_count(); ++cell) {
      if (is_cut(cell)) cells.push_back(cell);
    }
  }
  Six sum{};
  for (const int cell : cells) {
    LoadedCell loaded(model, cell, structure.softening(cell));
    const ElementVector forces = loaded.end_forces(loading, displacements);
    for (int k = 0; k < mesh.cells[cell].count; ++k) {
      const int node = mesh.cells[cell].node[k];
      if (ahead(node))
        add_scaled(sum, 1, about_origin(node_part(forces, k), mesh.points[node] - cut.plane.point));
    }
    for (const LoadPoint& load : loaded.point_forces(loading, displacements, &cut.plane)) {
      add_scaled(sum, 1, acting_about(cut.plane.point, load.position, load.force));
    }
  }
  for (int node = 0; cut.covers.empty() && node < mesh.node_count(); ++node) {
    if (ahead(node))
      add_scaled(sum, -1, about_origin(link_forces[node], mesh.points[node] - cut.plane.point));
  }
  return sum;
}

}  // namespace svod
