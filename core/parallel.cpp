#include "core/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <cstdint>

namespace svod {

void parallel_runs(int count, int grain, const std::function<void(int, int)>& body) {
  if (count <= grain) return body(0, count);
  std::atomic<std::int64_t> next = 0;
  ExceptionRelay relay;
  const auto work = [&] {
    for (std::int64_t from = next.fetch_add(grain); from < count; from = next.fetch_add(grain)) {
      relay.run([&] {
        body(static_cast<int>(from), static_cast<int>(std::min<std::int64_t>(from + grain, count)));
      });
    }
  };
  if (omp_in_parallel() != 0) {
    const int helpers = std::min(omp_get_num_threads() - 1, (count - 1) / grain);
#pragma omp taskgroup
    {
      for (int helper = 0; helper < helpers; ++helper) {
#pragma omp task shared(work)
        work();
      }
      work();
    }
  } else {
#pragma omp parallel
    work();
  }
  relay.rethrow();
}

void concurrently(const std::function<void()>& aside, const std::function<void()>& work) {
  ExceptionRelay relay;
#pragma omp parallel
  {
    if (omp_get_thread_num() == omp_get_num_threads() - 1) relay.run(aside);
    if (omp_get_thread_num() == 0) relay.run(work);
  }
  relay.rethrow();
}

}  // namespace svod
