#pragma once

#include <optional>

namespace svod {

/// What the user asks of the sparse solver.
struct SolverChoice {
  enum class Method { automatic, native, mumps };
  Method method = Method::automatic;
  std::optional<double> memory_limit;  ///< bytes, for each rank
};

/// What a run came to use.
struct SolverUse {
  bool mumps = false, out_of_core = false;
};

}  // namespace svod
