#include "elements/shell.hpp"

namespace svod {
namespace {

using Full = Eigen::Matrix<double, kMostElementFreedoms, kMostElementFreedoms>;
using FullVector = Eigen::Matrix<double, kMostElementFreedoms, 1>;

// The drilling tie has to beat the bending stiffness D, or a twisted shell bends through its drilling
// rotations. It must not reach membrane stiffness while elements are far wider than thick, or a curved shell
// locks. So its modulus is the shear stiffness G t in series with a multiple of D / area, larger for the
// element's mean than for the variation about that mean.
constexpr double kMeanDrilling = 300;
constexpr double kVaryingDrilling = 5;

double drilling_modulus(const ShellTangent& c, double area, double multiple) {
  return 1 / (1 / c(2, 2) + area / (multiple * (c(3, 3) + c(4, 4)) / 2));
}

}  // namespace

const ShellKinematics& ShellElement::kinematics() const {
  if (!kinematics_) kinematics_.emplace(facet_, arms_, section_.tangent);
  return *kinematics_;
}

ElementMatrix ShellElement::stiffness() const {
  const ShellKinematics& k = kinematics();
  const double on_mean = drilling_modulus(tangent(), facet_.area, kMeanDrilling);
  const double on_variation = drilling_modulus(tangent(), facet_.area, kVaryingDrilling);
  const Eigen::Matrix<double, kMostElementFreedoms, 4 * kRowsPerPoint> strain = k.strain.transpose();
  FullVector mean = FullVector::Zero();
  for (int p = 0; p < facet_.count; ++p)
    mean += k.weight[p] / facet_.area * strain.col(kRowsPerPoint * p + kRowsPerPoint - 1);
  Eigen::Matrix<double, kMostElementFreedoms, 4 * kRowsPerPoint> stress;
  for (int p = 0; p < 4; ++p) {
    stress.middleCols<8>(kRowsPerPoint * p) =
        strain.middleCols<8>(kRowsPerPoint * p).lazyProduct(k.weight[p] * tangent());
    stress.col(kRowsPerPoint * p + kRowsPerPoint - 1) =
        k.weight[p] *
        (on_variation * strain.col(kRowsPerPoint * p + kRowsPerPoint - 1) + (on_mean - on_variation) * mean);
  }
  const Full result = stress * k.strain;
  return result.topLeftCorner(size(), size());
}

std::array<ShellVector, 4> ShellElement::strains(const ElementVector& displacements,
                                                 const FreeStrain& free) const {
  FullVector u = FullVector::Zero();
  u.head(size()) = displacements;
  // Taking the free stretch out as a displacement leaves even a warped element without stress.
  for (int i = 0; free.stretch != 0 && i < facet_.count; ++i) {
    u.segment<3>(6 * i) -= free.stretch * rotation_to(facet_.frame).transpose() * to_eigen(facet_.local[i]);
  }
  const Eigen::Matrix<double, 4 * kRowsPerPoint, 1> all = kinematics().strain * u;
  std::array<ShellVector, 4> result;
  for (int p = 0; p < 4; ++p) {
    result[p] = all.segment<8>(kRowsPerPoint * p);
    result[p].segment<2>(3).array() += free.across_depth;
  }
  return result;
}

ElementVector ShellElement::free_strain_loads(const FreeStrain& strain) const {
  const auto held = strains(ElementVector::Zero(size()), strain);
  FullVector loads = FullVector::Zero();
  for (int p = 0; p < facet_.count; ++p) {
    loads -= kinematics().weight[p] * kinematics().strains_at(p).transpose() * (tangent() * held[p]);
  }
  return loads.head(size());
}

ElementMatrix ShellElement::geometric_stiffness(const ElementState& state) const {
  const auto strain = strains(state.displacements, state.free_strain);
  // Gradients of u, v and w. That of w comes from the bending field, whose slopes are an order more accurate
  // than those of the corner deflections.
  ShellRows<24> gradient = ShellRows<24>::Zero(), force = ShellRows<24>::Zero();
  for (int p = 0; p < facet_.count; ++p) {
    const Shape s = facet_.shape(facet_.gauss(p));
    for (int i = 0; i < facet_.count; ++i) {
      for (int axis = 0; axis < 2; ++axis) {
        const Vec3& along = axis == 0 ? facet_.frame.e1 : facet_.frame.e2;
        const Six motion = join(along, cross(arms_[i], along));
        gradient.block<2, 6>(6 * p + 2 * axis, 6 * i) =
            Eigen::Vector2d(s.dx[i], s.dy[i]) * Eigen::Matrix<double, 1, 6>(motion.data());
      }
    }
    gradient.middleRows<2>(6 * p + 4) = kinematics().slope.middleRows<2>(2 * p);
    const ShellVector n = kinematics().weight[p] * tangent() * strain[p];
    const Eigen::Matrix2d membrane = (Eigen::Matrix2d() << n[0], n[2], n[2], n[1]).finished();
    for (int row = 6 * p; row < 6 * p + 6; row += 2)
      force.middleRows<2>(row) = membrane.lazyProduct(gradient.middleRows<2>(row));
  }
  const Full result = gradient.transpose() * force;
  return result.topLeftCorner(size(), size());
}

PointMotion ShellElement::motion(const Site& site, Level level) const {
  const Shape s = facet_.shape(site);
  PointMotion result = PointMotion::Zero(3, size());
  for (int i = 0; i < facet_.count; ++i) {
    result.middleCols<3>(6 * i).diagonal().setConstant(s.n[i]);
    if (level == Level::centroid) result.middleCols<3>(6 * i + 3) = -s.n[i] * skew(arms_[i]);
  }
  return result;
}

void ShellElement::add_load(const Site& site, Level level, const Vec3& force, ElementVector& loads) const {
  const std::array<double, 4> share = facet_.shares(site);
  for (int i = 0; i < facet_.count; ++i) {
    loads.segment<3>(6 * i) += share[i] * to_eigen(force);
    if (level == Level::centroid) loads.segment<3>(6 * i + 3) += share[i] * to_eigen(cross(arms_[i], force));
  }
}

ElementMatrix ShellElement::mass() const {
  // Half consistent and half lumped: the two err on opposite sides.
  Eigen::Matrix4d share = Eigen::Matrix4d::Zero();
  for (int p = 0; p < facet_.count; ++p) {
    const Shape s = facet_.shape(facet_.gauss(p));
    const Eigen::Vector4d n(s.n.data());
    share += facet_.gauss_weight() * s.jacobian / 2 * (n * n.transpose() + Eigen::Matrix4d(n.asDiagonal()));
  }
  const Eigen::Matrix3d tilt = -skew(facet_.frame.e3) * skew(facet_.frame.e3);
  ElementMatrix result(size(), size());
  for (int i = 0; i < facet_.count; ++i) {
    for (int j = 0; j < facet_.count; ++j) {
      const double m = share(i, j) * section_.mass;
      result.block<6, 6>(6 * i, 6 * j) << m * Eigen::Matrix3d::Identity(), -m * skew(arms_[j]),
          m * skew(arms_[i]),
          share(i, j) * section_.rotary_inertia * tilt - m * skew(arms_[i]) * skew(arms_[j]);
    }
  }
  return result;
}

ElementMatrix pressure_stiffness(const Facet& facet, const Site& site, double force) {
  const Shape s = facet.shape(site);
  ElementMatrix k = ElementMatrix::Zero(6 * facet.count, 6 * facet.count);
  for (int j = 0; j < facet.count; ++j) {
    const Eigen::Matrix3d area_change = skew(s.dy[j] * facet.frame.e1 - s.dx[j] * facet.frame.e2);
    for (int i = 0; i < facet.count; ++i) k.block<3, 3>(6 * i, 6 * j) = force * s.n[i] * area_change;
  }
  return (k + k.transpose()) / 2;
}

}  // namespace svod
