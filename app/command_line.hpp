#pragma once

#include <string>

namespace svod {

/// How the program ends.
struct Ending {
  int status = 0;
  std::string errors;  ///< for standard error
};

/// Does what the arguments ask; docs/commands.md describes them. Only the first rank prints and writes.
Ending run_command_line(int argc, char** argv);

}  // namespace svod
