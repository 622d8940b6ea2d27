#include "io/output/reinforcement.hpp"

#include <fmt/core.h>

#include "io/output/text_table.hpp"

namespace svod {
namespace {

const char* face_name(RebarLayer::Face face) {
  return std::array{"bottom", "top", "middle"}[static_cast<int>(face)];
}
const char* face_name(BarRow::Face face) {
  return std::array{"bottom", "top", "left", "right", "around"}[static_cast<int>(face)];
}

int way_of(const RebarLayer& layer) {
  return layer.angle == 0 ? 0 : 1;
}

/// Steel in the middle, or all round, is counted half at each face.
double required_for(const RebarLayer& layer, const std::vector<double>& required) {
  const double bottom = required[way_of(layer)], top = required[2 + way_of(layer)];
  return layer.face == RebarLayer::Face::bottom ? bottom
         : layer.face == RebarLayer::Face::top  ? top
                                                : bottom + top;
}
double required_for(const BarRow& row, const std::vector<double>& required) {
  return row.face == BarRow::Face::bottom ? required[0]
         : row.face == BarRow::Face::top  ? required[1]
                                          : required[0] + required[1];
}

void add_designed_bars(const Model& model, const Section& section, const std::vector<double>& required,
                       Json& json) {
  if (const ShellSection* shell = section.shell()) {
    for (const RebarLayer& layer : shell->rebar) {
      json["rebar"].push_back({{"face", face_name(layer.face)},
                               {"direction", way_of(layer) + 1},
                               {"diameter", layer.diameter},
                               {"spacing", bar_area(layer.diameter) / layer.area},
                               {"depth", layer.depth},
                               {"grade", model.materials[layer.material].grade},
                               {"area", layer.area},
                               {"required", required_for(layer, required)}});
      if (layer.face == RebarLayer::Face::middle) json["rebar"].back().erase("depth");
    }
    return;
  }
  for (const BarRow& row : section.beam()->rebar) {
    json["rebar"].push_back({{"face", face_name(row.face)},
                             {"count", row.count},
                             {"diameter", row.diameter},
                             {"depth", row.depth},
                             {"side_depth", row.side_depth.value_or(row.depth)},
                             {"grade", model.materials[row.material].grade},
                             {"area", row.count * bar_area(row.diameter)},
                             {"required", required_for(row, required)}});
  }
  const Stirrups& links = section.beam()->stirrups.value();
  json["stirrups"] = {{"diameter", links.diameter},
                      {"spacing", links.spacing},
                      {"legs", links.legs},
                      {"grade", model.materials[links.material].grade},
                      {"area", bar_area(links.diameter) / links.spacing},
                      {"required", required[2]}};
}

}  // namespace

Json reinforcement_summary(const Model& model, const Findings& findings) {
  Json json{{"mass", 0.0}, {"sections", Json::array()}};
  double mass = 0;
  for (const Reinforcement& steel : findings.reinforcement) {
    const Section& section = model.sections[steel.section];
    Json entry{{"set", section.set}, {"designed", !steel.required.empty()}, {"mass", steel.mass}};
    if (!steel.required.empty()) {
      entry.update({{"required_mass", steel.required_mass}, {"enough", steel.enough}});
      add_designed_bars(model, section, steel.required, entry);
    }
    json["sections"].push_back(entry);
    mass += steel.mass;
  }
  json["mass"] = mass;
  return json;
}

std::string describe_reinforcement(const Model& model, const Findings& findings) {
  const Json json = reinforcement_summary(model, findings);
  TextTable table("llrrll", {"designed section", "bars", "required", "chosen", "", ""});
  std::string notes;
  for (const Json& section : json["sections"]) {
    if (!section["designed"].get<bool>()) continue;
    const auto add = [&](const Json& bars, const std::string& where, const std::string& how) {
      const auto area = [&](const char* key) { return fmt::format("{:.2f}", 1e4 * bars[key].get<double>()); };
      table.add({section["set"].get<std::string>(), where, area("required"), area("area"),
                 bars.contains("count") ? "cm2" : "cm2/m", how + ", " + bars["grade"].get<std::string>()});
    };
    const auto size = [](const Json& bars, const char* key) {
      return fmt::format("{:.3g} mm", bars[key].get<double>() / kMillimetre);
    };
    for (const Json& bars : section["rebar"]) {
      const std::string face = bars["face"],
                        depth = bars.contains("depth") ? ", " + size(bars, "depth") + " deep" : "";
      if (bars.contains("count")) {
        add(bars, face, fmt::format("{} x {}{}", bars["count"].get<int>(), size(bars, "diameter"), depth));
      } else {
        add(bars, fmt::format("{} {}", face, bars["direction"].get<int>()),
            size(bars, "diameter") + " at " + size(bars, "spacing") + depth);
      }
    }
    if (section.contains("stirrups"))
      add(section["stirrups"], "stirrups, a leg",
          size(section["stirrups"], "diameter") + " at " + size(section["stirrups"], "spacing"));
    if (!section["enough"].get<bool>())
      notes += fmt::format("No bars are enough for all of {}: it needs more concrete.\n",
                           section["set"].get<std::string>());
  }
  const double mass = json["mass"];
  return table.text() + notes +
         (mass > 0
              ? fmt::format("Bars and stirrups: {} kg, without laps and anchorage.\n", format_number(mass))
              : "");
}

}  // namespace svod
