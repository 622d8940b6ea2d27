#include "app/command_line.hpp"

#include <omp.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <sstream>

#include "app/export.hpp"
#include "app/job.hpp"
#include "app/verify.hpp"
#include "core/ranks.hpp"
#include "core/text.hpp"
#include "io/output/staged_files.hpp"
#include "io/output/terminal.hpp"

namespace svod {
namespace {

namespace fs = std::filesystem;

enum ExitStatus { kDone = 0, kCheckFailed = 1, kBadInput = 2, kUnfinished = 3 };

struct Arguments {
  std::string model, output, solver = "auto", roof_type;
  std::vector<std::string> paths;
  int threads = 0;
  double memory = 0, merge = 0;
  bool trace = false, json = false;
};

SolverChoice solver_choice(const Arguments& arguments) {
  using Method = SolverChoice::Method;
  if (arguments.solver == "native" && ranks().count() > 1)
    throw InputError({"--solver"}, "the native solver runs in one process; several ranks need mumps or auto");
  return {arguments.solver == "native"  ? Method::native
          : arguments.solver == "mumps" ? Method::mumps
                                        : Method::automatic,
          arguments.memory > 0 ? std::optional(1e9 * arguments.memory) : std::nullopt};
}

int run_model(const Arguments& arguments, Log& log) {
  const char* launched = std::getenv("OMPI_COMM_WORLD_SIZE");
  if (launched != nullptr && std::atoi(launched) > ranks().count())
    log.warn("this svod was built without SVOD_MPI, so each process that mpirun started does the whole run");
  const fs::path model = arguments.model;
  const fs::path folder = arguments.output.empty() ? model.stem().string() + ".out" : arguments.output;
  if (ranks().is_first()) require_writable(folder);
  const Job job = run_job(
      model, log,
      {{}, solver_choice(arguments), arguments.merge > 0 ? std::optional(arguments.merge) : std::nullopt});
  if (!ranks().is_first()) return kDone;
  write_results(job, folder, log);
  if (arguments.trace) std::cout << describe_traces(job.model, job.findings);
  std::cout << describe_run(job.model, job.results, job.findings) << "Results are in "
            << (folder / "").string() << "\n";
  if (job.findings.verdict == Verdict::fail) return kCheckFailed;
  return std::ranges::all_of(job.results.paths, &LoadPath::finished) ? kDone : kUnfinished;
}

int print_template(const std::string& type) {
  const std::map<std::string, const char*> templates{{
      "shallow-shell",
#include "examples/shallow-shell.toml.inc"
  }};
  if (type.empty()) {
    std::cout << join(keys_of(templates), "\n") << "\n";
  } else if (templates.contains(type)) {
    std::cout << templates.at(type);
  } else {
    throw InputError({"svod new"},
                     "this version has no roof type \"" + type + "\"" + suggest(type, keys_of(templates)));
  }
  return kDone;
}

int run_cases(const Arguments& arguments, Log& log) {
  const Json report = verify({arguments.paths.begin(), arguments.paths.end()}, solver_choice(arguments), log);
  if (ranks().is_first()) std::cout << (arguments.json ? to_text(report) : describe_verification(report));
  return report["failed"] == 0 ? kDone : kCheckFailed;
}

int dispatch(int argc, char** argv) {
  Arguments arguments;
  CLI::App app("Finite-element analysis and code checks of thin-walled concrete roofs", "svod");
  app.set_version_flag("--version", "Svod " SVOD_VERSION);
  app.require_subcommand(0, 1);

  CLI::App* analyse = app.add_subcommand("run", "Analyse and check a model");
  analyse->add_option("model", arguments.model, "A .toml model or an .inp deck")->required();
  analyse->add_option("-o,--output", arguments.output, "Folder for the results (default: <model name>.out)");
  analyse
      ->add_option("--memory", arguments.memory,
                   "Use at most this many GB, on each rank (default: what is free)")
      ->check(CLI::Range(1e-6, 1e9));
  analyse
      ->add_option("--merge-nodes", arguments.merge, "Join the nodes of a deck that are within this distance")
      ->check(CLI::Range(1e-30, 1e30));
  analyse->add_flag("--trace", arguments.trace, "Print every value behind the governing checks");
  analyse->add_flag("--no-report")->description("Write no report.html (this version writes none)");
  CLI::App* create = app.add_subcommand("new", "Print a model of a roof type, or list the types");
  create->add_option("type", arguments.roof_type, "A roof type");
  CLI::App* cases = app.add_subcommand("verify", "Run case files against their reference values");
  cases->add_option("path", arguments.paths, "Case files, or folders of them")->required();
  CLI::App* convert = app.add_subcommand("export", "Write a model as .inp, or its mesh as .msh or .vtu");
  convert->add_option("model", arguments.model, "A .toml model or an .inp deck")->required();
  convert->add_option("file", arguments.output, "The file to write")->required();
  CLI::App* list = app.add_subcommand("clauses", "List the provisions that are checked");
  for (CLI::App* command : {cases, list}) command->add_flag("--json", arguments.json, "Print JSON");
  for (CLI::App* command : {analyse, cases}) {
    command->add_option("--threads", arguments.threads, "Threads to use (default: all cores)")
        ->check(CLI::Range(1, 1024));
    command->add_option("--solver", arguments.solver, "Sparse solver (default: auto)")
        ->check(CLI::IsMember({"auto", "native", "mumps"}));
  }
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    std::ostringstream unseen;
    return (ranks().is_first() ? app.exit(error) : app.exit(error, unseen, unseen)) == 0 ? kDone : kBadInput;
  }

  if (arguments.threads > 0) omp_set_num_threads(arguments.threads);
  Log log([](const std::string& line) {
    if (ranks().is_first()) std::cerr << line << "\n";
  });
  if (analyse->parsed()) return run_model(arguments, log);
  if (cases->parsed()) return run_cases(arguments, log);
  if (!ranks().is_first()) return kDone;
  if (create->parsed()) return print_template(arguments.roof_type);
  if (convert->parsed()) {
    export_model(arguments.model, arguments.output, log);
    return kDone;
  }
  if (!list->parsed()) {
    std::cerr << app.help();
    return kBadInput;
  }
  std::cout << (arguments.json ? to_text(list_clauses()) : describe_clauses());
  return kDone;
}

}  // namespace

Ending run_command_line(int argc, char** argv) {
  std::signal(SIGXFSZ, SIG_IGN);  // a file that outgrows its limit is then an error that can be reported
  try {
    return {dispatch(argc, argv), ""};
  } catch (const InputError& error) {
    return {kBadInput, "error: " + join(split(error.what(), '\n'), "\nerror: ") + "\n"};
  } catch (const std::bad_alloc&) {
    return {kUnfinished, "error: not enough memory\n"};
  } catch (const std::exception& error) {
    return {kUnfinished, std::string("error: ") + error.what() + "\n"};
  }
}

}  // namespace svod
