#include "solver/analyses/analyse.hpp"

#include <fmt/core.h>

#include "core/parallel.hpp"
#include "solver/analyses/buckling.hpp"
#include "solver/analyses/modal.hpp"
#include "solver/analyses/nonlinear.hpp"
#include "solver/analyses/statics.hpp"
#include "solver/recovery/layout.hpp"

namespace svod {
namespace {

void analyse_cases(Structure& structure, Results& results) {
  const Model& model = structure.model();
  if (structure.stage() == 0) results.unknowns = structure.unknowns();
  std::vector<Combination> cases;
  for (int c = 0; c < count_of(model.cases); ++c) {
    if (model.cases[c].stage == structure.stage()) cases.push_back(model.only(c));
  }
  if (cases.empty() || !model.linear) return;
  if (const auto& zone = results.edge_zone; zone && zone->width > zone->decay_length) {
    structure.log().warn(
        fmt::format("the mesh is too coarse for the edge zone: element {} at {} is {:.3g} m wide, and "
                    "bending there dies out "
                    "over {:.3g} m; make it half of that or less",
                    model.mesh.cells[zone->cell].id, format_point(model.mesh.centre(zone->cell)), zone->width,
                    zone->decay_length));
  }

  StaticSolution solution = solve_statics(structure, results.layout, cases);
  for (size_t i = 0; i < cases.size(); ++i) {
    results.cases[cases[i].terms[0].load_case] = std::move(solution.states[i]);
    results.error_estimates[cases[i].terms[0].load_case] = solution.error_estimates[i];
  }
}

}  // namespace

void prepare_results(const Model& model, Results& results, Log& log) {
  const Log::Timer timer(log, Phase::assemble);
  results.cases.resize(model.cases.size());
  results.error_estimates.resize(model.cases.size());
  results.layout = make_layout(model);
  results.edge_zone = coarsest_edge_zone(model, results.layout);
}

void analyse(Structure& structure, Results& results) {
  const Model& model = structure.model();
  Log& log = structure.log();

  analyse_cases(structure, results);
  for (const BucklingRequest& request : model.buckling) {
    if (model.cases[request.load.terms[0].load_case].stage != structure.stage()) continue;
    const Spectrum& found = results.buckling.emplace_back(solve_buckling(structure, results, request));
    if (!found.verified || count_of(found.modes) == request.modes) continue;
    log.warn(
        found.modes.empty()
            ? fmt::format("the load \"{}\" cannot buckle the structure: it has no positive buckling factor",
                          found.name)
            : fmt::format("the load \"{}\" has only {} of the {} buckling modes asked for", found.name,
                          found.modes.size(), request.modes));
  }
  if (model.modal && model.modal->stage == structure.stage()) {
    ModalSolution modal = solve_modal(structure, results, *model.modal);
    results.total_mass = modal.total_mass;
    results.modal = std::move(modal.spectrum);
    if (results.modal->verified && count_of(results.modal->modes) < model.modal->modes) {
      log.warn(fmt::format("the model has only {} of the {} natural modes asked for",
                           results.modal->modes.size(), model.modal->modes));
    }
  }
  if (!model.nonlinear.empty()) results.paths = solve_nonlinear(structure, results);
}

}  // namespace svod
