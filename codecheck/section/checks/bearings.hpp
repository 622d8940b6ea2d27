#pragma once

#include "codecheck/context.hpp"
#include "codecheck/section/shear.hpp"

namespace svod {

/// A node where a point action bears on a concrete plate with no beam to spread it.
struct Bearing {
  int node = 0, point = -1;
  double share = 0;          ///< of a full circle
  std::vector<int> members;  ///< the cells that end there
  /// Given, or those of a column; without them it is a point.
  std::optional<std::array<double, 2>> sides;
  EdgeDistances edges;
  std::vector<int> sharing;  ///< the other bearings whose nodes lie on its area
  bool crowded = false;      ///< further ones lie within its cone of punching
};

std::vector<Bearing> find_bearings(const Context& context);

/// For each result point, whether it lies so near a bearing of known size that the plate is checked there in
/// punching and not as a beam.
std::vector<bool> within_punching(const Context& context, const std::vector<Bearing>& bearings);

}  // namespace svod
