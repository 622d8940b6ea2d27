#include <algorithm>
#include <limits>
#include <utility>

#include "codecheck/design/sizing.hpp"
#include "codecheck/section/checks/judges.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

/// Bottom along axes 1 and 2, then top. A central mesh is counted half at each face.
using PlateFamily = SteelFamily<4>;
using Areas = PlateFamily::Areas;

constexpr std::array kSpacings{400, 350, 300, 250, 200, 175, 150, 125, 100, 75};  // mm
/// Bars are set closer only when no thicker ones may be used.
constexpr double kUsualLeastSpacing = 100 * kMillimetre;
constexpr double kNoAmount = std::numeric_limits<double>::quiet_NaN();

/// The forces in an orthogonal mesh that carry a membrane force (clause 1.48).
std::array<double, 2> mesh_forces(const Tensor2& n) {
  const double t = std::abs(n.xy);
  if (n.xx < -t) return {0, std::max(0.0, n.yy - t * t / n.xx)};
  if (n.yy < -t) return {std::max(0.0, n.xx - t * t / n.yy), 0};
  return {n.xx + t, n.yy + t};
}

/// The design of a zone with bars of at most one diameter, which sets their depths.
class PlateDesign {
 public:
  PlateDesign(const Context& context, const Zone& zone, double least_thickness, double greatest_thickness,
              double diameter)
      : context_(context),
        zone_(zone),
        settings_(context.settings.design.value()),
        steel_(context.model.materials[settings_.material]),
        diameter_(diameter),
        cover_(design_cover(context, greatest_thickness, true, diameter)),
        widest_(std::max(greatest_spacing(least_thickness), kUsualLeastSpacing)),
        central_(settings_.meshes ? settings_.meshes == 1
                                  : 2 * cover_ + 4 * diameter > least_thickness + 1e-9),
        fits_(central_ || 2 * cover_ + 4 * diameter <= least_thickness + 1e-9) {}

  [[nodiscard]] bool fits() const { return fits_; }
  [[nodiscard]] bool central() const { return central_; }
  /// Whether its bars give that area at the usual spacings.
  [[nodiscard]] bool can_give(double area) const {
    return (central_ ? 2 : 1) * area <= bar_area(diameter_) / kUsualLeastSpacing;
  }

  /// The areas of a sandwich whose sheets lie at the bars.
  [[nodiscard]] PlateFamily family(int point) const {
    const double h = context_.results.layout.points[point].thickness,
                 h0 = central_ ? h / 2 : h - cover_ - diameter_ / 2;
    PlateFamily result;
    const PlateSection unit = plate(point, {1e-3 * h, 1e-3 * h, 1e-3 * h, 1e-3 * h});
    for (int way = 0; way < 2; ++way) {
      const double both =
          h0 * least_plate_ratio(context_, unit, point, way == 0 ? Tensor2{1, 0, 0} : Tensor2{0, 1, 0});
      result.least[way] = result.least[2 + way] =
          std::max(both / 2, central_ ? 0 : h0 * context_.rules.least_ratio({}));
    }
    const double lever = central_ ? 0.4 * h : std::max(h - 2 * (cover_ + diameter_), 0.6 * h);
    for (const Situation& situation : context_.strength) {
      const Resultants& r = situation.state.shell[point];
      for (int face = 0; face < 2; ++face) {
        const double arm = (face == 0 ? 1 : -1) / lever;
        const auto forces = mesh_forces(0.5 * r.N + (central_ ? arm / 2 : arm) * r.M);
        for (int way = 0; way < 2; ++way) {
          double& area = result.guess[2 * face + way];
          area = std::max(area, (1 + 1e-6) * forces[way] / steel_.steel.value().Rs);  // clear of round-off
        }
      }
    }
    for (int way = 0; central_ && way < 2; ++way)
      result.guess[way] = result.guess[2 + way] = std::max(result.guess[way], result.guess[2 + way]);
    return result;
  }

  /// Fills the two fields at a point.
  void size(int point, Areas& for_strength, Areas& for_all) const {
    const PlateFamily steel = family(point);
    const std::optional<double> strong =
        steel.size([&](const Areas& areas) { return strength(point, areas); }, 0);
    for_strength.fill(kNoAmount);
    for_all.fill(kNoAmount);
    if (!strong) return;
    for_strength = steel.at(*strong);
    for (int i = 0; i < 4 && *strong <= 2; ++i)
      for_strength[i] = std::min(for_strength[i], std::max(*strong, 1.0) * steel.guess[i]);
    if (const auto tight = steel.size([&](const Areas& areas) { return cracks(point, areas); }, *strong))
      for_all = steel.at(*tight);
  }

  /// The lightest bars that give each area.
  [[nodiscard]] std::vector<RebarLayer> choose(const Areas& areas) const {
    std::vector<RebarLayer> layers;
    for (int i = 0; i < (central_ ? 2 : 4); ++i) {
      const double wanted = central_ ? areas[i] + areas[2 + i] : areas[i];
      RebarLayer best = layer(i, bar_area(diameter_) / (kSpacings.back() * kMillimetre), diameter_);
      for (const int millimetres : kSpacings) {
        const double spacing = millimetres * kMillimetre;
        if (spacing > widest_ + 1e-9 || spacing < kUsualLeastSpacing - 1e-9) continue;
        for (const double d : settings_.diameters) {
          const double area = bar_area(d) / spacing;
          if (d <= diameter_ && area >= wanted && area < 0.999 * best.area) best = layer(i, area, d);
        }
      }
      layers.push_back(best);
    }
    return layers;
  }

 private:
  /// The bars along axis 1 lie outermost.
  [[nodiscard]] RebarLayer layer(int i, double area, double diameter) const {
    using Face = RebarLayer::Face;
    return {central_ ? Face::middle
            : i < 2  ? Face::bottom
                     : Face::top,
            central_ ? 0 : cover_ + (i % 2 + 0.5) * diameter_,
            area,
            diameter,
            i % 2 * kPi / 2,
            false,
            settings_.material};
  }

  [[nodiscard]] PlateSection plate(int point, const Areas& areas) const {
    const double h = context_.results.layout.points[point].thickness;
    std::vector<PlateSection::Layer> layers(4);
    for (int i = 0; i < 4; ++i) {
      const RebarLayer bars = layer(i, areas[i], diameter_);
      layers[i] = {bars.height(h), bars.angle, bars.area, bars.diameter, &steel_};
    }
    return {*zone_.material, h, std::move(layers)};
  }

  [[nodiscard]] double strength(int point, const Areas& areas) const {
    const Judge judge =
        plate_strength_judge(context_, std::make_shared<const PlateSection>(plate(point, areas)), point);
    return utilisation_at(judge, context_.strength, point);
  }
  [[nodiscard]] double cracks(int point, const Areas& areas) const {
    return utilisation_at(
        plate_crack_judge(context_, zone_, std::make_shared<const PlateSection>(plate(point, areas))),
        context_.service, point);
  }

  const Context& context_;
  const Zone& zone_;
  const DesignSettings& settings_;
  const Material& steel_;
  double diameter_, cover_, widest_;
  bool central_, fits_;
};

/// Not a number is passed over.
Areas greatest_areas(const Zone& zone, const std::vector<Areas>& field) {
  Areas most{};
  for (const int point : zone.points) {
    for (int i = 0; i < 4; ++i) most[i] = std::fmax(most[i], field[point][i]);
  }
  return most;
}

}  // namespace

void design_plate(const Context& context, const Zone& zone, ShellSection& section, Reinforcement& summary,
                  RequiredSteel& fields) {
  const auto& points = context.results.layout.points;
  const auto [thinnest, thickest] =
      std::ranges::minmax(zone.points, {}, [&](int p) { return points[p].thickness; });
  const double least = points[thinnest].thickness;
  const DesignSettings& settings = context.settings.design.value();
  std::vector<PlateDesign> designs;  // by rising diameter
  for (const double diameter : settings.diameters) {
    const PlateDesign design(context, zone, least, points[thickest].thickness, diameter);
    if (designs.empty() ||
        (diameter <= least / 5 && design.fits() && design.central() == designs.front().central()))
      designs.push_back(design);
  }
  const auto first_for = [&](const Areas& areas, size_t from) {
    while (from + 1 < designs.size() && !designs[from].can_give(std::ranges::max(areas))) ++from;
    return from;
  };
  const auto each_point = [&](const auto& work) {
    parallel_for(count_of(zone.points), 16, [&](int i) { work(zone.points[i]); });
  };
  each_point([&](int p) { fields.shell[p] = designs.front().family(p).at(0.9); });
  Areas most = greatest_areas(zone, fields.shell);
  size_t chosen = first_for(most, 0);
  for (bool again = true; again;) {
    each_point([&](int p) { designs[chosen].size(p, fields.shell_strength[p], fields.shell[p]); });
    most = greatest_areas(zone, fields.shell);
    const size_t needed = first_for(most, chosen);
    again = needed != std::exchange(chosen, needed);
  }
  section.rebar = designs[chosen].choose(most);
  summary.required.assign(most.begin(), most.end());
  for (const int p : zone.points) {
    const Areas& areas = fields.shell[p];
    summary.enough = summary.enough && !std::isnan(areas[0]);
    for (int i = 0; i < 4; ++i)
      summary.required_mass += context.model.materials[settings.material].density.value_or(0) *
                               points[p].area * (std::isnan(areas[i]) ? most[i] : areas[i]);
  }
  summary.enough = summary.enough && std::ranges::max(most) * (designs[chosen].central() ? 2 : 1) <=
                                         std::ranges::max(section.rebar, {}, &RebarLayer::area).area;
}

}  // namespace svod
