#pragma once

#include <Eigen/Core>
#include <vector>

#include "solver/recovery/layout.hpp"

namespace svod {

/// The places of a shell element where its forces are sampled: its integration points, and in the last place
/// their mean.
struct SamplePlaces {
  static constexpr int kMean = 4;

  Frame frame;
  std::array<Vec3, kMean + 1> position;
};

/// What one sample adds to a result point, per unit of its value.
struct SampleShare {
  int cell, place;
  Eigen::Vector3d share;  ///< to the value, and to its derivatives along the point's axes 1 and 2
};

/// Fits a quadratic to the samples around a result point, by weighted least squares.
class PatchFitter {
 public:
  PatchFitter(const Mesh& mesh, const ResultLayout& layout, const PointCells& around,
              const std::vector<SamplePlaces>& places)
      : mesh_(mesh), layout_(layout), around_(around), places_(places) {}

  /// Good until the next call.
  const std::vector<SampleShare>& shares(int point);

 private:
  using Basis = Eigen::Matrix<double, 6, 1>;
  struct Sample {
    int cell, place;
    double weight;
    Basis basis;
  };

  void add_ring(size_t from);
  [[nodiscard]] int across(int cell, int k) const;
  [[nodiscard]] Eigen::Vector2d in_plane(int cell, int place) const;
  [[nodiscard]] Basis basis_at(int cell, int place) const;
  void choose_coordinates();
  void add_sample(int cell, int place, const Basis& basis, double weight);
  void add_centre(int cell);

  const Mesh& mesh_;
  const ResultLayout& layout_;
  const PointCells& around_;
  const std::vector<SamplePlaces>& places_;

  const ResultPoint* point_ = nullptr;
  std::vector<int> cells_;
  /// Takes the point's axes to coordinates in which the nearest cells are about square. The basis is 1, x, y
  /// and the quadratic terms in those.
  Eigen::Matrix2d to_local_;
  Eigen::Matrix<double, 6, 6> normal_;
  std::vector<Sample> samples_;
  std::vector<SampleShare> shares_;
};

}  // namespace svod
