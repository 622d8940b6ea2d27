#pragma once

#include <functional>
#include <span>
#include <vector>

#include "meshes/mesh.hpp"

namespace svod {

/// Cells gathered into compact patches, which keep their nodes in the cache, and the patches coloured so that
/// those of one colour share no node. Sums at the nodes then have one order for any number of threads.
class CellColours {
 public:
  CellColours() = default;
  /// `nodes[cell]` are the nodes that a cell adds to.
  CellColours(const Mesh& mesh, std::vector<int> cells, std::span<const std::span<const int>> nodes);

  /// Calls `visit` for every cell, on all threads; cells that run at once share no node.
  void for_each(const std::function<void(int cell)>& visit) const;

 private:
  [[nodiscard]] std::span<const int> patch(int number) const;

  std::vector<int> cells_;
  std::vector<std::vector<int>> colours_;  ///< the patches of each
};

}  // namespace svod
