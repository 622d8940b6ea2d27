#include "codecheck/manual/general/joints.hpp"

#include <algorithm>

#include "codecheck/section/cracks.hpp"
#include "codecheck/section/from_model.hpp"
#include "codecheck/section/normal_strength.hpp"
#include "core/parallel.hpp"

namespace svod::manual {

Comparison shear_keys(const ShearKeysInput& in, Trace& trace) {
  trace("S", in.S, dim::kForce, "FE", "shear along the joint");
  trace("Rpr", in.Rpr, dim::kStress, "base code", "of the weaker concrete, as plain concrete");
  trace("Rp", in.Rp, dim::kStress, "base code", "the same in tension");
  trace("n_key", in.count, dim::kNone, "model", "keys that take it");
  const double bearing =
      trace("S_bearing", in.Rpr * in.depth * in.height * in.count, dim::kForce, "1.1", "Rpr d l n");
  const double shearing =
      trace("S_shearing", (in.tied ? 3 : 2) * in.Rp * in.length * in.height * in.count, dim::kForce, "1.2",
            in.tied ? "3 Rp h l n, as steel takes the tension across the joint" : "2 Rp h l n");
  return {in.S, std::min(bearing, shearing), dim::kForce};
}

Comparison plain_joint(const PlainJointInput& in, Trace& trace) {
  trace("S", in.shear, dim::kLineForce, "FE", "shear in the joint");
  trace("C", in.compression, dim::kLineForce, "FE", "compression across it");
  const double friction = trace("S_friction", in.friction * std::max(0.0, in.compression), dim::kLineForce,
                                "1.29", "friction times C");
  const double bond = trace("S_bond", in.compression > 0 ? 0.25 * in.Rp * in.depth : 0, dim::kLineForce,
                            "1.29", "0.25 Rp h, while it is compressed");
  return {in.shear, std::max(friction, bond), dim::kLineForce,
          in.compression > 0 ? "" : "the joint is not compressed, so it needs keys"};
}

namespace {

constexpr double kPlainConcrete = 0.9;
/// Stresses below this share of the tensile strength are the noise of the analysis.
constexpr double kNegligible = 0.01;
constexpr double kGalvanisedCrack = 0.5 * kMillimetre;

/// One end of one side of a joint.
struct JointPoint {
  int point;
  double c, s;    ///< of the direction across the joint, in the point's axes
  double length;  ///< that it stands for
  bool hinged;
};

class JointView {
 public:
  JointView(const Context& context, const Joint& joint)
      : context_(context), joint_(joint), concrete_(context.model.materials[joint.grout]) {
    const Mesh& mesh = context.model.mesh;
    const ResultLayout& layout = context.results.layout;
    Concrete& weakest = concrete_.concrete.value();
    for (const auto& [cell, corner, hinged] : joint.sides) {
      const Cell& c = mesh.cells[cell];
      const Vec3 edge = mesh.points[c.next(corner)] - mesh.points[c.node[corner]];
      for (const int k : {corner, (corner + 1) % c.count}) {
        const int p = layout.point_of[cell][k];
        const Vec3 along = unit(reject(layout.points[p].frame.to_local(edge), kAxisZ));
        points_.push_back({p, along.y, -along.x, norm(edge) / 2, hinged});
      }
      const Material& unit_grade = context.model.material(cell);
      if (!unit_grade.concrete) throw NotChecked("the units are not of a grade of concrete");
      weakest.Rb = std::min(weakest.Rb, unit_grade.concrete->Rb);
      weakest.Rbt = std::min(weakest.Rbt, unit_grade.concrete->Rbt);
      concrete_.basis = weaker(concrete_.basis, unit_grade.basis);
    }
    weakest.Rbt_ser *= 1e-6;  // the face between grout and unit is a crack from the start
  }

  [[nodiscard]] const Joint& joint() const { return joint_; }
  [[nodiscard]] const Concrete& concrete() const { return concrete_.concrete.value(); }
  [[nodiscard]] double depth(int i) const {
    const double plate = context_.results.layout.points[points_[i].point].thickness;
    return std::min(plate, joint_.depth.value_or(plate));
  }

  /// With axis 1 across the joint.
  [[nodiscard]] Resultants forces(const Situation& situation, int i) const {
    Resultants r = situation.state.shell[points_[i].point].turned(points_[i].c, points_[i].s);
    if (points_[i].hinged) r.M = {};
    return r;
  }
  [[nodiscard]] SectionVector normal_forces(const Situation& situation, int i) const {
    const Resultants r = forces(situation, i);
    const bool noise =
        std::abs(r.N.xx) / depth(i) + 6 * std::abs(r.M.xx) / square(depth(i)) < kNegligible * concrete().Rbt;
    return noise ? SectionVector::Zero() : SectionVector{r.N.xx, 0, 0, r.M.xx, 0, 0};
  }
  [[nodiscard]] double compression(const Situation& situation, int i) const {
    const double size = -forces(situation, i).N.xx;
    return std::abs(size) < kNegligible * concrete().Rbt * depth(i) ? 0 : size;
  }
  [[nodiscard]] double shear(const Situation& situation, int i) const {
    const Resultants r = forces(situation, i);
    const double size = std::hypot(r.N.xy, r.Q1);
    return size < kNegligible * concrete().Rbt * depth(i) ? 0 : size;
  }

  /// The mean shear over the joint within half of `zone` of a point.
  [[nodiscard]] double mean_shear(const Situation& situation, int i, double zone) const {
    double sum = 0, length = 0;
    for (int k = 0; k < count_of(points_); ++k) {
      if (norm(position(k) - position(i)) > zone / 2) continue;
      sum += points_[k].length * shear(situation, k);
      length += points_[k].length;
    }
    return sum / length;
  }

  [[nodiscard]] PlateSection section(int i) const {
    std::vector<PlateSection::Layer> layers;
    if (const auto& bars = joint_.bars)
      layers.push_back({bars->depth ? std::min(*bars->depth, depth(i)) - depth(i) / 2 : 0, 0, bars->area,
                        bars->diameter, &context_.model.materials[bars->material]});
    return {concrete_, depth(i), std::move(layers)};
  }

  [[nodiscard]] Place place(int i) const {
    Place where = context_.place_of_point(points_[i].point);
    where.set = joint_.set;
    return where;
  }

  void search(Reporter& report, const std::vector<Situation>& situations,
              const Judge::Evaluate& evaluate) const {
    Finding& finding = report.worst(
        situations, count_of(points_), [&](int i) { return place(i); }, evaluate);
    finding.basis = weaker(finding.basis, concrete_.basis);
  }

 private:
  [[nodiscard]] const Vec3& position(int i) const {
    return context_.model.mesh.points[context_.results.layout.points[points_[i].point].node];
  }

  const Context& context_;
  const Joint& joint_;
  Material concrete_;  ///< the weaker of the grout and the units
  std::vector<JointPoint> points_;
};

Clause::Feed for_joints(void (*work)(const Context&, Reporter&, const JointView&)) {
  return [work](const Context& context, Reporter& report) {
    for (const Joint& joint : context.settings.joints) {
      const int cell = joint.sides.front().cell;
      report.attempt({joint.set, cell, context.model.mesh.centre(cell)},
                     [&] { work(context, report, JointView(context, joint)); });
    }
  };
}

void tension_across(const Context& context, Reporter& report, const JointView& view) {
  view.search(report, context.strength, [&](const Trial& trial) {
    const Situation& situation = context.strength[trial.situation];
    const PlateSection section = view.section(trial.place);
    const SectionVector forces = view.normal_forces(situation, trial.place);
    section.record(forces, "", "FE, with axis 1 across the joint", trial.trace);
    return normal_strength(context.rules, section, forces, context.duration_factor(situation, trial.trace), 0,
                           trial.trace);
  });
}

void keys(const Context& context, Reporter& report, const JointView& view) {
  const Joint& joint = view.joint();
  if (!joint.keys) return;
  view.search(report, context.strength, [&, &key = *joint.keys](const Trial& trial) {
    const Situation& situation = context.strength[trial.situation];
    const double factor = kPlainConcrete * context.duration_factor(situation, trial.trace);
    // Without a zone each key takes the shear of its own spacing. In a zone the two end keys do not count.
    const double S = joint.zone ? *joint.zone * view.mean_shear(situation, trial.place, *joint.zone)
                                : key.spacing * view.shear(situation, trial.place);
    return shear_keys(
        {S, factor * view.concrete().Rb, factor * view.concrete().Rbt, key.depth, key.length,
         std::min(key.height, view.depth(trial.place)),
         joint.zone ? std::floor(*joint.zone / key.spacing + 1e-9) - 2 : 1, joint.bars.has_value()},
        trial.trace);
  });
}

void friction_or_bond(const Context& context, Reporter& report, const JointView& view) {
  if (view.joint().keys) return;
  view.search(report, context.strength, [&](const Trial& trial) {
    const Situation& situation = context.strength[trial.situation];
    return plain_joint(
        {view.shear(situation, trial.place), view.compression(situation, trial.place),
         view.depth(trial.place),
         kPlainConcrete * context.duration_factor(situation, trial.trace) * view.concrete().Rbt,
         view.joint().friction},
        trial.trace);
  });
}

void opening_of_joint(const Context& context, Reporter& report, const JointView& view) {
  const auto& bars = view.joint().bars;
  if (!bars) return;
  view.search(report, context.service, [&](const Trial& trial) {
    const PlateSection section = view.section(trial.place);
    const CrackLimit limit = bars->galvanised ? CrackLimit{kGalvanisedCrack, kGalvanisedCrack}
                                              : crack_limit(section, context.settings.exposure, 3);
    return crack_width(
        context.rules, section, view.normal_forces(context.service[trial.situation], trial.place),
        view.normal_forces(context.service_long[trial.situation], trial.place), limit, trial.trace);
  });
}

void width_of_joint(const Context& /*context*/, Reporter& report, const JointView& view) {
  Finding& finding = report.add(view.place(0), [&](Trace& trace) -> Comparison {
    return {trace("w_min", 40 * kMillimetre, dim::kLength, "1.32", "least width"),
            trace("w", view.joint().width, dim::kLength, "model", "width of the joint"), dim::kLength};
  });
  if (view.joint().width <= 150.001 * kMillimetre) return;
  finding.status = Status::warning;
  finding.reason = "a joint is normally at most 150 mm wide";
}

void grade_of_grout(const Context& context, Reporter& report, const JointView& view) {
  report.add(view.place(0), [&](Trace& trace) -> Comparison {
    double units = 0;
    for (const Joint::Side& side : view.joint().sides)
      units = std::max(units, context.model.material(side.cell).concrete.value().strength_class);
    return {trace("B_units", units, dim::kStress, "model", "class of the units"),
            trace("B_grout", view.concrete().strength_class, dim::kStress, "model",
                  "class of the grout, which may not be lower"),
            dim::kStress};
  });
}

void loop_splice(const Context& /*context*/, Reporter& report, const JointView& view) {
  const auto& bars = view.joint().bars;
  if (!bars || !bars->loop) return;
  report.add(view.place(0), [&, loop = *bars->loop, d = bars->diameter](Trace& trace) {
    trace("d", d, dim::kLength, "model", "diameter of the bars");
    return worse(
        {10 * d, trace("D_loop", loop[0], dim::kLength, "1.31", "diameter of the loop, at least 10 d"),
         dim::kLength},
        {15 * d, trace("l_loop", loop[1], dim::kLength, "1.31", "its length in the joint, at least 15 d"),
         dim::kLength});
  });
}

void pitch_of_connections(const Context& /*context*/, Reporter& report, const JointView& view) {
  const auto& bars = view.joint().bars;
  if (!bars || !bars->pitch) return;
  Finding& finding = report.add(view.place(0), [pitch = *bars->pitch](Trace& trace) -> Comparison {
    return {trace("s", pitch, dim::kLength, "model", "distance between the groups of steel"),
            trace("s_max", 3, dim::kLength, "1.33", "where they lie at ribs"), dim::kLength};
  });
  if (finding.status == Status::pass && bars->pitch > 20 * view.depth(0))
    finding.reason = "groups more than 20 thicknesses apart must lie at ribs";
}

const Registration kJointsNamed({{"manual", "1.28", CheckKind::strength, "joints are named"},
                                 "`precast = true` without `[[joints]]`",
                                 [](const Context& context, Reporter& /*report*/) {
                                   if (context.settings.precast && context.settings.joints.empty() &&
                                       !context.results.layout.points.empty())
                                     throw NotChecked(
                                         "the shell is precast, and the model has no [[joints]]");
                                 }});
const Registration kPlainJoint({{"manual", "1.29", CheckKind::strength, "joint in friction or bond",
                                 Basis::recalled},
                                "joints without keys",
                                for_joints(friction_or_bond)});
const Registration kJointTension({{"manual", "1.34", CheckKind::strength, "joint under N and M",
                                   Basis::derived},
                                  "joints",
                                  for_joints(tension_across)});
const Registration kKeys({{"manual", "1.34", CheckKind::strength, "shear keys", Basis::derived},
                          "joints with keys",
                          for_joints(keys)});
const Registration kJointCracks({{"manual", "1.32", CheckKind::crack, "crack width of a joint",
                                  Basis::recalled},
                                 "joints with bars",
                                 for_joints(opening_of_joint)});
const Registration kLoops({{"manual", "1.31", CheckKind::detailing, "loop splices"},
                           "joints with loops",
                           for_joints(loop_splice)});
const Registration kJointWidth({{"manual", "1.32", CheckKind::detailing, "width of a joint"},
                                "joints",
                                for_joints(width_of_joint)});
const Registration kPitch({{"manual", "1.33", CheckKind::detailing, "pitch of the connections"},
                           "joints with a `pitch`",
                           for_joints(pitch_of_connections)});
const Registration kGrout({{"manual", "1.60", CheckKind::detailing, "grade of the grout"},
                           "joints",
                           for_joints(grade_of_grout)});

}  // namespace
}  // namespace svod::manual
