#pragma once

#include "codecheck/section/member_section.hpp"
#include "codecheck/section/plate_section.hpp"
#include "codecheck/section/rules.hpp"

namespace svod {

/// Qx / Qx_u + Qy / Qy_u of a plate without stirrups, against 1, with x along its first bars.
Comparison plate_shear(const SectionRules& rules, const PlateSection& section, const Resultants& forces,
                       double gamma_b, Trace& trace);

/// From a bearing to the edges of its plate.
struct EdgeDistances {
  static constexpr double kFar = 1e6;
  double nearest = kFar, beside = kFar, opposite = kFar;
};

/// What bears on a plate at one place.
struct PunchingInput {
  double force = 0;   ///< along its normal
  double moment = 0;  ///< that bends it
  std::array<double, 2> sides{};
  double share = 1;  ///< of a full circle that the plate fills around it
  EdgeDistances edges;
};

/// F / F_u + M / (2 M_u) on the perimeter at h0 / 2 (SP 63, 8.1.47-8.1.50), as a force against F_u. The
/// SNiP's pyramid has the same mean perimeter.
Comparison punching(const SectionRules& rules, const PlateSection& section, const PunchingInput& in,
                    double gamma_b, Trace& trace);

/// Closed stirrups.
struct Links {
  double leg_area = 0, spacing = 1, Rsw = 0;
  int legs = 2;
};

/// Vy / Vy_u + Vz / Vz_u + T / T_u of the web of a beam, against 1. Torsion is carried by a space truss with
/// struts at 45 degrees, within the limit that both codes give.
Comparison beam_shear(const SectionRules& rules, const MemberSection& section, const Links& links,
                      const Six& forces, double gamma_b, Trace& trace);

/// The tension that the same space truss puts into the longitudinal bars.
double torsion_pull(const SectionRules& rules, const MemberSection& section, double torque, Trace& trace);

}  // namespace svod
