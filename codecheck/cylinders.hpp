#pragma once

#include <vector>

#include "codecheck/shapes.hpp"

namespace svod {

struct Context;

/// How a lying cylinder carries its load.
enum class CylinderAction {
  arch,         ///< down to its straight edges, as a vault does
  short_shell,  ///< in compression round it, between diaphragms that keep its shape
  other,
};

/// From the forces and displacements of the first-group combinations at the result `points` of the sheet.
CylinderAction cylinder_action(const Context& context, const Sheet& sheet, const std::vector<int>& points);

}  // namespace svod
