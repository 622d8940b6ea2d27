#include "core/interruption.hpp"

#include <atomic>
#include <csignal>

#include "core/ranks.hpp"

namespace svod {
namespace {

std::atomic<bool> interrupted = false;
std::atomic<void (*)(int)> next_handler = nullptr;

void note_interruption(int signal) {
  interrupted = true;
  std::signal(signal, next_handler);
}

}  // namespace

Interruption::Interruption() : before_(std::signal(SIGINT, SIG_IGN)) {
  interrupted = false;
  next_handler = before_;
  if (before_ != SIG_IGN) std::signal(SIGINT, note_interruption);
}

Interruption::~Interruption() {
  std::signal(SIGINT, before_);
}

bool Interruption::asked() {
  return ranks().greatest(interrupted ? 1 : 0) > 0;
}

}  // namespace svod
