#include "benchmarks/speed/cholmod.hpp"

#include <cholmod.h>

#include <algorithm>

#include "core/error.hpp"

namespace svod::speed {
namespace {

using Eigen::VectorXd;

class Cholmod {
 public:
  Cholmod(const sparse::BlockMatrix& matrix, const std::vector<int>& node_order) {
    cholmod_l_start(&common_);
    common_.supernodal = CHOLMOD_SUPERNODAL;
    common_.nmethods = 1;
    common_.method[0].ordering = CHOLMOD_GIVEN;
    const size_t size = matrix.size();
    upper_ = cholmod_l_allocate_sparse(size, size, size_t{36} * matrix.pattern().block_count(), 1, 1, 1,
                                       CHOLMOD_REAL, &common_);
    auto *starts = static_cast<SuiteSparse_long*>(upper_->p),
         *rows = static_cast<SuiteSparse_long*>(upper_->i);
    SuiteSparse_long count = 0;
    for (int column = 0; column < matrix.size(); ++column) {
      for (const auto link : matrix.pattern().links(column / 6)) {
        const sparse::Block block = matrix.at(link, column / 6);
        for (int row = 6 * link.node; row <= std::min(column, 6 * link.node + 5); ++row) {
          rows[count] = row;
          static_cast<double*>(upper_->x)[count++] = block(row % 6, column % 6);
        }
      }
      starts[column + 1] = count;
      order_.push_back(6 * node_order[column / 6] + column % 6);
    }
    starts[0] = 0;
  }
  ~Cholmod() {
    cholmod_l_free_sparse(&upper_, &common_);
    cholmod_l_finish(&common_);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  /// Solves in place, and returns the time of the numeric factorisation alone.
  double solve(VectorXd& x) {
    cholmod_factor* factor = cholmod_l_analyze_p(upper_, order_.data(), nullptr, 0, &common_);
    const double time = seconds([&] { cholmod_l_factorize(upper_, factor, &common_); });
    if (common_.status != CHOLMOD_OK) throw AnalysisError("CHOLMOD failed");
    cholmod_dense load{upper_->nrow, 1,       upper_->nrow, upper_->nrow,
                       x.data(),     nullptr, CHOLMOD_REAL, CHOLMOD_DOUBLE};
    cholmod_dense* solution = cholmod_l_solve(CHOLMOD_A, factor, &load, &common_);
    std::copy_n(static_cast<double*>(solution->x), x.size(), x.data());
    cholmod_l_free_dense(&solution, &common_);
    cholmod_l_free_factor(&factor, &common_);
    return time;
  }

 private:
  cholmod_common common_{};
  cholmod_sparse* upper_ = nullptr;
  std::vector<SuiteSparse_long> order_;
};

}  // namespace

Timing time_cholmod(const sparse::BlockMatrix& matrix, const std::vector<int>& order, int repeats) {
  Cholmod peer(matrix, order);
  Timing timing;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    VectorXd x = VectorXd::Ones(matrix.size());
    omp_set_max_active_levels(repeat % 2);
    timing.seconds.push_back(peer.solve(x));
    timing.answer = x.sum();
  }
  return timing;
}

}  // namespace svod::speed
