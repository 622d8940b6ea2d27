#include "codecheck/section/cracks.hpp"

#include <algorithm>
#include <limits>

namespace svod {
namespace {

constexpr double kUnbounded = std::numeric_limits<double>::infinity();
/// The stiffness given to a cracked section that its bars cannot hold.
constexpr double kLeastStiffness = 1e-3;
/// The compression that closes a crack (SNiP II-21-75, 4.19).
constexpr double kClosingStress = 10 * kKgfPerCm2;

/// The cracked elastic section, with the modulus of the bars divided by `psi_s`.
CrackedSection elastic_section(const RcSection& section, double concrete_modulus, double psi_s) {
  CrackedSection result = section.slices({concrete_modulus, 0, kUnbounded});
  result.bars.reserve(section.bars().size());
  for (const RcSection::Bar& bar : section.bars())
    result.bars.push_back({bar.pick, bar.area, {bar.steel->E / psi_s, kUnbounded, kUnbounded}});
  return result;
}

double face_ratio(const SectionRules& rules, const RcSection& section, const SectionVector& forces,
                  int face) {
  return rules.cracking_ratio(section.tension(forces, face), section.concrete());
}

/// A section that has cracked, under one set of forces.
class Opened {
 public:
  Opened(const SectionRules& rules, const RcSection& section, const SectionVector& forces)
      : rules_(rules),
        section_(section),
        forces_(forces),
        law_(elastic_section(section, rules.cracked_modulus(section.grade()), 1)),
        strains_(law_.strains_under(forces)) {}

  /// Nothing if the bars cannot hold the section.
  [[nodiscard]] std::optional<Crack> crack(int face) const {
    if (!strains_) return std::nullopt;
    const RcSection::Tension stress = section_.tension(forces_, face);
    const double ratio = std::max(1.0, rules_.cracking_ratio(stress, section_.concrete()));
    Crack crack{section_.crack_bars(forces_, *strains_, face), ratio, 1 / ratio};
    crack.bars.strain = std::max(0.0, crack.bars.strain);
    if (ratio == 1 || stress.axial >= 0 || stress.bending <= 0 || crack.bars.strain == 0) return crack;
    // A compression stays as it is while the moment grows, and the ratio is linear in the moment.
    const auto at = [&](const RcSection::Tension& t) {
      return rules_.cracking_ratio({t.axial, t.bending, -kUnbounded, t.plastic_ratio}, section_.concrete());
    };
    const double now = at(stress), none = at({stress.axial, 0, 0, stress.plastic_ratio});
    // The force alone bends a section with unequal bars, so the first guess is a little off.
    const double guess = (1 - none) / (now - none),
                 there = at(section_.tension(section_.with_moments_scaled(forces_, guess), face));
    const double share = now > there ? guess + (1 - there) * (1 - guess) / (now - there) : guess;
    const SectionVector first = section_.with_moments_scaled(forces_, std::clamp(share, 0.0, 1.0));
    const std::optional<SectionVector> then = law_.strains_under(first);
    crack.on_cracking = then ? std::clamp(section_.crack_bars(first, *then, face).strain / crack.bars.strain,
                                          0.0, crack.on_cracking)
                             : 0;
    return crack;
  }

  /// Under a brief load.
  double width(int face, const char* suffix, Trace& trace) const {
    const char* id = rules_.ids.crack_width;
    const std::optional<Crack> open = crack(face);
    if (!open || section_.bars().empty())
      return trace({"a", suffix}, 1, dim::kLength, id, "the bars cannot hold the cracked section");
    trace({"eps_s", suffix}, open->bars.strain, dim::kNone, id,
          "sigma_s / Es across the crack, in the cracked elastic section");
    trace({"sigma_s", suffix}, open->bars.strain * section_.bars().front().steel->E, dim::kStress, id,
          "that strain as a stress");
    trace({"ds", suffix}, open->bars.diameter, dim::kLength, "model",
          "diameter of the bars across the crack");
    return rules_.crack_width(*open, suffix, trace);
  }

  /// The bar whose stress is the nearest to 0.8 Rs,ser.
  [[nodiscard]] Comparison steel_stress() const {
    Comparison worst;
    for (const RcSection::Bar& bar : section_.bars()) {
      const Comparison own{
          bar.prestress + bar.steel->E * (strains_ ? bar.pick.dot(*strains_) : 1),
          0.8 * bar.steel->steel.value().Rs_ser, dim::kStress,
          "for the cracks to close, the steel must stay within 0.8 of its normative strength"};
      worst = worse(worst, own);
    }
    return worst;
  }

 private:
  const SectionRules& rules_;
  const RcSection& section_;
  const SectionVector& forces_;
  CrackedSection law_;
  std::optional<SectionVector> strains_;
};

Comparison closure(const Opened& open, double closing, Trace& trace) {
  const double compression = trace("sigma_b", closing, dim::kStress, "B8",
                                   "compression across the cracks under the long-term loads");
  const Comparison steel = open.steel_stress();
  trace("sigma_0+sigma_a", steel.demand, dim::kStress, "B8", "stress of the steel under all loads");
  return worse({kClosingStress, std::max(0.0, compression), dim::kStress,
                "cracks of category 2 must close under the long-term loads"},
               steel);
}

}  // namespace

double cracking_ratio(const SectionRules& rules, const RcSection& section, const SectionVector& forces) {
  double ratio = 0;
  for (int face = 0; face < RcSection::kFaces; ++face)
    ratio = std::max(ratio, face_ratio(rules, section, forces, face));
  return ratio;
}

Comparison crack_formation(const SectionRules& rules, const RcSection& section, const SectionVector& forces,
                           Trace& trace) {
  section.record(forces, "", "FE", trace);
  const double ratio = cracking_ratio(rules, section, forces);
  if (trace.recording()) {
    const int face = face_ratio(rules, section, forces, 0) >= ratio ? 0 : 1;
    const RcSection::Tension stress = section.tension(forces, face);
    trace("sigma_N", stress.axial, dim::kStress, rules.ids.cracking,
          "stress of the transformed section from N");
    trace("sigma_M", stress.bending, dim::kStress, rules.ids.cracking,
          "that from M, on the face nearest to cracking");
    trace("Rbt_ser", section.concrete().Rbt_ser, dim::kStress, rules.ids.materials,
          "tensile strength for the second group");
  }
  return {trace("M/Mcrc", ratio, dim::kNone, rules.ids.cracking, "load over the cracking load"), 1,
          dim::kNone};
}

CrackLimit crack_limit(const RcSection& section, Exposure exposure, int category) {
  CrackLimit limit{category == 2 ? 0 : 0.3 * kMillimetre, 0.4 * kMillimetre};
  if (!section.bars().empty()) limit = {category == 2 ? 0 : kUnbounded, kUnbounded};
  for (const RcSection::Bar& bar : section.bars())
    limit = stricter(limit, bar.steel->steel.value().cracks[static_cast<int>(exposure)]);
  return limit;
}

Comparison crack_width(const SectionRules& rules, const RcSection& section, const SectionVector& all_loads,
                       const SectionVector& long_term, const CrackLimit& limit, Trace& trace) {
  const char* id = rules.ids.crack_width;
  section.record(all_loads, "", "FE", trace);
  section.record(long_term, "_l", "FE, long-term", trace);
  trace("Rbt_ser", section.concrete().Rbt_ser, dim::kStress, rules.ids.materials,
        "tensile strength for the second group");
  const bool all_long = all_loads == long_term;
  std::optional<Opened> under_all, under_long;
  const auto on_face = [&](int face, Trace& own) -> std::pair<Comparison, double> {
    const double ratio = std::max(face_ratio(rules, section, all_loads, face),
                                  all_long ? 0 : face_ratio(rules, section, long_term, face));
    own("M/Mcrc", ratio, dim::kNone, rules.ids.cracking,
        own.recording()
            ? (std::string("load over the cracking load of the ") + section.face_name(face)).c_str()
            : "");
    if (ratio <= 1) return {{0, limit.short_term, dim::kLength}, ratio};
    if (!under_all) under_all.emplace(rules, section, all_loads);
    if (!under_long && !all_long) under_long.emplace(rules, section, long_term);
    const double a2 = under_all->width(face, "", own),
                 a3 = all_long ? a2 : under_long.value().width(face, "_l", own);
    const double a1 = own("a_long", rules.long_term_widening() * a3, dim::kLength, id,
                          "the width under the long-term loads, with creep");
    const Comparison sustained =
        limit.long_term > 0
            ? Comparison{a1, own("a_long,ult", limit.long_term, dim::kLength, id, "its limit"), dim::kLength}
            : closure(*under_all, section.closing_stress(long_term, all_loads, face), own);
    const double both =
        own("a_short", a1 + a2 - a3, dim::kLength, id, "a_long, and what the other loads add to it");
    return {worse(sustained,
                  {both, own("a_short,ult", limit.short_term, dim::kLength, id, "its limit"), dim::kLength}),
            ratio};
  };
  Trace silent;
  int worst_face = 0;
  std::pair<Comparison, double> worst = on_face(0, silent);
  for (int face = 1; face < RcSection::kFaces; ++face) {
    const std::pair<Comparison, double> other = on_face(face, silent);
    if (std::pair(other.first.utilisation(), other.second) <=
        std::pair(worst.first.utilisation(), worst.second))
      continue;
    worst = other;
    worst_face = face;
  }
  if (trace.recording()) return on_face(worst_face, trace).first;
  // Where nothing cracks, a search is to show the place nearest to cracking.
  return worst.first.demand > 0 ? worst.first : Comparison{1e-100 * worst.second, 1, dim::kNone};
}

StiffnessFactors secant_stiffness(const SectionRules& rules, const RcSection& section,
                                  const SectionVector& forces, Humidity humidity) {
  const StiffnessFactors uncracked = rules.uncracked_stiffness(section.concrete(), humidity);
  if (cracking_ratio(rules, section, forces) <= 1) return uncracked;
  const Opened open(rules, section, forces);
  std::optional<Crack> widest;
  for (int face = 0; face < RcSection::kFaces; ++face) {
    if (face_ratio(rules, section, forces, face) <= 1) continue;
    const std::optional<Crack> crack = open.crack(face);
    if (!crack) return {kLeastStiffness, kLeastStiffness};
    if (!widest || crack->on_cracking < widest->on_cracking) widest = crack;
  }
  const auto cracked = [&](bool long_term, double most) {
    const CrackedStiffness rule =
        rules.cracked_stiffness(section.grade(), widest.value(), long_term, humidity);
    // SP 63 puts psi_s into the section. The SNiP weighs the strains of the steel and the concrete
    // afterwards.
    const bool weighed = rule.concrete_factor != 1;
    const CrackedSection law = elastic_section(section, rule.concrete_modulus, weighed ? 1 : rule.psi_s);
    const std::optional<SectionVector> strains = law.strains_under(forces);
    if (!strains) return kLeastStiffness;
    double work = forces.dot(*strains), steel = 0;
    for (const CrackedSection::Fibre& bar : law.bars) steel = std::max(steel, bar.pick.dot(*strains));
    const double concrete = std::max(0.0, -section.concrete_strain(*strains).most_compressed);
    if (weighed) work *= (rule.psi_s * steel + rule.concrete_factor * concrete) / (steel + concrete);
    return std::clamp(section.elastic_work(forces) / work, kLeastStiffness, most);
  };
  return {cracked(false, uncracked.short_term), cracked(true, uncracked.long_term)};
}

}  // namespace svod
