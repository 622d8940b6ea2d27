#include <iostream>

#include "app/command_line.hpp"

int main(int argc, char** argv) {
  const svod::Ending ending = svod::run_command_line(argc, argv);
  std::cerr << ending.errors;
  return ending.status;
}
