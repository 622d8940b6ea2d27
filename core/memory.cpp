#include "core/memory.hpp"

#include <fmt/core.h>
#include <sys/mman.h>
#include <sys/resource.h>

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <limits>
#include <new>
#include <optional>

namespace svod {
namespace {

namespace fs = std::filesystem;

constexpr double kUnlimited = std::numeric_limits<double>::infinity();

/// The number after the word `label` in a kernel file, or the file's first word when `label` is empty.
std::optional<double> read_number(const fs::path& path, const std::string& label = "") {
  std::ifstream file(path);
  for (std::string word; !label.empty() && file >> word && word != label;) {
  }
  double value = 0;
  if (file >> value) return value;
  return std::nullopt;
}

/// What the tightest of `group` and its parents leaves. File cache counts as free, as it is given up on
/// demand.
double group_room(const fs::path& root, fs::path group, const char* limit_file, const char* usage_file,
                  const std::string& stat_prefix) {
  double room = kUnlimited;
  for (;; group = group.parent_path()) {
    const fs::path folder = root / group.relative_path();
    if (const auto limit = read_number(folder / limit_file)) {
      const double cache = read_number(folder / "memory.stat", stat_prefix + "inactive_file").value_or(0) +
                           read_number(folder / "memory.stat", stat_prefix + "active_file").value_or(0);
      room = std::min(room, *limit - read_number(folder / usage_file).value_or(0) + cache);
    }
    if (!group.has_relative_path()) return room;
  }
}

double control_group_room() {
  double room = kUnlimited;
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const fs::path group = line.substr(line.find(':', line.find(':') + 1) + 1);
    if (line.starts_with("0::")) {
      room = std::min(room, group_room("/sys/fs/cgroup", group, "memory.max", "memory.current", ""));
    } else if (line.find(":memory:") != std::string::npos) {
      room = std::min(room, group_room("/sys/fs/cgroup/memory", group, "memory.limit_in_bytes",
                                       "memory.usage_in_bytes", "total_"));
    }
  }
  return room;
}

double limit_room(int resource, const char* usage_label) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return kUnlimited;
  return static_cast<double>(limit.rlim_cur) -
         1024 * read_number("/proc/self/status", usage_label).value_or(0);
}

}  // namespace

double resident_memory() {
  return 1024 * read_number("/proc/self/status", "VmRSS:").value_or(0);
}

double available_memory(int processes) {
  const double machine = 1024 * read_number("/proc/meminfo", "MemAvailable:").value_or(kUnlimited);
  return std::max(0.0,
                  std::min({machine / processes, control_group_room() / processes, address_space_left()}));
}

double address_space_left() {
  return std::min(limit_room(RLIMIT_AS, "VmSize:"), limit_room(RLIMIT_DATA, "VmData:"));
}

double peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return 1024 * static_cast<double>(usage.ru_maxrss);
}

std::string format_bytes(double bytes) {
  return bytes < 1e9 ? fmt::format("{:.0f} MB", bytes / 1e6) : fmt::format("{:.1f} GB", bytes / 1e9);
}

void prefer_huge_pages(void* data, size_t bytes) {
  constexpr size_t huge_page = size_t{2} << 20;
  if (std::align(huge_page, huge_page, data, bytes) != nullptr)
    madvise(data, bytes / huge_page * huge_page, MADV_HUGEPAGE);
}

PageBuffer::PageBuffer(size_t count) {
  if (count == 0) return;
  const size_t bytes = count * sizeof(double);
  void* pages = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (pages == MAP_FAILED) throw std::bad_alloc();
  madvise(pages, bytes, MADV_HUGEPAGE);
  pages_ = {static_cast<double*>(pages), Unmap{bytes}};
}

void PageBuffer::Unmap::operator()(double* pages) const {
  munmap(pages, bytes);
}

}  // namespace svod
