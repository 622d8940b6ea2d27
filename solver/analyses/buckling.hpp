#pragma once

#include "model/results.hpp"
#include "solver/structure.hpp"

namespace svod {

/// The stiffness of the structure under a load, which it also factorises. Throws AnalysisError if that load
/// buckles it.
sparse::BlockMatrix preloaded_stiffness(Structure& structure, const Results& statics, const Combination& load,
                                        const std::string& activity);

/// The lowest positive factors on a load at which the structure bifurcates, with the load stiffness of
/// follower pressure. Factors that would strain the material by more than 100 % are not looked for, so a load
/// that cannot buckle the structure gives none. Throws AnalysisError if the fixed load buckles it alone.
Spectrum solve_buckling(Structure& structure, const Results& statics, const BucklingRequest& request);

/// The lowest factor of each loading, for the least work. One that cannot be the lowest of them all may get
/// no mode, and in `searched_to` a proven bound a little below its factor, which takes one factorisation.
std::vector<Spectrum> lowest_buckling_factors(Structure& structure, const Results& statics,
                                              const std::vector<Combination>& loadings);

}  // namespace svod
