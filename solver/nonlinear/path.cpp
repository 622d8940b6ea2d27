#include "solver/nonlinear/path.hpp"

#include <algorithm>
#include <utility>

#include "core/interruption.hpp"
#include "solver/nonlinear/newton.hpp"

namespace svod {
namespace {

using Control = NonlinearRequest::Control;
using Eigen::VectorXd;

/// Of the way gone so far, and of the step that was asked for.
constexpr double kLeastShare = 1e-4, kLeastStep = 1e-9;
/// The angle by which the path should turn in a step of arc length.
constexpr double kUsualTurn = 0.12;
/// The tangent at either end must foretell a step within this share, or the step may hide a snap. Near a
/// limit point the change of the factor counts as no less than the second share of it.
constexpr double kRoughness = 0.35, kLevel = 0.03;
/// A cable that goes slack puts a true corner into the path, so this share of a step is taken as it comes.
constexpr double kCornerStep = 1.0 / 64;
/// The first few critical points are closed in on, to this share of their factor.
constexpr double kLocatedTo = 1e-3;
constexpr int kLocatedPoints = 4, kLeastHalvings = 3, kMostHalvings = 24;

class PathFollower {
 public:
  PathFollower(MovingStructure& moving, const NonlinearRequest& request)
      : moving_(moving),
        request_(request),
        newton_(moving),
        weights_(newton_.lengths().cwiseAbs2()),
        path_{request.load.name},
        extent_(moving.structure().model().mesh.extent()) {}

  LoadPath follow(const ResultLayout& layout, Pose& pose) {
    pose.factor = 0;
    std::optional<Equilibrium> start = newton_.solve(pose, VectorXd::Zero(pose.steps.size()), 0, {});
    if (!start) return std::move(path_);
    if (request_.target)
      target_ = (request_.continues ? 0 : start->pose.steps[watched()]) + request_.target->value;
    if (start->unstable_modes > 0) path_.critical_points.push_back({false, 0});
    Equilibrium here = std::move(*start);
    path_.ended = request_.control == Control::arc_length ? by_arc_length(here) : by_stations(here);
    if (unrecorded_) record(here);
    moving_.recover_forces(here.pose, layout, path_.last.emplace(here.state));
    if (peak_) moving_.recover_forces(peak_->pose, layout, path_.peak.emplace(peak_->state));
    pose = here.pose;
    return std::move(path_);
  }

 private:
  [[nodiscard]] int watched() const {
    return 6 * request_.target.value().node + request_.target.value().freedom;
  }
  [[nodiscard]] double product(const VectorXd& a, const VectorXd& b) const {
    return a.cwiseProduct(weights_).dot(b);
  }

  std::optional<Equilibrium> to_factor(const Equilibrium& from, double factor) {
    const double more = factor - from.pose.factor;
    // The tangent of a loose structure may say nothing before its load is on.
    const bool blind =
        moving_.is_loose() && (from.pose.factor == 0 || moving_.structure().model().has_cables());
    return newton_.solve(from.pose, more * (blind ? moving_.growing().settled() : from.rate), more, {});
  }

  std::optional<Equilibrium> to_displacement(const Equilibrium& from, double value) {
    const double more = (value - from.pose.steps[watched()]) / from.rate[watched()];
    if (!std::isfinite(more)) return std::nullopt;
    return newton_.solve(from.pose, more * from.rate, more, {VectorXd::Unit(weights_.size(), watched()), 0});
  }

  /// How badly the tangents at its ends foretell a step; above 1 it is refused.
  [[nodiscard]] double roughness(const Equilibrium& from, const Equilibrium& to) const {
    const VectorXd step = to.pose.steps - from.pose.steps;
    const auto largest = [&](const VectorXd& motion) {
      return motion.cwiseProduct(newton_.lengths()).lpNorm<Eigen::Infinity>();
    };
    if (largest(step) < 1e-11 * extent_) return 0;
    const double rise = to.pose.factor - from.pose.factor;
    double worst = 0;
    for (const Equilibrium* end : {&from, &to}) {
      const double foretold = product(step, step) / product(end->rate, step);
      if (!std::isfinite(foretold)) return 2;
      worst = std::max({worst, largest(step - foretold * end->rate) / largest(step),
                        std::abs(rise - foretold) / std::max(std::abs(rise), kLevel * highest_)});
    }
    return worst / kRoughness;
  }

  /// Halves `size` while it closes in on a critical point. Returns whether the step to `to` is to be taken.
  bool may_take(const Equilibrium& from, const Equilibrium& to, double& size) {
    const bool crosses = from.unstable_modes != to.unstable_modes;
    if (halvings_ == 0 && (!crosses || count_of(path_.critical_points) >= kLocatedPoints)) return true;
    if (halvings_ == 0) size_before_ = size;
    const bool close = halvings_ >= kLeastHalvings &&
                       std::abs(to.pose.factor - from.pose.factor) <= kLocatedTo * std::abs(to.pose.factor);
    if (crosses && !close && halvings_ < kMostHalvings) {
      ++halvings_;
      misses_ = 0;
      size /= 2;
      return false;
    }
    if (crosses || ++misses_ > 2) {  // the longer step may have landed on another branch
      halvings_ = 0;
      size = std::min(size_before_ / 4, 16 * size);
    }
    return true;
  }

  void take(Equilibrium& here, Equilibrium&& to) {
    if (here.unstable_modes != to.unstable_modes) {
      const VectorXd step = to.pose.steps - here.pose.steps;
      const bool rose = product(here.rate, step) > 0,
                 limit = request_.control != Control::load &&
                         product(here.rate, step) * product(to.rate, step) < 0;
      const Equilibrium& turning = limit && (to.pose.factor > here.pose.factor) == rose ? to : here;
      if (path_.critical_points.empty()) peak_ = turning;
      path_.critical_points.push_back({limit, turning.pose.factor});
    }
    here = std::move(to);
    highest_ = std::max(highest_, std::abs(here.pose.factor));
    unrecorded_ = true;
    iterations_ += count_of(here.residuals) - 1;
  }

  void record(const Equilibrium& here) {
    PathStep& step = path_.steps.emplace_back(PathStep{here.pose.factor, here.unstable_modes,
                                                       std::exchange(iterations_, 0),
                                                       here.state.displacements, here.state.reaction});
    const Model& model = moving_.structure().model();
    for (const Probe& probe : model.probes)
      step.probe_reactions.push_back(reaction_at(model, probe, here.state));
    unrecorded_ = false;
  }

  /// Equal steps of the factor or of the displacement, each divided as it needs.
  PathEnd by_stations(Equilibrium& here) {
    const bool by_load = request_.control != Control::displacement;
    const double start = by_load ? 0 : here.pose.steps[watched()];
    double done = 0, size = 1;  // in steps
    for (int station = 1; station <= request_.steps;) {
      if (Interruption::asked()) return PathEnd::interrupted;
      if (halvings_ == 0 && size < std::max(kLeastStep, kLeastShare * std::min(done, 1.0)))
        return PathEnd::no_convergence;
      const double next = done + size > station - 1e-9 ? station : done + size, share = next / request_.steps;
      std::optional<Equilibrium> to = by_load ? to_factor(here, share * request_.factor.value())
                                              : to_displacement(here, start + share * (target_ - start));
      const double rough = !to ? 1.5 : moving_.is_loose() && size <= kCornerStep ? 0 : roughness(here, *to);
      if (!to || rough > 1) {
        size = (next - done) * std::clamp(0.75 / rough, 0.2, 0.5);
        halvings_ = 0;
        continue;
      }
      if (here.unstable_modes != to->unstable_modes) size = next - done;
      if (!may_take(here, *to, size)) continue;
      if (halvings_ == 0 && count_of(to->residuals) <= 8)
        size = std::min(1.0, size * std::clamp(0.8 / rough, 1.0, 2.0));
      take(here, std::move(*to));
      done = next;
      if (next < station) continue;
      record(here);
      ++station;
    }
    return by_load ? PathEnd::full_load : PathEnd::target;
  }

  /// Riks's method. The factor is weighed so that the path starts at 45 degrees.
  PathEnd by_arc_length(Equilibrium& here) {
    const double weight = product(here.rate, here.rate),
                 widest_factor = request_.factor.value_or(1) / request_.steps;
    if (weight < square(1e-11 * extent_))
      return request_.factor ? by_stations(here) : PathEnd::no_convergence;  // there is no arc to measure
    const auto speed = [&](const Equilibrium& e) { return std::sqrt(product(e.rate, e.rate) + weight); };
    const double widest_motion =
        request_.target ? std::abs(target_ - here.pose.steps[watched()]) / request_.steps : 0;
    double way = 1, size = widest_factor * speed(here), largest = 0;
    const double first = size;
    for (;;) {
      if (Interruption::asked()) return PathEnd::interrupted;
      if (count_of(path_.steps) >= request_.most_steps) return PathEnd::most_steps;
      if (here.state.largest_displacement() > 3 * extent_) return PathEnd::out_of_bounds;
      if (size < kLeastStep * (largest > 0 ? largest : first)) return PathEnd::no_convergence;
      if (request_.factor) size = std::min(size, widest_factor * speed(here));
      if (request_.target)
        size = std::min(size, widest_motion / std::abs(here.rate[watched()]) * speed(here));
      const double more = way * size / speed(here);
      std::optional<Equilibrium> to =
          newton_.solve(here.pose, more * here.rate, more, {here.rate.cwiseProduct(weights_), weight});
      const double rough = !to ? 2
                           : moving_.is_loose() && size < kCornerStep * std::max(first, largest)
                               ? 0
                               : roughness(here, *to);
      if (!to || rough > 1) {
        size /= 2;
        continue;
      }
      const std::optional<PathEnd> end = land(here, *to);
      if (!may_take(here, *to, size)) continue;
      const VectorXd step = to->pose.steps - here.pose.steps;
      const double next_way = product(to->rate, step) > 0 ? 1 : -1;
      const double turn = std::acos(std::clamp(
          way * next_way * (product(here.rate, to->rate) + weight) / (speed(here) * speed(*to)), -1.0, 1.0));
      largest = std::max(largest, size);
      if (halvings_ == 0)
        size *= std::clamp(std::min(kUsualTurn / turn, 0.8 / rough), 0.5,
                           count_of(to->residuals) <= 8 ? 2.0 : 1.0);
      way = next_way;
      take(here, std::move(*to));
      record(here);
      if (end) return *end;
      if (request_.fall && here.pose.factor < *request_.fall * highest_) return PathEnd::past_peak;
    }
  }

  /// Shortens a step that passes the end of the path.
  std::optional<PathEnd> land(const Equilibrium& from, Equilibrium& to) {
    const auto passes = [](double a, double b, double end) {
      return (a - end) * (b - end) <= 0 || std::abs(b - end) < 1e-9 * std::abs(b - a);
    };
    const bool at_factor = request_.factor && passes(from.pose.factor, to.pose.factor, *request_.factor);
    if (!at_factor &&
        !(request_.target && passes(from.pose.steps[watched()], to.pose.steps[watched()], target_)))
      return std::nullopt;
    if (auto landed = at_factor ? to_factor(from, request_.factor.value()) : to_displacement(from, target_);
        landed && roughness(from, *landed) <= 1)
      to = std::move(*landed);
    return at_factor ? PathEnd::full_load : PathEnd::target;
  }

  MovingStructure& moving_;
  const NonlinearRequest& request_;
  Newton newton_;
  VectorXd weights_;
  LoadPath path_;
  double extent_, target_ = 0;
  double highest_ = 0;               ///< factor so far
  std::optional<Equilibrium> peak_;  ///< the first critical point
  int halvings_ = 0, misses_ = 0, iterations_ = 0;
  double size_before_ = 0;
  bool unrecorded_ = false;
};

}  // namespace

LoadPath follow_path(MovingStructure& moving, const ResultLayout& layout, const NonlinearRequest& request,
                     Pose& pose) {
  return PathFollower(moving, request).follow(layout, pose);
}

}  // namespace svod
