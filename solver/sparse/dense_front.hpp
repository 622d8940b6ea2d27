#pragma once

#include "solver/sparse/tiles.hpp"

namespace svod::sparse {

/// Columns of nodes that are worked on together: enough to reuse a strip, few enough to stay in the cache.
inline constexpr int kPanelNodes = 16;

/// The elimination of one front's pivots, in place, as L D L' with D = +-1. The diagonal of L is kept as its
/// reciprocal.
class DenseFront {
 public:
  /// `scale` has, for each pivot, the size against which it counts as zero. D goes to `sign`.
  DenseFront(FrontShape shape, double* factor, const double* scale, double* sign)
      : shape_(shape), factor_(factor), scale_(scale), sign_(sign) {}

  /// With `threaded` idle threads join in; the result is the same.
  void factorise(bool threaded);

  /// Sets the columns of nodes [from, to) of `update` to minus their part of L D L'.
  void form_update(double* update, int from, int to) const;

  /// The first pivot that vanished and was replaced by its scale; -1 if none did.
  [[nodiscard]] int first_zero() const { return first_zero_; }

 private:
  /// A range of strips or of columns of nodes.
  struct Range {
    int from, to;
  };

  [[nodiscard]] double* tile(int strip, int column) const {
    return factor_ + shape_.factor_tile(strip, column);
  }
  /// Where the tile of L that is `strip` by `column` finds its factors from the column `first` on.
  [[nodiscard]] auto operands(int strip, int column, int first, int end) const;

  void subtract_earlier_panels(Range strips, Range panel) const;
  void finish_strip(int strip, Range panel);
  void factorise_diagonal_tile(int column);

  FrontShape shape_;
  double* factor_;
  const double* scale_;
  double* sign_;
  bool indefinite_ = false;
  int first_zero_ = -1;
};

}  // namespace svod::sparse
