#pragma once

#include "codecheck/findings.hpp"
#include "materials/material.hpp"

namespace svod::manual {

/// (A6.1): the long-term modulus of concrete over its initial modulus.
double long_term_modulus_ratio(Humidity humidity, Aggregate aggregate, Trace& trace);

/// A smooth shell, or the one that stands for a ribbed shell.
struct SmoothShell {
  double Ed = 0;     ///< long-term modulus
  double delta = 0;  ///< thickness
};

/// (A6.7), (A6.8): the smooth shell with the stiffness of ribs at the spacing `b`, each of which has the area
/// `F` and the inertia `I` together with its strip of plate.
SmoothShell ribbed_equivalent(double Ed, double b, double F, double I, Trace& trace);

/// (A6.2)-(A6.4): sigma / sigma0 + (tau / tau0)^2 of a long cylinder, against 1, from its membrane forces
/// along the axis.
Comparison long_cylinder(const SmoothShell& shell, double R, double compression, double shear, Trace& trace);

/// (A6.5): the design load that a short cylinder may carry between diaphragms `l1` apart. The formula is
/// singular for a very short one, so l1 is taken as at least 4 sqrt(R delta).
double short_cylinder_load(const SmoothShell& shell, double R, double l1, Trace& trace);

/// The factor k of (A6.6) for a translation shell with R2 >= R1. The table ends at a ratio of 2.5 and is held
/// there.
double curvature_factor(double R2_over_R1);

struct DoubleCurvatureInput {
  double Ed = 0;          ///< long-term modulus
  double delta = 0;       ///< thickness
  double R1 = 0, R2 = 0;  ///< principal radii, in either order
};

/// (A6.6): the design load that a smooth shell of positive curvature may carry.
double double_curvature_load(const DoubleCurvatureInput& in, Trace& trace);

/// (A6.6) over the classical buckling load of the same shell: what the manual takes off a linear eigenvalue
/// for imperfections. It is never more than the 0.17 of a sphere.
double imperfection_factor(double R2_over_R1);

}  // namespace svod::manual
