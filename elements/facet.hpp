#pragma once

#include <array>
#include <span>

#include "core/geometry.hpp"

namespace svod {

/// Natural coordinates in an element: -1..1 for a quadrilateral, area coordinates of the second and third
/// node for a triangle, and 0..1 in `xi` for a line.
struct Site {
  double xi = 0, eta = 0;
};

/// The linear or bilinear shape functions at a site, with gradients in the facet's axes.
struct Shape {
  std::array<double, 4> n{}, dx{}, dy{};
  std::array<double, 2> grad_xi{}, grad_eta{};
  double jacobian = 0;
};

/// A triangle, or a quadrilateral projected on its mean plane.
struct Facet {
  int count;    ///< 3 or 4 corners
  Frame frame;  ///< surface axes
  Vec3 centre;  ///< mean of the corners
  double area;
  std::array<Vec3, 4> local{};  ///< the corners from the centre in `frame`; z is the warp

  /// `reference` is the direction to project for axis 1.
  Facet(std::span<const Vec3> corners, const Vec3& reference);

  /// The values of the shape functions alone.
  [[nodiscard]] std::array<double, 4> shares(const Site& site) const {
    if (count == 3) return {1 - site.xi - site.eta, site.xi, site.eta, 0};
    const double left = (1 - site.xi) / 4, right = (1 + site.xi) / 4;
    return {left * (1 - site.eta), right * (1 - site.eta), right * (1 + site.eta), left * (1 + site.eta)};
  }
  [[nodiscard]] Shape shape(const Site& site) const;
  [[nodiscard]] Site middle() const { return count == 4 ? Site{0, 0} : Site{1.0 / 3, 1.0 / 3}; }
  /// One of `count` integration points, next to corner `i`; exact for quadratics.
  [[nodiscard]] Site gauss(int i) const;
  /// The weight of each integration point, to be multiplied by the Jacobian.
  [[nodiscard]] double gauss_weight() const { return count == 4 ? 1.0 : 1.0 / 6; }
  /// The point of the real, warped surface.
  [[nodiscard]] Vec3 position(const Site& site) const;
  /// The site under a point of the mean plane given in the facet's axes. It may lie outside the facet.
  [[nodiscard]] Site locate(double x, double y) const;
};

inline constexpr std::array<double, 4> kCornerXi{-1, 1, 1, -1};
inline constexpr std::array<double, 4> kCornerEta{-1, -1, 1, 1};

}  // namespace svod
