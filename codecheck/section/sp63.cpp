// SP 63.13330, "Concrete and reinforced concrete structures".

#include <algorithm>

#include "codecheck/section/rules.hpp"
#include "core/interpolate.hpp"

namespace svod {
namespace {

/// eb1_red (6.1.21) under a short-term load.
double short_term_strain(const Concrete& concrete) {
  return concrete.aggregate == Aggregate::heavy ? 0.0015 : 0.0022;
}

/// phi_n of 8.1.34, for a mean axial stress with tension positive.
double axial_factor(const ShearInput& in) {
  const double stress = in.N / in.area / in.gamma_b;
  if (stress > 0) return std::max(0.0, 1 - stress / (2 * in.concrete.Rbt));
  return std::max(0.0, std::min({1 - stress / in.concrete.Rb, 1.25, 2.5 * (1 + stress / in.concrete.Rb)}));
}

class Sp63 : public SectionRules {
 public:
  Sp63() : SectionRules({"S1", "S5", "S4", "S6", "S8", "S9", "S10", "S11", "S13"}) {}

  double duration_factor(bool sustained, Humidity /*humidity*/, Trace& trace) const override {
    return trace("gamma_b1", sustained ? 0.9 : 1, dim::kNone, "S1",
                 sustained ? "working factor: only the permanent and long-term loads act"
                           : "working factor: all loads act");
  }

  ConcreteDiagram diagram(const RcSection& section, double gamma_b, Trace& trace) const override {
    const double eb1 = short_term_strain(section.concrete());
    return {trace("Rb", gamma_b * section.concrete().Rb, dim::kStress, "S1",
                  "design strength of the concrete, with its working factors"),
            eb1, std::max(0.002, eb1), 0.0035};
  }

  /// 8.1.15.
  double critical_force(const Material& grade, const RcSection::CompressedAxis& axis, double l0, double e0,
                        Trace& trace) const override {
    const double kb = trace({"kb", axis.name}, 0.15 / (2 * (0.3 + std::clamp(e0 / axis.depth, 0.15, 1.5))),
                            dim::kNone, "S4", "stiffness factor, with phi_l = 2");
    return square(kPi / l0) * (kb * grade.E * axis.inertia + 0.7 * axis.steel_rigidity);
  }

  /// 8.1.55 ignores membrane forces. Here they lower the capacity as in a beam, down to the fifth that the
  /// SNiP leaves in tension.
  double plate_shear_capacity(const ShearInput& in, Trace& trace) const override {
    const double phi_n = trace({"phi_n", in.axis}, std::clamp(axial_factor(in), 0.2, 1.0), dim::kNone, "S6",
                               "effect of the membrane force, within 0.2..1");
    return trace({"Q_u", in.axis}, 0.5 * phi_n * in.gamma_b * in.concrete.Rbt * in.h0, dim::kLineForce, "S7",
                 "0.5 phi_n Rbt h0");
  }

  /// 8.1.32-8.1.35.
  double beam_shear_capacity(const ShearInput& in, Trace& trace) const override {
    const double Rb = in.gamma_b * in.concrete.Rb, Rbt = in.gamma_b * in.concrete.Rbt, b = in.b, h0 = in.h0;
    const double phi_n =
        trace({"phi_n", in.axis}, axial_factor(in), dim::kNone, "S6", "effect of the axial force");
    const double plain = 0.5 * phi_n * Rbt * b * h0;
    const double qsw = trace({"qsw", in.axis}, in.qsw >= 0.25 * Rbt * b && in.spacing <= h0 ? in.qsw : 0,
                             dim::kLineForce, "S6", "stirrups; not counted if too light or too far apart");
    const double tied = qsw > 0 ? std::min(plain + qsw * h0, Rbt * b * h0 * h0 / in.spacing) : 0;
    return trace({"V_u", in.axis},
                 std::min(0.3 * (in.N < 0 ? phi_n : 1) * Rb * b * h0, std::max(plain, tied)), dim::kForce,
                 "S6", "0.5 phi_n Rbt b h0 + qsw h0, at most 0.3 Rb b h0 and, with stirrups, Rbt b h0^2 / s");
  }

  [[nodiscard]] double punching_factor(const Concrete& /*concrete*/) const override { return 1; }

  /// 8.2.11. Wpl = 1.3 Wred holds only while no flange is in tension.
  [[nodiscard]] double cracking_ratio(const RcSection::Tension& stress,
                                      const Concrete& concrete) const override {
    return std::max((stress.axial + stress.bending) / (stress.plastic_ratio > 1.4 ? 1.3 : 1.1),
                    stress.largest_axial) /
           concrete.Rbt_ser;
  }

  [[nodiscard]] double cracked_modulus(const Material& grade) const override {
    return grade.concrete.value().Rb_ser / short_term_strain(grade.concrete.value());
  }

  /// 8.2.15-8.2.18.
  double crack_width(const Crack& crack, const char* suffix, Trace& trace) const override {
    const RcSection::CrackBars& bars = crack.bars;
    const double psi_s = trace({"psi_s", suffix}, 1 - 0.8 * crack.on_cracking, dim::kNone, "S9",
                               "1 - 0.8 sigma_s,crc / sigma_s");
    const double ds = bars.diameter,
                 ratio = trace({"As/Abt", suffix}, bars.area / bars.concrete_area, dim::kNone, "S9",
                               "those bars over the concrete in tension");
    const double spacing =
        bars.area > 0 ? std::min({std::max({0.5 * ds / ratio, 10 * ds, 0.1}), std::max(40 * ds, 0.1), 0.4})
                      : 0.4;
    const double ls = trace({"ls", suffix}, spacing, dim::kLength, "S9",
                            "0.5 ds Abt / As, within 10..40 ds and 100..400 mm");
    const double phi2 =
        trace({"phi2", suffix}, bars.bond > 1.25 ? 0.8 : 0.5, dim::kNone, "S9", "ribbed or plain bars");
    const double phi3 = trace({"phi3", suffix}, bars.axial_tension ? 1.2 : 1, dim::kNone, "S9",
                              "with or without axial tension");
    return trace({"a", suffix}, phi2 * phi3 * psi_s * bars.strain * ls, dim::kLength, "S9",
                 "phi2 phi3 psi_s eps_s ls");
  }

  [[nodiscard]] double long_term_widening() const override { return 1.4; }

  /// 8.2.26.
  [[nodiscard]] StiffnessFactors uncracked_stiffness(const Concrete& concrete,
                                                     Humidity humidity) const override {
    return {0.85, 1 / (1 + concrete.creep[static_cast<int>(humidity)])};
  }

  /// 8.2.27-8.2.30. The long-term strains are those of heavy concrete, scaled as the short-term one.
  [[nodiscard]] CrackedStiffness cracked_stiffness(const Material& grade, const Crack& crack, bool long_term,
                                                   Humidity humidity) const override {
    const double creep =
        long_term ? std::array{0.0024, 0.0028, 0.0034}[static_cast<int>(humidity)] / 0.0015 : 1;
    return {cracked_modulus(grade) / creep, 1 - 0.8 * crack.on_cracking};
  }

  /// SP 20.13330, for a roof open to view in a low room.
  [[nodiscard]] double deflection_limit(double span) const override {
    return span / interpolate({{1, 120}, {3, 150}, {6, 200}, {12, 250}, {24, 300}}, span);
  }

  /// 9.1.3-9.1.10.
  double losses(const LossInput& in, Trace& trace) const override {
    const TendonSteel& tendon = in.tendon;
    const Steel& steel = in.steel.steel.value();
    const Concrete& concrete = in.concrete.concrete.value();
    const double s = in.stress, Es = in.steel.E;
    const auto loss = [&](const char* symbol, double value, const char* meaning) {
      return trace(symbol, std::max(0.0, value), dim::kStress, "S12", meaning);
    };
    double first = loss("d_relaxation",
                        tendon.electric ? (steel.wire ? 0.05 : 0.03) * s
                        : steel.wire    ? (0.22 * s / steel.Rs_ser - 0.1) * s
                                        : 0.1 * s - 20 * kMegapascal,
                        "relaxation of the steel");
    if (tendon.pretensioned && concrete.heat_cured)
      first += loss("d_temperature", 1.25 * kMegapascal * tendon.temperature,
                    "1.25 dt, while the concrete is cured");
    if (tendon.pretensioned && !tendon.electric)
      first += loss("d_mould", 30 * kMegapascal, "shortening of the mould");
    if (!tendon.electric) first += loss("d_anchors", Es * tendon.anchor_set / in.length, "Es dl / l");
    first += loss("d_friction", in.friction, "friction");
    const double sigma_bp = trace("sigma_bp", in.concrete_stress(first), dim::kStress, "S12",
                                  "compression of the concrete at the tendon after those losses");
    const double cure = concrete.heat_cured ? 0.85 : 1, B = concrete.strength_class / kMegapascal;
    const double shrinkage = loss("d_shrinkage",
                                  cure * (tendon.pretensioned ? 1 : 0.75) * Es *
                                      (B <= 35   ? 2e-4
                                       : B <= 40 ? 2.5e-4
                                                 : 3e-4),
                                  "Es eps_sh");
    const double alpha = Es / in.concrete.E, phi = concrete.creep[static_cast<int>(in.humidity)];
    const double creep =
        loss("d_creep",
             cure * 0.8 * alpha * phi * sigma_bp / (1 + alpha * in.concrete_per_steel * (1 + 0.8 * phi)),
             "0.8 alpha phi sigma_bp / (1 + alpha mu (1 + y^2 A / I) (1 + 0.8 phi))");
    const double joints = tendon.joint_slip > 0
                              ? loss("d_joints", Es * tendon.joint_slip / in.length, "closing of the joints")
                              : 0;
    return loss("d_total", std::max(first + shrinkage + creep + joints, 100 * kMegapascal),
                "their sum, at least 100 MPa");
  }

  [[nodiscard]] double prestress_limit(const Steel& steel, bool /*electric*/,
                                       double /*length*/) const override {
    return (steel.wire ? 0.8 : 0.9) * steel.Rs_ser;
  }

  /// 10.3.6.
  [[nodiscard]] double least_ratio(std::optional<double> slenderness) const override {
    return interpolate({{17, 0.001}, {87, 0.0025}}, slenderness.value_or(0));
  }

  /// 10.3.2.
  [[nodiscard]] double cover(double /*depth*/, bool /*plate*/, Exposure exposure,
                             bool precast) const override {
    return ((exposure == Exposure::indoors ? 20 : 30) - (precast ? 5 : 0)) * kMillimetre;
  }
};

}  // namespace

const SectionRules& sp63_rules() {
  static const Sp63 rules;
  return rules;
}

}  // namespace svod
