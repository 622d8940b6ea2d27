#include "codecheck/findings.hpp"

namespace svod {

void Trace::record(Symbol symbol, double value, const Dimension& dimension, const char* formula,
                   const char* meaning) {
  lines_.push_back({std::string(symbol.name) + symbol.suffix, formula, meaning, value, dimension});
}

}  // namespace svod
