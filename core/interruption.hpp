#pragma once

namespace svod {

/// While one lives, the first Ctrl-C is noted instead of ending the program. A second one ends it.
class Interruption {
 public:
  Interruption();
  ~Interruption();
  Interruption(const Interruption&) = delete;
  Interruption& operator=(const Interruption&) = delete;

  /// On any rank; all of them ask together.
  [[nodiscard]] static bool asked();

 private:
  void (*before_)(int);
};

}  // namespace svod
