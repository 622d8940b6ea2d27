#pragma once

#include <filesystem>

namespace svod {

/// A private folder for large temporary files, in TMPDIR or else /var/tmp, since /tmp is often in memory. It
/// is removed with its contents on destruction, and when Ctrl-C or a like signal ends the program.
class ScratchFolder {
 public:
  /// Throws AnalysisError unless the folder can be made and has room for `bytes`.
  explicit ScratchFolder(double bytes);
  ~ScratchFolder();
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  std::filesystem::path path_;
  int lock_ = -1;  ///< held while the folder is in use, so that one left by a killed run can be told
};

}  // namespace svod
