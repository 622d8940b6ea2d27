#pragma once

#include <algorithm>
#include <array>
#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "model/field.hpp"

namespace svod {

/// A load spread over elements.
struct DistributedLoad {
  enum class Type {
    self_weight,  ///< `value` multiplies the weight
    surface,      ///< per true area, or per length of a line
    plan,         ///< per plan area, or per plan length of a line
    pressure,     ///< `value[0]` against the normal; follows the surface
  };
  Type type = Type::surface;
  std::array<Field, 3> value;     ///< in global axes
  std::vector<bool> covers;       ///< for each cell
  std::vector<HalfSpace> region;  ///< the load acts inside all of these
  std::vector<Vec3> by_cell;      ///< if not empty, takes the place of `value`
};

/// Temperature or shrinkage.
struct StrainLoad {
  bool thermal = false;  ///< the values are temperatures, to be multiplied by the material's expansion
  Field uniform;
  Field top_minus_bottom;
  std::vector<bool> covers;  ///< for each cell
  /// If not empty, takes the place of the fields: the uniform part, and the gradient per length.
  std::vector<std::array<double, 2>> by_cell;
};

struct NodalLoad {
  int node = 0;
  Six action{};
  bool own_weight = false;  ///< of a point mass
};

/// A support that moves.
struct Settlement {
  int constraint = 0;
  double value = 0;
  SourcePosition source;
};

enum class CaseKind { permanent, long_term, short_term, snow, wind, crane };

inline const std::vector<std::string> kCaseKindNames{"permanent", "long", "short", "snow", "wind", "crane"};

struct LoadCase {
  std::string name;
  CaseKind kind = CaseKind::permanent;
  std::optional<double> load_factor;     ///< for generated combinations; by kind when absent
  std::optional<double> long_term_part;  ///< the share that acts for long; by kind when absent
  std::vector<DistributedLoad> distributed;
  std::vector<StrainLoad> strains;
  std::vector<NodalLoad> nodal;
  std::vector<NodalLoad> prestress;  ///< nodal forces that stand for tendons
  std::vector<Settlement> settlements;
  int stage = 0;                            ///< which supports hold under it
  std::optional<double> favourable_factor;  ///< of a permanent case, where it helps
  std::string exclusive;                    ///< cases with the same name here never act together
};

/// A weighted sum of load cases. A case alone is the simplest one.
struct Combination {
  struct Term {
    int load_case;
    double factor;
  };
  std::string name;
  std::vector<Term> terms;
  int group = 0;  ///< of limit states, 1 or 2; 0 when it is not for the checks
};

/// `a + factor * b`, with the name of `a`.
inline Combination sum_of(Combination a, double factor, const Combination& b) {
  for (const auto& [load_case, own] : b.terms) {
    const auto known = std::ranges::find(a.terms, load_case, &Combination::Term::load_case);
    (known != a.terms.end() ? *known : a.terms.emplace_back(Combination::Term{load_case, 0})).factor +=
        factor * own;
  }
  std::erase_if(a.terms, [](const Combination::Term& term) { return term.factor == 0; });
  return a;
}

}  // namespace svod
