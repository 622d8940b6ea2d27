#pragma once

#include <vector>

#include "solver/sparse/block_matrix.hpp"

namespace svod::sparse {

/// A fill-reducing order of the nodes by nested dissection (METIS). Entry k is the node eliminated k-th.
std::vector<int> nested_dissection(const BlockPattern& pattern);

/// For each node, one of `parts` parts of equal size with few links between them (METIS).
std::vector<int> partition(const BlockPattern& pattern, int parts);

}  // namespace svod::sparse
