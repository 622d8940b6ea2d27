#include "codecheck/context.hpp"

#include <algorithm>
#include <limits>

#include "codecheck/combinations.hpp"
#include "codecheck/cylinders.hpp"
#include "codecheck/edge_layers.hpp"
#include "codecheck/section/from_model.hpp"
#include "codecheck/section/rules.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

std::vector<Zone> make_zones(const Model& model, const ResultLayout& layout) {
  std::vector<Zone> zones;
  for (const Section& section : model.sections) {
    zones.push_back({&section, section.material < 0 ? nullptr : &model.materials[section.material]});
  }
  for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
    if (model.section_of[cell] >= 0) zones[model.section_of[cell]].cells.push_back(cell);
  }
  for (int p = 0; p < count_of(layout.points); ++p)
    zones[model.section_of[layout.points[p].cell]].points.push_back(p);
  for (int m = 0; m < count_of(layout.members); ++m)
    zones[model.section_of[layout.members[m]]].members.push_back(m);
  std::erase_if(zones, [](const Zone& zone) { return zone.material == nullptr || zone.cells.empty(); });
  return zones;
}

bool same_loads(const Combination& a, const Combination& b) {
  const auto within = [](const Combination& x, const Combination& y) {
    return std::ranges::all_of(x.terms, [&](const Combination::Term& term) {
      return term.factor == 0 || std::ranges::any_of(y.terms, [&](const Combination::Term& other) {
               return other.load_case == term.load_case && other.factor == term.factor;
             });
    });
  };
  return within(a, b) && within(b, a);
}

void tell_sheets_apart(Context& context) {
  const ResultLayout& layout = context.results.layout;
  context.bends_as_strip.resize(layout.points.size());
  std::map<const Sheet*, std::vector<int>> points;
  for (int p = 0; !context.model.roof && p < count_of(layout.points); ++p)
    points[&context.shapes.of(layout.points[p].cell)].push_back(p);
  for (const auto& [sheet, own] : points) {
    const CylinderAction action = cylinder_action(context, *sheet, own);
    if (action == CylinderAction::short_shell) context.short_shells.insert(sheet);
    for (const int p : own)
      context.bends_as_strip[p] = sheet->kind == Sheet::Kind::flat || action == CylinderAction::arch;
  }
}

double longest_length(const Context& context, const Situation& situation) {
  const Model& model = context.model;
  const ResultLayout& layout = context.results.layout;
  double most = 0;  // compression over rigidity
  for (const Zone& zone : context.zones) {
    for (const int p : zone.points) {
      if (context.bends_as_strip[p])
        most = std::max(
            most, -12 * situation.state.shell[p].N.minor() /
                      (zone.material->E * square(layout.points[p].thickness) * layout.points[p].thickness));
    }
    for (size_t i = 0; zone.section->beam() != nullptr && i < zone.members.size(); ++i) {
      const double compression = -context.tendons.with_bonded(situation.state.members[zone.members[i]],
                                                              zone.cells[i], situation.loading)[2][0];
      if (compression <= 0) continue;
      const BeamProperties shape =
          zone.section->beam()->shape_at(model.mesh.centre(zone.cells[i])).properties();
      most = std::max(most, compression / (zone.material->E * std::max(shape.Iy, shape.Iz)));
    }
  }
  // Beyond this it is not a compression that sets the factor, but, say, a beam that tips sideways.
  const double shortest = kPi / std::sqrt(situation.buckling_factor * most);
  return std::max(2 * context.extent, shortest < 10 * context.extent ? shortest : 0);
}

}  // namespace

Context::Context(const Model& checked, const Results& solved, Analyses& runner)
    : model(checked),
      results(solved),
      settings(checked.check.value()),
      rules(rules_of(settings.code)),
      analyses(runner),
      extent(model.mesh.extent()),
      zones(make_zones(model, results.layout)),
      incidence(model.mesh),
      point_actions(model, results.layout, incidence),
      shapes(model.mesh, incidence),
      tendons(model) {
  for (Zone& zone : zones) {
    prepare(zone);
    for (const Tendon& tendon : model.tendons) {
      const auto in_zone = [&](const TendonPoint& point) {
        return model.section(point.cell) == zone.section;
      };
      if (!tendon.steel || !tendon.steel->bonded || std::ranges::none_of(tendon.points, in_zone)) continue;
      const CrackLimit own =
          model.materials[tendon.steel->material].steel.value().cracks[static_cast<int>(settings.exposure)];
      zone.tendon_cracks = stricter(own, zone.tendon_cracks.value_or(own));
    }
  }
  std::vector<Combination> first_group;
  for (const Combination& combination : model.combinations) {
    if (combination.group == 1) {
      ultimate.push_back(
          {combination, &combination, same_loads(combination, sustained_part(model, combination))});
      first_group.push_back(combination);
    } else if (combination.group == 2) {
      service.push_back(
          {combination, &combination, same_loads(combination, long_term_part(model, combination))});
      service_long.push_back({long_term_part(model, combination), &combination, true});
    }
  }
  strength = ultimate;
  for (const Situation& whole : ultimate) {
    const Combination part = sustained_part(model, whole.loading);
    if (std::ranges::none_of(strength,
                             [&](const Situation& s) { return s.sustained && same_loads(s.loading, part); }))
      strength.push_back({part, whole.whole, true});
  }
  const EdgeLayers edge_layers(model, results.layout, incidence);
  for (std::vector<Situation>* situations : {&strength, &service, &service_long}) {
    parallel_for(count_of(*situations), 1, [&](int s) {
      LoadState& state = (*situations)[s].state;
      state.add_forces(0, results.cases.front());
      for (const auto& [load_case, factor] : (*situations)[s].loading.terms) {
        if (factor != 0) state.add_forces(factor, results.cases[load_case]);
      }
      point_actions.average(state);
      edge_layers.apply(state);
    });
  }
  parallel_for(count_of(ultimate), 1, [&](int s) { ultimate[s].state = strength[s].state; });

  buckling = analyses.buckling(first_group);
  Trace silent;
  double least = std::numeric_limits<double>::infinity();  // stands in for the parts, which are not analysed
  for (int s = 0; s < count_of(ultimate); ++s)
    least = std::min(least, ultimate[s].buckling_factor = buckling_factor(s, silent));
  for (int s = 0; s < count_of(strength); ++s)
    strength[s].buckling_factor = s < count_of(ultimate) ? ultimate[s].buckling_factor : least;
  tell_sheets_apart(*this);
  for (std::vector<Situation>* situations : {&ultimate, &strength})
    parallel_for(count_of(*situations), 1,
                 [&](int s) { (*situations)[s].longest = longest_length(*this, (*situations)[s]); });
}

void Context::prepare(Zone& zone) const {
  const ShellSection* shell = zone.section->shell();
  zone.plate.reset();
  if (shell != nullptr && zone.material->concrete && !shell->thickness.varies() && !shell->profile.ribbed() &&
      std::ranges::none_of(shell->rebar, &RebarLayer::skew))
    zone.plate = plate_at(*this, zone, zone.points.front());
}

Place Context::place_of_point(int point) const {
  const ResultPoint& p = results.layout.points[point];
  return {model.section(p.cell)->set, p.cell, model.mesh.points[p.node], point};
}

Place Context::place_of_cell(int cell) const {
  return {model.section(cell)->set, cell, model.mesh.centre(cell)};
}

double Context::buckling_factor(int situation, Trace& trace) const {
  const Spectrum& spectrum = buckling[situation];
  const double found =
      spectrum.modes.empty()
          ? trace("lambda_FE", spectrum.searched_to, dim::kNone, "FE", "no buckling factor exists below this")
          : trace("lambda_FE", spectrum.modes[0].value, dim::kNone, "FE",
                  "lowest linear buckling factor, with the initial modulus");
  double inner = 0;  // the largest share of its own critical force, with its nodes held, that a beam carries
  for (int m = 0; m < count_of(results.layout.members); ++m) {
    const int cell = results.layout.members[m];
    const BeamSection* beam = model.section(cell)->beam();
    if (beam == nullptr) continue;
    const BeamProperties shape = beam->shape_at(model.mesh.centre(cell)).properties();
    const double euler = square(kPi / model.mesh.measure(cell)) * model.material(cell).E *
                         Tensor2{shape.Iy, shape.Iz, shape.Iyz}.minor();
    for (const Six& forces :
         tendons.with_bonded(ultimate[situation].state.members[m], cell, ultimate[situation].loading))
      inner = std::max(inner, -forces[0] / (model.releases.contains(cell) ? euler : 4 * euler));
  }
  return trace("lambda", 1 / (1 / found + inner), dim::kNone, "Dunkerley",
               "with the buckling of beams between their nodes");
}

double Context::duration_factor(const Situation& situation, Trace& trace) const {
  return rules.duration_factor(situation.sustained, settings.humidity, trace);
}

std::optional<double> Context::span() const {
  if (settings.span || !model.roof) return settings.span;
  return 2 * std::min(model.roof->a, model.roof->b);
}

}  // namespace svod
