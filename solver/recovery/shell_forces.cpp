#include "solver/recovery/shell_forces.hpp"

#include <algorithm>

#include "core/parallel.hpp"
#include "model/placement.hpp"
#include "solver/discretise.hpp"
#include "solver/recovery/patch.hpp"

namespace svod {
namespace {

/// Load cases whose element forces are kept at once.
constexpr size_t kBatch = 16;
constexpr int kCellsPerSum = 256;

/// What the error estimate needs of an element.
struct ElementWeights {
  std::array<double, 4> area{};      ///< of each integration point
  double membrane = 0, bending = 0;  ///< compliances, to weigh N against M
};

/// The shape function of corner `i` at integration point `g`.
double gauss_share(int count, int g, int i) {
  if (count == 3) return g == i ? 2.0 / 3 : 1.0 / 6;
  return (1 + kCornerXi[g] * kCornerXi[i] * std::numbers::inv_sqrt3) *
         (1 + kCornerEta[g] * kCornerEta[i] * std::numbers::inv_sqrt3) / 4;
}

/// Takes the components of a symmetric tensor, in a row, to those in the axes `to`.
Eigen::Matrix3d tensor_turn(const Frame& from, const Frame& to) {
  const auto [c, s] = turn_between(from, to);
  return (Eigen::Matrix3d() << c * c, s * s, -c * s, s * s, c * c, c * s, 2 * c * s, -2 * c * s,
          c * c - s * s)
      .finished();
}

/// Recovers up to `kCases` load cases at once, a case in each row of every matrix, so that the geometry is
/// worked out once and the arithmetic runs in vectors.
template <int kCases>
class Recovery {
 public:
  Recovery(const Structure& structure, const ResultLayout& layout)
      : structure_(structure),
        mesh_(structure.model().mesh),
        layout_(layout),
        around_(mesh_, layout),
        places_(mesh_.cells.size()),
        weights_(mesh_.cells.size()),
        forces_(mesh_.cells.size() * (SamplePlaces::kMean + 1) * Forces::SizeAtCompileTime),
        smooth_(layout.points.size() * Forces::SizeAtCompileTime) {}

  void run(std::span<const Combination> loadings, std::span<LoadState> states, std::vector<double>& errors) {
    parallel_for(mesh_.cell_count(), 256, [&](int cell) {
      if (mesh_.cells[cell].is_surface()) sample_element(cell, loadings, states);
    });
    parallel_for(count_of(states), 1, [&](int s) { states[s].shell.resize(layout_.points.size()); });
    parallel_runs(count_of(layout_.points), 256, [&](int from, int to) {
      PatchFitter fitter(mesh_, layout_, around_, places_);
      for (int point = from; point < to; ++point) fit(point, fitter.shares(point), states);
    });
    // Sums over fixed runs of cells, so that the threads do not change the result.
    std::vector<Energies> parts(mesh_.cell_count() / kCellsPerSum + 1, Energies::Zero());
    parallel_for(mesh_.cell_count(), kCellsPerSum, [&](int cell) {
      if (mesh_.cells[cell].is_surface()) parts[cell / kCellsPerSum] += energies(cell);
    });
    Energies sum = Energies::Zero();
    for (const Energies& part : parts) sum += part;
    for (int s = 0; s < count_of(states); ++s)
      errors.push_back(sum(s, 1) > 0 ? std::sqrt(sum(s, 1) / sum.row(s).sum()) : 0);
  }

 private:
  using Forces = Eigen::Matrix<double, kCases, 6>;    ///< N, then M
  using Energies = Eigen::Matrix<double, kCases, 2>;  ///< of an element's forces, and of their error

  [[nodiscard]] Eigen::Map<Forces> forces(int cell, int place) const {
    return Eigen::Map<Forces>(forces_.data() +
                              (cell * size_t{SamplePlaces::kMean + 1} + place) * Forces::SizeAtCompileTime);
  }
  [[nodiscard]] Eigen::Map<Forces> smooth(size_t point) const {
    return Eigen::Map<Forces>(smooth_.data() + point * Forces::SizeAtCompileTime);
  }
  static Forces turned(const Eigen::Map<Forces>& given, const Eigen::Matrix3d& turn) {
    Forces result;
    result.template leftCols<3>() = given.template leftCols<3>().lazyProduct(turn);
    result.template rightCols<3>() = given.template rightCols<3>().lazyProduct(turn);
    return result;
  }

  void sample_element(int cell, std::span<const Combination> loadings, std::span<const LoadState> states) {
    const Model& model = structure_.model();
    for (const LoadState& state : states) prefetch(mesh_.cells[cell], state.displacements[0].data());
    const ShellElement element = make_shell(model, cell, structure_.softening(cell));
    const Facet& facet = element.facet();
    const std::array<double, 4>& area = element.kinematics().weight;
    weights_[cell] = {area, 1 / element.tangent()(0, 0), 1 / element.tangent()(3, 3)};
    std::array<Eigen::Matrix<double, kCases, 8>, 4> strains;
    for (int s = 0; s < kCases; ++s) {
      std::array<ShellVector, 4> own;
      if (s < count_of(states))
        own = element.strains(states[s].deformations.empty()
                                  ? gather(mesh_.cells[cell], states[s].displacements)
                                  : states[s].deformations[cell],
                              free_strain(model, cell, loadings[s]));
      for (int p = 0; p < 4; ++p) strains[p].row(s) = s < count_of(states) ? own[p] : ShellVector::Zero();
    }
    SamplePlaces& places = places_[cell] = {facet.frame, {}};
    Forces mean = Forces::Zero();
    for (int p = 0; p < facet.count; ++p) {
      places.position[p] = facet.position(facet.gauss(p));
      places.position[SamplePlaces::kMean] += area[p] / facet.area * places.position[p];
      forces(cell, p) = strains[p].lazyProduct(element.tangent().topRows<6>().transpose());
      mean += area[p] / facet.area * forces(cell, p);
    }
    forces(cell, SamplePlaces::kMean) = mean;
  }

  void fit(int point, const std::vector<SampleShare>& shares, std::span<LoadState> states) const {
    Forces sum = Forces::Zero();
    Eigen::Matrix<double, kCases, 2> shear = Eigen::Matrix<double, kCases, 2>::Zero();
    for (const auto& [cell, place, share] : shares) {
      const Forces value =
          turned(forces(cell, place), tensor_turn(places_[cell].frame, layout_.points[point].frame));
      sum += share[0] * value;
      shear.col(0) += share[1] * value.col(3) + share[2] * value.col(5);
      shear.col(1) += share[1] * value.col(5) + share[2] * value.col(4);
    }
    smooth(point) = sum;
    for (int s = 0; s < count_of(states); ++s) {
      states[s].shell[point] = {
          {sum(s, 0), sum(s, 1), sum(s, 2)}, {sum(s, 3), sum(s, 4), sum(s, 5)}, shear(s, 0), shear(s, 1)};
    }
  }

  [[nodiscard]] Energies energies(int cell) const {
    const int count = mesh_.cells[cell].count;
    const auto& [area, membrane, bending] = weights_[cell];
    const Eigen::Matrix<double, 6, 1> compliance(membrane, membrane, 2 * membrane, bending, bending,
                                                 2 * bending);
    std::array<Forces, 4> corners;
    for (int i = 0; i < count; ++i) {
      const int point = layout_.point_of[cell][i];
      corners[i] = turned(smooth(point), tensor_turn(layout_.points[point].frame, places_[cell].frame));
    }
    Energies sum = Energies::Zero();
    for (int g = 0; g < count; ++g) {
      Forces difference = forces(cell, g);
      sum.col(0) += area[g] * difference.cwiseAbs2().lazyProduct(compliance);
      for (int i = 0; i < count; ++i) difference -= gauss_share(count, g, i) * corners[i];
      sum.col(1) += area[g] * difference.cwiseAbs2().lazyProduct(compliance);
    }
    return sum;
  }

  const Structure& structure_;
  const Mesh& mesh_;
  const ResultLayout& layout_;
  PointCells around_;
  std::vector<SamplePlaces> places_;
  std::vector<ElementWeights> weights_;
  PageBuffer forces_;  ///< the elements' own, by cell and place
  PageBuffer smooth_;  ///< the fitted ones, by result point
};

template <int kCases>
std::vector<double> recover_in_batches(const Structure& structure, const ResultLayout& layout,
                                       std::span<const Combination> loadings, std::span<LoadState> states) {
  Recovery<kCases> recovery(structure, layout);
  std::vector<double> errors;
  for (size_t first = 0; first < states.size(); first += kCases) {
    const size_t count = std::min<size_t>(kCases, states.size() - first);
    recovery.run(loadings.subspan(first, count), states.subspan(first, count), errors);
  }
  return errors;
}

}  // namespace

std::vector<double> recover_shell_forces(const Structure& structure, const ResultLayout& layout,
                                         std::span<const Combination> loadings, std::span<LoadState> states) {
  if (states.size() == 1) return recover_in_batches<1>(structure, layout, loadings, states);
  if (states.size() <= kBatch / 2) return recover_in_batches<kBatch / 4>(structure, layout, loadings, states);
  return recover_in_batches<kBatch>(structure, layout, loadings, states);
}

}  // namespace svod
