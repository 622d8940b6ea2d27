#pragma once

#include <vector>

#include "meshes/mesh.hpp"

namespace svod {

/// A closed run of free edges of the shell that has the shell all round it.
struct Hole {
  /// Edge `corner` of a surface cell.
  struct Edge {
    int cell, corner;
  };
  std::vector<Edge> edges;
  Vec3 centre;
  std::array<Vec3, 2> axes;     ///< in its mean plane: across its least width, and square to that
  std::array<double, 2> sizes;  ///< along those
};

/// Nodes that a hinge has split count as one. The open end of a tube, and the foot of a dome, are no holes.
std::vector<Hole> find_holes(const Mesh& mesh, const Incidence& incidence);

/// The angle of a surface cell at one of its corners.
double corner_angle(const Mesh& mesh, int cell, int corner);

}  // namespace svod
