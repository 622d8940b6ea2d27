#include "solver/sparse/mumps.hpp"

#include <fmt/core.h>

#include <array>
#include <exception>
#include <new>

#include "core/error.hpp"
#include "core/ranks.hpp"
#include "core/scratch_folder.hpp"
#include "solver/sparse/mumps_library.hpp"

namespace svod::sparse {
namespace {

enum class MumpsJob { start = -1, end = -2, analyse = 1, factorise = 2, solve = 3 };

// The numbers of ICNTL, INFO and INFOG are those of the MUMPS users' guide, from 1.
constexpr int kAllRanks = -987654;
constexpr int kMoreWorkspace = 14, kOutOfCore = 22;
/// A pivot below this, in a matrix scaled to a unit diagonal, is round-off.
constexpr double kNullPivot = 1e-14;
/// For each entry: its row, column and value here. The analysis, on the first rank, takes about as much
/// again.
constexpr double kEntryBytes = 16;
/// The libraries themselves, and the buffers of the BLAS.
constexpr double kLibraryBytes = 40e6;
constexpr Eigen::Index kSidesPerCall = 32;

/// Calls `visit(column, link)` for the blocks of the lower triangle that this rank gives.
template <class Visit>
void for_each_block(const BlockPattern& pattern, const Visit& visit) {
  for (int column = 0; column < pattern.node_count(); ++column) {
    for (const auto link : pattern.links(column)) {
      if (link.node > column || (link.node == column && pattern.owns(column))) visit(column, link);
    }
  }
}

/// Calls `visit(i, j)` for the entries of a block that are in the lower triangle of the matrix.
template <class Visit>
void for_each_lower_entry(bool on_diagonal, const Visit& visit) {
  for (int j = 0; j < kBlock; ++j) {
    for (int i = on_diagonal ? j : 0; i < kBlock; ++i) visit(i, j);
  }
}

size_t count_entries(const BlockPattern& pattern) {
  size_t count = 0;
  for_each_block(pattern, [&](int column, BlockPattern::Link link) {
    count += link.node == column ? kBlock * (kBlock + 1) / 2 : kBlock * kBlock;
  });
  return count;
}

}  // namespace

struct Mumps::State {
  explicit State(bool pivoting) {
    id.sym = pivoting ? 2 : 1;
    id.par = 1;
    id.comm_fortran = kAllRanks;
    require(run(MumpsJob::start));
  }
  ~State() {  // NOLINT(bugprone-exception-escape): only loading the library throws, and that is done
    // Ending takes all ranks, and an error may have struck this one alone.
    if (std::uncaught_exceptions() > 0 && ranks().count() > 1) return;
    id.job = static_cast<int>(MumpsJob::end);
    call_mumps(id);
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;

  int& control(int number) { return id.icntl[number - 1]; }
  [[nodiscard]] int own(int number) const { return id.info[number - 1]; }
  [[nodiscard]] int global(int number) const { return id.infog[number - 1]; }

  /// Returns the status, which is the same on all ranks.
  int run(MumpsJob job) {
    id.job = static_cast<int>(job);
    call_mumps(id);
    return global(1);
  }

  void require(int status) const {
    if (status >= 0) return;
    if (status == -5 || status == -7 || status == -13) throw std::bad_alloc();
    if (status == -90 && scratch)
      throw AnalysisError("MUMPS could not keep the factor in " + scratch->path().string() +
                          "; is the disk full?");
    throw AnalysisError(fmt::format("MUMPS failed with INFOG(1) = {}, INFOG(2) = {}", status, global(2)));
  }

  DMUMPS_STRUC_C id{};
  std::vector<int> rows, columns;
  std::vector<double> values;
  Eigen::VectorXd scale;
  std::optional<ScratchFolder> scratch;
};

Mumps::Mumps(const BlockPattern& pattern, const std::vector<int>& order, bool pivoting)
    : state_(std::make_unique<State>(pivoting)) {
  State& s = *state_;
  for (const int stream : {1, 2, 3, 4}) s.control(stream) = 0;
  s.control(6) = s.control(8) = 0;                   // no permutation or scaling of its own
  s.control(7) = s.control(12) = s.control(28) = 1;  // the given order, as it is
  s.control(13) = 1;  // a root front shared by ScaLAPACK is left out of the inertia
  s.control(18) = 3;  // each rank gives its entries
  s.control(24) = pivoting ? 1 : 0;
  s.id.cntl[2] = -kNullPivot;

  const size_t count = count_entries(pattern);
  s.rows.reserve(count);
  s.columns.reserve(count);
  for_each_block(pattern, [&](int column, BlockPattern::Link link) {
    for_each_lower_entry(link.node == column, [&](int i, int j) {
      s.rows.push_back(kBlock * link.node + i + 1);
      s.columns.push_back(kBlock * column + j + 1);
    });
  });
  std::vector<int> place(kBlock * order.size());
  for (int k = 0; k < count_of(place); ++k) place[kBlock * order[k / kBlock] + k % kBlock] = k + 1;
  s.id.n = kBlock * pattern.node_count();
  s.id.nnz_loc = static_cast<MUMPS_INT8>(count);
  s.id.irn_loc = s.rows.data();
  s.id.jcn_loc = s.columns.data();
  s.id.perm_in = place.data();
  const int status = s.run(MumpsJob::analyse);
  s.id.perm_in = nullptr;
  s.require(status);
}

Mumps::~Mumps() = default;

double Mumps::least_memory(const BlockPattern& pattern) {
  const auto own = static_cast<double>(count_entries(pattern));
  std::array all{own};
  ranks().sum(all);
  return kLibraryBytes + kEntryBytes * (own + (ranks().is_first() ? all[0] : 0));
}

double Mumps::memory_needed(bool out_of_core) const {
  return kLibraryBytes + kEntryBytes * static_cast<double>(state_->rows.size()) +
         1e6 * state_->own(out_of_core ? 17 : 15);
}

void Mumps::go_out_of_core() {
  State& s = *state_;
  const double entries = s.own(3) < 0 ? -1e6 * s.own(3) : s.own(3);
  std::string fault;
  try {
    const std::string folder = s.scratch.emplace(sizeof(double) * entries * ranks().on_this_machine()).path();
    // MUMPS adds its own file name, and holds the whole in as many characters.
    if (folder.size() > sizeof s.id.ooc_tmpdir - 64)
      throw AnalysisError("the path " + folder + " is too long for MUMPS; set TMPDIR to a shorter one");
    s.id.ooc_tmpdir[folder.copy(s.id.ooc_tmpdir, folder.size())] = '\0';
  } catch (const AnalysisError& error) {
    fault = error.what();
  }
  if (ranks().least(fault.empty() ? 1 : 0) == 0)
    throw AnalysisError(fault.empty()
                            ? "another rank cannot keep its part of the factor on disk; check TMPDIR there"
                            : fault);
  s.control(kOutOfCore) = 1;
}

void Mumps::load(const Pencil& matrix) {
  State& s = *state_;
  s.scale =
      matrix.base.diagonal().unaryExpr([](double d) { return d != 0 ? 1 / std::sqrt(std::abs(d)) : 1; });
  s.values.clear();
  s.values.reserve(s.rows.size());
  for_each_block(matrix.base.pattern(), [&](int column, BlockPattern::Link link) {
    const Block block = s.scale.segment<kBlock>(kBlock * link.node).asDiagonal() * matrix.at(link, column) *
                        s.scale.segment<kBlock>(kBlock * column).asDiagonal();
    for_each_lower_entry(link.node == column, [&](int i, int j) { s.values.push_back(block(i, j)); });
  });
  s.id.a_loc = s.values.data();
}

Inertia Mumps::factorise() {
  State& s = *state_;
  // Pivots that are put off need more room than the analysis foresaw.
  constexpr std::array short_of_workspace{-8, -9, -14, -17, -20};
  int status = s.run(MumpsJob::factorise);
  while (std::ranges::count(short_of_workspace, status) > 0 && s.control(kMoreWorkspace) < 10000) {
    s.control(kMoreWorkspace) = 2 * s.control(kMoreWorkspace) + 20;
    status = s.run(MumpsJob::factorise);
  }
  s.require(status);
  Inertia inertia{s.global(12)};
  if (s.global(28) > 0) {
    std::array first{ranks().is_first() ? s.id.pivnul_list[0] - 1 : 0};
    ranks().broadcast(first);
    inertia.first_zero = first[0];
  }
  return inertia;
}

void Mumps::solve(Eigen::Ref<Eigen::MatrixXd> x) const {
  State& s = *state_;
  for (Eigen::Index first = 0; first < x.cols(); first += kSidesPerCall) {
    auto sides = x.middleCols(first, std::min(kSidesPerCall, x.cols() - first));
    sides.array().colwise() *= s.scale.array();
    s.id.rhs = sides.data();
    s.id.nrhs = static_cast<int>(sides.cols());
    s.id.lrhs = static_cast<int>(x.outerStride());
    s.require(s.run(MumpsJob::solve));
    for (auto side : sides.colwise()) ranks().broadcast(side);
    sides.array().colwise() *= s.scale.array();
  }
}

}  // namespace svod::sparse
