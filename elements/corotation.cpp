#include "elements/corotation.hpp"

#include <Eigen/LU>

namespace svod {
namespace {

using Eigen::Matrix3d;
using Eigen::Vector3d;

Matrix3d cross_matrix(const Vector3d& v) {
  return skew(to_vec3(v));
}

/// (1 - t / 2 cot(t / 2)) / t^2 and its derivative over t, as series in t^2. They hold to 1e-6 up to 1.5 rad.
double eta(double t2) {
  return 1.0 / 12 + t2 * (1.0 / 720 + t2 * (1.0 / 30240 + t2 / 1209600));
}
double mu(double t2) {
  return 1.0 / 360 + t2 * (1.0 / 7560 + t2 / 201600);
}

/// The change of a rotation vector under a spin.
Matrix3d rate_of(const Vector3d& theta) {
  const Matrix3d s = cross_matrix(theta);
  return Matrix3d::Identity() - s / 2 + eta(theta.squaredNorm()) * s * s;
}

/// The second derivative of `moment . theta` by a spin.
Matrix3d spin_stiffness(const Vector3d& theta, const Vector3d& moment, const Matrix3d& rate) {
  const double t2 = theta.squaredNorm();
  const Matrix3d by_theta = -cross_matrix(moment) / 2 +
                            eta(t2) * (theta.dot(moment) * Matrix3d::Identity() + theta * moment.transpose() -
                                       2 * moment * theta.transpose()) +
                            mu(t2) * theta.cross(theta.cross(moment)) * theta.transpose();
  const Matrix3d by_spin = by_theta * rate;
  return (by_spin + by_spin.transpose()) / 2;
}

}  // namespace

Eigen::Quaterniond turn_by(const Vector3d& rotation) {
  const double angle = rotation.norm();
  const Vector3d part = (angle > 1e-8 ? std::sin(angle / 2) / angle : 0.5) * rotation;
  return {std::cos(angle / 2), part.x(), part.y(), part.z()};
}

Vector3d rotation_vector(const Eigen::Quaterniond& turn) {
  const double sine = turn.vec().norm();
  return std::copysign(sine > 1e-8 ? 2 * std::atan2(sine, std::abs(turn.w())) / sine : 2, turn.w()) *
         turn.vec();
}

Corotation::Corotation(std::span<const Vec3> nodes, std::span<const NodeMotion> motions)
    : count_(static_cast<int>(nodes.size())) {
  Vector3d centre = Vector3d::Zero(), shift = Vector3d::Zero();
  for (int i = 0; i < count_; ++i) {
    centre += to_eigen(nodes[i] - nodes[0]) / count_;
    shift += (motions[i].shift - motions[0].shift) / count_;
  }
  std::array<Vector3d, 4> first, now;
  for (int i = 0; i < count_; ++i) {
    first[i] = to_eigen(nodes[i] - nodes[0]) - centre;
    now[i] = first[i] + (motions[i].shift - motions[0].shift - shift);
    fit_.middleCols<3>(6 * i) = cross_matrix(first[i]);
    if (count_ == 2) fit_.middleCols<3>(6 * i + 3) = first[i] * first[i].transpose();
  }
  Eigen::Quaterniond turn = motions[0].turn;
  if (count_ == 2) {  // the node at a hinge need not follow the beam
    const Vector3d from = (turn * first[0]).normalized(), to = now[0].normalized(), axis = from.cross(to);
    if (from.dot(to) > -0.999)
      turn = Eigen::Quaterniond(1 + from.dot(to), axis.x(), axis.y(), axis.z()).normalized() * turn;
  }
  for (int pass = 0; pass < 12; ++pass) {
    turn_ = turn.toRotationMatrix();
    for (int i = 0; i < count_; ++i) {
      places_[i] = turn_.transpose() * now[i];
      const Vector3d theta = rotation_vector(turn.conjugate() * motions[i].turn);
      rates_[i] = rate_of(theta);
      deformation_.segment<6>(6 * i) << places_[i] - first[i], theta;
      by_spin_.middleCols<6>(6 * i) << -cross_matrix(places_[i]), -rates_[i].transpose();
    }
    refit_ = -Matrix3d(fit_.lazyProduct(by_spin_.transpose())).inverse();
    const Vector3d spin = refit_ * (fit_ * deformation_);
    if (spin.norm() < 1e-9) {  // what is left of the fit is linear
      deformation_ += by_spin_.transpose() * spin;
      break;
    }
    turn = (turn * turn_by(spin)).normalized();
  }
  for (int i = 0; i < count_; ++i) {
    jacobian_.block<3, 3>(6 * i, 6 * i) = turn_.transpose();
    jacobian_.block<3, 3>(6 * i + 3, 6 * i + 3) = rates_[i] * turn_.transpose();
  }
  spin_ = refit_.lazyProduct(Rows(fit_.lazyProduct(jacobian_)));
  jacobian_ += by_spin_.transpose().lazyProduct(spin_);
}

// The fit is a linear condition on the deformation. With its multiplier in the forces, the spin of the rigid
// turn counts as one more independent step, and its own second derivative drops out.
ElementMatrix Corotation::tangent(const ElementMatrix& stiffness, const ElementVector& own) const {
  Full padded = Full::Zero();
  padded.topLeftCorner(size(), size()) = stiffness;
  FullVector forces = FullVector::Zero();
  forces.head(size()) = own;
  forces += fit_.transpose() * (refit_.transpose() * (by_spin_ * forces));
  Full result = jacobian_.transpose() * (padded * jacobian_);
  Matrix3d on_spin = Matrix3d::Zero();
  Rows coupling = Rows::Zero();
  for (int i = 0; i < count_; ++i) {
    const Vector3d force = forces.segment<3>(6 * i), moment = forces.segment<3>(6 * i + 3);
    const Matrix3d turning = spin_stiffness(deformation_.segment<3>(6 * i + 3), moment, rates_[i]);
    on_spin += arm_stiffness(to_vec3(force), to_vec3(places_[i])) + turning;
    coupling.middleCols<3>(6 * i) = cross_matrix(force) * turn_.transpose();
    coupling.middleCols<3>(6 * i + 3) =
        (cross_matrix(rates_[i].transpose() * moment) / 2 - turning) * turn_.transpose();
    result.block<3, 3>(6 * i + 3, 6 * i + 3) += turn_ * turning * turn_.transpose();
  }
  coupling += on_spin.lazyProduct(spin_) / 2;
  result += spin_.transpose().lazyProduct(coupling) + coupling.transpose().lazyProduct(spin_);
  return result.topLeftCorner(size(), size());
}

}  // namespace svod
