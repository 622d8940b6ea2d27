#pragma once

#include <functional>
#include <memory>

#include "codecheck/clause.hpp"
#include "codecheck/section/member_section.hpp"
#include "codecheck/section/plate_section.hpp"

namespace svod {

using SharedPlate = std::shared_ptr<const PlateSection>;

/// The plate of a concrete shell cell at `point`, with its bars in `axes`. Throws NotChecked for smeared
/// ribs.
PlateSection plate_at(const Model& model, int cell, const Vec3& point, const Frame& axes, double thickness);

/// The plate at a result point of a zone.
SharedPlate plate_at(const Context& context, const Zone& zone, int point);

/// Throws NotChecked if the zone's section has no bars, or no outline to hold them.
void require_rebar(const Zone& zone);

/// `Reporter::search` over the result points of a zone, for a formula that takes the plate there.
Finding& worst_plate(const Context& context, Reporter& report, const std::vector<Situation>& situations,
                     const Zone& zone,
                     const std::function<Comparison(const PlateSection&, const Trial&)>& formula);

/// The section forces at `s` (0..1), from the stations on either side and the shear between them.
Six forces_at(const Stations& stations, double length, double s);

/// A concrete beam element with its cross-sections.
class Member {
 public:
  /// Its stations, and the peaks of its two moments between them.
  static constexpr int kSites = std::tuple_size_v<Stations> + 2;

  /// `member` is a place in the layout. For a trial design, `rows` stand in for the section's own bars, and
  /// `adjust` changes their areas.
  Member(const Context& context, int member, const std::vector<BarRow>* rows = nullptr,
         const std::function<void(std::vector<Rod>&)>& adjust = {});

  [[nodiscard]] int index() const { return member_; }
  [[nodiscard]] int cell() const { return cell_; }
  [[nodiscard]] double length() const { return length_; }
  [[nodiscard]] bool upright() const;

  /// Where a site lies (0..1) under these forces; nothing for a peak that they do not have.
  [[nodiscard]] std::optional<double> place_of(int site, const LoadState& state) const;
  [[nodiscard]] Six forces(const LoadState& state, double s) const {
    return forces_at(state.members[member_], length_, s);
  }
  /// With the bonded tendons that cross it, at their stress under `loading`.
  [[nodiscard]] std::shared_ptr<const MemberSection> section(double s, const Combination& loading) const;
  /// The shallowest section, without tendons.
  [[nodiscard]] const std::shared_ptr<const MemberSection>& least_section() const { return least_; }

 private:
  [[nodiscard]] std::shared_ptr<const Outline> outline_at(double s) const;
  [[nodiscard]] std::vector<Rod> rods_in(const Outline& outline) const;

  const Context& context_;
  int member_, cell_;
  double length_;
  std::vector<BarRow> rows_;
  std::function<void(std::vector<Rod>&)> adjust_;
  std::shared_ptr<const Outline> outline_;  ///< of the shallowest section
  std::shared_ptr<const MemberSection> least_;
};

/// One section of a member in one situation.
struct MemberTrial {
  const Trial& trial;
  const Situation& situation;
  const Member& member;
  double s;
  Six forces;

  [[nodiscard]] std::shared_ptr<const MemberSection> section() const {
    return member.section(s, situation.loading);
  }
};

/// Calls `formula` for the site of a trial, and traces where that is.
template <class Formula>
auto at_site(const Member& member, const std::vector<Situation>& situations, const Trial& trial,
             const Formula& formula) {
  const Situation& situation = situations[trial.situation];
  using Result = decltype(formula(std::declval<MemberTrial>()));
  const std::optional<double> s = member.place_of(trial.site, situation.state);
  if (!s) return Result{};
  trial.trace("x/l", *s, dim::kNone, "FE", "place along the element");
  return formula(MemberTrial{trial, situation, member, *s, member.forces(situation.state, *s)});
}

/// The judge of a formula over the sites of a member.
Judge judge_along(std::shared_ptr<const Member> member, const std::vector<Situation>& situations,
                  std::function<Comparison(const MemberTrial&)> formula);

/// `Reporter::search` over the members of a zone, with the finding placed at its site.
Finding& worst_member(const Context& context, Reporter& report, const std::vector<Situation>& situations,
                      const Zone& zone, const std::function<Judge(std::shared_ptr<const Member>)>& judge_of);

}  // namespace svod
