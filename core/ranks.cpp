#include "core/ranks.hpp"

namespace svod {
namespace {

const Ranks* chosen_ranks = nullptr;

}  // namespace

const Ranks& ranks() {
  static const Ranks alone;
  return chosen_ranks != nullptr ? *chosen_ranks : alone;
}

void use_ranks(const Ranks* world) {
  chosen_ranks = world;
}

}  // namespace svod
