#pragma once

#include "model/results.hpp"
#include "solver/structure.hpp"

namespace svod {

/// Follows the load path of each nonlinear request. One that does not converge, or is interrupted, keeps its
/// steps so far and says so.
std::vector<LoadPath> solve_nonlinear(Structure& structure, const Results& statics);

}  // namespace svod
