#include <algorithm>

#include "core/parallel.hpp"
#include "io/toml/reading.hpp"

namespace svod {
namespace {

using Control = NonlinearRequest::Control;

constexpr size_t kMostOffsets = 3000;

std::vector<Imperfection::Offset> read_offsets(const Value& rows, const Mesh& mesh) {
  const double extent = mesh.extent();
  std::vector<Imperfection::Offset> offsets;
  if (rows.items().size() < 2 || rows.items().size() > kMostOffsets)
    rows.fail("give 2 to 3000 rows of x, y, z and the offset");
  for (const Value& row : rows.items()) {
    const std::vector<Value> parts = row.items(4);
    const auto length = [&](int i) { return parts[i].quantity(dim::kLength); };
    const Imperfection::Offset offset{{length(0), length(1), length(2)}, length(3)};
    if (std::abs(offset.value) > extent / 10)
      parts[3].fail("this is more than a tenth of the model; check the unit");
    if (std::ranges::any_of(offsets,
                            [&](const auto& other) { return norm(other.at - offset.at) < 1e-6 * extent; }))
      row.fail("an earlier row has the same point");
    require_on_shell(row, mesh, offset.at, 0);
    offsets.push_back(offset);
  }
  return offsets;
}

Imperfection read_imperfection(const Value& table, const Model& model) {
  table.only({"mode", "dent", "offsets", "amplitude"});
  if (std::ranges::count_if(std::array{"mode", "dent", "offsets"},
                            [&](const char* key) { return table.has(key); }) != 1)
    table.fail(R"(give one of "mode", "dent" and "offsets")");
  const double extent = model.mesh.extent();
  Imperfection result;
  if (const auto mode = table.find("mode")) {
    result.mode = mode->count(1, kMostModes);
    if (model.has_cables()) mode->fail("a model with cables has no linear buckling modes");
  } else if (std::ranges::none_of(model.mesh.cells, &Cell::is_surface)) {
    table.fail("dents and offsets are along the normal of a shell, and the model has none");
  }
  if (const auto dent = table.find("dent"))
    result.dent = {dent->only({"at", "radius"})["at"].vector(dim::kLength),
                   (*dent)["radius"].positive(dim::kLength)};
  if (const auto offsets = table.find("offsets")) result.offsets = read_offsets(*offsets, model.mesh);
  if (!result.offsets.empty() && !table.has("amplitude")) return result;
  for (const Value& amplitude : table["amplitude"].one_or_more()) {
    result.amplitudes.push_back(amplitude.quantity(dim::kLength));
    if (std::abs(result.amplitudes.back()) > extent / 10)
      amplitude.fail("this is more than a tenth of the model; check the unit");
  }
  if (result.amplitudes.empty()) table["amplitude"].fail("the list is empty");
  return result;
}

NonlinearRequest::Target read_target(const Value& table, const Model& model) {
  std::vector<std::string> names;
  names.reserve(model.probes.size());
  for (const Probe& probe : model.probes) names.push_back(probe.name);
  if (names.empty()) table.fail("this needs one of [[probes]], and the model has none");
  const int node = model.probes[table.only({"probe", "freedom", "value"})["probe"].choice(names)].node;
  const int freedom = table["freedom"].choice({kFreedomNames.begin(), kFreedomNames.end()});
  const double value = table["value"].quantity(freedom < 3 ? dim::kLength : dim::kAngle);
  if (value == 0) table["value"].fail("the path would end where it starts");
  const auto holds = [&](const Constraint& c) {
    return c.terms.size() == 1 && c.terms[0].node == node && c.terms[0].freedom == freedom;
  };
  if (std::ranges::any_of(model.constraints, holds)) table["freedom"].fail("a support holds this freedom");
  return {node, freedom, value};
}

}  // namespace

void read_nonlinear(const Value& table, Reading& reading) {
  Model& model = reading.model;
  table.only({"type", "case", "fixed", "control", "steps", "most_steps", "fall", "factor", "until",
              "imperfection", "material"});
  NonlinearRequest request{reading.loading(table["case"])};
  if (const auto fixed = table.find("fixed")) request.fixed = reading.loading(*fixed);
  if (const auto material = table.find("material");
      material && material->choice({"elastic", "nonlinear"}) == 1)
    material->fail("this version has large displacements of elastic materials only");
  if (const auto control = table.find("control"))
    request.control = static_cast<Control>(control->choice({"load", "displacement", "arc_length"}));
  if (const auto steps = table.find("steps")) request.steps = steps->count(1, 10000);
  if (const auto most = table.find("most_steps")) {
    if (request.control != Control::arc_length) most->fail("this is for arc-length control");
    request.most_steps = most->count(1, 100000);
  }
  if (const auto fall = table.find("fall")) {
    if (request.control != Control::arc_length) fall->fail("this is for arc-length control");
    request.fall = fall->positive();
    if (request.fall >= 1) fall->fail("expected a share of the highest factor, below 1");
  }
  if (table.has("until") && request.control == Control::load)
    table["until"].fail("under load control the path ends at `factor`");
  if (table.has("factor") && request.control == Control::displacement)
    table["factor"].fail("under displacement control the path ends at `until`");
  if (!reading.has_mesh) return;
  if (table.has("until") || request.control == Control::displacement) {
    request.target = read_target(table["until"], model);
    request.factor.reset();
  }
  if (const auto factor = table.find("factor")) request.factor = factor->positive();
  if (const auto imperfection = table.find("imperfection"))
    request.imperfection = read_imperfection(*imperfection, model);
  if (std::ranges::any_of(model.nonlinear, [&](const NonlinearRequest& other) {
        return other.load.name == request.load.name;
      }))
    table["case"].fail("this load already has a nonlinear analysis; give a second one its own combination");
  if (model.has_rigid_arms())
    table.fail("a rigid link between separate nodes cannot turn far; join them with a stiff beam");
  model.nonlinear.push_back(std::move(request));
}

void require_nonlinear_for_cables(const Value& root, Reading& reading) {
  Model& model = reading.model;
  if (!model.has_cables()) return;
  model.linear = false;
  if (model.nonlinear.empty())
    root["sections"].fail(
        R"(cables need an analysis of type = "nonlinear"; a "truss" serves for a straight tie)");
  if (model.check)
    root["check"].fail("the checks need a linear analysis, which a model with cables does not have");
  if (model.modal || !model.buckling.empty())
    root["analyses"].fail("a model with cables has no linear buckling or modal analysis");
  if (!model.cuts.empty())
    root["cuts"].fail("cuts are of the linear analysis, which a model with cables does not have");
  for (int c = 0; c < count_of(model.cases); ++c) {
    const auto has_case = [&](const Combination& loading) {
      return std::ranges::count(loading.terms, c, &Combination::Term::load_case) > 0;
    };
    if (std::ranges::none_of(model.nonlinear, [&](const NonlinearRequest& r) {
          return has_case(r.load) || (r.fixed && has_case(*r.fixed));
        }))
      reading.log.warn(model.file + ": case \"" + model.cases[c].name +
                       "\" is in no nonlinear analysis, so it has no results");
  }
}

}  // namespace svod
