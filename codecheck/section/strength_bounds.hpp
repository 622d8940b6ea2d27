// Quick utilisations that a tested margin keeps above those of `normal_strength`. They let a search pass over
// nearly all combinations at nearly all places.

#pragma once

#include <array>

#include "codecheck/section/member_section.hpp"
#include "codecheck/section/plate_section.hpp"
#include "codecheck/section/rules.hpp"

namespace svod {

/// A plate as a sandwich: two sheets of concrete at the faces, and all bars at one share of their strength.
/// That is a state of equilibrium for any depth of the sheets, so the best of several depths is taken.
class SandwichBound {
 public:
  explicit SandwichBound(const PlateSection& section);

  /// `Rb` has the working factors.
  [[nodiscard]] double operator()(const SectionVector& forces, double Rb) const;

 private:
  using Depths = Eigen::Array<double, 8, 1>;
  /// The yield forces of the bars that fall to one sheet, by the lever rule.
  struct Face {
    Depths xx, yy, xy;
  };

  double margin_;
  Depths depth_, lever_;
  std::array<Face, 2> faces_;
  std::array<Face, 2>
      prying_;  ///< the negative shares, of bars that lie beyond the middle of the other sheet
};

/// A beam by the convex hull of its forces under some two hundred limiting strains.
class HullBound {
 public:
  HullBound(const MemberSection& section, const ConcreteDiagram& diagram);

  /// Not for several threads at once: it starts from where it ended.
  double operator()(const SectionVector& forces);

 private:
  double margin_;
  Eigen::Vector3d scale_;
  Eigen::Matrix<double, Eigen::Dynamic, 3> points_;
  Eigen::Matrix3d inverse_ = Eigen::Matrix3d::Zero();  ///< of the corners of the last facet
};

}  // namespace svod
