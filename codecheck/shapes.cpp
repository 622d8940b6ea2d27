#include "codecheck/shapes.hpp"

#include <Eigen/Cholesky>
#include <Eigen/Eigenvalues>
#include <algorithm>
#include <limits>

#include "core/parallel.hpp"
#include "elements/element.hpp"
#include "meshes/folds.hpp"

namespace svod {
namespace {

using Across = std::vector<std::array<int, 4>>;

constexpr size_t kSampledCells = 200, kCellsInFit = 20;
/// A sheet is of a kind if this share of the samples is.
constexpr double kMajority = 0.9;
/// A curvature is none if it is below this share of the other, or turns the whole sheet by less than this
/// angle.
constexpr double kNoCurvature = 0.03, kNoTurn = 0.01;

struct Curvature {
  double larger, smaller;  ///< by size; positive where the sheet falls away from its normal
  Vec3 flatter;            ///< the direction of the smaller
};

Curvature curvature_at(const Mesh& mesh, const Across& across, int cell) {
  std::vector<int> near{cell};
  for (size_t i = 0; i < near.size() && near.size() < kCellsInFit; ++i) {
    for (const int next : across[near[i]]) {
      if (next >= 0 && std::ranges::count(near, next) == 0) near.push_back(next);
    }
  }
  const Frame axes = surface_frame(unit(mesh.area_vector(cell)), kAxisX);
  const double size = std::sqrt(mesh.measure(cell));
  using Terms = Eigen::Matrix<double, 6, 1>;
  // The ridge leaves no curvature across a strip that is too narrow to show one.
  Eigen::Matrix<double, 6, 6> normal = Terms(0, 0, 0, 1e-9, 1e-9, 1e-9).asDiagonal();
  Terms load = Terms::Zero(), squares = Terms::Zero();
  for (const int c : near) {
    for (const int node : mesh.cells[c].nodes()) {
      const Vec3 p = (1 / size) * axes.to_local(mesh.points[node] - mesh.centre(cell));
      const Terms terms(1, p.x, p.y, p.x * p.x / 2, p.y * p.y / 2, p.x * p.y);
      normal += terms * terms.transpose();
      load -= p.z * terms;
      squares += p.z * p.z / 2 * terms;
    }
  }
  // A circle falls by k z^2 / 2 more than its parabola.
  const auto factored = normal.llt();
  Tensor2 k;
  for (int pass = 0; pass < 4; ++pass) {
    const Terms fit =
        factored.solve(load - size * (k.major() >= -k.minor() ? k.major() : k.minor()) * squares) / size;
    k = {fit[3], fit[4], fit[5]};
  }
  const bool major_is_larger = k.major() >= -k.minor();
  const double angle = k.major_angle() + (major_is_larger ? kPi / 2 : 0);
  return {major_is_larger ? k.major() : k.minor(), major_is_larger ? k.minor() : k.major(),
          std::cos(angle) * axes.e1 + std::sin(angle) * axes.e2};
}

double width_along(const Mesh& mesh, const std::vector<int>& cells, const Vec3& direction) {
  double low = std::numeric_limits<double>::infinity(), high = -low;
  for (const int cell : cells) {
    for (const int node : mesh.cells[cell].nodes()) {
      low = std::min(low, dot(mesh.points[node], direction));
      high = std::max(high, dot(mesh.points[node], direction));
    }
  }
  return high - low;
}

Sheet classify(const Mesh& mesh, const Across& across, const std::vector<int>& cells) {
  const int top = std::ranges::max(cells, {}, [&](int cell) { return mesh.centre(cell).z; });
  const Curvature at_top = curvature_at(mesh, across, top);
  std::vector<Curvature> samples;
  const size_t count = std::min(kSampledCells, cells.size());
  samples.reserve(count);
  for (size_t i = 0; i < count; ++i)
    samples.push_back(curvature_at(mesh, across, cells[i * cells.size() / count]));
  const auto mostly = [&](const auto& test) {
    return static_cast<double>(std::ranges::count_if(samples, test)) >=
           kMajority * static_cast<double>(count);
  };
  double area = 0;
  for (const int cell : cells) area += mesh.measure(cell);
  if (mostly([&](const Curvature& k) { return std::abs(k.larger) * std::sqrt(area) < kNoTurn; }))
    return {Sheet::Kind::flat, 0, 0, unit(mesh.area_vector(top))};

  const Vec3& axis = at_top.flatter;
  if (mostly([&](const Curvature& k) {
        return std::abs(k.smaller) < kNoCurvature * std::abs(k.larger) && k.larger * at_top.larger > 0 &&
               std::abs(dot(k.flatter, axis)) > 0.995;
      })) {
    std::ranges::sort(samples, {}, [](const Curvature& k) { return std::abs(k.larger); });
    const double radius = 1 / std::abs(samples[count / 10].larger);
    return {Sheet::Kind::cylinder,
            radius,
            radius,
            axis,
            width_along(mesh, cells, axis),
            width_along(mesh, cells, unit(cross(axis, mesh.area_vector(top))))};
  }
  const double up = mesh.area_vector(top).z >= 0 ? 1 : -1;
  const auto is_domed = [&](const Curvature& k) {
    return up * k.larger > 0 && k.smaller / k.larger > kNoCurvature;
  };
  if (is_domed(at_top) && mostly(is_domed))
    return {Sheet::Kind::dome, up / at_top.larger, up / at_top.smaller};
  return {};
}

/// How far the normals spread, in each of three directions, from the least.
Eigen::Vector3d spread_of_normals(const Mesh& mesh, double least_upward) {
  Eigen::Matrix3d sum = Eigen::Matrix3d::Zero();
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!mesh.cells[cell].is_surface()) continue;
    const Eigen::Vector3d area = to_eigen(mesh.area_vector(cell));
    if (std::abs(area.z()) >= least_upward * area.norm()) sum += area * area.transpose() / area.norm();
  }
  if (sum.trace() == 0) return Eigen::Vector3d::Zero();
  return Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d>().computeDirect(sum / sum.trace()).eigenvalues();
}

}  // namespace

Shapes::Shapes(const Mesh& mesh, const Incidence& incidence) : sheet_of_(mesh.cells.size(), -1) {
  const Across across = smooth_neighbours(mesh, incidence);
  for (int first = 0; first < mesh.cell_count(); ++first) {
    if (!mesh.cells[first].is_surface() || sheet_of_[first] >= 0) continue;
    std::vector<int> cells{first};
    sheet_of_[first] = count_of(sheets_);
    for (size_t i = 0; i < cells.size(); ++i) {
      for (const int next : across[cells[i]]) {
        if (next < 0 || sheet_of_[next] >= 0) continue;
        sheet_of_[next] = count_of(sheets_);
        cells.push_back(next);
      }
    }
    sheets_.push_back(classify(mesh, across, cells));
  }
  plane_ = spread_of_normals(mesh, 0)[1] < 1e-6;
  spatial_ = spread_of_normals(mesh, 0.2)[0] > 1e-4;
}

}  // namespace svod
