// Sample sections for the tests of the formulas of reinforced concrete.

#pragma once

#include <map>
#include <random>

#include "codecheck/section/member_section.hpp"
#include "codecheck/section/normal_strength.hpp"
#include "codecheck/section/plate_section.hpp"

namespace svod::test {

/// A grade that lasts as long as the program, because sections point to it. Light concrete is of 1800 kg/m3.
inline const Material& graded(const std::string& name, Aggregate aggregate = Aggregate::heavy,
                              bool heat_cured = false) {
  static std::map<std::tuple<std::string, Aggregate, bool>, Material> known;
  const std::tuple key{name, aggregate, heat_cured};
  if (!known.contains(key)) known.emplace(key, find_grade(name, {aggregate, 1800, heat_cured}).value());
  return known.at(key);
}

inline const Concrete& concrete_named(const std::string& name, Aggregate aggregate = Aggregate::heavy) {
  return graded(name, aggregate).concrete.value();
}

/// 80 mm thick with 251 mm2/m of 8 mm bars each way, 20 mm above the bottom.
inline PlateSection thin_plate(const char* concrete = "B25", const char* steel = "A500") {
  const Material* bars = &graded(steel);
  return {graded(concrete), 0.08, {{-0.02, 0, 251e-6, 0.008, bars}, {-0.02, kPi / 2, 251e-6, 0.008, bars}}};
}

/// B25, 200 mm thick, with `area` of 12 mm A500 each way on each face, 30 mm in, turned by `angle`.
inline PlateSection doubly_reinforced(double area, double angle = 0) {
  std::vector<PlateSection::Layer> layers;
  for (const double z : {-0.07, 0.07}) {
    for (const double along : {angle, angle + kPi / 2})
      layers.push_back({z, along, area, 0.012, &graded("A500")});
  }
  return {graded("B25"), 0.2, layers};
}

inline MemberSection member_of(const Material& concrete, const BeamShape& shape, std::vector<Rod> rods) {
  return {concrete, std::make_shared<const Outline>(shape), std::move(rods)};
}

inline constexpr double kTwoBars = 628.32e-6;

/// 300 x 500 mm with a 20 mm bar in each corner, 50 mm in; or with those areas at the bottom and the top.
inline MemberSection sample_beam(const Material& concrete = graded("B25"), const char* steel = "A500",
                                 double bottom = kTwoBars, double top = kTwoBars) {
  std::vector<Rod> rods;
  for (const double y : {-0.1, 0.1}) {
    if (bottom > 0) rods.push_back({y, -0.2, bottom / 2, 0.02, &graded(steel)});
    if (top > 0) rods.push_back({y, 0.2, top / 2, 0.02, &graded(steel)});
  }
  return member_of(concrete, {ShapeType::rectangle, 0.3, 0.5}, rods);
}

/// The factor on the forces at which the section fails, by the code of its concrete.
inline double capacity_factor(const RcSection& section, const SectionVector& forces, double gamma_b = 1) {
  Trace trace;
  return normal_strength(rules_of(section.grade().code), section, forces, gamma_b, 0, trace).capacity;
}

/// Sections of every kind, and forces of every mix.
class RandomSections {
 public:
  explicit RandomSections(unsigned seed) : generator_(seed) {}

  double between(double low, double high) { return low + (high - low) * generator_() / 4294967296.0; }
  double by_ratio(double low, double high) { return low * std::pow(high / low, between(0, 1)); }
  int below(int count) { return static_cast<int>(between(0, count)); }

  /// One central mesh, one at a face, two meshes, two with skew bars, or bars that all run one way.
  PlateSection plate(int layout) {
    const Material& concrete = any_concrete();
    const Material* steel = any_steel(concrete.code);
    const double h = by_ratio(0.04, 0.3), turn = below(2) == 0 ? 0 : between(0, kPi);
    const double outer = h / 2 - between(0.012, std::min(0.05, 0.35 * h)), side = 2 * below(2) - 1;
    const double inner = std::max(0.0, outer - below(2) * between(0.004, 0.016));
    const double first = by_ratio(0.0005, 0.03) * h;
    const bool even = below(2) == 0;
    std::vector<PlateSection::Layer> layers;
    const auto add = [&](double height, double angle) {
      layers.push_back(
          {side * height, turn + angle, even ? first : by_ratio(0.0005, 0.03) * h, 0.008, steel});
    };
    add(layout == 0 ? 0 : outer, 0);
    if (layout < 4) add(layout == 0 ? 0 : inner, kPi / 2);
    if (layout == 2 || layout == 3 || (layout == 4 && below(2) == 0)) add(-outer, 0);
    if (layout == 2 || layout == 3) add(-inner, kPi / 2);
    if (layout == 3) {
      steel = any_steel(concrete.code);
      const double height = (below(3) - 1) * inner;
      add(height, between(0.2, 2.9));
    }
    return {concrete, h, layers};
  }

  /// With unequal rows of bars, and sometimes a tendon.
  MemberSection beam(ShapeType type) {
    using Face = BarRow::Face;
    const Material& concrete = any_concrete();
    const double h = by_ratio(0.2, 1.5), b = std::max(0.15, h * by_ratio(0.25, 2)),
                 cover = between(0.02, 0.04);
    BeamShape shape{type, b, h, between(0.06, 0.4 * b), between(0.05, 0.3 * h)};
    if (type == ShapeType::tube) shape.web = between(0.06, 0.3 * h);
    if (type == ShapeType::i) {
      shape.bottom_width = between(shape.web, b);
      shape.bottom_flange = between(0.05, 0.3 * h);
    }
    const Outline outline(shape);
    std::vector<Rod> rods;
    for (const Face face : {Face::bottom, Face::top, Face::left, Face::right}) {
      if (face != Face::bottom && below(face == Face::top ? 5 : 2) == 0) continue;
      const BarRow row{shape.is_round() ? Face::around : face, shape.is_round() ? 3 + below(6) : 1 + below(4),
                       0.016, cover};
      const double area = by_ratio(0.0005, face == Face::bottom ? 0.03 : 0.01) * outline.area() / row.count;
      const Material* steel = any_steel(concrete.code);
      for (const Rod& rod : outline.rods({row}, {*steel}))
        rods.push_back({rod.y, rod.z, area * between(0.6, 1.4), rod.diameter, steel});
    }
    if (below(4) == 0) {
      rods[0].steel = &graded(concrete.code == BaseCode::sp63 ? "K1500" : "A-V");
      rods[0].prestress = between(0.3, 0.95) * rods[0].steel->steel.value().Rs;
    }
    return member_of(concrete, shape, rods);
  }

  Resultants forces(const PlateSection& section) {
    const double n = section.concrete().Rb * section.thickness(), m = n * section.thickness() / 6;
    const SectionVector f = mix(6);
    const Resultants r{{n * f[0], n * f[1], n * f[2]}, {m * f[3], m * f[4], m * f[5]}};
    return below(2) == 0 ? r : r.turned(section.first_bars()[0], -section.first_bars()[1]);
  }

  SectionVector forces(const MemberSection& section) {
    const Outline& outline = section.outline();
    return section.concrete().Rb * outline.area() *
           mix(3).cwiseProduct(SectionVector{1, outline.shape().depth / 6, outline.width() / 6, 0, 0, 0});
  }

 private:
  const Material& any_concrete() {
    const int pick = below(10);
    const char* name =
        std::array{"B15", "B25", "B40", "M150", "M300", "M400", "B10", "B60", "M200", "M600"}[pick];
    return graded(name, pick < 6 && below(2) == 0 ? Aggregate::light : Aggregate::heavy);
  }

  const Material* any_steel(BaseCode code) {
    return &graded(code == BaseCode::sp63
                       ? std::array{"A240", "A400", "A500", "Bp500", "A800", "Bp1400"}[below(6)]
                       : std::array{"A-I", "A-III", "A-IIIv", "Bp-I", "A-V", "Bp-II"}[below(6)]);
  }

  /// One or two components stand out. The others are zero, tiny, of any size, or as large.
  SectionVector mix(int count) {
    const int kind = below(4);
    SectionVector f = SectionVector::Zero();
    for (int i = 0; i < count && kind > 0; ++i) {
      f[i] = between(-1, 1);
      f[i] *= kind == 1 ? by_ratio(1e-6, 1e-2) : kind == 2 ? by_ratio(0.01, 1) : 1;
    }
    for (int i = below(2); i < 2; ++i) {
      const int which = below(count);
      f[which] = 2 * below(2) - 1;
    }
    return by_ratio(0.003, 0.3) * f;
  }

  std::mt19937 generator_;
};

}  // namespace svod::test
