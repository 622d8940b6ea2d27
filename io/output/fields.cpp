#include "io/output/fields.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "core/parallel.hpp"
#include "io/output/hdf5_file.hpp"
#include "model/placement.hpp"

namespace svod {
namespace {

using Values = std::vector<double>;

/// The vectors `row(i)` for i in [0, count), one after another.
template <class Row>
Values tabulate(int count, const Row& row) {
  Values values(3 * static_cast<size_t>(count));
  parallel_for(count, 4096, [&](int i) {
    const Vec3 v = row(i);
    std::ranges::copy(std::array{v.x, v.y, v.z}, values.begin() + 3 * std::ptrdiff_t{i});
  });
  return values;
}

template <class Array>
std::span<const double> flat(const std::vector<Array>& rows) {
  return {reinterpret_cast<const double*>(rows.data()), rows.size() * (sizeof(Array) / sizeof(double))};
}

Vec3 components(const Tensor2& t) {
  return {t.xx, t.yy, t.xy};
}
Vec3 principal_values(const Tensor2& t) {
  return {t.major(), t.minor(), t.major_angle()};
}

std::string xml_escaped(const std::string& text) {
  std::string result;
  for (const char c : text)
    result += c == '&'   ? "&amp;"
              : c == '<' ? "&lt;"
              : c == '>' ? "&gt;"
              : c == '"' ? "&quot;"
                         : std::string(1, c);
  return result;
}

class FieldWriter {
 public:
  FieldWriter(const std::filesystem::path& path, std::string name, const Model& model, const Results& results)
      : file_(path),
        name_(std::move(name)),
        model_(model),
        mesh_(model.mesh),
        results_(results),
        layout_(results.layout) {}

  std::string write(const Findings& findings) {
    file_.label("format", kFieldsFormat);
    file_.label("program", "Svod " SVOD_VERSION);
    file_.label("title", model_.title);
    write_mesh();
    write_points();
    write_members();
    write_statics();
    for (const Spectrum& spectrum : results_.buckling)
      write_modes("buckling/" + spectrum.name, "factors", spectrum);
    if (results_.modal) write_modes("modal", "frequencies", *results_.modal);
    for (const LoadPath& path : results_.paths) write_path(path);
    write_utilisations(findings);
    write_required_steel(findings.required);
    file_.close();
    return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"3.0\">\n<Domain>\n<Grid "
           "Name=\"results\" GridType=\"Uniform\">\n" +
           xdmf_ + "</Grid>\n</Domain>\n</Xdmf>\n";
  }

 private:
  [[nodiscard]] std::string item(const std::string& path, size_t rows, int columns, bool whole) const {
    return fmt::format(
        R"(<DataItem Format="HDF" DataType="{}" Precision="{}" Dimensions="{}{}">{}:/{}</DataItem>)",
        whole ? "Int" : "Float", whole ? 4 : 8, rows, columns > 1 ? fmt::format(" {}", columns) : "", name_,
        xml_escaped(path));
  }

  /// Writes `group/name` and shows it as "title: name".
  void show(const std::string& group, const std::string& title, const std::string& name, const Values& values,
            const char* centre = "Node", int columns = 3) {
    file_.write(group + "/" + name, values, columns > 1 ? Hdf5File::Columns{3} : Hdf5File::Columns{});
    xdmf_ += fmt::format("<Attribute Name=\"{}\" AttributeType=\"{}\" Center=\"{}\">{}</Attribute>\n",
                         xml_escaped(title.empty() ? name : title + ": " + name),
                         columns > 1 ? "Vector" : "Scalar", centre,
                         item(group + "/" + name, values.size() / columns, columns, false));
  }

  void write_sets(const std::string& group, const std::map<std::string, std::vector<int>>& sets) {
    std::vector<std::string> names;
    std::vector<int> starts{0}, members;
    for (const auto& [name, set] : sets) {
      names.push_back(name);
      members.insert(members.end(), set.begin(), set.end());
      starts.push_back(count_of(members));
    }
    file_.write(group + "/names", names);
    file_.write(group + "/starts", starts);
    file_.write(group + "/members", members);
  }

  void write_mesh() {
    std::vector<Id> ids;
    std::vector<int> nodes;
    for (const Cell& cell : mesh_.cells) {
      ids.push_back(cell.id);
      for (int k = 0; k < 4; ++k) nodes.push_back(k < cell.count ? cell.node[k] : -1);
    }
    std::vector<std::string> sections;
    for (const Section& section : model_.sections) sections.push_back(section.set);
    file_.write("mesh/node_ids", mesh_.node_ids);
    file_.write("mesh/coordinates", flat(mesh_.points), {3});
    file_.write("mesh/element_ids", ids);
    file_.write("mesh/connectivity", nodes, {4});
    file_.write("mesh/section", model_.section_of);
    file_.write("mesh/section_names", sections);
    write_sets("mesh/node_sets", mesh_.node_sets);
    write_sets("mesh/element_sets", mesh_.element_sets);
  }

  /// The result points of the shells, then one for each other node of a line.
  void write_points() {
    std::vector<int> point_at(mesh_.points.size(), -1), of_corner, topology;
    for (const ResultPoint& point : layout_.points) {
      if (point_at[point.node] < 0) point_at[point.node] = count_of(nodes_);
      nodes_.push_back(point.node);
    }
    for (int c = 0; c < mesh_.cell_count(); ++c) {
      const Cell& cell = mesh_.cells[c];
      if (!cell.is_surface())
        topology.push_back(2);  // XDMF: a polyline of, then, two points; 4 and 5 are surfaces
      topology.push_back(cell.is_surface() ? cell.count + 1 : 2);
      for (int k = 0; k < cell.count; ++k) {
        if (point_at[cell.node[k]] < 0) {
          point_at[cell.node[k]] = count_of(nodes_);
          nodes_.push_back(cell.node[k]);
        }
        topology.push_back(cell.is_surface() ? layout_.point_of[c][k] : point_at[cell.node[k]]);
        of_corner.push_back(topology.back());
      }
      of_corner.resize(4 * (static_cast<size_t>(c) + 1), -1);
    }
    file_.write("points/node", nodes_);
    file_.write("points/connectivity", of_corner, {4});
    file_.write("points/xdmf_topology", topology);
    file_.write("points/coordinates",
                tabulate(count_of(nodes_), [&](int p) { return mesh_.points[nodes_[p]]; }), {3});
    xdmf_ += fmt::format(
        "<Topology TopologyType=\"Mixed\" NumberOfElements=\"{}\">{}</Topology>\n<Geometry "
        "GeometryType=\"XYZ\">{}</Geometry>\n",
        mesh_.cell_count(), item("points/xdmf_topology", topology.size(), 1, true),
        item("points/coordinates", nodes_.size(), 3, false));
    if (layout_.points.empty()) return;
    Values thickness(nodes_.size());
    for (size_t p = 0; p < layout_.points.size(); ++p) thickness[p] = layout_.points[p].thickness;
    show("points", "", "thickness", thickness, "Node", 1);
    show("points", "", "axis1", on_shell([&](int p) { return layout_.points[p].frame.e1; }));
    show("points", "", "normal", on_shell([&](int p) { return layout_.points[p].frame.e3; }));
  }

  template <class Row>
  [[nodiscard]] Values on_shell(const Row& row) const {
    return tabulate(count_of(nodes_), [&](int p) { return p < count_of(layout_.points) ? row(p) : Vec3{}; });
  }

  [[nodiscard]] Values translations(const std::vector<Six>& displacements) const {
    return tabulate(count_of(nodes_), [&](int p) { return linear_part(displacements[nodes_[p]]); });
  }

  void write_members() {
    std::vector<Frame> axes;
    for (const int cell : layout_.members) axes.push_back(member_axes(model_, cell));
    file_.write("members/element", layout_.members);
    file_.write("members/axes", flat(axes), {3, 3});
    file_.write("ribs/element", layout_.ribs);
  }

  /// The fields of a state that have envelopes.
  [[nodiscard]] std::map<std::string, Values> point_fields(const LoadState& state) const {
    std::map<std::string, Values> fields{{"displacement", translations(state.displacements)}};
    if (layout_.points.empty()) return fields;
    const auto& r = state.shell;
    fields["N"] = on_shell([&](int p) { return components(r[p].N); });
    fields["M"] = on_shell([&](int p) { return components(r[p].M); });
    fields["Q"] = on_shell([&](int p) { return Vec3{r[p].Q1, r[p].Q2, std::hypot(r[p].Q1, r[p].Q2)}; });
    fields["principal_N"] = on_shell([&](int p) { return principal_values(r[p].N); });
    fields["principal_M"] = on_shell([&](int p) { return principal_values(r[p].M); });
    for (const int side : {-1, 1}) {
      fields[side > 0 ? "stress_top" : "stress_bottom"] = on_shell([&](int p) {
        const ResultPoint& point = layout_.points[p];
        const double solid = model_.section(point.cell)->shell()->profile.ribbed()
                                 ? std::numeric_limits<double>::quiet_NaN()
                                 : 1;
        return solid * components(r[p].face_stress(point.thickness, side));
      });
    }
    return fields;
  }

  void show_members(const std::string& group, const std::string& title, const LoadState& state) {
    if (layout_.members.empty()) return;
    std::vector<Vec3> force(mesh_.cells.size()), moment(mesh_.cells.size());
    for (size_t m = 0; m < layout_.members.size(); ++m) {
      force[layout_.members[m]] = linear_part(state.members[m][2]);
      moment[layout_.members[m]] = angular_part(state.members[m][2]);
    }
    show(group + "/elements", title, "force", {flat(force).begin(), flat(force).end()}, "Cell");
    show(group + "/elements", title, "moment", {flat(moment).begin(), flat(moment).end()}, "Cell");
  }

  struct Envelope {
    Hdf5File::Columns columns;
    std::vector<Extremes> values;
  };

  void write_statics() {
    const std::vector<Combination> loadings = linear_loadings(model_);
    const std::vector<int> enveloped = enveloped_loadings(model_);
    std::map<std::string, Envelope> envelopes;
    std::vector<std::string> names;
    for (int l = 0; l < count_of(loadings); ++l) {
      const std::string& name = names.emplace_back(loadings[l].name);
      const std::string group = "static/" + name;
      const auto envelop = [&](const std::string& field, std::span<const double> values,
                               const Hdf5File::Columns& columns) {
        if (enveloped.empty() || l < enveloped.front()) return;
        Envelope& envelope = envelopes[field];
        envelope.columns = columns;
        envelope.values.resize(values.size());
        for (size_t i = 0; i < values.size(); ++i) envelope.values[i].include(values[i], l);
      };
      const auto write = [&](const std::string& field, std::span<const double> values,
                             const Hdf5File::Columns& columns) {
        file_.write(group + "/" + field, values, columns);
        envelop(field, values, columns);
      };
      const LoadState state = results_.state(loadings[l]);
      file_.write(group + "/displacements", flat(state.displacements), {6});
      write("reactions", flat(state.reactions), {6});
      write("member_forces", flat(state.members), {std::tuple_size_v<Stations>, 6});
      write("rib_forces", flat(state.ribs), {6});
      for (const auto& [field, values] : point_fields(state)) {
        show(group + "/points", name, field, values);
        envelop("points/" + field, values, {3});
      }
      show_members(group, name, state);
    }
    file_.write("loadings", names);
    for (const auto& [field, envelope] : envelopes) write_envelope(field, envelope);
  }

  void write_envelope(const std::string& field, const Envelope& envelope) {
    for (const bool least : {true, false}) {
      Values values;
      std::vector<int> from;
      for (const Extremes& e : envelope.values) {
        values.push_back(least ? e.min : e.max);
        from.push_back(least ? e.min_from : e.max_from);
      }
      const std::string side = least ? "min" : "max";
      if (field.starts_with("points/")) {
        show("envelope/" + side + "/points", "envelope " + side, field.substr(7), values);
      } else {
        file_.write(fmt::format("envelope/{}/{}", side, field), values, envelope.columns);
      }
      file_.write(fmt::format("envelope/{}_from/{}", side, field), from, envelope.columns);
    }
  }

  void write_modes(const std::string& group, const std::string& value_name, const Spectrum& spectrum) {
    Values values, shapes;
    for (const Mode& mode : spectrum.modes) {
      values.push_back(mode.value);
      shapes.insert(shapes.end(), flat(mode.shape).begin(), flat(mode.shape).end());
      show(group + "/points", group, fmt::format("mode_{}", values.size()), translations(mode.shape));
    }
    file_.write(group + "/" + value_name, values);
    file_.write(group + "/modes", shapes, {mesh_.points.size(), 6});
  }

  void write_path(const LoadPath& path) {
    const std::string group = "nonlinear/" + path.name;
    Values factors, displacements;
    for (const PathStep& step : path.steps) {
      factors.push_back(step.factor);
      displacements.insert(displacements.end(), flat(step.displacements).begin(),
                           flat(step.displacements).end());
    }
    file_.write(group + "/factors", factors);
    file_.write(group + "/displacements", displacements, {mesh_.points.size(), 6});
    const auto write = [&](const std::string& which, const LoadState& state) {
      const std::string own = group + "/" + which, title = fmt::format("nonlinear {}, {}", path.name, which);
      file_.write(own + "/displacements", flat(state.displacements), {6});
      file_.write(own + "/reactions", flat(state.reactions), {6});
      file_.write(own + "/member_forces", flat(state.members), {std::tuple_size_v<Stations>, 6});
      for (const auto& [field, values] : point_fields(state)) show(own + "/points", title, field, values);
      show_members(own, title, state);
    };
    if (path.peak) write("peak", *path.peak);
    if (path.last) write("last", *path.last);
  }

  void write_utilisations(const Findings& findings) {
    std::vector<const Provision*> known;
    const auto write = [&](CheckKind kind, const std::vector<Utilisation>& field, bool at_points) {
      const size_t count = at_points ? nodes_.size() : field.size();
      Values values(count, std::numeric_limits<double>::quiet_NaN());
      std::vector<int> loadings(count, -1), provisions(count, -1);
      for (size_t i = 0; i < field.size(); ++i) {
        if (field[i].value < 0) continue;
        values[i] = field[i].value;
        loadings[i] = count_of(model_.cases) + field[i].combination;
        provisions[i] = static_cast<int>(std::ranges::find(known, field[i].provision) - known.begin());
        if (provisions[i] == count_of(known)) known.push_back(field[i].provision);
      }
      const std::string group = fmt::format("checks/{}/{}", name(kind), at_points ? "points" : "elements");
      show(group, fmt::format("{} of {}", name(kind), at_points ? "shells" : "members"), "utilisation",
           values, at_points ? "Node" : "Cell", 1);
      file_.write(group + "/combination", loadings);
      file_.write(group + "/clause", provisions);
    };
    for (const auto& [kind, field] : findings.fields) {
      if (!layout_.points.empty()) write(kind, field.points, true);
      if (!layout_.members.empty()) write(kind, field.lines, false);
    }
    std::vector<std::string> names;
    names.reserve(known.size());
    for (const Provision* p : known) names.push_back(fmt::format("{} {}: {}", p->norm, p->clause, p->title));
    if (!names.empty()) file_.write("checks/clauses", names);
  }

  void write_required_steel(const RequiredSteel& steel) {
    const auto write = [&](const std::string& need, const auto& field, const auto& names, bool at_points) {
      for (size_t column = 0; column < names.size() && !field.empty(); ++column) {
        Values values(at_points ? nodes_.size() : field.size());
        for (size_t i = 0; i < field.size(); ++i) values[i] = field[i][column];
        show(fmt::format("design/{}/{}", need, at_points ? "points" : "elements"), "steel, " + need,
             names[column], values, at_points ? "Node" : "Cell", 1);
      }
    };
    const std::array layers{"bottom_1", "bottom_2", "top_1", "top_2"};
    const std::array rows{"bottom", "top", "stirrups"};
    write("strength", steel.shell_strength, layers, true);
    write("required", steel.shell, layers, true);
    write("strength", steel.beam_strength, rows, false);
    write("required", steel.beam, rows, false);
  }

  Hdf5File file_;
  std::string name_, xdmf_;
  const Model& model_;
  const Mesh& mesh_;
  const Results& results_;
  const ResultLayout& layout_;
  std::vector<int> nodes_;  ///< of each point
};

}  // namespace

std::string write_fields(const std::filesystem::path& path, const std::string& name, const Model& model,
                         const Results& results, const Findings& findings) {
  return FieldWriter(path, name, model, results).write(findings);
}

}  // namespace svod
