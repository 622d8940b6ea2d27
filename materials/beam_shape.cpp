#include "materials/beam_shape.hpp"

#include <algorithm>
#include <cmath>

#include "core/geometry.hpp"

namespace svod {
namespace {

constexpr double kRectangleShear = 5.0 / 6;

/// Where the middle of the web of a T, I or L lies from the middle of the flange.
double web_offset(const BeamShape& s) {
  return s.type == ShapeType::angle ? (s.web - s.width) / 2 : 0;
}

/// The integrals over rectangles that lie between z = -depth and z = 0. The shear centre is given in the
/// rectangles' coordinates.
BeamProperties integrate(const std::vector<Rectangle>& parts, double depth, double centre_y,
                         double centre_z) {
  const auto sum = [&](int p, int q, double cy, double cz) {
    double total = 0;
    for (const Rectangle& part : parts) total += part.moment(p, q, cy, cz);
    return total;
  };
  const double area = sum(0, 0, 0, 0), cy = sum(1, 0, 0, 0) / area, cz = sum(0, 1, 0, 0) / area;
  return {.area = area,
          .Iy = sum(0, 2, cy, cz),
          .Iz = sum(2, 0, cy, cz),
          .Iyz = sum(1, 1, cy, cz),
          .shear_centre_y = centre_y - cy,
          .shear_centre_z = centre_z - cz,
          .wagner_y = sum(3, 0, cy, cz) + sum(1, 2, cy, cz),
          .wagner_z = sum(2, 1, cy, cz) + sum(0, 3, cy, cz),
          .top = -cz,
          .bottom = depth + cz};
}

/// A T, I or L.
BeamProperties open_section(const BeamShape& s) {
  const double web_y = web_offset(s);
  const double clear = s.depth - s.flange - s.bottom_flange;
  // A sideways shear is shared by the parts in proportion to their own bending stiffness.
  const double top = s.flange * std::pow(s.width, 3), web = clear * std::pow(s.web, 3);
  const double bottom = s.bottom_flange * std::pow(s.bottom_width, 3);
  const double centre_z =
      -(top * s.flange / 2 + web * (s.flange + clear / 2) + bottom * (s.depth - s.bottom_flange / 2)) /
      (top + web + bottom);
  const double upright = s.web * std::pow(s.depth, 3), overhang = (s.width - s.web) * std::pow(s.flange, 3);
  const double centre_y = (upright * web_y + overhang * (web_y == 0 ? 0 : s.web / 2)) / (upright + overhang);
  BeamProperties p = integrate(s.parts(), s.depth, centre_y, centre_z);
  // Any division into rectangles gives a lower bound, so the larger of the two is the nearer.
  const double flanges = rectangle_torsion_constant(s.width, s.flange) +
                         rectangle_torsion_constant(s.bottom_width, s.bottom_flange);
  const double sides = web_y == 0 ? 2 : 1;
  const double overhangs =
      sides * (rectangle_torsion_constant((s.width - s.web) / sides, s.flange) +
               rectangle_torsion_constant(std::max(0.0, s.bottom_width - s.web) / sides, s.bottom_flange));
  p.J = std::max(flanges + rectangle_torsion_constant(clear, s.web),
                 overhangs + rectangle_torsion_constant(s.depth, s.web));
  p.shear_area_z = (s.type == ShapeType::i ? 1 : kRectangleShear) * s.web * s.depth;
  p.shear_area_y = kRectangleShear * (s.width * s.flange + s.bottom_width * s.bottom_flange);
  return p;
}

BeamProperties box(const BeamShape& s) {
  BeamProperties p = integrate(s.parts(), s.depth, 0, -s.depth / 2);
  const double b = s.width - s.web, h = s.depth - s.flange;
  p.J = 2 * square(b * h) / (b / s.flange + h / s.web);  // Bredt
  p.shear_area_y = 2 * b * s.flange;
  p.shear_area_z = 2 * h * s.web;
  return p;
}

BeamProperties round(double outer, double inner) {
  const double area = kPi * (square(outer) - square(inner)),
               inertia = area * (square(outer) + square(inner)) / 4;
  const double m2 = square(inner / outer);
  const double shear =
      area * 6 * square(1 + m2) / (7 * square(1 + m2) + 20 * m2);  // Cowper, Poisson's ratio 0
  return {.area = area,
          .Iy = inertia,
          .Iz = inertia,
          .J = 2 * inertia,
          .shear_area_y = shear,
          .shear_area_z = shear,
          .top = outer,
          .bottom = outer};
}

}  // namespace

double rectangle_torsion_constant(double a, double b) {
  const double thin = std::min(a, b), wide = std::max(a, b);
  if (thin <= 0) return 0;
  double series = 0;
  for (int n = 1; n <= 15; n += 2) series += std::tanh(n * kPi * wide / (2 * thin)) / (n * n * n * n * n);
  return wide * thin * thin * thin / 3 * (1 - 192 / std::pow(kPi, 5) * thin / wide * series);
}

double Rectangle::moment(int p, int q, double cy, double cz) const {
  return (std::pow(y1 - cy, p + 1) - std::pow(y0 - cy, p + 1)) / (p + 1) *
         (std::pow(z1 - cz, q + 1) - std::pow(z0 - cz, q + 1)) / (q + 1);
}

std::vector<Rectangle> BeamShape::parts() const {
  const double y = width / 2, middle = web_offset(*this);
  if (is_round() || type == ShapeType::general) return {};
  if (type == ShapeType::rectangle) return {{-y, y, -depth, 0}};
  if (type == ShapeType::box) {
    const double low = flange - depth;
    return {
        {-y, y, -flange, 0}, {-y, web - y, low, -flange}, {y - web, y, low, -flange}, {-y, y, -depth, low}};
  }
  std::vector<Rectangle> all{{-y, y, -flange, 0},
                             {middle - web / 2, middle + web / 2, bottom_flange - depth, -flange}};
  if (type == ShapeType::i)
    all.push_back({-bottom_width / 2, bottom_width / 2, -depth, bottom_flange - depth});
  return all;
}

BeamProperties BeamShape::properties() const {
  switch (type) {
    case ShapeType::rectangle: {
      const double area = width * depth;
      return {.area = area,
              .Iy = area * square(depth) / 12,
              .Iz = area * square(width) / 12,
              .J = rectangle_torsion_constant(width, depth),
              .shear_area_y = kRectangleShear * area,
              .shear_area_z = kRectangleShear * area,
              .top = depth / 2,
              .bottom = depth / 2};
    }
    case ShapeType::tee:
    case ShapeType::i:
    case ShapeType::angle:
      return open_section(*this);
    case ShapeType::box:
      return box(*this);
    case ShapeType::circle:
      return round(depth / 2, 0);
    case ShapeType::tube:
      return round(depth / 2, depth / 2 - web);
    case ShapeType::general:
      break;
  }
  return given;
}

}  // namespace svod
