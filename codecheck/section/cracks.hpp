#pragma once

#include "codecheck/section/rules.hpp"

namespace svod {

/// The load as a multiple of that which cracks the section, judged on the principal tension of each face.
double cracking_ratio(const SectionRules& rules, const RcSection& section, const SectionVector& forces);

/// That ratio against 1, with its trace.
Comparison crack_formation(const SectionRules& rules, const RcSection& section, const SectionVector& forces,
                           Trace& trace);

/// The strictest limits of the section's steel; with `category` 2 the cracks must close in any case.
CrackLimit crack_limit(const RcSection& section, Exposure exposure, int category);

/// The long-term and the short-term crack width on every face against their limits; the worst of them. The
/// strain is the principal one at the level of the bars, so skew cracks count. A section that does not crack
/// has no demand. Where the cracks must close, the face must be compressed under the long-term loads, and the
/// steel must stay elastic.
Comparison crack_width(const SectionRules& rules, const RcSection& section, const SectionVector& all_loads,
                       const SectionVector& long_term, const CrackLimit& limit, Trace& trace);

/// The stiffness under the service forces, with creep, cracks and the concrete between them. For combined
/// forces it is the one factor that gives the same work as the cracked section.
StiffnessFactors secant_stiffness(const SectionRules& rules, const RcSection& section,
                                  const SectionVector& forces, Humidity humidity);

}  // namespace svod
