#include "app/job.hpp"

#include <algorithm>

#include "codecheck/run_checks.hpp"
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

/// Runs the analyses that the checks ask for.
class CheckAnalyses : public Analyses {
 public:
  CheckAnalyses(Structure& structure, Results& results) : structure_(structure), results_(results) {}

  std::vector<Spectrum> buckling(const std::vector<Combination>& loadings) override {
    const std::vector<BucklingRequest>& requests = structure_.model().buckling;
    const auto asked = [&](const Combination& loading) {
      return std::ranges::find_if(
                 requests,
                 [&](const BucklingRequest& r) { return r.load.name == loading.name && !r.fixed; }) -
             requests.begin();
    };
    std::vector<Combination> others = loadings;
    std::erase_if(others, [&](const Combination& loading) { return asked(loading) < std::ssize(requests); });
    structure_.soften({});
    const std::vector<Spectrum> found = lowest_buckling_factors(structure_, results_, others);
    std::vector<Spectrum> spectra;
    auto next = found.begin();
    for (const Combination& loading : loadings) {
      const Spectrum& spectrum = spectra.emplace_back(
          asked(loading) < std::ssize(requests) ? results_.buckling[asked(loading)] : *next++);
      if (!spectrum.modes.empty() &&
          std::ranges::count(results_.buckling, spectrum.name, &Spectrum::name) == 0)
        results_.buckling.push_back(spectrum);
    }
    return spectra;
  }

  std::vector<LoadState> softened(const std::vector<double>& factors) override {
    const Model& model = structure_.model();
    if (const std::optional<double> factor = common_factor(factors)) {
      std::vector<LoadState> states = results_.cases;
      for (LoadState& state : states) {
        for (Six& moved : state.displacements) add_scaled(moved, 1 / *factor - 1, Six(moved));
      }
      return states;
    }
    std::vector<Combination> cases = model.loadings();
    cases.resize(model.cases.size());
    structure_.soften(factors);
    return solve_statics(structure_, results_.layout, cases).states;
  }

 private:
  /// Where the whole stiffness has one factor and all actions are forces, only the displacements change.
  [[nodiscard]] std::optional<double> common_factor(const std::vector<double>& factors) const {
    const Model& model = structure_.model();
    const auto imposed = [](const LoadCase& c) { return !c.strains.empty() || !c.settlements.empty(); };
    if (!model.springs.empty() || !model.foundations.empty() || std::ranges::any_of(model.cases, imposed))
      return std::nullopt;
    std::optional<double> factor;
    for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
      if (model.section(cell) == nullptr) continue;
      if (factor.value_or(factors[cell]) != factors[cell]) return std::nullopt;
      factor = factors[cell];
    }
    return factor;
  }

  Structure& structure_;
  Results& results_;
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
  return job;
}

void write_results(const Job& job, const std::filesystem::path& folder, Log& log) {
  log.progress("writing " + folder.string());
  StagedFiles files(folder);
  {
    const Log::Timer timer(log, Phase::write);
    const std::string fields = "results.h5";
    const std::string xdmf = write_fields(files.stage(fields), fields, job.model, job.results, job.findings);
    files.write("results.xdmf", xdmf);
  }
  files.write("summary.json", to_text(make_summary(job.model, job.results, job.findings, log)));
  files.commit();
}

}  // namespace svod
