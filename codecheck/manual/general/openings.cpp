#include "codecheck/manual/general/openings.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <set>

#include "codecheck/section/from_model.hpp"
#include "core/parallel.hpp"
#include "meshes/holes.hpp"

namespace svod::manual {

Comparison opening_rim(const RimInput& in, Trace& trace) {
  trace("a", in.a, dim::kLength, "model", "width that the opening cuts out");
  trace("delta", in.delta, dim::kLength, "model", "thickness of the plate");
  Comparison worst{3 * in.delta,
                   trace("h", in.depth, dim::kLength, "1.37", "depth of the rim, at least 3 delta"),
                   dim::kLength};
  worst =
      worse(worst, {2 * in.delta, trace("b", in.width, dim::kLength, "1.37", "its width, at least 2 delta"),
                    dim::kLength});
  worst =
      worse(worst, {in.a * in.delta,
                    trace("2A", 2 * in.area, dim::kArea, "1.37", "concrete of two rims, at least a delta"),
                    dim::kArea});
  trace("a_s", in.plate_steel, dim::kLength, "model", "steel of the plate, per width");
  worst = worse(worst, {in.a * in.plate_steel,
                        trace("2As", 2 * in.steel, dim::kArea, "1.37", "steel of two rims, at least a a_s"),
                        dim::kArea});
  trace("N", in.tension, dim::kLineForce, "FE",
        "mean membrane force in the plate, one to two half-widths from the rim");
  return worse(worst, {in.a * in.tension,
                       trace("2As*Ra", 2 * in.yield_force, dim::kForce, "1.37",
                             "yield force of two rims, at least a N"),
                       dim::kForce});
}

namespace {

/// In thicknesses.
constexpr double kLargestSmallOpening = 15;

/// A hole in a concrete shell whose edge is not held.
struct OpeningView {
  Hole hole;
  int cell = 0;                                                ///< the thinnest beside it
  double thickness = std::numeric_limits<double>::infinity();  ///< the least of the plate around it
  double border = 0;                                           ///< the least at its very edge
  std::vector<int> rim;  ///< the beam along each edge; empty unless all have one
  const Opening* given = nullptr;

  [[nodiscard]] double size() const { return std::ranges::max(hole.sizes); }
  [[nodiscard]] bool is_large() const { return size() > kLargestSmallOpening * thickness * (1 + 1e-9); }
};

std::vector<OpeningView> find_openings(const Context& context) {
  const Model& model = context.model;
  const Mesh& mesh = model.mesh;
  std::set<int> held;
  for (const Constraint& constraint : model.constraints) {
    if (constraint.kind == Constraint::Kind::support && std::abs(constraint.direction().z) > 0.1)
      held.insert(mesh.original(constraint.terms[0].node));
  }
  std::vector<OpeningView> openings;
  for (const Hole& hole : find_holes(mesh, context.incidence)) {
    OpeningView view{hole};
    bool supported = true;
    for (const auto& [cell, corner] : hole.edges) {
      const int a = mesh.original(mesh.cells[cell].node[corner]),
                b = mesh.original(mesh.cells[cell].next(corner));
      supported = supported && held.contains(a);
      const double thickness = model.section(cell)->shell()->thickness(mesh.centre(cell));
      if (thickness < view.thickness) std::tie(view.cell, view.thickness) = std::pair(cell, thickness);
      int beam = -1;
      context.incidence.on_edge(a, b, [&](int line) {
        beam = model.section(line) != nullptr && model.section(line)->beam() != nullptr ? line : beam;
      });
      view.rim.push_back(beam);
    }
    if (supported || !model.material(view.cell).concrete) continue;
    view.border = view.thickness;
    for (const ResultPoint& point : context.results.layout.points) {
      if (norm(mesh.points[point.node] - hole.centre) < 1.5 * view.size())
        view.thickness = std::min(view.thickness, point.thickness);
    }
    if (std::ranges::count(view.rim, -1) > 0) view.rim.clear();
    for (const Opening& opening : context.settings.openings) {
      if (norm(opening.at - hole.centre) < view.size() / 2) view.given = &opening;
    }
    openings.push_back(std::move(view));
  }
  return openings;
}

Place place_of_opening(const Context& context, const OpeningView& view) {
  return {context.model.section(view.cell)->set, view.cell, view.hole.centre};
}

const Zone& zone_of(const Context& context, int cell) {
  return *std::ranges::find(context.zones, context.model.section(cell), &Zone::section);
}

/// The least of each property along the rim.
RimInput rim_of(const Context& context, const OpeningView& view) {
  constexpr double any = std::numeric_limits<double>::infinity();
  RimInput in{0, view.thickness, 0, 0, any, any, any, any, any};

  for (const int cell : view.rim) {
    if (!context.model.material(cell).concrete) throw NotChecked("the rim is not of concrete");
    require_rebar(zone_of(context, cell));
    const Member member(context, context.results.layout.member_of(cell));
    const Outline& outline = member.least_section()->outline();
    double steel = 0, force = 0;
    for (const Rod& rod : member.least_section()->rods()) {
      steel += rod.area;
      force += rod.area * rod.steel->steel.value().Rs;
    }
    in = {0,
          in.delta,
          0,
          0,
          std::min(in.depth, outline.shape().depth),
          std::min(in.width, outline.width()),
          std::min(in.area, outline.area()),
          std::min(in.steel, steel),
          std::min(in.yield_force, force)};
  }
  return in;
}

void check_rim(const Context& context, Reporter& report, const OpeningView& view) {
  const ResultLayout& layout = context.results.layout;
  const RimInput rim = rim_of(context, view);
  std::vector<int> around;  // the plate that the opening hardly disturbs
  for (int p = 0; p < count_of(layout.points); ++p) {
    const double distance =
        norm(context.model.mesh.points[layout.points[p].node] - view.hole.centre) / view.size();
    if (distance >= 1 && distance <= 1.5) around.push_back(p);
  }
  const int beside = layout.point_of[view.cell][0];
  if (around.empty()) around = zone_of(context, view.cell).points;
  const auto direction = [&](int p, const Vec3& along) {
    const Vec3 local = layout.points[p].frame.to_local(along);
    return Tensor2::uniaxial(1, std::atan2(local.y, local.x));
  };
  const SharedPlate plate = plate_at(context, zone_of(context, view.cell), beside);
  report.worst(
      context.ultimate, 2, [&](int /*way*/) { return place_of_opening(context, view); },
      [&](const Trial& trial) {
        const Vec3& along = view.hole.axes[1 - trial.place];
        double force = 0, area = 0;
        for (const int p : around) {
          force += layout.points[p].area *
                   context.ultimate[trial.situation].state.shell[p].N.along(direction(p, along));
          area += layout.points[p].area;
        }
        RimInput in = rim;
        in.a = view.hole.sizes[trial.place];
        in.plate_steel = plate->areas().along(direction(beside, along));
        in.tension = force / area;
        return opening_rim(in, trial.trace);
      });
}

void large_openings(const Context& context, Reporter& report) {
  for (const OpeningView& view : find_openings(context)) {
    if (!view.is_large()) continue;
    report.attempt(place_of_opening(context, view), [&] {
      if (!view.rim.empty()) return check_rim(context, report, view);
      if (view.border >= 2.999 * view.thickness)
        throw NotChecked("the rim is a thickened shell; model it as beams to have it checked");
      report.add(place_of_opening(context, view), [&](Trace& trace) -> Comparison {
        trace("delta", view.thickness, dim::kLength, "model", "thickness of the plate");
        return {trace("a", view.size(), dim::kLength, "model", "side or diameter of the opening"),
                trace("a_max", kLargestSmallOpening * view.thickness, dim::kLength, "1.37",
                      "15 delta, without a rim"),
                dim::kLength, "an opening of this size needs a rim; model it as beams all round"};
      });
    });
  }
}

void trimming(Reporter& report, const Place& place, double thickness, const Opening* given) {
  if (given == nullptr) {
    report.warn(place, fmt::format("it needs trimming bars of 8 mm or more, lapped 30 diameters or welded, "
                                   "and corners rounded to {:.0f} mm; "
                                   "give them under [[openings]]",
                                   2 * thickness / kMillimetre));
    return;
  }
  report.add(place, [&](Trace& trace) {
    trace("delta", thickness, dim::kLength, "model", "thickness of the plate");
    const Comparison bars{thickness >= 30 * kMillimetre ? 8 * kMillimetre : 0,
                          trace("d", given->trimming_diameter, dim::kLength, "1.36",
                                "diameter of the trimming bars, at least 8 mm"),
                          dim::kLength};
    if (!given->corner_radius) return bars;
    return worse(bars, {2 * thickness,
                        trace("r", *given->corner_radius, dim::kLength, "1.36",
                              "radius of the corners, at least 2 delta"),
                        dim::kLength});
  });
}

/// Calls `visit(opening, place, thickness)` for the openings that the model names and the mesh does not have.
template <class Visit>
void for_uncut_openings(const Context& context, const std::vector<OpeningView>& cut, const Visit& visit) {
  const auto& points = context.results.layout.points;
  for (const Opening& opening : context.settings.openings) {
    if (std::ranges::count(cut, &opening, &OpeningView::given) > 0) continue;
    const auto nearest = std::ranges::min_element(points, {}, [&](const ResultPoint& p) {
      return norm(context.model.mesh.points[p.node] - opening.at);
    });
    visit(opening, Place{context.model.section(nearest->cell)->set, nearest->cell, opening.at},
          nearest->thickness);
  }
}

void small_openings(const Context& context, Reporter& report) {
  const std::vector<OpeningView> cut = find_openings(context);
  for (const OpeningView& view : cut) {
    if (!view.is_large() && view.rim.empty())
      trimming(report, place_of_opening(context, view), view.thickness, view.given);
  }
  for_uncut_openings(context, cut, [&](const Opening& opening, const Place& place, double thickness) {
    if (!opening.size) {
      report.not_checked(place,
                         "the mesh has no opening here; give the `size` of one that is left out of it");
    } else if (*opening.size > kLargestSmallOpening * thickness * (1 + 1e-9)) {
      report.not_checked(place,
                         "an opening of more than 15 thicknesses needs a rim; cut it out of the mesh and "
                         "model the rim as beams");
    } else {
      trimming(report, place, thickness, &opening);
    }
  });
}

const Registration kLargeOpenings({{"manual", "1.37", CheckKind::strength, "rim of a large opening"},
                                   "holes of more than 15 thicknesses",
                                   large_openings});
const Registration kSmallOpenings({{"manual", "1.36", CheckKind::detailing, "trimming of a small opening",
                                    Basis::read, true},
                                   "openings of up to 15 thicknesses",
                                   small_openings});

}  // namespace
}  // namespace svod::manual
