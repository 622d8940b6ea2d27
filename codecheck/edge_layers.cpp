#include "codecheck/edge_layers.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/parallel.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

/// In thicknesses.
constexpr double kLayerWidth = 2, kCrackDistance = 1;

/// An edge of a shell cell that is a border of its piece.
struct Border {
  Vec3 from, to, inward;
  int member = -1;      ///< the beam along it
  bool carries = true;  ///< else it is free

  [[nodiscard]] Vec3 nearest(const Vec3& p) const {
    return from + std::clamp(dot(p - from, to - from) / dot(to - from, to - from), 0.0, 1.0) * (to - from);
  }
};

/// A border as one result point sees it.
struct NearBorder {
  Border border;
  double distance;
  std::vector<int> members;  ///< of all the borders that are as near
};

/// The pieces of a shell, through their result points.
class Pieces {
 public:
  Pieces(const Model& model, const ResultLayout& layout, const Incidence& incidence)
      : model_(model), mesh_(model.mesh), layout_(layout), incidence_(incidence), held_(mesh_.points.size()) {
    for (const Constraint& constraint : model.constraints) {
      if (constraint.kind == Constraint::Kind::support)
        held_[mesh_.original(constraint.terms[0].node)].push_back(constraint.direction());
    }
  }

  [[nodiscard]] const Vec3& position(int point) const { return mesh_.points[layout_.points[point].node]; }

  /// For each result point in a layer, its nearest border, and at a corner the other one too.
  [[nodiscard]] std::map<int, std::vector<NearBorder>> layers() const {
    std::map<int, std::vector<NearBorder>> near;
    std::vector<int> seen(layout_.points.size(), -1), points;
    for (int cell = 0, stamp = 0; cell < mesh_.cell_count(); ++cell) {
      for (int k = 0; mesh_.cells[cell].is_surface() && k < mesh_.cells[cell].count; ++k) {
        const std::optional<Border> border = border_at(cell, k);
        if (!border) continue;
        points = {layout_.point_of[cell][k]};
        seen[points[0]] = ++stamp;
        for (size_t i = 0; i < points.size(); ++i) {
          const int p = points[i];
          const double distance = norm(position(p) - border->nearest(position(p)));
          if (distance >= kLayerWidth * layout_.points[p].thickness) continue;
          include(near[p], *border, distance);
          around(p, [&](int c) {
            for (const int q : layout_.point_of[c]) {
              if (q >= 0 && std::exchange(seen[q], stamp) != stamp) points.push_back(q);
            }
          });
        }
      }
    }
    return near;
  }

  /// The result points, with their shares, that interpolate at `target`; none if the piece of `start` ends
  /// first.
  [[nodiscard]] std::vector<std::pair<int, double>> shares_at(int start, const Vec3& target) const {
    const auto away = [&](int point) { return norm(position(point) - target); };
    for (int before = -1; std::exchange(before, start) != start;) {
      around(before, [&](int c) {
        for (const int q : layout_.point_of[c]) start = q >= 0 && away(q) < away(start) ? q : start;
      });
    }
    std::vector<std::pair<int, double>> best;
    double most_inside = -0.05;
    around(start, [&](int c) {
      const Facet facet(mesh_.corners(c).span(), kAxisX);
      const Vec3 local = facet.frame.to_local(target - facet.centre);
      const std::array<double, 4> shares = facet.shares(facet.locate(local.x, local.y));
      const double inside = *std::min_element(shares.begin(), shares.begin() + facet.count);
      if (!(inside > most_inside)) return;
      most_inside = inside;
      best.clear();
      for (int k = 0; k < facet.count; ++k) best.emplace_back(layout_.point_of[c][k], shares[k]);
    });
    return best;
  }

 private:
  template <class Visit>
  void around(int point, const Visit& visit) const {
    const int node = layout_.points[point].node;
    for (const int c : incidence_.at(node)) {
      if (layout_.point_of[c][mesh_.cells[c].corner_of(node)] == point) visit(c);
    }
  }

  [[nodiscard]] std::optional<Border> border_at(int cell, int k) const {
    const Cell& c = mesh_.cells[cell];
    const int a = mesh_.original(c.node[k]), b = mesh_.original(c.next(k));
    int sheets = 0, beam = -1;
    bool goes_on = false, step = false;
    incidence_.on_edge(c.node[k], c.next(k), [&](int other) {
      if (!mesh_.cells[other].is_surface()) return;
      ++sheets;
      step = step || model_.section_of[other] != model_.section_of[cell];
      goes_on =
          goes_on ||
          (other != cell && std::ranges::count(layout_.point_of[other], layout_.point_of[cell][k]) > 0 &&
           std::ranges::count(layout_.point_of[other], layout_.point_of[cell][(k + 1) % c.count]) > 0);
    });
    if (goes_on) return std::nullopt;
    incidence_.on_edge(a, b, [&](int line) {
      beam = model_.section(line) != nullptr && model_.section(line)->beam() != nullptr ? line : beam;
    });
    const Vec3 normal = unit(mesh_.area_vector(cell));
    const auto is_held = [&](int node) {
      return std::ranges::any_of(held_[node], [&](const Vec3& d) { return std::abs(dot(d, normal)) > 0.3; });
    };
    const bool carries = beam >= 0 || step || (is_held(a) && is_held(b));
    if (!carries && sheets > 1) return std::nullopt;
    return Border{mesh_.points[a], mesh_.points[b], unit(cross(normal, mesh_.points[b] - mesh_.points[a])),
                  beam < 0 ? -1 : layout_.member_of(beam), carries};
  }

  static void include(std::vector<NearBorder>& known, const Border& border, double distance) {
    const auto same_side = std::ranges::find_if(
        known, [&](const NearBorder& n) { return dot(n.border.inward, border.inward) > 0.7; });
    NearBorder& near =
        same_side != known.end() ? *same_side : known.emplace_back(NearBorder{border, distance});
    const double tie = 1e-3 * norm(border.to - border.from);
    if (distance < near.distance - tie) near = {border, distance};
    if (distance <= near.distance + tie && border.member >= 0) near.members.push_back(border.member);
  }

  const Model& model_;
  const Mesh& mesh_;
  const ResultLayout& layout_;
  const Incidence& incidence_;
  std::vector<std::vector<Vec3>> held_;  ///< the directions in which supports hold each node
};

}  // namespace

EdgeLayers::EdgeLayers(const Model& model, const ResultLayout& layout, const Incidence& incidence) {
  const Pieces pieces(model, layout, incidence);
  for (const auto& entry : pieces.layers()) {
    const int p = entry.first;
    const std::vector<NearBorder>& borders = entry.second;
    const ResultPoint& point = layout.points[p];
    // A strip between two borders is all layer, and keeps its own shear.
    if (borders.size() > 2 ||
        (borders.size() == 2 && dot(borders[0].border.inward, borders[1].border.inward) < -0.7))
      continue;
    const NearBorder& nearest = *std::ranges::min_element(borders, {}, &NearBorder::distance);
    for (const bool along : {true, false}) {
      const Vec3 direction = along ? cross(nearest.border.inward, point.frame.e3) : nearest.border.inward;
      Vec3 target = pieces.position(p);
      const NearBorder* beside = nullptr;
      for (const NearBorder& near : borders) {
        const bool parallel_to = std::abs(dot(direction, near.border.inward)) < 0.7;
        const double distance = (parallel_to           ? kLayerWidth
                                 : near.border.carries ? kCrackDistance
                                                       : 0) *
                                point.thickness;
        target += std::max(0.0, distance - near.distance) * near.border.inward;
        if (parallel_to) beside = &near;
      }
      const std::vector<std::pair<int, double>> shares =
          target == pieces.position(p) ? decltype(shares){} : pieces.shares_at(p, target);
      if (shares.empty()) continue;
      const Vec3 own = unit(reject(point.frame.to_local(direction), kAxisZ));
      Reading& reading = readings_.emplace_back(Reading{p, {own.x, own.y}});
      for (const auto& [q, share] : shares) {
        const auto [c, s] = turn_between(point.frame, layout.points[q].frame);
        reading.terms.push_back({q, {share * (c * own.x + s * own.y), share * (c * own.y - s * own.x)}});
      }
      if (beside == nullptr) continue;
      double length = 0;
      for (const int member : beside->members) length += model.mesh.measure(layout.members[member]);
      for (const int member : beside->members) {
        const Frame axes = member_axes(model, layout.members[member]);
        reading.takers.emplace_back(
            member, -point.area / length * dot(direction, axes.e1) * axes.to_local(point.frame.e3));
      }
    }
  }
}

void EdgeLayers::apply(LoadState& state) const {
  const auto along = [&](int point, const Direction& d) {
    return d[0] * state.shell[point].Q1 + d[1] * state.shell[point].Q2;
  };
  std::vector<double> left_out(readings_.size());
  for (size_t i = 0; i < readings_.size(); ++i) {
    left_out[i] = along(readings_[i].point, readings_[i].direction);
    for (const Term& term : readings_[i].terms) left_out[i] -= along(term.point, term.weights);
  }
  for (size_t i = 0; i < readings_.size(); ++i) {
    const Reading& reading = readings_[i];
    state.shell[reading.point].Q1 -= left_out[i] * reading.direction[0];
    state.shell[reading.point].Q2 -= left_out[i] * reading.direction[1];
    for (const auto& [member, force] : reading.takers)
      add_scaled(state.beside[member], left_out[i], join(force, {}));
  }
}

}  // namespace svod
