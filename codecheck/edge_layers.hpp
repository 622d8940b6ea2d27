#pragma once

#include <vector>

#include "model/results.hpp"

namespace svod {

/// Along a beam, a line support, a step or a free edge, the twisting moment closes through a shear that
/// gathers in a layer about as wide as the plate is thick. A mesh shows the more of it the finer it is. So
/// within two thicknesses of such a border the checks read the shear along it at that distance, and a beam
/// there takes the difference. The shear towards a beam, a support or a step is read one thickness from it,
/// where an inclined crack can first lie.
class EdgeLayers {
 public:
  EdgeLayers(const Model& model, const ResultLayout& layout, const Incidence& incidence);

  /// Changes Q and `beside`.
  void apply(LoadState& state) const;

 private:
  using Direction = std::array<double, 2>;
  /// A multiple of the Q of another result point.
  struct Term {
    int point;
    Direction weights;
  };
  /// One component of Q at a point, and where it is read.
  struct Reading {
    int point;
    Direction direction;
    std::vector<Term> terms;
    /// The members that take what is left out, with the force on each per unit of it.
    std::vector<std::pair<int, Vec3>> takers;
  };

  std::vector<Reading> readings_;
};

}  // namespace svod
