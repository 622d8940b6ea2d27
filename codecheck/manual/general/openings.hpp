#pragma once

#include "codecheck/findings.hpp"

namespace svod::manual {

/// One direction of an opening, which cuts the width `a` out of the plate.
struct RimInput {
  double a = 0, delta = 0;
  double plate_steel = 0;                 ///< per width
  double tension = 0;                     ///< per width, in the plate around the opening
  double depth = 0, width = 0, area = 0;  ///< of the concrete of the rim
  double steel = 0, yield_force = 0;      ///< of its bars
};

/// Clause 1.37: the rim is 3 delta deep and 2 delta wide; the two rims that a cut crosses have the concrete
/// and the steel that the opening takes away, and steel for the tension that it would have carried. Returns
/// the worst of those.
Comparison opening_rim(const RimInput& in, Trace& trace);

}  // namespace svod::manual
