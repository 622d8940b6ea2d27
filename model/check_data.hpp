// What a model says for the checks alone. None of it changes the analysis.

#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/geometry.hpp"
#include "materials/material.hpp"

namespace svod {

/// A grouted joint between precast units that carries calculated forces.
struct Joint {
  /// Edge `corner` of a shell cell.
  struct Side {
    int cell, corner;
    bool hinged;
  };
  struct Keys {
    double depth = 0;   ///< of the recess
    double length = 0;  ///< along the joint
    double height = 0;  ///< through the thickness
    double spacing = 0;
  };
  /// The anchored steel across the joint.
  struct Bars {
    int material = 0;
    double area = 0;  ///< per length
    double diameter = 0;
    std::optional<double> depth;  ///< from the bottom; in the middle without it
    std::optional<double> pitch;  ///< between groups, where they are concentrated
    std::optional<std::array<double, 2>>
        loop;  ///< of a loop splice: its diameter, and its length in the joint
    bool galvanised = false;
  };

  std::string set;
  std::vector<Side> sides;
  double width = 0;
  std::optional<double> depth;  ///< that is grouted; the whole thickness without it
  int grout = 0;
  std::optional<Keys> keys;
  std::optional<Bars> bars;
  std::optional<double> zone;  ///< the length over which the keys share a local shear
  double friction = 0.7;
};

/// The detailing of an opening, which need not be cut out of the mesh if it is small.
struct Opening {
  Vec3 at;
  std::optional<double> size;  ///< its side or diameter
  double trimming_diameter = 0;
  std::optional<double> corner_radius;
};

/// How bars are chosen for the sections that give none.
struct DesignSettings {
  int material = 0;
  std::optional<double> cover;
  std::vector<double> diameters;  ///< ascending
  std::optional<int> meshes;      ///< one in the middle or two; by the thickness without it
};

struct CheckSettings {
  BaseCode code = BaseCode::sp63;
  Humidity humidity = Humidity::normal;
  std::optional<double> span;              ///< for the deflection limit
  std::optional<double> averaging_length;  ///< at point supports and point loads
  Exposure exposure = Exposure::indoors;
  bool waterproofing = true;
  int crack_category = 3;  ///< the steel may ask for a stricter one
  bool precast = false;
  std::optional<double> imperfection_factor;  ///< on the linear buckling factor
  /// On the first, second and further short-term loads of a generated combination; by the code when empty.
  std::vector<double> combination_factors;
  std::optional<DesignSettings> design;

  std::vector<Joint> joints;
  std::vector<Opening> openings;
  std::map<int, std::array<double, 2>>
      bearings;  ///< by node: the sides of the area that a point force bears on
};

}  // namespace svod
