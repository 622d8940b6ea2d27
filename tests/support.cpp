#include "tests/support.hpp"

#include <unistd.h>

#include <fstream>

#include "io/output/summary.hpp"
#include "io/text_file.hpp"

namespace svod::test {
namespace {

namespace fs = std::filesystem;

struct ScratchFolder {
  fs::path path = fs::temp_directory_path() / ("svod-tests-" + std::to_string(getpid()));

  ScratchFolder() { fs::create_directories(path); }
  ~ScratchFolder() {
    std::error_code ignored;
    fs::remove_all(path, ignored);
  }
};

template <class Error>
std::string error_of(const std::string& model) {
  try {
    const Solved solved(model);
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace

fs::path scratch_file(const std::string& name, const std::string& text) {
  static const ScratchFolder folder;
  std::ofstream(folder.path / name, std::ios::binary) << text;
  return folder.path / name;
}

struct Solved::Summary {
  Json json;

  [[nodiscard]] const Json& at(const std::string& path) const {
    return json.at(Json::json_pointer("/" + path));
  }
};

Solved::Solved(const std::string& model, const Parameters& parameters, const SolverChoice& solver) {
  Log log;
  job = run_job(scratch_file("model.toml", "format = 1\n" + model), log, {parameters, solver});
  warnings = log.warnings();
  summary_ = std::make_shared<Summary>(Summary{make_summary(job.model, job.results, job.findings, log)});
}

double Solved::operator[](const std::string& path) const {
  const Json& value = summary_->at(path);
  return value.is_boolean() ? static_cast<double>(value.get<bool>()) : value.get<double>();
}

std::string Solved::text(const std::string& path) const {
  return summary_->at(path).get<std::string>();
}

size_t Solved::size(const std::string& path) const {
  return summary_->at(path).size();
}

const Finding& Solved::finding(const std::string& title) const {
  const Finding* worst = nullptr;
  const auto rank = [](const Finding& f) { return std::pair(f.status, f.utilisation()); };
  for (const Finding& f : job.findings.all) {
    if (f.provision->title == title && (worst == nullptr || rank(f) > rank(*worst))) worst = &f;
  }
  if (worst == nullptr) throw std::runtime_error("there is no finding \"" + title + "\"");
  return *worst;
}

double Solved::traced(const std::string& title, const std::string& symbol) const {
  return test::traced(finding(title).trace, symbol);
}

double traced(const Trace& trace, const std::string& symbol) {
  for (const Trace::Line& line : trace.lines()) {
    if (line.symbol == symbol) return line.value;
  }
  throw std::runtime_error("the trace has no " + symbol);
}

std::string input_error(const std::string& model) {
  return error_of<InputError>(model);
}

std::string analysis_error(const std::string& model) {
  return error_of<AnalysisError>(model);
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  return text.replace(text.find(from), from.size(), to);
}

std::string example(const std::string& name) {
  return replaced(read_file(fs::path(SVOD_SOURCE_DIR) / "examples" / name, {}), "format = 1\n", "");
}

}  // namespace svod::test
