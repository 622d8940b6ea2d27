#pragma once

#include <span>
#include <vector>

#include "elements/element.hpp"
#include "model/model.hpp"

namespace svod {

/// A line is integrated in this many equal parts, and its section forces are kept at their ends.
inline constexpr int kLineParts = 4;

struct QuadraturePoint {
  Site site;
  Vec3 position;  ///< on the surface or line through the nodes
  double weight;  ///< area or length
};

/// Integration points over the part of a cell that lies inside all of `clips`.
std::vector<QuadraturePoint> quadrature(const Mesh& mesh, int cell, std::span<const HalfSpace> clips = {});

/// One integration point's share of a distributed load.
struct LoadPoint {
  Site site;
  Level level;
  Vec3 position;  ///< where the force acts
  Vec3 force;
  bool follows;  ///< a pressure, which turns with the surface
};

/// The distributed loads on one cell, for one loading after another.
class CellLoads {
 public:
  CellLoads(const Model& model, int cell) : model_(model), cell_(cell) {}

  /// As point forces, good until the next call; with `keep`, only those inside it.
  const std::vector<LoadPoint>& points(const Combination& loading, const HalfSpace* keep = nullptr);

 private:
  void add(const DistributedLoad& load, double factor, std::span<const QuadraturePoint> where);
  /// Where the cell lies against all of `clips`.
  enum class Place { inside, across, outside };
  [[nodiscard]] Place place_against(std::span<const HalfSpace> clips) const;

  const Model& model_;
  int cell_;
  double measure_ = -1;  ///< with the next two, set at the first load
  Vec3 normal_;
  double plan_share_ = 0;
  std::vector<QuadraturePoint> whole_;
  std::vector<LoadPoint> points_;
};

/// The sum of the distributed loads on one cell in each load case, from which that of any loading follows.
class CaseResultants {
 public:
  CaseResultants(const Model& model, int cell);

  [[nodiscard]] Vec3 under(const Combination& loading) const;

 private:
  std::vector<Vec3> forces_;
};

/// The distributed loads on a cell as point forces; with `keep`, only those inside it.
std::vector<LoadPoint> load_points(const Model& model, int cell, const Combination& loading,
                                   const HalfSpace* keep = nullptr);

}  // namespace svod
