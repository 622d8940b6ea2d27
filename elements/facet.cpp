#include "elements/facet.hpp"

namespace svod {

Facet::Facet(std::span<const Vec3> corners, const Vec3& reference) : count(static_cast<int>(corners.size())) {
  const Vec3 normal = 0.5 * cross(corners[2] - corners[0], corners[count == 4 ? 3 : 2] - corners[1]);
  area = norm(normal);
  frame = surface_frame((1 / area) * normal, reference);
  Vec3 from_first;
  for (const Vec3& corner : corners) from_first += (1.0 / count) * (corner - corners[0]);
  centre = corners[0] + from_first;
  for (int i = 0; i < count; ++i) local[i] = frame.to_local((corners[i] - corners[0]) - from_first);
}

Shape Facet::shape(const Site& site) const {
  Shape s;
  std::array<double, 4> by_xi{-1, 1, 0, 0}, by_eta{-1, 0, 1, 0};
  s.n = shares(site);
  for (int i = 0; count == 4 && i < 4; ++i) {
    const double a = 1 + kCornerXi[i] * site.xi, b = 1 + kCornerEta[i] * site.eta;
    by_xi[i] = kCornerXi[i] * b / 4;
    by_eta[i] = kCornerEta[i] * a / 4;
  }
  Vec3 g1, g2;
  for (int i = 0; i < count; ++i) {
    g1 += by_xi[i] * local[i];
    g2 += by_eta[i] * local[i];
  }
  s.jacobian = g1.x * g2.y - g1.y * g2.x;
  const double inverse = 1 / s.jacobian;
  s.grad_xi = {g2.y * inverse, -g2.x * inverse};
  s.grad_eta = {-g1.y * inverse, g1.x * inverse};
  for (int i = 0; i < count; ++i) {
    s.dx[i] = by_xi[i] * s.grad_xi[0] + by_eta[i] * s.grad_eta[0];
    s.dy[i] = by_xi[i] * s.grad_xi[1] + by_eta[i] * s.grad_eta[1];
  }
  return s;
}

Site Facet::gauss(int i) const {
  if (count == 4) return {kCornerXi[i] * std::numbers::inv_sqrt3, kCornerEta[i] * std::numbers::inv_sqrt3};
  return {i == 1 ? 2.0 / 3 : 1.0 / 6, i == 2 ? 2.0 / 3 : 1.0 / 6};
}

Vec3 Facet::position(const Site& site) const {
  const std::array<double, 4> share = shares(site);
  Vec3 p;
  for (int i = 0; i < count; ++i) p += share[i] * local[i];
  return centre + p.x * frame.e1 + p.y * frame.e2 + p.z * frame.e3;
}

Site Facet::locate(double x, double y) const {
  Site site = middle();
  for (int iteration = 0; iteration < 30; ++iteration) {
    const Shape s = shape(site);
    Vec3 miss{x, y, 0};
    for (int i = 0; i < count; ++i) miss += -s.n[i] * local[i];
    const double d_xi = s.grad_xi[0] * miss.x + s.grad_xi[1] * miss.y;
    const double d_eta = s.grad_eta[0] * miss.x + s.grad_eta[1] * miss.y;
    site = {site.xi + d_xi, site.eta + d_eta};
    if (std::abs(d_xi) + std::abs(d_eta) < 1e-13) break;
  }
  return site;
}

}  // namespace svod
