#pragma once

#include "model/quadrature.hpp"
#include "model/results.hpp"
#include "solver/structure.hpp"

namespace svod {

/// Fills `members` of each state from its displacements, by statics from the end forces and the loads.
void recover_members(const Structure& structure, const ResultLayout& layout,
                     std::span<const Combination> loadings, std::span<LoadState> states);

/// What the part on the normal's side of a cut exerts on the other part. It is summed from the nodal forces
/// and the loads of the cut elements, so it is in exact balance with what acts on either part. Nodes on the
/// plane go with the part behind it, unless no element lies ahead. `link_forces` are those that links exert
/// on each node.
Six cut_forces(const Structure& structure, const Cut& cut, const Combination& loading,
               const std::vector<Six>& displacements, const std::vector<Six>& link_forces);

/// The section forces of a line, from what its second node exerts on it and the loads along it.
Stations stations_under(const Model& model, int cell, const Six& at_end, const std::vector<LoadPoint>& loads);

}  // namespace svod
