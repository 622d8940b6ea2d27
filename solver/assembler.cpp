#include "solver/assembler.hpp"

#include <algorithm>
#include <deque>

#include "core/parallel.hpp"
#include "core/ranks.hpp"
#include "solver/sparse/ordering.hpp"

namespace svod {

Assembler::Assembler(const Model& model, const Constraints& constraints)
    : model_(model), constraints_(constraints) {
  const Mesh& mesh = model.mesh;
  std::deque<std::vector<int>> widened;
  std::vector<std::span<const int>> cliques;
  const auto add_clique = [&](std::span<const int> nodes) {
    std::vector<int> all = with_masters(nodes);
    cliques.push_back(all.empty() ? nodes : widened.emplace_back(std::move(all)));
  };
  cliques.reserve(mesh.cells.size());
  for (const Cell& cell : mesh.cells) add_clique(cell.nodes());
  for (const GroundSpring& spring : model.springs) add_clique({&spring.node, 1});
  for (const PointMass& mass : model.masses) add_clique({&mass.node, 1});
  for (const Constraint& link : model.constraints) {
    if (link.arm) add_clique({&link.arm->pivot, 1});
  }
  for (const LoadCase& load_case : model.cases) {
    if (!model.modal) break;  // only then may a nodal load be carried as a mass
    for (const NodalLoad& load : load_case.nodal) add_clique({&load.node, 1});
  }
  if (ranks().is_first())
    pattern_ = whole_pattern_ = std::make_shared<sparse::BlockPattern>(mesh.node_count(), cliques);
  if (ranks().count() > 1) {
    std::vector<int> part = ranks().is_first() ? sparse::partition(*whole_pattern_, ranks().count())
                                               : std::vector<int>(mesh.points.size());
    ranks().broadcast(part);
    std::vector<bool> owned(part.size());
    for (size_t node = 0; node < part.size(); ++node) owned[node] = part[node] == ranks().own();
    for (std::span<const int>& clique : cliques) {
      if (!owned[clique.front()]) clique = {};
    }
    pattern_ = std::make_shared<sparse::BlockPattern>(mesh.node_count(), cliques, std::move(owned));
  }
  std::vector<int> own_cells;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (!cliques[cell].empty()) own_cells.push_back(cell);
  }
  colours_ = CellColours(mesh, std::move(own_cells), cliques);
}

std::vector<int> Assembler::with_masters(std::span<const int> nodes) const {
  std::vector<int> all;
  for (const int node : nodes) {
    for (int freedom = 6 * node; constraints_.touches(node) && freedom < 6 * node + 6; ++freedom) {
      if (!constraints_.eliminated(freedom)) continue;
      for (const auto& master : constraints_.masters(freedom)) {
        if (all.empty()) all.assign(nodes.begin(), nodes.end());
        if (std::ranges::find(all, master.index / 6) == all.end()) all.push_back(master.index / 6);
      }
    }
  }
  return all;
}

void Assembler::add(sparse::BlockMatrix& sum, std::span<const int> nodes,
                    const Eigen::Ref<const Eigen::MatrixXd>& matrix) const {
  if (std::ranges::none_of(nodes, [&](int node) { return constraints_.touches(node); }))
    return sum.add(nodes, matrix);
  std::vector<int> all = with_masters(nodes);
  if (all.empty()) all.assign(nodes.begin(), nodes.end());
  Eigen::MatrixXd t = Eigen::MatrixXd::Zero(matrix.rows(), 6 * count_of(all));
  for (int row = 0; row < matrix.rows(); ++row) {
    const int freedom = 6 * nodes[row / 6] + row % 6;
    if (!constraints_.eliminated(freedom)) {
      t(row, row) = 1;
      continue;
    }
    for (const auto& [index, coefficient] : constraints_.masters(freedom)) {
      t(row, 6 * (std::ranges::find(all, index / 6) - all.begin()) + index % 6) = coefficient;
    }
  }
  sum.add(all, t.transpose() * matrix * t);
}

sparse::BlockMatrix Assembler::assemble(const std::function<ElementMatrix(int)>& of_cell,
                                        const std::vector<NodeMatrix>& of_nodes) const {
  sparse::BlockMatrix sum(pattern_);
  for_each_cell([&](int cell) { add(sum, model_.mesh.cells[cell].nodes(), of_cell(cell)); });
  for (const auto& [node, matrix] : of_nodes) {
    if (pattern_->owns(node)) add(sum, {&node, 1}, matrix);
  }
  sum.share_diagonal();
  return sum;
}

}  // namespace svod
