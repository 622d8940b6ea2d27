#pragma once

#include <optional>

#include "elements/element.hpp"
#include "elements/shell_kinematics.hpp"

namespace svod {

/// N1, N2, N12, M1, M2, M12, Q1, Q2, or their strains, in the facet's axes.
using ShellVector = Eigen::Matrix<double, 8, 1>;

/// The section of a shell element, taken as constant over it.
struct ShellProperties {
  ShellTangent tangent;
  double mass = 0;            ///< per area
  double rotary_inertia = 0;  ///< per area
};

/// The three- or four-node shell. `ShellKinematics` describes its fields.
class ShellElement : public Element {
 public:
  /// The mid-surface lies at `arms` from the nodes; `middle` is its facet.
  ShellElement(const Facet& middle, const std::array<Vec3, 4>& arms, const ShellProperties& section)
      : facet_(middle), arms_(arms), section_(section) {}

  [[nodiscard]] ElementMatrix stiffness() const override;
  [[nodiscard]] ElementMatrix geometric_stiffness(const ElementState& state) const override;
  [[nodiscard]] ElementMatrix mass() const override;
  [[nodiscard]] PointMotion motion(const Site& site, Level level) const override;
  void add_load(const Site& site, Level level, const Vec3& force, ElementVector& loads) const override;
  [[nodiscard]] ElementVector free_strain_loads(const FreeStrain& strain) const override;

  /// The strains that cause stress at each integration point.
  [[nodiscard]] std::array<ShellVector, 4> strains(const ElementVector& displacements,
                                                   const FreeStrain& free) const;

  [[nodiscard]] const Facet& facet() const { return facet_; }
  [[nodiscard]] const ShellTangent& tangent() const { return section_.tangent; }
  [[nodiscard]] const ShellKinematics& kinematics() const;

 private:
  [[nodiscard]] int size() const { return 6 * facet_.count; }

  Facet facet_;
  std::array<Vec3, 4> arms_;
  ShellProperties section_;
  mutable std::optional<ShellKinematics> kinematics_;  ///< made on first use; loads and mass do without
};

/// The symmetric part of the load stiffness, at one point, of a pressure that stays normal to the surface.
/// `force` is the pressure (positive against the normal) times the area that the point stands for.
ElementMatrix pressure_stiffness(const Facet& facet, const Site& site, double force);

}  // namespace svod
