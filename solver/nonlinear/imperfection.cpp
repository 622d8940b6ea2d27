#include "solver/nonlinear/imperfection.hpp"

#include <fmt/core.h>

#include <Eigen/LU>
#include <algorithm>
#include <limits>

#include "solver/analyses/buckling.hpp"

namespace svod {
namespace {

/// Zero at a node outside the shell.
std::vector<Vec3> node_normals(const Mesh& mesh) {
  std::vector<Vec3> normals(mesh.points.size());
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!mesh.cells[cell].is_surface()) continue;
    for (const int node : mesh.cells[cell].nodes())
      normals[mesh.original(node)] += unit(mesh.area_vector(cell));
  }
  for (Vec3& normal : normals) normal = norm(normal) > 1e-6 ? unit(normal) : Vec3{};
  for (const auto& [twin, node] : mesh.twins) normals[twin] = normals[node];
  return normals;
}

/// A smooth surface through the offsets, by Hardy's multiquadrics about their mean.
std::function<double(const Vec3&)> through(const std::vector<Imperfection::Offset>& offsets) {
  const int count = count_of(offsets);
  double spacing = 0, mean = 0;
  for (const auto& one : offsets) {
    double nearest = std::numeric_limits<double>::infinity();
    for (const auto& other : offsets)
      nearest = &other == &one ? nearest : std::min(nearest, norm(other.at - one.at));
    spacing += nearest / count;
    mean += one.value / count;
  }
  const auto basis = [spacing](const Vec3& apart) { return std::hypot(norm(apart), spacing); };
  Eigen::MatrixXd matrix(count, count);
  Eigen::VectorXd values(count);
  for (int i = 0; i < count; ++i) {
    values[i] = offsets[i].value - mean;
    for (int k = 0; k < count; ++k) matrix(i, k) = basis(offsets[i].at - offsets[k].at);
  }
  return [&offsets, basis, mean,
          weights = Eigen::VectorXd(matrix.partialPivLu().solve(values))](const Vec3& point) {
    double sum = mean;
    for (int k = 0; k < count_of(offsets); ++k) sum += weights[k] * basis(point - offsets[k].at);
    return sum;
  };
}

}  // namespace

std::vector<Vec3> imperfect_shape(Structure& structure, const Results& statics,
                                  const NonlinearRequest& request) {
  const Imperfection& given = request.imperfection.value();
  const Mesh& mesh = structure.model().mesh;
  std::vector<Vec3> shifts(mesh.points.size());
  if (given.mode > 0) {
    const Spectrum found = solve_buckling(structure, statics, {request.load, request.fixed, given.mode});
    if (count_of(found.modes) < given.mode)
      throw AnalysisError(fmt::format("the load \"{}\" has no buckling mode {} to serve as an imperfection",
                                      request.load.name, given.mode));
    std::ranges::transform(found.modes.back().shape, shifts.begin(),
                           [](const Six& moved) { return linear_part(moved); });
  } else {
    const auto dented = [&](const Vec3& point) {
      const double share = norm(point - given.dent.value().at) / given.dent.value().value;
      return share < 1 ? -square(std::cos(kPi / 2 * share)) : 0;
    };
    const std::function<double(const Vec3&)> offset = given.dent ? dented : through(given.offsets);
    shifts = node_normals(mesh);
    parallel_for(mesh.node_count(), 256,
                 [&](int node) { shifts[node] = offset(mesh.points[node]) * shifts[node]; });
  }
  if (std::ranges::none_of(shifts, [](const Vec3& shift) { return norm(shift) > 1e-9; }))
    throw AnalysisError(fmt::format("the imperfection for \"{}\" moves no node", request.load.name));
  return shifts;
}

}  // namespace svod
