#include "solver/sparse/symbolic.hpp"

#include <algorithm>
#include <atomic>
#include <numeric>
#include <utility>

#include "core/parallel.hpp"

namespace svod::sparse {
namespace {

/// A subtree with less than this share of the work is one task.
constexpr double kBranchShare = 1.0 / 128;
/// Less work than this does not pay for a task.
constexpr double kLeastBranchFlops = 2e6;
/// Below this many doubles in the factor, waking the threads costs more than it gains.
constexpr std::int64_t kLeastThreadedStorage = 200000;

std::vector<int> inverse(const std::vector<int>& permutation) {
  std::vector<int> result(permutation.size());
  for (int k = 0; k < count_of(permutation); ++k) result[permutation[k]] = k;
  return result;
}

/// The elimination tree over ranks, with the number of blocks below the diagonal in each column of L.
struct Tree {
  std::vector<int> parent, below;
};

Tree elimination_tree(const BlockPattern& pattern, const std::vector<int>& order) {
  const int n = count_of(order);
  const std::vector<int> rank = inverse(order);
  Tree tree{std::vector<int>(n, -1), std::vector<int>(n, 0)};
  std::vector<int> visited(n, -1);
  for (int row = 0; row < n; ++row) {
    // Row `row` of L is the union of the paths from its entries up the tree.
    for (const auto link : pattern.links(order[row])) {
      for (int k = rank[link.node]; k < row && visited[k] != row; k = tree.parent[k]) {
        visited[k] = row;
        ++tree.below[k];
        if (tree.parent[k] < 0) tree.parent[k] = row;
      }
    }
  }
  return tree;
}

/// Whether a front of `pivots` nodes is worth the share `zeros` of explicit zeros in its factor.
bool worth_merging(int pivots, double zeros) {
  return zeros < (pivots <= 2 ? 0.5 : pivots <= 4 ? 0.25 : pivots <= 10 ? 0.12 : 0.02);
}

/// Relaxed supernodes: merges children into parents while few zeros are added. Returns for each rank the
/// last rank of its supernode.
std::vector<int> amalgamate(const Tree& tree) {
  const int n = count_of(tree.parent);
  std::vector<int> pivots(n, 1), last(n), first_child(n, -1), sibling(n, -1), children;
  std::vector<double> entries(n);
  std::iota(last.begin(), last.end(), 0);
  for (int k = 0; k < n; ++k) {
    entries[k] = tree.below[k] + 1;
    children.clear();
    for (int child = first_child[k]; child >= 0; child = sibling[child]) children.push_back(child);
    std::ranges::stable_sort(children, std::greater(), [&](int child) { return tree.below[child]; });
    for (const int child : children) {
      const int merged = pivots[k] + pivots[child];
      const double stored = merged * (tree.below[k] + (merged + 1) / 2.0);
      // The second test keeps a short child from riding on a long parent, whose share of zeros stays small.
      const double padding = pivots[k] + tree.below[k] - tree.below[child];
      if (worth_merging(merged, 1 - (entries[k] + entries[child]) / stored) &&
          (merged <= 10 || padding <= 0.25 * tree.below[child])) {
        pivots[k] = merged;
        entries[k] += entries[child];
        last[child] = k;
      }
    }
    if (tree.parent[k] >= 0) sibling[k] = std::exchange(first_child[tree.parent[k]], k);
  }
  for (int k = n - 1; k >= 0; --k) last[k] = last[last[k]];
  return last;
}

/// Numbers the supernodes in postorder and the nodes to match.
void number_fronts(const Tree& tree, const std::vector<int>& old_order, Symbolic& result) {
  const int n = count_of(old_order);
  const std::vector<int> last = amalgamate(tree);
  const auto parent_of = [&](int k) { return tree.parent[k] < 0 ? n : last[tree.parent[k]]; };
  std::vector<int> size(n + 1, 0), end(n + 1, 0), front_of(n + 1, -1);
  for (int k = 0; k < n; ++k) {
    if (last[k] == k) size[parent_of(k)] += ++size[k];
  }
  end[n] = size[n];
  result.fronts.resize(size[n]);
  for (int k = n - 1; k >= 0; --k) {
    if (last[k] != k) continue;
    front_of[k] = end[k] = end[parent_of(k)] - 1;
    end[parent_of(k)] -= size[k];
    result.fronts[front_of[k]].parent = front_of[parent_of(k)];
  }
  for (int k = 0; k < n; ++k) ++result.fronts[front_of[last[k]]].pivots;
  std::vector<int> next;
  int first = 0;
  for (int f = 0; f < count_of(result.fronts); ++f) {
    Front& front = result.fronts[f];
    front.first = first;
    next.push_back(first);
    first += front.pivots;
    if (front.parent >= 0) result.fronts[front.parent].children.push_back(f);
  }
  result.order.resize(n);
  for (int k = 0; k < n; ++k) result.order[next[front_of[last[k]]]++] = old_order[k];
  result.rank = inverse(result.order);
}

void find_boundaries(const BlockPattern& pattern, Symbolic& result) {
  std::vector<int> seen(result.order.size(), -1), row(result.order.size()), found;
  for (int f = 0; f < count_of(result.fronts); ++f) {
    Front& front = result.fronts[f];
    const int end = front.first + front.pivots;
    found.clear();
    const auto touch = [&](int rank) {
      if (rank >= end && std::exchange(seen[rank], f) != f) found.push_back(rank);
    };
    for (int k = front.first; k < end; ++k) {
      row[k] = k - front.first;
      for (const auto link : pattern.links(result.order[k])) touch(result.rank[link.node]);
    }
    for (const int child : front.children) std::ranges::for_each(result.fronts[child].boundary, touch);
    std::ranges::sort(found);
    front.boundary = found;
    for (int i = 0; i < count_of(found); ++i) row[found[i]] = front.pivots + i;
    for (const int child : front.children) {
      Front& below = result.fronts[child];
      below.in_parent = below.boundary;
      for (int& entry : below.in_parent) entry = row[entry];
    }
    front.factor_offset = result.factor_storage;
    result.factor_storage += front.shape().factor_storage();
    result.flops += front.flops();
  }
}

void cut_branches(Symbolic& result) {
  const int n = count_of(result.fronts);
  const double limit = std::max(kBranchShare * result.flops, kLeastBranchFlops);
  std::vector<double> work(n, 0);
  std::vector<int> first(n), branch_of(n, -1);
  for (int f = 0; f < n; ++f) {
    const Front& front = result.fronts[f];
    first[f] = front.children.empty() ? f : first[front.children.front()];
    work[f] += front.flops();
    if (front.parent >= 0) work[front.parent] += work[f];
  }
  for (int f = 0; f < n; ++f) {
    const Front& front = result.fronts[f];
    if (front.parent >= 0 && work[front.parent] <= limit) continue;
    branch_of[f] = count_of(result.branches);
    Branch branch{work[f] <= limit ? first[f] : f, f};
    for (const int child : front.children) {
      if (branch_of[child] < 0) continue;
      branch.children.push_back(branch_of[child]);
      result.branches[branch_of[child]].parent = branch_of[f];
    }
    result.branches.push_back(std::move(branch));
  }
}

void descend(const Symbolic* symbolic, int b, const std::function<void(const Branch&)>* visit,
             ExceptionRelay* relay) {
  for (;;) {
    const Branch& branch = symbolic->branches[b];
    relay->run([&] { (*visit)(branch); });
    if (branch.children.empty()) return;
    // The largest inner child stays in this task, so that a long chain does not nest tasks.
    const auto extent = [&](int child) {
      return symbolic->fronts[symbolic->branches[child].root].shape().nodes;
    };
    b = std::ranges::max(branch.children, {}, [&](int child) {
      return std::pair(!symbolic->branches[child].children.empty(), extent(child));
    });
    for (const int child : branch.children) {
      if (child == b) continue;
#pragma omp task firstprivate(symbolic, child, visit, relay)
      descend(symbolic, child, visit, relay);
    }
  }
}

}  // namespace

double Front::flops() const {
  const double all = kBlock * shape().nodes, rest = kBlock * count_of(boundary);
  return (all * all * all - rest * rest * rest) / 3;
}

Symbolic::Symbolic(const BlockPattern& pattern, const std::vector<int>& elimination_order) {
  number_fronts(elimination_tree(pattern, elimination_order), elimination_order, *this);
  find_boundaries(pattern, *this);
  cut_branches(*this);
}

void Symbolic::upwards(const std::function<void(const Branch&)>& visit) const {
  std::vector<std::atomic<int>> waiting(branches.size());
  std::vector<int> leaves;
  for (int b = 0; b < count_of(branches); ++b) {
    waiting[b] = count_of(branches[b].children);
    if (branches[b].children.empty()) leaves.push_back(b);
  }
  // Leaves are taken in postorder and the thread that finishes the last child goes on to the parent, so few
  // updates wait in memory. Threads left without a leaf serve the tasks of the top fronts at the barrier.
  ExceptionRelay relay;
#pragma omp parallel for schedule(dynamic, 1) if (factor_storage > kLeastThreadedStorage)
  for (int leaf = 0; leaf < count_of(leaves); ++leaf) {  // NOLINT(modernize-loop-convert)
    int b = leaves[leaf];
    do {
      relay.run([&] { visit(branches[b]); });
      b = branches[b].parent;
    } while (b >= 0 && --waiting[b] == 0);
  }
  relay.rethrow();
}

void Symbolic::downwards(const std::function<void(const Branch&)>& visit) const {
  ExceptionRelay relay;
#pragma omp parallel for schedule(dynamic, 1) if (factor_storage > kLeastThreadedStorage)
  for (int b = 0; b < count_of(branches); ++b) {
    if (branches[b].parent < 0) descend(this, b, &visit, &relay);
  }
  relay.rethrow();
}

}  // namespace svod::sparse
