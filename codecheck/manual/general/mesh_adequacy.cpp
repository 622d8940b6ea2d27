// Appendix 2 admits a finite-element analysis as the source of forces. A mesh that cannot show the bending of
// the plate is not such a source, and no verdict may rest on it.

#include <fmt/core.h>

#include <algorithm>

#include "codecheck/clause.hpp"
#include "core/parallel.hpp"
#include "model/quadrature.hpp"

namespace svod::manual {
namespace {

/// Edge moments are about a tenth too low when the elements are this many decay lengths wide.
constexpr double kWidestEdgeElement = 1.5;
/// Bending within one element may be this share of the tensile strength, or of the zone's largest stress.
constexpr double kShareOfStrength = 0.5, kShareOfPeak = 0.1;

/// The face stress of a strip as long as the cell, simply supported under the worst load across the cell,
/// over that which is `allowed` in each situation.
double unresolved_share(const Context& context, int cell, const std::vector<double>& allowed) {
  const Model& model = context.model;
  const Mesh& mesh = model.mesh;
  const Vec3 area = mesh.area_vector(cell);
  double length = 0, share = 0;
  const Cell& c = mesh.cells[cell];
  for (int k = 0; k < c.count; ++k)
    length = std::max(length, norm(mesh.points[c.next(k)] - mesh.points[c.node[k]]));
  const double per_load = 0.75 * square(length / model.section(cell)->shell()->thickness(mesh.centre(cell)));
  const CaseResultants loads(model, cell);
  for (size_t s = 0; s < allowed.size(); ++s)
    share = std::max(share, per_load * std::abs(dot(loads.under(context.ultimate[s].loading), area)) /
                                dot(area, area) / allowed[s]);
  return share;
}

std::optional<int> too_large_cell(const Context& context, const Zone& zone) {
  std::vector<double> allowed(context.ultimate.size(),
                              kShareOfStrength * zone.material->concrete.value().Rbt),
      shares(zone.cells.size());
  parallel_for(count_of(allowed), 1, [&](int s) {
    double most = allowed[s];
    for (const int p : zone.points) {
      const Tensor2 bending = Resultants{{}, context.ultimate[s].state.shell[p].M}.face_stress(
          context.results.layout.points[p].thickness, 1);
      most = std::max({most, kShareOfPeak * bending.major(), -kShareOfPeak * bending.minor()});
    }
    allowed[s] = most;
  });
  parallel_for(count_of(shares), 256,
               [&](int i) { shares[i] = unresolved_share(context, zone.cells[i], allowed); });
  const auto found = std::ranges::find_if(shares, [](double share) { return share > 1; });
  return found == shares.end() ? std::nullopt : std::optional(zone.cells[found - shares.begin()]);
}

void adequacy(const Context& context, Reporter& report) {
  if (const auto& zone = context.results.edge_zone;
      zone && zone->width > kWidestEdgeElement * zone->decay_length) {
    report.not_checked(
        context.place_of_cell(zone->cell),
        fmt::format("the mesh is too coarse to show the edge moments: use elements {:.2g} m wide there",
                    zone->decay_length / 2));
  }
  report.for_zones(is_concrete_shell, [&](const Zone& zone) {
    if (const auto cell = too_large_cell(context, zone)) {
      report.not_checked(context.place_of_cell(*cell),
                         "the element is too large to show the bending under its own load; refine the mesh");
    }
  });
}

const Registration kAdequacy({{"manual", "A2.5", CheckKind::strength, "fineness of the mesh", Basis::derived},
                              "an element 1.5 times as wide as the edge zone, or one that hides much bending",
                              adequacy});

}  // namespace
}  // namespace svod::manual
