#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/parallel.hpp"
#include "io/toml/reading.hpp"
#include "model/catenary.hpp"

namespace svod {
namespace {

constexpr double kDeepestSection = 5;  ///< m

/// Reads one `[[sections]]` table for the cells that it is on.
class SectionReader {
 public:
  SectionReader(const Value& table, Reading& reading)
      : table_(table), reading_(reading), mesh_(reading.model.mesh) {}

  void read() {
    enum Type { kShell, kBeam, kTruss, kSpring, kCable };
    const int type = table_["type"].choice({"shell", "beam", "truss", "spring", "cable"});
    if (type == kCable) table_.only({"on", "type", "material", "area", "length", "sag", "pretension"});
    if (type == kShell)
      table_.only({"on", "type", "material", "thickness", "offset", "align", "axes", "ribs", "stiffness",
                   "rebar", "stability"});
    if (type == kBeam)
      table_.only(
          {"on", "type", "material", "shape", "up", "offset", "align", "flange_width", "rebar", "stirrups"});
    if (type == kTruss) table_.only({"on", "type", "material", "area"});
    if (type == kSpring) table_.only({"on", "type", "axial", "stiffness"});

    Model& model = reading_.model;
    cells_ = reading_.cells(table_["on"]);
    require([&](int cell) { return mesh_.cells[cell].is_surface() == (type == kShell); },
            type == kShell ? "is a line, and a shell section needs triangles or quadrilaterals"
                           : "is not a line, and this section needs lines");
    require([&](int cell) { return model.section_of[cell] < 0; }, "already has a section");
    if (type != kSpring || table_.has("axial"))
      require([&](int cell) { return mesh_.measure(cell) > 0; }, "has no length");

    Section section{set_name(table_["on"]), table_.position()};
    section.designed = !table_.has("rebar");  // unless it is no concrete, or [check] says otherwise
    if (type != kSpring)
      reading_.errors.attempt([&] { section.material = reading_.material(table_["material"]); });
    reading_.errors.attempt([&] {
      if (type == kShell) section.kind = shell();
      if (type == kBeam) section.kind = beam();
      if (type == kTruss) section.kind = TrussSection{table_["area"].positive(dim::kArea)};
      if (type == kSpring) section.kind = spring();
      if (type == kCable && section.material >= 0) section.kind = cable(model.materials[section.material]);
    });
    for (const int cell : cells_) model.section_of[cell] = count_of(model.sections);
    model.sections.push_back(std::move(section));
  }

 private:
  void require(const std::function<bool(int)>& test, const std::string& fault) const {
    reading_.require_all(table_["on"], cells_, test, fault);
  }

  /// A length that must be positive all over the section, with its least value.
  [[nodiscard]] std::pair<Field, double> size(const Value& value) const {
    const Field field = value.field(dim::kLength);
    if (!field.varies()) {
      reading_.warn_unless_within(value, value.positive(dim::kLength), 1e-4,
                                  std::min(kDeepestSection, mesh_.extent()), "m");
      return {field, field.constant};
    }
    double least = std::numeric_limits<double>::infinity();
    reading_.require_all(
        value, cells_,
        [&](int cell) {
          for (const int node : mesh_.cells[cell].nodes()) least = std::min(least, field(mesh_.points[node]));
          least = std::min(least, field(mesh_.centre(cell)));
          return least > 0;
        },
        "gets a value that is not above zero");
    return {field, least};
  }

  [[nodiscard]] Alignment alignment() const {
    return table_.has("align") ? static_cast<Alignment>(table_["align"].choice({"centroid", "top", "bottom"}))
                               : Alignment::centroid;
  }

  [[nodiscard]] ShellSection shell() const {
    const auto [thickness, least] = size(table_["thickness"]);
    ShellSection section{thickness, {}, alignment()};
    if (const auto offset = table_.find("offset")) section.offset = offset->field(dim::kLength);
    if (const auto axes = table_.find("axes")) section.axes = read_axes(*axes);
    for (const Value& rib : table_.items_of("ribs")) {
      auto& slot =
          section.profile
              .ribs[rib.only({"direction", "width", "depth", "spacing"})["direction"].count(1, 2) - 1];
      if (slot) rib.fail("this direction already has ribs");
      slot = {rib["width"].positive(dim::kLength), rib["depth"].positive(dim::kLength),
              rib["spacing"].positive(dim::kLength)};
      if (slot->width >= slot->spacing) rib["width"].fail("the ribs must be narrower than their spacing");
      reading_.require_all(
          rib["depth"], cells_, [&](int cell) { return slot->depth > section.thickness(mesh_.centre(cell)); },
          "is as thick as this; the depth is overall, with the plate");
    }
    if (const auto factors = table_.find("stiffness")) {
      const std::vector<std::string> names{"N1", "N2", "N12", "M1", "M2", "M12", "Q1", "Q2"};
      factors->only(names);
      for (size_t i = 0; i < names.size(); ++i) {
        if (factors->has(names[i])) section.profile.factors[i] = (*factors)[names[i]].positive();
      }
    }
    if (const auto rebar = table_.find("rebar")) read_shell_rebar(*rebar, reading_, section, least);
    if (const auto given = table_.find("stability")) section.stability = stability(*given);
    return section;
  }

  [[nodiscard]] ShellStability stability(const Value& table) const {
    ShellStability result;
    if (const auto span = table.only({"span", "ribs", "spacing"}).find("span"))
      result.span = span->positive(dim::kLength);
    if (!table.has("ribs") && !table.has("spacing")) return result;
    if (table_.has("ribs")) table.fail("smeared ribs are counted without being named here");
    result.ribs = reading_.cells(table["ribs"]);
    reading_.require_all(
        table["ribs"], result.ribs, [&](int cell) { return !mesh_.cells[cell].is_surface(); },
        "is not a line");
    result.rib_spacing = table["spacing"].positive(dim::kLength);
    return result;
  }

  static BeamProperties general_shape(const Value& shape) {
    shape.only({"type", "area", "Iy", "Iz", "Iyz", "J", "shear_area_y", "shear_area_z", "depth"});
    const auto shear = [&](const std::string& key) {
      return shape.has(key) ? shape[key].positive(dim::kArea) : 0;
    };
    BeamProperties p{shape["area"].positive(dim::kArea),
                     shape["Iy"].positive(dim::kInertia),
                     shape["Iz"].positive(dim::kInertia),
                     shape.has("Iyz") ? shape["Iyz"].quantity(dim::kInertia) : 0,
                     shape["J"].positive(dim::kInertia),
                     shear("shear_area_y"),
                     shear("shear_area_z")};
    if (square(p.Iyz) >= p.Iy * p.Iz) shape["Iyz"].fail("Iyz^2 must be less than Iy Iz");
    p.top = p.bottom =
        (shape.has("depth") ? shape["depth"].positive(dim::kLength) : std::sqrt(12 * p.Iy / p.area)) / 2;
    return p;
  }

  /// Returns the least depth.
  double read_shape(const Value& shape, BeamSection& section) const {
    BeamShape& s = section.shape;
    s.type = static_cast<ShapeType>(
        shape["type"].choice({"rectangle", "T", "I", "L", "box", "circle", "tube", "general"}));
    if (s.type == ShapeType::general) {
      s.given = general_shape(shape);
      section.depth = {2 * s.given.top};
      return section.depth.constant;
    }
    const bool round = s.type == ShapeType::circle || s.type == ShapeType::tube;
    const bool walled = !round && s.type != ShapeType::rectangle;
    std::vector<std::string> keys{"type", round ? "diameter" : "depth"};
    if (!round) keys.emplace_back("width");
    if (s.type == ShapeType::tube) keys.emplace_back("wall");
    if (walled) keys.insert(keys.end(), {"web", "flange"});
    if (s.type == ShapeType::i) keys.insert(keys.end(), {"bottom_width", "bottom_flange"});
    shape.only(keys);
    const auto length = [&](const std::string& key, double otherwise) {
      return otherwise > 0 && !shape.has(key) ? otherwise : shape[key].positive(dim::kLength);
    };
    std::tie(section.depth, s.depth) = size(shape[keys[1]]);
    if (!round) s.width = length("width", 0);
    if (s.type == ShapeType::tube && 2 * (s.web = length("wall", 0)) > s.depth)
      shape["wall"].fail("the wall is thicker than the radius");
    if (!walled) return s.depth;
    s.web = length("web", 0);
    s.flange = length("flange", 0);
    if (s.type == ShapeType::i) {
      s.bottom_width = length("bottom_width", s.width);
      s.bottom_flange = length("bottom_flange", s.flange);
    }
    const double walls = s.type == ShapeType::box ? 2 : 1;
    if (walls * s.web >= s.width || (s.type == ShapeType::i && s.web > s.bottom_width))
      shape["web"].fail("the web does not fit in the width");
    if (walls * s.flange + s.bottom_flange >= s.depth)
      shape["flange"].fail("the flanges do not fit in the depth");
    return s.depth;
  }

  [[nodiscard]] Vec3 along(int cell) const {
    return unit(mesh_.corners(cell).point[1] - mesh_.corners(cell).point[0]);
  }

  /// The sum of the normals of the shell cells along each line.
  [[nodiscard]] std::map<int, Vec3> shell_normals(const Value& where) const {
    const Incidence incidence(mesh_);
    std::map<int, Vec3> normals;
    reading_.require_all(
        where, cells_,
        [&](int cell) {
          incidence.on_edge(mesh_.cells[cell].node[0], mesh_.cells[cell].node[1], [&](int near) {
            if (mesh_.cells[near].is_surface()) normals[cell] += unit(mesh_.area_vector(near));
          });
          return norm(normals[cell]) > 1e-3;
        },
        "does not lie along an edge of the shell");
    return normals;
  }

  [[nodiscard]] BeamSection beam() const {
    BeamSection section{.alignment = alignment(), .up = kAxisZ};
    const double least_depth = read_shape(table_["shape"], section);
    if (const auto up = table_.find("up"); up && up->is_string()) {
      static_cast<void>(up->choice({"normal"}));
      section.up.reset();
      reading_.model.up_of_cell.merge(shell_normals(*up));
    } else if (up) {
      section.up = up->direction();
      reading_.require_all(
          *up, cells_, [&](int cell) { return !parallel(section.up.value(), along(cell)); },
          "runs along this direction");
    }
    if (const auto offset = table_.find("offset")) {
      section.offset = {offset->items(2)[0].field(dim::kLength), offset->items(2)[1].field(dim::kLength)};
    }
    if (const auto flange = table_.find("flange_width")) {
      section.flange_width = flange->positive(dim::kLength);
      static_cast<void>(shell_normals(*flange));
    }
    read_beam_rebar(table_, reading_, section, least_depth);
    return section;
  }

  [[nodiscard]] double length_with(const Value& sag, const Material& material) const {
    std::map<int, int> uses;
    for (const int cell : cells_) {
      for (const int node : mesh_.cells[cell].nodes()) ++uses[node];
    }
    std::erase_if(uses, [](const auto& entry) { return entry.second == 2; });
    if (uses.size() != 2) sag.fail("this needs a set that is one cable with two ends");
    if (material.density.value_or(0) == 0)
      sag.fail("this is the sag under its own weight, and the material has none");
    const Vec3 chord = mesh_.points[uses.rbegin()->first] - mesh_.points[uses.begin()->first];
    const double depth = sag.positive(dim::kLength), span = norm(reject(chord, kAxisZ));
    if (depth > span) sag.fail("this is more than the span; check the unit");
    const double length = length_for_sag(chord, depth, material.density.value_or(0) * kGravity / material.E);
    if (length < 0.98 * norm(chord)) sag.fail("so small a sag would stretch the cable by more than 2 %");
    return length;
  }

  [[nodiscard]] TrussSection cable(const Material& material) const {
    TrussSection section{table_["area"].positive(dim::kArea), true};
    if (std::ranges::count_if(std::array{"length", "sag", "pretension"},
                              [&](const char* key) { return table_.has(key); }) > 1)
      table_[table_.has("pretension") ? "pretension" : "sag"].fail(
          "give only one of `length`, `sag` and `pretension`");
    double drawn = 0;
    for (const int cell : cells_) drawn += mesh_.measure(cell);
    if (const auto sag = table_.find("sag")) section.unstressed = length_with(*sag, material) / drawn;
    if (const auto force = table_.find("pretension")) {
      const double strain = force->non_negative(dim::kForce) / (material.E * section.area);
      if (strain > 0.1) force->fail("this stretches the cable by more than a tenth; check the unit");
      section.unstressed = 1 / (1 + strain);
    }
    if (const auto length = table_.find("length")) {
      section.unstressed = length->positive(dim::kLength) / drawn;
      if (section.unstressed < 0.9 || section.unstressed > 3)
        length->fail(
            fmt::format("this is for all lines of the set together, which are {:.6g} m long; it may be 0.9 "
                        "to 3 times that",
                        drawn));
    }
    return section;
  }

  [[nodiscard]] SpringSection spring() const {
    table_.exclusive("axial", "stiffness");
    if (table_.has("axial")) return {table_["axial"].positive(dim::kLineForce)};
    return {0, read_spring_stiffness(table_["stiffness"])};
  }

  const Value& table_;
  Reading& reading_;
  const Mesh& mesh_;
  std::vector<int> cells_;
};

}  // namespace

void read_sections(const Value& root, Reading& reading) {
  Model& model = reading.model;
  const int errors_before = reading.errors.count();
  if (root["sections"].items().empty()) root["sections"].fail("the list is empty");
  reading.each_item(root, "sections", [&](const Value& table) { SectionReader(table, reading).read(); });
  reading.has_sections = reading.has_mesh && reading.errors.count() == errors_before;
  if (!reading.has_sections) return;
  for (int cell = 0; cell < model.mesh.cell_count(); ++cell) {
    if (model.section_of[cell] >= 0 || !model.mesh.cells[cell].is_surface()) continue;
    const std::pair<const std::string, std::vector<int>>* smallest = nullptr;
    for (const auto& set : model.mesh.element_sets) {
      if (std::ranges::count(set.second, cell) > 0 &&
          (smallest == nullptr || set.second.size() < smallest->second.size()))
        smallest = &set;
    }
    reading.has_sections = false;
    root["sections"].fail(fmt::format("element {} at {}{} has no section", model.mesh.cells[cell].id,
                                      format_point(model.mesh.centre(cell)),
                                      smallest != nullptr ? ", in set \"" + smallest->first + "\"," : ""));
  }
}

}  // namespace svod
