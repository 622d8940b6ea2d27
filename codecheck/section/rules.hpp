#pragma once

#include <optional>

#include "codecheck/section/rc_section.hpp"

namespace svod {

/// The design diagram of concrete: linear up to `eb1`, then level up to `eb2`, or to `eb0` in even
/// compression.
struct ConcreteDiagram {
  double Rb, eb1, eb0, eb2;
};

/// One direction of shear in a beam, or in a unit width of plate.
struct ShearInput {
  const Concrete& concrete;
  double gamma_b = 1;  ///< working factor
  double b = 1, h0 = 0;
  double N = 0, area = 0;  ///< the axial force, tension positive, and the area that it acts on
  double qsw = 0;          ///< the force that the stirrups take per length
  double spacing = 0;      ///< of the stirrups
  const char* axis = "";
};

/// An open crack in the cracked elastic section.
struct Crack {
  RcSection::CrackBars bars;
  double over_cracking = 1;  ///< the load over that which cracks the section
  double on_cracking = 1;    ///< the stress of the steel under that load over its present stress
};

/// Secant stiffnesses over that of the plain, uncracked concrete.
struct StiffnessFactors {
  double short_term = 1, long_term = 1;
};

/// The cracked elastic section that gives the curvature under loads of one duration.
struct CrackedStiffness {
  double concrete_modulus;
  double psi_s;  ///< the mean strain of the steel over that at a crack
  /// The mean strain of the concrete over that in this section.
  double concrete_factor = 1;
};

/// One place of a tendon.
struct LossInput {
  const Material& steel;
  const Material& concrete;
  const TendonSteel& tendon;
  Humidity humidity = Humidity::normal;
  double stress = 0;    ///< at the jack
  double friction = 0;  ///< the loss by friction up to this place
  double length = 0;
  /// The compression of the concrete at the tendon for a unit stress in it and its neighbours.
  double concrete_per_steel = 0;

  /// After the `first` losses.
  [[nodiscard]] double concrete_stress(double first) const {
    return tendon.concrete_stress.value_or(std::max(0.0, concrete_per_steel * (stress - first)));
  }
};

/// Where the two base codes differ. The mechanics of a section are the same for both, and take these rules.
/// Each is a pure formula; docs/base-codes.md writes them out.
class SectionRules {
 public:
  /// Svod's short names for groups of the code's clauses, for traces.
  struct Ids {
    const char *materials, *strength, *slenderness, *shear, *cracking, *crack_width, *stiffness, *deflection,
        *detailing;
  };

  explicit SectionRules(const Ids& names) : ids(names) {}
  virtual ~SectionRules() = default;

  /// The factor on Rb and Rbt for the duration of the load.
  virtual double duration_factor(bool sustained, Humidity humidity, Trace& trace) const = 0;
  /// `gamma_b` is the product of the working factors.
  virtual ConcreteDiagram diagram(const RcSection& section, double gamma_b, Trace& trace) const = 0;
  /// The critical force of a cracked member under long-term load, with the eccentricity `e0`.
  virtual double critical_force(const Material& grade, const RcSection::CompressedAxis& axis, double l0,
                                double e0, Trace& trace) const = 0;

  virtual double plate_shear_capacity(const ShearInput& in, Trace& trace) const = 0;
  virtual double beam_shear_capacity(const ShearInput& in, Trace& trace) const = 0;
  /// The share of Rbt that resists punching.
  [[nodiscard]] virtual double punching_factor(const Concrete& concrete) const = 0;

  /// The load on a face as a multiple of that which cracks it.
  [[nodiscard]] virtual double cracking_ratio(const RcSection::Tension& stress,
                                              const Concrete& concrete) const = 0;
  /// The modulus of the concrete in the cracked section that gives the stress of the steel.
  [[nodiscard]] virtual double cracked_modulus(const Material& grade) const = 0;
  /// Under a brief load. Each symbol in the trace ends in `suffix`.
  virtual double crack_width(const Crack& crack, const char* suffix, Trace& trace) const = 0;
  /// How much a lasting load widens a crack.
  [[nodiscard]] virtual double long_term_widening() const = 0;

  [[nodiscard]] virtual StiffnessFactors uncracked_stiffness(const Concrete& concrete,
                                                             Humidity humidity) const = 0;
  [[nodiscard]] virtual CrackedStiffness cracked_stiffness(const Material& grade, const Crack& crack,
                                                           bool long_term, Humidity humidity) const = 0;
  /// For a roof member under its permanent and long-term loads.
  [[nodiscard]] virtual double deflection_limit(double span) const = 0;

  /// The sum of all losses of prestress.
  virtual double losses(const LossInput& in, Trace& trace) const = 0;
  /// The greatest stress at the jack.
  [[nodiscard]] virtual double prestress_limit(const Steel& steel, bool electric, double length) const = 0;

  /// The least As / (b h0) at a face: in tension, or in compression with that l0 / i.
  [[nodiscard]] virtual double least_ratio(std::optional<double> slenderness) const = 0;
  /// The cover that a plate or a beam of that depth should have, whatever its bars.
  [[nodiscard]] virtual double cover(double depth, bool plate, Exposure exposure, bool precast) const = 0;

  Ids ids;
};

const SectionRules& sp63_rules();
const SectionRules& snip_rules();

inline const SectionRules& rules_of(BaseCode code) {
  return code == BaseCode::sp63 ? sp63_rules() : snip_rules();
}

/// The greatest spacing of the bars of a plate, in both codes; in a thin one, that of clause 1.14 of the
/// manual.
inline double greatest_spacing(double thickness) {
  return thickness <= 150 * kMillimetre ? std::min(200 * kMillimetre, 4 * thickness)
                                        : std::min(1.5 * thickness, 400 * kMillimetre);
}

}  // namespace svod
