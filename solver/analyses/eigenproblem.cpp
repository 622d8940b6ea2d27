#include "solver/analyses/eigenproblem.hpp"

#include <fmt/core.h>

#include <Eigen/Cholesky>
#include <algorithm>
#include <numeric>

#include "core/parallel.hpp"
#include "solver/analyses/lanczos.hpp"

namespace svod {
namespace {

using Eigen::MatrixXd;
using Eigen::VectorXd;

constexpr double kCountMargin = 1e-4;
constexpr int kMostSearches = 12;
/// The least eigenvalue that one Lanczos run gives well, against its largest. The inverse of a nearly
/// singular matrix is symmetric in that matrix's inner product to a few digits only.
constexpr double kRangeByHalves = 1e-8, kRangeByInverse = 1e-3;

/// The eigenvalues of (A - shift B)^-1 B are 1 / (lambda - shift).
class Search {
 public:
  Search(Structure& structure, const Eigenproblem& problem)
      : structure_(structure), problem_(problem), shift_(problem.floor), found_(problem.a.size(), 0) {}

  Eigensolution run() {
    if (!choose_shift()) return {{}, {}, true};
    Eigensolution solution;
    int wanted = problem_.count;
    for (int search = 1; search <= kMostSearches; ++search) {
      if (search > 1) factorise(shift_);
      const bool found_more = find_more(wanted, search);
      solution = lowest_found();
      const bool complete = count_of(solution.values) == problem_.count;
      const double bound =
          complete ? solution.values.back() - kCountMargin * (solution.values.back() - problem_.floor)
                   : problem_.ceiling;
      const std::optional<int> below = count_below(bound);
      if (!below) break;
      const int missed =
          *below - static_cast<int>(std::ranges::count_if(values_, [&](double v) { return v < bound; }));
      solution.verified = missed == 0;
      if (missed <= 0 || !found_more) break;
      wanted = std::min(missed, problem_.count);
    }
    return solution;
  }

 private:
  [[nodiscard]] sparse::Pencil shifted(double shift) const { return {problem_.a, &problem_.b, -shift}; }
  sparse::Inertia factorise(double shift) { return structure_.factorise(shifted(shift), problem_.activity); }

  std::optional<int> count_below(double bound) {
    if (const auto count = structure_.count_negative(shifted(bound), problem_.activity)) return count;
    // A zero or tiny pivot says only that the bound is an eigenvalue of some leading block.
    return structure_.count_negative(shifted(bound - 1e-3 * kCountMargin * (bound - problem_.floor)),
                                     problem_.activity);
  }

  /// The pencil of the present factor, with B times `scale`. The eigenvectors found so far are projected out
  /// on both sides of B, which moves their eigenvalues to zero.
  FactorisedPencil shifted_pencil(double scale) {
    MatrixXd dual(found_.rows(), found_.cols());  // B times the vectors found, scaled to dual' found = I
    if (found_.cols() > 0) {
      problem_.b.multiply(found_, dual);
      dual = MatrixXd(found_.transpose() * dual).llt().solve(dual.transpose()).transpose().eval();
    }
    const auto times_b = [this, scale, dual](const Eigen::Ref<const VectorXd>& x, Eigen::Ref<VectorXd> y) {
      structure_.log().progress(fmt::format("{}: Lanczos step {}", problem_.activity, ++steps_));
      VectorXd work = scale * x;
      if (dual.cols() > 0) work -= found_ * (dual.transpose() * work).eval();
      problem_.b.multiply(work, y);
      if (dual.cols() > 0) y -= dual * (found_.transpose() * y).eval();
    };
    return {times_b, shifted(shift_), structure_.solver()};
  }

  /// Moves the shift to just below the lowest eigenvalue, which spreads a cluster and keeps the eigenvalues
  /// of a reversed load out of the way. False if there is no eigenvalue below the ceiling.
  bool choose_shift() {
    const double range = problem_.ceiling - problem_.floor;
    const double estimate = estimate_largest(shifted_pencil(1));
    double above = range;  // the lowest eigenvalue is at most this far above the floor
    if (estimate * range > 1) {
      above = 1 / estimate;
    } else if (count_below(problem_.ceiling) == 0) {
      return false;
    }
    for (double step = 0.9 * above; step > 1e-40 * range; above = step, step /= 4) {
      shift_ = problem_.floor + step;
      scale_ = above - step;
      if (factorise(shift_).positive_definite()) return true;
    }
    throw AnalysisError(problem_.activity + ": no stable shift was found");
  }

  /// Eigenvalues of the operator far below its largest are lost in the round-off of those, as the first
  /// elastic modes of a free structure are beside its rigid ones. They are sought again once those are
  /// projected out.
  bool find_more(int count, int seed) {
    const double range = structure_.solver().native() != nullptr ? kRangeByHalves : kRangeByInverse;
    const size_t before = values_.size();
    for (int round = 0; count > 0; ++round) {
      const Eigenpairs pairs =
          largest_eigenpairs(shifted_pencil(scale_), count, seed + kMostSearches * round);
      const Eigen::Index wanted = (pairs.values.array() > scale_ / (problem_.ceiling - shift_)).count();
      if (wanted == 0) break;
      const Eigen::Index more =
          std::min(wanted, (pairs.values.array() > range * std::max(pairs.values[0], 1e-5)).count());
      for (Eigen::Index k = 0; k < more; ++k) values_.push_back(shift_ + scale_ / pairs.values[k]);
      found_.conservativeResize(Eigen::NoChange, found_.cols() + more);
      found_.rightCols(more) = pairs.vectors.leftCols(more);
      count -= static_cast<int>(more);
      if (more == wanted || (more == 0 && round > 0)) break;
      const double estimate = estimate_largest(shifted_pencil(1));
      if (!(estimate * (problem_.ceiling - shift_) > 1)) break;
      scale_ = 1 / estimate;
    }
    return values_.size() > before;
  }

  [[nodiscard]] Eigensolution lowest_found() const {
    std::vector<int> order(values_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, {}, [&](int k) { return values_[k]; });
    order.resize(std::min(count_of(order), problem_.count));
    Eigensolution solution{{}, found_(Eigen::all, order), false};
    for (const int k : order) solution.values.push_back(values_[k]);
    return solution;
  }

  Structure& structure_;
  const Eigenproblem& problem_;
  double shift_, scale_ = 1;
  int steps_ = 0;
  std::vector<double> values_;
  MatrixXd found_;
};

}  // namespace

Eigensolution solve_eigenproblem(Structure& structure, const Eigenproblem& problem) {
  Eigensolution solution = Search(structure, problem).run();
  if (!solution.verified) {
    structure.log().warn(problem.activity +
                         ": no inertia count confirms the modes found, so a lower one may be missing");
  }
  return solution;
}

std::vector<Six> mode_shape(const Structure& structure, VectorXd vector) {
  structure.constraints().expand(vector);
  double translation = 0, rotation = 0;
  for (Eigen::Index i = 0; i < vector.size(); ++i) {
    double& largest = i % 6 < 3 ? translation : rotation;
    if (std::abs(vector[i]) > std::abs(largest)) largest = vector[i];
  }
  const bool only_turns = std::abs(translation) < 1e-6 * std::abs(rotation) * structure.model().mesh.extent();
  return by_node(vector / (only_turns ? rotation : translation));
}

}  // namespace svod
