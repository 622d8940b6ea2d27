// The base codes' limits on the amount, the spacing and the cover of the bars.

#include <algorithm>
#include <limits>

#include "codecheck/section/checks/judges.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

/// A section counts as compressed above this share of the strength of its concrete.
constexpr double kCompressed = 0.1;
/// A face counts as stretched above this share of the tensile strength.
constexpr double kStretched = 0.5;
constexpr double kLeastCover = 10 * kMillimetre;

/// The least area at a stretched face that has bars, or else the greater of the two. Where a stretched face
/// has none, the check of strength judges it.
double area_at_faces(const std::array<double, 2>& areas, const std::array<bool, 2>& stretched) {
  double area = std::max(areas[0], areas[1]);
  for (int face = 0; face < 2; ++face) {
    if (stretched[face] && areas[face] > 1e-6 * area) area = std::min(area, areas[face]);
  }
  return area;
}

/// In compression the ratio is asked for at each of two faces.
double ratio_in_compression(const Context& context, const RcSection& section,
                            const RcSection::CompressedAxis& axis, const Slenderness& slenderness) {
  if (axis.force < kCompressed * section.concrete().Rb * axis.area) return 0;
  // A shell without an effective length is more slender than any column.
  const double ratio =
      slenderness.longest > 0 ? slenderness.length(axis, section.grade().E) / axis.gyration() : 1000;
  return 2 * context.rules.least_ratio(ratio);
}

void least_steel_of_plate(const Context& context, Reporter& report, const Zone& zone) {
  const auto formula = [&](int point, Trace& trace) {
    const SharedPlate plate = plate_at(context, zone, point);
    const auto [c, s] = plate->first_bars();
    Comparison worst;
    for (int way = 0; way < (plate->one_way() ? 1 : 2); ++way) {
      const Tensor2 x{c * c, s * s, c * s}, d = way == 0 ? x : x.across();
      const char* axis = way == 0 ? "_x" : "_y";
      const double area = trace(
          {"As", axis}, plate->areas().along(d), dim::kLength, "model",
          way == 0 ? "area of all bars in the direction of the first, per width" : "the same across them");
      const double h0 =
          trace({"h0", axis}, std::max(plate->effective_depth(d, 0), plate->effective_depth(d, 1)),
                dim::kLength, "model", "effective depth");
      const double least =
          trace({"mu_min", axis}, least_plate_ratio(context, *plate, point, d), dim::kNone,
                context.rules.ids.detailing, "least As / h0; in compression, that for two faces");
      std::array<bool, 2> stretched{};
      for (const Situation& situation : context.ultimate) {
        for (int face = 0; face < 2; ++face)
          stretched[face] =
              stretched[face] ||
              situation.state.shell[point].face_stress(plate->thickness(), 2 * face - 1).along(d) >
                  kStretched * plate->concrete().Rbt;
      }
      const double at_face = trace(
          {"As_face", axis}, area_at_faces({plate->areas(0).along(d), plate->areas(1).along(d)}, stretched),
          dim::kLength, "model", "that of the bars at a face in tension");
      worst = worse(worse(worst, {context.rules.least_ratio({}), at_face / h0, dim::kNone}),
                    {least, area / h0, dim::kNone});
    }
    return worst;
  };
  std::vector<double> shares(zone.points.size());
  parallel_for(count_of(shares), 256, [&](int i) {
    Trace silent;
    shares[i] = formula(zone.points[i], silent).utilisation();
  });
  const int point = zone.points[std::ranges::max_element(shares) - shares.begin()];
  report.add(context.place_of_point(point), [&](Trace& trace) { return formula(point, trace); });
}

void least_steel_of_beam(const Context& context, Reporter& report, const Zone& zone) {
  const auto formula = [&](int index, Trace& trace) -> Comparison {
    const Member member(context, index);
    const std::shared_ptr<const MemberSection> section =
        member.section(0.5, context.ultimate.front().loading);
    double area = 0;
    std::array<double, 2> halves{};
    for (const Rod& rod : section->rods()) {
      area += rod.area;
      for (int face = 0; face < 2; ++face) halves[face] += (2 * face - 1) * rod.z >= 0 ? rod.area : 0;
    }
    std::array<bool, 2> stretched{};
    for (const Situation& situation : context.ultimate) {
      for (const Six& forces : situation.state.members[index]) {
        const RcSection::Tension stress = section->tension(MemberSection::forces_of(forces), 0);
        if (stress.axial + stress.bending > kStretched * section->concrete().Rbt)
          stretched[forces[4] > 0 ? 1 : 0] = true;
      }
    }
    const double at_face = trace("As_face", area_at_faces(halves, stretched), dim::kArea, "model",
                                 "area of the bars at a face in tension");
    trace("As", area, dim::kArea, "model", "area of all longitudinal bars");
    const double web =
        trace("b*h0", section->effective_area(), dim::kArea, "model", "area of the web down to the bars");
    return worse({context.rules.least_ratio({}), at_face / web, dim::kNone},
                 {trace("mu_min", least_member_ratio(context, member), dim::kNone,
                        context.rules.ids.detailing, "least As / (b h0); in compression, that for two faces"),
                  area / web, dim::kNone});
  };
  std::vector<double> shares(zone.members.size());
  parallel_for(count_of(shares), 16, [&](int i) {
    Trace silent;
    shares[i] = formula(zone.members[i], silent).utilisation();
  });
  const auto worst = std::ranges::max_element(shares) - shares.begin();
  report.add(context.place_of_cell(zone.cells[worst]),
             [&](Trace& trace) { return formula(zone.members[worst], trace); });
}

void least_steel(const Context& context, Reporter& report) {
  if (context.ultimate.empty()) return;
  report.for_zones(is_concrete, [&](const Zone& zone) {
    require_rebar(zone);
    is_concrete_shell(zone) ? least_steel_of_plate(context, report, zone)
                            : least_steel_of_beam(context, report, zone);
  });
}

/// The least or the greatest thickness of a shell zone, or depth of a zone of beams.
double extreme_depth(const Context& context, const Zone& zone, bool greatest) {
  double extreme = greatest ? 0 : std::numeric_limits<double>::infinity();
  const auto include = [&](double depth) {
    extreme = greatest ? std::max(extreme, depth) : std::min(extreme, depth);
  };
  for (const int point : zone.points) include(context.results.layout.points[point].thickness);
  for (size_t i = 0; i < zone.members.size(); ++i)
    include(zone.section->beam()->depth(context.model.mesh.centre(zone.cells[i])));
  return extreme;
}

bool has_bars(const Zone& zone) {
  return is_concrete_shell(zone) ? !zone.section->shell()->rebar.empty()
                                 : is_concrete_beam(zone) && !zone.section->beam()->rebar.empty();
}

/// The cover of the bar that has the least against its need: `wanted`, or its own diameter if that is more.
void cover_of_bars(const Context& context, Reporter& report,
                   const std::function<double(const Zone&)>& wanted) {
  report.for_zones(has_bars, [&](const Zone& zone) {
    const double least = wanted(zone), depth = extreme_depth(context, zone, false);
    Comparison worst;
    const auto include = [&](double diameter, double to_centre) {
      worst = worse(worst, {std::max(least, diameter), to_centre - diameter / 2, dim::kLength});
    };
    if (const ShellSection* shell = zone.section->shell()) {
      for (const RebarLayer& layer : shell->rebar)
        include(layer.diameter, depth / 2 - std::abs(layer.height(depth)));
    } else {
      for (const BarRow& row : zone.section->beam()->rebar)
        include(row.diameter, std::min(row.depth, row.side_depth.value_or(row.depth)));
    }
    report.add(context.place_of_cell(zone.cells.front()), [&](Trace& trace) {
      trace("c", worst.capacity, dim::kLength, "model", "cover of the longitudinal bars");
      trace("c_min", worst.demand, dim::kLength, context.rules.ids.detailing,
            "least cover; no less than their diameter");
      return worst;
    });
  });
}

void spacing_of_bars(const Context& context, Reporter& report) {
  report.for_zones(
      [](const Zone& zone) { return is_concrete_shell(zone) && has_bars(zone); },
      [&](const Zone& zone) {
        // Layers that lie alike are laid between each other.
        std::map<std::tuple<RebarLayer::Face, bool, double>, double> per_width;
        for (const RebarLayer& layer : zone.section->shell()->rebar)
          per_width[{layer.face, layer.skew, layer.angle}] += layer.area / bar_area(layer.diameter);
        double spacing = 0;
        for (const auto& entry : per_width) spacing = std::max(spacing, 1 / entry.second);
        report.add(context.place_of_cell(zone.cells.front()), [&](Trace& trace) -> Comparison {
          const double most = greatest_spacing(
              trace("h", extreme_depth(context, zone, false), dim::kLength, "model", "thickness"));
          // An area that is typed to three figures stands for a round spacing.
          return {trace("s", std::round(spacing / (5 * kMillimetre)) * 5 * kMillimetre, dim::kLength, "model",
                        "greatest spacing of the bars"),
                  trace("s_max", most, dim::kLength, context.rules.ids.detailing,
                        "4 h up to 200 mm; above h = 150 mm, 1.5 h up to 400 mm"),
                  dim::kLength};
        });
      });
}

const Registration kLeastSteel({"S13"}, {"B13"}, CheckKind::detailing, "least reinforcement",
                               "shells and beams", least_steel);
const Registration kSpacing({"S13"}, {"B13"}, CheckKind::detailing, "spacing of the bars", "shells",
                            spacing_of_bars, true);
const Registration kBondCover({"S13"}, {"B13"}, CheckKind::detailing, "cover for bond", "shells and beams",
                              [](const Context& context, Reporter& report) {
                                cover_of_bars(context, report,
                                              [](const Zone& /*zone*/) { return kLeastCover; });
                              });
const Registration kExposureCover(
    {"S13"}, {"B13"}, CheckKind::detailing, "cover for the exposure", "shells and beams",
    [](const Context& context, Reporter& report) {
      cover_of_bars(context, report, [&](const Zone& zone) {
        return context.rules.cover(extreme_depth(context, zone, true), is_concrete_shell(zone),
                                   context.settings.exposure, context.settings.precast);
      });
    },
    true);

}  // namespace

double least_plate_ratio(const Context& context, const PlateSection& plate, int point,
                         const Tensor2& direction) {
  double ratio = context.rules.least_ratio({});
  const double h = plate.thickness();
  for (const Situation& situation : context.ultimate) {
    const RcSection::CompressedAxis axis{
        .force = -situation.state.shell[point].N.along(direction), .inertia = h * h * h / 12, .area = h};
    ratio = std::max(
        ratio, ratio_in_compression(context, plate, axis, plate_slenderness(context, situation, point)));
  }
  return ratio;
}

double least_member_ratio(const Context& context, const Member& member) {
  double ratio = context.rules.least_ratio({});
  const MemberSection& section = *member.least_section();
  for (const Situation& situation : context.ultimate) {
    for (const auto& axis :
         section.compressed_axes(MemberSection::forces_of(member.forces(situation.state, 0.5))))
      ratio =
          std::max(ratio, ratio_in_compression(context, section, axis, member_slenderness(situation, false)));
  }
  return ratio;
}

}  // namespace svod
