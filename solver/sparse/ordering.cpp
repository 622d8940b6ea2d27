#include "solver/sparse/ordering.hpp"

#include <metis.h>

#include <new>
#include <numeric>

#include "core/error.hpp"

namespace svod::sparse {
namespace {

/// The pattern without its diagonal, as METIS takes it.
struct Graph {
  explicit Graph(const BlockPattern& pattern) : count(pattern.node_count()) {
    start.reserve(count + 1);
    neighbours.reserve(2 * static_cast<size_t>(pattern.block_count() - count));
    for (int node = 0; node < count; ++node) {
      for (const auto link : pattern.links(node)) {
        if (link.node != node) neighbours.push_back(link.node);
      }
      start.push_back(static_cast<idx_t>(neighbours.size()));
    }
  }

  idx_t count;
  std::vector<idx_t> start{0}, neighbours;
};

void require_metis(int status) {
  if (status == METIS_ERROR_MEMORY) throw std::bad_alloc();
  if (status != METIS_OK) throw AnalysisError("METIS could not divide the nodes");
}

}  // namespace

std::vector<int> nested_dissection(const BlockPattern& pattern) {
  Graph graph(pattern);
  std::vector<idx_t> order(graph.count), inverse(graph.count);
  std::iota(order.begin(), order.end(), 0);
  if (!graph.neighbours.empty()) {
    require_metis(METIS_NodeND(&graph.count, graph.start.data(), graph.neighbours.data(), nullptr, nullptr,
                               order.data(), inverse.data()));
  }
  return {order.begin(), order.end()};
}

std::vector<int> partition(const BlockPattern& pattern, int parts) {
  Graph graph(pattern);
  std::vector<idx_t> part(graph.count);
  for (int node = 0; node < graph.count; ++node) part[node] = node % parts;
  // METIS prints complaints when a part would have next to no nodes.
  if (parts > 1 && graph.count > 8 * parts && !graph.neighbours.empty()) {
    idx_t constraints = 1, wanted = parts, cut = 0;
    require_metis(METIS_PartGraphRecursive(&graph.count, &constraints, graph.start.data(),
                                           graph.neighbours.data(), nullptr, nullptr, nullptr, &wanted,
                                           nullptr, nullptr, nullptr, &cut, part.data()));
  }
  return {part.begin(), part.end()};
}

}  // namespace svod::sparse
