#include "codecheck/prestress.hpp"

#include <algorithm>

#include "codecheck/clause.hpp"
#include "codecheck/section/rules.hpp"
#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

/// The losses along the tendons of a model.
class Losses {
 public:
  Losses(const Model& model, const TendonIndex& index) : model_(model), index_(index) {
    for (const Tendon& tendon : model.tendons) {
      jacked_.push_back(forces_after_friction(tendon.points, tendon.jack));
      double& length = lengths_.emplace_back(0);
      for (size_t k = 1; k < tendon.points.size(); ++k)
        length += norm(tendon.points[k].position - tendon.points[k - 1].position);
    }
  }

  [[nodiscard]] const std::vector<double>& after_friction(const Tendon& tendon) const {
    return jacked_[number(tendon)];
  }
  [[nodiscard]] double length(const Tendon& tendon) const { return lengths_[number(tendon)]; }

  /// The stress that is left in a segment of a tendon with steel.
  double stress_left(const Tendon& tendon, int segment, Trace& trace) const {
    const TendonSteel& steel = tendon.steel.value();
    const Material& grade = model_.materials[steel.material];
    const double stress =
        trace("sigma_0", tendon.jack.force / steel.area, dim::kStress, "model", "stress at the jack");
    const double force = after_friction(tendon)[segment];
    const LossInput in{grade,
                       model_.material(tendon.points[segment].cell),
                       steel,
                       model_.check ? model_.check->humidity : Humidity::normal,
                       stress,
                       stress - force / steel.area,
                       trace("l", length(tendon), dim::kLength, "model", "length of the tendon"),
                       concrete_stress(tendon, segment) / (force / steel.area)};
    const double lost = rules_of(grade.code).losses(in, trace);
    return trace("sigma_p", stress - lost, dim::kStress, "model", "what is left, and acts on the concrete");
  }

 private:
  [[nodiscard]] size_t number(const Tendon& tendon) const { return &tendon - model_.tendons.data(); }

  /// At a tendon, under all that cross the same section, before any loss but friction. The weight of the
  /// structure and a shell beside a beam would both lower it, and are left out.
  [[nodiscard]] double concrete_stress(const Tendon& tendon, int segment) const {
    const TendonPoint& point = tendon.points[segment];
    const double force = after_friction(tendon)[segment];
    if (const ShellSection* shell = model_.section(point.cell)->shell()) {
      const double h = shell->thickness(point.anchor);
      const double height = dot(point.position - point.anchor, unit(model_.mesh.area_vector(point.cell))) -
                            mid_surface_offset(*shell, point.anchor);
      return force / (tendon.steel.value().spacing * h) *
             (1 + 12 * square(std::min(std::abs(height) / h, 0.5)));
    }
    const BeamAxis axis = place_line(model_, point.cell);
    const double s = std::clamp(dot(point.anchor - axis.nodes[0], axis.frame.e1) / axis.length, 0.0, 1.0);
    const BeamProperties p = model_.section(point.cell)->beam()->shape_at(point.anchor).properties();
    const Vec3 own = axis.frame.to_local(point.position - axis.point(s, Level::centroid));
    const auto from = [&](double other, double y, double z) {
      return other * (1 / p.area + own.z * z / p.Iy + own.y * y / p.Iz);
    };
    double stress = from(force, own.y, own.z);
    for (const TendonIndex::Crossing& other : index_.at(point.cell, s)) {
      if (other.tendon != &tendon)
        stress += from(after_friction(*other.tendon)[other.segment], other.y, other.z);
    }
    return std::max(0.0, stress);
  }

  const Model& model_;
  const TendonIndex& index_;
  std::vector<std::vector<double>> jacked_;
  std::vector<double> lengths_;
};

void stress_of_tendons(const Context& context, Reporter& report) {
  const Losses losses(context.model, context.tendons);
  for (const Tendon& tendon : context.model.tendons) {
    const int weakest = static_cast<int>(std::ranges::min_element(tendon.forces) - tendon.forces.begin());
    const Place place{tendon.set, tendon.points[weakest].cell, tendon.points[weakest].position};
    if (!tendon.steel) {
      report.not_checked(place,
                         "the prestress is applied as given; name the `material` and `area` of the tendon to "
                         "check it and find its losses");
      continue;
    }
    const Material& grade = context.model.materials[tendon.steel->material];
    Finding& finding = report.add(place, [&](Trace& trace) {
      const Steel& steel = grade.steel.value();
      losses.stress_left(tendon, weakest, trace);
      const double most = trace("sigma_p,max", std::ranges::max(tendon.forces) / tendon.steel->area,
                                dim::kStress, "model", "the most that is left anywhere");
      const double limit =
          context.rules.prestress_limit(steel, tendon.steel->electric, losses.length(tendon));
      return worse({tendon.jack.force / tendon.steel->area,
                    trace("sigma_0,max", limit, dim::kStress, context.rules.ids.materials,
                          "greatest stress at the jack"),
                    dim::kStress},
                   {most, trace("Rs", steel.Rs, dim::kStress, context.rules.ids.materials, "design strength"),
                    dim::kStress});
    });
    finding.basis = weaker(finding.basis, grade.basis);
  }
}

const Registration kTendons({"S12"}, {"B12"}, CheckKind::strength, "prestress and its losses", "tendons",
                            stress_of_tendons);

}  // namespace

void apply_prestress(Model& model) {
  const TendonIndex index(model);
  const Losses losses(model, index);
  for (Tendon& tendon : model.tendons) {
    tendon.forces = losses.after_friction(tendon);
    for (int segment = 0; tendon.steel && segment < count_of(tendon.forces); ++segment) {
      Trace silent;
      tendon.forces[segment] = tendon.steel->area * losses.stress_left(tendon, segment, silent);
      if (!(tendon.forces[segment] > 0))
        throw InputError(tendon.source,
                         "the losses leave no prestress at " + format_point(tendon.points[segment].position));
    }
    std::ranges::copy(prestress_loads(tendon.points, tendon.forces),
                      std::back_inserter(model.cases[tendon.load_case].prestress));
  }
}

}  // namespace svod
