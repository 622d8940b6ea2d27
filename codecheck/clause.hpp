#pragma once

#include <functional>

#include "codecheck/context.hpp"
#include "codecheck/search.hpp"

namespace svod {

/// Collects the findings of one provision, and paints its utilisations into the field of its kind.
class Reporter {
 public:
  using PlaceOf = std::function<Place(int place)>;

  Reporter(const Context& context, const Provision& provision, Findings& findings)
      : context_(context), provision_(provision), findings_(findings) {}

  Finding& add(const Comparison& comparison, const Place& place, const std::string& combination, Trace trace);
  /// A comparison that no load enters.
  Finding& add(const Place& place, const std::function<Comparison(Trace&)>& formula);
  Finding& not_checked(const Place& place, const std::string& reason);
  /// A recommendation that is not met, and has no figure.
  Finding& warn(const Place& place, const std::string& reason);

  /// Runs `work`, and reports a NotChecked that it throws at `place`.
  void attempt(const Place& place, const std::function<void()>& work);

  /// Reports the worst of all situations and `count` places, with its trace. `judge_at` runs on all threads;
  /// the answer does not depend on their number. Throws NotChecked when there is no situation.
  Finding& search(const std::vector<Situation>& situations, int count, const PlaceOf& place_of,
                  const std::function<Judge(int place)>& judge_at);
  /// The same for a formula that needs nothing made ready.
  Finding& worst(const std::vector<Situation>& situations, int count, const PlaceOf& place_of,
                 const Judge::Evaluate& evaluate);
  /// The same over the result points of a shell zone, or the members of a zone of lines. `Trial::place` is
  /// then a place in `ResultLayout::points` or `members`.
  Finding& search(const std::vector<Situation>& situations, const Zone& zone,
                  const std::function<Judge(int)>& judge_at);
  Finding& worst(const std::vector<Situation>& situations, const Zone& zone, const Judge::Evaluate& evaluate);

  /// Raises the field at a result point, at a cell, or everywhere for a place that is neither.
  void paint(const Place& place, double utilisation, const Situation& situation);

  /// Runs `work` for each zone that `applies`. Its findings are no better founded than the zone's materials.
  void for_zones(const std::function<bool(const Zone&)>& applies,
                 const std::function<void(const Zone&)>& work);

 private:
  const Context& context_;
  const Provision& provision_;
  Findings& findings_;
};

inline bool is_concrete_shell(const Zone& zone) {
  return zone.section->shell() != nullptr && zone.material->concrete;
}
inline bool is_concrete_beam(const Zone& zone) {
  return zone.section->beam() != nullptr && zone.material->concrete;
}
inline bool is_concrete(const Zone& zone) {
  return is_concrete_shell(zone) || is_concrete_beam(zone);
}

/// The reason to give when the model has no combination of that group.
std::string missing_group(int group);

/// A provision with the feed that takes its inputs from a run. One that is not implemented may still have a
/// feed, which says where it applies.
struct Clause {
  using Feed = std::function<void(const Context&, Reporter&)>;

  Provision provision;
  const char* scope = "";  ///< what it applies to
  Feed feed;
  bool implemented = true;
};

/// A static object of this type, in the clause's own file, adds the clause to the registry.
struct Registration {
  explicit Registration(Clause clause);

  /// The id of a rule in one base code, and how it is known there.
  struct Id {
    const char* clause;
    Basis basis = Basis::recalled;
  };
  /// A rule that both base codes have, with one feed.
  Registration(Id sp63, Id snip, CheckKind kind, const char* title, const char* scope,
               const Clause::Feed& feed, bool recommendation = false);
};

/// The registry, by kind, norm and clause.
const std::vector<Clause>& clauses();

}  // namespace svod
