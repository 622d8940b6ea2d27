#include "app/job.hpp"

#include <algorithm>
#include <deque>

#include "codecheck/clause.hpp"
#include "core/text.hpp"
#include "io/abaqus/deck_reader.hpp"
#include "io/output/fields.hpp"
#include "io/output/staged_files.hpp"
#include "io/output/summary.hpp"
#include "io/toml/model_reader.hpp"
#include "solver/analyses/analyse.hpp"
#include "solver/analyses/buckling.hpp"
#include "solver/analyses/statics.hpp"

namespace svod {
namespace {

/// Runs the analyses that the checks ask for, each buckling analysis once.
class CheckAnalyses : public Analyses {
 public:
  CheckAnalyses(Structure& structure, const Results& results) : structure_(structure), results_(results) {}

  const Spectrum& buckling(const Combination& loading) override {
    const std::vector<BucklingRequest>& requests = structure_.model().buckling;
    for (size_t i = 0; i < requests.size(); ++i) {
      if (requests[i].load.name == loading.name && !requests[i].fixed) return results_.buckling[i];
    }
    const auto known = std::ranges::find(spectra_, loading.name, &Spectrum::name);
    if (known != spectra_.end()) return *known;
    structure_.soften({});
    return spectra_.emplace_back(solve_buckling(structure_, results_, {loading, {}, 1}));
  }

  LoadState softened(const Combination& loading, const std::vector<double>& factors) override {
    structure_.soften(factors);
    return std::move(solve_statics(structure_, results_.layout, {&loading, 1}).states[0]);
  }

  /// The buckling analyses that the model did not ask for itself.
  std::deque<Spectrum>& spectra() { return spectra_; }

 private:
  Structure& structure_;
  const Results& results_;
  std::deque<Spectrum> spectra_;
};

}  // namespace

Model read_any(const std::filesystem::path& path, Log& log, const JobOptions& options) {
  const Log::Timer timer(log, Phase::read);
  if (is_deck(path)) return read_deck(path, log, options.merge_distance);
  if (lower_case(path.extension().string()) == ".msh")
    throw InputError({path.string()}, "a mesh is not a model; name it in a .toml model, as mesh.file");
  if (options.merge_distance)
    throw InputError({"--merge-nodes"}, "this is for decks; a model has merge_nodes in [mesh]");
  return read_model(path, log, options.parameters);
}

Job run_job(const std::filesystem::path& path, Log& log, const JobOptions& options) {
  Job job{read_any(path, log, options)};
  std::optional<Structure> structure;
  const auto note_solver = [&] {
    const SolverUse use = structure.value().solver().use();
    job.results.solver = {job.results.solver.mumps || use.mumps,
                          job.results.solver.out_of_core || use.out_of_core};
  };
  for (int stage = 0; stage < job.model.stages; ++stage) {
    structure.emplace(job.model, log, options.solver, stage, [&] {
      if (stage == 0) prepare_results(job.model, job.results, log);
    });
    analyse(*structure, job.results);
    note_solver();
  }
  if (!job.model.check) return job;

  const Log::Timer timer(log, Phase::check);
  CheckAnalyses analyses(structure.value(), job.results);
  job.findings = run_checks(job.model, job.results, analyses,
                            [&](const std::string& activity) { log.progress(activity); });
  note_solver();
  for (Spectrum& spectrum : analyses.spectra()) {
    if (std::ranges::count(job.results.buckling, spectrum.name, &Spectrum::name) == 0)
      job.results.buckling.push_back(std::move(spectrum));
  }
  return job;
}

void write_results(const Job& job, const std::filesystem::path& folder, Log& log) {
  log.progress("writing " + folder.string());
  StagedFiles files(folder);
  {
    const Log::Timer timer(log, Phase::write);
    const std::string fields = "results.h5";
    const std::string xdmf = write_fields(files.stage(fields), fields, job.model, job.results);
    files.write("results.xdmf", xdmf);
  }
  files.write("summary.json", to_text(make_summary(job.model, job.results, job.findings, log)));
  files.commit();
}

}  // namespace svod
