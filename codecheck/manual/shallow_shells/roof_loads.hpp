#pragma once

#include "model/quadrature.hpp"

namespace svod::manual {

/// The downward load on a shell cell per plan area.
class PlanLoad {
 public:
  PlanLoad(const Model& model, int cell);

  [[nodiscard]] double under(const Combination& loading) const { return -forces_.under(loading).z / area_; }

 private:
  CaseResultants forces_;
  double area_;
};

/// Whether a point lies on the contour of the model's roof, in plan.
bool on_contour(const Model& model, const Vec3& point);

/// What acts on a roof inside its contour other than through the surface of the shell.
struct InnerLoads {
  double member_weight = 0;   ///< the factored weight of ribs
  bool concentrated = false;  ///< there are point or line loads
};

InnerLoads inner_loads(const Model& model, const Combination& loading);

}  // namespace svod::manual
