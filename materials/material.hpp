#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/basis.hpp"

namespace svod {

/// The code that gives materials and section rules, beside the manual.
enum class BaseCode { sp63, snip_1975 };

inline const std::vector<std::string> kBaseCodeNames{"sp63", "snip-1975"};

/// Mean relative humidity of the air: above 75 %, 40 to 75 %, below 40 %.
enum class Humidity { wet, normal, dry };

/// What the concrete stands in, for the limits on its cracks and its cover.
enum class Exposure { indoors, outdoors, liquid };

/// Light concrete has porous coarse aggregate, and quartz or porous sand.
enum class Aggregate { heavy, light, light_porous_sand };

struct Concrete {
  double Rb = 0, Rbt = 0;          ///< design strength in compression and tension, before working factors
  double Rb_ser = 0, Rbt_ser = 0;  ///< the same for the second group of limit states
  std::array<double, 3> creep{};   ///< creep coefficient for each `Humidity`
  double strength_class = 0;       ///< B; for a grade M, the class of equal strength
  Aggregate aggregate = Aggregate::heavy;
  bool heat_cured = false;

  /// The mean cube strength that a grade M names.
  [[nodiscard]] double mean_strength() const { return strength_class / 0.778; }
};

/// Permitted crack widths. Where the long-term one is zero, the cracks must close under the long-term loads.
struct CrackLimit {
  double long_term = 0, short_term = 0;
};

inline CrackLimit stricter(const CrackLimit& a, const CrackLimit& b) {
  return {std::min(a.long_term, b.long_term), std::min(a.short_term, b.short_term)};
}

struct Steel {
  double Rs = 0, Rsc = 0, Rsw = 0;  ///< design strength in tension, in compression and as a stirrup
  double Rs_ser = 0;
  bool plateau = true;
  bool wire = false;  ///< or strand
  double bond =
      1;  ///< widens the cracks: 1 for ribbed bars, 1.2 for profiled wire, 1.3 and 1.4 for plain steel
  std::array<CrackLimit, 3> cracks{};  ///< for each `Exposure`
  double least_diameter = 0, greatest_diameter = 0;
};

/// Constants of a sheet in its surface axes. The modulus along axis 1 is the material's `E`.
struct Orthotropy {
  double E2 = 0, G12 = 0, G13 = 0, G23 = 0;
};

/// Always elastic; a catalogue grade also has the strengths that the checks need.
struct Material {
  std::string name, grade;
  double E = 0, nu = 0;
  std::optional<double> density, expansion;
  std::optional<Orthotropy> orthotropy;
  std::optional<Concrete> concrete;
  std::optional<Steel> steel;
  BaseCode code = BaseCode::sp63;  ///< of the grade
  Basis basis = Basis::read;       ///< of the grade's values

  [[nodiscard]] double G() const { return orthotropy ? orthotropy->G12 : E / (2 * (1 + nu)); }
};

/// The name of every grade of concrete and reinforcement in `materials/data`.
std::vector<std::string> grade_names();

/// What else the values of a grade depend on.
struct GradeVariant {
  Aggregate aggregate = Aggregate::heavy;
  int density = 0;  ///< of light concrete: 1400, 1600, 1800 or 2000
  bool heat_cured = false;
  std::optional<double> diameter;  ///< without it, steel has the least of each value over its diameters
};

/// In any letter case, in Russian or Latin letters, with or without spaces and hyphens. Nothing if the
/// catalogue lacks the grade or that variant of it.
std::optional<Material> find_grade(const std::string& grade, const GradeVariant& variant = {});

}  // namespace svod
