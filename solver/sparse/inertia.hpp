#pragma once

#include <optional>

namespace svod::sparse {

/// What a factorisation found out about its matrix.
struct Inertia {
  int negative = 0;               ///< negative pivots, and so negative eigenvalues
  std::optional<int> first_zero;  ///< the unknown of the first pivot that vanished

  [[nodiscard]] bool positive_definite() const { return negative == 0 && !first_zero; }
};

}  // namespace svod::sparse
