#include "core/scratch_folder.hpp"

#include <dirent.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <cstdlib>
#include <cstring>

#include "core/error.hpp"
#include "core/memory.hpp"

namespace svod {
namespace {

namespace fs = std::filesystem;

/// Locks on a folder do not reach other machines, so each clears only its own.
std::string scratch_prefix() {
  std::array<char, 65> host{};
  gethostname(host.data(), host.size() - 1);
  return fmt::format("svod-factor-{}-", host.data());
}

/// Returns a descriptor that holds the lock of one of this user's folders, or -1.
int lock_folder(const fs::path& path) {
  const int descriptor = open(path.c_str(), O_RDONLY | O_DIRECTORY | O_NOFOLLOW | O_CLOEXEC);
  struct stat status {};
  if (descriptor < 0 || (fstat(descriptor, &status) == 0 && status.st_uid == geteuid() &&
                         flock(descriptor, LOCK_EX | LOCK_NB) == 0))
    return descriptor;
  close(descriptor);
  return -1;
}

/// An empty folder is spared: its run may have yet to lock it.
void remove_abandoned(const fs::path& parent, const std::string& prefix) {
  std::error_code ignored;
  for (const auto& entry : fs::directory_iterator(parent, ignored)) {
    if (!entry.path().filename().string().starts_with(prefix) || fs::is_empty(entry.path(), ignored))
      continue;
    if (const int lock = lock_folder(entry.path()); lock >= 0) {
      fs::remove_all(entry.path(), ignored);
      close(lock);
    }
  }
}

constexpr std::array kEndingSignals{SIGINT, SIGTERM, SIGHUP};
/// The folder that a signal which ends the program removes first.
volatile std::sig_atomic_t doomed_folder = -1;
std::array<char, 4096> doomed_path{};

/// It makes system calls only, as a signal handler must.
void remove_and_end(int signal) {
  alignas(dirent64) std::array<char, 4096> entries;
  for (ssize_t size = 0; (size = getdents64(doomed_folder, entries.data(), entries.size())) > 0;) {
    for (ssize_t at = 0; at < size;) {
      const auto* entry = reinterpret_cast<const dirent64*>(entries.data() + at);
      unlinkat(doomed_folder, entry->d_name, 0);
      at += entry->d_reclen;
    }
  }
  rmdir(doomed_path.data());
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

ScratchFolder::ScratchFolder(double bytes) {
  const char* given = std::getenv("TMPDIR");
  const fs::path parent = given != nullptr && *given != '\0' ? given : "/var/tmp";
  const auto refuse = [&](const std::string& cause) {
    throw AnalysisError(fmt::format("cannot keep the factor in {}: {}; set TMPDIR to another folder",
                                    parent.string(), cause));
  };
  const std::string prefix = scratch_prefix();
  remove_abandoned(parent, prefix);
  std::error_code error;
  const auto room = static_cast<double>(fs::space(parent, error).available);
  if (error) refuse(error.message());
  if (room < bytes)
    refuse(fmt::format("it takes {}, and {} is free", format_bytes(bytes), format_bytes(room)));
  std::string name = (parent / (prefix + "XXXXXX")).string();
  if (mkdtemp(name.data()) == nullptr) refuse(std::strerror(errno));
  path_ = name;
  lock_ = lock_folder(path_);
  if (lock_ < 0 || name.size() >= doomed_path.size() || doomed_folder >= 0) return;
  doomed_path[name.copy(doomed_path.data(), name.size())] = '\0';
  doomed_folder = lock_;
  for (const int signal : kEndingSignals) {
    if (const auto before = std::signal(signal, remove_and_end); before != SIG_DFL)
      std::signal(signal, before);
  }
}

ScratchFolder::~ScratchFolder() {
  if (lock_ >= 0 && lock_ == doomed_folder) {
    for (const int signal : kEndingSignals) {
      if (const auto before = std::signal(signal, SIG_DFL); before != remove_and_end)
        std::signal(signal, before);
    }
    doomed_folder = -1;
  }
  std::error_code ignored;
  fs::remove_all(path_, ignored);
  if (lock_ >= 0) close(lock_);
}

}  // namespace svod
