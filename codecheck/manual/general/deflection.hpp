#pragma once

#include "codecheck/section/rules.hpp"

namespace svod::manual {

struct DeflectionCase {
  double span = 0;
  double spatial_span = 0;  ///< the greatest of a doubly curved shell or a polyhedron; 0 for any other roof
  bool long_term = false;   ///< the permanent and long-term loads alone; else all of them

  /// Whether the manual has its own limit for it.
  [[nodiscard]] bool by_manual() const;
};

/// Under all loads, span / 150; for a spatial roof span / 400 from 18 m and span / 500 above 60 m
/// (clause 1.56). Under the long-term loads, the limit of the base code.
double deflection_limit(const SectionRules& rules, const DeflectionCase& in, Trace& trace);

}  // namespace svod::manual
