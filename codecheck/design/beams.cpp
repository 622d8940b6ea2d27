#include <algorithm>
#include <limits>
#include <utility>

#include "codecheck/design/sizing.hpp"
#include "codecheck/section/checks/judges.hpp"
#include "core/parallel.hpp"

namespace svod {
namespace {

/// Bottom and top. A ring of bars is counted half at each.
using BeamFamily = SteelFamily<2>;
using BeamAreas = BeamFamily::Areas;
using BarFace = BarRow::Face;

constexpr double kLeastBar = 10 * kMillimetre, kLeastGap = 25 * kMillimetre;
/// The room that is left for the stirrups.
constexpr double kStirrupRoom = 10 * kMillimetre, kThickestStirrup = 16 * kMillimetre;
constexpr double kSpacingStep = 25 * kMillimetre, kClosestStirrups = 50 * kMillimetre,
                 kWidestStirrups = 300 * kMillimetre;
constexpr double kUsualPitch = 80 * kMillimetre;
constexpr int kMostRows = 3;
/// About the greatest moment without bars in compression, over Rb b h0^2.
constexpr double kGreatestMoment = 0.37;

/// The design of a zone with longitudinal bars of at most one diameter, which sets their depth.
class BeamDesign {
 public:
  BeamDesign(const Context& context, const Flanges& flanges, const Outline& shallowest, double greatest_depth,
             double diameter)
      : context_(context),
        flanges_(flanges),
        settings_(context.settings.design.value()),
        outline_(shallowest),
        diameter_(diameter),
        depth_(std::max(design_cover(context, greatest_depth, false, 0) + kStirrupRoom, diameter) +
               diameter / 2) {
    const Rectangle& web = outline_.web().extent;
    depth_ = std::min({depth_, 0.4 * (web.z1 - web.z0), 0.4 * (web.y1 - web.y0)});
  }

  /// Whether one row of its bars, at the usual spacing, gives each area.
  [[nodiscard]] bool can_give(const BeamAreas& areas) const {
    return areas[0] <= usual_count(0, diameter_) * bar_area(diameter_) &&
           areas[1] <= usual_count(1, diameter_) * bar_area(diameter_);
  }

  [[nodiscard]] BeamFamily family(int index) const {
    const std::vector<BarRow> rows = trial_rows({0, 0});
    const Member member(context_, index, &rows);
    const MemberSection& section = *member.least_section();
    const Rectangle& cage = section.cage();
    BeamFamily result;
    result.least.fill(section.effective_area() *
                      std::max(least_member_ratio(context_, member) / 2, context_.rules.least_ratio({})));
    const Steel& steel = context_.model.materials[settings_.material].steel.value();
    const bool flanged = context_.model.section(member.cell())->beam()->flange_width > 0;
    Trace silent;
    for (const Situation& situation : context_.strength) {
      for (const Six& f : situation.state.members[index]) {
        const double even = (f[0] + torsion_pull(context_.rules, section, f[3], silent)) / 2 +
                            std::abs(f[5]) / (cage.y1 - cage.y0);
        for (int face = 0; face < 2; ++face) {
          const double force = even + (is_round()  ? std::abs(f[4])
                                       : face == 0 ? -f[4]
                                                   : f[4]) /
                                          (cage.z1 - cage.z0);
          const double concrete = kGreatestMoment * 0.9 * section.concrete().Rb *
                                  outline_.width_at(face_of(face)) *
                                  square(section.effective_depth(1 - face)) / (cage.z1 - cage.z0);
          result.guess[face] =
              std::max({result.guess[face], force / steel.Rs, flanged ? 0 : (-force - concrete) / steel.Rsc});
        }
      }
    }
    return result;
  }

  /// Fills the longitudinal part of the two fields at a member.
  void size(int index, std::array<double, 3>& for_strength, std::array<double, 3>& for_all) const {
    const BeamFamily steel = family(index);
    const auto strong = steel.size([&](const BeamAreas& areas) { return strength(trial(index, areas)); }, 0);
    const auto tight =
        strong ? steel.size([&](const BeamAreas& areas) { return cracks(trial(index, areas)); }, *strong)
               : std::nullopt;
    for (int face = 0; face < 2; ++face) {
      for_strength[face] = for_all[face] = std::numeric_limits<double>::quiet_NaN();
      if (strong)
        for_strength[face] =
            std::min(steel.at(*strong)[face], *strong > 2 ? 1.0 : std::max(*strong, 1.0) * steel.guess[face]);
      if (tight) for_all[face] = steel.at(*tight)[face];
    }
  }

  /// The lightest bars that give each area.
  [[nodiscard]] std::vector<BarRow> choose(const BeamAreas& areas) const {
    std::vector<BarRow> rows;
    for (int face = 0; face < (is_round() ? 1 : 2); ++face) {
      const double wanted = is_round() ? areas[0] + areas[1] : areas[face];
      const auto count = [&](double d) {
        return std::max(is_round() ? 6 : 2, static_cast<int>(std::ceil(wanted / bar_area(d) - 1e-9)));
      };
      const auto in_a_row = [&](double d) { return (is_round() ? 2 : 1) * room(face, d); };
      double best = diameter_;
      for (size_t k = settings_.diameters.size(); k-- > 0;) {
        const double d = settings_.diameters[k];
        if (d < best && d >= kLeastBar - 1e-9 && count(d) <= (is_round() ? 2 : 1) * usual_count(face, d) &&
            count(d) * bar_area(d) < 0.95 * count(best) * bar_area(best))
          best = d;
      }
      int left = count(best);
      for (int row = 0; row < kMostRows && left > 0; ++row) {
        const double depth = depth_ + row * (best + std::max(best, kLeastGap));
        const BarRow bars{face_of(face), std::clamp(left, 2, in_a_row(best)), best, depth, settings_.material,
                          depth_};
        const auto covered = [&](const Rod& rod) {
          return outline_.contains(rod.y, rod.z - 0.99 * depth_) &&
                 outline_.contains(rod.y, rod.z + 0.99 * depth_);
        };
        if (row > 0 && (depth > 0.4 * outline_.shape().depth ||
                        !std::ranges::all_of(outline_.rods({bars}, context_.model.materials), covered)))
          break;
        rows.push_back(bars);
        left -= rows.back().count;
      }
    }
    return rows;
  }

  [[nodiscard]] double strength(const std::shared_ptr<const Member>& member) const {
    return utilisation_at(member_strength_judge(context_, flanges_, member), context_.strength,
                          member->index());
  }
  [[nodiscard]] double cracks(const std::shared_ptr<const Member>& member) const {
    return utilisation_at(member_crack_judge(context_, member), context_.service, member->index());
  }

 private:
  [[nodiscard]] bool is_round() const { return outline_.shape().is_round(); }
  [[nodiscard]] BarFace face_of(int face) const {
    return is_round() ? BarFace::around : face == 0 ? BarFace::bottom : BarFace::top;
  }

  /// How many bars fit into one row at a face.
  [[nodiscard]] int room(int face, double diameter) const {
    const double pitch = diameter + std::max(diameter, kLeastGap),
                 width = outline_.width_at(face_of(face)) - 2 * depth_;
    return is_round() ? std::max(3, static_cast<int>(kPi / 2 * width / pitch))
                      : std::max(2, 1 + static_cast<int>(width / pitch));
  }

  [[nodiscard]] int usual_count(int face, double diameter) const {
    return std::min(room(face, diameter), std::max(3, room(face, kUsualPitch / 2)));
  }

  [[nodiscard]] std::vector<BarRow> trial_rows(const BeamAreas& areas) const {
    const auto count = [&](int face) {
      return std::clamp(static_cast<int>(std::ceil(areas[face] / bar_area(diameter_))), 2,
                        room(face, diameter_));
    };
    if (is_round()) return {{BarFace::around, 8, diameter_, depth_, settings_.material}};
    return {{BarFace::bottom, count(0), diameter_, depth_, settings_.material},
            {BarFace::top, count(1), diameter_, depth_, settings_.material}};
  }

  [[nodiscard]] std::shared_ptr<const Member> trial(int index, const BeamAreas& areas) const {
    const std::vector<BarRow> rows = trial_rows(areas);
    const int below = is_round() ? 4 : rows[0].count;
    return std::make_shared<const Member>(context_, index, &rows, [areas, below](std::vector<Rod>& rods) {
      for (int i = 0; i < count_of(rods); ++i)
        rods[i].area = i < below ? areas[0] / below : areas[1] / (count_of(rods) - below);
    });
  }

  const Context& context_;
  const Flanges& flanges_;
  const DesignSettings& settings_;
  const Outline& outline_;
  double diameter_, depth_;
};

/// Of one column of the field; not a number is passed over.
double greatest_in(const Zone& zone, const std::vector<std::array<double, 3>>& field, int column) {
  double most = 0;
  for (const int cell : zone.cells) most = std::fmax(most, field[cell][column]);
  return most;
}

/// The worst of a utilisation over the members whose need is known.
double worst_of_sized(const Context& context, const Zone& zone, const RequiredSteel& fields, int column,
                      const std::function<double(const std::shared_ptr<const Member>&)>& utilisation) {
  std::vector<double> shares(zone.members.size());
  parallel_for(count_of(shares), 1, [&](int i) {
    if (!std::isnan(fields.beam[zone.cells[i]][column]))
      shares[i] = utilisation(std::make_shared<const Member>(context, zone.members[i]));
  });
  return std::ranges::max(shares);
}

/// Returns whether the bars that fit are enough.
bool design_longitudinal_bars(const Context& context, const Zone& zone, BeamSection& section,
                              RequiredSteel& fields) {
  const Mesh& mesh = context.model.mesh;
  double least = std::numeric_limits<double>::infinity(), most = 0;
  for (const int node : mesh.nodes_of(zone.cells)) {
    least = std::min(least, section.depth(mesh.points[node]));
    most = std::max(most, section.depth(mesh.points[node]));
  }
  const Outline outline(section.shape.with_depth(least));
  const Flanges flanges(context.model);
  const std::vector<double>& diameters = context.settings.design.value().diameters;
  const double thinnest = std::min(least, outline.web().extent.y1 - outline.web().extent.y0);
  std::vector<BeamDesign> designs;  // by rising diameter
  for (const double d : diameters) {
    if (designs.empty() ? d >= kLeastBar - 1e-9 || d == diameters.back() : d <= thinnest / 5)
      designs.emplace_back(context, flanges, outline, most, d);
  }
  const auto needs = [&] {
    return BeamAreas{greatest_in(zone, fields.beam, 0), greatest_in(zone, fields.beam, 1)};
  };
  const auto first_for = [&](size_t from) {
    while (from + 1 < designs.size() && !designs[from].can_give(needs())) ++from;
    return from;
  };
  const auto each_member = [&](const auto& work) {
    parallel_for(count_of(zone.members), 1, [&](int i) { work(zone.members[i], zone.cells[i]); });
  };
  each_member([&](int member, int cell) {
    std::ranges::copy(designs.front().family(member).at(0.9), fields.beam[cell].begin());
  });
  size_t chosen = first_for(0);
  for (bool again = true; again;) {
    each_member([&](int member, int cell) {
      designs[chosen].size(member, fields.beam_strength[cell], fields.beam[cell]);
    });
    const size_t needed = first_for(chosen);
    again = needed != std::exchange(chosen, needed);
  }
  // Bars that are spread over more places or rows than in the trials have shorter levers.
  const BeamDesign& design = designs[chosen];
  BeamAreas areas = needs();
  for (int attempt = 0; attempt < 12; ++attempt, areas = {1.06 * areas[0], 1.06 * areas[1]}) {
    section.rebar = design.choose(areas);
    if (worst_of_sized(context, zone, fields, 0,
                       [&](const auto& m) { return std::max(design.strength(m), design.cracks(m)); }) <= 1)
      return true;
  }
  return false;
}

void design_stirrups(const Context& context, const Zone& zone, BeamSection& section, RequiredSteel& fields) {
  const DesignSettings& settings = context.settings.design.value();
  const double Rsw = context.model.materials[settings.material].steel.value().Rsw;
  const auto shear = [&](const std::shared_ptr<const Member>& member, const Links& links) {
    return utilisation_at(member_shear_judge(context, member, links), context.strength, member->index());
  };
  double widest = kWidestStirrups;
  for (const int index : zone.members)
    widest = std::min(widest, 0.45 * Member(context, index).least_section()->outline().shape().depth);
  widest = std::max(kClosestStirrups, kSpacingStep * std::floor(widest / kSpacingStep));
  // The need is found for stirrups so close that no rule of spacing limits them.
  const double unit = bar_area(8 * kMillimetre) / 0.2;
  parallel_for(count_of(zone.members), 1, [&](int i) {
    const auto member = std::make_shared<const Member>(context, zone.members[i]);
    const auto with = [&](double factor) {
      return shear(member, {factor * unit * kClosestStirrups, kClosestStirrups, Rsw});
    };
    const std::optional<double> factor = shear(member, {}) <= 1 ? 0 : least_factor(with, 0.01, 1, 50);
    fields.beam[zone.cells[i]][2] = fields.beam_strength[zone.cells[i]][2] =
        unit * factor.value_or(std::numeric_limits<double>::quiet_NaN());
  });
  if (section.stirrups) return;
  std::vector<Stirrups> choices;
  for (const double d : settings.diameters) {
    if (d > kThickestStirrup + 1e-9 && !choices.empty()) break;
    for (int step = 0; widest - step * kSpacingStep > kClosestStirrups - 1e-9; ++step)
      choices.push_back({d, widest - step * kSpacingStep, 2, settings.material});
  }
  const auto per_length = [](const Stirrups& s) { return bar_area(s.diameter) / s.spacing; };
  std::ranges::stable_sort(choices, {}, [&](const Stirrups& s) {
    return per_length(s) * (s.spacing < 0.099 ? 1.3 : 1) * (s.diameter > kStirrupRoom + 1e-9 ? 1.15 : 1);
  });
  const double need = greatest_in(zone, fields.beam, 2);
  const auto enough = std::ranges::find_if(choices, [&](const Stirrups& s) {
    return per_length(s) >= need && worst_of_sized(context, zone, fields, 2, [&](const auto& m) {
                                      return shear(m, links_of(context.model, s));
                                    }) <= 1;
  });
  section.stirrups = enough != choices.end() ? *enough : choices.back();
}

}  // namespace

void design_beam(const Context& context, const Zone& zone, BeamSection& section, Reinforcement& summary,
                 RequiredSteel& fields) {
  summary.enough = design_longitudinal_bars(context, zone, section, fields);
  design_stirrups(context, zone, section, fields);
  for (int column = 0; column < 3; ++column)
    summary.required.push_back(greatest_in(zone, fields.beam, column));
  const double density =
      context.model.materials[context.settings.design.value().material].density.value_or(0);
  for (size_t i = 0; i < zone.cells.size(); ++i) {
    const std::array<double, 3>& needs = fields.beam[zone.cells[i]];
    const Rectangle cage = Member(context, zone.members[i]).least_section()->cage();
    const std::array lengths{1.0, 1.0, 2 * (cage.y1 - cage.y0 + cage.z1 - cage.z0)};
    for (int column = 0; column < 3; ++column) {
      summary.enough = summary.enough && !std::isnan(needs[column]);
      summary.required_mass += density * context.model.mesh.measure(zone.cells[i]) * lengths[column] *
                               (std::isnan(needs[column]) ? summary.required[column] : needs[column]);
    }
  }
}

}  // namespace svod
