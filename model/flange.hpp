#pragma once

#include <map>
#include <optional>
#include <vector>

#include "model/placement.hpp"

namespace svod {

/// One integration point of the line along which the rib's section crosses the shell.
struct FlangePoint {
  int cell;
  std::array<double, 4> shape;
  Vec3 position;  ///< on the mid-surface
  Frame frame;
  double length, axial_stiffness;
  double share;  ///< of the whole crossing of the cell
  Vec3 outward;  ///< zero but at an end of the flange, which has no length
};

/// Finds the shell that acts with a beam, in the plane through the middle of the beam.
class Flanges {
 public:
  explicit Flanges(const Model& model);

  /// Without a `width`, the flange is the cells along the rib.
  [[nodiscard]] std::vector<FlangePoint> of(int rib, const BeamAxis& axis, std::optional<double> width) const;

 private:
  const Model& model_;
  Incidence incidence_;
  std::multimap<int, int> twins_;  ///< for each node on a hinge, the nodes that were split from it
};

/// From the centroid of a rib to that of the rib and its flange together.
Vec3 centroid_shift(const Model& model, int rib, const BeamAxis& axis,
                    const std::vector<FlangePoint>& flange);

}  // namespace svod
