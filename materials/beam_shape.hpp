#pragma once

#include <vector>

namespace svod {

/// Properties of a cross-section about its centroid; y runs along the width and z along the depth.
struct BeamProperties {
  double area = 0;
  double Iy = 0, Iz = 0, Iyz = 0;             ///< integrals of z^2, y^2 and y z
  double J = 0;                               ///< Saint-Venant torsion constant
  double shear_area_y = 0, shear_area_z = 0;  ///< 0 means rigid in shear
  double shear_centre_y = 0, shear_centre_z = 0;
  double wagner_y = 0, wagner_z = 0;  ///< integrals of y r^2 and z r^2: stiffening of twist by bending stress
  double top = 0, bottom = 0;         ///< distances from the centroid to the faces, both positive
};

struct Rectangle {
  double y0, y1, z0, z1;

  /// The integral of (y - cy)^p (z - cz)^q.
  [[nodiscard]] double moment(int p, int q, double cy, double cz) const;
};

enum class ShapeType { rectangle, tee, i, angle, box, circle, tube, general };

/// A cross-section by its dimensions. A T and an L have the flange on top; the flange of an L points along
/// +y.
struct BeamShape {
  ShapeType type = ShapeType::rectangle;
  double width = 0;                            ///< overall; of the top flange for an I
  double depth = 0;                            ///< overall; the diameter of a circle or tube
  double web = 0;                              ///< thickness of a web, or of the wall of a tube
  double flange = 0;                           ///< thickness of the top flange; of both for a box
  double bottom_width = 0, bottom_flange = 0;  ///< of an I
  BeamProperties given;                        ///< of a general section

  [[nodiscard]] BeamProperties properties() const;
  [[nodiscard]] bool is_round() const { return type == ShapeType::circle || type == ShapeType::tube; }
  /// From the top down, with y from the middle of the width and z from the top. None for a round or general
  /// shape.
  [[nodiscard]] std::vector<Rectangle> parts() const;
  [[nodiscard]] BeamShape with_depth(double new_depth) const {
    BeamShape shape = *this;
    shape.depth = new_depth;
    return shape;
  }
};

/// Saint-Venant's series for a solid rectangle.
double rectangle_torsion_constant(double a, double b);

}  // namespace svod
