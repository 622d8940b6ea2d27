// Triangular solves are bound by the time to read L, so one pass over it serves many right-hand sides. A row
// is then a vector register with one side in each lane; a lone side has plain doubles for rows.

#include <array>
#include <cstring>
#include <memory>

#include "core/parallel.hpp"
#include "solver/sparse/ldlt.hpp"

namespace svod::sparse {
namespace {

using Eigen::Index;
using Sides = Eigen::Ref<Eigen::MatrixXd>;

constexpr Index kSidesPerPass = 32;
/// Rows of a strip that are in the registers at one time.
constexpr int kHeldRows = kLanes == 8 ? kStripRows : kStripRows / 2;

using StripColumn = std::array<Lanes, kStripRows / kLanes>;

/// y -= strip x, over `depth` columns.
void subtract_strip(const double* strip, int depth, const double* x, double* y) {
  StripColumn sum;
  std::memcpy(&sum, y, sizeof sum);
  const auto* columns = reinterpret_cast<const StripColumn*>(strip);
  for (int k = 0; k < depth; ++k) {
#pragma GCC unroll 12
    for (size_t v = 0; v < sum.size(); ++v) sum[v] -= columns[k][v] * x[k];
  }
  std::memcpy(y, &sum, sizeof sum);
}

void subtract_strip(const double* strip, int depth, const Lanes* x, Lanes* y) {
  for (int first = 0; first < kStripRows; first += kHeldRows) {
    std::array<Lanes, kHeldRows> sum;
#pragma GCC unroll 24
    for (int i = 0; i < kHeldRows; ++i) sum[i] = y[first + i];
    for (int k = 0; k < depth; ++k) {
#pragma GCC unroll 24
      for (int i = 0; i < kHeldRows; ++i) sum[i] -= x[k] * strip[k * kStripRows + first + i];
    }
#pragma GCC unroll 24
    for (int i = 0; i < kHeldRows; ++i) y[first + i] = sum[i];
  }
}

/// x -= strip' y, over `depth` columns, from the last: the pass runs down through memory.
void subtract_transposed(const double* strip, int depth, const double* y, double* x) {
  StripColumn held;
  std::memcpy(&held, y, sizeof held);
  const auto* columns = reinterpret_cast<const StripColumn*>(strip);
  for (int k = depth - 1; k >= 0; --k) {
    Lanes sum = columns[k][0] * held[0];
#pragma GCC unroll 12
    for (size_t v = 1; v < held.size(); ++v) sum += columns[k][v] * held[v];
    x[k] -= Eigen::Map<const Eigen::Matrix<double, kLanes, 1>>(reinterpret_cast<const double*>(&sum)).sum();
  }
}

void subtract_transposed(const double* strip, int depth, const Lanes* y, Lanes* x) {
  for (int first = 0; first < kStripRows; first += kHeldRows) {
    std::array<Lanes, kHeldRows> held;
#pragma GCC unroll 24
    for (int i = 0; i < kHeldRows; ++i) held[i] = y[first + i];
    for (int k = depth - 1; k >= 0; --k) {
      std::array<Lanes, 4> sum{};  // apart, so that the additions do not wait for each other
#pragma GCC unroll 24
      for (int i = 0; i < kHeldRows; ++i) sum[i % 4] += held[i] * strip[k * kStripRows + first + i];
      x[k] -= (sum[0] + sum[1]) + (sum[2] + sum[3]);
    }
  }
}

/// One strip of L: `before` columns lie left of its rows, and `own` more have their diagonal in it.
struct Strip {
  Strip(const FrontShape& shape, const double* factor, int strip)
      : data(factor + shape.factor_tile(strip, 0)),
        top(kStripRows * strip),
        before(std::min(top, kBlock * shape.pivots)),
        own(std::min(kStripRows, kBlock * shape.pivots - before)) {}

  template <class Row>
  void forward(Row* x) const {
    subtract_strip(data, before, x, x + top);
    for (int k = 0; k < own; ++k) {
      const double* column = data + (before + k) * kStripRows;
      const Row solved = x[top + k] *= column[k];
      for (int i = k + 1; i < kStripRows; ++i) x[top + i] -= solved * column[i];
    }
  }

  template <class Row>
  void backward(Row* x) const {
    for (int k = own - 1; k >= 0; --k) {
      const double* column = data + (before + k) * kStripRows;
      Row sum = x[top + k];
      for (int i = kStripRows - 1; i > k; --i) sum -= x[top + i] * column[i];
      x[top + k] = sum * column[k];
    }
    subtract_transposed(data, before, x + top, x);
  }

  const double* data;
  int top, before, own;
};

/// One pass over L for some sides. Between its halves they are kept in the order of elimination.
template <class Row>
class Substitution {
 public:
  /// `between` has room for `groups` rows at each unknown.
  Substitution(const Symbolic& symbolic, const double* factor, Row* between, int groups)
      : symbolic_(symbolic), factor_(factor), between_(between), groups_(groups) {}

  /// between = D L^-1 P x; without `sign`, D is left out.
  void forward(const Sides& x, const double* sign) const {
    std::vector<Work> pending(symbolic_.fronts.size());
    symbolic_.upwards([&](const Branch& branch) {
      for (int f = branch.first; f <= branch.root; ++f) {
        const Front& front = symbolic_.fronts[f];
        const Work& work = pending[f] = Work(front, groups_);
        for_each_entry(front, x, work, [](double given, double& entry) { entry = given; });
        for (const int child : front.children)
          add_update(symbolic_.fronts[child], std::move(pending[child]), work);
        const FrontShape shape = front.shape();
        for (int s = 0; s < shape.strips(); ++s) {
          const Strip strip(shape, factor_ + front.factor_offset, s);
          for (int g = 0; g < groups_; ++g) strip.forward(work.node(g, 0));
        }
        for (int g = 0; g < groups_; ++g) {
          for (int i = 0; i < kBlock * front.pivots; ++i)
            kept(g, front.first)[i] =
                work.node(g, 0)[i] * (sign != nullptr ? sign[kBlock * front.first + i] : 1);
        }
      }
    });
  }

  /// x = P' L^-T between.
  void backward(Sides& x) const {
    symbolic_.downwards([&](const Branch& branch) {
      for (int f = branch.root; f >= branch.first; --f) {
        const Front& front = symbolic_.fronts[f];
        const Work work(front, groups_);
        for (int g = 0; g < groups_; ++g) {
          std::copy_n(kept(g, front.first), kBlock * front.pivots, work.node(g, 0));
          for (int i = 0; i < count_of(front.boundary); ++i)
            std::memcpy(work.node(g, front.pivots + i), kept(g, front.boundary[i]), kBlock * sizeof(Row));
        }
        const FrontShape shape = front.shape();
        for (int s = shape.strips() - 1; s >= 0; --s) {
          const Strip strip(shape, factor_ + front.factor_offset, s);
          for (int g = 0; g < groups_; ++g) strip.backward(work.node(g, 0));
        }
        for (int g = 0; g < groups_; ++g)
          std::copy_n(work.node(g, 0), kBlock * front.pivots, kept(g, front.first));
        for_each_entry(front, x, work, [](double& result, double entry) { result = entry; });
      }
    });
  }

 private:
  static constexpr int kSides = std::is_same_v<Row, double> ? 1 : kLanes;

  /// The rows of one front for each group of sides, zero at first.
  struct Work {
    Work() = default;
    Work(const Front& front, int groups)
        : height(kStripRows * front.shape().strips()), rows(std::make_unique<Row[]>(height * groups)) {}
    [[nodiscard]] Row* node(int group, int place) const {
      return rows.get() + group * height + kBlock * place;
    }

    size_t height = 0;
    std::unique_ptr<Row[]> rows;
  };

  [[nodiscard]] Row* kept(int group, int rank) const {
    return between_ + kBlock * (group * std::ssize(symbolic_.order) + rank);
  }

  /// Calls `visit` on each entry of `x` at the front's pivots, with its place in `work`.
  template <class Matrix, class Visit>
  void for_each_entry(const Front& front, Matrix& x, const Work& work, const Visit& visit) const {
    for (int side = 0; side < x.cols(); ++side) {
      double* entry = reinterpret_cast<double*>(work.node(side / kSides, 0)) + side % kSides;
      for (int j = 0; j < front.pivots; ++j) {
        const Index first = Index{kBlock} * symbolic_.order[front.first + j];
        for (int i = 0; i < kBlock; ++i, entry += kSides) visit(x(first + i, side), *entry);
      }
    }
  }

  void add_update(const Front& child, Work update, const Work& work) const {
    for (int g = 0; g < groups_; ++g) {
      for (int j = 0; j < count_of(child.in_parent); ++j) {
        Row* __restrict to = work.node(g, child.in_parent[j]);
        const Row* __restrict from = update.node(g, child.pivots + j);
        for (int i = 0; i < kBlock; ++i) to[i] += from[i];
      }
    }
  }

  const Symbolic& symbolic_;
  const double* factor_;
  Row* between_;
  int groups_;
};

template <class Row>
void solve_sides(const Substitution<Row>& pass, Sides x, const double* sign) {
  pass.forward(x, sign);
  pass.backward(x);
}

}  // namespace

void Ldlt::forward(Eigen::Ref<Eigen::VectorXd> x) const {
  Eigen::VectorXd between(x.size());
  Substitution(symbolic_, factor_.data(), between.data(), 1).forward(x, nullptr);
  x = between;
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): it is written through
void Ldlt::backward(Eigen::Ref<Eigen::VectorXd> x) const {
  Eigen::VectorXd between = x;
  Sides result = x;
  Substitution(symbolic_, factor_.data(), between.data(), 1).backward(result);
}

void Ldlt::solve(Eigen::Ref<Eigen::MatrixXd> x) const {
  if (x.cols() == 1) {
    Eigen::VectorXd between(x.rows());
    return solve_sides(Substitution(symbolic_, factor_.data(), between.data(), 1), x, sign_.data());
  }
  const auto groups = [](Index sides) { return static_cast<int>((sides + kLanes - 1) / kLanes); };
  const PageBuffer between(x.rows() * kLanes * groups(std::min(x.cols(), kSidesPerPass)));
  for (Index first = 0; first < x.cols(); first += kSidesPerPass) {
    const Index sides = std::min(kSidesPerPass, x.cols() - first);
    solve_sides(
        Substitution(symbolic_, factor_.data(), reinterpret_cast<Lanes*>(between.data()), groups(sides)),
        x.middleCols(first, sides), sign_.data());
  }
}

}  // namespace svod::sparse
