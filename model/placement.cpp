#include "model/placement.hpp"

namespace svod {
namespace {

/// From the level that `alignment` names to the centroid.
double to_centroid(Alignment alignment, double top, double bottom) {
  return alignment == Alignment::top ? -top : alignment == Alignment::bottom ? bottom : 0;
}

}  // namespace

double mid_surface_offset(const ShellSection& section, const Vec3& point) {
  const double half = section.alignment == Alignment::centroid ? 0 : section.thickness(point) / 2;
  return section.offset(point) + to_centroid(section.alignment, half, half);
}

ShellPlacement place_shell(const Model& model, int cell) {
  const ShellSection& section = *model.section(cell)->shell();
  const Vec3 centre = model.mesh.centre(cell), normal = unit(model.mesh.area_vector(cell));
  Corners corners = model.mesh.corners(cell);
  std::array<Vec3, 4> arms;
  for (size_t k = 0; k < corners.count; ++k) {
    arms[k] = mid_surface_offset(section, corners.point[k]) * normal;
    corners.point[k] += arms[k];
  }
  return {Facet(corners.span(), section.axes.surface_reference(centre, normal)), arms,
          section.thickness(centre)};
}

BeamAxis place_line(const Model& model, int cell) {
  const Corners corners = model.mesh.corners(cell);
  const std::array<Vec3, 2> nodes{corners.point[0], corners.point[1]};
  const BeamSection* beam = model.section(cell) != nullptr ? model.section(cell)->beam() : nullptr;
  if (beam == nullptr) return {nodes, {}, kAxisZ};
  const Vec3 up = beam->up ? *beam->up : model.up_of_cell.at(cell);
  const Frame frame = BeamAxis(nodes, {}, up).frame;
  std::array<Vec3, 2> arms;
  for (int end = 0; end < 2; ++end) {
    double height = beam->offset[1](nodes[end]);
    if (beam->alignment != Alignment::centroid) {
      const BeamProperties shape = beam->shape_at(nodes[end]).properties();
      height += to_centroid(beam->alignment, shape.top, shape.bottom);
    }
    arms[end] = beam->offset[0](nodes[end]) * frame.e2 + height * frame.e3;
  }
  return {nodes, arms, frame.e3};
}

Frame member_axes(const Model& model, int cell) {
  const SpringSection* spring = model.section(cell)->spring();
  return spring != nullptr && spring->axial == 0 ? Frame{kAxisX, kAxisY, kAxisZ}
                                                 : place_line(model, cell).frame;
}

double mass_density(const Model& model, int cell, const Vec3& point) {
  const Section* section = model.section(cell);
  if (section == nullptr || section->spring() != nullptr) return 0;
  const double density = model.material(cell).density.value_or(0);
  if (const ShellSection* shell = section->shell())
    return density * shell->profile.mean_thickness(shell->thickness(point));
  if (const BeamSection* beam = section->beam()) return density * beam->shape_at(point).properties().area;
  return density * section->truss()->area * section->truss()->unstressed;
}

FreeStrain free_strain(const Model& model, int cell, const Combination& loading) {
  FreeStrain result;
  const Section* section = model.section(cell);
  if (section == nullptr || section->spring() != nullptr) return result;
  for (const auto& [load_case, factor] : loading.terms) {
    for (const StrainLoad& load : model.cases[load_case].strains) {
      if (!load.covers[cell]) continue;
      const Vec3 centre = model.mesh.centre(cell);
      const double scale = factor * (load.thermal ? model.material(cell).expansion.value_or(0) : 1);
      result.stretch += scale * (load.by_cell.empty() ? load.uniform(centre) : load.by_cell[cell][0]);
      if (!load.by_cell.empty()) result.across_depth += scale * load.by_cell[cell][1];
      if (load.top_minus_bottom.is_zero() || section->truss() != nullptr) continue;
      const double depth =
          section->shell() != nullptr ? section->shell()->thickness(centre) : section->beam()->depth(centre);
      result.across_depth += scale * load.top_minus_bottom(centre) / depth;
    }
  }
  return result;
}

}  // namespace svod
