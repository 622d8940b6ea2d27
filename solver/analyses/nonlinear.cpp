#include "solver/analyses/nonlinear.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/interruption.hpp"
#include "solver/nonlinear/imperfection.hpp"
#include "solver/nonlinear/path.hpp"

namespace svod {
namespace {

/// The state that one request may hand to the next.
class History {
 public:
  explicit History(Structure& structure) : moving_(structure), pose_(structure.model().mesh.node_count()) {}

  LoadPath follow(const ResultLayout& layout, const NonlinearRequest& request) {
    if (!request.continues) {
      pose_ = Pose(count_of(pose_.turns));
      on_ = {};
    }
    if (request.fixed) {
      LoadPath first = add(layout, {.load = *request.fixed, .steps = 1}, *request.fixed);
      if (first.ended != PathEnd::full_load) {
        moving_.structure().log().warn(
            fmt::format("the fixed load \"{}\" could not be put on in full", first.name));
        return {request.load.name, first.ended};
      }
    }
    return add(layout, request, request.continues ? sum_of(request.load, -1, on_) : request.load);
  }

 private:
  LoadPath add(const ResultLayout& layout, const NonlinearRequest& request, const Combination& growing) {
    moving_.set_loads(on_, growing);
    LoadPath path = follow_path(moving_, layout, request, pose_);
    on_ = sum_of(on_, pose_.factor, growing);
    return path;
  }

  MovingStructure moving_;
  Pose pose_;
  Combination on_;
};

/// One path for each amplitude. The worst is kept whole.
LoadPath sweep(Structure& structure, const Results& statics, const NonlinearRequest& request) {
  const std::vector<Vec3> shape = imperfect_shape(structure, statics, request);
  const double largest = norm(std::ranges::max(shape, {}, [](const Vec3& shift) { return norm(shift); }));
  std::vector<double> amplitudes = request.imperfection.value().amplitudes;
  if (amplitudes.empty()) amplitudes = {largest};
  const auto rank = [](const LoadPath& path) {
    const double stable_to = path.critical_points.empty() ? std::numeric_limits<double>::infinity()
                                                          : std::abs(path.critical_points[0].factor);
    return std::tuple(path.finished(), stable_to, path.last ? -path.last->largest_displacement() : 0);
  };
  std::optional<LoadPath> worst;
  std::vector<LoadPath::Trial> trials;
  for (const double amplitude : amplitudes) {
    Model imperfect = structure.model();
    for (size_t node = 0; node < shape.size(); ++node)
      imperfect.mesh.points[node] += amplitude / largest * shape[node];
    Structure own(imperfect, structure.log(), structure.choice());
    LoadPath path = History(own).follow(statics.layout, request);
    path.amplitude = amplitude;
    trials.push_back({amplitude, path.ended, path.peak_factor(), path.critical_points});
    const bool interrupted = path.ended == PathEnd::interrupted;
    if (!worst || rank(path) < rank(*worst)) worst = std::move(path);
    if (interrupted) break;
  }
  worst.value().sweep = std::move(trials);
  return std::move(worst.value());
}

void warn_of(const LoadPath& path, const NonlinearRequest& request, Log& log) {
  const double last = path.steps.empty() ? 0 : path.steps.back().factor;
  if (path.ended == PathEnd::no_convergence) {
    log.warn(
        fmt::format("the nonlinear analysis of \"{}\" does not converge beyond the factor {:.5g}, which is "
                    "no collapse load; {}",
                    path.name, last,
                    request.control == NonlinearRequest::Control::arc_length
                        ? "check the supports, or give the structure an imperfection"
                        : "if the path turns there, arc-length control can follow it"));
  }
  if (path.ended == PathEnd::out_of_bounds)
    log.warn(
        fmt::format("the path of \"{}\" has moved three times the size of the model without reaching its end",
                    path.name));
  if (path.ended == PathEnd::most_steps)
    log.warn(fmt::format("the path of \"{}\" was cut off after {} steps", path.name, path.steps.size()));
  if (!path.critical_points.empty() && !path.critical_points[0].limit) {
    log.warn(
        fmt::format("the path of \"{}\" branches at the factor {:.5g}, and is unstable from there; an "
                    "imperfection shows the real one",
                    path.name, path.critical_points[0].factor));
  }
}

}  // namespace

std::vector<LoadPath> solve_nonlinear(Structure& structure, const Results& statics) {
  const Interruption interruption;
  std::vector<LoadPath> paths;
  std::optional<History> history;
  for (const NonlinearRequest& request : structure.model().nonlinear) {
    if (!paths.empty() && (Interruption::asked() || (request.continues && !paths.back().finished()))) {
      paths.push_back(
          {request.load.name, Interruption::asked() ? PathEnd::interrupted : PathEnd::not_started});
      continue;
    }
    if (!request.imperfection && !history) history.emplace(structure);
    paths.push_back(request.imperfection ? sweep(structure, statics, request)
                                         : history.value().follow(statics.layout, request));
    warn_of(paths.back(), request, structure.log());
  }
  return paths;
}

}  // namespace svod
