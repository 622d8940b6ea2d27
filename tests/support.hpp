#pragma once

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <filesystem>
#include <string>

#include "app/job.hpp"

namespace svod::test {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

/// Writes a file into a folder that lasts as long as the test program, and returns its path.
std::filesystem::path scratch_file(const std::string& name, const std::string& text);

/// A run of a model given as text, to which `format = 1` is added, read through its summary.
class Solved {
 public:
  explicit Solved(const std::string& model, const Parameters& parameters = {},
                  const SolverChoice& solver = {});

  /// The number at a path such as "static/dead/probes/A/u/2".
  double operator[](const std::string& path) const;
  [[nodiscard]] std::string text(const std::string& path) const;
  [[nodiscard]] size_t size(const std::string& path) const;
  /// The worst finding with that title.
  [[nodiscard]] const Finding& finding(const std::string& title) const;
  /// A value in the trace of that finding.
  [[nodiscard]] double traced(const std::string& title, const std::string& symbol) const;

  Job job;
  std::vector<std::string> warnings;

 private:
  struct Summary;
  std::shared_ptr<Summary> summary_;
};

/// The message of the error that a model ends with; empty if it ends with none or with another kind.
std::string input_error(const std::string& model);
std::string analysis_error(const std::string& model);

/// `text` with `from`, which must be in it, replaced by `to`.
std::string replaced(std::string text, const std::string& from, const std::string& to);

/// A model from `examples/`, without its `format`.
std::string example(const std::string& name);

double traced(const Trace& trace, const std::string& symbol);

/// Matches a number within a share `tolerance` of `expected`.
inline auto Near(double expected, double tolerance = 1e-9) {
  return testing::DoubleNear(expected, tolerance * std::abs(expected));
}

}  // namespace svod::test
