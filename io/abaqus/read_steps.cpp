// The history of a deck: its steps become load cases and analyses.

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "core/parallel.hpp"
#include "io/abaqus/actions.hpp"
#include "model/links.hpp"

namespace svod::abaqus {
namespace {

constexpr int kMostSteps = 1000;

Amplitude read_amplitude(const Card& card) {
  card.only({"name", "time", "definition", "value"});
  const std::string definition = card.word("definition", "tabular");
  if ((definition != "tabular" && definition != "smoothstep") || card.word("value", "relative") != "relative")
    card.fail("only relative, tabular and smooth-step amplitudes are supported");
  Amplitude amplitude{{}, card.word("time") == "totaltime", definition == "smoothstep"};
  for (const Line& line : card.data) {
    const Fields f(card, line);
    for (size_t i = 0; i < f.size(); i += 2) {
      if (!amplitude.points.empty() && f.number(i) < amplitude.points.back().first)
        f.fail("the times must not fall");
      amplitude.points.emplace_back(f.number(i), f.number(i + 1));
    }
  }
  if (amplitude.points.empty()) card.fail("the amplitude has no points");
  return amplitude;
}

class StepReader {
 public:
  explicit StepReader(Translation& t) : t_(t), model_(t.model) {}

  void read() {
    t_.each("amplitude", [&](const Card& card, int /*scope*/, size_t /*place*/) {
      Amplitude& amplitude = amplitudes_[lower_case(card.name("name"))] = {{{0, 1}}};
      amplitude = read_amplitude(card);
    });
    t_.each("initialconditions",
            [&](const Card& card, int scope, size_t /*place*/) { read_initial(card, scope); });
    for (size_t i = 0; i < t_.deck.others.size(); ++i) {
      bool taken = true;
      if (!t_.taken[i]) t_.errors.attempt([&] { taken = read_card(i); });
      t_.taken[i] = taken;
    }
    if (step_ != nullptr) step_->fail("the deck ends before this step does; it may be cut short");
    if (number_ == 0)
      throw InputError({t_.deck.file},
                       "the deck has no *STEP; it may be cut short, or be a mesh for a .toml model");
    model_.stages = std::max(1, count_of(stages_));
    for (const auto& [key, constraint] : constraint_of_) {
      for (const auto& held : stages_)
        model_.constraints[constraint].holds_in.push_back(std::ranges::binary_search(held, constraint));
    }
  }

 private:
  void read_initial(const Card& card, int scope) {
    card.only({"type"});
    if (card.word("type") != "temperature") card.fail("only TYPE=TEMPERATURE is supported");
    for (const Line& line : card.data) {
      const Fields f(card, line);
      for (const int node : t_.deck.nodes(f, 0, scope)) initial_[{node, 0}] = f.vector(1);
    }
  }

  /// Whether the step that begins at `place` has a card with one of these keywords.
  [[nodiscard]] bool step_has(size_t place, std::initializer_list<std::string_view> keywords) const {
    while (++place < t_.deck.others.size()) {
      const std::string& keyword = t_.deck.others[place].card->keyword;
      if (keyword == "endstep" || keyword == "step") break;
      if (std::ranges::count(keywords, keyword) > 0) return true;
    }
    return false;
  }

  bool read_card(size_t place) {
    const Placed& item = t_.deck.others[place];
    const Card& card = *item.card;
    if (card.keyword == "step") {
      begin(card, place);
    } else if (step_ != nullptr && card.keyword == "endstep") {
      end();
    } else if (step_ != nullptr &&
               (card.keyword == "static" || card.keyword == "buckle" || card.keyword == "frequency")) {
      if (std::exchange(procedure_, &card) != nullptr) card.fail("the step already has a procedure");
      scope_ = item.scope;
    } else {
      return (step_ != nullptr || card.keyword == "boundary") &&
             read_action(t_, item, amplitudes_, step_ != nullptr ? number_ : 0, actions_);
    }
    return true;
  }

  /// A perturbation or buckling step has its own loads alone, and leaves the others as they were.
  void begin(const Card& card, size_t place) {
    if (std::exchange(step_, &card) != nullptr) card.fail("the step before has no *END STEP");
    if (++number_ > kMostSteps) card.fail(fmt::format("the deck has more than {} steps", kMostSteps));
    procedure_ = nullptr;
    base_.reset();
    preloaded_ = card.has("perturbation");
    // These are refused by their own names.
    other_procedure_ = step_has(
        place, {"dynamic", "heattransfer", "modaldynamic", "steadystatedynamics", "visco", "noanalysis"});
    if (preloaded_ || step_has(place, {"buckle"})) {
      if (!preloaded_ && last_static_) {
        t_.log.warn(card.position().text() +
                    ": without PERTURBATION earlier loads do not act in buckling, as in CalculiX; Abaqus "
                    "keeps them as a preload");
      }
      base_ = actions_;
      actions_ = {base_->supports};
      actions_.supports.zero();
    }
    card.only(
        {"name", "inc", "incf", "nlgeom", "perturbation", "amplitude", "unsymm", "extrapolation", "solver"});
    if (const std::string word = card.word("nlgeom", "no"); word != "no" && word != "off") {
      if (!word.empty() && word != "yes" && word != "on") card.fail("NLGEOM is YES or NO");
      model_.linear = false;  // and it stays on
    }
  }

  void end() {
    const Card& step = *std::exchange(step_, nullptr);
    if (procedure_ == nullptr && !other_procedure_)
      step.fail("the step has no *STATIC, *BUCKLE or *FREQUENCY");
    if (procedure_ != nullptr) t_.errors.attempt([&] { run(*procedure_, step); });
    if (base_) actions_ = std::move(*base_);
  }

  void run(const Card& procedure, const Card& step) {
    const bool is_static = procedure.keyword == "static";
    procedure.only(
        {"solver", "direct", "eigensolver", "normalization", "storage", "acousticcoupling", "sim", "riks"});
    if (procedure.has("riks") && (model_.linear || !is_static))
      procedure.fail("RIKS needs a static step with NLGEOM");
    if (!model_.linear &&
        (!is_static || base_ || count_of(model_.nonlinear) < count_of(model_.cases) || model_.modal))
      procedure.fail(
          "a deck with NLGEOM may have only static steps, with NLGEOM from the first and without "
          "PERTURBATION");
    const bool has_data = !procedure.data.empty();
    const double period = is_static && has_data ? Fields(procedure, size_t{0}).number(1, 0) : 0;
    clock_.step = period > 0 ? period : 1;
    if (is_static && !base_) clock_.total += clock_.step;
    LoadCase load_case{fmt::format("step{}", number_)};
    add_supports(load_case);
    const std::optional<Combination> fixed = preloaded_ ? last_static_ : std::nullopt;
    if (procedure.keyword == "frequency") return add_modal(procedure, fixed, load_case.stage);
    add_loads(t_, actions_, base_ ? decltype(initial_)() : initial_, clock_, load_case);
    for (ActionTable* table :
         {&actions_.supports, &actions_.forces, &actions_.spread, &actions_.surface, &actions_.temperatures})
      table->end_step(clock_);
    model_.cases.push_back(std::move(load_case));
    const Combination loading = model_.only(count_of(model_.cases) - 1);
    if (is_static && !base_) last_static_ = loading;
    if (!model_.linear) add_nonlinear(procedure, step, loading);
    if (!is_static) model_.buckling.push_back({loading, fixed, mode_count(procedure)});
  }

  void add_nonlinear(const Card& procedure, const Card& step, const Combination& loading) {
    if (stages_.size() > 1) procedure.fail("with NLGEOM the same freedoms must be held in every step");
    if (model_.has_rigid_arms())
      procedure.fail("with NLGEOM rigid bodies and couplings between separate nodes are not supported");
    NonlinearRequest& request =
        model_.nonlinear.emplace_back(NonlinearRequest{.load = loading, .steps = 1, .continues = true});
    const bool riks = procedure.has("riks");
    if (riks) {
      request.control = NonlinearRequest::Control::arc_length;
      request.factor.reset();
      request.steps = 10;
      request.fall = 0.8;  // unless an end is given
      request.most_steps = static_cast<int>(std::clamp(step.number("inc", 100), 1.0, 1e5));
    }
    if (procedure.data.empty()) return;
    const Fields f(procedure, size_t{0});
    if (f.number(0, 0) > 0)
      request.steps = static_cast<int>(
          std::clamp(std::round(clock_.step / f.number(0)), 1.0, riks || procedure.has("direct") ? 1e4 : 1));
    if (!riks) return;
    if (f.number(4, 0) > 0) request.factor = f.number(4);
    if (request.factor || f.number(7, 0) != 0) request.fall.reset();
    if (f.number(7, 0) == 0) return;
    const std::vector<int> nodes = t_.deck.nodes(f, 5, scope_);
    if (nodes.size() != 1 || f.id(6) < 1 || f.id(6) > 6)
      f.fail("the end of the path needs one node, and a freedom from 1 to 6");
    request.target = {nodes[0], static_cast<int>(f.id(6)) - 1, f.number(7)};
  }

  static int mode_count(const Card& procedure) {
    const Fields f(procedure, size_t{0});
    if (f.id(0) < 1 || f.id(0) > kMostModes)
      f.fail(fmt::format("the number of modes must be from 1 to {}", kMostModes));
    return static_cast<int>(f.id(0));
  }

  void add_modal(const Card& procedure, const std::optional<Combination>& fixed, int stage) {
    if (model_.modal) procedure.fail("only one *FREQUENCY step is supported");
    if (Fields(procedure, size_t{0}).size() > 1 && Fields(procedure, size_t{0}).number(1, 0) > 0) {
      t_.log.warn(procedure.position().text() + ": the lowest modes are found, whatever range is given");
    }
    const auto has_mass = [](const Material& material) { return material.density > 0; };
    if (model_.masses.empty() && std::ranges::none_of(model_.materials, has_mass))
      procedure.fail("no material has a *DENSITY");
    model_.modal = {mode_count(procedure), {"mass"}, fixed, stage};
  }

  /// A node added to an edge or a face is held where all the nodes of that edge or face are.
  void add_supports(LoadCase& load_case) {
    std::map<ActionTable::Key, Vec3> held = actions_.supports.values(clock_);
    std::map<ActionTable::Key, ActionTable::Key> origin;
    for (const auto& [node, parents] : t_.deck.subdivision.added_nodes()) {
      for (int freedom = 0; freedom < 6; ++freedom) {
        Vec3 value;
        size_t count = 0;
        for (const auto& [parent, weight] : parents) {
          const auto found = held.find({parent, freedom});
          if (found == held.end()) break;
          value += weight * found->second;
          ++count;
        }
        if (count < parents.size() || !held.emplace(ActionTable::Key{node, freedom}, value).second) continue;
        origin[{node, freedom}] = {parents[0].first, freedom};
      }
    }
    std::vector<int> constraints;
    for (const auto& [key, value] : held) {
      const auto [entry, is_new] = constraint_of_.try_emplace(key, count_of(model_.constraints));
      const auto [node, freedom] = t_.meant(key.first, key.second);
      if (is_new) model_.constraints.push_back(support_constraint(node, freedom, t_.frame(key.first)));
      constraints.push_back(entry->second);
      if (value.x != 0)
        load_case.settlements.push_back(
            {entry->second, value.x, actions_.supports.source(origin.contains(key) ? origin.at(key) : key)});
    }
    std::ranges::sort(constraints);
    if (stages_.empty() || stages_.back() != constraints) stages_.push_back(std::move(constraints));
    load_case.stage = count_of(stages_) - 1;
  }

  Translation& t_;
  Model& model_;
  std::map<std::string, Amplitude> amplitudes_;
  std::map<ActionTable::Key, Vec3> initial_;
  Actions actions_;
  std::optional<Actions> base_;  ///< what a perturbation step returns to
  std::optional<Combination> last_static_;
  Clock clock_;
  const Card *step_ = nullptr, *procedure_ = nullptr;
  int number_ = 0, scope_ = 0;
  bool preloaded_ = false, other_procedure_ = false;
  std::map<ActionTable::Key, int> constraint_of_;
  std::vector<std::vector<int>> stages_;  ///< the supports of each
};

}  // namespace

void read_steps(Translation& t) {
  StepReader(t).read();
}

}  // namespace svod::abaqus
