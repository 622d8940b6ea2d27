#include "solver/recovery/patch.hpp"

#include <Eigen/Cholesky>
#include <Eigen/LU>
#include <algorithm>
#include <utility>

namespace svod {
namespace {

/// Where the centres do not fix a quadratic, as across a strip one element wide, the integration points do.
constexpr double kGaussWeight = 1e-5;
constexpr double kLeastPivot = 1e-3;

}  // namespace

/// Adds the cells that touch those from place `from` on.
void PatchFitter::add_ring(size_t from) {
  for (size_t i = from, end = cells_.size(); i < end; ++i) {
    for (const int point : layout_.point_of[cells_[i]]) {
      if (point < 0) continue;
      for (const int cell : around_.at(point)) {
        if (std::ranges::find(cells_, cell) == cells_.end()) cells_.push_back(cell);
      }
    }
  }
}

/// The cell of the same piece across edge `k` of a triangle; -1 at a border.
int PatchFitter::across(int cell, int k) const {
  for (const int other : around_.at(layout_.point_of[cell][k])) {
    if (other != cell && std::ranges::count(layout_.point_of[other], layout_.point_of[cell][(k + 1) % 3]) > 0)
      return other;
  }
  return -1;
}

Eigen::Vector2d PatchFitter::in_plane(int cell, int place) const {
  const Vec3 d = places_[cell].position[place] - mesh_.points[point_->node];
  return {dot(d, point_->frame.e1), dot(d, point_->frame.e2)};
}

PatchFitter::Basis PatchFitter::basis_at(int cell, int place) const {
  const Eigen::Vector2d x = to_local_ * in_plane(cell, place);
  return {1, x.x(), x.y(), x.x() * x.x(), std::numbers::sqrt2 * x.x() * x.y(), x.y() * x.y()};
}

void PatchFitter::choose_coordinates() {
  Eigen::Matrix2d spread = Eigen::Matrix2d::Zero();
  for (const int cell : cells_) {
    const Eigen::Vector2d centre = in_plane(cell, SamplePlaces::kMean);
    const double weight = 12.0 / static_cast<double>(cells_.size() * mesh_.cells[cell].count);
    for (int g = 0; g < mesh_.cells[cell].count; ++g) {
      const Eigen::Vector2d d = in_plane(cell, g) - centre;
      spread += weight * d * d.transpose();
    }
  }
  to_local_ = Eigen::Matrix2d(spread.llt().matrixL()).inverse();
}

void PatchFitter::add_sample(int cell, int place, const Basis& basis, double weight) {
  samples_.push_back({cell, place, weight / square(0.5 + basis.segment<2>(1).squaredNorm()), basis});
  normal_.noalias() += Basis(samples_.back().weight * basis).lazyProduct(basis.transpose());
}

/// The errors of two triangles across an edge are opposite, so only the mean of the pair is fitted.
void PatchFitter::add_centre(int cell) {
  constexpr int mean = SamplePlaces::kMean;
  bool paired = false;
  for (int k = 0; mesh_.cells[cell].count == 3 && k < 3; ++k) {
    const int other = across(cell, k);
    if (other < 0) continue;
    paired = true;
    if (other < cell && mesh_.cells[other].count == 3 && std::ranges::count(cells_, other) > 0) continue;
    const Basis basis = (basis_at(cell, mean) + basis_at(other, mean)) / 2;
    for (const int one : {cell, other}) add_sample(one, mean, basis, 0.5);
  }
  if (!paired) add_sample(cell, mean, basis_at(cell, mean), 1);
}

const std::vector<SampleShare>& PatchFitter::shares(int point) {
  point_ = &layout_.points[point];
  cells_.assign(around_.at(point).begin(), around_.at(point).end());
  const size_t nearest = cells_.size();
  choose_coordinates();
  Eigen::LLT<Eigen::Matrix<double, 6, 6>> factor;
  bool fixed = false;
  size_t ring_start = 0;
  for (int ring = 2; ring <= 4 && !fixed; ++ring) {
    add_ring(std::exchange(ring_start, cells_.size()));
    samples_.clear();
    normal_.setZero();
    for (const int cell : cells_) add_centre(cell);
    factor.compute(normal_);
    fixed = cells_.size() >= 9 && factor.info() == Eigen::Success &&
            square(factor.matrixLLT().diagonal().minCoeff()) > kLeastPivot;
  }
  if (!fixed) {
    for (size_t i = 0; i < cells_.size() && i < 2 * nearest + 1; ++i) {
      for (int g = 0; g < mesh_.cells[cells_[i]].count; ++g)
        add_sample(cells_[i], g, basis_at(cells_[i], g), kGaussWeight);
    }
    normal_.diagonal().tail<3>().array() += 1e-4 * kGaussWeight;
    factor.compute(normal_);
  }
  Eigen::Matrix<double, 6, 3> readers = Eigen::Matrix<double, 6, 3>::Zero();
  readers(0, 0) = 1;
  readers.block<2, 2>(1, 1) = to_local_;
  for (int k = 0; k < 3; ++k) readers.col(k) = factor.solve(Basis(readers.col(k)));
  shares_.clear();
  for (const Sample& sample : samples_) {
    const Eigen::Vector3d share = sample.weight * readers.transpose().lazyProduct(sample.basis);
    // A triangle comes once for each of its pairs.
    const auto same = mesh_.cells[sample.cell].count == 4
                          ? shares_.end()
                          : std::ranges::find_if(shares_, [&](const SampleShare& s) {
                              return s.cell == sample.cell && s.place == sample.place;
                            });
    if (same != shares_.end()) {
      same->share += share;
    } else {
      shares_.push_back({sample.cell, sample.place, share});
    }
  }
  return shares_;
}

}  // namespace svod
