#pragma once

#include "benchmarks/speed/timing.hpp"
#include "solver/sparse/block_matrix.hpp"

namespace svod::speed {

/// CHOLMOD's supernodal Cholesky factorisation in a given order of the nodes. Its own OpenMP loops can fight
/// the threads of its BLAS, so every other repeat goes without them.
Timing time_cholmod(const sparse::BlockMatrix& matrix, const std::vector<int>& order, int repeats);

}  // namespace svod::speed
