#include <omp.h>

#include <Eigen/SparseCholesky>
#include <numeric>
#include <random>

#include "solver/sparse/direct_solver.hpp"
#include "solver/sparse/ordering.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

using Eigen::MatrixXd;
using sparse::BlockMatrix;

/// Random positive definite cliques on an n x n grid, with `extra` far-reaching ones and a few unconnected
/// nodes.
struct RandomSystem {
  std::vector<std::vector<int>> cliques;
  std::shared_ptr<sparse::BlockPattern> pattern;
  std::optional<BlockMatrix> matrix, identity;
  Eigen::SparseMatrix<double> oracle;

  RandomSystem(int n, int extra, unsigned seed) {
    std::mt19937 generator(seed);
    const int nodes = n * n + 3;
    for (int i = 0; i + 1 < n; ++i) {
      for (int j = 0; j + 1 < n; ++j)
        cliques.push_back({i * n + j, (i + 1) * n + j, (i + 1) * n + j + 1, i * n + j + 1});
    }
    for (int k = 0; k < extra; ++k)
      cliques.push_back({k, n * n - 1 - static_cast<int>(generator() % (n * n / 2))});
    for (int node = 0; node < nodes; ++node) cliques.push_back({node});
    pattern = std::make_shared<sparse::BlockPattern>(
        nodes, std::vector<std::span<const int>>(cliques.begin(), cliques.end()));
    matrix.emplace(pattern);
    identity.emplace(pattern);
    std::vector<Eigen::Triplet<double>> entries;
    for (const std::vector<int>& clique : cliques) {
      const int size = 6 * static_cast<int>(clique.size());
      const MatrixXd root = MatrixXd::NullaryExpr(
          size, size, [&] { return std::uniform_real_distribution(-1.0, 1.0)(generator); });
      const MatrixXd k = root * root.transpose();
      matrix->add(clique, k);
      if (size == 6) identity->add(clique, MatrixXd::Identity(6, 6));
      for (int i = 0; i < size * size; ++i)
        entries.emplace_back(6 * clique[i / size / 6] + i / size % 6, 6 * clique[i % size / 6] + i % size % 6,
                             k(i / size, i % size));
    }
    oracle.resize(6 * nodes, 6 * nodes);
    oracle.setFromTriplets(entries.begin(), entries.end());
  }

  [[nodiscard]] sparse::Ldlt solver() const {
    return sparse::Ldlt(sparse::Symbolic(*pattern, sparse::nested_dissection(*pattern)));
  }
};

TEST(Ldlt, AgreesWithTheSimplicialSolver) {
  // The largest grid has fronts of several panels.
  for (const auto& [n, extra] : {std::pair{1, 0}, {2, 0}, {7, 9}, {20, 60}, {45, 0}}) {
    const RandomSystem system(n, extra, n);
    sparse::Ldlt ldlt = system.solver();
    EXPECT_TRUE(ldlt.factorise({*system.matrix}).positive_definite());
    const Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> oracle(system.oracle);
    for (const int columns : {1, 3, 9, 35}) {
      const MatrixXd loads = MatrixXd::Random(system.matrix->size(), columns), expected = oracle.solve(loads);
      MatrixXd x = loads, back(x.rows(), columns);
      ldlt.solve(x);
      EXPECT_LT((x - expected).norm(), 1e-9 * expected.norm()) << n;
      system.matrix->multiply(x, back);
      EXPECT_LT((back - loads).norm(), 1e-9 * loads.norm()) << n;
    }
  }
}

TEST(Ldlt, CountsNegativeEigenvaluesAndSolvesIndefiniteSystems) {
  const RandomSystem system(36, 10, 3);
  sparse::Ldlt ldlt = system.solver();
  for (const double shift : {3.0, 20.0, 45.0}) {
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> oracle;
    oracle.setShift(-shift).compute(system.oracle);
    const sparse::Inertia inertia = ldlt.factorise({*system.matrix, &*system.identity, -shift});
    EXPECT_EQ(inertia.negative, (oracle.vectorD().array() < 0).count());
    EXPECT_GT(inertia.negative, 0);
    const MatrixXd loads = MatrixXd::Random(system.matrix->size(), 1);
    MatrixXd x = loads;
    ldlt.solve(x);
    EXPECT_LT((system.oracle * x - shift * x - loads).norm(), 1e-6 * loads.norm());
  }
}

TEST(Ldlt, NamesTheUnknownOfAZeroPivot) {
  RandomSystem system(5, 0, 1);
  auto block = system.matrix->diagonal_block(26);
  block.row(4).setZero();
  block.col(4).setZero();
  EXPECT_EQ(system.solver().factorise({*system.matrix}).first_zero, 6 * 26 + 4);
}

TEST(Ldlt, GivesTheSameBitsOnAnyNumberOfThreads) {
  const RandomSystem system(60, 5, 2);
  std::vector<MatrixXd> results;
  const int before = omp_get_max_threads();
  for (const int threads : {1, 2, 5}) {
    omp_set_num_threads(threads);
    sparse::Ldlt ldlt = system.solver();
    ldlt.factorise({*system.matrix});
    ldlt.solve(results.emplace_back(MatrixXd::Ones(system.matrix->size(), 1)));
    EXPECT_TRUE(results.back() == results.front()) << threads;
  }
  omp_set_num_threads(before);
}

TEST(Symbolic, CountsBeyondTwoToThe31Entries) {
  // A hub that is eliminated first fills all that hangs on it: one dense triangle, and then a second.
  constexpr int each = 11000;
  std::vector<std::array<int, 2>> spokes;
  for (int node = 0; node < 2 * each; ++node) {
    if (node % each > 0) spokes.push_back({node / each * each, node});
  }
  const sparse::BlockPattern pattern(2 * each,
                                     std::vector<std::span<const int>>(spokes.begin(), spokes.end()));
  std::vector<int> order(2 * each);
  std::iota(order.begin(), order.end(), 0);
  const sparse::Symbolic symbolic(pattern, order);
  const double triangle = square(6 * each) / 2;
  ASSERT_GT(triangle, 0x1p31);
  ASSERT_EQ(symbolic.fronts.size(), 2);
  EXPECT_THAT(static_cast<double>(symbolic.factor_storage), Near(2 * triangle, 1e-3));
  EXPECT_THAT(static_cast<double>(symbolic.fronts[1].factor_offset), Near(triangle, 1e-3));
  EXPECT_THAT(static_cast<double>(sparse::FrontShape{each + 1, 1}.update_storage()), Near(triangle, 1e-3));
}

using Method = SolverChoice::Method;

sparse::DirectSolver direct_solver(const sparse::BlockPattern& pattern, Method method, Log& log) {
  return {pattern, sparse::Symbolic(pattern, sparse::nested_dissection(pattern)), method, {1e12, 0}, log};
}

TEST(Mumps, SolvesAndCountsAsTheSimplicialSolverDoes) {
  const RandomSystem system(24, 10, 5);
  Log log;
  sparse::DirectSolver solver = direct_solver(*system.pattern, Method::mumps, log);
  EXPECT_TRUE(solver.use().mumps);
  for (const double shift : {0.0, 3.0, 45.0}) {
    Eigen::SimplicialLDLT<Eigen::SparseMatrix<double>> oracle;
    oracle.setShift(-shift).compute(system.oracle);
    const sparse::Pencil shifted{*system.matrix, &*system.identity, -shift};
    EXPECT_EQ(solver.count_negative(shifted, ""), (oracle.vectorD().array() < 0).count());
    const MatrixXd loads = MatrixXd::Random(system.matrix->size(), 35),
                   x = solver.solve_accurately(shifted, loads);
    EXPECT_LT((system.oracle * x - shift * x - loads).norm(), 1e-9 * loads.norm());
  }
  EXPECT_THAT(log.warnings(), testing::IsEmpty());
}

TEST(Mumps, NamesTheUnknownOfAZeroPivot) {
  RandomSystem system(5, 0, 1);
  auto block = system.matrix->diagonal_block(26);
  block.row(4).setZero();
  block.col(4).setZero();
  Log log;
  EXPECT_EQ(direct_solver(*system.pattern, Method::mumps, log).factorise({*system.matrix}, "").first_zero,
            6 * 26 + 4);
}

/// A well-conditioned matrix whose first pivot is tiny, as I + (A - I). Elimination in order loses all of it.
struct NeedsPivoting {
  std::vector<int> node{0};
  std::shared_ptr<sparse::BlockPattern> pattern =
      std::make_shared<sparse::BlockPattern>(1, std::vector<std::span<const int>>{node});
  BlockMatrix base{pattern}, rest{pattern};
  MatrixXd dense = MatrixXd::Identity(6, 6);

  NeedsPivoting() {
    // The determinant of this corner is -0.0009 and its trace is positive: one negative eigenvalue.
    dense.topLeftCorner(3, 3) << 3e-14, 1, 1.3, 1, 0.7, 0.2, 1.3, 0.2, -0.6621;
    base.add(node, MatrixXd::Identity(6, 6));
    rest.add(node, dense - MatrixXd::Identity(6, 6));
  }
  [[nodiscard]] sparse::Pencil pencil() const { return {base, &rest, 1}; }
};

TEST(DirectSolver, TurnsToMumpsWhenTheNativeResidualIsPoor) {
  const NeedsPivoting system;
  const MatrixXd load = MatrixXd::Ones(6, 1);
  for (const bool counting : {true, false}) {
    Log log;
    sparse::DirectSolver solver = direct_solver(*system.pattern, Method::automatic, log);
    EXPECT_FALSE(solver.use().mumps);
    if (counting) {
      EXPECT_EQ(solver.count_negative(system.pencil(), ""), 1);
    } else {
      solver.factorise(system.pencil(), "");
      EXPECT_LT((system.dense * solver.solve_accurately(system.pencil(), load) - load).norm(), 1e-10);
    }
    EXPECT_TRUE(solver.use().mumps);
    EXPECT_THAT(log.warnings(), Contains(AllOf(HasSubstr("residual"), HasSubstr("solving with MUMPS"))));
  }
}

TEST(DirectSolver, GivesNoCountOrSolutionThatItCannotTrust) {
  const NeedsPivoting system;
  Log log;
  sparse::DirectSolver solver = direct_solver(*system.pattern, Method::native, log);
  EXPECT_EQ(solver.count_negative(system.pencil(), ""), std::nullopt);
  EXPECT_THAT([&] { solver.solve_accurately(system.pencil(), MatrixXd::Ones(6, 1)); },
              testing::ThrowsMessage<AnalysisError>(HasSubstr("could not be solved accurately")));
}

}  // namespace
}  // namespace svod::test
