#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/loads.hpp"

namespace svod {

/// A departure of the nodes from their drawn places, free of stress.
struct Imperfection {
  /// A value along the normal of the shell.
  struct Offset {
    Vec3 at;
    double value;
  };
  int mode = 0;                 ///< of buckling under the same loads, from 1; else one of the next two
  std::optional<Offset> dent;   ///< its centre and radius
  std::vector<Offset> offsets;  ///< measured ones
  /// The largest shift of a node; each has its own path. Offsets may do without.
  std::vector<double> amplitudes;
};

struct NonlinearRequest {
  enum class Control { load, displacement, arc_length };
  /// The change of one freedom at which the path ends.
  struct Target {
    int node, freedom;
    double value;
  };

  Combination load;                  ///< grows with the factor
  std::optional<Combination> fixed;  ///< is put on first
  Control control = Control::load;
  int steps = 10, most_steps = 500;
  std::optional<double> factor = 1;  ///< at which the path ends
  std::optional<Target> target;
  std::optional<double> fall;  ///< the share of the highest factor at which a falling path ends
  std::optional<Imperfection> imperfection;
  /// It starts where the request before it ended, with all of that one's loads fixed, as the steps of a deck
  /// do. `load` is then the total at factor 1, and the target a total displacement.
  bool continues = false;
};

}  // namespace svod
