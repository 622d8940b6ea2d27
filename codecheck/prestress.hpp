#pragma once

#include "model/model.hpp"

namespace svod {

/// Gives each tendon its forces, less its losses by the code of its steel if it names one, and adds its loads
/// to its case. Throws InputError if nothing is left of a prestress.
void apply_prestress(Model& model);

}  // namespace svod
