#pragma once

#include <functional>
#include <memory>

#include "elements/element.hpp"
#include "solver/cell_colours.hpp"
#include "solver/constraints.hpp"
#include "solver/sparse/block_matrix.hpp"

namespace svod {

/// Sums matrices of cells and nodes straight into block storage, in terms of the unknowns that the
/// constraints leave. Over several ranks, METIS divides the nodes, and each rank takes the cells that begin
/// at one of its own.
class Assembler {
 public:
  using NodeMatrix = std::pair<int, sparse::Block>;

  Assembler(const Model& model, const Constraints& constraints);

  /// Of the blocks on this rank.
  [[nodiscard]] const sparse::BlockPattern& pattern() const { return *pattern_; }
  /// Of the whole matrix; on the first rank only.
  [[nodiscard]] const sparse::BlockPattern& whole_pattern() const { return *whole_pattern_; }

  /// Calls `visit` for every cell of this rank, on all threads; cells that run at once share no node.
  void for_each_cell(const std::function<void(int cell)>& visit) const { colours_.for_each(visit); }

  /// T' A T. The rows of eliminated freedoms are zero.
  [[nodiscard]] sparse::BlockMatrix assemble(const std::function<ElementMatrix(int cell)>& of_cell,
                                             const std::vector<NodeMatrix>& of_nodes = {}) const;

 private:
  /// `nodes` followed by the other nodes that their eliminated freedoms depend on; empty when none depends on
  /// any.
  [[nodiscard]] std::vector<int> with_masters(std::span<const int> nodes) const;
  void add(sparse::BlockMatrix& sum, std::span<const int> nodes,
           const Eigen::Ref<const Eigen::MatrixXd>& matrix) const;

  const Model& model_;
  const Constraints& constraints_;
  std::shared_ptr<const sparse::BlockPattern> whole_pattern_, pattern_;
  CellColours colours_;
};

}  // namespace svod
