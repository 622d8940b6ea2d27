#include "solver/sparse/mumps_library.hpp"

#include <dlfcn.h>
#include <omp.h>

#include <cstdlib>
#include <new>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "core/memory.hpp"
#include "core/ranks.hpp"

namespace svod::sparse {
namespace {

/// Address space that OpenBLAS maps for each thread. It tries for ever if it cannot get it.
constexpr double kBlasBufferBytes = 150e6;

/// OpenBLAS falls back on its slowest kernels for a processor that is newer than it is.
void name_blas_kernels() {
#if defined(__x86_64__)
  if (__builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
    setenv("OPENBLAS_CORETYPE", "SkylakeX", 0);
  } else if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) {
    setenv("OPENBLAS_CORETYPE", "Haswell", 0);
  }
#endif
}

/// One product on all threads, while there is still room.
void map_blas_buffers(void* library) {
  using Product =
      void (*)(const char*, const char*, const int*, const int*, const int*, const double*, const double*,
               const int*, const double*, const int*, const double*, double*, const int*);
  const auto product = reinterpret_cast<Product>(dlsym(library, "dgemm_"));
  const int n = 256;
  const double one = 1;
  std::vector<double> a(size_t{n} * n), c(a);
  if (product != nullptr) product("N", "N", &n, &n, &n, &one, a.data(), &n, a.data(), &n, &one, c.data(), &n);
}

decltype(&dmumps_c) load_mumps() {
  if (address_space_left() < kBlasBufferBytes * (omp_get_max_threads() + 1)) throw std::bad_alloc();
  name_blas_kernels();
  setenv("OPENBLAS_NUM_THREADS", std::to_string(omp_get_max_threads()).c_str(), 0);
  void* library = dlopen(ranks().count() > 1 ? SVOD_MUMPS_MPI_LIBRARY : SVOD_MUMPS_LIBRARY, RTLD_NOW);
  void* entry = library != nullptr ? dlsym(library, "dmumps_c") : nullptr;
  if (entry == nullptr) throw AnalysisError(std::string("cannot load MUMPS: ") + dlerror());
  map_blas_buffers(library);
  return reinterpret_cast<decltype(&dmumps_c)>(entry);
}

}  // namespace

void call_mumps(DMUMPS_STRUC_C& instance) {
  static const auto entry = load_mumps();
  entry(&instance);
}

}  // namespace svod::sparse
