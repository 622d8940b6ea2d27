#pragma once

#include <Eigen/Core>
#include <span>

#include "core/geometry.hpp"
#include "elements/facet.hpp"

namespace svod {

inline constexpr int kMostElementFreedoms = 24;

/// Six entries for each node of an element, in global axes.
using ElementVector = Eigen::Matrix<double, Eigen::Dynamic, 1, 0, kMostElementFreedoms, 1>;
using ElementMatrix =
    Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, 0, kMostElementFreedoms, kMostElementFreedoms>;
/// Takes the displacements of the nodes to the translation of one point.
using PointMotion = Eigen::Matrix<double, 3, Eigen::Dynamic, 0, 3, kMostElementFreedoms>;

/// The strain that an element takes without stress, from temperature and shrinkage.
struct FreeStrain {
  double stretch = 0;
  double across_depth = 0;  ///< its gradient along axis 3 of a shell or z of a beam

  [[nodiscard]] bool any() const { return stretch != 0 || across_depth != 0; }
};

/// The state about which an element is linearised.
struct ElementState {
  ElementVector displacements;
  FreeStrain free_strain;
  std::span<const Six> stations;  ///< of a line element: section forces at equal steps from end to end
};

/// Where a load acts: on the surface or line through the nodes, or on the mid-surface or centroid line.
enum class Level { nodes, centroid };

/// What every element gives the assembler. An element knows its geometry and its section, and nothing of the
/// mesh around it.
class Element {
 public:
  virtual ~Element() = default;

  [[nodiscard]] virtual ElementMatrix stiffness() const = 0;
  [[nodiscard]] virtual ElementMatrix geometric_stiffness(const ElementState& state) const = 0;
  [[nodiscard]] virtual ElementMatrix mass() const = 0;
  /// Its transpose turns a force at that point into nodal loads.
  [[nodiscard]] virtual PointMotion motion(const Site& site, Level level) const = 0;
  /// Adds the nodal loads of a force at a point.
  virtual void add_load(const Site& site, Level level, const Vec3& force, ElementVector& loads) const {
    loads += motion(site, level).transpose().lazyProduct(Eigen::Vector3d(force.x, force.y, force.z));
  }
  /// The nodal loads that have the same effect as a free strain.
  [[nodiscard]] virtual ElementVector free_strain_loads(const FreeStrain& strain) const = 0;
};

inline Eigen::Vector3d to_eigen(const Vec3& v) {
  return {v.x, v.y, v.z};
}
inline Vec3 to_vec3(const Eigen::Vector3d& v) {
  return {v.x(), v.y(), v.z()};
}

/// The matrix of v x (...).
inline Eigen::Matrix3d skew(const Vec3& v) {
  return (Eigen::Matrix3d() << 0, -v.z, v.y, v.z, 0, -v.x, -v.y, v.x, 0).finished();
}

/// Takes global components to those in `frame`.
inline Eigen::Matrix3d rotation_to(const Frame& frame) {
  Eigen::Matrix3d r;
  r << to_eigen(frame.e1).transpose(), to_eigen(frame.e2).transpose(), to_eigen(frame.e3).transpose();
  return r;
}

/// The second derivative by the rotation vector of `force . (rotated arm)`.
inline Eigen::Matrix3d arm_stiffness(const Vec3& force, const Vec3& arm) {
  const Eigen::Matrix3d outer = to_eigen(force) * to_eigen(arm).transpose();
  return (outer + outer.transpose()) / 2 - dot(force, arm) * Eigen::Matrix3d::Identity();
}

}  // namespace svod
