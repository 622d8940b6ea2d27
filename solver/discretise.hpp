#pragma once

#include <memory>

#include "elements/shell.hpp"
#include "model/model.hpp"
#include "model/quadrature.hpp"

namespace svod {

/// The element of a cell, with its stiffness multiplied by `factor`. A line without a section gives a bar of
/// no stiffness, which only passes loads to its nodes.
std::unique_ptr<Element> make_element(const Model& model, int cell, double factor = 1);

ShellElement make_shell(const Model& model, int cell, double factor = 1);

/// One integration point of the beds under a cell.
struct BedPoint {
  Site site;
  Vec3 position;
  Eigen::Matrix3d stiffness;
};

/// With `keep`, only the points inside it.
std::vector<BedPoint> bed_points(const Model& model, int cell, const HalfSpace* keep = nullptr);

/// Adds the stiffness of the beds under a cell to `matrix`.
void add_beds(const Model& model, int cell, const Element& element, ElementMatrix& matrix);

/// The element of a cell with what acts on it, for one loading after another.
class LoadedCell {
 public:
  /// `factor` multiplies its stiffness.
  LoadedCell(const Model& model, int cell, double factor = 1)
      : model_(model), cell_(cell), element_(make_element(model, cell, factor)), loads_(model, cell) {}

  /// The nodal loads of its distributed loads and free strains.
  ElementVector nodal_loads(const Combination& loading);
  /// What the nodes exert on it to hold it in balance with its loads and beds.
  ElementVector end_forces(const Combination& loading, const std::vector<Six>& displacements);
  /// Its distributed loads and the reaction of its beds; with `keep`, only the points inside it.
  std::vector<LoadPoint> point_forces(const Combination& loading, const std::vector<Six>& displacements,
                                      const HalfSpace* keep = nullptr);

 private:
  const Model& model_;
  int cell_;
  std::unique_ptr<Element> element_;
  CellLoads loads_;
  std::optional<ElementMatrix> stiffness_;  ///< with the beds; made on first use
};

/// Calls `visit(node, action)` for the nodal loads and the forces of the tendons.
void for_each_nodal_load(const Model& model, const Combination& loading,
                         const std::function<void(int, const Six&)>& visit);

/// All of a loading as loads on the nodes.
std::vector<Six> applied_loads(const Model& model, const Combination& loading);

ElementVector gather(const Cell& cell, const std::vector<Six>& values);

/// Asks for the six values of each node of a cell ahead of their use. With many load cases and an irregular
/// numbering they are seldom in the cache.
inline void prefetch(const Cell& cell, const double* by_node) {
  for (const int node : cell.nodes()) {
    __builtin_prefetch(by_node + 6 * ptrdiff_t{node});
    __builtin_prefetch(by_node + 6 * ptrdiff_t{node} + 5);
  }
}

/// The entries of one node in an element vector.
inline Six node_part(const ElementVector& values, int corner) {
  Six part{};
  Eigen::Map<Eigen::Matrix<double, 6, 1>>(part.data()) = values.segment<6>(6 * corner);
  return part;
}

/// A ground spring as a matrix in global axes.
Eigen::Matrix<double, 6, 6> spring_matrix(const GroundSpring& spring);

}  // namespace svod
