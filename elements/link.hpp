#pragma once

#include "elements/element.hpp"

namespace svod {

/// A pin-ended bar that carries axial force only.
class TrussElement : public Element {
 public:
  /// `stiffness` is force per elongation and `mass` that of the whole bar.
  TrussElement(const Vec3& chord, double stiffness, double mass)
      : chord_(chord), stiffness_(stiffness), mass_(mass) {}

  [[nodiscard]] ElementMatrix stiffness() const override;
  [[nodiscard]] ElementMatrix geometric_stiffness(const ElementState& state) const override;
  [[nodiscard]] ElementMatrix mass() const override;
  [[nodiscard]] PointMotion motion(const Site& site, Level level) const override;
  [[nodiscard]] ElementVector free_strain_loads(const FreeStrain& strain) const override;

 private:
  Vec3 chord_;
  double stiffness_, mass_;
};

/// Six massless springs along and about the global axes, midway between two nodes on rigid arms so that the
/// element is in moment equilibrium. The nodes may coincide.
class SpringElement : public Element {
 public:
  SpringElement(const Vec3& chord, const Six& stiffness) : chord_(chord), stiffness_(stiffness) {}

  [[nodiscard]] ElementMatrix stiffness() const override;
  [[nodiscard]] ElementMatrix geometric_stiffness(const ElementState& state) const override;
  [[nodiscard]] ElementMatrix mass() const override { return ElementMatrix::Zero(12, 12); }
  [[nodiscard]] PointMotion motion(const Site& site, Level level) const override;
  [[nodiscard]] ElementVector free_strain_loads(const FreeStrain& /*strain*/) const override {
    return ElementVector::Zero(12);
  }

 private:
  Vec3 chord_;
  Six stiffness_;
};

/// The translation of the point `s` of the way between two nodes.
PointMotion between_nodes(double s);

/// A matrix on the translations of two nodes, with `same` on each node and `other` between them.
ElementMatrix on_translations(const Eigen::Matrix3d& same, const Eigen::Matrix3d& other);

}  // namespace svod
