#pragma once

#include "model/results.hpp"
#include "solver/structure.hpp"

namespace svod {

/// Lays out the results of a model, before any analysis.
void prepare_results(const Model& model, Results& results, Log& log);

/// Solves the load cases of the structure's stage, and runs its analyses, into `results`. Stages go in order.
void analyse(Structure& structure, Results& results);

}  // namespace svod
