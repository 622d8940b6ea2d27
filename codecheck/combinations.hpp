#pragma once

#include "model/model.hpp"

namespace svod {

/// The share of a case that acts for long.
double long_term_share(const LoadCase& load_case);

/// The permanent and long-term part of a combination.
Combination long_term_part(const Model& model, const Combination& combination);

/// The part of a combination under which the model's base code gives the concrete its lower strength: for SP
/// 63 the long-term part, and for the SNiP all but wind and cranes.
Combination sustained_part(const Model& model, const Combination& combination);

/// The permanent cases with every choice of the variable ones, for both groups of limit states;
/// docs/checks.md has the rules. Throws InputError when there are too many.
std::vector<Combination> generate_combinations(const Model& model);

}  // namespace svod
