#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/log.hpp"
#include "io/output/summary.hpp"

namespace svod {

/// Runs the case files among `paths` and in the folders among them, and returns the report that
/// `svod verify --json` prints (docs/verification.md). A case whose analysis cannot finish has failed. Throws
/// InputError for a malformed case, and when there is none.
Json verify(const std::vector<std::filesystem::path>& paths, const SolverChoice& solver, Log& log);

/// That report as tables.
std::string describe_verification(const Json& report);

}  // namespace svod
