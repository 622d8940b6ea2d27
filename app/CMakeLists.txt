svod_embed(examples/shallow-shell.toml)
svod_folder(app svod_solver svod_io)
target_link_libraries(svod_app PRIVATE CLI11::CLI11)

if(MPI_CXX_FOUND)
  add_library(svod_mpi STATIC mpi/world.cpp)
  target_link_libraries(svod_mpi PUBLIC svod_app MPI::MPI_CXX)
endif()

if(SVOD_MPI)
  add_executable(svod mpi/main.cpp)
  target_link_libraries(svod PRIVATE svod_mpi)
else()
  add_executable(svod main.cpp)
  target_link_libraries(svod PRIVATE svod_app)
endif()

# The program as SVOD_MPI makes it, so that the tests and benchmarks need no second build.
if(MPI_CXX_FOUND AND (SVOD_TESTS OR SVOD_BENCHMARKS))
  add_executable(svod-mpi mpi/main.cpp)
  target_link_libraries(svod-mpi PRIVATE svod_mpi)
endif()
