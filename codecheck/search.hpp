#pragma once

#include <functional>
#include <stdexcept>
#include <string>

#include "codecheck/findings.hpp"

namespace svod {

/// Thrown by a formula or a feed that cannot give an answer. It becomes a `not_checked` finding.
class NotChecked : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// One situation at one place, in a search for the worst of them.
struct Trial {
  int situation, place;
  int site;  ///< within the place, as a station is within a member
  /// A utilisation already found. A costly formula may return no demand once it knows that it is below this.
  double to_beat;
  Trace& trace;
  bool thorough = true;  ///< else a costly formula may look at its likeliest worst case alone
};

/// The formula of a provision, made ready for one place.
struct Judge {
  using Evaluate = std::function<Comparison(const Trial&)>;

  Evaluate evaluate;
  /// Of a costly formula: a quick utilisation with a margin that keeps it above the true one.
  std::function<double(const Trial&)> bound;
  int sites = 1;
};

/// The worst trial found at one place.
struct Worst {
  double utilisation = -1;
  int situation = 0, site = 0;
  double bound = 0;      ///< no trial is worse than this
  std::string obstacle;  ///< why some trial could not be judged
};

/// Judges every trial at a place; or, if the judge has a bound, those that it ranks worst.
Worst survey(const Judge& judge, int situations, int place);

/// Goes on from a survey until no trial above `threshold` can have been missed.
void settle(const Judge& judge, int situations, int place, double threshold, Worst& worst);

}  // namespace svod
