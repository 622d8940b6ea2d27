#pragma once

#include <vector>

#include "meshes/mesh.hpp"

namespace svod {

/// What a smooth sheet of the shell is, as far as the rules for buckling and deflection care.
struct Sheet {
  enum class Kind {
    flat,
    cylinder,
    dome,  ///< of positive curvature, with its convex side up
    other,
  };
  Kind kind = Kind::other;
  double R1 = 0, R2 = 0;  ///< of a dome, at its top, with R1 <= R2; a cylinder has its largest radius in both
  Vec3 axis;              ///< of a cylinder; the normal of a flat sheet
  double length = 0, chord = 0;  ///< of a cylinder, along its axis and across it
};

/// The sheets of a mesh between its folds and junctions, told from quadrics fitted to their nodes.
class Shapes {
 public:
  Shapes(const Mesh& mesh, const Incidence& incidence);

  [[nodiscard]] const std::vector<Sheet>& sheets() const { return sheets_; }
  [[nodiscard]] const Sheet& of(int surface_cell) const { return sheets_[sheet_of_[surface_cell]]; }
  /// Whether all of the shell lies in parallel planes.
  [[nodiscard]] bool is_plane() const { return plane_; }
  /// Whether the shell, its walls aside, is doubly curved or a polyhedron, and so neither flat nor prismatic.
  [[nodiscard]] bool is_spatial() const { return spatial_; }

 private:
  std::vector<Sheet> sheets_;
  std::vector<int> sheet_of_;
  bool plane_ = false, spatial_ = false;
};

}  // namespace svod
