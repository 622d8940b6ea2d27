#include "codecheck/manual/shallow_shells/five_disc.hpp"

#include <algorithm>
#include <limits>
#include <mutex>
#include <set>

#include "codecheck/manual/shallow_shells/roof_loads.hpp"
#include "codecheck/section/from_model.hpp"
#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod::manual {
namespace {

constexpr double kInfinite = std::numeric_limits<double>::infinity();

/// The mean yield force of the corner bars across a corner hinge. Bars count only as far as they reach
/// unbroken from the corner, where their lever arm is the longest, so spreading them over the hinge errs on
/// the safe side.
double across_hinge(const FiveDiscInput& in, double v, double z) {
  const double length = std::hypot(v * in.a, z * in.b), normal = std::atan2(z * in.b, v * in.a) + kPi / 2;
  double sum = 0, force = kInfinite;
  for (size_t i = 0; i < in.corner_bars.size() && in.corner_bars[i].from < length; ++i) {
    force = std::min(force, std::max(0.0, in.corner_bars[i].yield_forces.along(normal)));
    const double to = i + 1 < in.corner_bars.size() ? std::min(length, in.corner_bars[i + 1].from) : length;
    sum += force * (to - in.corner_bars[i].from);
  }
  return sum / length;
}

}  // namespace

double five_disc_function(const FiveDiscInput& in, double v, double z, Trace& trace) {
  const double lam = trace("lambda", in.a / in.b, dim::kNone, "6.30", "a / b");
  const double psi = trace("psi", in.f1 / in.f2, dim::kNone, "6.30", "f1 / f2");
  const double mu = trace("mu", across_hinge(in, v, z) / in.p, dim::kNone, "6.30",
                          "corner bars, spread over the corner hinge, over p");
  const double eta_k = trace("eta_k", in.t / in.f1, dim::kNone, "6.30", "t / f1");
  const double chi =
      trace("chi", 12 * in.tie / (in.p * in.b), dim::kNone, "6.30", "12 Fk Rak / (p b), for the edge ties");
  const double G = square(lam * v) + square(z);
  const double U = (1 + mu) * G * (3 * v - 2 * v * v + (3 - 3 * z + z * z) / psi) -
                   square(lam) * v * (1 - v) * (2 * square(1 - v) - 3 * square(1 - z) / psi) +
                   z * (1 - z) * square(1 - z) / psi +
                   0.25 * chi * std::sqrt(G) * (1 + 1 / psi + eta_k - square(1 - v));
  trace("U", U, dim::kNone, "6.29", "work of the bars");
  return trace("Phi", 2 * U / (v * z * (3 * (2 - v) - z * (3 - 2 * v))), dim::kNone, "6.29",
               "2 U / (v z (3 (2 - v) - z (3 - 2 v)))");
}

double five_disc_load(const FiveDiscInput& in, Trace& trace) {
  trace("a", in.a, dim::kLength, "model", "half of the span");
  trace("b", in.b, dim::kLength, "model", "half of the other span");
  trace("f1", in.f1, dim::kLength, "model", "rise of the edge along a");
  trace("f2", in.f2, dim::kLength, "model", "rise of the edge along b");
  trace("p", in.p, dim::kLineForce, "model", "least yield force of the bars, anywhere and in any direction");
  constexpr int steps = 200;
  Trace silent;
  double least = kInfinite, v = 1, z = 1;
  for (int i = steps / 10; i <= steps; ++i) {
    for (int j = steps / 10; j <= steps; ++j) {
      const double phi = five_disc_function(in, 1.0 * i / steps, 1.0 * j / steps, silent);
      if (phi >= least) continue;
      least = phi;
      v = 1.0 * i / steps;
      z = 1.0 * j / steps;
    }
  }
  trace("v", v, dim::kNone, "6.47", "reach of the corner hinge along a, at the least Phi");
  trace("z", z, dim::kNone, "6.47", "reach of the corner hinge along b");
  return trace("q_u", in.p * in.f1 / square(in.a) * five_disc_function(in, v, z, trace), dim::kStress, "6.29",
               "p f1 Phi / a^2");
}

namespace {

/// Throws NotChecked unless the shell is whole and its contour is carried all round.
void require_hinged_contour(const Model& model) {
  const Mesh& mesh = model.mesh;
  const ShallowShell& roof = model.roof.value();
  if (std::max(roof.f1 / roof.a, roof.f2 / roof.b) > 0.2 + 1e-9)
    throw NotChecked("the shell is not shallow (clause 6.1): an edge rises more than a tenth of its span");
  std::set<int> carried;
  for (const Constraint& constraint : model.constraints) {
    if (constraint.kind != Constraint::Kind::support) continue;
    if (std::ranges::count(constraint.terms, 2, &Constraint::Term::freedom) > 0)
      carried.insert(constraint.terms[0].node);
  }
  double plan = 0;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.cells[cell].is_surface()) plan += std::abs(mesh.area_vector(cell).z);
    if (model.section(cell) != nullptr && model.section(cell)->beam() != nullptr &&
        on_contour(model, mesh.centre(cell))) {
      carried.insert({mesh.cells[cell].node[0], mesh.cells[cell].node[1]});
    }
  }
  if (std::abs(plan / (4 * roof.a * roof.b) - 1) > 0.002)
    throw NotChecked("the formula is for a shell without openings");
  const Incidence incidence(mesh);
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    const Cell& c = mesh.cells[cell];
    for (int k = 0; c.is_surface() && k < c.count; ++k) {
      const int node = mesh.original(c.node[k]);
      if (on_contour(model, mesh.points[node]) && !carried.contains(node) &&
          incidence.neighbour(cell, k) < 0) {
        throw NotChecked("the formula is for a contour that rests on walls or edge members all round");
      }
    }
  }
}

/// The least yield force of the steel ties that run from corner to corner; zero unless each side has one.
double edge_ties(const Model& model) {
  const ShallowShell& roof = model.roof.value();
  std::array<double, 4> sides{};
  for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
    const Section* section = model.section(cell);
    if (section == nullptr || section->truss() == nullptr || !model.material(cell).steel) continue;
    const Vec3 middle = model.mesh.centre(cell) - roof.origin;
    const bool along_x = std::abs(middle.y) / roof.b > std::abs(middle.x) / roof.a;
    if (!on_contour(model, model.mesh.centre(cell)) || middle.z > 1e-3 * roof.rise() ||
        model.mesh.measure(cell) < 1.99 * (along_x ? roof.a : roof.b)) {
      continue;
    }
    sides[(along_x ? 0 : 2) + ((along_x ? middle.y : middle.x) > 0 ? 1 : 0)] +=
        section->truss()->area * model.material(cell).steel->Rs;
  }
  return std::ranges::min(sides);
}

FiveDiscInput read_roof(const Context& context) {
  const Model& model = context.model;
  const ShallowShell& roof = model.roof.value();
  FiveDiscInput in{roof.a, roof.b, roof.f1, roof.f2, kInfinite, {}, edge_ties(model), 0};
  for (const Zone& zone : context.zones) {
    if (zone.section->shell() == nullptr) continue;
    if (!zone.material->concrete) throw NotChecked("the shell is not of concrete");
    require_rebar(zone);
    // Each quarter of a zone is represented by its cell nearest to the corner.
    std::array<std::pair<double, int>, 4> nearest;
    nearest.fill({kInfinite, -1});
    for (const int cell : zone.cells) {
      const Vec3 centre = model.mesh.centre(cell) - roof.origin;
      auto& entry = nearest[(centre.x > 0 ? 1 : 0) + (centre.y > 0 ? 2 : 0)];
      for (const int node : model.mesh.cells[cell].nodes()) {
        const Vec3 p = model.mesh.points[node] - roof.origin;
        entry = std::min(entry, {std::hypot(roof.a - std::abs(p.x), roof.b - std::abs(p.y)), cell});
      }
    }
    for (const auto& [distance, cell] : nearest) {
      if (cell < 0) continue;
      const ShellPlacement place = place_shell(model, cell);
      const Facet& facet = place.middle;
      const Tensor2 own = plate_at(model, cell, facet.centre, facet.frame, place.thickness).yield_forces();
      const auto [c, s] = turn_between(facet.frame, {kAxisX, kAxisY, kAxisZ});
      Tensor2 in_plan = own.turned(c, s);
      if ((facet.centre.x - roof.origin.x) * (facet.centre.y - roof.origin.y) < 0) in_plan.xy = -in_plan.xy;
      in.p = std::min(in.p, in_plan.minor());
      in.corner_bars.push_back({distance, in_plan});
    }
  }
  if (in.corner_bars.empty() || !(in.p > 1e-6 * in.corner_bars[0].yield_forces.major()))
    throw NotChecked("the formula needs a mesh of bars in two directions");
  std::ranges::stable_sort(in.corner_bars, {}, &FiveDiscInput::CornerBars::from);
  for (auto& bars : in.corner_bars) bars.yield_forces += {-in.p, -in.p, 0};
  return in;
}

FiveDiscInput with_axes_exchanged(FiveDiscInput in) {
  std::swap(in.a, in.b);
  std::swap(in.f1, in.f2);
  for (auto& bars : in.corner_bars) std::swap(bars.yield_forces.xx, bars.yield_forces.yy);
  return in;
}

void collapse(const Context& context, Reporter& report) {
  const Model& model = context.model;
  if (!model.roof) return;
  require_hinged_contour(model);
  // The formula is not symmetric in its axes, and a roof does not know which of them is called X.
  FiveDiscInput in = read_roof(context);
  Trace silent;
  if (five_disc_load(with_axes_exchanged(in), silent) < five_disc_load(in, silent))
    in = with_axes_exchanged(in);
  const double capacity = five_disc_load(in, silent);
  std::vector<double> heaviest(context.ultimate.size());
  std::mutex mutex;
  parallel_runs(model.mesh.cell_count(), 1024, [&](int from, int to) {
    std::vector<double> own(heaviest.size());
    for (int cell = from; cell < to; ++cell) {
      if (!model.mesh.cells[cell].is_surface()) continue;
      const PlanLoad load(model, cell);
      for (size_t s = 0; s < own.size(); ++s)
        own[s] = std::max(own[s], load.under(context.ultimate[s].loading));
    }
    const std::lock_guard lock(mutex);
    for (size_t s = 0; s < own.size(); ++s) heaviest[s] = std::max(heaviest[s], own[s]);
  });
  const Vec3 apex = model.roof->origin + model.roof->rise() * kAxisZ;
  report.worst(
      context.ultimate, 1,
      [&](int /*place*/) {
        return Place{"", -1, apex};
      },
      [&](const Trial& trial) -> Comparison {
        const Combination& loading = context.ultimate[trial.situation].loading;
        const double q = trial.trace(
            "q", heaviest[trial.situation] + inner_loads(model, loading).member_weight / (4 * in.a * in.b),
            dim::kStress, "model", "the heaviest design load per plan area, taken over the whole roof");
        return {q, trial.trace.recording() ? five_disc_load(in, trial.trace) : capacity, dim::kStress};
      });
}

const Registration kCollapse({{"manual", "6.47", CheckKind::limit_equilibrium, "five-disc collapse",
                               Basis::derived},
                              "shallow shells",
                              collapse});

}  // namespace
}  // namespace svod::manual
