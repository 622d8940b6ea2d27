#pragma once

#include <algorithm>
#include <cstdint>

#include "solver/sparse/block_matrix.hpp"

namespace svod::sparse {

/// A front is stored as tiles: the rows of four nodes (a strip) by the columns of one, column by column. A
/// tile is what the kernels keep in registers, so they work on a front in place, with no packing.
inline constexpr int kStripNodes = 4;
inline constexpr int kStripRows = kStripNodes * kBlock;
inline constexpr int kTile = kStripRows * kBlock;

/// The widest vector register, as doubles.
#if defined(__AVX512F__)
inline constexpr int kLanes = 8;
#elif defined(__AVX__)
inline constexpr int kLanes = 4;
#else
inline constexpr int kLanes = 2;
#endif
using Lanes = double __attribute__((vector_size(sizeof(double) * kLanes)));

/// Where the tiles of a front's lower triangle lie. Nodes are counted within the front, pivots first.
///
/// The pivot columns, which become L, go strip by strip, so a strip is one matrix of 24 rows. The other
/// columns, the update, go column by column. Both keep whole tiles, and L is zero above its diagonal and in
/// the rows that fill its last strip.
struct FrontShape {
  int nodes, pivots;

  [[nodiscard]] int strips() const { return (nodes + kStripNodes - 1) / kStripNodes; }

  [[nodiscard]] std::int64_t factor_tile(int strip, int column) const {
    const std::int64_t growing = std::min(strip, pivots / kStripNodes);
    return kTile * (kStripNodes * growing * (growing + 1) / 2 + (strip - growing) * pivots + column);
  }
  [[nodiscard]] std::int64_t factor_storage() const { return factor_tile(strips(), 0); }

  [[nodiscard]] std::int64_t update_tile(int strip, int column) const {
    return kTile * (tiles_before(column) - tiles_before(pivots) + strip - column / kStripNodes);
  }
  [[nodiscard]] std::int64_t update_storage() const { return update_tile(nodes / kStripNodes, nodes); }

 private:
  /// In the columns before `column`, if all went column by column.
  [[nodiscard]] std::int64_t tiles_before(std::int64_t column) const {
    const std::int64_t whole = column / kStripNodes;
    return column * strips() - kStripNodes * whole * (whole - 1) / 2 - whole * (column % kStripNodes);
  }
};

/// The block of the node `row` in the tile of its strip.
inline Eigen::Map<Block, 0, Eigen::OuterStride<kStripRows>> block_in(double* tile, int row) {
  return Eigen::Map<Block, 0, Eigen::OuterStride<kStripRows>>(tile + kBlock * (row % kStripNodes));
}

}  // namespace svod::sparse
