#include "solver/cell_colours.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

#include "core/parallel.hpp"

namespace svod {
namespace {

constexpr size_t kPatchCells = 64;

/// Puts two zero bits between each of the lowest 21.
std::uint64_t spread_bits(std::uint64_t x) {
  x = (x | x << 32) & 0x1f00000000ffff;
  x = (x | x << 16) & 0x1f0000ff0000ff;
  x = (x | x << 8) & 0x100f00f00f00f00f;
  x = (x | x << 4) & 0x10c30c30c30c30c3;
  return (x | x << 2) & 0x1249249249249249;
}

/// Sorts cells along a space-filling curve (Morton's).
void sort_by_place(const Mesh& mesh, std::vector<int>& cells) {
  const double extent = mesh.extent(), steps = 1 << 19;
  std::vector<std::pair<std::uint64_t, int>> keys(cells.size());
  for (size_t i = 0; i < cells.size(); ++i) {
    const Vec3 from_first = mesh.points[mesh.cells[cells[i]].node[0]] - mesh.points[0];
    keys[i].second = cells[i];
    for (int axis = 0; axis < 3 && extent > 0; ++axis)
      keys[i].first |= spread_bits(static_cast<std::uint64_t>(steps * (2 + from_first[axis] / extent)))
                       << axis;
  }
  std::ranges::sort(keys);
  for (size_t i = 0; i < cells.size(); ++i) cells[i] = keys[i].second;
}

}  // namespace

CellColours::CellColours(const Mesh& mesh, std::vector<int> cells,
                         std::span<const std::span<const int>> nodes)
    : cells_(std::move(cells)) {
  sort_by_place(mesh, cells_);
  std::vector<std::uint64_t> taken(mesh.points.size(), 0);
  std::vector<int> crowded;
  for (int number = 0; number * kPatchCells < cells_.size(); ++number) {
    std::uint64_t used = 0;
    for (const int cell : patch(number)) {
      for (const int node : nodes[cell]) used |= taken[node];
    }
    const int colour = std::countr_one(used);
    if (colour == 64) {
      crowded.push_back(number);
      continue;
    }
    for (const int cell : patch(number)) {
      for (const int node : nodes[cell]) taken[node] |= std::uint64_t{1} << colour;
    }
    if (colour >= count_of(colours_)) colours_.resize(colour + 1);
    colours_[colour].push_back(number);
  }
  for (const int number : crowded) colours_.push_back({number});
}

std::span<const int> CellColours::patch(int number) const {
  const size_t first = number * kPatchCells;
  return std::span(cells_).subspan(first, std::min(kPatchCells, cells_.size() - first));
}

void CellColours::for_each(const std::function<void(int)>& visit) const {
  for (const std::vector<int>& patches : colours_) {
    parallel_for(count_of(patches), 1, [&](int i) {
      for (const int cell : patch(patches[i])) visit(cell);
    });
  }
}

}  // namespace svod
