#pragma once

#include <map>
#include <optional>
#include <set>
#include <vector>

#include "model/results.hpp"

namespace svod {

/// The nodes at which a single support, load, link or member end acts on a shell, or at which a section of it
/// has an inward corner. The elastic forces there grow without limit as the mesh is refined, so the checks
/// read them averaged over a stated length.
class PointActions {
 public:
  PointActions(const Model& model, const ResultLayout& layout, const Incidence& incidence);

  /// Where a point force may punch through the plate: those nodes, but for supports in its plane, and every
  /// node with a nodal load.
  [[nodiscard]] const std::set<int>& bearings() const { return bearings_; }

  /// Whether any support, spring, link, nodal load or free member acts at the node.
  [[nodiscard]] bool is_acted_on(int node) const { return acted_on_[node]; }

  /// Replaces the shell forces within one averaging length of such a node by their mean over a circle of that
  /// diameter.
  void average(LoadState& state) const;

  /// The averaging length at a result point, if its forces are averaged.
  [[nodiscard]] std::optional<double> length_at(int point) const;

 private:
  struct Window {
    double length;
    std::map<int, double> shares;  ///< of each result point in the mean
  };

  const ResultLayout& layout_;
  std::set<int> bearings_;
  std::vector<bool> acted_on_;
  std::map<int, Window> windows_;  ///< by result point
};

/// Whether a line cell runs along the edge of a shell cell.
bool lies_in_shell(const Mesh& mesh, const Incidence& incidence, int line);

}  // namespace svod
