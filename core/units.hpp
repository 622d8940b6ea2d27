#pragma once

#include <string>
#include <string_view>

namespace svod {

inline constexpr double kGravity = 9.80665;  ///< m/s2
inline constexpr double kMillimetre = 1e-3;
inline constexpr double kMegapascal = 1e6;
inline constexpr double kKgfPerCm2 = 1e4 * kGravity;

/// Powers of the base dimensions. Mass is force times time squared over length.
struct Dimension {
  int force = 0, length = 0, time = 0, angle = 0, temperature = 0;
  bool per_width = false;  ///< a moment per width: a force by dimension, but not by its label

  constexpr bool operator==(const Dimension& o) const {
    return force == o.force && length == o.length && time == o.time && angle == o.angle &&
           temperature == o.temperature;
  }
};

namespace dim {
inline constexpr Dimension kNone{};
inline constexpr Dimension kLength{0, 1};
inline constexpr Dimension kArea{0, 2};
inline constexpr Dimension kInertia{0, 4};
inline constexpr Dimension kPerLength{0, -1};
inline constexpr Dimension kForce{1, 0};
inline constexpr Dimension kMoment{1, 1};
inline constexpr Dimension kLineForce{1, -1};
inline constexpr Dimension kStress{1, -2};
inline constexpr Dimension kUnitWeight{1, -3};
inline constexpr Dimension kDensity{1, -4, 2};
inline constexpr Dimension kMass{1, -1, 2};
inline constexpr Dimension kRotaryInertia{1, 1, 2};
inline constexpr Dimension kMomentPerWidth{.force = 1, .per_width = true};
inline constexpr Dimension kAngle{.angle = 1};
inline constexpr Dimension kTemperature{.temperature = 1};  ///< a difference
inline constexpr Dimension kExpansion{.temperature = -1};
}  // namespace dim

/// A value in SI with its dimension.
struct Quantity {
  double value = 1;
  Dimension dimension;
};

/// Reads a unit such as "kN/m2", "kgf*cm" or "cm2/m". Throws std::invalid_argument with the cause.
Quantity parse_unit(std::string_view text);

/// Reads a number followed by its unit, such as "60 mm". Throws std::invalid_argument with the cause.
Quantity parse_quantity(std::string_view text);

/// The dimension in words with a sample unit, for messages: "a length (mm)".
std::string describe(const Dimension& dimension);

/// The units of a model's bare numbers and of its printed results. Angles are degrees. A deck has no units,
/// and empty names.
struct UnitSystem {
  std::string length_name = "m", force_name = "N";
  double length = 1, force = 1;

  /// The SI value of one unit of that dimension.
  [[nodiscard]] double scale(const Dimension& dimension) const;
  [[nodiscard]] std::string label(const Dimension& dimension) const;
};

}  // namespace svod
