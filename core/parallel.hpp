#pragma once

#include <atomic>
#include <exception>
#include <functional>

namespace svod {

/// Carries the first exception out of an OpenMP region, which may not be left by a throw.
class ExceptionRelay {
 public:
  /// Runs `work` unless earlier work has failed.
  template <class Work>
  void run(const Work& work) noexcept {
    if (failed_.load(std::memory_order_relaxed)) return;
    try {
      work();
    } catch (...) {
      if (!failed_.exchange(true)) error_ = std::current_exception();
    }
  }

  /// Call after the region has ended.
  void rethrow() const {
    if (error_) std::rethrow_exception(error_);
  }

 private:
  std::atomic<bool> failed_ = false;
  std::exception_ptr error_;
};

/// Calls `body(from, to)` on all threads for the runs of `grain` indices that make up [0, count). Inside a
/// parallel region, threads join in as they fall idle.
void parallel_runs(int count, int grain, const std::function<void(int from, int to)>& body);

/// Calls `body(i)` for i in [0, count) on all threads, handing out `grain` indices at a time.
template <class Body>
void parallel_for(int count, int grain, const Body& body) {
  parallel_runs(count, grain, [&](int from, int to) {
    for (int i = from; i < to; ++i) body(i);
  });
}

/// Runs `aside` on one thread while the calling thread runs `work`. The parallel loops of each get the
/// threads that are free.
void concurrently(const std::function<void()>& aside, const std::function<void()>& work);

/// The size of a container as the int that indexes it.
template <class Container>
constexpr int count_of(const Container& container) {
  return static_cast<int>(container.size());
}

}  // namespace svod
