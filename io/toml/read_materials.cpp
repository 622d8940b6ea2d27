#include <algorithm>

#include "core/text.hpp"
#include "io/toml/reading.hpp"

namespace svod {
namespace {

const std::vector<std::string> kConcreteKeys{
    "aggregate", "density_grade", "curing", "Rb", "Rbt", "Rb_ser", "Rbt_ser", "creep", "working_factor"};
const std::vector<std::string> kSteelKeys{"diameter", "Rs",         "Rsc",         "Rsw",
                                          "Rs_ser",   "crack_long", "crack_short", "working_factor"};

Material read_grade(const Value& table) {
  const Value grade = table["grade"];
  if (!find_grade(grade.string()))
    grade.fail("unknown grade \"" + grade.string() + "\"" + suggest(grade.string(), grade_names()));
  GradeVariant variant;
  if (const auto aggregate = table.find("aggregate"))
    variant.aggregate = static_cast<Aggregate>(aggregate->choice({"heavy", "light", "light-porous-sand"}));
  if (variant.aggregate != Aggregate::heavy) variant.density = table["density_grade"].count(1, 9999);
  if (variant.aggregate == Aggregate::heavy && table.has("density_grade"))
    table["density_grade"].fail("this is for light concrete; give its `aggregate`");
  if (const auto curing = table.find("curing")) variant.heat_cured = curing->choice({"natural", "heat"}) == 1;
  if (const auto diameter = table.find("diameter")) variant.diameter = read_diameter(*diameter);
  if (const auto found = find_grade(grade.string(), variant)) return *found;
  if (variant.diameter)
    table["diameter"].fail("the catalogue has no " + grade.string() + " of this diameter");
  table["density_grade"].fail("the catalogue has no light " + grade.string() +
                              " of this density; its densities are 1400, 1600, 1800 and 2000, and the higher "
                              "grades need the higher ones");
}

/// Takes the values that the table gives in place of the grade's.
void read_strengths(const Value& table, const Reading& reading, Material& material) {
  int kept = 0;
  const auto replace = [&](const char* key, double& value) {
    kept += table.has(key) ? 0 : 1;
    if (!table.has(key)) return;
    const double usual = value;
    value = table[key].positive(dim::kStress);
    if (usual > 0) reading.warn_unless_within(table[key], value, usual / 3, 1.5 * usual, "Pa");
    if (value > 10 * usual && usual > 0)
      table[key].fail("this is more than ten times the value of the grade; check the unit");
  };
  const double factor = table.has("working_factor") ? table["working_factor"].positive() : 1;
  if (factor > 1.5) table["working_factor"].fail("no working factor of either code is above 1.5");
  if (auto& concrete = material.concrete) {
    replace("Rb", concrete->Rb);
    replace("Rbt", concrete->Rbt);
    replace("Rb_ser", concrete->Rb_ser);
    replace("Rbt_ser", concrete->Rbt_ser);
    if (const auto creep = table.find("creep")) concrete->creep.fill(creep->non_negative());
    for (double* strength : {&concrete->Rb, &concrete->Rbt}) *strength *= factor;
  }
  if (auto& steel = material.steel) {
    replace("Rs", steel->Rs);
    replace("Rsc", steel->Rsc);
    replace("Rsw", steel->Rsw);
    replace("Rs_ser", steel->Rs_ser);
    if (!table.has("Rsc")) steel->Rsc = std::min(steel->Rsc, steel->Rs);
    if (!table.has("Rsw")) steel->Rsw = std::min(steel->Rsw, steel->Rs);
    for (const auto& [key, width] :
         {std::pair{"crack_long", &CrackLimit::long_term}, {"crack_short", &CrackLimit::short_term}}) {
      if (!table.has(key)) continue;
      if (table[key].positive(dim::kLength) > kMillimetre)
        table[key].fail("a crack may be at most 1 mm wide; check the unit");
      for (CrackLimit& limit : steel->cracks) limit.*width = table[key].positive(dim::kLength);
    }
    for (double* strength : {&steel->Rs, &steel->Rsc, &steel->Rsw}) *strength *= factor;
  }
  if (kept == 0 && table.has("E")) material.basis = Basis::read;  // nothing recalled is left
}

void read_elasticity(const Value& table, Material& material) {
  const bool graded = table.has("grade");
  if (!graded && !table.has("E")) table.fail("give a \"grade\", or \"E\" and \"nu\"");
  if (!graded || table.has("E")) material.E = table["E"].positive(dim::kStress);
  if (!graded || table.has("nu")) material.nu = table["nu"].quantity();
  if (!table.has("E2") && !table.has("G12") && !table.has("G13") && !table.has("G23")) {
    if (material.nu <= -1 || material.nu > 0.5)
      table["nu"].fail("Poisson's ratio must be above -1 and at most 0.5");
    return;
  }
  if (graded)
    table["grade"].fail("a grade is isotropic; use the section's \"stiffness\" to weaken one direction");
  const double G12 = table["G12"].positive(dim::kStress);
  const auto shear = [&](const std::string& key) {
    return table.has(key) ? table[key].positive(dim::kStress) : G12;
  };
  material.orthotropy = {table["E2"].positive(dim::kStress), G12, shear("G13"), shear("G23")};
  if (square(material.nu) * material.orthotropy->E2 >= material.E)
    table["nu"].fail("nu^2 must be less than E / E2");
}

}  // namespace

void read_materials(const Value& root, Reading& reading) {
  reading.each_entry(root, "materials", [&](const std::string& name, const Value& table) {
    // Until it is read, it stands in for any material, so that an error in it causes no others.
    reading.model.materials.push_back({name, "", 1, 0, 1, 1, {}, Concrete{}, Steel{1, 1, 1}});
    std::vector<std::string> keys{"grade", "E", "nu", "density", "expansion", "E2", "G12", "G13", "G23"};
    if (table.has("grade")) {
      const std::optional<Material> plain = find_grade(table["grade"].string());
      if (!plain || plain->concrete) keys.insert(keys.end(), kConcreteKeys.begin(), kConcreteKeys.end());
      if (!plain || plain->steel) keys.insert(keys.end(), kSteelKeys.begin(), kSteelKeys.end());
    }
    Material material = table.only(keys).has("grade") ? read_grade(table) : Material{};
    if (table.has("grade")) read_strengths(table, reading, material);
    const double usual = material.E;
    material.name = name;
    read_elasticity(table, material);
    if (const auto E = table.find("E"))
      reading.warn_unless_within(*E, material.E, usual > 0 ? usual / 10 : 1e6, usual > 0 ? 3 * usual : 2e12,
                                 "Pa");
    if (const auto density = table.find("density")) {
      material.density = density->has_dimension(dim::kUnitWeight)
                             ? density->non_negative(dim::kUnitWeight) / kGravity
                             : density->non_negative(dim::kDensity);
      if (material.density > 0)
        reading.warn_unless_within(*density, *material.density, usual > 0 ? 300 : 10, 25000, "kg/m3");
    }
    if (const auto expansion = table.find("expansion")) {
      material.expansion = expansion->quantity(dim::kExpansion);
      reading.warn_unless_within(*expansion, *material.expansion, -1e-3, 1e-3, "per K");
    }
    reading.model.materials.back() = material;
  });
}

}  // namespace svod
