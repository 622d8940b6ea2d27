#include "codecheck/section/cracks.hpp"

#include "codecheck/section/checks/judges.hpp"

namespace svod {
namespace {

CrackLimit limit_for(const Context& context, const RcSection& section) {
  return crack_limit(section, context.settings.exposure, context.settings.crack_category);
}

void cracks_of_plates(const Context& context, Reporter& report) {
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    require_rebar(zone);
    report.search(context.service, zone, [&](int point) {
      return plate_crack_judge(context, zone, plate_at(context, zone, point));
    });
  });
}

void cracks_of_beams(const Context& context, Reporter& report) {
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    require_rebar(zone);
    worst_member(context, report, context.service, zone,
                 [&](auto member) { return member_crack_judge(context, std::move(member)); });
  });
}

/// Under the design loads.
void no_cracks(const Context& context, Reporter& report, bool (*applies)(const Zone&)) {
  report.for_zones(applies, [&](const Zone& zone) {
    require_rebar(zone);
    if (is_concrete_shell(zone)) {
      worst_plate(context, report, context.ultimate, zone,
                  [&](const PlateSection& plate, const Trial& trial) {
                    const Resultants& r = context.ultimate[trial.situation].state.shell[trial.place];
                    return crack_formation(context.rules, plate,
                                           {r.N.xx, r.N.yy, r.N.xy, r.M.xx, r.M.yy, r.M.xy}, trial.trace);
                  });
      return;
    }
    worst_member(context, report, context.ultimate, zone, [&](auto member) {
      return judge_along(std::move(member), context.ultimate, [&](const MemberTrial& at) {
        return crack_formation(context.rules, *at.section(), MemberSection::forces_of(at.forces),
                               at.trial.trace);
      });
    });
  });
}

const Registration kPlateCracks({"S9", Basis::read}, {"B7"}, CheckKind::crack, "crack width of the plate",
                                "shells", cracks_of_plates);
const Registration kBeamCracks({"S9", Basis::read}, {"B7"}, CheckKind::crack, "crack width of a beam",
                               "beams", cracks_of_beams);
const Registration kFirstCategory({"S8", Basis::read}, {"B6"}, CheckKind::crack, "formation of cracks",
                                  "`crack_category = 1`", [](const Context& context, Reporter& report) {
                                    if (context.settings.crack_category == 1)
                                      no_cracks(context, report, is_concrete);
                                  });
const Registration kBareRoofs({{"manual", "1.59", CheckKind::crack, "no cracks without waterproofing"},
                               "shells with `waterproofing = false`",
                               [](const Context& context, Reporter& report) {
                                 if (!context.settings.waterproofing)
                                   no_cracks(context, report, is_concrete_shell);
                               }});

}  // namespace

Judge plate_crack_judge(const Context& context, const Zone& zone, SharedPlate plate) {
  const CrackLimit own = limit_for(context, *plate), limit = stricter(own, zone.tendon_cracks.value_or(own));
  return {[&context, limit, plate = std::move(plate)](const Trial& trial) {
    return crack_width(
        context.rules, *plate, plate->forces_of(context.service[trial.situation].state.shell[trial.place]),
        plate->forces_of(context.service_long[trial.situation].state.shell[trial.place]), limit, trial.trace);
  }};
}

Judge member_crack_judge(const Context& context, std::shared_ptr<const Member> member) {
  return judge_along(std::move(member), context.service, [&context](const MemberTrial& at) {
    const std::shared_ptr<const MemberSection> section = at.section();
    const Six long_term = at.member.forces(context.service_long[at.trial.situation].state, at.s);
    return crack_width(context.rules, *section, MemberSection::forces_of(at.forces),
                       MemberSection::forces_of(long_term), limit_for(context, *section), at.trial.trace);
  });
}

}  // namespace svod
