#pragma once

#include "codecheck/section/rules.hpp"

namespace svod {

/// The design laws of a section's concrete and bars. A tendon has what its prestress leaves of its strength.
CrackedSection design_section(const RcSection& section, const ConcreteDiagram& diagram);

/// The largest strain as a share of its limit.
double strain_share(const RcSection& section, const ConcreteDiagram& diagram, const SectionVector& strains);

/// The least share of Rb that concrete keeps when it is cracked across its compression. It gives the limit
/// N12 <= 0.3 Rb h of SP 63 in pure shear.
inline constexpr double kSoftenedStrength = 0.6;

/// Strength under normal forces and moments by strain compatibility (SP 63, 8.1.20-8.1.30; for a plate the
/// layered method of 8.1.57): bilinear diagrams, no concrete in tension, limits on the strains. The forces
/// grow in proportion until a limit is reached; the demand is 1 and the capacity that factor.
///
/// A section that carries the forces over `to_beat` gives no demand. Throws NotChecked if no balance is
/// found.
Comparison normal_strength(const SectionRules& rules, const RcSection& section, const SectionVector& forces,
                           double gamma_b, double to_beat, Trace& trace);

/// What gives a compressed section its effective length.
struct Slenderness {
  double buckling_factor;  ///< of the structure
  double longest;          ///< no effective length is taken as more; 0 leaves slenderness out
  /// The member may be statically determinate, so the accidental eccentricity adds to the given one.
  bool determinate = false;

  [[nodiscard]] double length(const RcSection::CompressedAxis& axis, double modulus) const {
    return std::min(longest, kPi * std::sqrt(modulus * axis.inertia / (buckling_factor * axis.force)));
  }
};

/// The forces to check a section for: with the accidental eccentricity to either side, and the slenderness
/// factor, in each direction of compression. Empty if the section buckles.
std::vector<SectionVector> design_forces(const SectionRules& rules, const RcSection& section,
                                         const SectionVector& forces, const Slenderness& slenderness,
                                         Trace& trace);

}  // namespace svod
