#include <algorithm>
#include <atomic>

#include "codecheck/section/checks/judges.hpp"
#include "codecheck/section/strength_bounds.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

using Variants = std::vector<SectionVector>;
using Bound = std::function<double(const SectionVector&)>;

constexpr double kUprightFactor = 0.85;
const Comparison kBuckles{1, 0, dim::kNone,
                          "the compression exceeds the critical force of the cracked member"};

double working_factor(const Context& context, const Situation& situation, bool upright, Trace& trace) {
  const double gamma_b = context.duration_factor(situation, trace);
  return upright ? gamma_b * trace("gamma_b3", kUprightFactor, dim::kNone, context.rules.ids.materials,
                                   "working factor of concrete that is cast upright")
                 : gamma_b;
}

double greatest_bound(const Variants& variants, const Bound& bound) {
  double greatest = variants.empty() ? Comparison::kGreatestUtilisation : 0;
  for (const SectionVector& forces : variants) greatest = std::max(greatest, bound(forces));
  return greatest;
}

/// The worst of several design forces, with its trace.
Comparison worst_variant(const SectionRules& rules, const Trial& trial, const RcSection& section,
                         const Variants& variants, double gamma_b, const Bound& bound) {
  if (variants.empty()) return kBuckles;
  std::vector<std::pair<double, int>> ranked(variants.size());
  for (int i = 0; i < count_of(variants); ++i) ranked[i] = {-bound(variants[i]), i};
  std::ranges::sort(ranked);
  Trace silent;
  Comparison worst;
  int governing = ranked[0].second;
  for (const auto& [minus_bound, i] : ranked) {
    const double to_beat = std::max(trial.to_beat, worst.utilisation());
    if (-minus_bound <= to_beat) break;
    const Comparison result = normal_strength(rules, section, variants[i], gamma_b, to_beat, silent);
    if (result.utilisation() > worst.utilisation()) {
      worst = result;
      governing = i;
    }
    if (!trial.thorough) break;
  }
  if (!trial.trace.recording()) return worst;
  section.record(variants[governing], "_d", "design", trial.trace);
  return normal_strength(rules, section, variants[governing], gamma_b, 0, trial.trace);
}

class PlateStrength {
 public:
  PlateStrength(const Context& context, SharedPlate plate, int point)
      : context_(context),
        plate_(std::move(plate)),
        point_(point),
        upright_(std::abs(context.results.layout.points[point].frame.e3.z) < 0.2),
        sandwich_(*plate_) {}

  [[nodiscard]] double bound(const Trial& trial) const {
    const Situation& situation = context_.strength[trial.situation];
    const double Rb = working_factor(context_, situation, upright_, trial.trace) * plate_->concrete().Rb;
    return std::max(across_bars(situation).utilisation(),
                    greatest_bound(variants(situation, trial.trace),
                                   [&](const SectionVector& f) { return sandwich_(f, Rb); }));
  }

  [[nodiscard]] Comparison evaluate(const Trial& trial) const {
    const Situation& situation = context_.strength[trial.situation];
    const Variants forces = variants(situation, trial.trace);
    const double gamma_b = working_factor(context_, situation, upright_, trial.trace);
    const Comparison along =
        worst_variant(context_.rules, trial, *plate_, forces, gamma_b,
                      [&](const SectionVector& f) { return sandwich_(f, gamma_b * plate_->concrete().Rb); });
    const Comparison across = across_bars(situation);
    if (across.utilisation() <= along.utilisation()) return along;
    trial.trace("sigma_across", across.demand, dim::kStress, "FE", "tension across the bars");
    trial.trace("Rbt", across.capacity, dim::kStress, context_.rules.ids.materials,
                "with the working factors for long-term load and for plain concrete");
    return across;
  }

 private:
  [[nodiscard]] Variants variants(const Situation& situation, Trace& trace) const {
    const SectionVector forces = plate_->forces_of(situation.state.shell[point_]);
    if (trace.recording()) plate_->record(forces, "", "FE", trace);
    const Slenderness slenderness = plate_slenderness(context_, situation, point_);
    Variants result = design_forces(context_.rules, *plate_, forces, slenderness, trace);
    if (!plate_->one_way() || result.empty()) return result;
    Trace silent;
    const Variants more = design_forces(
        context_.rules, *plate_, plate_->forces_of(situation.state.shell[point_], true), slenderness, silent);
    if (more.empty()) return {};
    result.insert(result.end(), more.begin(), more.end());
    return result;
  }

  [[nodiscard]] Comparison across_bars(const Situation& situation) const {
    if (!plate_->one_way()) return {};
    Trace silent;
    return {plate_->stress_across_bars(situation.state.shell[point_]),
            0.9 * context_.rules.duration_factor(true, context_.settings.humidity, silent) *
                plate_->concrete().Rbt,
            dim::kStress, "all bars run one way, and the plain concrete takes the tension across them"};
  }

  const Context& context_;
  SharedPlate plate_;
  int point_;
  bool upright_;
  SandwichBound sandwich_;
};

/// A beam holds if it carries its own share of the forces, or if the T-section of the beam and its flange
/// carries those of both. The bars of the flange are left to the check of the plate.
class MemberStrength {
 public:
  MemberStrength(const Context& context, const Flanges& flanges, std::shared_ptr<const Member> member)
      : context_(context),
        member_(std::move(member)),
        in_shell_(lies_in_shell(context.model.mesh, context.incidence, member_->cell())) {
    find_flange(flanges);
  }

  [[nodiscard]] const Member& member() const { return *member_; }

  double bound(const MemberTrial& at) {
    Trace silent;
    const double gamma_b = working_factor(context_, at.situation, member_->upright(), silent);
    const auto of = [&](bool tee) {
      return greatest_bound(variants(at, least(tee), tee, silent),
                            [&](const SectionVector& f) { return hull(tee, gamma_b)(f); });
    };
    return tee_ ? std::min(of(false), of(true)) : of(false);
  }

  Comparison evaluate(const MemberTrial& at) {
    if (!tee_) return evaluate(at, false, at.trial);
    Trace silent;
    const Trial quiet{at.trial.situation, at.trial.place, at.trial.site,
                      at.trial.to_beat,   silent,         at.trial.thorough};
    const Comparison together = evaluate(at, true, quiet);
    if (together.demand == 0 && !at.trial.trace.recording()) return together;
    const Comparison alone = evaluate(at, false, quiet);
    const bool tee = together.utilisation() < alone.utilisation();
    return at.trial.trace.recording() ? evaluate(at, tee, at.trial) : tee ? together : alone;
  }

 private:
  struct Tee {
    std::shared_ptr<const Outline> outline;
    std::array<double, 2> centroid{};  ///< from that of the beam
    Vec3 reported;                     ///< the point that `LoadState::ribs` is about
    int rib = 0;
    std::optional<MemberSection> least;
  };

  /// The distance to the nearest beam that runs beside this one, if it is less than `width`.
  [[nodiscard]] double next_rib(const Flanges& flanges, const BeamAxis& axis, double width) const {
    const Mesh& mesh = context_.model.mesh;
    double nearest = 2 * width;
    for (const FlangePoint& point : flanges.of(member_->cell(), axis, 2 * width)) {
      for (const int node : mesh.cells[point.cell].nodes()) {
        for (const int line : context_.incidence.at(mesh.original(node))) {
          const Section* section = context_.model.section(line);
          if (section == nullptr || section->beam() == nullptr) continue;
          const Corners ends = mesh.corners(line);
          const double distance =
              norm(reject(mesh.centre(line) - axis.point(0.5, Level::nodes), axis.frame.e1));
          // One that lies nearly ahead is this rib, going on.
          if (std::abs(dot(unit(ends.point[1] - ends.point[0]), axis.frame.e1)) > 0.9 &&
              distance > 0.3 * std::min(axis.length, width))
            nearest = std::min(nearest, distance);
        }
      }
    }
    return nearest;
  }

  /// An overhang counts up to a sixth of the span, half way to the next rib, and six thicknesses if it is
  /// thin.
  void find_flange(const Flanges& flanges) {
    const Model& model = context_.model;
    const int cell = member_->cell();
    const BeamSection& beam = *model.section(cell)->beam();
    if (beam.flange_width == 0 || beam.depth.varies()) return;
    const BeamAxis axis = place_line(model, cell);
    const std::vector<FlangePoint> flange = flanges.of(cell, axis, beam.flange_width);
    const Rectangle& extent = member_->least_section()->outline().web().extent;
    const double web = extent.y1 - extent.y0;
    const double reach = std::min(web / 2 + context_.span().value_or(context_.extent) / 6,
                                  next_rib(flanges, axis, beam.flange_width) / 2);
    std::vector<Outline::FlangePiece> pieces;
    for (const FlangePoint& point : flange) {
      const std::optional<Concrete>& concrete = model.material(point.cell).concrete;
      const ShellSection& shell = *model.section(point.cell)->shell();
      if (!concrete || shell.profile.ribbed()) return;
      const Vec3 at = axis.frame.to_local(point.position - axis.point(0.5, Level::centroid));
      const Vec3 normal = unit(reject(axis.frame.to_local(point.frame.e3), kAxisX));
      const double weaker_grade = std::min(1.0, concrete->Rb / model.material(cell).concrete.value().Rb);
      const double thickness = shell.thickness(model.mesh.centre(point.cell));
      const double limit =
          thickness < 0.1 * beam.shape.depth ? std::min(reach, web / 2 + 6 * thickness) : reach;
      const double distance = std::abs(at.y * normal.z - at.z * normal.y);
      const double within = std::min(point.length, limit - distance + point.length / 2);
      if (within > 0) pieces.push_back({at.y, at.z, normal.y, normal.z, weaker_grade * within, thickness});
    }
    const std::vector<int>& ribs = context_.results.layout.ribs;
    Tee& tee = tee_.emplace(Tee{});
    tee.outline = std::make_shared<const Outline>(
        member_->least_section()->outline().with_flange(pieces, tee.centroid));
    tee.reported = axis.frame.to_local(centroid_shift(model, cell, axis, flange));
    tee.rib = static_cast<int>(std::ranges::lower_bound(ribs, cell) - ribs.begin());
    tee.least = with_flange(*member_->least_section());
  }

  [[nodiscard]] MemberSection with_flange(const MemberSection& section) const {
    const Tee& tee = tee_.value();
    std::vector<Rod> rods = section.rods();
    for (Rod& rod : rods) {
      rod.y -= tee.centroid[0];
      rod.z -= tee.centroid[1];
    }
    return {section.grade(), tee.outline, std::move(rods)};
  }

  [[nodiscard]] const MemberSection& least(bool tee) const {
    return tee ? tee_.value().least.value() : *member_->least_section();
  }

  HullBound& hull(bool tee, double gamma_b) {
    const auto known = hulls_.find({tee, gamma_b});
    if (known != hulls_.end()) return known->second;
    Trace silent;
    return hulls_.try_emplace({tee, gamma_b}, least(tee), context_.rules.diagram(least(tee), gamma_b, silent))
        .first->second;
  }

  [[nodiscard]] Variants variants(const MemberTrial& at, const MemberSection& section, bool tee,
                                  Trace& trace) const {
    Six acting = at.forces;
    if (tee) {  // the flange keeps the forces of the middle of the element all along it
      const Tee& t = tee_.value();
      add_scaled(acting, 1, about_origin(at.situation.state.ribs[t.rib], t.reported));
      add_scaled(acting, -1, member_->forces(at.situation.state, 0.5));
      acting = about_origin(acting, {0, -t.centroid[0], -t.centroid[1]});
      trace("b_f", context_.model.section(member_->cell())->beam()->flange_width, dim::kLength, "model",
            "width of the shell that acts with the rib, as a T-section");
    }
    const SectionVector forces = MemberSection::forces_of(acting);
    if (trace.recording()) section.record(forces, "", "FE", trace);
    const Vec3 arm = tee ? Vec3{0, -tee_.value().centroid[0], -tee_.value().centroid[1]} : Vec3{};
    const SectionVector bonded = MemberSection::forces_of(
        about_origin(context_.tendons.bonded_forces(member_->cell(), at.s, at.situation.loading), arm));
    Variants result = design_forces(context_.rules, section, forces + bonded,
                                    member_slenderness(at.situation, in_shell_), trace);
    for (SectionVector& variant : result) variant -= bonded;
    // The pull of torsion adds to a tension, but may not be counted on to relieve a compression.
    const double pull = torsion_pull(context_.rules, *member_->least_section(), at.forces[3], trace);
    for (size_t i = 0, count = result.size(); i < count && pull > 0; ++i) {
      if (forces[0] < 0) result.push_back(result[i]);
      result[i] += pull * SectionVector{1, arm.z, -arm.y, 0, 0, 0};
    }
    return result;
  }

  Comparison evaluate(const MemberTrial& at, bool tee, const Trial& trial) {
    std::shared_ptr<const MemberSection> section = at.section();
    if (tee) section = std::make_shared<const MemberSection>(with_flange(*section));
    const Variants forces = variants(at, *section, tee, trial.trace);
    const double gamma_b = working_factor(context_, at.situation, member_->upright(), trial.trace);
    return worst_variant(context_.rules, trial, *section, forces, gamma_b,
                         [&](const SectionVector& f) { return hull(tee, gamma_b)(f); });
  }

  const Context& context_;
  std::shared_ptr<const Member> member_;
  bool in_shell_;
  std::optional<Tee> tee_;
  std::map<std::pair<bool, double>, HullBound> hulls_;
};

void strength_of_plates(const Context& context, Reporter& report) {
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    require_rebar(zone);
    report.search(context.strength, zone, [&](int point) {
      return plate_strength_judge(context, plate_at(context, zone, point), point);
    });
  });
}

void strength_of_beams(const Context& context, Reporter& report) {
  const Flanges flanges(context.model);
  report.for_zones(is_concrete_beam, [&](const Zone& zone) {
    require_rebar(zone);
    worst_member(context, report, context.strength, zone,
                 [&](auto member) { return member_strength_judge(context, flanges, std::move(member)); });
  });
}

void strength_of_ties(const Context& context, Reporter& report) {
  const auto is_tie = [](const Zone& zone) {
    return zone.section->truss() != nullptr && zone.material->steel;
  };
  report.for_zones(is_tie, [&](const Zone& zone) {
    const double area = zone.section->truss()->area, Rs = zone.material->steel.value().Rs;
    std::atomic<bool> compressed = false;
    report.worst(context.ultimate, zone, [&](const Trial& trial) -> Comparison {
      const Stations& stations = context.ultimate[trial.situation].state.members[trial.place];
      const auto [least, most] = std::ranges::minmax(stations, {}, [](const Six& f) { return f[0]; });
      if (least[0] < -1e-6 * Rs * area) compressed = true;
      const double N = trial.trace("N", most[0], dim::kForce, "FE", "axial force");
      trial.trace("As", area, dim::kArea, "model", "area");
      trial.trace("Rs", Rs, dim::kStress, context.rules.ids.materials, "design strength");
      return {N, trial.trace("N_u", Rs * area, dim::kForce, context.rules.ids.strength, "Rs As"),
              dim::kForce};
    });
    if (compressed)
      throw NotChecked("the tie is compressed in some combination, and its buckling is not checked");
  });
}

const Registration kPlateStrength({"S7"}, {"B3"}, CheckKind::strength, "plate under N and M", "shells",
                                  strength_of_plates);
const Registration kBeamStrength({"S5"}, {"B3"}, CheckKind::strength, "beam under N and M", "beams",
                                 strength_of_beams);
const Registration kTies({"S3"}, {"B3"}, CheckKind::strength, "steel tie",
                         "trusses of a grade of reinforcement", strength_of_ties);

}  // namespace

Slenderness plate_slenderness(const Context& context, const Situation& situation, int point) {
  return context.bends_as_strip[point] ? Slenderness{situation.buckling_factor, situation.longest}
                                       : Slenderness{1, 0};
}

Slenderness member_slenderness(const Situation& situation, bool in_shell) {
  return {situation.buckling_factor, situation.longest, !in_shell};
}

Judge plate_strength_judge(const Context& context, SharedPlate plate, int point) {
  const auto strength = std::make_shared<const PlateStrength>(context, std::move(plate), point);
  return {[strength](const Trial& trial) { return strength->evaluate(trial); },
          [strength](const Trial& trial) { return strength->bound(trial); }};
}

Judge member_strength_judge(const Context& context, const Flanges& flanges,
                            std::shared_ptr<const Member> member) {
  const auto strength = std::make_shared<MemberStrength>(context, flanges, member);
  Judge judge = judge_along(std::move(member), context.strength,
                            [strength](const MemberTrial& at) { return strength->evaluate(at); });
  judge.bound = [strength, &context](const Trial& trial) {
    return at_site(strength->member(), context.strength, trial,
                   [&](const MemberTrial& at) { return strength->bound(at); });
  };
  return judge;
}

}  // namespace svod
