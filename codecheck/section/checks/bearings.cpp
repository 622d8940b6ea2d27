#include "codecheck/section/checks/bearings.hpp"

#include <algorithm>
#include <set>

#include "codecheck/section/checks/judges.hpp"
#include "core/parallel.hpp"
#include "meshes/holes.hpp"

namespace svod {
namespace {

/// The reach of the punching check from the side of a bearing, in thicknesses: about 2.5 h0.
constexpr double kPunchingReach = 2;

std::optional<std::array<double, 2>> sides_of_column(const Model& model, int cell, const Vec3& at) {
  const BeamSection* beam = model.section(cell)->beam();
  if (beam == nullptr || beam->shape.type == ShapeType::general) return std::nullopt;
  const BeamShape shape = beam->shape_at(at);
  if (shape.is_round()) return std::array{0.8 * shape.depth, 0.8 * shape.depth};
  return std::array{shape.type == ShapeType::tee || shape.type == ShapeType::angle ? shape.web : shape.width,
                    shape.depth};
}

EdgeDistances edges_near(const Context& context, int node, double reach) {
  const Mesh& mesh = context.model.mesh;
  const Vec3& centre = mesh.points[node];
  std::vector<std::pair<double, Vec3>> edges;  // the distance and the inward direction of each
  std::set<int> seen{node};
  for (std::vector<int> open{node}; !open.empty();) {
    const int from = open.back();
    open.pop_back();
    for (const int c : context.incidence.at(from)) {
      const Cell& cell = mesh.cells[c];
      if (!cell.is_surface()) continue;
      for (int k = 0; k < cell.count; ++k) {
        const Vec3 start = mesh.points[cell.node[k]], along = mesh.points[cell.next(k)] - start;
        if (norm(start - centre) < reach && seen.insert(cell.node[k]).second) open.push_back(cell.node[k]);
        int sheets = 0;
        context.incidence.on_edge(cell.node[k], cell.next(k),
                                  [&](int other) { sheets += mesh.cells[other].is_surface() ? 1 : 0; });
        if (sheets > 1) continue;
        const double share = std::clamp(dot(centre - start, along) / dot(along, along), 0.0, 1.0);
        edges.emplace_back(norm(start + share * along - centre), unit(cross(mesh.area_vector(c), along)));
      }
    }
  }
  EdgeDistances result;
  if (edges.empty()) return result;
  const Vec3 first = std::ranges::min(edges, {}, [](const auto& edge) { return edge.first; }).second;
  for (const auto& [distance, inward] : edges) {
    const double turn = dot(inward, first);
    double& least = turn > 0.5 ? result.nearest : turn > -0.9 ? result.beside : result.opposite;
    least = std::min(least, distance);
  }
  return result;
}

std::optional<Bearing> bearing_at(const Context& context, int node) {
  const Model& model = context.model;
  const auto& points = context.results.layout.points;
  Bearing bearing{node};
  for (const int c : context.incidence.at(node)) {
    if (model.section(c) == nullptr) continue;
    if (!model.mesh.cells[c].is_surface()) {
      if (model.section(c)->beam() != nullptr && lies_in_shell(model.mesh, context.incidence, c))
        return std::nullopt;
      bearing.members.push_back(c);
      const auto sides = sides_of_column(model, c, model.mesh.points[node]);
      if (sides && (!bearing.sides || *sides < *bearing.sides)) bearing.sides = sides;
      continue;
    }
    if (!model.material(c).concrete) return std::nullopt;
    const int k = model.mesh.cells[c].corner_of(node), point = context.results.layout.point_of[c][k];
    bearing.share += corner_angle(model.mesh, c, k) / (2 * kPi);
    if (bearing.point < 0 || points[point].thickness < points[bearing.point].thickness) bearing.point = point;
  }
  if (bearing.point < 0) return std::nullopt;
  if (context.settings.bearings.contains(node)) bearing.sides = context.settings.bearings.at(node);
  bearing.edges = edges_near(
      context, node,
      3 * (std::ranges::max(bearing.sides.value_or(std::array{0.0, 0.0})) + points[bearing.point].thickness));
  return bearing;
}

Six action_on(const Context& context, const Bearing& bearing, const Situation& situation) {
  const Model& model = context.model;
  Six action{};
  for (const auto& [load_case, factor] : situation.loading.terms) {
    add_scaled(action, factor, context.results.cases[load_case].reactions[bearing.node]);
    for (const NodalLoad& load : model.cases[load_case].nodal) {
      if (load.node == bearing.node) add_scaled(action, factor, load.action);
    }
  }

  for (const int cell : bearing.members) {
    const Stations& stations = situation.state.members[context.results.layout.member_of(cell)];
    const bool at_start = model.mesh.cells[cell].node[0] == bearing.node;
    const Six& f = at_start ? stations.front() : stations.back();
    const Frame axes = member_axes(model, cell);
    const auto global = [&](const Vec3& v) { return v.x * axes.e1 + v.y * axes.e2 + v.z * axes.e3; };
    add_scaled(action, at_start ? 1 : -1, join(global(linear_part(f)), global(angular_part(f))));
  }
  return action;
}

bool is_linked(const Model& model, int node) {
  return std::ranges::any_of(model.constraints, [&](const Constraint& c) {
    return c.kind == Constraint::Kind::link && std::ranges::count(c.terms, node, &Constraint::Term::node) > 0;
  });
}

void punching_at(const Context& context, Reporter& report, const std::vector<Bearing>& all, bool sized) {
  std::vector<Bearing> bearings = all;
  std::erase_if(bearings, [&](const Bearing& bearing) { return bearing.sides.has_value() != sized; });
  if (bearings.empty()) return;
  const auto judge_at = [&](int b) {
    const Bearing& bearing = bearings[b];
    if (is_linked(context.model, bearing.node))
      throw NotChecked("a link bears on the plate at a single node");
    const ResultPoint& point = context.results.layout.points[bearing.point];
    return Judge{[&, plate = plate_at(context.model, point.cell, context.model.mesh.centre(point.cell),
                                      point.frame, point.thickness)](const Trial& trial) {
      const Situation& situation = context.strength[trial.situation];
      Six action = action_on(context, bearing, situation), together = action;
      for (const int other : bearing.sharing)
        add_scaled(together, 1, action_on(context, all[other], situation));
      if (std::abs(dot(linear_part(together), point.frame.e3)) >
          std::abs(dot(linear_part(action), point.frame.e3)))
        action = together;
      return punching(
          context.rules, plate,
          {dot(linear_part(action), point.frame.e3), norm(reject(angular_part(action), point.frame.e3)),
           bearing.sides.value_or(std::array{0.0, 0.0}), bearing.share, bearing.edges},
          context.duration_factor(situation, trial.trace), trial.trace);
    }};
  };
  Finding& finding = report.search(
      context.strength, count_of(bearings), [&](int b) { return context.place_of_point(bearings[b].point); },
      judge_at);
  finding.averaged_over.reset();
  if (finding.status != Status::fail || sized) return;
  finding.status = Status::not_checked;
  finding.reason =
      "the plate cannot take this force on a point; give the size of its bearing under [[bearings]]";
}

void punching_of_plates(const Context& context, Reporter& report) {
  const std::vector<Bearing> all = find_bearings(context);
  for (const auto& entry : context.settings.bearings) {
    if (std::ranges::count(all, entry.first, &Bearing::node) > 0) continue;
    report.warn(
        {"", -1, context.model.mesh.points[entry.first]},
        "a size under [[bearings]] is not used, as no lone force or support bears on a concrete plate there");
    break;
  }
  for (const bool sized : {true, false})
    report.attempt({}, [&] { punching_at(context, report, all, sized); });
}

const Registration kPunching({"S6"}, {"B5"}, CheckKind::strength, "punching of the plate",
                             "point forces and columns on a shell", punching_of_plates);

}  // namespace

std::vector<Bearing> find_bearings(const Context& context) {
  std::vector<Bearing> bearings;
  for (const int node : context.point_actions.bearings()) {
    if (std::optional<Bearing> bearing = bearing_at(context, node)) bearings.push_back(std::move(*bearing));
  }
  const Mesh& mesh = context.model.mesh;
  for (Bearing& bearing : bearings) {
    for (int other = 0; bearing.sides && other < count_of(bearings); ++other) {
      const double side = std::ranges::max(*bearing.sides),
                   distance = norm(mesh.points[bearings[other].node] - mesh.points[bearing.node]);
      if (bearings[other].node == bearing.node) continue;
      if (distance <= 0.75 * side) {
        bearing.sharing.push_back(other);
      } else if (distance <
                 side + 2 * kPunchingReach * context.results.layout.points[bearing.point].thickness) {
        bearing.crowded = true;
      }
    }
  }
  return bearings;
}

std::vector<bool> within_punching(const Context& context, const std::vector<Bearing>& bearings) {
  const Mesh& mesh = context.model.mesh;
  const ResultLayout& layout = context.results.layout;
  std::vector<bool> within(layout.points.size());
  for (const Bearing& bearing : bearings) {
    if (!bearing.sides || bearing.crowded) continue;
    const ResultPoint& centre = layout.points[bearing.point];
    const double reach = std::ranges::min(*bearing.sides) / 2 + kPunchingReach * centre.thickness;
    std::vector<int> nodes{bearing.node};
    for (size_t i = 0; i < nodes.size(); ++i) {
      for (const int c : context.incidence.at(nodes[i])) {
        const Cell& cell = mesh.cells[c];
        // A thinner plate around a thickened head has its own perimeter, and keeps its check.
        if (!cell.is_surface() || context.model.section_of[c] != context.model.section_of[centre.cell])
          continue;
        within[layout.point_of[c][cell.corner_of(nodes[i])]] = true;
        for (const int node : cell.nodes()) {
          if (norm(mesh.points[node] - mesh.points[bearing.node]) < reach &&
              std::ranges::count(nodes, node) == 0)
            nodes.push_back(node);
        }
      }
    }
  }
  return within;
}

}  // namespace svod
