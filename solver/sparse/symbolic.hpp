#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "solver/sparse/block_matrix.hpp"
#include "solver/sparse/tiles.hpp"

namespace svod::sparse {

/// A supernode: nodes eliminated together in one dense matrix. Nodes are named by their rank in the order.
struct Front {
  int first = 0;                   ///< rank of the first pivot node
  int pivots = 0;                  ///< number of pivot nodes
  int parent = -1;                 ///< the front that receives the update
  std::vector<int> children;       ///< in elimination order
  std::vector<int> boundary;       ///< ranks of the later nodes that the pivots touch, ascending
  std::vector<int> in_parent;      ///< the node row of each of those in the parent
  std::int64_t factor_offset = 0;  ///< where its columns of L start

  [[nodiscard]] FrontShape shape() const { return {pivots + static_cast<int>(boundary.size()), pivots}; }
  [[nodiscard]] double flops() const;
};

/// Fronts `first` to `root` inclusive, run as one task: a small whole subtree, or one front above those.
struct Branch {
  int first = 0, root = 0;
  int parent = -1;  ///< a branch
  std::vector<int> children;
};

/// All that a factorisation needs to know before it sees a number. Independent of the thread count.
struct Symbolic {
  std::vector<int> order;           ///< rank to node
  std::vector<int> rank;            ///< node to rank
  std::vector<Front> fronts;        ///< in postorder
  std::vector<Branch> branches;     ///< in postorder
  std::int64_t factor_storage = 0;  ///< doubles
  double flops = 0;

  /// Builds the assembly tree for `elimination_order`, which it refines to a postorder of equal fill.
  Symbolic(const BlockPattern& pattern, const std::vector<int>& elimination_order);

  /// Calls `visit` on every branch, children before parents, on all threads. `visit` may spawn OpenMP tasks.
  void upwards(const std::function<void(const Branch&)>& visit) const;
  /// The same, parents before children.
  void downwards(const std::function<void(const Branch&)>& visit) const;
};

}  // namespace svod::sparse
