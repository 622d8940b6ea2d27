#include "codecheck/section/from_model.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

constexpr const char* kSmearedRibs = "a section with smeared ribs is not checked; model the ribs as beams";
constexpr int kParts = std::tuple_size_v<Stations> - 1;

/// The direction in the surface that is square, in plan, to the diagonal through the nearest corner of the
/// roof.
double skew_angle(const ShallowShell& roof, const Vec3& point, const Frame& axes) {
  const Vec3 from_middle = point - roof.origin;
  const Vec3 diagonal{std::copysign(roof.a, from_middle.x), std::copysign(roof.b, from_middle.y), 0};
  const Vec3 along = axes.to_local(cross(axes.e3, diagonal));
  return std::atan(along.y / along.x);
}

/// Where the shear force `component` changes sign under the largest moment, and so that moment peaks.
std::optional<double> zero_shear(const Stations& stations, int component) {
  std::optional<double> found;
  double largest = 0;
  for (int k = 0; k < kParts; ++k) {
    const double a = stations[k][component], b = stations[k + 1][component],
                 moment = std::abs(stations[k][6 - component]);
    if (a * b >= 0 || moment < largest) continue;
    largest = moment;
    found = (k + a / (a - b)) / kParts;
  }
  return found;
}

}  // namespace

PlateSection plate_at(const Model& model, int cell, const Vec3& point, const Frame& axes, double thickness) {
  const ShellSection& section = *model.section(cell)->shell();
  if (section.profile.ribbed()) throw NotChecked(kSmearedRibs);
  std::vector<PlateSection::Layer> layers;
  layers.reserve(section.rebar.size());
  for (const RebarLayer& bars : section.rebar) {
    layers.push_back({bars.height(thickness),
                      bars.skew ? skew_angle(model.roof.value(), point, axes) : bars.angle, bars.area,
                      bars.diameter, &model.materials[bars.material]});
  }
  return {model.material(cell), thickness, std::move(layers)};
}

SharedPlate plate_at(const Context& context, const Zone& zone, int point) {
  if (zone.plate) return zone.plate;
  const ResultPoint& p = context.results.layout.points[point];
  return std::make_shared<const PlateSection>(
      plate_at(context.model, p.cell, context.model.mesh.centre(p.cell), p.frame, p.thickness));
}

void require_rebar(const Zone& zone) {
  const ShellSection* shell = zone.section->shell();
  const BeamSection* beam = zone.section->beam();
  if (shell != nullptr && shell->profile.ribbed()) throw NotChecked(kSmearedRibs);
  if (beam != nullptr && beam->shape.type == ShapeType::general)
    throw NotChecked("a section of general shape has no outline to hold bars");
  if (shell != nullptr ? shell->rebar.empty() : beam->rebar.empty())
    throw NotChecked("the section on \"" + zone.section->set + "\" has no `rebar`");
}

Finding& worst_plate(const Context& context, Reporter& report, const std::vector<Situation>& situations,
                     const Zone& zone,
                     const std::function<Comparison(const PlateSection&, const Trial&)>& formula) {
  return report.search(situations, zone, [&](int point) {
    return Judge{[&formula, plate = plate_at(context, zone, point)](const Trial& trial) {
      return formula(*plate, trial);
    }};
  });
}

Six forces_at(const Stations& stations, double length, double s) {
  const int k = std::min(static_cast<int>(s * kParts), kParts - 1);
  const double t = s * kParts - k, bulge = t * (1 - t) / 2 * length / kParts;
  Six forces{};
  add_scaled(forces, 1 - t, stations[k]);
  add_scaled(forces, t, stations[k + 1]);
  forces[4] += bulge * (stations[k][2] - stations[k + 1][2]);  // dMy/dx = Vz
  forces[5] -= bulge * (stations[k][1] - stations[k + 1][1]);  // dMz/dx = -Vy
  return forces;
}

Member::Member(const Context& context, int member, const std::vector<BarRow>* rows,
               const std::function<void(std::vector<Rod>&)>& adjust)
    : context_(context),
      member_(member),
      cell_(context.results.layout.members[member]),
      length_(context.model.mesh.measure(cell_)),
      rows_(rows != nullptr ? *rows : context.model.section(cell_)->beam()->rebar),
      adjust_(adjust) {
  const BeamSection& beam = *context.model.section(cell_)->beam();
  const Corners ends = context.model.mesh.corners(cell_);
  double depth = beam.depth(ends.point[0]);
  for (int k = 1; beam.depth.varies() && k <= kParts; ++k)
    depth = std::min(depth, beam.depth(ends.point[0] + 1.0 * k / kParts * (ends.point[1] - ends.point[0])));
  outline_ = std::make_shared<const Outline>(beam.shape.with_depth(depth));
  least_ = std::make_shared<const MemberSection>(context.model.material(cell_), outline_, rods_in(*outline_));
}

bool Member::upright() const {
  const Corners ends = context_.model.mesh.corners(cell_);
  return std::abs(ends.point[1].z - ends.point[0].z) > 0.98 * length_;
}

std::optional<double> Member::place_of(int site, const LoadState& state) const {
  return site <= kParts ? 1.0 * site / kParts : zero_shear(state.members[member_], site - kParts);
}

std::shared_ptr<const Outline> Member::outline_at(double s) const {
  const BeamSection& beam = *context_.model.section(cell_)->beam();
  if (!beam.depth.varies()) return outline_;
  const Corners ends = context_.model.mesh.corners(cell_);
  return std::make_shared<const Outline>(beam.shape_at((1 - s) * ends.point[0] + s * ends.point[1]));
}

std::vector<Rod> Member::rods_in(const Outline& outline) const {
  std::vector<Rod> rods = outline.rods(rows_, context_.model.materials);
  if (adjust_) adjust_(rods);
  return rods;
}

std::shared_ptr<const MemberSection> Member::section(double s, const Combination& loading) const {
  const Model& model = context_.model;
  const std::shared_ptr<const Outline> outline = outline_at(s);
  if (outline == outline_ && !context_.tendons.any_in(cell_)) return least_;
  std::vector<Rod> rods = rods_in(*outline);
  for (const auto& [tendon, segment, y, z] : context_.tendons.at(cell_, s)) {
    const auto term = std::ranges::find(loading.terms, tendon->load_case, &Combination::Term::load_case);
    if (!tendon->steel || !tendon->steel->bonded || term == loading.terms.end() || term->factor <= 0 ||
        !outline->contains(y, z))
      continue;
    const Material& steel = model.materials[tendon->steel->material];
    const double area = tendon->steel->area;
    rods.push_back({y, z, area, std::min(std::sqrt(4 * area / kPi), steel.steel.value().greatest_diameter),
                    &steel, term->factor * tendon->forces[segment] / area});
  }
  return std::make_shared<const MemberSection>(model.material(cell_), outline, std::move(rods));
}

Judge judge_along(std::shared_ptr<const Member> member, const std::vector<Situation>& situations,
                  std::function<Comparison(const MemberTrial&)> formula) {
  return {[member = std::move(member), &situations, formula = std::move(formula)](const Trial& trial) {
            return at_site(*member, situations, trial, formula);
          },
          {},
          Member::kSites};
}

Finding& worst_member(const Context& context, Reporter& report, const std::vector<Situation>& situations,
                      const Zone& zone, const std::function<Judge(std::shared_ptr<const Member>)>& judge_of) {
  Finding& finding = report.search(situations, zone, [&](int member) {
    return judge_of(std::make_shared<const Member>(context, member));
  });
  if (const auto& lines = finding.trace.lines(); !lines.empty())
    finding.place.at = place_line(context.model, finding.place.cell).point(lines.front().value, Level::nodes);
  return finding;
}

}  // namespace svod
