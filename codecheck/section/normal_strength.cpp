#include "codecheck/section/normal_strength.hpp"

#include <algorithm>

#include "codecheck/search.hpp"
#include "codecheck/section/plate_section.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

/// Limits of the steel's strain with and without a plateau (SP 63, 6.2.14).
constexpr double kEs2 = 0.025, kEs2NoPlateau = 0.015;
/// Ends the search in a direction that no bar holds.
constexpr double kWidestCrackStrain = 0.1;
/// The strain across a compression at which the concrete is fully softened, as it is in pure shear.
constexpr double kSofteningStrain = 0.002;

double concrete_limit(const ConcreteDiagram& diagram, const RcSection::ConcreteStrain& e) {
  return e.opposite < 0 ? diagram.eb2 - (diagram.eb2 - diagram.eb0) * e.opposite / e.most_compressed
                        : diagram.eb2;
}

struct LimitState {
  double factor = 0;
  SectionVector strains;
};

/// Follows the section under proportional forces to within half a per cent of its first strain limit.
LimitState limit_state(const RcSection& section, const ConcreteDiagram& diagram, const CrackedSection& law,
                       const SectionVector& forces, SectionVector strains) {
  std::optional<LimitState> best;
  double low = 0, high = 0;  // work at which the strains are within their limits, and beyond them
  for (int step = 0; step < 40; ++step) {
    const double work = forces.dot(strains);
    double next = work * 0.998 / strain_share(section, diagram, strains);
    if (low > 0 && high > 0 && (step > 8 || next <= low || next >= high)) next = std::sqrt(low * high);
    strains *= next / work;
    const std::optional<double> factor = law.balance(forces, strains);
    const double share = strain_share(section, diagram, strains);
    if (!factor || share > 1) {
      high = next;
      if (!factor) strains *= 0.5;
      continue;
    }
    low = next;
    best = {*factor, strains};
    if (share > 0.995 || (high > 0 && high < 1.002 * low)) break;
  }
  if (!best) throw NotChecked("the strains of the cracked section did not converge");
  return *best;
}

bool carries(const RcSection& section, const ConcreteDiagram& diagram, const CrackedSection& law,
             const SectionVector& forces) {
  const std::optional<SectionVector> strains = law.strains_under(forces);
  if (!strains || strain_share(section, diagram, *strains) > 1) return false;
  for (int k = 0; section.softens() && law.layers && k < CrackedSection::Layers::kCount; ++k) {
    const Tensor2 e = plate_strain(*strains, law.layers->height[k]);
    if (e.major() > 0 && -law.concrete.stress(e.minor()) > kSoftenedStrength * diagram.Rb) return false;
  }
  return true;
}

/// Weakens the layers that are cracked across their compression. Returns the mean factor, weighted by their
/// forces.
double soften(CrackedSection& law, const SectionVector& strains) {
  double force = 0, lost = 0;
  for (int k = 0; law.layers && k < CrackedSection::Layers::kCount; ++k) {
    const Tensor2 e = plate_strain(strains, law.layers->height[k]);
    if (e.minor() > -1e-6) continue;
    const double own = -law.concrete.stress(e.minor()) * law.layers->thickness[k];
    law.layers->strength[k] =
        1 - (1 - kSoftenedStrength) * std::clamp(e.major() / kSofteningStrain, 0.0, 1.0);
    force += own;
    lost += own * (1 - law.layers->strength[k]);
  }
  return force > 0 ? 1 - lost / force : 1;
}

void record_limit(const char* id, const RcSection& section, const ConcreteDiagram& diagram,
                  const CrackedSection& law, const LimitState& limit, Trace& trace) {
  const RcSection::ConcreteStrain e = section.concrete_strain(limit.strains);
  trace("eps_b", std::max(0.0, -e.most_compressed), dim::kNone, id,
        "largest compressive strain of the concrete at the limit");
  trace("eps_b,ult", concrete_limit(diagram, e), dim::kNone, id, "its limit");
  double largest = 0;
  for (int i = 0; i < count_of(law.bars); ++i) {
    const double strain = law.bars[i].pick.dot(limit.strains);
    largest = std::max(largest, strain);
    trace("sigma_s" + std::to_string(i + 1), law.bars[i].law.stress(strain), dim::kStress, id,
          (section.bars()[i].steel->grade + ", " + section.describe_bar(i)).c_str());
  }
  trace("eps_s", largest, dim::kNone, id,
        "largest strain of a bar at the limit (0.025, or 0.015 without a plateau)");
  section.record(law.respond(limit.strains).forces, "_u", id, trace);
  trace("k_u", limit.factor, dim::kNone, id, "factor on the design forces at the limit");
}

}  // namespace

CrackedSection design_section(const RcSection& section, const ConcreteDiagram& diagram) {
  CrackedSection result = section.slices({diagram.Rb / diagram.eb1, 0, diagram.Rb});
  result.bars.reserve(section.bars().size());
  for (const RcSection::Bar& bar : section.bars()) {
    const Steel& steel = bar.steel->steel.value();
    const double left = std::max(steel.Rs - bar.prestress, 1e-3 * steel.Rs);
    // Without a plateau, the secant to the proof stress stays below the code's three-line diagram.
    const double modulus = steel.plateau ? bar.steel->E : 1 / (1 / bar.steel->E + 0.002 / left);
    result.bars.push_back({bar.pick, bar.area, {modulus, left, steel.Rsc}});
  }
  return result;
}

double strain_share(const RcSection& section, const ConcreteDiagram& diagram, const SectionVector& strains) {
  const RcSection::ConcreteStrain e = section.concrete_strain(strains);
  double share =
      std::max(-e.most_compressed / concrete_limit(diagram, e), e.most_stretched / kWidestCrackStrain);
  for (const RcSection::Bar& bar : section.bars()) {
    const double limit =
        (bar.steel->steel.value().plateau ? kEs2 : kEs2NoPlateau) - bar.prestress / bar.steel->E;
    share = std::max(share, bar.pick.dot(strains) / limit);
  }
  return share;
}

Comparison normal_strength(const SectionRules& rules, const RcSection& section, const SectionVector& forces,
                           double gamma_b, double to_beat, Trace& trace) {
  const ConcreteDiagram diagram = rules.diagram(section, gamma_b, trace);
  CrackedSection law = design_section(section, diagram);
  const SectionVector elastic = forces.cwiseProduct(law.unit_strain.cwiseAbs2()) / law.axial_stiffness;
  if (elastic.cwiseQuotient(law.unit_strain).norm() < 1e-12) return {};
  if (to_beat > 0 && carries(section, diagram, law, forces / to_beat)) return {};
  LimitState limit = limit_state(section, diagram, law, forces, elastic);
  if (const double beta = section.softens() ? soften(law, limit.strains) : 1; beta < 1) {
    trace("beta", beta, dim::kNone, rules.ids.strength,
          "mean factor on Rb for cracks across the compression");
    limit = limit_state(section, diagram, law, forces, limit.strains);
  }
  if (trace.recording()) record_limit(rules.ids.strength, section, diagram, law, limit, trace);
  return {1, limit.factor, dim::kNone, limit.factor < 0.01 ? "no bars lie where the tension is" : ""};
}

std::vector<SectionVector> design_forces(const SectionRules& rules, const RcSection& section,
                                         const SectionVector& forces, const Slenderness& slenderness,
                                         Trace& trace) {
  std::vector<SectionVector> variants;
  variants.reserve(4);
  variants.push_back(forces);
  const char* id = rules.ids.slenderness;
  for (const RcSection::CompressedAxis& axis : section.compressed_axes(forces)) {
    const double l0 = slenderness.length(axis, section.grade().E);
    if (l0 > 0)
      trace({"l0", axis.name}, l0, dim::kLength, "FE",
            "effective length, from the lowest buckling factor of the structure");
    const double ea = trace({"e_a", axis.name}, std::max({axis.depth / 30, 10 * kMillimetre, l0 / 600}),
                            dim::kLength, id, "accidental eccentricity");
    const double given = std::abs(axis.moment) / axis.force;
    const double e0 =
        trace({"e0", axis.name}, slenderness.determinate ? given + ea : std::max(given, ea), dim::kLength, id,
              slenderness.determinate ? "eccentricity of the compression, with e_a"
                                      : "eccentricity of the compression, at least e_a");
    double eta = 1;
    if (l0 > 14 * axis.gyration()) {
      const double Ncr = trace({"Ncr", axis.name}, rules.critical_force(section.grade(), axis, l0, e0, trace),
                               axis.per_width ? dim::kLineForce : dim::kForce, id, "critical force");
      if (axis.force >= Ncr) return {};
      eta = trace({"eta", axis.name}, 1 / (1 - axis.force / Ncr), dim::kNone, id,
                  "slenderness factor on the moment");
    }
    const auto change = [&](double e) -> SectionVector {
      return (std::copysign(eta * axis.force, axis.moment) * e - axis.moment) * axis.unit_moment;
    };
    for (size_t i = 0, count = variants.size(); i < count; ++i) {
      if (given < ea) {
        const SectionVector moved = variants[i] + change(given - ea);
        variants.push_back(moved);
      }
      variants[i] += change(e0);
    }
  }
  return variants;
}

}  // namespace svod
