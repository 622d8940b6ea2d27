#pragma once

#include <memory>
#include <optional>
#include <set>
#include <vector>

#include "codecheck/findings.hpp"
#include "codecheck/point_actions.hpp"
#include "codecheck/shapes.hpp"
#include "model/results.hpp"
#include "model/tendon_index.hpp"

namespace svod {

class PlateSection;
class SectionRules;

/// The further analyses that a check may need. `app/` runs them.
class Analyses {
 public:
  virtual ~Analyses() = default;
  /// For each loading, the lowest buckling factor of the elastic structure, or a proven bound below it if it
  /// is not the lowest of them all.
  virtual std::vector<Spectrum> buckling(const std::vector<Combination>& loadings) = 0;
  /// The response to each load case with the stiffness of each cell multiplied by its factor.
  virtual std::vector<LoadState> softened(const std::vector<double>& factors) = 0;
};

/// A combination with the forces in its shells and members. Shell forces are averaged near point actions, and
/// their shear is read outside the layers along borders.
struct Situation {
  Combination loading;
  const Combination* whole;  ///< the model's combination that `loading` is, or is the sustained part of
  bool sustained = false;    ///< nothing in it is brief enough to raise the strength of the concrete
  LoadState state;
  double buckling_factor = 0;  ///< of a situation of the first group: what gives the effective lengths
  /// That factor overstates the length of a lightly loaded member. So none is taken as longer than a
  /// cantilever across the whole model, or than the member that is nearest to buckling.
  double longest = 0;
};

/// A section with the places where it is checked.
struct Zone {
  const Section* section;
  const Material* material;
  std::vector<int> cells;
  std::vector<int> points;   ///< of a shell: places in `ResultLayout::points`
  std::vector<int> members;  ///< of lines: for each cell, its place in `ResultLayout::members`
  std::shared_ptr<const PlateSection> plate;  ///< if it is the same everywhere
  std::optional<CrackLimit> tendon_cracks;    ///< the strictest limits of the bonded tendons in a shell
};

/// What the feed of a clause reads.
struct Context {
  const Model& model;
  const Results& results;
  const CheckSettings& settings;
  const SectionRules& rules;
  Analyses& analyses;
  double extent;            ///< of the mesh
  std::vector<Zone> zones;  ///< springs have none
  Incidence incidence;
  PointActions point_actions;
  Shapes shapes;
  TendonIndex tendons;
  std::vector<Situation> ultimate;      ///< the first-group combinations
  std::vector<Situation> strength;      ///< those, and the sustained part of each that has a brief one
  std::vector<Situation> service;       ///< the second-group combinations
  std::vector<Situation> service_long;  ///< the long-term part of each of those
  std::vector<Spectrum> buckling;       ///< of each of `ultimate`

  /// For each result point: whether the shell there is flat or acts as an arch, and so takes a slenderness
  /// factor. A curved shell has appendix 6 instead.
  std::vector<bool> bends_as_strip;
  std::set<const Sheet*> short_shells;  ///< the cylinders that act as such

  Context(const Model& checked, const Results& solved, Analyses& runner);

  /// Takes in the present bars of a zone.
  void prepare(Zone& zone) const;

  [[nodiscard]] Place place_of_point(int point) const;
  [[nodiscard]] Place place_of_cell(int cell) const;
  /// The lowest buckling factor of one of `ultimate`, lowered for the buckling of beams between their nodes,
  /// which the analysis cannot see.
  double buckling_factor(int situation, Trace& trace) const;
  /// The factor on the design strengths of concrete for the duration of the load.
  double duration_factor(const Situation& situation, Trace& trace) const;
  /// The span that the model names, if it names one.
  [[nodiscard]] std::optional<double> span() const;
};

}  // namespace svod
