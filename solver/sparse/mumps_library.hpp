#pragma once

#include <dmumps_c.h>

namespace svod::sparse {

/// Runs one job of MUMPS: the sequential library for a lone process, the MPI one for several ranks.
///
/// The library is loaded at the first call. Its BLAS starts threads and maps large buffers as it loads, which
/// a run on the native solver should not pay for, and it reads its settings then. Throws AnalysisError if it
/// is not installed.
void call_mumps(DMUMPS_STRUC_C& instance);

}  // namespace svod::sparse
