#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "core/basis.hpp"
#include "core/geometry.hpp"
#include "core/units.hpp"

namespace svod {

/// Every value that a formula takes or computes, in order. The table, the JSON and the report all print this.
class Trace {
 public:
  struct Line {
    std::string symbol, formula, meaning;
    double value;
    Dimension dimension;
  };

  /// A name and a suffix, joined only if they are recorded.
  struct Symbol {
    Symbol(const char* own, const char* end = "") : name(own), suffix(end) {}
    Symbol(const std::string& own) : name(own.c_str()) {}

    const char *name, *suffix = "";
  };

  /// A search over many places runs with a trace that keeps nothing.
  Trace() = default;
  explicit Trace(bool recording) : recording_(recording) {}

  /// Records `value` and returns it. `formula` is its number or clause, or where it came from.
  double operator()(Symbol symbol, double value, const Dimension& dimension, const char* formula,
                    const char* meaning) {
    if (recording_) record(symbol, value, dimension, formula, meaning);
    return value;
  }

  [[nodiscard]] bool recording() const { return recording_; }
  [[nodiscard]] const std::vector<Line>& lines() const { return lines_; }

 private:
  void record(Symbol symbol, double value, const Dimension& dimension, const char* formula,
              const char* meaning);

  bool recording_ = false;
  std::vector<Line> lines_;
};

/// A demand against a capacity.
struct Comparison {
  /// Stands for any demand on no capacity, and keeps the output finite.
  static constexpr double kGreatestUtilisation = 999;

  double demand = 0, capacity = 1;
  Dimension dimension;
  const char* note = "";  ///< why there is no capacity, or what else a reader should know

  /// Anything that is not a number counts as the worst.
  [[nodiscard]] double utilisation() const {
    if (demand <= 0) return 0;
    const double ratio = demand / capacity;
    return ratio >= 0 && ratio < kGreatestUtilisation ? ratio : kGreatestUtilisation;
  }
};

/// The one with the greater utilisation, or the first.
inline Comparison worse(const Comparison& a, const Comparison& b) {
  return b.utilisation() > a.utilisation() ? b : a;
}

enum class CheckKind { strength, crack, stiffness, limit_equilibrium, stability, detailing, erection };
enum class Status { pass, warning, not_checked, fail };
enum class Verdict { pass, fail, incomplete, unchecked };

constexpr const char* name(CheckKind kind) {
  return std::array{"strength",  "crack",     "stiffness", "limit-equilibrium",
                    "stability", "detailing", "erection"}[static_cast<int>(kind)];
}
constexpr const char* name(Status status) {
  return std::array{"pass", "warning", "not_checked", "fail"}[static_cast<int>(status)];
}
constexpr const char* name(Verdict verdict) {
  return std::array{"pass", "fail", "incomplete", "unchecked"}[static_cast<int>(verdict)];
}

/// A provision of the manual or of a base code.
struct Provision {
  std::string norm, clause;
  CheckKind kind = CheckKind::strength;
  std::string title;
  Basis basis = Basis::read;
  bool recommendation = false;  ///< exceeding it is a warning, not a failure
};

struct Place {
  std::string set;
  int cell = -1;  ///< none for the structure as a whole
  Vec3 at;
  int point = -1;  ///< a result point, if the place is one
};

/// What one provision found in one part of the structure.
struct Finding {
  const Provision* provision = nullptr;
  Status status = Status::not_checked;
  std::optional<Comparison> comparison;
  std::string combination;
  Place place;
  Basis basis = Basis::read;
  std::string reason;                   ///< why it was not checked, or what a reader should know
  std::optional<double> averaged_over;  ///< the length over which the forces were averaged at this place
  Trace trace;

  [[nodiscard]] double utilisation() const { return comparison ? comparison->utilisation() : 0; }
};

/// The greatest utilisation of one kind of check at one place.
struct Utilisation {
  double value = -1;     ///< negative where no check was made
  int combination = -1;  ///< a place in `Model::combinations`
  const Provision* provision = nullptr;
};

struct UtilisationField {
  std::vector<Utilisation> points;  ///< for each result point
  std::vector<Utilisation> lines;   ///< for each cell; only lines have a value
};

/// The reinforcement of one section, given or designed.
struct Reinforcement {
  int section = 0;
  double mass = 0;  ///< without laps and anchorage
  /// Of a designed section: the most that any place needs, in the order of `RequiredSteel`.
  std::vector<double> required;
  double required_mass = 0;  ///< if every place had just what it needs
  bool enough = true;        ///< false if somewhere no amount of steel will do
};

/// What each place of the designed sections needs. It is zero in other sections, and not a number where no
/// amount will do.
struct RequiredSteel {
  /// For each result point, areas per width: bottom along axis 1 and along axis 2, then the same for the top.
  std::vector<std::array<double, 4>> shell_strength, shell;
  /// For each cell: the bottom and top areas, and that of one leg of the stirrups per length.
  std::vector<std::array<double, 3>> beam_strength, beam;
};

struct Findings {
  Verdict verdict = Verdict::unchecked;
  std::vector<Finding> all;
  std::vector<std::string> not_covered;  ///< subjects that no verdict of this version speaks for
  std::map<CheckKind, UtilisationField> fields;
  std::vector<Reinforcement> reinforcement;
  RequiredSteel required;  ///< empty unless a section was designed
};

}  // namespace svod
