#pragma once

#include "solver/nonlinear/moving_structure.hpp"

namespace svod {

/// Follows the growing load of `moving` from `pose` as far as `request` says, and leaves the pose at the last
/// equilibrium. Ctrl-C ends it after the present step, if an `Interruption` lives.
LoadPath follow_path(MovingStructure& moving, const ResultLayout& layout, const NonlinearRequest& request,
                     Pose& pose);

}  // namespace svod
