#include "solver/sparse/block_matrix.hpp"

#include <algorithm>
#include <numeric>

#include "core/ranks.hpp"

namespace svod::sparse {

BlockPattern::BlockPattern(int node_count, const std::vector<std::span<const int>>& cliques,
                           std::vector<bool> owned)
    : start_(node_count + 1), owned_(std::move(owned)) {
  std::vector<std::int64_t> first(node_count + 1, 1);
  first[0] = 0;
  for (const auto clique : cliques) {
    for (const int node : clique) first[node + 1] += count_of(clique) - 1;
  }
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::int64_t> end(first.begin(), first.end() - 1);
  std::vector<int> coupled(first.back());
  for (int node = 0; node < node_count; ++node) coupled[end[node]++] = node;
  for (const auto clique : cliques) {
    for (const int node : clique) {
      for (const int other : clique) {
        if (other != node) coupled[end[node]++] = other;
      }
    }
  }
  parallel_for(node_count, 4096, [&](int node) {
    const auto from = coupled.begin() + first[node], to = coupled.begin() + end[node];
    std::sort(from, to);
    start_[node + 1] = std::unique(from, to) - from;
  });
  std::partial_sum(start_.begin(), start_.end(), start_.begin());

  links_.resize(start_.back());
  for (int node = 0; node < node_count; ++node) {
    for (std::int64_t k = 0; k < start_[node + 1] - start_[node]; ++k) {
      const int other = coupled[first[node] + k];
      links_[start_[node] + k] = {other, other < node ? find(node, other) : block_count_++};
    }
  }
}

int BlockPattern::find(int row, int column) const {
  return std::ranges::lower_bound(links(column), row, {}, &Link::node)->block;
}

BlockMatrix::BlockMatrix(std::shared_ptr<const BlockPattern> pattern)
    : pattern_(std::move(pattern)), values_(static_cast<size_t>(pattern_->block_count()) * kBlock * kBlock) {
  parallel_for(pattern_->block_count(), 16384, [&](int number) { block(number).setZero(); });
}

void BlockMatrix::add(std::span<const int> nodes, const Eigen::Ref<const Eigen::MatrixXd>& matrix) {
  for (int j = 0; j < count_of(nodes); ++j) {
    for (int i = 0; i < count_of(nodes); ++i) {
      if (nodes[i] < nodes[j]) continue;
      block(pattern_->find(nodes[i], nodes[j])) += matrix.block<kBlock, kBlock>(kBlock * i, kBlock * j);
    }
  }
}

void BlockMatrix::share_diagonal() {
  if (ranks().count() == 1) return;
  Eigen::MatrixXd all(kBlock, size());
  for (int node = 0; node < pattern_->node_count(); ++node)
    all.middleCols<kBlock>(kBlock * node) = diagonal_block(node);
  ranks().sum(all);
  for (int node = 0; node < pattern_->node_count(); ++node)
    diagonal_block(node) = all.middleCols<kBlock>(kBlock * node);
}

Eigen::VectorXd BlockMatrix::diagonal() const {
  Eigen::VectorXd result(size());
  parallel_for(pattern_->node_count(), 4096,
               [&](int node) { result.segment<kBlock>(kBlock * node) = diagonal_block(node).diagonal(); });
  return result;
}

void BlockMatrix::multiply(const Eigen::Ref<const Eigen::MatrixXd>& x, Eigen::Ref<Eigen::MatrixXd> y) const {
  // A run of nodes is short enough for its blocks to stay in the cache from one column to the next.
  parallel_runs(pattern_->node_count(), 128, [&](int from, int to) {
    for (Eigen::Index column = 0; column < x.cols(); ++column) {
      for (int node = from; node < to; ++node) {
        Eigen::Matrix<double, kBlock, 1> sum = Eigen::Matrix<double, kBlock, 1>::Zero();
        Block terms = Block::Zero();  // of the transposed blocks, yet to be summed down each column
        for (const auto link : pattern_->links(node)) {
          const Eigen::Matrix<double, kBlock, 1> part = x.col(column).segment<kBlock>(kBlock * link.node);
          if (link.node > node) {
            terms += part.asDiagonal() * block(link.block);
          } else if (link.node < node || pattern_->owns(node)) {
            sum += block(link.block).lazyProduct(part);
          }
        }
        y.col(column).segment<kBlock>(kBlock * node) = sum + terms.colwise().sum().transpose();
      }
    }
  });
  for (auto column : y.colwise()) ranks().sum(column);
}

void Pencil::multiply(const Eigen::Ref<const Eigen::MatrixXd>& x, Eigen::Ref<Eigen::MatrixXd> y) const {
  base.multiply(x, y);
  if (other == nullptr) return;
  Eigen::MatrixXd more(x.rows(), x.cols());
  other->multiply(x, more);
  y += shift * more;
}

Eigen::MatrixXd large_matrix(Eigen::Index rows, Eigen::Index columns) {
  Eigen::MatrixXd matrix(rows, columns);
  prefer_huge_pages(matrix.data(), sizeof(double) * matrix.size());
  return matrix;
}

}  // namespace svod::sparse
