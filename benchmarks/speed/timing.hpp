#pragma once

#include <omp.h>

#include <vector>

namespace svod::speed {

struct Timing {
  std::vector<double> seconds;
  std::vector<double> seconds_again;  ///< into memory that is mapped already
  double answer = 0;                  ///< the sum of the solution for a load of ones
};

template <class Work>
double seconds(const Work& work) {
  const double start = omp_get_wtime();
  work();
  return omp_get_wtime() - start;
}

}  // namespace svod::speed
