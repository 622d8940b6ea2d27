// The kernels of the speed suite, which runs this program and reads its JSON:
//   svod-speed dense                              the rate of a large matrix product, by Eigen and by the
//   BLAS svod-speed native|cholmod|mumps MODEL REPEATS the numeric factorisation of a model's stiffness
//   matrix

#include <dlfcn.h>
#include <fmt/ranges.h>

#include <iostream>

#include "app/job.hpp"
#include "benchmarks/speed/cholmod.hpp"
#include "core/ranks.hpp"
#include "solver/sparse/ordering.hpp"
#include "solver/structure.hpp"
#ifdef SVOD_WITH_MPI
#include "app/mpi/world.hpp"
#endif

namespace {

using namespace svod;
using Eigen::MatrixXd;
using speed::seconds;
using speed::Timing;

void time_dense_product() {
  constexpr int order = 3072;
  const MatrixXd a = MatrixXd::Random(order, order);
  MatrixXd c = MatrixXd::Zero(order, order);
  const auto rate = [](const auto& product) {
    return 2.0 * order * order * order / std::min({seconds(product), seconds(product), seconds(product)});
  };
  const double eigen = rate([&] {
    parallel_runs(order, (order - 1) / omp_get_max_threads() + 1, [&](int from, int to) {
      c.middleCols(from, to - from).noalias() += a * a.middleCols(from, to - from);
    });
  });
  using Gemm =
      void (*)(const char*, const char*, const int*, const int*, const int*, const double*, const double*,
               const int*, const double*, const int*, const double*, double*, const int*);
  void* library = dlopen("libopenblas.so.0", RTLD_NOW);
  const auto gemm = library != nullptr ? reinterpret_cast<Gemm>(dlsym(library, "dgemm_")) : nullptr;
  const double one = 1;
  const int n = order;
  const double blas = gemm == nullptr ? 0 : rate([&] {
    gemm("N", "N", &n, &n, &n, &one, a.data(), &n, a.data(), &n, &one, c.data(), &n);
  });
  fmt::print("{{\"eigen\": {}, \"openblas\": {}}}\n", eigen, blas);
}

/// Each repeat factorises into new memory, and then again into the same.
Timing time_native(const sparse::BlockMatrix& matrix, const sparse::Symbolic& symbolic, int repeats) {
  Timing timing;
  for (int repeat = 0; repeat < repeats; ++repeat) {
    sparse::Ldlt factor(symbolic);
    timing.seconds.push_back(seconds([&] { factor.factorise({matrix}); }));
    timing.seconds_again.push_back(seconds([&] { factor.factorise({matrix}); }));
    Eigen::VectorXd x = Eigen::VectorXd::Ones(matrix.size());
    factor.solve(x);
    timing.answer = x.sum();
  }
  return timing;
}

/// Told that the matrix is definite, which is its fastest mode.
Timing time_mumps(const sparse::BlockMatrix& matrix, const std::vector<int>& order, int repeats) {
  sparse::Mumps factor(matrix.pattern(), order, false);
  factor.load({matrix});
  Timing timing;
  for (int repeat = 0; repeat < repeats; ++repeat)
    timing.seconds.push_back(seconds([&] { factor.factorise(); }));
  Eigen::VectorXd x = Eigen::VectorXd::Ones(matrix.size());
  factor.solve(x);
  timing.answer = x.sum();
  return timing;
}

void time_factorisation(const std::string& solver, const std::string& path, int repeats) {
  Log log;
  const Model model = read_any(path, log, {});
  const Structure structure(model, log);
  const sparse::BlockMatrix& matrix = structure.stiffness();
  if (!ranks().is_first()) {
    time_mumps(matrix, {}, repeats);
    return;
  }
  const sparse::BlockPattern& pattern = structure.assembler().whole_pattern();
  const sparse::Symbolic symbolic(pattern, sparse::nested_dissection(pattern));
  Timing timing;
  if (solver == "native") timing = time_native(matrix, symbolic, repeats);
  if (solver == "mumps") timing = time_mumps(matrix, symbolic.order, repeats);
#ifdef SVOD_WITH_CHOLMOD
  if (solver == "cholmod") timing = speed::time_cholmod(matrix, symbolic.order, repeats);
#endif
  fmt::print(
      "{{\"seconds\": {}, \"seconds_again\": {}, \"answer\": {}, \"flops\": {}, \"entries\": {}, \"ranks\": "
      "{}}}\n",
      timing.seconds, timing.seconds_again, timing.answer, symbolic.flops, symbolic.factor_storage,
      ranks().count());
}

}  // namespace

int main(int argc, char** argv) {
  try {
#ifdef SVOD_WITH_MPI
    std::optional<MpiWorld> world;
    if (MpiWorld::launched()) world.emplace();
#endif
    if (argc == 2 && std::string_view(argv[1]) == "dense") {
      time_dense_product();
    } else if (argc == 4) {
      time_factorisation(argv[1], argv[2], std::stoi(argv[3]));
    } else {
      throw std::invalid_argument("usage: svod-speed dense | svod-speed SOLVER MODEL REPEATS");
    }
    return 0;
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << "\n";
    return 2;
  }
}
