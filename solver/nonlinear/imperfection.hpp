#pragma once

#include "model/results.hpp"
#include "solver/structure.hpp"

namespace svod {

/// The shift of each node that the imperfection of a request gives. Throws AnalysisError if it moves none.
std::vector<Vec3> imperfect_shape(Structure& structure, const Results& statics,
                                  const NonlinearRequest& request);

}  // namespace svod
