#pragma once

#include "codecheck/context.hpp"

namespace svod {

/// Finds the steel that each place of a concrete zone needs for strength, crack width and the least ratios,
/// and gives `section`, which is the zone's, one set of bars that serves all of them. A section that cannot
/// hold bars is left without.
void design_bars(const Context& context, const Zone& zone, Section& section, Reinforcement& summary,
                 RequiredSteel& fields);

/// Of a zone's bars and stirrups, without laps and anchorage.
double steel_mass(const Context& context, const Zone& zone);

}  // namespace svod
