#pragma once

#include <vector>

#include "materials/beam_shape.hpp"
#include "materials/cracked_section.hpp"
#include "materials/material.hpp"
#include "model/section.hpp"

namespace svod {

/// A longitudinal bar or a bonded tendon of a beam, from the centroid of its concrete.
struct Rod {
  double y, z, area, diameter;
  const Material* steel;
  double prestress = 0;
};

/// The concrete of a beam's cross-section, about its centroid, with y along the width and z along the depth.
class Outline {
 public:
  /// The part that takes shear and torsion.
  struct Web {
    Rectangle extent;
    double wall_y = 0,
           wall_z = 0;  ///< of a hollow web: the thickness of each side, and of the top and the bottom
  };
  /// A strip of the shell that acts with a rib.
  struct FlangePiece {
    double y, z, normal_y, normal_z, width, thickness;
  };

  /// Not for a general shape.
  explicit Outline(const BeamShape& shape);

  /// The rib with a flange, but for what lies inside it already. `shift` gets the new centroid.
  [[nodiscard]] Outline with_flange(const std::vector<FlangePiece>& pieces,
                                    std::array<double, 2>& shift) const;

  /// Rows on the top and the bottom reach into the corners of the concrete there; rows on the sides lie along
  /// the web, between the corners.
  [[nodiscard]] std::vector<Rod> rods(const std::vector<BarRow>& rows,
                                      const std::vector<Material>& materials) const;
  /// The width of the concrete at the bottom or the top.
  [[nodiscard]] double width_at(BarRow::Face face) const;
  [[nodiscard]] bool contains(double y, double z) const;

  [[nodiscard]] const BeamShape& shape() const { return shape_; }
  [[nodiscard]] const Web& web() const { return web_; }
  [[nodiscard]] const CrackedSection::Patches& patches() const { return patches_; }
  /// The points at which strains are extreme.
  [[nodiscard]] const std::vector<std::array<double, 2>>& corners() const { return corners_; }
  /// The integral of p p' for p = (1, z, -y).
  [[nodiscard]] const Eigen::Matrix3d& inertia() const { return inertia_; }
  [[nodiscard]] double area() const { return inertia_(0, 0); }
  [[nodiscard]] double width() const {
    return shape_.is_round() ? shape_.depth : std::max(shape_.width, shape_.bottom_width);
  }

 private:
  void add_patch(double y, double z, double area);

  BeamShape shape_;
  std::vector<Rectangle> parts_;
  Web web_;
  CrackedSection::Patches patches_;
  std::vector<std::array<double, 2>> corners_;
  Eigen::Matrix3d inertia_ = Eigen::Matrix3d::Zero();
};

}  // namespace svod
