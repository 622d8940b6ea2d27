#pragma once

#include <Eigen/Core>
#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "core/memory.hpp"
#include "core/parallel.hpp"

namespace svod::sparse {

/// Unknowns at a node.
inline constexpr int kBlock = 6;

using Block = Eigen::Matrix<double, kBlock, kBlock>;

/// Which nodes are coupled: the shape of a symmetric matrix of 6 x 6 blocks. One block is stored for each
/// node and one, the lower, for each coupled pair.
class BlockPattern {
 public:
  /// The block at row `node` in the column whose list holds this link. It is the stored block number `block`,
  /// transposed when `node` is less than the column.
  struct Link {
    int node;
    int block;
  };

  /// All nodes within a clique (an element) are coupled. Where several ranks share a matrix, each gives its
  /// own cliques, and `owned` tells which nodes are this rank's.
  BlockPattern(int node_count, const std::vector<std::span<const int>>& cliques,
               std::vector<bool> owned = {});

  [[nodiscard]] int node_count() const { return static_cast<int>(start_.size()) - 1; }
  [[nodiscard]] int block_count() const { return block_count_; }
  /// The nodes coupled to `node`, itself included, in ascending order.
  [[nodiscard]] std::span<const Link> links(int node) const {
    return {links_.data() + start_[node], links_.data() + start_[node + 1]};
  }
  /// The number of the stored block of a coupled pair.
  [[nodiscard]] int find(int row, int column) const;
  [[nodiscard]] bool owns(int node) const { return owned_.empty() || owned_[node]; }

 private:
  std::vector<std::int64_t> start_;
  std::vector<Link> links_;
  std::vector<bool> owned_;
  int block_count_ = 0;
};

/// A symmetric sparse matrix of 6 x 6 blocks, zero at first. Diagonal blocks are stored whole.
///
/// Over several ranks, an off-diagonal block is the sum of what they hold, while every rank holds all of each
/// diagonal block.
class BlockMatrix {
 public:
  explicit BlockMatrix(std::shared_ptr<const BlockPattern> pattern);

  [[nodiscard]] const BlockPattern& pattern() const { return *pattern_; }
  [[nodiscard]] Eigen::Index size() const { return Eigen::Index{kBlock} * pattern_->node_count(); }
  [[nodiscard]] double bytes() const { return sizeof(Block) * static_cast<double>(pattern_->block_count()); }

  Eigen::Map<Block> block(int number) { return Eigen::Map<Block>(address(number)); }
  [[nodiscard]] Eigen::Map<const Block> block(int number) const {
    return Eigen::Map<const Block>(address(number));
  }
  /// The block at row `link.node` and column `column`.
  [[nodiscard]] Block at(BlockPattern::Link link, int column) const {
    return link.node < column ? Block(block(link.block).transpose()) : Block(block(link.block));
  }

  /// Adds a symmetric matrix with six rows for each of `nodes`. Threads may add at once on disjoint nodes.
  void add(std::span<const int> nodes, const Eigen::Ref<const Eigen::MatrixXd>& matrix);

  /// Completes the diagonal blocks with what the other ranks have added.
  void share_diagonal();

  Eigen::Map<Block> diagonal_block(int node) { return block(pattern_->find(node, node)); }
  [[nodiscard]] Eigen::Map<const Block> diagonal_block(int node) const {
    return block(pattern_->find(node, node));
  }
  [[nodiscard]] Eigen::VectorXd diagonal() const;

  /// y = A x, on all threads and ranks.
  void multiply(const Eigen::Ref<const Eigen::MatrixXd>& x, Eigen::Ref<Eigen::MatrixXd> y) const;

 private:
  [[nodiscard]] double* address(int number) const {
    return values_.data() + std::int64_t{number} * kBlock * kBlock;
  }

  std::shared_ptr<const BlockPattern> pattern_;
  PageBuffer values_;
};

/// The matrix `base + shift * other`; both have the same pattern.
struct Pencil {
  const BlockMatrix& base;
  const BlockMatrix* other = nullptr;
  double shift = 0;

  [[nodiscard]] Block at(BlockPattern::Link link, int column) const {
    return other == nullptr ? base.at(link, column) : base.at(link, column) + shift * other->at(link, column);
  }
  void multiply(const Eigen::Ref<const Eigen::MatrixXd>& x, Eigen::Ref<Eigen::MatrixXd> y) const;
};

/// Long vectors side by side, not yet set, on huge pages.
Eigen::MatrixXd large_matrix(Eigen::Index rows, Eigen::Index columns);
/// The same as a copy of `source`, made on all threads.
template <class Source>
Eigen::MatrixXd large_copy(const Eigen::MatrixBase<Source>& source) {
  Eigen::MatrixXd copy = large_matrix(source.rows(), source.cols());
  parallel_for(static_cast<int>(copy.cols()), 1, [&](int column) { copy.col(column) = source.col(column); });
  return copy;
}

}  // namespace svod::sparse
