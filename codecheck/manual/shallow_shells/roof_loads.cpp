#include "codecheck/manual/shallow_shells/roof_loads.hpp"

#include <algorithm>

namespace svod::manual {

PlanLoad::PlanLoad(const Model& model, int cell)
    : forces_(model, cell),
      area_(std::max(std::abs(model.mesh.area_vector(cell).z), 0.5 * model.mesh.measure(cell))) {}

bool on_contour(const Model& model, const Vec3& point) {
  const ShallowShell& roof = model.roof.value();
  const Vec3 p = point - roof.origin;
  return std::max(std::abs(p.x) / roof.a, std::abs(p.y) / roof.b) > 0.995;
}

InnerLoads inner_loads(const Model& model, const Combination& loading) {
  const Mesh& mesh = model.mesh;
  InnerLoads loads;
  for (int cell = 0; cell < mesh.cell_count(); ++cell) {
    if (mesh.cells[cell].is_surface() || on_contour(model, mesh.centre(cell))) continue;
    for (const LoadPoint& point : load_points(model, cell, loading)) {
      if (point.level == Level::centroid) loads.member_weight -= point.force.z;
      loads.concentrated = loads.concentrated || (point.level == Level::nodes && point.force.z < 0);
    }
  }
  for (const auto& term : loading.terms) {
    loads.concentrated =
        loads.concentrated ||
        std::ranges::any_of(model.cases[term.load_case].nodal, [&](const NodalLoad& load) {
          return term.factor * load.action[2] < 0 && !on_contour(model, mesh.points[load.node]);
        });
  }
  return loads;
}

}  // namespace svod::manual
