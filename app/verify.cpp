#include "app/verify.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "app/job.hpp"
#include "core/text.hpp"
#include "io/output/text_table.hpp"
#include "io/toml/case_reader.hpp"

namespace svod {
namespace {

namespace fs = std::filesystem;

/// The number at a dotted path of a summary. True counts as 1, and a list as its length.
double look_up(const Json& summary, const std::string& path, const SourcePosition& position) {
  const Json* at = &summary;
  std::string key;
  for (const std::string& part : split(path, '.')) {
    key += (key.empty() ? "" : ".") + part;  // a name may hold dots
    const bool is_index =
        !key.empty() && key.size() < 9 && key.find_first_not_of("0123456789") == std::string::npos;
    if (at->is_array() && is_index && std::stoul(key) >= at->size())
      throw AnalysisError("the run gives no " + path);
    if (!(at->is_array() && is_index) && !at->contains(key)) continue;
    at = at->is_array() ? &(*at)[std::stoul(key)] : &(*at)[key];
    key.clear();
  }
  if (!key.empty()) {
    std::vector<std::string> keys;
    for (const auto& item : at->items()) keys.push_back(item.key());
    throw InputError(position, "the summary has no " + path + suggest(split(key, '.')[0], keys));
  }
  if (at->is_boolean()) return at->get<bool>() ? 1 : 0;
  if (at->is_array()) return static_cast<double>(at->size());
  if (!at->is_number()) throw InputError(position, path + " is not a number");
  return at->get<double>();
}

/// The runs of one case file, each made once.
class Runs {
 public:
  Runs(fs::path path, const SolverChoice& solver) : path_(std::move(path)), solver_(solver) {}

  double evaluate(const std::string& result, const Parameters& parameters, const SourcePosition& position) {
    auto found = done_.find(parameters);
    if (found == done_.end()) {
      Log quiet;
      const Job job = run_job(path_, quiet, {parameters, solver_});
      found = done_
                  .emplace(parameters, Run{make_summary(job.model, job.results, job.findings, quiet),
                                           job.model.parameters})
                  .first;
    }
    std::string text = result;
    Parameters constants = found->second.parameters;
    for (size_t open = 0; (open = text.find('{')) != std::string::npos;) {
      const size_t close = text.find('}', open);
      if (close == std::string::npos) throw InputError(position, "a { is not closed");
      const std::string name = fmt::format("_result{}", constants.size());
      constants[name] = look_up(found->second.summary, text.substr(open + 1, close - open - 1), position);
      text.replace(open, close - open + 1, name);
    }
    if (text == result)
      throw InputError(position,
                       "the result names no value of the summary, such as {static.dead.max_displacement}");
    return Formula(text, constants, {}, position)();
  }

 private:
  struct Run {
    Json summary;
    Parameters parameters;
  };
  fs::path path_;
  SolverChoice solver_;
  std::map<Parameters, Run> done_;
};

/// Of a list of values, the one that is furthest off speaks for all.
Json compare(const Expectation& e, Runs& runs) {
  Json row{{"name", e.name},
           {"source", e.source},
           {"from_memory", e.from_memory},
           {"parameters", e.parameters},
           {"values", e.values.size()},
           {"reference", e.values[0]},
           {"computed", nullptr},
           {"error", nullptr},
           {"tolerance", e.tolerance},
           {"relative", !e.absolute},
           {"passed", false}};
  const double peak = std::abs(std::ranges::max(e.values, {}, [](double v) { return std::abs(v); }));
  try {
    double worst = -1;
    for (size_t i = 0; i < e.values.size(); ++i) {
      const double computed = runs.evaluate(e.results[i], e.parameters, e.position);
      const double error = (computed - e.values[i]) / (e.absolute ? 1 : e.of_peak ? peak : e.values[i]);
      if (std::abs(error) <= worst) continue;
      worst = std::abs(error);
      row.update({{"reference", e.values[i]}, {"computed", computed}, {"error", error}});
    }
    row["passed"] = worst <= e.tolerance;
  } catch (const AnalysisError& error) {
    row["reason"] = error.what();
  }
  return row;
}

/// The order follows from the last three meshes alone, so an inexact reference does not spoil it.
Json converge(const ConvergenceStudy& study, Runs& runs) {
  Json row{{"name", study.name},
           {"steps", study.steps},
           {"ratios", Json::array()},
           {"order", nullptr},
           {"passed", false}};
  try {
    std::vector<double> ratios;
    Parameters parameters = study.parameters;
    for (const double step : study.steps) {
      parameters[study.parameter] = step;
      ratios.push_back(runs.evaluate(study.result, parameters, study.position) / study.value);
    }
    const auto last = ratios.rbegin();
    const double shrink = (last[2] - last[1]) / (last[1] - last[0]);
    const bool steady = shrink > 1 && std::isfinite(shrink);
    row.update({{"ratios", ratios},
                {"order", steady ? Json(std::log2(shrink)) : Json()},
                {"passed", !study.least_order || (steady && std::log2(shrink) >= *study.least_order)}});
  } catch (const AnalysisError& error) {
    row["reason"] = error.what();
  }
  return row;
}

std::vector<std::pair<fs::path, VerificationCase>> find_cases(const fs::path& path, Log& log) {
  std::vector<fs::path> files{path};
  std::error_code error;
  if (fs::is_directory(path, error)) {
    files.clear();
    for (const auto& entry : fs::recursive_directory_iterator(path, error)) {
      if (entry.path().extension() == ".toml") files.push_back(entry.path());
    }
    std::ranges::sort(files);
  }
  std::vector<std::pair<fs::path, VerificationCase>> cases;
  for (const fs::path& file : files) {
    if (auto found = read_case(file)) {
      cases.emplace_back(file, std::move(*found));
    } else if (file != path) {
      log.warn(file.string() + ": skipped, as it has no [verify]");
    }
  }
  if (cases.empty()) throw InputError({path.string()}, "no model with a [verify] table is here");
  return cases;
}

std::string shown(const Json& value, bool percent) {
  if (value.is_null()) return "-";
  return percent ? fmt::format("{:.3g} %", 100 * value.get<double>())
                 : fmt::format("{:.5g}", value.get<double>());
}

}  // namespace

Json verify(const std::vector<fs::path>& paths, const SolverChoice& solver, Log& log) {
  Json cases = Json::array();
  int passed = 0, failed = 0;
  for (const fs::path& path : paths) {
    for (const auto& [file, given] : find_cases(path, log)) {
      log.progress("verifying " + file.string());
      Runs runs(file, solver);
      Json entry{{"file", file.string()},
                 {"title", given.title},
                 {"results", Json::array()},
                 {"convergence", Json::array()}};
      for (const Expectation& expectation : given.expectations)
        entry["results"].push_back(compare(expectation, runs));
      for (const ConvergenceStudy& study : given.studies)
        entry["convergence"].push_back(converge(study, runs));
      for (const char* part : {"results", "convergence"}) {
        for (const Json& row : entry[part]) ++(row["passed"].get<bool>() ? passed : failed);
      }
      cases.push_back(entry);
    }
  }
  return {{"format", 1}, {"passed", passed}, {"failed", failed}, {"cases", cases}};
}

std::string describe_verification(const Json& report) {
  TextTable results("llrrrrl", {"case", "quantity", "reference", "computed", "error", "tolerance", ""});
  TextTable studies("llllrl", {"case", "convergence of", "meshes", "computed / reference", "order", ""});
  const auto outcome = [](const Json& row) {
    return (row["passed"].get<bool>() ? "ok" : "FAILED") +
           (row.contains("reason") ? ": " + row["reason"].get<std::string>() : "");
  };
  for (const Json& entry : report["cases"]) {
    const std::string name = fs::path(entry["file"].get<std::string>()).stem().string();
    for (const Json& row : entry["results"]) {
      const bool relative = row["relative"];
      results.add({name,
                   row["name"].get<std::string>() +
                       (row["values"] > 1 ? fmt::format(" (worst of {})", row["values"].get<int>()) : ""),
                   shown(row["reference"], false), shown(row["computed"], false),
                   shown(row["error"], relative), shown(row["tolerance"], relative),
                   outcome(row) + (row["from_memory"].get<bool>() ? " (reference from memory)" : "")});
    }
    for (const Json& row : entry["convergence"]) {
      std::vector<std::string> steps, ratios;
      for (const Json& step : row["steps"]) steps.push_back(shown(step, false));
      for (const Json& ratio : row["ratios"]) ratios.push_back(fmt::format("{:.4f}", ratio.get<double>()));
      studies.add({name, row["name"], join(steps, ", "), join(ratios, ", "),
                   row["order"].is_null() ? "-" : fmt::format("{:.1f}", row["order"].get<double>()),
                   outcome(row)});
    }
  }
  const std::string orders = studies.text();
  return fmt::format("{}\n{}{}{} passed, {} failed\n", results.text(), orders, orders.empty() ? "" : "\n",
                     report["passed"].get<int>(), report["failed"].get<int>());
}

}  // namespace svod
