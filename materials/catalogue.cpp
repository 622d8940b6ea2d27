#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "core/units.hpp"
#include "materials/material.hpp"

namespace svod {
namespace {

struct Row {
  std::map<std::string, std::string> cells;

  [[nodiscard]] double number(const std::string& column) const { return std::stod(cells.at(column)); }
  [[nodiscard]] double stress(const std::string& column) const {
    return number(column) * parse_unit(cells.at("unit")).value;
  }
  [[nodiscard]] Material material() const {
    return {.grade = cells.at("grade"),
            .code = cells.at("code") == "sp63" ? BaseCode::sp63 : BaseCode::snip_1975,
            .basis = cells.at("basis") == "read" ? Basis::read : Basis::recalled};
  }
};

std::vector<Row> read_rows(std::string_view csv) {
  std::vector<std::string> header;
  std::vector<Row> rows;
  for (const std::string& line : split(csv, '\n')) {
    if (line.empty() || line[0] == '#') continue;
    const std::vector<std::string> cells = split(line, ',');
    if (header.empty()) {
      header = cells;
      continue;
    }
    Row& row = rows.emplace_back();
    for (size_t i = 0; i < header.size(); ++i) row.cells[header[i]] = cells.at(i);
  }
  return rows;
}

struct Tables {
  std::vector<Row> concrete, steel, cracks;
};

const Tables& tables() {
  static const Tables all{read_rows(
#include "materials/data/concrete.csv.inc"
                              ),
                          read_rows(
#include "materials/data/steel.csv.inc"
                              ),
                          read_rows(
#include "materials/data/crack_limits.csv.inc"
                              )};
  return all;
}

std::optional<Material> concrete(const Row& row, const GradeVariant& variant) {
  const bool heavy = variant.aggregate == Aggregate::heavy;
  const std::string modulus = !heavy               ? "Eb_" + std::to_string(variant.density)
                              : variant.heat_cured ? "Eb_heat"
                                                   : "Eb";
  if (!row.cells.contains(modulus) || row.number(modulus) == 0) return std::nullopt;
  const std::string sand = variant.aggregate == Aggregate::light_porous_sand ? "_porous" : "";
  Material material = row.material();
  material.E = row.stress(modulus);
  material.nu = 0.2;
  material.density = 100 + (heavy ? 2400 : variant.density);  // with its reinforcement
  material.expansion = 1e-5;
  material.concrete = {row.stress("Rb"),
                       row.stress("Rbt" + sand),
                       row.stress("Rb_ser"),
                       row.stress("Rbt_ser" + sand),
                       {row.number("creep_wet"), row.number("creep_normal"), row.number("creep_dry")},
                       row.number("B") * kMegapascal,
                       variant.aggregate,
                       variant.heat_cured};
  if (!heavy) material.basis = Basis::recalled;
  return material;
}

Material steel(const Row& row) {
  Material material = row.material();
  material.E = row.stress("Es");
  material.nu = 0.3;
  material.density = 7850;
  material.expansion = 1.2e-5;
  const Row& widths = *std::ranges::find(tables().cracks, row.cells.at("cracks"),
                                         [](const Row& r) { return r.cells.at("cracks"); });
  const auto limit = [&](const std::string& exposure) {
    return CrackLimit{widths.number(exposure + "_long") * kMillimetre,
                      widths.number(exposure + "_short") * kMillimetre};
  };
  material.steel = {row.stress("Rs"),
                    row.stress("Rsc"),
                    row.stress("Rsw"),
                    row.stress("Rs_ser"),
                    row.number("plateau") != 0,
                    row.number("wire") != 0,
                    row.number("bond"),
                    {limit("indoors"), limit("outdoors"), limit("liquid")},
                    row.number("least_diameter") * kMillimetre,
                    row.number("greatest_diameter") * kMillimetre};
  return material;
}

/// Makes `steel` hold for the diameters of `other` too.
void widen(Steel& steel, const Steel& other) {
  for (double Steel::*value : {&Steel::Rs, &Steel::Rsc, &Steel::Rsw, &Steel::Rs_ser, &Steel::least_diameter})
    steel.*value = std::min(steel.*value, other.*value);
  steel.greatest_diameter = std::max(steel.greatest_diameter, other.greatest_diameter);
  for (size_t e = 0; e < steel.cracks.size(); ++e)
    steel.cracks[e] = stricter(steel.cracks[e], other.cracks[e]);
}

}  // namespace

std::vector<std::string> grade_names() {
  std::vector<std::string> names;
  for (const auto* rows : {&tables().concrete, &tables().steel}) {
    for (const Row& row : *rows) {
      if (names.empty() || names.back() != row.cells.at("grade")) names.push_back(row.cells.at("grade"));
    }
  }
  return names;
}

std::optional<Material> find_grade(const std::string& grade, const GradeVariant& variant) {
  const auto spelling = [](const std::string& name) {
    std::string result = by_looks(name);
    for (const char* gap : {" ", "\u00a0", "-", "–", "—"}) replace_all(result, gap, "");
    std::ranges::replace(result, ',', '.');
    if (result == "aiiib") return std::string("aiiiv");  // the Russian letter is sounded, not seen
    if (result.starts_with('a') && result.ends_with("0c")) result.pop_back();  // the mark of weldable bars
    return result;
  };
  const std::string wanted = spelling(grade);
  for (const Row& row : tables().concrete) {
    if (spelling(row.cells.at("grade")) == wanted) return concrete(row, variant);
  }
  std::optional<Material> found;
  for (const Row& row : tables().steel) {
    if (spelling(row.cells.at("grade")) != wanted) continue;
    const Material material = steel(row);
    const Steel& values = material.steel.value();
    if (variant.diameter && (*variant.diameter < 0.999 * values.least_diameter ||
                             *variant.diameter > 1.001 * values.greatest_diameter))
      continue;
    if (!found) found = material;
    widen(found->steel.value(), values);
  }
  return found;
}

}  // namespace svod
