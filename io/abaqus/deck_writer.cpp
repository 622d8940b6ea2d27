#include "io/abaqus/deck_writer.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <set>

#include "core/parallel.hpp"
#include "core/text.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

/// Of the square with the radius of gyration of a circle of unit diameter.
constexpr double kSquareSide = std::numbers::sqrt3 / 2;

class DeckWriter {
 public:
  DeckWriter(const Model& model, const DeckActions& actions, Log& log)
      : model_(model), mesh_(model.mesh), actions_(actions), log_(log) {}

  std::string write() {
    refuse_what_has_no_keyword();
    std::string title = model_.title;
    std::ranges::replace(title, '\n', ' ');
    out_ = fmt::format("*HEADING\nSvod: {}\n", title);
    if (!model_.units.length_name.empty())
      out_ += fmt::format("** Units: {}, {}\n", model_.units.length_name, model_.units.force_name);
    out_ += "*NODE, NSET=NALL\n";
    for (int node = 0; node < mesh_.node_count(); ++node)
      out_ += fmt::format("{}, {}\n", node_id(node), numbers(mesh_.points[node], dim::kLength));
    write_elements();
    write_sets();
    write_materials();
    write_constraints();
    write_steps();
    return std::move(out_);
  }

 private:
  [[noreturn]] void refuse(const std::string& what) const {
    throw InputError({model_.file},
                     "a deck for CalculiX cannot hold " + what + "; the mesh alone can go to .msh or .vtu");
  }

  void refuse_what_has_no_keyword() const {
    if (!model_.linear) refuse("cables or nonlinear steps");
    if (!model_.nonlinear.empty()) log_.warn("the nonlinear analyses are left out of the deck");
    if (!model_.foundations.empty()) refuse("a foundation");
    if (!model_.releases.empty()) refuse("end releases");
    if (model_.stages > 1) refuse("supports that change from step to step");
    if (model_.modal && !model_.modal->mass_from.terms.empty()) refuse("loads that are carried as mass");
    if (std::max(std::ranges::max(mesh_.node_ids), std::ranges::max(mesh_.cells, {}, &Cell::id).id) >
        1'000'000'000)
      refuse("ids above a thousand million");
  }

  /// CalculiX reads no more than twenty characters of a number.
  [[nodiscard]] std::string number(double value, const Dimension& dimension = dim::kNone) const {
    return fmt::format("{:.12e}", value / model_.units.scale(dimension) + 0.0);
  }
  [[nodiscard]] std::string numbers(const Vec3& v, const Dimension& dimension = dim::kNone) const {
    return number(v.x, dimension) + ", " + number(v.y, dimension) + ", " + number(v.z, dimension);
  }
  /// Decks count from 1.
  [[nodiscard]] Id node_id(int node) const { return mesh_.node_ids[node] + node_shift_; }

  void write_list(const std::vector<Id>& ids) {
    for (size_t i = 0; i < ids.size(); ++i)
      out_ += fmt::format("{}{}", ids[i], i % 10 == 9 || i + 1 == ids.size() ? "\n" : ", ");
  }

  /// Files an element under its type and its section card, in which "@" stands for the name of the set.
  void add_element(const std::string& type, const std::string& section, Id id, std::span<const int> nodes) {
    const auto [entry, is_new] = group_of_.try_emplace({type, section}, count_of(groups_));
    if (is_new) groups_.push_back({type, section, ""});
    std::string& rows = groups_[entry->second][2];
    rows += std::to_string(id);
    for (const int node : nodes) rows += ", " + std::to_string(node_id(node));
    rows += "\n";
  }

  void warn_of_offsets() const {
    log_.warn(
        "CalculiX moves the loads and supports of an offset section to its centroid, except where sections "
        "meet, so its results may differ");
  }

  [[nodiscard]] std::string shell_card(int cell) const {
    const ShellSection& section = *model_.section(cell)->shell();
    if (section.profile.ribbed() || std::ranges::count(section.profile.factors, 1.0) < 8)
      refuse("smeared ribs or stiffness factors");
    const ShellPlacement place = place_shell(model_, cell);
    const Frame& axes = place.middle.frame;
    if (mid_surface_offset(section, mesh_.centre(cell)) != 0) warn_of_offsets();
    const bool turned = model_.material(cell).orthotropy.has_value();
    return fmt::format(
        "{}*SHELL SECTION, ELSET=@, MATERIAL=M{}, OFFSET={:.6f}{}\n{}\n",
        turned ? fmt::format("*ORIENTATION, NAME=@\n{}, {}\n", numbers(axes.e1), numbers(axes.e2)) : "",
        model_.section(cell)->material + 1,
        0.0 - mid_surface_offset(section, mesh_.centre(cell)) / place.thickness,
        turned ? ", ORIENTATION=@" : "", number(place.thickness, dim::kLength));
  }

  /// A T, an I and an L become rectangles on the same nodes, which is how CalculiX builds them.
  [[nodiscard]] std::vector<std::string> beam_cards(int cell) const {
    const BeamShape s = model_.section(cell)->beam()->shape_at(mesh_.centre(cell));
    const BeamProperties p = s.properties();
    const BeamAxis axis = place_line(model_, cell);
    const Vec3 offset = axis.frame.to_local(axis.arm(0.5));
    const std::string direction = fmt::format("{:.9f}, {:.9f}, {:.9f}\n", axis.frame.e2.x + 0.0,
                                              axis.frame.e2.y + 0.0, axis.frame.e2.z + 0.0);
    if (norm(offset) > 0) warn_of_offsets();
    const auto card = [&](double width, double depth, double y, double z) {
      return fmt::format(
          "*BEAM SECTION, ELSET=@, MATERIAL=M{}{}, SECTION=RECT, OFFSET1={:.6f}, OFFSET2={:.6f}\n{}, {}\n{}",
          model_.section(cell)->material + 1, s.type == ShapeType::circle ? "ROUND" : "",
          0.0 - (offset.y + y) / width, 0.0 - (offset.z + z) / depth, number(width, dim::kLength),
          number(depth, dim::kLength), direction);
    };
    if (s.type == ShapeType::rectangle) return {card(s.width, s.depth, 0, 0)};
    if (s.type == ShapeType::circle) {
      log_.warn(
          "CalculiX has no round B31, so round beams are written as squares with the same EA, EI and mass");
      return {card(kSquareSide * s.depth, kSquareSide * s.depth, 0, 0)};
    }
    if (s.type == ShapeType::tee || s.type == ShapeType::i || s.type == ShapeType::angle) {
      const double clear = s.depth - s.flange - s.bottom_flange,
                   aside = s.type == ShapeType::angle ? (s.width - s.web) / 2 : 0;
      const double flange_y = aside * s.web * clear / p.area;
      std::vector cards{card(s.width, s.flange, flange_y, p.top - s.flange / 2),
                        card(s.web, clear, flange_y - aside, p.top - s.flange - clear / 2)};
      if (s.type == ShapeType::i)
        cards.push_back(card(s.bottom_width, s.bottom_flange, 0, s.bottom_flange / 2 - p.bottom));
      return cards;
    }
    if (norm(offset) > 0) refuse("a box, tube or general section with an offset");
    log_.warn(
        "box, tube and general sections are written as *BEAM GENERAL SECTION, which Abaqus reads and "
        "CalculiX does not");
    const Material& material = model_.material(cell);
    return {fmt::format("*BEAM GENERAL SECTION, ELSET=@, SECTION=GENERAL, DENSITY={}\n{}, {}, {}\n{}{}, {}\n",
                        number(material.density.value_or(0), dim::kDensity), number(p.area, dim::kArea),
                        numbers({p.Iy, p.Iyz, p.Iz}, dim::kInertia), number(p.J, dim::kInertia), direction,
                        number(material.E, dim::kStress), number(material.G(), dim::kStress))};
  }

  [[nodiscard]] std::string stiffness(double value, int freedom) const {
    return number(value, freedom < 3 ? dim::kLineForce : dim::kMoment);
  }

  void add_cell(int c) {
    const Cell& cell = mesh_.cells[c];
    const Section& section = *model_.section(c);
    std::vector<std::string> cards;
    std::string type = "SPRING2";
    if (section.shell() != nullptr) {
      type = cell.count == 3 ? "S3" : "S4";
      cards = {shell_card(c)};
    } else if (section.beam() != nullptr) {
      type = "B31";
      cards = beam_cards(c);
    } else if (section.truss() != nullptr) {
      type = "T3D2";
      cards = {fmt::format("*SOLID SECTION, ELSET=@, MATERIAL=M{}\n{}\n", section.material + 1,
                           number(section.truss()->area, dim::kArea))};
    } else if (section.spring()->axial > 0) {
      type = "SPRINGA";
      cards = {fmt::format("*SPRING, ELSET=@\n\n{}\n", stiffness(section.spring()->axial, 0))};
    } else if (section.spring()->on_arms && mesh_.measure(c) > 0) {
      refuse("a spring of six freedoms between nodes that are apart");
    }
    for (int k = 0; type == "SPRING2" && k < 6; ++k) {
      if (section.spring()->stiffness[k] > 0)
        cards.push_back(fmt::format("*SPRING, ELSET=@\n{0}, {0}\n{1}\n", k + 1,
                                    stiffness(section.spring()->stiffness[k], k)));
    }
    for (const std::string& card : cards)
      add_element(type, card,
                  ids_of_cell_[c].emplace_back(ids_of_cell_[c].empty() && cell.id > 0 ? cell.id : ++last_id_),
                  cell.nodes());
  }

  void write_elements() {
    ids_of_cell_.resize(mesh_.cells.size());
    for (int c = 0; c < mesh_.cell_count(); ++c) {
      if (model_.section(c) != nullptr) add_cell(c);
    }
    for (const GroundSpring& spring : model_.springs) {
      const bool turned = !(spring.axes.e1 == kAxisX && spring.axes.e2 == kAxisY);
      const std::string axes = turned ? fmt::format("*ORIENTATION, NAME=@\n{}, {}\n", numbers(spring.axes.e1),
                                                    numbers(spring.axes.e2))
                                      : "";
      for (int k = 0; k < 6; ++k) {
        if (spring.stiffness[k] == 0) continue;
        add_element("SPRING1",
                    fmt::format("{}*SPRING, ELSET=@{}\n{}\n{}\n", axes, turned ? ", ORIENTATION=@" : "",
                                k + 1, stiffness(spring.stiffness[k], k)),
                    ++last_id_, {&spring.node, 1});
      }
    }
    for (const PointMass& mass : model_.masses) {
      if (norm(mass.inertia) > 0) refuse("a rotary inertia");
      add_element("MASS", fmt::format("*MASS, ELSET=@\n{}\n", number(mass.mass, dim::kMass)), ++last_id_,
                  {&mass.node, 1});
    }
    for (size_t g = 0; g < groups_.size(); ++g) {
      out_ += fmt::format("*ELEMENT, TYPE={}, ELSET=SECTION{}\n{}", groups_[g][0], g + 1, groups_[g][2]);
      replace_all(groups_[g][1], "@", fmt::format("SECTION{}", g + 1));
    }
  }

  /// A name that both programs take, and that no other set has in any letter case.
  static std::string set_name(std::string name, std::set<std::string>& used) {
    std::ranges::replace_if(
        name, [](unsigned char c) { return std::isalnum(c) == 0 && c != '-'; }, '_');
    if (name.empty() || std::isalpha(static_cast<unsigned char>(name[0])) == 0 ||
        lower_case(name).starts_with("section"))
      name = "SET_" + name;
    name.resize(std::min<size_t>(name.size(), 60));
    const std::string stem = name;
    for (int copy = 2; !used.insert(lower_case(name)).second; ++copy) name = fmt::format("{}_{}", stem, copy);
    return name;
  }

  void write_sets() {
    std::set<std::string> node_names{"nall"}, element_names;
    for (const auto& [name, nodes] : mesh_.node_sets) {
      std::vector<Id> ids;
      for (const int node : nodes) ids.push_back(node_id(node));
      if (!ids.empty()) out_ += fmt::format("*NSET, NSET={}\n", set_name(name, node_names));
      write_list(ids);
    }
    for (const auto& [name, cells] : mesh_.element_sets) {
      std::vector<Id> ids;
      for (const int cell : cells)
        ids.insert(ids.end(), ids_of_cell_[cell].begin(), ids_of_cell_[cell].end());
      if (!ids.empty()) out_ += fmt::format("*ELSET, ELSET={}\n", set_name(name, element_names));
      write_list(ids);
    }
  }

  void write_materials() {
    for (int m = 0; m < count_of(model_.materials); ++m) {
      const Material& material = model_.materials[m];
      if (std::ranges::count(model_.sections, m, &Section::material) == 0) continue;
      out_ += fmt::format("*MATERIAL, NAME=M{}\n", m + 1);
      if (const auto& o = material.orthotropy) {
        out_ += fmt::format("*ELASTIC, TYPE=ENGINEERING CONSTANTS\n{}, {}, 0., 0., {}, {}\n{}\n",
                            numbers({material.E, o->E2, o->E2}, dim::kStress), number(material.nu),
                            number(o->G12, dim::kStress), number(o->G13, dim::kStress),
                            number(o->G23, dim::kStress));
      } else {
        out_ += fmt::format("*ELASTIC\n{}, {}\n", number(material.E, dim::kStress), number(material.nu));
      }
      if (material.density) out_ += fmt::format("*DENSITY\n{}\n", number(*material.density, dim::kDensity));
    }
    for (int m = 0; m < count_of(model_.materials); ++m) {
      const auto is_round = [&](const Section& s) {
        return s.material == m && s.beam() != nullptr && s.beam()->shape.type == ShapeType::circle;
      };
      if (std::ranges::none_of(model_.sections, is_round)) continue;
      const Material& material = model_.materials[m];
      const double factor = kPi / 4 / square(kSquareSide);
      out_ += fmt::format("*MATERIAL, NAME=M{}ROUND\n*ELASTIC\n{}, {}\n", m + 1,
                          number(factor * material.E, dim::kStress), number(material.nu));
      if (material.density)
        out_ += fmt::format("*DENSITY\n{}\n", number(factor * *material.density, dim::kDensity));
    }
    for (const auto& group : groups_) out_ += group[1];
  }

  [[nodiscard]] double size_of(int freedom) const { return freedom < 3 ? model_.units.length : 1; }

  void write_constraints() {
    std::string held, equations;
    for (const auto& [node, freedom, masters] : actions_.dependents) {
      if (masters.empty()) held += fmt::format("{0}, {1}, {1}\n", node_id(node), freedom + 1);
      if (masters.empty()) continue;
      if (freedom >= 3 || std::ranges::any_of(masters, [](const auto& term) { return term.freedom >= 3; })) {
        log_.warn(
            "links, hinges or skew supports tie rotations in *EQUATION, which Abaqus obeys and CalculiX 2.20 "
            "ignores without a message");
      }
      equations += fmt::format("{}\n{}, {}, 1.\n", masters.size() + 1, node_id(node), freedom + 1);
      for (const auto& term : masters) {
        equations += fmt::format("{}, {}, {}\n", node_id(term.node), term.freedom + 1,
                                 number(-term.coefficient * size_of(term.freedom) / size_of(freedom)));
      }
    }
    if (!held.empty()) out_ += "*BOUNDARY\n" + held;
    if (!equations.empty()) out_ += "*EQUATION\n" + equations;
  }

  /// `step` is the loading, if there is one.
  void write_step(const std::string& name, const std::string& procedure, const DeckActions::Step* step,
                  bool perturbation) {
    out_ += fmt::format("** {}\n*STEP{}\n{}", name, perturbation ? ", PERTURBATION" : "", procedure);
    std::string moved;
    for (const auto& [node, freedom, masters] :
         step != nullptr ? actions_.dependents : std::vector<DeckActions::Dependent>{}) {
      const auto settles = [n = node, k = freedom](const DeckActions::Step& s) {
        return s.settlements[n][k] != 0;
      };
      if (std::ranges::none_of(actions_.steps, settles)) continue;
      if (!masters.empty()) refuse("a displacement of a skew support or of linked nodes");
      moved += fmt::format("{0}, {1}, {1}, {2}\n", node_id(node), freedom + 1,
                           number(step->settlements[node][freedom] / size_of(freedom)));
    }
    if (!moved.empty()) out_ += "*BOUNDARY\n" + moved;
    if (step != nullptr) write_loads(step->loads);
    out_ += "*NODE FILE\nU\n*END STEP\n";
  }

  void write_loads(std::vector<Six> loads) {
    // CalculiX stops at a moment on a held rotation.
    for (const auto& [node, freedom, masters] : actions_.dependents) {
      if (freedom >= 3 && masters.empty()) loads[node][freedom] = 0;
    }
    const double extent = mesh_.extent();
    double largest = 0;
    for (const Six& load : loads)
      largest = std::max(largest, norm(linear_part(load)) + norm(angular_part(load)) / extent);
    out_ += "*CLOAD, OP=NEW\n";
    for (int node = 0; node < mesh_.node_count(); ++node) {
      for (int k = 0; k < 6; ++k) {
        if (std::abs(loads[node][k]) <= 1e-11 * largest * (k < 3 ? 1 : extent)) continue;
        out_ += fmt::format("{}, {}, {}\n", node_id(node), k + 1,
                            number(loads[node][k], k < 3 ? dim::kForce : dim::kMoment));
      }
    }
  }

  void write_steps() {
    const std::vector<Combination> loadings = model_.loadings();
    const auto step_of = [&](const Combination& loading) {
      return &actions_
                  .steps[std::ranges::find(loadings, loading.name, &Combination::name) - loadings.begin()];
    };
    const auto write_static = [&](const Combination& loading) {
      write_step(loading.name, "*STATIC\n", step_of(loading), false);
    };
    std::ranges::for_each(loadings, write_static);
    // Only a perturbation step takes the static step before it as a preload.
    for (const BucklingRequest& request : model_.buckling) {
      if (request.fixed) write_static(*request.fixed);
      write_step("buckling under " + request.load.name, fmt::format("*BUCKLE\n{}, 1.e-6\n", request.modes),
                 step_of(request.load), request.fixed.has_value());
    }
    if (const auto& modal = model_.modal) {
      if (modal->fixed) write_static(*modal->fixed);
      write_step("natural modes", fmt::format("*FREQUENCY\n{}\n", modal->modes), nullptr,
                 modal->fixed.has_value());
    }
    for (const LoadCase& load_case : model_.cases) {
      if (!load_case.strains.empty())
        log_.warn(
            "temperature and shrinkage are written as nodal loads: the deck gives their displacements, but "
            "not their stresses");
      if (!model_.buckling.empty() &&
          std::ranges::count(load_case.distributed, DistributedLoad::Type::pressure, &DistributedLoad::type) >
              0) {
        log_.warn("pressure is written as nodal loads, which do not follow the surface in buckling");
      }
    }
  }

  const Model& model_;
  const Mesh& mesh_;
  const DeckActions& actions_;
  Log& log_;
  std::string out_;
  Id node_shift_ = std::ranges::min(mesh_.node_ids) == 0 ? 1 : 0,
     last_id_ = std::ranges::max(mesh_.cells, {}, &Cell::id).id;
  std::map<std::pair<std::string, std::string>, int> group_of_;
  std::vector<std::array<std::string, 3>> groups_;  ///< type, section card, rows of elements
  std::vector<std::vector<Id>> ids_of_cell_;
};

}  // namespace

std::string write_deck(const Model& model, const DeckActions& actions, Log& log) {
  return DeckWriter(model, actions, log).write();
}

}  // namespace svod
