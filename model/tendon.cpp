#include "model/tendon.hpp"

#include <algorithm>
#include <limits>

#include "core/parallel.hpp"
#include "elements/facet.hpp"

namespace svod {
namespace {

/// The parabola through points k - 1, k and k + 1, by the chord lengths `at`.
Vec3 parabola(const std::vector<Vec3>& path, const std::vector<double>& at, int k, double s) {
  k = std::clamp(k, 1, count_of(path) - 2);
  Vec3 point;
  for (int i = k - 1; i <= k + 1; ++i) {
    double weight = 1;
    for (int j = k - 1; j <= k + 1; ++j) weight *= j == i ? 1 : (s - at[j]) / (at[i] - at[j]);
    point += weight * path[i];
  }
  return point;
}

TendonPoint on_edge(const Mesh& mesh, int a, int b, const Vec3& position) {
  const Vec3 chord = mesh.points[b] - mesh.points[a];
  const double s = std::clamp(dot(position - mesh.points[a], chord) / dot(chord, chord), 0.0, 1.0);
  return {position, mesh.points[a] + s * chord, {{a, 1 - s}, {b, s}}};
}

}  // namespace

std::vector<Vec3> sample_path(const std::vector<Vec3>& path, bool smooth, double step) {
  std::vector<double> at{0};
  for (size_t k = 1; k < path.size(); ++k) at.push_back(at.back() + norm(path[k] - path[k - 1]));
  std::vector<Vec3> points{path.front()};
  for (int k = 0; k + 1 < count_of(path); ++k) {
    const int parts = std::max(1, static_cast<int>(std::ceil((at[k + 1] - at[k]) / step)));
    for (int part = 1; part <= parts; ++part) {
      const double t = 1.0 * part / parts, s = at[k] + t * (at[k + 1] - at[k]);
      points.push_back(smooth && path.size() > 2
                           ? (1 - t) * parabola(path, at, k, s) + t * parabola(path, at, k + 1, s)
                           : (1 - t) * path[k] + t * path[k + 1]);
    }
  }
  return points;
}

TendonPoint attach(const Mesh& mesh, const std::vector<int>& cells, const Vec3& position) {
  TendonPoint best;
  double least = std::numeric_limits<double>::infinity();
  const auto consider = [&](int cell, const TendonPoint& candidate) {
    const double distance = norm(candidate.anchor - position);
    if (distance >= least) return;
    least = distance;
    best = candidate;
    best.cell = cell;
  };
  for (const int c : cells) {
    const Cell& cell = mesh.cells[c];
    const Vec3 centre = mesh.centre(c);
    double reach = 0;
    for (const int node : cell.nodes()) reach = std::max(reach, norm(mesh.points[node] - centre));
    if (reach == 0 || norm(position - centre) - reach > least) continue;
    for (int k = 0; k < cell.count; ++k) consider(c, on_edge(mesh, cell.node[k], cell.next(k), position));
    if (!cell.is_surface()) continue;
    const Facet facet(mesh.corners(c).span(), kAxisX);
    const Vec3 local = facet.frame.to_local(position - facet.centre);
    const Site site = facet.locate(local.x, local.y);
    const Shape shape = facet.shape(site);
    if (!std::ranges::all_of(shape.n, [](double n) { return n >= 0; })) continue;
    TendonPoint inside{position, facet.position(site), {}};
    for (int k = 0; k < cell.count; ++k) inside.weights.emplace_back(cell.node[k], shape.n[k]);
    consider(c, inside);
  }
  return best;
}

std::vector<double> forces_after_friction(const std::vector<TendonPoint>& points, const TendonForce& tendon) {
  const int segments = count_of(points) - 1;
  const auto chord = [&](int k) { return points[k + 1].position - points[k].position; };
  // The friction exponent from the start to the middle of each segment.
  std::vector<double> loss(segments);
  double total = 0;
  for (int k = 0; k < segments; ++k) {
    if (k > 0)
      total += tendon.friction * std::atan2(norm(cross(chord(k - 1), chord(k))), dot(chord(k - 1), chord(k)));
    loss[k] = total + tendon.wobble * norm(chord(k)) / 2;
    total += tendon.wobble * norm(chord(k));
  }
  std::vector<double> forces(segments);
  for (int k = 0; k < segments; ++k) {
    forces[k] = tendon.force * std::max(tendon.from_start ? std::exp(-loss[k]) : 0,
                                        tendon.from_end ? std::exp(loss[k] - total) : 0);
  }
  return forces;
}

std::vector<NodalLoad> prestress_loads(const std::vector<TendonPoint>& points,
                                       const std::vector<double>& forces) {
  std::vector<Vec3> pull(points.size());
  for (size_t k = 0; k < forces.size(); ++k) {
    const Vec3 force = forces[k] * unit(points[k + 1].position - points[k].position);
    pull[k] += force;
    pull[k + 1] += -1 * force;
  }
  std::vector<NodalLoad> loads;
  for (size_t k = 0; k < points.size(); ++k) {
    const Vec3 moment = cross(points[k].position - points[k].anchor, pull[k]);
    for (const auto& [node, weight] : points[k].weights)
      loads.push_back({node, join(weight * pull[k], weight * moment)});
  }
  return loads;
}

}  // namespace svod
