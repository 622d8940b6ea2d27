// SNiP II-21-75, "Concrete and reinforced concrete structures". Its dimensional formulas are in kgf and cm.

#include <algorithm>

#include "codecheck/section/rules.hpp"

namespace svod {
namespace {

/// The elastic share of the strain of compressed concrete under a short-term load.
constexpr double kShortTermNu = 0.45;

/// The factor on k1 and k2 for an axial tension.
double tension_factor(const ShearInput& in) {
  return std::clamp(1 - 0.2 * in.N / (in.gamma_b * in.concrete.Rbt * in.b * in.h0), 0.2, 1.0);
}

double plain_shear_factor(const Concrete& concrete) {
  return concrete.aggregate == Aggregate::heavy ? 0.6 : 0.4;
}

class Snip : public SectionRules {
 public:
  Snip() : SectionRules({"B1", "B3", "B4", "B5", "B6", "B7", "B10", "B11", "B13"}) {}

  /// Table 15.
  double duration_factor(bool sustained, Humidity humidity, Trace& trace) const override {
    return trace(
        "m_b1",
        !sustained                  ? 1.1
        : humidity == Humidity::wet ? 1
                                    : 0.85,
        dim::kNone, "B1",
        sustained ? "working factor: no wind or crane acts" : "working factor: wind or a crane acts");
  }

  /// The code has a block of even stress and a limit xi_R on its depth, formulas (30) and (31). The diagram
  /// ends at the strain that gives a block of that depth as the bars yield, so both lead to the same limit.
  ConcreteDiagram diagram(const RcSection& section, double gamma_b, Trace& trace) const override {
    constexpr double eb1 = 0.0015;
    const Concrete& concrete = section.concrete();
    const double Rpr = trace("Rpr", gamma_b * concrete.Rb, dim::kStress, "B1",
                             "design strength of the concrete, with its working factors");
    const double xi_0 =
        trace("xi_0", (concrete.aggregate == Aggregate::heavy ? 0.85 : 0.8) - 0.0008 * Rpr / kKgfPerCm2,
              dim::kNone, "B2", "0.85 - 0.0008 Rpr; 0.8 for light concrete");
    // The higher limit goes with m_b1 = 0.85. An upright member under a brief load has 0.935.
    const double limit = (gamma_b < 0.9 ? 5000 : 4000) * kKgfPerCm2;
    double sigma_A = 0, yield = 0;
    for (const RcSection::Bar& bar : section.bars()) {
      const Steel& steel = bar.steel->steel.value();
      const double own = steel.Rs - bar.prestress + (steel.plateau ? 0 : 4000 * kKgfPerCm2);
      if (own <= sigma_A) continue;
      sigma_A = own;
      yield = own / bar.steel->E;
    }
    if (sigma_A == 0) return {Rpr, eb1, 0.002, 0.0035};
    const double xi_R = trace("xi_R", xi_0 / (1 + sigma_A / limit * (1 - xi_0 / 1.1)), dim::kNone, "B2",
                              "greatest depth of the compression at which the bars yield");
    return {Rpr, eb1, 0.002, std::max(0.002, (eb1 / 2 + xi_R * yield) / (1 - xi_R))};
  }

  /// With the whole load lasting.
  double critical_force(const Material& grade, const RcSection::CompressedAxis& axis, double l0, double e0,
                        Trace& trace) const override {
    const Concrete& concrete = grade.concrete.value();
    const double least = 0.5 - 0.01 * l0 / axis.depth - 0.001 * 0.85 * concrete.Rb / kKgfPerCm2;
    const double t = trace({"t", axis.name}, std::max(e0 / axis.depth, least), dim::kNone, "B4",
                           "e0 / h, at least 0.5 - 0.01 l0 / h - 0.001 Rpr");
    const double k_dl =
        trace({"k_dl", axis.name}, concrete.aggregate == Aggregate::light_porous_sand ? 3.5 : 2, dim::kNone,
              "B4", "1 + beta, for a lasting load");
    return 6.4 / square(l0) *
           (grade.E * axis.inertia / k_dl * (0.11 / (0.1 + t) + 0.1) + axis.steel_rigidity);
  }

  double plate_shear_capacity(const ShearInput& in, Trace& trace) const override {
    const double k1 = trace({"k1", in.axis}, 1.25 * plain_shear_factor(in.concrete) * tension_factor(in),
                            dim::kNone, "B5", "0.75 for a slab of heavy concrete; less in tension");
    return trace({"Q_u", in.axis}, k1 * in.gamma_b * in.concrete.Rbt * in.h0, dim::kLineForce, "B5",
                 "k1 Rp h0");
  }

  double beam_shear_capacity(const ShearInput& in, Trace& trace) const override {
    const double Rp = in.gamma_b * in.concrete.Rbt, b = in.b, h0 = in.h0;
    const double Rpr = in.gamma_b * std::min(in.concrete.Rb, 175 * kKgfPerCm2);
    const double k1 = trace({"k1", in.axis}, plain_shear_factor(in.concrete) * tension_factor(in), dim::kNone,
                            "B5", "0.6 for heavy concrete; less in tension");
    const double k2 =
        trace({"k2", in.axis},
              std::array{2.0, 1.75, 1.5}[static_cast<int>(in.concrete.aggregate)] * tension_factor(in),
              dim::kNone, "B5", "2 for heavy concrete; less in tension");
    const double qx = trace({"qx", in.axis}, in.qsw >= Rp * b / 2 && in.spacing <= h0 ? in.qsw : 0,
                            dim::kLineForce, "B5", "stirrups; not counted if too light or too far apart");
    const double moment = k2 * Rp * b * h0 * h0;
    const double tied = qx > 0 ? std::min(2 * std::sqrt(moment * qx), 0.75 * moment / in.spacing) : 0;
    return trace({"V_u", in.axis}, std::min(0.35 * Rpr * b * h0, std::max(k1 * Rp * b * h0, tied)),
                 dim::kForce, "B5",
                 "k1 Rp b h0, or 2 sqrt(k2 Rp b h0^2 qx) up to 0.75 k2 Rp b h0^2 / u; at most 0.35 Rpr b h0");
  }

  [[nodiscard]] double punching_factor(const Concrete& concrete) const override {
    return concrete.aggregate == Aggregate::heavy ? 1 : 0.8;
  }

  /// M_r <= RpII W_T, about a kern point that lies at 0.8 W0 / F in compression and at W_T / F in tension.
  [[nodiscard]] double cracking_ratio(const RcSection::Tension& stress,
                                      const Concrete& concrete) const override {
    const double eccentric = stress.axial < 0 ? (stress.bending + 0.8 * stress.axial) / stress.plastic_ratio
                                              : stress.bending / stress.plastic_ratio + stress.axial;
    return std::max(eccentric, stress.largest_axial) / concrete.Rbt_ser;
  }

  /// The code's block of even stress is about half as deep as the triangle of this section.
  [[nodiscard]] double cracked_modulus(const Material& grade) const override {
    return kShortTermNu * grade.E;
  }

  double crack_width(const Crack& crack, const char* suffix, Trace& trace) const override {
    const RcSection::CrackBars& bars = crack.bars;
    const double k =
        trace({"k", suffix}, bars.axial_tension ? 1.2 : 1, dim::kNone, "B7", "with or without axial tension");
    const double eta = trace({"eta", suffix}, bars.bond, dim::kNone, "B7", "surface of the bars");
    const double mu =
        trace({"mu", suffix}, std::min(bars.ratio, 0.02), dim::kNone, "B7", "Fa / (b h0), at most 0.02");
    const double d = bars.area > 0 ? bars.diameter / kMillimetre : 40;
    return trace({"a", suffix}, k * eta * bars.strain * 20 * (3.5 - 100 * mu) * std::cbrt(d) * kMillimetre,
                 dim::kLength, "B7", "k eta eps_s 20 (3.5 - 100 mu) d^(1/3), in mm");
  }

  [[nodiscard]] double long_term_widening() const override { return 1.5; }

  [[nodiscard]] StiffnessFactors uncracked_stiffness(const Concrete& concrete,
                                                     Humidity humidity) const override {
    const double k_p = concrete.aggregate == Aggregate::light_porous_sand ? 0.7 : 0.85;
    return {k_p, k_p / (1 + concrete.creep[static_cast<int>(humidity)])};
  }

  /// psi_a is taken without its term for an axial force, which would lower it; psi_b is 0.9.
  [[nodiscard]] CrackedStiffness cracked_stiffness(const Material& grade, const Crack& crack, bool long_term,
                                                   Humidity humidity) const override {
    const double s = long_term ? 0.8 : crack.bars.bond > 1.1 ? 1 : 1.1;
    const double nu = !long_term ? kShortTermNu : humidity == Humidity::dry ? 0.1 : 0.15;
    return {cracked_modulus(grade), std::min(1.0, 1.25 - s / crack.over_cracking), 0.9 * kShortTermNu / nu};
  }

  /// Clause 1.21.
  [[nodiscard]] double deflection_limit(double span) const override {
    return span < 6 ? span / 200 : span <= 7.5 ? 0.03 : span / 250;
  }

  /// Table 4; the symbols have the numbers of its rows.
  double losses(const LossInput& in, Trace& trace) const override {
    const TendonSteel& tendon = in.tendon;
    const Steel& steel = in.steel.steel.value();
    const Concrete& concrete = in.concrete.concrete.value();
    const double s = in.stress / kKgfPerCm2, Ea = in.steel.E / kKgfPerCm2,
                 grade = concrete.mean_strength() / kKgfPerCm2;
    const auto loss = [&](const char* symbol, double value, const char* meaning) {
      return trace(symbol, std::max(0.0, value) * kKgfPerCm2, dim::kStress, "B12", meaning);
    };
    const double relaxation = tendon.electric ? (steel.wire ? 0.05 : 0.03) * s
                              : steel.wire    ? (0.27 * in.stress / steel.Rs_ser - 0.1) * s
                                              : 0.1 * s - 200;
    double sum = tendon.pretensioned ? loss("sigma_1", relaxation, "relaxation of the steel") : 0;
    if (tendon.pretensioned && concrete.heat_cured)
      sum += loss("sigma_2", 12.5 * tendon.temperature, "12.5 dt, while the concrete is cured");
    if (!tendon.electric) sum += loss("sigma_3", Ea * tendon.anchor_set / in.length, "set of the anchors");
    sum += loss("sigma_4", in.friction / kKgfPerCm2, "friction");
    if (tendon.pretensioned && !tendon.electric) sum += loss("sigma_5", 300, "shortening of the mould");
    const double sigma_b = trace("sigma_b", in.concrete_stress(sum), dim::kStress, "B12",
                                 "compression of the concrete at the tendon after those losses");
    const double s_b =
        sigma_b / trace("R0", tendon.transfer_strength.value_or(0.7 * concrete.mean_strength()), dim::kStress,
                        "model", "cube strength at transfer");
    const double k = concrete.heat_cured ? 0.85 : 1,
                 a = grade > 290   ? 0.6
                     : grade > 190 ? 0.5
                                   : 0.4,
                 b = grade > 290 ? 1.5 : 3;
    sum +=
        tendon.pretensioned
            ? loss("sigma_6", k * (500 * std::min(s_b, a) + 1000 * b * std::max(0.0, s_b - a)), "rapid creep")
            : loss("sigma_7", relaxation, "relaxation of the steel");
    const int high = grade < 410 ? 0 : grade < 510 ? 1 : 2;
    const auto shrinkage = !tendon.pretensioned  ? std::array{300, 350, 400}
                           : concrete.heat_cured ? std::array{350, 400, 500}
                                                 : std::array{400, 500, 600};
    sum += loss("sigma_8", shrinkage[high], "shrinkage");
    sum += loss("sigma_9", k * (s_b <= 0.6 ? 2000 * s_b : 4000 * (s_b - 0.3)), "creep");
    if (tendon.joint_slip > 0)
      sum += loss("sigma_11", Ea * tendon.joint_slip / in.length, "closing of the joints");
    return loss("d_total", std::max(sum / kKgfPerCm2, 1000.0), "their sum, at least 1000 kgf/cm2");
  }

  /// The stress and its scatter p must stay within the normative strength, or 0.8 of it for wire.
  [[nodiscard]] double prestress_limit(const Steel& steel, bool electric, double length) const override {
    const double most = (steel.wire ? 0.8 : 1) * steel.Rs_ser;
    return electric ? most - (300 + 3600 / length) * kKgfPerCm2 : most / 1.05;
  }

  [[nodiscard]] double least_ratio(std::optional<double> slenderness) const override {
    const double ratio = slenderness.value_or(0);
    return ratio < 17 ? 0.0005 : ratio <= 35 ? 0.001 : ratio <= 83 ? 0.002 : 0.0025;
  }

  [[nodiscard]] double cover(double depth, bool plate, Exposure /*exposure*/,
                             bool /*precast*/) const override {
    return (plate ? (depth <= 100 * kMillimetre ? 10 : 15) : (depth < 250 * kMillimetre ? 15 : 20)) *
           kMillimetre;
  }
};

}  // namespace

const SectionRules& snip_rules() {
  static const Snip rules;
  return rules;
}

}  // namespace svod
