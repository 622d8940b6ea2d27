#pragma once

#include <filesystem>
#include <optional>

#include "codecheck/findings.hpp"
#include "core/log.hpp"
#include "io/formula.hpp"
#include "model/results.hpp"

namespace svod {

struct JobOptions {
  Parameters parameters;  ///< replace those of the model
  SolverChoice solver;
  std::optional<double> merge_distance;  ///< for the nodes of a deck
};

/// One model with all that was found about it.
struct Job {
  Model model;
  Results results;
  Findings findings;
};

/// Reads a .toml model or an .inp deck.
Model read_any(const std::filesystem::path& path, Log& log, const JobOptions& options);

/// Reads, analyses and checks a model. Throws InputError or AnalysisError.
Job run_job(const std::filesystem::path& path, Log& log, const JobOptions& options = {});

/// Writes results.h5, results.xdmf and summary.json into `folder`, all of them or none.
void write_results(const Job& job, const std::filesystem::path& folder, Log& log);

}  // namespace svod
