#include "io/toml/model_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>

#include "core/text.hpp"
#include "io/toml/reading.hpp"
#include "model/doctor.hpp"

namespace svod {
namespace {

void read_unit(const Value& value, const Dimension& dimension, std::string& name, double& size) {
  size = value.unit_size(dimension);
  name = trim(value.string());
}

void warn_of_idle_lines(const Reading& reading) {
  const Model& model = reading.model;
  for (const auto& [name, cells] : model.mesh.element_sets) {
    if (!cells.empty() && std::ranges::none_of(cells, [&](int cell) { return reading.is_used(cell); })) {
      reading.log.warn(
          fmt::format("{}: the lines of set \"{}\" have no section, load or support, so they play no part",
                      model.file, name));
    }
  }
}

}  // namespace

void read_parameters(Document& document, const Parameters& overrides) {
  const Value root = document.root();
  document.parameters.clear();
  const std::vector<std::string> reserved{"x", "y", "z", "u", "v", "pi", "deg"};
  for (const auto& [name, value] : root.entries_of("parameters")) {
    const auto word_letter = [](unsigned char c) { return std::isalnum(c) != 0 || c == '_'; };
    if (name.empty() || std::isdigit(static_cast<unsigned char>(name[0])) != 0 ||
        !std::ranges::all_of(name, word_letter) || std::ranges::count(reserved, name) > 0) {
      value.fail("a parameter is named with Latin letters, digits and _, and not " + join(reserved, ", "));
    }
    const double own = value.quantity();
    document.parameters[name] = overrides.contains(name) ? overrides.at(name) : own;
  }
  for (const auto& [name, value] : overrides) {
    if (!document.parameters.contains(name))
      root.fail("unknown parameter \"" + name + "\"" + suggest(name, keys_of(document.parameters)));
  }
}

Model read_model(const std::filesystem::path& path, Log& log, const Parameters& overrides) {
  Document document(path, log);
  const Value root = document.root();
  if (const auto format = root.find("format"); format && format->integer(1, kLargestId) > kModelFormat) {
    format->fail(fmt::format("this program reads format {}; the file needs a newer Svod", kModelFormat));
  }
  Reading reading(document, log);
  reading.errors.attempt([&] {
    root.only({"format",   "title",     "units",    "parameters",   "roof",     "mesh",
               "sets",     "materials", "sections", "hinges",       "releases", "links",
               "supports", "masses",    "cases",    "combinations", "analyses", "probes",
               "cuts",     "check",     "joints",   "openings",     "bearings", "verify"});
  });
  if (!root.has("format"))
    log.warn(fmt::format("{}: no `format` is given; reading it as format = 1", document.file));
  const bool has_units = reading.errors.attempt([&] {
    if (const auto units = root.find("units")) {
      UnitSystem& system = document.units;
      if (const auto length = units->only({"length", "force"}).find("length"))
        read_unit(*length, dim::kLength, system.length_name, system.length);
      if (const auto force = units->find("force"))
        read_unit(*force, dim::kForce, system.force_name, system.force);
    }
    read_parameters(document, overrides);
  });
  if (!has_units) reading.errors.raise();
  reading.model.file = document.file;
  reading.model.parameters = document.parameters;
  reading.model.units = document.units;
  reading.model.title = root.has("title") ? root["title"].string() : path.stem().string();
  for (const auto part : {read_geometry, read_materials, read_sections, read_connections, read_supports,
                          read_check, read_cases, read_requests}) {
    reading.errors.attempt([&] { part(root, reading); });
  }
  reading.errors.raise();
  warn_of_idle_lines(reading);
  examine_mesh(reading.model, log);
  return std::move(reading.model);
}

}  // namespace svod
