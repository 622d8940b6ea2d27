#pragma once

#include <mpi.h>

#include "app/command_line.hpp"
#include "core/ranks.hpp"

namespace svod {

/// The ranks that an MPI launcher has started. While it lives it is what `ranks()` returns.
class MpiWorld : public Ranks {
 public:
  /// Whether a launcher started this process. Without one MPI is left alone, as it is slow to start.
  static bool launched();

  /// Also shares the cores of a machine between its ranks, unless the launcher or OMP_NUM_THREADS has.
  MpiWorld();
  ~MpiWorld() override;
  MpiWorld(const MpiWorld&) = delete;
  MpiWorld& operator=(const MpiWorld&) = delete;

  [[nodiscard]] int count() const override { return count_; }
  [[nodiscard]] int own() const override { return own_; }
  [[nodiscard]] int on_this_machine() const override { return on_this_machine_; }
  [[nodiscard]] double least(double value) const override;

  /// Gives all ranks the worst status, and prints the errors of one. If an error has struck this rank alone,
  /// the others never get here; it then prints its errors and stops them all.
  [[nodiscard]] int finish(const Ending& ending) const;

 private:
  void sum_doubles(std::span<double> values) const override;
  void broadcast_bytes(std::span<std::byte> bytes) const override;

  int count_ = 1, own_ = 0, on_this_machine_ = 1;
  MPI_Comm endings_ = MPI_COMM_NULL;  ///< apart, so that an early ending meets no other exchange
};

}  // namespace svod
