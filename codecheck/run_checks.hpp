#pragma once

#include <functional>

#include "codecheck/context.hpp"

namespace svod {

/// Runs every clause that applies to a model with `[check]`. The sections that are to be designed get their
/// bars first.
Findings run_checks(Model& model, const Results& results, Analyses& analyses,
                    const std::function<void(const std::string&)>& progress);

}  // namespace svod
