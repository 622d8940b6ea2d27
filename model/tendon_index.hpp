#pragma once

#include <map>
#include <vector>

#include "model/results.hpp"

namespace svod {

/// Finds the tendons that run along a beam.
class TendonIndex {
 public:
  /// A tendon where it crosses a section.
  struct Crossing {
    const Tendon* tendon;
    int segment;
    double y, z;  ///< from the centroid
  };

  explicit TendonIndex(const Model& model);

  [[nodiscard]] bool any_in(int cell) const { return points_.contains(cell); }
  /// At `s` (0..1) along the beam.
  [[nodiscard]] std::vector<Crossing> at(int cell, double s) const;
  /// The section forces of the bonded tendons there. They bend with their beam, so what can buckle it is the
  /// sum of these and its own.
  [[nodiscard]] Six bonded_forces(int cell, double s, const Combination& loading) const;
  /// That sum at each station.
  [[nodiscard]] Stations with_bonded(Stations stations, int cell, const Combination& loading) const;

 private:
  const Model& model_;
  std::map<int, std::map<const Tendon*, std::vector<int>>>
      points_;  ///< by cell: those of each tendon tied to it
};

}  // namespace svod
