#include "model/tendon_index.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod {

TendonIndex::TendonIndex(const Model& model) : model_(model) {
  for (const Tendon& tendon : model.tendons) {
    for (int k = 0; k < count_of(tendon.points); ++k) {
      const int cell = tendon.points[k].cell;
      if (!model.mesh.cells[cell].is_surface()) points_[cell][&tendon].push_back(k);
    }
  }
}

std::vector<TendonIndex::Crossing> TendonIndex::at(int cell, double s) const {
  std::vector<Crossing> crossings;
  if (!any_in(cell)) return crossings;
  const BeamAxis axis = place_line(model_, cell);
  for (const auto& entry : points_.at(cell)) {
    const Tendon& tendon = *entry.first;
    const auto local = [&](int k) {
      return axis.frame.to_local(tendon.points[k].position - axis.point(s, Level::centroid));
    };
    const int nearest = std::ranges::min(entry.second, {}, [&](int k) { return std::abs(local(k).x); });
    int segment = std::min(nearest, count_of(tendon.points) - 2);
    if (segment > 0 && local(segment - 1).x * local(segment).x < 0) --segment;
    const Vec3 from = local(segment), along = local(segment + 1) - from;
    // A tendon that runs across the beam, or ends short of the section, does not cross it.
    if (std::abs(along.x) < 0.8 * norm(along) || std::abs(local(nearest).x) > 1.01 * norm(along)) continue;
    const Vec3 at = from - from.x / along.x * along;
    crossings.push_back({&tendon, segment, at.y, at.z});
  }
  return crossings;
}

Six TendonIndex::bonded_forces(int cell, double s, const Combination& loading) const {
  Six sum{};
  if (!any_in(cell)) return sum;
  for (const auto& [tendon, segment, y, z] : at(cell, s)) {
    const auto term = std::ranges::find(loading.terms, tendon->load_case, &Combination::Term::load_case);
    if (!tendon->steel || !tendon->steel->bonded || term == loading.terms.end()) continue;
    const Vec3 along =
        member_axes(model_, cell)
            .to_local(unit(tendon->points[segment + 1].position - tendon->points[segment].position));
    add_scaled(sum, term->factor * std::copysign(tendon->forces[segment], along.x),
               about_origin(join(along, {}), {0, y, z}));
  }
  return sum;
}

Stations TendonIndex::with_bonded(Stations stations, int cell, const Combination& loading) const {
  for (int k = 0; any_in(cell) && k < count_of(stations); ++k)
    add_scaled(stations[k], 1, bonded_forces(cell, k / (count_of(stations) - 1.0), loading));
  return stations;
}

}  // namespace svod
