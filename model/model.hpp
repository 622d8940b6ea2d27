#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/units.hpp"
#include "materials/material.hpp"
#include "meshes/mesh.hpp"
#include "meshes/roofs/shallow_shell.hpp"
#include "model/check_data.hpp"
#include "model/loads.hpp"
#include "model/nonlinear_request.hpp"
#include "model/section.hpp"
#include "model/tendon.hpp"

namespace svod {

/// A sum of displacements that is zero, or equal to a settlement.
struct Constraint {
  enum class Kind {
    support,   ///< one direction of one node
    equation,  ///< given by the user; what it does not balance counts as a reaction
    link,      ///< a rigid link, coupling or hinge; always in balance
  };
  struct Term {
    int node, freedom;
    double coefficient;
  };
  /// A rigid arm that turns with node `pivot`. The constraint holds its far end in the direction `along`.
  struct Arm {
    int pivot;
    Vec3 reach, along;
  };
  Kind kind = Kind::support;
  std::vector<Term> terms;
  int named_freedom = 0;       ///< of a support: the freedom in the support's own axes
  std::vector<bool> holds_in;  ///< for each stage; empty for all of them
  std::optional<Arm> arm;      ///< of a link whose force stiffens or softens the turning of its arm

  /// The direction in which a support holds a translation; zero for one that holds a rotation.
  [[nodiscard]] Vec3 direction() const {
    Six held{};
    for (const Term& term : terms) held[term.freedom] += term.coefficient;
    return linear_part(held);
  }
};

struct GroundSpring {
  int node = 0;
  Frame axes;
  Six stiffness{};
};

/// A Winkler bed: stiffness per length of line or per area of shell.
struct Foundation {
  std::vector<bool> covers;  ///< for each cell
  Axes axes;
  Vec3 stiffness;
};

struct PointMass {
  int node = 0;
  double mass = 0;
  Vec3 inertia;  ///< about the global axes
};

inline constexpr int kMostModes = 1000;

struct BucklingRequest {
  Combination load;
  std::optional<Combination> fixed;  ///< acts in full while `load` grows
  int modes = 1;
};

struct ModalRequest {
  int modes = 1;
  Combination mass_from;             ///< downward loads that are carried as mass too
  std::optional<Combination> fixed;  ///< a load whose stresses stiffen or soften the structure
  int stage = 0;
};

struct Probe {
  std::string name;
  int node = 0;
  std::vector<int> cells;  ///< the cells at the node from which its forces may be read
};

struct Cut {
  /// A node this close to the plane, as a share of the model's size, lies on it.
  static constexpr double kOnPlane = 1e-7;

  std::string name;
  HalfSpace plane;
  std::vector<bool> covers;  ///< for each cell; empty for the whole model
};

/// Everything that a run is asked to do, in SI.
struct Model {
  std::string file, title;
  std::string mesh_file;  ///< if the mesh has one of its own
  UnitSystem units;
  std::map<std::string, double> parameters;
  Mesh mesh;
  std::optional<ShallowShell> roof;

  std::vector<Material> materials;
  std::vector<Section> sections;
  std::vector<int> section_of;                   ///< for each cell; -1 for a line that only carries loads
  std::map<int, std::array<bool, 12>> releases;  ///< by cell: end forces that a beam does not pass
  std::map<int, Vec3> up_of_cell;                ///< for beams whose section has no one `up`
  /// The steps of a deck may have different supports. Each set of them is a stage.
  int stages = 1;

  std::vector<Constraint> constraints;
  std::vector<GroundSpring> springs;
  std::vector<Foundation> foundations;
  std::vector<PointMass> masses;

  std::vector<LoadCase> cases;
  std::vector<Combination> combinations;
  std::vector<Tendon> tendons;  ///< their forces are in the cases already

  std::vector<BucklingRequest> buckling;
  std::optional<ModalRequest> modal;
  std::vector<NonlinearRequest> nonlinear;
  bool linear = true;  ///< else its cases are solved by the nonlinear analyses alone
  std::vector<Probe> probes;
  std::vector<Cut> cuts;
  std::optional<CheckSettings> check;

  [[nodiscard]] const Section* section(int cell) const {
    return section_of[cell] < 0 ? nullptr : &sections[section_of[cell]];
  }
  [[nodiscard]] const Material& material(int cell) const { return materials[section(cell)->material]; }
  /// The cells that have a section.
  [[nodiscard]] int element_count() const {
    return static_cast<int>(std::ssize(section_of) - std::ranges::count(section_of, -1));
  }
  [[nodiscard]] bool has_cables() const {
    return std::ranges::any_of(sections,
                               [](const Section& s) { return s.truss() != nullptr && s.truss()->cable; });
  }
  /// Whether a link joins nodes that lie apart. Its equations hold for small turns only.
  [[nodiscard]] bool has_rigid_arms() const {
    const double least = 1e-5 * mesh.extent();
    return std::ranges::any_of(constraints,
                               [&](const Constraint& c) { return c.arm && norm(c.arm->reach) > least; });
  }
  [[nodiscard]] Combination only(int load_case) const { return {cases[load_case].name, {{load_case, 1.0}}}; }

  /// Every case, then every combination.
  [[nodiscard]] std::vector<Combination> loadings() const {
    std::vector<Combination> all;
    all.reserve(cases.size() + combinations.size());
    for (size_t c = 0; c < cases.size(); ++c) all.push_back(only(static_cast<int>(c)));
    all.insert(all.end(), combinations.begin(), combinations.end());
    return all;
  }
};

}  // namespace svod
