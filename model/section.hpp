#pragma once

#include <array>
#include <optional>
#include <string>
#include <variant>
#include <vector>

#include "core/error.hpp"
#include "materials/beam_shape.hpp"
#include "materials/shell_profile.hpp"
#include "model/field.hpp"

namespace svod {

inline double bar_area(double diameter) {
  return kPi / 4 * square(diameter);
}

/// Parallel bars in a shell.
struct RebarLayer {
  enum class Face { bottom, top, middle };
  Face face = Face::bottom;
  double depth = 0;  ///< from that face to the centre of the bars
  double area = 0;   ///< per width
  double diameter = 0;
  double angle = 0;   ///< from axis 1
  bool skew = false;  ///< square to the diagonal of the nearest corner of the roof, in place of `angle`
  int material = 0;

  /// Above the mid-surface.
  [[nodiscard]] double height(double thickness) const {
    return face == Face::middle ? 0 : (face == Face::top ? 1 : -1) * (thickness / 2 - depth);
  }
};

/// Where a section lies across the surface or line of its nodes.
enum class Alignment { centroid, top, bottom };

/// What appendix 6 needs to know of a shell beyond its mesh.
struct ShellStability {
  std::optional<double> span;  ///< of a cylinder, between its diaphragms
  std::vector<int> ribs;       ///< the beam cells that stiffen it
  double rib_spacing = 0;
};

struct ShellSection {
  Field thickness;
  Field offset;  ///< along the normal, from the nodes to the level that `alignment` names
  Alignment alignment = Alignment::centroid;
  Axes axes;
  ShellProfile profile;
  std::vector<RebarLayer> rebar;
  ShellStability stability;
};

/// A row of equal longitudinal bars along one face of a beam, or round a circular one.
struct BarRow {
  enum class Face { bottom, top, left, right, around };  // left is +y
  Face face = Face::bottom;
  int count = 0;
  double diameter = 0;
  double depth = 0;  ///< from the face to the centre of the bars
  int material = 0;
  std::optional<double>
      side_depth;  ///< from the sides to the outer bars of a top or bottom row, if not `depth`
};

/// Closed stirrups. Legs beyond the outer two run along the depth.
struct Stirrups {
  double diameter = 0, spacing = 0;
  int legs = 2;
  int material = 0;
};

struct BeamSection {
  BeamShape shape;
  Field depth;                  ///< replaces the depth of `shape`
  std::array<Field, 2> offset;  ///< along y and z, from the nodes to the level that `alignment` names
  Alignment alignment = Alignment::centroid;
  std::optional<Vec3> up;   ///< none: `Model::up_of_cell` has it
  double flange_width = 0;  ///< of the shell that is reported with it as a T-section; 0 for none
  std::vector<BarRow> rebar;
  std::optional<Stirrups> stirrups;

  [[nodiscard]] BeamShape shape_at(const Vec3& point) const { return shape.with_depth(depth(point)); }
};

struct TrussSection {
  double area = 0;
  bool cable = false;     ///< it takes no compression
  double unstressed = 1;  ///< its length without stress over that between its nodes
};

/// Either `axial` along the line, or `stiffness` along and about the global axes.
struct SpringSection {
  double axial = 0;
  Six stiffness{};
  bool on_arms = true;  ///< else each freedom of one node pulls on the same of the other, in balance or not
};

struct Section {
  std::string set;
  SourcePosition source;
  int material = -1;  ///< none for a spring
  std::variant<ShellSection, BeamSection, TrussSection, SpringSection> kind;
  bool designed = false;  ///< its bars are not given, and the checks choose them

  [[nodiscard]] const ShellSection* shell() const { return std::get_if<ShellSection>(&kind); }
  [[nodiscard]] const BeamSection* beam() const { return std::get_if<BeamSection>(&kind); }
  [[nodiscard]] const TrussSection* truss() const { return std::get_if<TrussSection>(&kind); }
  [[nodiscard]] const SpringSection* spring() const { return std::get_if<SpringSection>(&kind); }
};

}  // namespace svod
