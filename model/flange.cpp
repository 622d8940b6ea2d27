#include "model/flange.hpp"

#include <Eigen/LU>
#include <algorithm>
#include <limits>

#include "materials/rigidity.hpp"

namespace svod {
namespace {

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

}  // namespace

Flanges::Flanges(const Model& model) : model_(model), incidence_(model.mesh) {
  for (const auto& [twin, node] : model.mesh.twins) twins_.emplace(node, twin);
}

std::vector<FlangePoint> Flanges::of(int rib, const BeamAxis& axis, std::optional<double> width) const {
  const Mesh& mesh = model_.mesh;
  const HalfSpace plane{axis.point(0.5, Level::nodes), axis.frame.e1};
  const double reach = width ? *width / 2 : std::numeric_limits<double>::infinity();
  std::vector<FlangePoint> flange;
  std::vector<int> cells{rib};
  const auto add_cells_at = [&](int node) {
    for (const int near : incidence_.at(node)) {
      if (mesh.cells[near].is_surface() && std::ranges::find(cells, near) == cells.end())
        cells.push_back(near);
    }
  };
  const auto spread_from = [&](int cell) {
    for (const int node : mesh.cells[cell].nodes()) {
      add_cells_at(mesh.original(node));
      for (auto [twin, end] = twins_.equal_range(mesh.original(node)); twin != end; ++twin)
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
    const ShellPlacement place = place_shell(model_, cell);
    const double stiffness = strip_stiffness(model_, cell, place, plane.normal);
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

Vec3 centroid_shift(const Model& model, int rib, const BeamAxis& axis,
                    const std::vector<FlangePoint>& flange) {
  double stiffness =
      model.material(rib).E * model.section(rib)->beam()->shape_at(model.mesh.centre(rib)).properties().area;
  Vec3 moment;
  for (const FlangePoint& point : flange) {
    stiffness += point.axial_stiffness;
    moment += point.axial_stiffness * (point.position - axis.point(0.5, Level::centroid));
  }
  return (1 / stiffness) * moment;
}

}  // namespace svod
