#pragma once

#include <filesystem>
#include <string>

#include "codecheck/findings.hpp"
#include "model/results.hpp"

namespace svod {

/// The version of the layout of results.h5 (docs/results.md).
inline constexpr int kFieldsFormat = 1;

/// Writes every field into a new HDF5 file, and returns the XDMF text that shows them once the file is
/// `name`.
std::string write_fields(const std::filesystem::path& path, const std::string& name, const Model& model,
                         const Results& results, const Findings& findings);

}  // namespace svod
