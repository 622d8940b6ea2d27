#pragma once

#include <string>

#include "io/output/summary.hpp"

namespace svod {

/// The `reinforcement` of summary.json: the steel of each concrete section, with the bars of the designed
/// ones in the keys of a model file.
Json reinforcement_summary(const Model& model, const Findings& findings);

/// The designed bars as a table, and the mass of all steel.
std::string describe_reinforcement(const Model& model, const Findings& findings);

}  // namespace svod
