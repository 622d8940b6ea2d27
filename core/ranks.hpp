#pragma once

#include <cstddef>
#include <span>

namespace svod {

/// The processes that share a run. This class is the lone process; the MPI build replaces it.
///
/// All ranks run the same program on the same model, and differ only in the part of the matrices that they
/// hold. They must all make the calls that exchange values, in the same order, from their first thread.
class Ranks {
 public:
  virtual ~Ranks() = default;

  [[nodiscard]] virtual int count() const { return 1; }
  [[nodiscard]] virtual int own() const { return 0; }
  /// How many of them share the memory of this machine.
  [[nodiscard]] virtual int on_this_machine() const { return 1; }
  /// The first rank orders the matrix, prints and writes.
  [[nodiscard]] bool is_first() const { return own() == 0; }

  /// Replaces a contiguous array of doubles by its sum over the ranks, with the same bits on each.
  template <class Array>
  void sum(Array& values) const {
    sum_doubles({values.data(), static_cast<size_t>(values.size())});
  }
  /// Replaces a contiguous array by that of the first rank.
  template <class Array>
  void broadcast(Array& values) const {
    broadcast_bytes(std::as_writable_bytes(std::span(values.data(), static_cast<size_t>(values.size()))));
  }
  [[nodiscard]] virtual double least(double value) const { return value; }
  [[nodiscard]] double greatest(double value) const { return -least(-value); }

 private:
  virtual void sum_doubles(std::span<double> /*values*/) const {}
  virtual void broadcast_bytes(std::span<std::byte> /*bytes*/) const {}
};

const Ranks& ranks();

/// Makes `ranks` return `world`, or the lone process for null.
void use_ranks(const Ranks* world);

}  // namespace svod
