#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "core/solver_choice.hpp"
#include "elements/element.hpp"
#include "model/model.hpp"

namespace svod {

/// Forces and moments per width in surface axes. Tension is positive, M stretches the bottom face, Q = div M.
struct Resultants {
  Tensor2 N, M;
  double Q1 = 0, Q2 = 0;

  void add(double factor, const Resultants& other) {
    N += factor * other.N;
    M += factor * other.M;
    Q1 += factor * other.Q1;
    Q2 += factor * other.Q2;
  }
  /// Components in axes whose first is (c, s).
  [[nodiscard]] Resultants turned(double c, double s) const {
    return {N.turned(c, s), M.turned(c, s), c * Q1 + s * Q2, c * Q2 - s * Q1};
  }
  /// Components in the axes `to`, of resultants given in the nearly parallel axes `from`.
  [[nodiscard]] Resultants moved(const Frame& from, const Frame& to) const {
    const auto [c, s] = turn_between(from, to);
    return turned(c, s);
  }
  /// The stress of a solid plate on its top (`side` = 1) or bottom (-1) face.
  [[nodiscard]] Tensor2 face_stress(double thickness, int side) const {
    return (1 / thickness) * N + (-6 * side / square(thickness)) * M;
  }
  [[nodiscard]] std::array<double, 8> values() const { return {N.xx, N.yy, N.xy, M.xx, M.yy, M.xy, Q1, Q2}; }
};

/// A node as one smooth piece of shell sees it. A node on a fold, a rib or a change of section has several.
struct ResultPoint {
  int node = 0;
  int cell = 0;  ///< the first of its cells
  Frame frame;
  double thickness = 0;
  double area = 0;  ///< its share of the cells around it
};

/// Section forces of a line at equal steps from its first node to its second: N, Vy, Vz, T, My, Mz in member
/// axes about the centroid, as the part ahead exerts them on the part behind.
using Stations = std::array<Six, 5>;

/// Where results are kept, the same for every load.
struct ResultLayout {
  std::vector<ResultPoint> points;
  std::vector<std::array<int, 4>> point_of;  ///< for each cell and corner; -1 for lines
  std::vector<int> members;                  ///< the line cells that have a section
  std::vector<int> ribs;                     ///< the beam cells that are also reported as T-sections

  /// The place in `members` of a cell that is among them.
  [[nodiscard]] int member_of(int cell) const {
    return static_cast<int>(std::ranges::lower_bound(members, cell) - members.begin());
  }
};

/// The response to one case or combination. Every part but `load_size` is linear in the load.
struct LoadState {
  std::vector<Six> displacements;  ///< for each node
  std::vector<Six> reactions;      ///< for each node: what supports, springs and beds exert on the structure
  Six applied{}, reaction{};       ///< totals about the origin
  double load_size = 0;  ///< the sum of the sizes of the nodal loads: the scale for round-off in the totals
  std::vector<Resultants> shell;  ///< for each result point
  std::vector<Stations> members;
  /// For each member, as `Stations`: the shear that a shell carries in a thin layer along it, and Q leaves
  /// out.
  std::vector<Six> beside;
  std::vector<Six> ribs;  ///< at mid-length, as `Stations`, about the centroid of the T
  std::vector<Six> cuts;
  std::vector<double> constraint_forces;  ///< for each constraint; zero for a link without an arm
  /// For each cell, while the forces under large displacements are recovered: what is left of its motion
  /// without the rigid part.
  std::vector<ElementVector> deformations;

  void add(double factor, const LoadState& other);
  /// The same for the forces in the shells and members alone.
  void add_forces(double factor, const LoadState& other);
  /// The node with the largest translation.
  [[nodiscard]] int farthest_node() const;
  [[nodiscard]] double largest_displacement() const {
    return norm(linear_part(displacements[farthest_node()]));
  }
};

struct Mode {
  double value = 0;        ///< a buckling factor, or a frequency
  std::vector<Six> shape;  ///< scaled so that the largest translation is 1
  Vec3 effective_mass;     ///< of a natural mode, along the global axes
};

struct Spectrum {
  std::string name;
  std::vector<Mode> modes;
  bool verified = false;   ///< an inertia count shows that no lower mode was missed
  double searched_to = 0;  ///< of a buckling analysis: no factor beyond this is looked for
};

enum class PathEnd {
  full_load,
  target,
  past_peak,
  most_steps,
  out_of_bounds,
  no_convergence,
  interrupted,
  not_started
};

inline const char* name(PathEnd end) {
  return std::array{"full load",     "target",         "past the peak", "most steps",
                    "out of bounds", "no convergence", "interrupted",   "not started"}[static_cast<int>(end)];
}

/// One equilibrium on a load path.
struct PathStep {
  double factor = 0;
  int unstable_modes = 0;
  int iterations = 0;              ///< since the step before
  std::vector<Six> displacements;  ///< with rotation vectors
  Six reaction{};
  std::vector<Six> probe_reactions;
};

/// The outcome of a nonlinear analysis.
struct LoadPath {
  /// Where the number of unstable modes changes.
  struct CriticalPoint {
    bool limit;  ///< the factor turns there; else the path branches
    double factor;
  };
  /// The path for one size of the imperfection.
  struct Trial {
    double amplitude;
    PathEnd ended;
    std::optional<double> peak_factor;
    std::vector<CriticalPoint> critical_points;
  };

  std::string name;
  PathEnd ended = PathEnd::no_convergence;
  std::vector<PathStep> steps;
  std::vector<CriticalPoint> critical_points;
  std::optional<LoadState> last, peak;  ///< with their forces; the peak is the first critical point
  std::optional<double> amplitude;      ///< of its imperfection
  std::vector<Trial> sweep;

  [[nodiscard]] bool finished() const { return ended < PathEnd::most_steps; }
  /// That of the first critical point, or else the last. A path that broke off before one has none.
  [[nodiscard]] std::optional<double> peak_factor() const;
};

/// The place where the mesh is coarsest for the bending zone along an edge.
struct EdgeZone {
  int cell = 0;
  double width = 0;         ///< of that cell, across the edge
  double decay_length = 0;  ///< 0.76 sqrt(R h)
};

struct Results {
  ResultLayout layout;
  int unknowns = 0;
  std::vector<LoadState> cases;
  std::vector<double>
      error_estimates;  ///< for each case: relative error of the shell stresses in the energy norm
  std::optional<EdgeZone> edge_zone;
  std::vector<Spectrum> buckling;
  std::optional<Spectrum> modal;
  std::vector<LoadPath> paths;  ///< for each nonlinear request
  double total_mass = 0;
  SolverUse solver;

  [[nodiscard]] LoadState state(const Combination& loading) const;
};

/// The least and greatest of one value over several loadings, with the loadings that give them.
struct Extremes {
  double min = 0, max = 0;
  int min_from = -1, max_from = -1;

  void include(double value, int loading) {
    if (min_from < 0 || value < min) min = value, min_from = loading;
    if (max_from < 0 || value > max) max = value, max_from = loading;
  }
};

/// Those that have linear results: all or none.
inline std::vector<Combination> linear_loadings(const Model& model) {
  return model.linear ? model.loadings() : std::vector<Combination>{};
}

/// The loadings that envelopes run over, as places in `Model::loadings`: the combinations, or the cases if
/// there are none.
std::vector<int> enveloped_loadings(const Model& model);

/// What a probe reads besides displacements.
struct ProbeSite {
  int point = -1;   ///< a result point, if the node is in a shell
  int member = -1;  ///< a place in `ResultLayout::members`, if a member ends at the node
  int end = 0;      ///< of that member
  int rib = -1;     ///< a place in `ResultLayout::ribs`, if that member is one
};

ProbeSite locate(const Model& model, const ResultLayout& layout, const Probe& probe);

/// At the node of a probe, on both sides of a hinge.
Six reaction_at(const Model& model, const Probe& probe, const LoadState& state);

}  // namespace svod
