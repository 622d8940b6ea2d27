#include "solver/sparse/dense_front.hpp"

#include <array>
#include <cmath>

#include "core/parallel.hpp"

namespace svod::sparse {
namespace {

/// A pivot below this share of its original diagonal entry is round-off.
constexpr double kZeroPivot = 1e-14;
/// Columns of nodes in one pass over a panel, which then fits the second-level cache.
constexpr int kDepthNodes = 48;
constexpr int kStripsPerTask = 6;
constexpr int kFetchedPerStep = 2;
static_assert(kFetchedPerStep * kPanelNodes >= kStripRows);

/// Vectors down the part of a tile that is in the registers at one time.
constexpr int kVectors = kLanes == 8 ? 3 : 2;
constexpr int kStripVectors = kStripRows / kLanes;

/// The product `rows D columns'` of a strip and the rows of one node, over `depth` columns.
struct Product {
  const double *rows, *columns;
  const double* sign;  ///< null while D is positive
  int depth;
  /// The tiles along a strip each fetch a part of the next strip, from here, while they compute.
  const double* ahead;
};

enum class Then {
  replace,   ///< tile = -product
  subtract,  ///< tile -= product
  solve,     ///< tile = (tile - product) L^-T D, with the diagonal block that follows the product's columns
};

template <Then then, bool kSigned>
void multiply_tile(double* tile, const Product& product) {
  for (int part = 0; part < kStripVectors; part += kVectors) {
    Lanes* target = reinterpret_cast<Lanes*>(tile) + part;
    std::array<std::array<Lanes, kVectors>, kBlock> sum;
#pragma GCC unroll 18
    for (int i = 0; i < kBlock * kVectors; ++i) {
      sum[i / kVectors][i % kVectors] =
          then == Then::replace ? Lanes{} : target[i / kVectors * kStripVectors + i % kVectors];
    }
    const Lanes* rows = reinterpret_cast<const Lanes*>(product.rows) + part;
    const double* columns = product.columns;
#pragma GCC unroll 2
    for (int k = 0; k < product.depth; ++k, rows += kStripVectors, columns += kStripRows) {
      __builtin_prefetch(product.ahead + kFetchedPerStep * k, 0, 2);
      std::array<Lanes, kVectors> row;
#pragma GCC unroll 3
      for (int v = 0; v < kVectors; ++v) row[v] = kSigned ? rows[v] * product.sign[k] : rows[v];
#pragma GCC unroll 18
      for (int i = 0; i < kBlock * kVectors; ++i)
        sum[i / kVectors][i % kVectors] -= row[i % kVectors] * columns[i / kVectors];
    }
#pragma GCC unroll 6
    for (int j = 0; j < kBlock; ++j) {
#pragma GCC unroll 3
      for (int v = 0; v < kVectors; ++v) {
        if constexpr (then == Then::solve) {
          sum[j][v] *= columns[j * kStripRows + j];
#pragma GCC unroll 5
          for (int later = j + 1; later < kBlock; ++later)
            sum[later][v] -= sum[j][v] * columns[j * kStripRows + later];
          if constexpr (kSigned) sum[j][v] *= product.sign[product.depth + j];
        }
        target[j * kStripVectors + v] = sum[j][v];
      }
    }
  }
}

template <Then then>
void apply(double* tile, const Product& product) {
  product.sign != nullptr ? multiply_tile<then, true>(tile, product)
                          : multiply_tile<then, false>(tile, product);
}

}  // namespace

auto DenseFront::operands(int strip, int column, int first, int end) const {
  const int depth = kBlock * (end - first);
  const int fetched = std::min(column % kPanelNodes * kFetchedPerStep, kStripRows - kFetchedPerStep) * depth;
  return Product{tile(strip, first), tile(column / kStripNodes, first) + kBlock * (column % kStripNodes),
                 indefinite_ ? sign_ + kBlock * first : nullptr, depth,
                 tile(std::min(strip + 1, shape_.strips() - 1), first) + fetched};
}

void DenseFront::subtract_earlier_panels(Range strips, Range panel) const {
  for (int first = 0; first < panel.from; first += kDepthNodes) {
    const int end = std::min(first + kDepthNodes, panel.from);
    for (int strip = strips.from; strip < strips.to; ++strip) {
      for (int column = panel.from; column < std::min(panel.to, kStripNodes * (strip + 1)); ++column)
        apply<Then::subtract>(tile(strip, column), operands(strip, column, first, end));
    }
  }
}

void DenseFront::factorise_diagonal_tile(int column) {
  double* const own = tile(column / kStripNodes, column);
  const int top = kBlock * (column % kStripNodes);
  for (int j = 0; j < kBlock; ++j) {
    const int place = kBlock * column + j, diagonal = top + j;
    double* const l = own + j * kStripRows;
    double pivot = l[diagonal];
    if (!(std::abs(pivot) > kZeroPivot * scale_[place])) {
      if (first_zero_ < 0) first_zero_ = place;
      pivot = scale_[place] > 0 ? scale_[place] : 1;
    }
    const double sign = sign_[place] = pivot > 0 ? 1 : -1, reciprocal = 1 / std::sqrt(std::abs(pivot));
    indefinite_ = indefinite_ || sign < 0;
    std::array<double, kStripRows> below;
    for (int i = 0; i < kStripRows; ++i) below[i] = i > diagonal ? sign * reciprocal * l[i] : 0;
    for (int later = j + 1; later < kBlock; ++later) {
      const double multiple = sign * below[top + later];
      for (int i = 0; i < kStripRows; ++i) own[later * kStripRows + i] -= multiple * below[i];
    }
    std::ranges::copy(below, l);
    l[diagonal] = reciprocal;
  }
}

void DenseFront::finish_strip(int strip, Range panel) {
  for (int column = panel.from; column < std::min(panel.to, kStripNodes * (strip + 1)); ++column) {
    const Product product = operands(strip, column, panel.from, column);
    if (column < kStripNodes * strip) {
      apply<Then::solve>(tile(strip, column), product);
    } else {
      apply<Then::subtract>(tile(strip, column), product);
      factorise_diagonal_tile(column);
    }
  }
}

void DenseFront::factorise(bool threaded) {
  const int strips = shape_.strips(), grain = threaded ? kStripsPerTask : strips;
  for (int first = 0; first < shape_.pivots; first += kPanelNodes) {
    const Range panel{first, std::min(first + kPanelNodes, shape_.pivots)};
    const int top = panel.from / kStripNodes, below = (panel.to + kStripNodes - 1) / kStripNodes;
    if (first > 0) {
      parallel_runs(strips - top, grain, [&](int from, int to) {
        subtract_earlier_panels({top + from, top + to}, panel);
      });
    }
    for (int strip = top; strip < below; ++strip) finish_strip(strip, panel);
    parallel_for(strips - below, grain, [&](int strip) { finish_strip(below + strip, panel); });
  }
}

void DenseFront::form_update(double* update, int from, int to) const {
  for (int first = 0; first < shape_.pivots; first += kDepthNodes) {
    const int end = std::min(first + kDepthNodes, shape_.pivots);
    for (int strip = from / kStripNodes; strip < shape_.strips(); ++strip) {
      for (int column = from; column < std::min(to, kStripNodes * (strip + 1)); ++column) {
        double* const target = update + shape_.update_tile(strip, column);
        const Product product = operands(strip, column, first, end);
        first == 0 ? apply<Then::replace>(target, product) : apply<Then::subtract>(target, product);
      }
    }
  }
}

}  // namespace svod::sparse
