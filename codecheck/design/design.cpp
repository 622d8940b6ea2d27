#include "codecheck/design/design.hpp"

#include "codecheck/design/sizing.hpp"
#include "codecheck/section/from_model.hpp"
#include "codecheck/section/rules.hpp"

namespace svod {

double utilisation_at(const Judge& judge, const std::vector<Situation>& situations, int place) {
  if (situations.empty()) return 0;
  const int count = static_cast<int>(situations.size());
  Worst worst = survey(judge, count, place);
  if (worst.utilisation <= 1) settle(judge, count, place, 1, worst);
  return worst.obstacle.empty() ? worst.utilisation : Comparison::kGreatestUtilisation;
}

std::optional<double> least_factor(const std::function<double(double)>& utilisation, double least,
                                   double start, double most) {
  constexpr double near = 0.985;
  double fails = 0, factor = start;
  std::optional<double> holds;
  for (int step = 0; step < 30; ++step) {
    const double u = utilisation(factor);
    if (u <= 1) {
      holds = factor;
      if (u >= near || factor <= least || fails >= near * factor) break;
    } else {
      fails = factor;
      if (factor >= most || (holds && fails >= near * *holds)) break;
    }
    // Where the steel governs, the utilisation is about one over the factor. Elsewhere the steps must grow.
    const double ratio = std::clamp(u / 0.993, 0.3, 2.0);
    factor = std::clamp(factor * std::pow(ratio, 1.1 + step * step), least, most);
    if (holds && fails > 0 && (step > 2 || factor <= fails || factor >= *holds))
      factor = std::sqrt(fails * *holds);
  }
  return holds;
}

double design_cover(const Context& context, double depth, bool plate, double diameter) {
  const CheckSettings& settings = context.settings;
  return std::max(diameter, settings.design.value().cover.value_or(
                                context.rules.cover(depth, plate, settings.exposure, settings.precast)));
}

void design_bars(const Context& context, const Zone& zone, Section& section, Reinforcement& summary,
                 RequiredSteel& fields) {
  if (context.strength.empty()) return;
  const ResultLayout& layout = context.results.layout;
  if (auto* shell = std::get_if<ShellSection>(&section.kind); shell != nullptr && !shell->profile.ribbed()) {
    fields.shell.resize(layout.points.size());
    fields.shell_strength.resize(layout.points.size());
    design_plate(context, zone, *shell, summary, fields);
  }
  if (auto* beam = std::get_if<BeamSection>(&section.kind);
      beam != nullptr && beam->shape.type != ShapeType::general) {
    fields.beam.resize(layout.point_of.size());
    fields.beam_strength.resize(layout.point_of.size());
    design_beam(context, zone, *beam, summary, fields);
  }
}

double steel_mass(const Context& context, const Zone& zone) {
  const Model& model = context.model;
  const auto density = [&](int material) { return model.materials[material].density.value_or(0); };
  double mass = 0;
  for (const int cell : zone.cells) {
    double per_measure = 0;
    if (const ShellSection* shell = zone.section->shell()) {
      for (const RebarLayer& layer : shell->rebar) per_measure += density(layer.material) * layer.area;
    } else {
      const BeamSection& beam = *zone.section->beam();
      double cover = beam.shape.depth;
      for (const BarRow& row : beam.rebar) {
        per_measure += density(row.material) * row.count * bar_area(row.diameter);
        cover = std::min(cover, row.depth - row.diameter / 2);
      }
      if (beam.stirrups && !beam.rebar.empty()) {
        const BeamShape shape = beam.shape_at(model.mesh.centre(cell));
        const double inset = 2 * cover - beam.stirrups->diameter, height = shape.depth - inset;
        const double width =
            (shape.type == ShapeType::rectangle || shape.type == ShapeType::box ? shape.width : shape.web) -
            inset;
        const double length = shape.is_round() ? kPi * height : beam.stirrups->legs * height + 2 * width;
        per_measure += density(beam.stirrups->material) * bar_area(beam.stirrups->diameter) * length /
                       beam.stirrups->spacing;
      }
    }
    mass += per_measure * model.mesh.measure(cell);
  }
  return mass;
}

}  // namespace svod
