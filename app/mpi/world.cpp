#include "app/mpi/world.hpp"

#include <omp.h>

#include <algorithm>
#include <chrono>
#include <cstdlib>
#include <iostream>
#include <thread>

namespace svod {
namespace {

/// How long a rank with an error waits for the others to meet the same one.
constexpr double kPatience = 3;
/// MPI counts in ints.
constexpr size_t kMostInOneMessage = size_t{1} << 27;

template <class Value, class Send>
void in_messages(std::span<Value> values, const Send& send) {
  for (size_t first = 0; first < values.size(); first += kMostInOneMessage)
    send(values.data() + first, static_cast<int>(std::min(kMostInOneMessage, values.size() - first)));
}

}  // namespace

bool MpiWorld::launched() {
  return std::getenv("OMPI_COMM_WORLD_SIZE") != nullptr || std::getenv("PMIX_RANK") != nullptr ||
         std::getenv("PMI_RANK") != nullptr;
}

MpiWorld::MpiWorld() {
  int provided = 0;
  MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  MPI_Comm_size(MPI_COMM_WORLD, &count_);
  MPI_Comm_rank(MPI_COMM_WORLD, &own_);
  MPI_Comm_dup(MPI_COMM_WORLD, &endings_);
  MPI_Comm machine = MPI_COMM_NULL;
  MPI_Comm_split_type(MPI_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine);
  MPI_Comm_size(machine, &on_this_machine_);
  MPI_Comm_free(&machine);
  if (std::getenv("OMP_NUM_THREADS") == nullptr) {
    const int cores = static_cast<int>(std::thread::hardware_concurrency());
    omp_set_num_threads(std::clamp(cores / on_this_machine_, 1, omp_get_max_threads()));
  }
  use_ranks(this);
}

MpiWorld::~MpiWorld() {
  use_ranks(nullptr);
  MPI_Comm_free(&endings_);
  MPI_Finalize();
}

double MpiWorld::least(double value) const {
  MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MIN, MPI_COMM_WORLD);
  return value;
}

/// MPI_Allreduce does not promise every rank the same rounding.
void MpiWorld::sum_doubles(std::span<double> values) const {
  in_messages(values, [&](double* part, int size) {
    MPI_Reduce(is_first() ? MPI_IN_PLACE : part, part, size, MPI_DOUBLE, MPI_SUM, 0, MPI_COMM_WORLD);
  });
  broadcast_bytes(std::as_writable_bytes(values));
}

void MpiWorld::broadcast_bytes(std::span<std::byte> bytes) const {
  in_messages(bytes, [](std::byte* part, int size) { MPI_Bcast(part, size, MPI_BYTE, 0, MPI_COMM_WORLD); });
}

int MpiWorld::finish(const Ending& ending) const {
  std::cout.flush();
  struct {
    int status, rank;
  } worst{ending.status, own_};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &worst, 1, MPI_2INT, MPI_MAXLOC, endings_, &request);
  const double start = MPI_Wtime();
  for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
    if (!ending.errors.empty() && MPI_Wtime() - start > kPatience) {
      std::cerr << ending.errors << "error: that was on rank " << own_ << "; stopping the others\n";
      MPI_Abort(MPI_COMM_WORLD, ending.status);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
  if (worst.rank == own_) std::cerr << ending.errors;
  return worst.status;
}

}  // namespace svod
