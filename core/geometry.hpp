#pragma once

#include <array>
#include <cmath>
#include <numbers>

namespace svod {

inline constexpr double kPi = std::numbers::pi;
inline constexpr double kDegree = kPi / 180;

constexpr double square(double x) {
  return x * x;
}

struct Vec3 {
  double x = 0, y = 0, z = 0;

  constexpr double operator[](int i) const { return i == 0 ? x : i == 1 ? y : z; }
  constexpr Vec3& operator+=(const Vec3& b) { return *this = {x + b.x, y + b.y, z + b.z}; }
  bool operator==(const Vec3&) const = default;
};

constexpr Vec3 operator+(Vec3 a, const Vec3& b) {
  return a += b;
}
constexpr Vec3 operator-(const Vec3& a, const Vec3& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
constexpr Vec3 operator*(double s, const Vec3& a) {
  return {s * a.x, s * a.y, s * a.z};
}
constexpr double dot(const Vec3& a, const Vec3& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
constexpr Vec3 cross(const Vec3& a, const Vec3& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(const Vec3& a) {
  return std::sqrt(dot(a, a));
}
inline Vec3 unit(const Vec3& a) {
  return (1 / norm(a)) * a;
}
/// The part of `a` normal to the unit vector `n`.
constexpr Vec3 reject(const Vec3& a, const Vec3& n) {
  return a - dot(a, n) * n;
}

inline constexpr Vec3 kAxisX{1, 0, 0};
inline constexpr Vec3 kAxisY{0, 1, 0};
inline constexpr Vec3 kAxisZ{0, 0, 1};

/// Right-handed orthonormal axes.
struct Frame {
  Vec3 e1, e2, e3;

  [[nodiscard]] constexpr Vec3 to_local(const Vec3& v) const { return {dot(e1, v), dot(e2, v), dot(e3, v)}; }
};

/// True when `direction` is within about 0.06 degrees of the line of the unit vector `n`.
inline bool parallel(const Vec3& direction, const Vec3& n) {
  return norm(reject(direction, n)) < 1e-3 * norm(direction);
}

/// Surface axes: axis 1 is `reference` projected on the surface, or global X, then global Y, where that
/// direction is the normal.
inline Frame surface_frame(const Vec3& normal, const Vec3& reference) {
  const Vec3 along = !parallel(reference, normal) ? reference : !parallel(kAxisX, normal) ? kAxisX : kAxisY;
  const Vec3 e1 = unit(reject(along, normal));
  return {e1, cross(normal, e1), normal};
}

/// The cosine and sine of the turn about the normal that, with the least tilt, takes one frame to another.
inline std::array<double, 2> turn_between(const Frame& from, const Frame& to) {
  const double c = dot(from.e1, to.e1) + dot(from.e2, to.e2), s = dot(from.e2, to.e1) - dot(from.e1, to.e2);
  const double size = std::sqrt(c * c + s * s);
  return size > 0 ? std::array{c / size, s / size} : std::array{1.0, 0.0};
}

/// A symmetric tensor in a plane: membrane forces, moments, stresses.
struct Tensor2 {
  double xx = 0, yy = 0, xy = 0;

  /// The tensor `value * d * d` of the unit direction d at `angle` from axis 1.
  static Tensor2 uniaxial(double value, double angle) {
    const double c = std::cos(angle), s = std::sin(angle);
    return {value * c * c, value * s * s, value * c * s};
  }
  [[nodiscard]] double radius() const { return std::sqrt(square((xx - yy) / 2) + square(xy)); }
  [[nodiscard]] double major() const { return (xx + yy) / 2 + radius(); }
  [[nodiscard]] double minor() const { return (xx + yy) / 2 - radius(); }
  /// Angle from axis 1 to the direction of the larger principal value.
  [[nodiscard]] double major_angle() const { return std::atan2(2 * xy, xx - yy) / 2; }
  /// That direction, as the tensor d * d of its unit vector.
  [[nodiscard]] Tensor2 major_direction() const {
    const double r = radius(), c = r > 0 ? (xx - yy) / (4 * r) : 0.5;
    return {0.5 + c, 0.5 - c, r > 0 ? xy / (2 * r) : 0};
  }
  /// The normal component in a direction given as d * d.
  [[nodiscard]] constexpr double along(const Tensor2& direction) const {
    return xx * direction.xx + yy * direction.yy + 2 * xy * direction.xy;
  }
  /// Of a direction given as d * d, the one square to it.
  [[nodiscard]] constexpr Tensor2 across() const { return {yy, xx, -xy}; }
  /// Components in axes whose first is (c, s).
  [[nodiscard]] constexpr Tensor2 turned(double c, double s) const {
    return {c * c * xx + s * s * yy + 2 * c * s * xy, s * s * xx + c * c * yy - 2 * c * s * xy,
            c * s * (yy - xx) + (c * c - s * s) * xy};
  }
  /// The normal component in the direction at `angle` from axis 1.
  [[nodiscard]] double along(double angle) const { return turned(std::cos(angle), std::sin(angle)).xx; }
  constexpr Tensor2& operator+=(const Tensor2& b) { return *this = {xx + b.xx, yy + b.yy, xy + b.xy}; }
};

constexpr Tensor2 operator+(Tensor2 a, const Tensor2& b) {
  return a += b;
}
constexpr Tensor2 operator*(double s, const Tensor2& a) {
  return {s * a.xx, s * a.yy, s * a.xy};
}

/// Three translations or forces, then three rotations or moments.
using Six = std::array<double, 6>;

inline constexpr std::array<const char*, 6> kFreedomNames{"ux", "uy", "uz", "rx", "ry", "rz"};

constexpr Vec3 linear_part(const Six& v) {
  return {v[0], v[1], v[2]};
}
constexpr Vec3 angular_part(const Six& v) {
  return {v[3], v[4], v[5]};
}
constexpr Six join(const Vec3& a, const Vec3& b) {
  return {a.x, a.y, a.z, b.x, b.y, b.z};
}
constexpr void add_scaled(Six& sum, double factor, const Six& v) {
  for (int i = 0; i < 6; ++i) sum[i] += factor * v[i];
}
/// A force and moment acting at `point`, moved to the origin.
constexpr Six about_origin(const Six& action, const Vec3& point) {
  return join(linear_part(action), angular_part(action) + cross(point, linear_part(action)));
}

}  // namespace svod
