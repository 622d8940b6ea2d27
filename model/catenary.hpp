#pragma once

#include "core/geometry.hpp"

namespace svod {

/// The unstressed length of a cable that hangs `sag` below the middle of `chord` under its own weight.
/// `stretch` is that weight per length over E A. The strain is taken as small.
double length_for_sag(const Vec3& chord, double sag, double stretch);

}  // namespace svod
