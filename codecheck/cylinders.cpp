#include "codecheck/cylinders.hpp"

#include <algorithm>
#include <functional>

#include "codecheck/context.hpp"

namespace svod {
namespace {

class Cylinder {
 public:
  Cylinder(const Context& context, const Sheet& sheet, const std::vector<int>& points)
      : context_(context), points_(context.results.layout.points), sheet_(sheet), own_(points) {}

  /// The compression round a barrel dies out towards its straight edges; that of a vault does not.
  [[nodiscard]] bool arches(const Situation& situation) const {
    const auto level = level_along(kAxisZ);
    std::array<double, 2> force{}, area{};  // of the lowest and the highest sixth
    for (const int p : own_) {
      if (level(p) > 1.0 / 6 && level(p) < 5.0 / 6) continue;
      force[level(p) > 0.5 ? 1 : 0] -= points_[p].area * membrane(situation, p).yy;
      area[level(p) > 0.5 ? 1 : 0] += points_[p].area;
    }
    return force[0] > 0 && force[0] / area[0] > 0.6 * force[1] / area[1];
  }

  /// Whether both curved ends move far less than the shell between them.
  [[nodiscard]] bool has_diaphragms(const Situation& situation) const {
    const auto level = level_along(sheet_.axis);
    double at_ends = 0, anywhere = 0;
    for (const int p : own_) {
      double w = 0;
      for (const auto& [c, factor] : situation.loading.terms)
        w += factor *
             dot(linear_part(context_.results.cases[c].displacements[points_[p].node]), points_[p].frame.e3);
      anywhere = std::max(anywhere, std::abs(w));
      if (std::abs(level(p) - 0.5) > 0.49) at_ends = std::max(at_ends, std::abs(w));
    }
    return at_ends < 0.3 * anywhere;
  }

  /// Below this share of the compression round it, that along the axis cannot reach (A6.2) before (A6.5).
  [[nodiscard]] bool is_ring_compressed(const Situation& situation) const {
    double along = 0, round = 0;
    for (const int p : own_) {
      along = std::max(along, -membrane(situation, p).xx);
      round = std::max(round, -membrane(situation, p).yy);
    }
    return along <= 0.8 * round;
  }

 private:
  /// With x along the axis.
  [[nodiscard]] Tensor2 membrane(const Situation& situation, int p) const {
    const Vec3 axis = unit(reject(points_[p].frame.to_local(sheet_.axis), kAxisZ));
    return situation.state.shell[p].N.turned(axis.x, axis.y);
  }

  /// The place of a point in a direction, from 0 to 1.
  [[nodiscard]] std::function<double(int)> level_along(const Vec3& direction) const {
    const auto at = [this, direction](int p) {
      return dot(context_.model.mesh.points[points_[p].node], direction);
    };
    const auto [first, last] = std::ranges::minmax(own_, {}, at);
    return [at, low = at(first), high = at(last)](int p) { return (at(p) - low) / (high - low); };
  }

  const Context& context_;
  const std::vector<ResultPoint>& points_;
  const Sheet& sheet_;
  const std::vector<int>& own_;
};

}  // namespace

CylinderAction cylinder_action(const Context& context, const Sheet& sheet, const std::vector<int>& points) {
  if (sheet.kind != Sheet::Kind::cylinder || std::abs(sheet.axis.z) >= 0.9) return CylinderAction::other;
  const Cylinder cylinder(context, sheet, points);
  if (sheet.length < sheet.chord && std::ranges::all_of(context.ultimate, [&](const Situation& s) {
        return cylinder.has_diaphragms(s) && cylinder.is_ring_compressed(s);
      }))
    return CylinderAction::short_shell;
  return std::ranges::any_of(context.ultimate, [&](const Situation& s) { return cylinder.arches(s); })
             ? CylinderAction::arch
             : CylinderAction::other;
}

}  // namespace svod
