#include "solver/recovery/ribs.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>
#include <utility>

#include "core/parallel.hpp"
#include "materials/rigidity.hpp"
#include "model/placement.hpp"
#include "model/quadrature.hpp"
#include "solver/discretise.hpp"

namespace svod {
namespace {

/// One integration point of the line along which the rib's section crosses the shell.
struct FlangePoint {
  int cell;
  std::array<double, 4> shape;
  Vec3 position;  ///< on the mid-surface
  Frame frame;
  double length, axial_stiffness;
  double share;  ///< of the whole crossing of the cell
  Vec3 outward;  ///< zero but at an end of the flange, which has no length
};

/// Where the plane crosses the edges of a cell. Nodes on the plane count as ahead of it.
std::vector<Vec3> crossings(const Mesh& mesh, int cell, const HalfSpace& plane) {
  std::vector<Vec3> points;
  const Cell& c = mesh.cells[cell];
  for (int k = 0; k < c.count; ++k) {
    const Vec3 &a = mesh.points[c.node[k]], &b = mesh.points[c.next(k)];
    const double at_a = plane.distance(a), at_b = plane.distance(b);
    if ((at_a < 0) != (at_b < 0)) points.push_back(a + at_a / (at_a - at_b) * (b - a));
  }
  return points;
}

/// The force per width and unit strain of a strip of the cell along `ahead`.
double strip_stiffness(const Model& model, int cell, const ShellPlacement& place, const Vec3& ahead) {
  const Vec3 m = place.middle.frame.to_local(unit(reject(ahead, place.middle.frame.e3)));
  const Eigen::Vector3d pull(m.x * m.x, m.y * m.y, m.x * m.y);
  const Eigen::Matrix3d membrane =
      elastic_shell(model.material(cell), model.section(cell)->shell()->profile, place.thickness)
          .topLeftCorner<3, 3>();
  return 1 / pull.dot(membrane.inverse() * pull);
}

/// `twins` lists, for each node on a hinge, the nodes that were split from it. Without a `width`, the flange
/// is the cells along the rib.
std::vector<FlangePoint> flange_of(const Model& model, const Incidence& incidence,
                                   const std::multimap<int, int>& twins, int rib, const BeamAxis& axis,
                                   std::optional<double> width) {
  const Mesh& mesh = model.mesh;
  const HalfSpace plane{axis.point(0.5, Level::nodes), axis.frame.e1};
  const double reach = width ? *width / 2 : std::numeric_limits<double>::infinity();
  std::vector<FlangePoint> flange;
  std::vector<int> cells{rib};
  const auto add_cells_at = [&](int node) {
    for (const int near : incidence.at(node)) {
      if (mesh.cells[near].is_surface() && std::ranges::find(cells, near) == cells.end())
        cells.push_back(near);
    }
  };
  const auto spread_from = [&](int cell) {
    for (const int node : mesh.cells[cell].nodes()) {
      add_cells_at(mesh.original(node));
      for (auto [twin, end] = twins.equal_range(mesh.original(node)); twin != end; ++twin)
        add_cells_at(twin->second);
    }
  };
  std::vector<FlangePoint> tips;
  spread_from(rib);
  for (size_t i = 1; i < cells.size(); ++i) {
    const int cell = cells[i];
    const auto on_rib = [&](int node) { return mesh.cells[rib].corner_of(mesh.original(node)) >= 0; };
    if (!width && std::ranges::count_if(mesh.cells[cell].nodes(), on_rib) < 2) continue;
    const std::vector<Vec3> ends = crossings(mesh, cell, plane);
    if (ends.size() != 2 || ends[0] == ends[1]) continue;
    // The part of the crossing that is within reach of the rib.
    const Vec3 along = unit(ends[1] - ends[0]);
    const double nearest = dot(plane.point - ends[0], along);
    const double half =
        std::sqrt(std::max(0.0, square(reach) - square(norm(reject(plane.point - ends[0], along)))));
    const double from = std::max(0.0, nearest - half), to = std::min(norm(ends[1] - ends[0]), nearest + half);
    if (to <= from) continue;
    if (width) spread_from(cell);
    const ShellPlacement place = place_shell(model, cell);
    const double stiffness = strip_stiffness(model, cell, place, plane.normal);
    for (const double side : {-1.0, -std::numbers::inv_sqrt3, std::numbers::inv_sqrt3, 1.0}) {
      const Vec3 local = place.middle.frame.to_local(ends[0] + (from + to + side * (to - from)) / 2 * along -
                                                     place.middle.centre);
      const Site site = place.middle.locate(local.x, local.y);
      const bool tip = std::abs(side) == 1;
      const double length = tip ? 0 : (to - from) / 2;
      (tip ? tips : flange)
          .push_back({cell, place.middle.shape(site).n, place.middle.position(site), place.middle.frame,
                      length, stiffness * length, length / norm(ends[1] - ends[0]),
                      tip ? side * along : Vec3{}});
    }
  }
  // A piece ends the flange where no other piece goes on, and not at the rib.
  for (const FlangePoint& tip : tips) {
    const double distance = std::abs(dot(tip.position - plane.point, tip.outward));
    const auto meets = [&](const FlangePoint& other) {
      return &other != &tip && other.cell != tip.cell && dot(other.outward, tip.outward) < 0 &&
             norm(reject(other.position - tip.position, tip.frame.e3)) < 0.01 * distance;
    };
    if (dot(tip.position - plane.point, tip.outward) > 0.01 * reach && std::ranges::none_of(tips, meets))
      flange.push_back(tip);
  }
  return flange;
}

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
  const Incidence incidence(model.mesh);
  std::multimap<int, int> twins;
  for (const auto& [twin, node] : model.mesh.twins) twins.emplace(node, twin);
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
    walk(flange_of(model, incidence, twins, cell, axis, {}), axis,
         [&](LoadState& state, const FlangePoint& /*point*/, const Six& /*action*/, const Vec3& missed) {
           add_scaled(state.beside[m], 1, join(missed, {}));
         });
  });
  parallel_for(count_of(layout.ribs), 16, [&](int r) {
    const int cell = layout.ribs[r];
    const BeamAxis axis = place_line(model, cell);
    const std::vector<FlangePoint> flange =
        flange_of(model, incidence, twins, cell, axis, model.section(cell)->beam()->flange_width);
    const Vec3 own_centroid = axis.point(0.5, Level::centroid);
    double stiffness = model.material(cell).E *
                       model.section(cell)->beam()->shape_at(model.mesh.centre(cell)).properties().area;
    Vec3 shift;
    for (const FlangePoint& point : flange) {
      stiffness += point.axial_stiffness;
      shift += point.axial_stiffness * (point.position - own_centroid);
    }
    shift = (1 / stiffness) * shift;
    const auto member = std::ranges::lower_bound(layout.members, cell) - layout.members.begin();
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
