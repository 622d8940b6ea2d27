#pragma once

#include <bitset>

#include "core/log.hpp"
#include "io/toml/value.hpp"
#include "model/model.hpp"

namespace svod {

/// A model while it is being read, and the lookups that every part of the file shares.
class Reading {
 public:
  Reading(const Document& source, Log& run_log) : document(source), log(run_log) {}

  /// The cells of one element set or of a list of them, ascending.
  std::vector<int> cells(const Value& on);
  /// The same as a flag for each cell of the mesh.
  std::vector<bool> covers(const Value& on);
  /// The nodes of node sets, or of element sets, ascending.
  std::vector<int> nodes(const Value& on);
  /// The lines of an element set, or the edges of shell cells between the nodes of a node set, by their
  /// nodes.
  std::vector<std::pair<int, int>> edges(const Value& name);
  /// A node by its id, or by a set that holds it alone.
  int node(const Value& reference);
  [[nodiscard]] int material(const Value& name) const;
  /// A case or a combination by its name.
  [[nodiscard]] Combination loading(const Value& name) const;
  /// A table of factors on cases.
  [[nodiscard]] std::vector<Combination::Term> terms(const Value& factors) const;

  /// Fails at `where` unless every one of `some_cells` passes `test`. The message is "element N " + `fault`.
  void require_all(const Value& where, const std::vector<int>& some_cells,
                   const std::function<bool(int)>& test, const std::string& fault) const;
  /// Warns at `where` if one of the nodes belongs to no element with a section and to no link.
  void warn_if_loose(const Value& where, const std::vector<int>& some_nodes);
  /// Whether anything but a set has named the cell.
  [[nodiscard]] bool is_used(int cell) const { return cell < std::ssize(used_) && used_[cell]; }
  void forget_uses() { used_.clear(); }

  const Document& document;
  Log& log;
  Model model;
  ErrorList errors;
  bool has_mesh = false;                   ///< false until the geometry has been read without error
  std::map<Id, SourcePosition> cell_rows;  ///< of the elements that the model file lists
  bool has_sections = false;               ///< the same for the sections

  /// Skips the item that is being read if an error has left the sections in doubt.
  void need_sections() const {
    if (!has_sections) throw FollowsFromError();
  }

  /// Reads each item or entry under `key`, and goes on after an error in one.
  void each_item(const Value& parent, const std::string& key, const std::function<void(const Value&)>& read);
  void each_entry(const Value& parent, const std::string& key,
                  const std::function<void(const std::string&, const Value&)>& read);
  /// Warns if a value lies outside the range of real structures.
  void warn_unless_within(const Value& where, double value, double least, double most,
                          const char* unit) const;

 private:
  const std::vector<int>& element_set(const Value& name, const std::vector<std::string>& other_names);
  void mark_used(const std::vector<int>& some_cells);

  std::vector<bool> used_, connected_;
};

/// Sets the document's parameters from its `[parameters]`, some of which `overrides` replace.
void read_parameters(Document& document, const Parameters& overrides);
std::bitset<6> read_freedoms(const Value& names);
Axes read_axes(const Value& value);
/// A box, or a convex polygon in plan, as the half-spaces that bound it.
std::vector<HalfSpace> read_region(const Value& value);

// The parts of the file, in the order in which they are read. Each takes the root table.
void read_geometry(const Value& root, Reading& reading);
void read_materials(const Value& root, Reading& reading);
void read_sections(const Value& root, Reading& reading);
void read_connections(const Value& root, Reading& reading);
void read_supports(const Value& root, Reading& reading);
void read_check(const Value& root, Reading& reading);
void read_cases(const Value& root, Reading& reading);
void read_requests(const Value& root, Reading& reading);

void read_nonlinear(const Value& table, Reading& reading);
void require_nonlinear_for_cables(const Value& root, Reading& reading);
void read_roof(const Value& table, bool has_mesh, Model& model);
Six read_spring_stiffness(const Value& table);
void read_shell_rebar(const Value& rows, const Reading& reading, ShellSection& section,
                      double least_thickness);
void read_beam_rebar(const Value& table, const Reading& reading, BeamSection& section, double least_depth);
Tendon read_prestress(const Value& table, Reading& reading);
/// The material of that name, which must be a grade of reinforcement.
int read_steel(const Value& name, const Reading& reading);
double read_diameter(const Value& value);
/// One in which that steel is made.
double read_diameter(const Value& value, const Material& steel);
/// From the `area` or the `spacing` of a table.
double read_area_per_width(const Value& table, double diameter);
/// Fails at `where` if the point is further from the shell than `reach` and about one element.
void require_on_shell(const Value& where, const Mesh& mesh, const Vec3& point, double reach);
/// The names in an `on`, as one.
std::string set_name(const Value& on);
bool generates_combinations(const Value& root);

}  // namespace svod
