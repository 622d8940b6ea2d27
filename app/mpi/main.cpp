#include <iostream>

#include "app/mpi/world.hpp"

int main(int argc, char** argv) {
  if (svod::MpiWorld::launched()) {
    const svod::MpiWorld world;
    return world.finish(svod::run_command_line(argc, argv));
  }
  const svod::Ending ending = svod::run_command_line(argc, argv);
  std::cerr << ending.errors;
  return ending.status;
}
