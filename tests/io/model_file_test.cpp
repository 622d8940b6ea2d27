#include "tests/models.hpp"
#include "tests/support.hpp"

namespace svod::test {
namespace {

// Line 1 is the format; the numbers in the messages below count from there.
const std::string kStrip = R"(title = "Ribbed strip"
[units]
length = "m"
force = "kN"
[mesh]
nodes = [[1, 0, 0, 0], [2, 3, 0, 0], [3, 3, 1, 0], [4, 0, 1, 0]]
[mesh.elements]
plate = [[1, 1, 2, 3, 4]]
rib = [[2, 1, 2]]
[mesh.node_sets]
root = [1, 4]
tip = [2, 3]
[materials.concrete]
grade = "M300"
[materials.bars]
grade = "A-III"
[[sections]]
on = "plate"
type = "shell"
material = "concrete"
thickness = "60 mm"
rebar = [{ face = "bottom", direction = 1, area = "2.5 cm2/m", diameter = "8 mm", depth = "20 mm", material = "bars" }]
[[sections]]
on = "rib"
type = "beam"
material = "concrete"
shape = { type = "rectangle", width = "120 mm", depth = "300 mm" }
up = [0, 0, 1]
offset = [0, "-180 mm"]
[[supports]]
on = "root"
fix = ["ux", "uy", "uz", "rx", "ry", "rz"]
[cases.dead]
kind = "permanent"
loads = [
  { type = "self_weight" },
  { type = "surface", on = "plate", value = [0, 0, -1.2] },
  { type = "plan", on = "plate", value = "1.5 kPa" },
  { type = "pressure", on = "plate", value = 0.3 },
  { type = "line", on = "rib", value = [0, 0, -2] },
  { type = "nodal", on = "tip", force = [0, 0, -1], moment = [0, 0, 0] },
]
[combinations.ultimate]
group = 1
factors = { dead = 1.1 }
[[analyses]]
type = "buckling"
case = "dead"
modes = 6
[[probes]]
name = "A"
at = [3, 0, 0]
[[cuts]]
name = "root"
at = [0, 0.5, 0]
normal = [1, 0, 0]
[check]
norm = "snip-1975"
)";

TEST(ModelFile, EveryKindOfLoadAddsUp) {
  const Solved run(kStrip);
  const double spread = 2500 * kGravity * (0.18 + 0.108) + 3 * (1200 + 1500 + 300 + 2000);
  EXPECT_THAT(run["static/dead/applied/2"], Near(-spread - 2000));
  EXPECT_THAT(run["static/ultimate/cuts/root/moment/1"], Near(1.1 * (1.5 * spread + 6000)));
  EXPECT_EQ(run["static/dead/probes/A/node"], 2);
  EXPECT_EQ(run["model/nodes"], 4);
  EXPECT_EQ(run["model/elements"], 2);
  EXPECT_EQ(run["model/dofs"], 12);
  EXPECT_NE(run.text("verdict"), "pass");
}

TEST(ModelFile, ErrorsNameThePlaceAndTheCause) {
  const std::vector<std::array<const char*, 3>> faults{
      {"thickness =", "thikness =",
       R"(model.toml:22: sections[1].thikness: unknown key "thikness"; did you mean "thickness"?)"},
      {"[[probes]]", "[[probe]]", R"(did you mean "probes"?)"},
      {"\"60 mm\"", "\"60 kN\"",
       "model.toml:22: sections[1].thickness: \"60 kN\" is a force (kN), but this must be a length"},
      {"\"60 mm\"", "\"60 mmm\"", R"(unknown unit "mmm"; did you mean "mm"?)"},
      {"\"60 mm\"", "-0.06", "expected a value above zero"},
      {"\"60 mm\"", "nan", "sensible size"},
      {"\"60 mm\"", "\"= 0.06 - x\"", "element 1 at (1.5, 0.5, 0) m gets a value that is not above zero"},
      {"\"60 mm\"", "\"= 2 * tt\"", R"(unknown name "tt")"},
      {"\"60 mm\"", "\"= 1 / x\"", "no finite value at x = 0"},
      {"thickness = \"60 mm\"\n", "", R"(sections[1]: the key "thickness" is missing)"},
      {"\"M300\"", "\"M3000\"", R"(unknown grade "M3000"; did you mean "M300"?)"},
      {"\"M300\"", "\"B25\"", R"(B25 is a grade of "sp63")"},
      {"on = \"root\"", "on = \"roots\"",
       R"(model.toml:32: supports[1].on: unknown set "roots"; did you mean "root"?)"},
      {"on = \"rib\"\n", "on = \"plate\"\n", "is not a line"},
      {"\"rz\"]", "\"rw\"]", "supports[1].fix[6]"},
      {"[1, 1, 2, 3, 4]", "[1, 1, 2, 3, 5]", "there is no node 5"},
      {"[1, 1, 2, 3, 4]", "[1, 1, 2, 4, 3]", "not convex"},
      {"[1, 1, 2, 3, 4]", "[1, 1, 2, 3, 3]", "names node 3 twice"},
      {"[1, 1, 2, 3, 4]", "[1, 1, 2, 3, 4], [3, 2, 3, 4, 1]", "has the same nodes as element 1"},
      {"[4, 0, 1, 0]]", "[4, 0, 1, 0], [4, 0, 2, 0]]", "node 4 is given twice"},
      {"rib = [[2, 1, 2]]", "rib = [[2, 1, 2]]\nspare = [[3, 1, 2, 3]]", R"(in set "spare", has no section)"},
      {"depth = \"20 mm\"", "depth = \"70 mm\"", "stick out"},
      {"\"2.5 cm2/m\"", "2.5", "check the unit"},
      {"material = \"bars\"", "material = \"concrete\"", "not a grade of reinforcement"},
      {"up = [0, 0, 1]", "up = [1, 0, 0]", "runs along this direction"},
      {"[0, 0, -1.2]", "[0, -1.2]", "expected a list of 3"},
      {"dead = 1.1", "deed = 1.1", R"(unknown case "deed"; did you mean "dead"?)"},
      {"group = 1", "group = 3", "from 1 to 2"},
      {"modes = 6", "modes = 0", "analyses[1].modes"},
      {"at = [0, 0.5, 0]", "at = [9, 0.5, 0]", "does not cross"},
      {"value = 0.3 }", "value = 0.3, region = { x = [5, 6] } }", "no part of the set"},
      {"{ type = \"self_weight\" }", R"({ type = "displacement", on = "tip", uz = 1 })",
       "no support fixes uz at node 2"},
      {"[cases.dead]", "[cases.\"a/b\"]", "a name may not"},
      {"[[supports]]", "[supports]", "double brackets"},
      {"[[supports]]", "[[supports]", "model.toml:31: not valid TOML"},

      {"[units]", "[[releases]]\non = \"rib\"\nfree = [\"T\"]\n[units]",
       "free to move between its released ends"}};
  for (const auto& [from, to, message] : faults)
    EXPECT_THAT(input_error(replaced(kStrip, from, to)), HasSubstr(message));
}

TEST(ModelFile, ANewerFormatIsRefusedBeforeItsKeysAre) {
  Log log;
  EXPECT_THAT([&] { run_job(scratch_file("new.toml", "format = 2\nnovelty = 1"), log); },
              testing::ThrowsMessage<InputError>(HasSubstr("needs a newer Svod")));
}

TEST(ModelFile, WhatPlaysNoPartIsWarnedOf) {
  EXPECT_THAT(Solved(kClampedPlate + loaded(R"({ type = "line", on = "end", value = [1, 0, 0] })")).warnings,
              testing::ElementsAre(HasSubstr("set \"across\" have no section")));
  EXPECT_THAT(Solved(replaced(kStrip, "at = [3, 0, 0]", "at = [30, 0, 0]")).warnings,
              Contains(HasSubstr("27 m away")));
}

TEST(ModelFile, MayBeSavedWithAMarkOrInUtf16) {
  const std::string text = "format = 1\r\n" + kStrip;
  std::string wide = "\xFF\xFE";
  for (const char c : text) wide += {c, '\0'};
  for (const std::string& bytes : {"\xEF\xBB\xBF" + text, wide}) {
    Log log;
    EXPECT_EQ(run_job(scratch_file("saved.toml", bytes), log).model.title, "Ribbed strip");
  }
}

TEST(ModelFile, ADeclaredRoofMustMatchItsMesh) {
  const std::string model =
      replaced(example("gmsh-roof.toml"), "gmsh-roof.msh", SVOD_SOURCE_DIR "/examples/gmsh-roof.msh");
  EXPECT_THAT(input_error(replaced(model, "[18, 24]", "[24, 18]")), HasSubstr("measures 18 by 24 m"));
  EXPECT_THAT(input_error(replaced(model, "[1.3, 1.9]", "[1.6, 1.9]")), HasSubstr("off this surface"));
}

}  // namespace
}  // namespace svod::test
