#include <fmt/core.h>

#include <algorithm>

#include "codecheck/section/outline.hpp"
#include "io/toml/reading.hpp"

namespace svod {
namespace {

double read_depth(const Value& value, double diameter, double room) {
  const double depth = value.positive(dim::kLength);
  if (depth < diameter / 2 || depth > room - diameter / 2) value.fail("the bars stick out of the concrete");
  return depth;
}

void read_direction(const Value& value, bool is_angle, const Reading& reading, RebarLayer& layer) {
  layer.skew = value.is("skew");
  if (layer.skew) {
    if (!reading.model.roof) value.fail("\"skew\" bars need a [roof], whose corners they follow");
    return;
  }
  const double angle = value.quantity(dim::kAngle);
  const auto is_axis = [&](int number) {
    return !is_angle && !value.has_dimension(dim::kAngle) && angle == number * kDegree;
  };
  layer.angle = is_axis(1) ? 0 : is_axis(2) ? kPi / 2 : angle;
}

BarRow read_row(const Value& row, const Reading& reading, const BeamShape& shape, BarRow::Face face) {
  const Outline outline(shape);
  const bool across = face == BarRow::Face::bottom || face == BarRow::Face::top,
             around = face == BarRow::Face::around;
  BarRow bars{face, row["count"].count(around ? 3 : 1, 200),
              read_diameter(row["diameter"], reading.model.materials[read_steel(row["material"], reading)]),
              0, read_steel(row["material"], reading)};
  const Rectangle& web = outline.web().extent;
  bars.depth = read_depth(row["depth"], bars.diameter,
                          across   ? shape.depth
                          : around ? shape.depth / 2
                                   : web.y1 - web.y0);
  if (const auto side = row.find("side_depth")) {
    if (!across) side->fail("this is for a row on the top or the bottom");
    bars.side_depth = read_depth(*side, bars.diameter, outline.width_at(face));
  }
  if (bars.count * bars.diameter > (across   ? outline.width_at(face)
                                    : around ? kPi * (shape.depth - 2 * bars.depth)
                                             : shape.depth))
    row["count"].fail("so many bars do not fit side by side");
  for (const Rod& rod : outline.rods({bars}, reading.model.materials)) {
    if (!outline.contains(rod.y, rod.z)) row["depth"].fail("the bars lie outside the concrete");
  }
  return bars;
}

}  // namespace

int read_steel(const Value& name, const Reading& reading) {
  const int material = reading.material(name);
  if (!reading.model.materials[material].steel)
    name.fail("\"" + name.string() + "\" is not a grade of reinforcement");
  return material;
}

/// A diameter is easily given in the wrong unit, and a wrong one would pass any check.
double read_diameter(const Value& value) {
  const double diameter = value.positive(dim::kLength);
  if (diameter < 1 * kMillimetre || diameter > 100 * kMillimetre)
    value.fail("a bar is 1 to 100 mm across; check the unit");
  return diameter;
}

double read_diameter(const Value& value, const Material& steel) {
  const double diameter = read_diameter(value), least = steel.steel.value().least_diameter,
               most = steel.steel.value().greatest_diameter;
  if (diameter < 0.999 * least || diameter > 1.001 * most)
    value.fail(fmt::format("the strengths of \"{}\" ({}) are for diameters of {:g} to {:g} mm", steel.name,
                           steel.grade, least / kMillimetre, most / kMillimetre));
  return diameter;
}

double read_area_per_width(const Value& table, double diameter) {
  table.exclusive("area", "spacing");
  const Value amount = table.has("spacing") ? table["spacing"] : table["area"];
  const double bar = bar_area(diameter);
  const double area =
      table.has("spacing") ? bar / amount.positive(dim::kLength) : amount.positive(dim::kLength);
  if (bar / area < diameter)
    amount.fail("so many bars of this diameter do not fit side by side; check the unit");
  return area;
}

void read_shell_rebar(const Value& rows, const Reading& reading, ShellSection& section,
                      double least_thickness) {
  using Face = RebarLayer::Face;
  for (const Value& row : rows.items()) {
    row.only({"face", "direction", "angle", "area", "spacing", "diameter", "depth", "material"});
    row.exclusive("direction", "angle");
    RebarLayer layer{.diameter = read_diameter(row["diameter"],
                                               reading.model.materials[read_steel(row["material"], reading)]),
                     .material = read_steel(row["material"], reading)};
    layer.area = read_area_per_width(row, layer.diameter);
    const int face = row["face"].choice({"bottom", "top", "middle", "both"});
    if (face == static_cast<int>(Face::middle) && row.has("depth"))
      row["depth"].fail("bars in the middle take no depth");
    if (face != static_cast<int>(Face::middle))
      layer.depth = read_depth(row["depth"], layer.diameter, least_thickness);
    for (const Value& direction : (row.has("angle") ? row["angle"] : row["direction"]).one_or_more()) {
      read_direction(direction, row.has("angle"), reading, layer);
      for (const Face one :
           face == 3 ? std::vector{Face::bottom, Face::top} : std::vector{static_cast<Face>(face)}) {
        layer.face = one;
        section.rebar.push_back(layer);
      }
    }
  }
}

void read_beam_rebar(const Value& table, const Reading& reading, BeamSection& section, double least_depth) {
  using Face = BarRow::Face;
  for (const char* key : {"rebar", "stirrups"}) {
    if (table.has(key) && section.shape.type == ShapeType::general)
      table[key].fail("a general shape has no outline to hold bars");
  }
  for (const Value& row : table.items_of("rebar")) {
    row.only({"face", "count", "diameter", "depth", "side_depth", "material"});
    const int face = row["face"].choice({"bottom", "top", "left", "right", "around", "both", "sides"});
    const std::vector<Face> faces = face == 5   ? std::vector{Face::bottom, Face::top}
                                    : face == 6 ? std::vector{Face::left, Face::right}
                                                : std::vector{static_cast<Face>(face)};
    if ((faces[0] == Face::around) != section.shape.is_round())
      row["face"].fail("a circle or a tube, and no other shape, has its bars \"around\"");
    for (const Face one : faces)
      section.rebar.push_back(read_row(row, reading, section.shape.with_depth(least_depth), one));
    const std::vector<Rod> rods =
        Outline(section.shape.with_depth(least_depth)).rods(section.rebar, reading.model.materials);
    for (size_t i = 0; i < rods.size(); ++i) {
      for (size_t k = 0; k < i; ++k) {
        if (std::hypot(rods[i].y - rods[k].y, rods[i].z - rods[k].z) <
            0.499 * (rods[i].diameter + rods[k].diameter))
          row.fail("these bars run into each other, or into those of an earlier row");
      }
    }
  }
  if (const auto given = table.find("stirrups")) {
    const Value& links = given->only({"diameter", "spacing", "legs", "material"});
    section.stirrups = {
        read_diameter(links["diameter"], reading.model.materials[read_steel(links["material"], reading)]),
        links["spacing"].positive(dim::kLength), links.has("legs") ? links["legs"].count(2, 20) : 2,
        read_steel(links["material"], reading)};
    if (section.stirrups->spacing < section.stirrups->diameter)
      links["spacing"].fail("the stirrups overlap; check the unit");
    if (reading.model.materials[section.stirrups->material].steel.value().Rsw == 0)
      links["material"].fail("the code gives this grade no strength as a stirrup");
  }
}

}  // namespace svod
