#include <algorithm>
#include <utility>

#include "codecheck/section/checks/bearings.hpp"
#include "codecheck/section/checks/judges.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

/// A stretch of a beam in a shell, as long as the beam is deep. The shell feeds such a beam with a shear that
/// changes fast near a support, and an inclined crack feels only its mean.
struct Window {
  double length = 0;
  std::vector<std::pair<int, double>> shares;  ///< of the members in it; none if the element is as long
};

/// The element that goes on from an end of `cell` in the same rib, if nothing but the shell acts between
/// them.
std::optional<int> next_in_rib(const Context& context, int cell, int end) {
  const Model& model = context.model;
  const int node = model.mesh.cells[cell].node[end];
  if (context.point_actions.is_acted_on(node)) return std::nullopt;
  std::optional<int> next;
  for (const int other : context.incidence.at(node)) {
    if (other == cell || model.mesh.cells[other].is_surface() || model.section(other) == nullptr) continue;
    if (next || model.section_of[other] != model.section_of[cell] ||
        model.mesh.cells[other].node[1 - end] != node ||
        !lies_in_shell(model.mesh, context.incidence, other) ||
        dot(member_axes(model, other).e1, member_axes(model, cell).e1) < 0.95)
      return std::nullopt;
    next = other;
  }
  return next;
}

Window window_of(const Context& context, const Member& member) {
  const Mesh& mesh = context.model.mesh;
  const double depth = member.least_section()->outline().shape().depth;
  if (member.length() >= depth || !lies_in_shell(mesh, context.incidence, member.cell())) return {};
  struct Piece {
    int cell;
    double from, to;  ///< along the rib, from the middle of the member
  };
  std::vector<Piece> pieces{{member.cell(), -member.length() / 2, member.length() / 2}};
  std::array reach{member.length() / 2, member.length() / 2};
  for (int end = 0; end < 2; ++end) {
    for (auto cell = next_in_rib(context, member.cell(), end); cell && reach[end] < depth;
         cell = next_in_rib(context, *cell, end)) {
      const double from = std::exchange(reach[end], reach[end] + mesh.measure(*cell));
      pieces.push_back(end == 0 ? Piece{*cell, -reach[end], -from} : Piece{*cell, from, reach[end]});
    }
  }
  if (pieces.size() == 1) return {};
  Window window{std::min(depth, reach[0] + reach[1])};
  const double start = std::max(-reach[0], std::min(-window.length / 2, reach[1] - window.length));

  for (const auto& [cell, from, to] : pieces) {
    const double inside = std::min(to, start + window.length) - std::max(from, start);
    if (inside > 0)
      window.shares.emplace_back(context.results.layout.member_of(cell), inside / window.length);
  }
  return window;
}

void shear_of_plates(const Context& context, Reporter& report) {
  const std::vector<bool> punched = within_punching(context, find_bearings(context));
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    require_rebar(zone);
    worst_plate(context, report, context.strength, zone,
                [&](const PlateSection& plate, const Trial& trial) -> Comparison {
                  if (punched[trial.place]) return {};
                  const Situation& situation = context.strength[trial.situation];
                  return plate_shear(context.rules, plate, situation.state.shell[trial.place],
                                     context.duration_factor(situation, trial.trace), trial.trace);
                });
  });
}

void shear_of_beams(const Context& context, Reporter& report) {
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    require_rebar(zone);
    const Links links = links_of(context.model, zone.section->beam()->stirrups);
    Finding& finding = worst_member(context, report, context.strength, zone, [&](auto member) {
      return member_shear_judge(context, std::move(member), links);
    });
    const auto& lines = finding.trace.lines();
    if (const auto mean = std::ranges::find(lines, "l_mean", &Trace::Line::symbol); mean != lines.end())
      finding.averaged_over = mean->value;
  });
}

const Registration kPlateShear({"S7"}, {"B5"}, CheckKind::strength, "plate in transverse shear", "shells",
                               shear_of_plates);
const Registration kBeamShear({"S6"}, {"B5"}, CheckKind::strength, "beam in shear and torsion", "beams",
                              shear_of_beams);

}  // namespace

Links links_of(const Model& model, const std::optional<Stirrups>& stirrups) {
  if (!stirrups) return {};
  return {bar_area(stirrups->diameter), stirrups->spacing,
          model.materials[stirrups->material].steel.value().Rsw, stirrups->legs};
}

Judge member_shear_judge(const Context& context, std::shared_ptr<const Member> member, const Links& links) {
  const Window window = window_of(context, *member);
  return judge_along(std::move(member), context.strength, [&context, links, window](const MemberTrial& at) {
    const LoadState& state = at.situation.state;
    Six forces = at.forces, beside = state.beside[at.member.index()];
    if (!window.shares.empty()) {
      at.trial.trace("l_mean", window.length, dim::kLength, "FE",
                     "length over which N, V and T are averaged");
      Six mean = beside = {};
      for (const auto& [other, share] : window.shares) {
        add_scaled(mean, share, state.members[other][2]);
        add_scaled(beside, share, state.beside[other]);
      }
      std::copy_n(mean.begin(), 4, forces.begin());
    }
    // No check of the plate sees this shear, so the beam takes it.
    for (const int k : {1, 2}) {
      if (std::abs(forces[k] + beside[k]) > std::abs(forces[k]))
        forces[k] += at.trial.trace(k == 1 ? "dVy" : "dVz", beside[k], dim::kForce, "FE",
                                    "shear in the shell along the beam, added to its own");
    }
    return beam_shear(context.rules, *at.section(), links, forces,
                      context.duration_factor(at.situation, at.trial.trace), at.trial.trace);
  });
}

}  // namespace svod
