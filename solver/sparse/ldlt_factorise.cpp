#include <omp.h>

#include <atomic>

#include "core/parallel.hpp"
#include "solver/sparse/arena.hpp"
#include "solver/sparse/dense_front.hpp"
#include "solver/sparse/ldlt.hpp"

namespace svod::sparse {
namespace {

/// A front with fewer nodes is not worth sharing between threads.
constexpr int kLeastThreadedNodes = 64;

/// The most doubles in updates at one time. It follows the fronts in the order that one thread takes them,
/// and lets each further thread be one front ahead.
std::int64_t update_storage(const Symbolic& symbolic) {
  std::int64_t waiting = 0, peak = 0, largest = 0;
  for (const Front& front : symbolic.fronts) {
    waiting += front.shape().update_storage();
    peak = std::max(peak, waiting);
    largest = std::max(largest, front.shape().update_storage());
    for (const int child : front.children) waiting -= symbolic.fronts[child].shape().update_storage();
  }
  return peak + std::min(omp_get_max_threads() - 1, 4) * largest;
}

/// One numeric factorisation in progress.
class Elimination {
 public:
  Elimination(const Symbolic& symbolic, const Pencil& matrix, double* factor, double* sign)
      : symbolic_(symbolic),
        matrix_(matrix),
        factor_(factor),
        sign_(sign),
        arena_(update_storage(symbolic)),
        updates_(symbolic.fronts.size()),
        first_zero_(symbolic.fronts.size(), -1) {}

  /// Returns the flops spent.
  double run(const Branch& branch) {
    double flops = 0;
    for (int f = branch.first; f <= branch.root; ++f) {
      process(f, branch.first == branch.root && symbolic_.fronts[f].shape().nodes > kLeastThreadedNodes);
      flops += symbolic_.fronts[f].flops();
    }
    return flops;
  }

  /// The place in the elimination order of the first pivot that vanished.
  [[nodiscard]] std::optional<int> first_zero() const {
    for (int f = 0; f < count_of(first_zero_); ++f) {
      if (first_zero_[f] >= 0) return kBlock * symbolic_.fronts[f].first + first_zero_[f];
    }
    return std::nullopt;
  }

 private:
  /// The update is never zeroed: the product sets a panel, and the children add to it while it is cached.
  void process(int f, bool threaded) {
    const Front& front = symbolic_.fronts[f];
    const FrontShape shape = front.shape();
    double* const factor = factor_ + front.factor_offset;
    const auto share = [&](int count, int grain, const auto& body) {
      threaded ? parallel_runs(count, grain, body) : body(0, count);
    };
    share(shape.strips(), 8, [&](int from, int to) {
      std::fill(factor + shape.factor_tile(from, 0), factor + shape.factor_tile(to, 0), 0.0);
    });
    const Eigen::VectorXd scale = load_matrix(front, factor);
    share(shape.pivots, kPanelNodes, [&](int from, int to) {
      add_children(front, from, to,
                   [&](int strip, int column) { return factor + shape.factor_tile(strip, column); });
    });
    DenseFront dense(shape, factor, scale.data(), sign_ + kBlock * front.first);
    dense.factorise(threaded);
    first_zero_[f] = dense.first_zero();

    double* const update = updates_[f] = arena_.take(shape.update_storage());
    share(shape.nodes - shape.pivots, kPanelNodes, [&](int first, int end) {
      for (int from = shape.pivots + first; from < shape.pivots + end; from += kPanelNodes) {
        const int to = std::min(from + kPanelNodes, shape.nodes);
        dense.form_update(update, from, to);
        add_children(front, from, to,
                     [&](int strip, int column) { return update + shape.update_tile(strip, column); });
      }
    });
    for (const int child : front.children)
      arena_.give_back(updates_[child], symbolic_.fronts[child].shape().update_storage());
  }

  /// Puts the matrix's own entries into the pivot columns and returns the size of their diagonal.
  [[nodiscard]] Eigen::VectorXd load_matrix(const Front& front, double* factor) const {
    const FrontShape shape = front.shape();
    Eigen::VectorXd scale(kBlock * front.pivots);
    for (int j = 0; j < front.pivots; ++j) {
      const int node = symbolic_.order[front.first + j];
      for (const auto link : matrix_.base.pattern().links(node)) {
        const int rank = symbolic_.rank[link.node];
        int row = rank - front.first;
        if (row < j) continue;
        if (row >= front.pivots) {
          row = front.pivots +
                static_cast<int>(std::ranges::lower_bound(front.boundary, rank) - front.boundary.begin());
        }
        block_in(factor + shape.factor_tile(row / kStripNodes, j), row) = matrix_.at(link, node);
        if (row == j)
          scale.segment<kBlock>(kBlock * j) = matrix_.base.block(link.block).diagonal().cwiseAbs();
      }
    }
    return scale;
  }

  /// Adds what the children's updates have for the columns of nodes [from, to) to `tile(strip, column)`.
  template <class Tile>
  void add_children(const Front& front, int from, int to, const Tile& tile) const {
    for (const int child : front.children) {
      const FrontShape below = symbolic_.fronts[child].shape();
      const std::vector<int>& places = symbolic_.fronts[child].in_parent;
      const int count = count_of(places);
      for (int j = static_cast<int>(std::ranges::lower_bound(places, from) - places.begin());
           j < count && places[j] < to; ++j) {
        const std::int64_t source = below.update_tile(0, below.pivots + j);
        for (int i = j; i < count; ++i) {
          const int row = below.pivots + i;
          block_in(tile(places[i] / kStripNodes, places[j]), places[i]) +=
              block_in(updates_[child] + (source + row / kStripNodes * kTile), row);
        }
      }
    }
  }

  const Symbolic& symbolic_;
  const Pencil& matrix_;
  double* factor_;
  double* sign_;
  Arena arena_;
  std::vector<double*> updates_;
  std::vector<int> first_zero_;
};

}  // namespace

double Ldlt::memory_needed() const {
  return sizeof(double) * static_cast<double>(symbolic_.factor_storage + update_storage(symbolic_));
}

Inertia Ldlt::factorise(const Pencil& matrix, const Progress& progress) {
  if (factor_.data() == nullptr) factor_ = PageBuffer(symbolic_.factor_storage);
  sign_.resize(matrix.base.size());
  Elimination elimination(symbolic_, matrix, factor_.data(), sign_.data());
  std::atomic<double> done = 0;
  symbolic_.upwards([&](const Branch& branch) {
    const double total = done += elimination.run(branch);
    if (progress) progress(total / symbolic_.flops);
  });

  Inertia inertia{static_cast<int>((sign_.array() < 0).count())};
  if (const auto place = elimination.first_zero())
    inertia.first_zero = kBlock * symbolic_.order[*place / kBlock] + *place % kBlock;
  return inertia;
}

}  // namespace svod::sparse
