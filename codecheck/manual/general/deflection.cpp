#include "codecheck/manual/general/deflection.hpp"

#include <algorithm>

#include "codecheck/section/cracks.hpp"
#include "codecheck/section/from_model.hpp"
#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod::manual {
namespace {

constexpr double kShortestManualSpan = 18;
/// Cracking has stopped spreading when a pass adds less than this to the deflection.
constexpr double kSettled = 0.005;
constexpr int kMostPasses = 30;

/// The stiffness of every cell under short-term and under long-term load. Cracks stay open, so it only ever
/// falls, and one field serves all combinations.
struct Stiffness {
  std::vector<double> short_term, long_term;

  void lower(int cell, const StiffnessFactors& factors) {
    short_term[cell] = std::min(short_term[cell], factors.short_term);
    long_term[cell] = std::min(long_term[cell], factors.long_term);
  }
};

/// Under the combination that cracks the cell most.
StiffnessFactors plate_stiffness(const Context& context, const Zone& zone, int cell,
                                 const std::vector<LoadState>& states) {
  const ResultLayout& layout = context.results.layout;
  const ShellPlacement place = place_shell(context.model, cell);
  const SharedPlate section =
      zone.plate ? zone.plate
                 : std::make_shared<const PlateSection>(plate_at(context.model, cell, place.middle.centre,
                                                                 place.middle.frame, place.thickness));
  std::array<std::array<double, 2>, 4> turns{};
  for (int k = 0; k < place.middle.count; ++k)
    turns[k] = turn_between(layout.points[layout.point_of[cell][k]].frame, place.middle.frame);
  SectionVector worst = SectionVector::Zero();
  double largest = 0;
  for (const LoadState& state : states) {
    Resultants mean;
    for (int k = 0; k < place.middle.count; ++k)
      mean.add(1.0 / place.middle.count,
               state.shell[layout.point_of[cell][k]].turned(turns[k][0], turns[k][1]));
    const SectionVector forces = section->forces_of(mean);
    const double ratio = cracking_ratio(context.rules, *section, forces);
    if (ratio <= largest) continue;
    largest = ratio;
    worst = forces;
  }
  return secant_stiffness(context.rules, *section, worst, context.settings.humidity);
}

/// The mean of the stations' flexibilities, weighted by the work done in them.
StiffnessFactors beam_stiffness(const Context& context, const Member& member, const Combination& loading,
                                const Stations& stations) {
  const StiffnessFactors uncracked =
      context.rules.uncracked_stiffness(member.least_section()->concrete(), context.settings.humidity);
  double work = 0, short_term = 0, long_term = 0;
  bool cracked = false;
  for (int k = 0; k < count_of(stations); ++k) {
    const std::shared_ptr<const MemberSection> section =
        member.section(k / (count_of(stations) - 1.0), loading);
    const SectionVector forces = MemberSection::forces_of(stations[k]);
    const StiffnessFactors own = secant_stiffness(context.rules, *section, forces, context.settings.humidity);
    const double weight = std::array{1, 4, 2, 4, 1}[k] * (section->elastic_work(forces) + 1e-100);
    cracked = cracked || own.short_term < uncracked.short_term || own.long_term < uncracked.long_term;
    work += weight;
    short_term += weight / own.short_term;
    long_term += weight / own.long_term;
  }
  return cracked ? StiffnessFactors{work / short_term, work / long_term} : uncracked;
}

/// `states` has the forces of each service combination.
void soften(const Context& context, const std::vector<LoadState>& states, Stiffness& stiffness) {
  for (const Zone& zone : context.zones) {
    if (!is_concrete(zone)) continue;
    parallel_for(count_of(zone.cells), 16, [&](int i) {
      const int cell = zone.cells[i];
      if (zone.members.empty()) return stiffness.lower(cell, plate_stiffness(context, zone, cell, states));
      const Member member(context, zone.members[i]);
      for (size_t s = 0; s < states.size(); ++s)
        stiffness.lower(cell, beam_stiffness(context, member, context.service[s].loading,
                                             states[s].members[member.index()]));
    });
  }
}

/// Vertical displacements of the nodes, and of the middle of each member, which a single element may span.
struct Sag {
  std::vector<double> nodes, middles;

  Sag() = default;
  /// Those of `state`, in which the cells have the stiffness `factors`.
  Sag(const Context& context, const LoadState& state, const std::vector<double>& factors)
      : nodes(state.displacements.size()), middles(state.members.size()) {
    const Model& model = context.model;
    for (size_t node = 0; node < nodes.size(); ++node) nodes[node] = state.displacements[node][2];
    for (size_t m = 0; m < middles.size(); ++m) {
      const int cell = context.results.layout.members[m];
      for (const int node : model.mesh.cells[cell].nodes()) middles[m] += state.displacements[node][2] / 2;
      const BeamSection* beam = model.section(cell)->beam();
      if (beam == nullptr) continue;
      const BeamAxis axis = place_line(model, cell);
      for (int k = 1; k <= 3; ++k) {  // Simpson's rule on the curvature times the moment of a unit load
        const BeamCompliance compliance = elastic_beam(
            model.material(cell), beam->shape_at(axis.point(k / 4.0, Level::nodes)).properties());
        const SectionVector strains = compliance * SectionVector(state.members[m][k].data()) / factors[cell];
        middles[m] +=
            square(axis.length) / 24 * (strains[4] * axis.frame.e3.z - strains[5] * axis.frame.e2.z);
      }
    }
  }

  void add(double factor, const Sag& other) {
    nodes.resize(other.nodes.size());
    middles.resize(other.middles.size());
    for (size_t i = 0; i < nodes.size(); ++i) nodes[i] += factor * other.nodes[i];
    for (size_t i = 0; i < middles.size(); ++i) middles[i] += factor * other.middles[i];
  }
};

/// A place that deflects more than those around it.
struct Peak {
  int cell = 0;
  Vec3 at;
  double w = 0, span = 0, limit = 1;
  bool long_term = false;  ///< `w` is that of the permanent and long-term loads alone

  [[nodiscard]] double utilisation() const { return w / limit; }
};

/// Judges deflections against the supports and the span around them.
class Gauge {
 public:
  explicit Gauge(const Context& context)
      : context_(context), mesh_(context.model.mesh), span_(context.span()) {
    const Model& model = context.model;
    for (const Constraint& c : model.constraints) {
      if (c.kind == Constraint::Kind::support && std::abs(c.direction().z) > 0.1)
        supports_.push_back(c.terms[0].node);
    }
    for (const GroundSpring& spring : model.springs) {
      const Vec3 up = spring.axes.to_local(kAxisZ);
      if (dot(linear_part(spring.stiffness), {square(up.x), square(up.y), square(up.z)}) > 0)
        supports_.push_back(spring.node);
    }
    if (!span_ && supports_.empty())
      throw NotChecked("the span cannot be told from the supports; give `span` in [check]");
    if (!context.shapes.is_spatial()) return;
    spatial_span_ = span_.value_or(0);
    for (int node = 0; !span_ && node < mesh_.node_count(); node += 1 + mesh_.node_count() / 2000) {
      // Sampled nodes may just miss the middle.
      if (const double span = span_around(mesh_.points[node]); span < context.extent)
        spatial_span_ = std::max(spatial_span_, 1.03 * span);
    }
  }

  [[nodiscard]] double spatial_span() const { return spatial_span_; }

  [[nodiscard]] bool span_is_given() const { return span_.has_value(); }

  /// Deflections count from the support that moves least.
  [[nodiscard]] double datum_of(const Sag& sag) const {
    return supports_.empty() ? 0 : sag.nodes[std::ranges::min(supports_, {}, [&](int node) {
      return std::abs(sag.nodes[node]);
    })];
  }

  /// The peak that is nearest to its limit.
  [[nodiscard]] Peak worst(const Sag& sag, bool long_term) const {
    const double datum = datum_of(sag);
    const auto at_node = [&](int node) { return std::abs(sag.nodes[node] - datum); };
    std::vector<Peak> peaks(mesh_.cells.size());
    for (size_t m = 0; m < sag.middles.size(); ++m) {
      const int cell = context_.results.layout.members[m];
      peaks[cell] = {cell, mesh_.centre(cell), std::abs(sag.middles[m] - datum)};
    }
    std::vector<double> around(sag.nodes.size(), 0);
    for (int cell = 0; cell < mesh_.cell_count(); ++cell) {
      if (context_.model.section(cell) == nullptr) continue;
      for (const int node : mesh_.cells[cell].nodes()) {
        if (at_node(node) > peaks[cell].w) peaks[cell] = {cell, mesh_.points[node], at_node(node)};
      }
      for (const int node : mesh_.cells[cell].nodes()) around[node] = std::max(around[node], peaks[cell].w);
    }
    const double largest = std::ranges::max(peaks, {}, &Peak::w).w;
    const auto measure = [&](Peak& peak, double span) {
      Trace silent;
      peak.span = span;
      peak.long_term = long_term;
      peak.limit = deflection_limit(context_.rules, {span, spatial_span_, long_term}, silent);
    };
    Peak result{context_.zones.front().cells.front()};
    measure(result, span_.value_or(context_.extent));
    for (Peak& peak : peaks) {
      // A cell on a slope has a higher one at the node that it rises to.
      const auto higher_beside = [&](int node) { return around[node] > peak.w && at_node(node) >= peak.w; };
      if (peak.w <= 1e-3 * largest || std::ranges::any_of(mesh_.cells[peak.cell].nodes(), higher_beside))
        continue;
      measure(peak, span_ ? *span_ : span_around(peak.at));
      if (peak.utilisation() > result.utilisation()) result = peak;
    }
    return result;
  }

 private:
  /// Twice the plan distance to the nearest support, which is the shorter span or twice an overhang. Between
  /// single columns that would be the diagonal, so it is no more than the distance from such a column to the
  /// next.
  [[nodiscard]] double span_around(const Vec3& at) const {
    const auto apart = [&](const Vec3& point, int node) {
      return norm(reject(mesh_.points[node] - point, kAxisZ));
    };
    const int nearest = std::ranges::min(supports_, {}, [&](int node) { return apart(at, node); });
    const double distance = apart(at, nearest);
    if (distance < 1e-3 * context_.extent)
      return context_.extent;  // the top of a column, or a support that settles
    double next = 2 * distance;
    for (const int node : supports_) {
      if (apart(mesh_.points[nearest], node) > 0) next = std::min(next, apart(mesh_.points[nearest], node));
    }
    return next > distance ? next : 2 * distance;
  }

  const Context& context_;
  const Mesh& mesh_;
  std::optional<double> span_;
  double spatial_span_ = 0;
  std::vector<int> supports_;  ///< the nodes that are held vertically
};

/// The response to each load case with one field of stiffness.
struct Response {
  Response(const Context& context, const std::vector<LoadState>& states, const std::vector<double>& factors)
      : cases(states) {
    sags.resize(states.size());
    parallel_for(count_of(states), 1, [&](int c) { sags[c] = Sag(context, states[c], factors); });
  }

  const std::vector<LoadState>& cases;
  std::vector<Sag> sags;
};

/// One service combination, with its long-term loads on one response and the rest on another.
struct Deflection {
  Deflection() = default;
  Deflection(const Context& context, int situation, const Gauge& gauge, const Response& lasting,
             const Response& brief, LoadState& forces) {
    const auto &whole = context.service[situation].loading.terms,
               &long_part = context.service_long[situation].loading.terms;
    Sag sustained, all;
    for (size_t i = 0; i < whole.size(); ++i) {
      const int c = whole[i].load_case;
      sustained.add(long_part[i].factor, lasting.sags[c]);
      all.add(whole[i].factor - long_part[i].factor, brief.sags[c]);
      forces.add_forces(long_part[i].factor, lasting.cases[c]);
      if (whole[i].factor != long_part[i].factor)
        forces.add_forces(whole[i].factor - long_part[i].factor, brief.cases[c]);
    }
    all.add(1, sustained);
    peak = gauge.worst(all, false);
    if (const Peak other = gauge.worst(sustained, true); other.utilisation() > peak.utilisation())
      peak = other;
    sag = peak.long_term ? std::move(sustained) : std::move(all);
  }

  Peak peak;
  Sag sag;  ///< that the peak belongs to
};

struct Deflections {
  std::vector<Deflection> cracked, elastic;
  double least_stiffness = 1;
  int passes = 0;
};

/// Secant iteration: the long-term loads act on the long-term stiffness, the rest on the short-term one.
Deflections deflect(const Context& context, const Gauge& gauge) {
  const int count = count_of(context.service);
  const std::vector<double> ones(context.model.mesh.cells.size(), 1.0);
  Stiffness stiffness{ones, ones};
  std::vector<LoadState> forces(count);
  const auto measure = [&](const Response& lasting, const Response& brief) {
    std::vector<Deflection> found(count);
    parallel_for(count, 1, [&](int s) {
      found[s] = Deflection(context, s, gauge, lasting, brief, forces[s] = {});
      context.point_actions.average(forces[s]);
    });
    return found;
  };
  const Response elastic(context, context.results.cases, ones);
  Deflections result{measure(elastic, elastic)};
  result.elastic = result.cracked;
  for (bool settled = false; !settled; ++result.passes) {
    if (result.passes == kMostPasses) throw NotChecked("the cracked stiffness did not settle");
    const Stiffness previous = stiffness;
    soften(context, forces, stiffness);
    if (stiffness.long_term == previous.long_term && stiffness.short_term == previous.short_term) break;
    const std::vector<LoadState> lasting = context.analyses.softened(stiffness.long_term);
    const bool all_long = std::ranges::all_of(context.service, &Situation::sustained);
    const std::vector<LoadState> brief =
        all_long ? std::vector<LoadState>{} : context.analyses.softened(stiffness.short_term);
    const Response under_long(context, lasting, stiffness.long_term);
    std::vector<Deflection> next =
        measure(under_long, all_long ? under_long : Response(context, brief, stiffness.short_term));
    const auto share = [](const Deflection& d) { return d.peak.utilisation(); };
    const double largest = share(*std::ranges::max_element(next, {}, share));
    settled = result.passes > 0 &&
              std::ranges::equal(next, result.cracked, [&](const Deflection& a, const Deflection& b) {
                return std::abs(share(a) - share(b)) <= kSettled * largest;
              });
    result.cracked = std::move(next);
  }
  result.least_stiffness = std::ranges::min(stiffness.long_term);
  return result;
}

/// Each place against the limit of the governing peak.
void paint_deflections(const Context& context, Reporter& report, const Gauge& gauge,
                       const Deflections& found) {
  const ResultLayout& layout = context.results.layout;
  for (size_t s = 0; s < found.cracked.size(); ++s) {
    const auto& [peak, sag] = found.cracked[s];
    const double datum = gauge.datum_of(sag);
    const auto share = [&, limit = peak.limit, most = peak.utilisation()](double w) {
      return std::min(std::abs(w - datum) / limit, most);
    };
    for (int p = 0; p < count_of(layout.points); ++p)
      report.paint({.point = p}, share(sag.nodes[layout.points[p].node]), context.service[s]);
    for (size_t m = 0; m < layout.members.size(); ++m) {
      const Cell& cell = context.model.mesh.cells[layout.members[m]];
      report.paint(
          {.cell = layout.members[m]},
          std::max({share(sag.middles[m]), share(sag.nodes[cell.node[0]]), share(sag.nodes[cell.node[1]])}),
          context.service[s]);
    }
  }
}

void deflections(const Context& context, Reporter& report) {
  if (context.zones.empty()) return;
  if (context.service.empty()) throw NotChecked(missing_group(2));
  for (const Zone& zone : context.zones) {
    if (is_concrete(zone)) require_rebar(zone);
  }
  const Gauge gauge(context);
  const Deflections found = deflect(context, gauge);
  paint_deflections(context, report, gauge, found);
  const auto s =
      std::ranges::max_element(found.cracked, {}, [](const Deflection& d) { return d.peak.utilisation(); }) -
      found.cracked.begin();
  const Peak& peak = found.cracked[s].peak;
  const char* id = context.rules.ids.stiffness;
  Trace trace(true);
  trace("w_el", found.elastic[s].peak.w, dim::kLength, "FE", "deflection with the initial modulus");
  trace("k_min", found.least_stiffness, dim::kNone, id,
        "least long-term stiffness of an element, with creep and cracks, over its elastic one");
  trace("passes", found.passes, dim::kNone, id, "analyses until cracking stopped spreading");
  trace("w", peak.w, dim::kLength, "FE",
        peak.long_term ? "deflection under the long-term loads, with creep and cracks, from the supports"
                       : "deflection under all loads, with creep and cracks, from the supports");
  trace("l", peak.span, dim::kLength, gauge.span_is_given() ? "model" : "supports", "span");
  const DeflectionCase rule{peak.span, gauge.spatial_span(), peak.long_term};
  const Comparison comparison{peak.w, deflection_limit(context.rules, rule, trace), dim::kLength};
  Finding& finding = report.add(comparison, {context.model.section(peak.cell)->set, peak.cell, peak.at},
                                context.service[s].loading.name, std::move(trace));
  if (!rule.by_manual() || context.settings.code != BaseCode::sp63) finding.basis = Basis::recalled;
}

const Registration kDeflection({{"manual", "1.56", CheckKind::stiffness, "deflection"}, "all", deflections});

}  // namespace

bool DeflectionCase::by_manual() const {
  return !long_term && spatial_span >= kShortestManualSpan;
}

double deflection_limit(const SectionRules& rules, const DeflectionCase& in, Trace& trace) {
  const char* id = in.by_manual() ? "1.56" : rules.ids.deflection;
  const double ratio = in.by_manual() ? (in.spatial_span > 60 ? 500 : 400)
                       : in.long_term ? in.span / rules.deflection_limit(in.span)
                                      : 150;
  trace("l/w_ult", ratio, dim::kNone, id, "least ratio of span to deflection");
  return trace("w_ult", in.span / ratio, dim::kLength, id, "limit");
}

}  // namespace svod::manual
