#include "solver/recovery/ribs.hpp"

#include <algorithm>
#include <utility>

#include "core/parallel.hpp"
#include "model/flange.hpp"
#include "model/quadrature.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

/// The force and moment on a piece of flange, on the face that looks along `ahead`.
Six flange_action(const ResultLayout& layout, const LoadState& state, const FlangePoint& point,
                  const Vec3& ahead) {
  Resultants r;
  for (int k = 0; k < 4; ++k) {
    const int p = layout.point_of[point.cell][k];
    if (p >= 0) r.add(point.shape[k], state.shell[p].moved(layout.points[p].frame, point.frame));
  }
  const Frame& f = point.frame;
  const Vec3 m = f.to_local(unit(reject(ahead, f.e3)));
  const auto on_face = [&](const Tensor2& t) {
    return (t.xx * m.x + t.xy * m.y) * f.e1 + (t.xy * m.x + t.yy * m.y) * f.e2;
  };
  // Where the flange ends, the twisting moment closes through a concentrated shear force (Kirchhoff).
  const double shear = point.length * (r.Q1 * m.x + r.Q2 * m.y) - dot(on_face(r.M), point.outward);
  return join(point.length * on_face(r.N) - shear * f.e3, point.length * cross(on_face(r.M), f.e3));
}

/// The force along the normal that a cell passes across the plane. Unlike the recovered Q it is in balance,
/// as it has the shear that gathers in a thin layer beside the rib.
double shear_through(const Model& model, const FlangePoint& point, const ElementVector& forces,
                     const HalfSpace& plane) {
  const Cell& cell = model.mesh.cells[point.cell];
  double sum = 0;
  for (int k = 0; k < cell.count; ++k) {
    const double side = plane.distance(model.mesh.points[cell.node[k]]) < 0 ? -0.5 : 0.5;
    sum += side * dot(linear_part(node_part(forces, k)), point.frame.e3);
  }
  return sum;
}

}  // namespace

void recover_ribs(const Structure& structure, const ResultLayout& layout,
                  std::span<const Combination> loadings, std::span<LoadState> states) {
  const Model& model = structure.model();
  if (layout.members.empty()) return;
  const Flanges flanges(model);
  for (LoadState& state : states) {
    state.ribs.resize(layout.ribs.size());
    state.beside.resize(layout.members.size());
  }
  // `take` gets each point of a flange under each load: its recovered action, and the shear that this misses.
  const auto walk = [&](const std::vector<FlangePoint>& flange, const BeamAxis& axis, const auto& take) {
    const HalfSpace plane{axis.point(0.5, Level::nodes), axis.frame.e1};
    std::vector<double> through(states.size());  // of the cell that the last point lay in
    int last_cell = -1;
    for (const FlangePoint& point : flange) {
      if (std::exchange(last_cell, point.cell) != point.cell) {
        for (const LoadState& state : states)
          prefetch(model.mesh.cells[point.cell], state.displacements[0].data());
        LoadedCell loaded(model, point.cell, structure.softening(point.cell));
        for (size_t s = 0; s < states.size(); ++s)
          through[s] =
              shear_through(model, point, loaded.end_forces(loadings[s], states[s].displacements), plane);
      }
      for (size_t s = 0; s < states.size(); ++s) {
        const Six action = flange_action(layout, states[s], point, axis.frame.e1);
        const double missed = point.share * through[s] - dot(linear_part(action), point.frame.e3);
        take(states[s], point, action, axis.frame.to_local(missed * point.frame.e3));
      }
    }
  };
  parallel_for(count_of(layout.members), 16, [&](int m) {
    const int cell = layout.members[m];
    if (model.section(cell)->beam() == nullptr) return;
    const BeamAxis axis = place_line(model, cell);
    walk(flanges.of(cell, axis, {}), axis,
         [&](LoadState& state, const FlangePoint& /*point*/, const Six& /*action*/, const Vec3& missed) {
           add_scaled(state.beside[m], 1, join(missed, {}));
         });
  });
  parallel_for(count_of(layout.ribs), 16, [&](int r) {
    const int cell = layout.ribs[r];
    const BeamAxis axis = place_line(model, cell);
    const std::vector<FlangePoint> flange = flanges.of(cell, axis, model.section(cell)->beam()->flange_width);
    const Vec3 own_centroid = axis.point(0.5, Level::centroid);
    const Vec3 shift = centroid_shift(model, cell, axis, flange);
    const int member = layout.member_of(cell);
    for (LoadState& state : states)
      state.ribs[r] = about_origin(state.members[member][kLineParts / 2], axis.frame.to_local(-1 * shift));
    walk(flange, axis,
         [&](LoadState& state, const FlangePoint& point, const Six& action, const Vec3& missed) {
           const Six moved = about_origin(action, point.position - own_centroid - shift);
           add_scaled(state.ribs[r], 1,
                      join(axis.frame.to_local(linear_part(moved)) + missed,
                           axis.frame.to_local(angular_part(moved))));
         });
  });
}

}  // namespace svod
