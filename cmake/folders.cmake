# Compiler settings shared by every target.
add_library(svod_settings INTERFACE)
target_include_directories(svod_settings INTERFACE ${PROJECT_SOURCE_DIR})
target_include_directories(svod_settings SYSTEM INTERFACE ${PROJECT_BINARY_DIR}/embedded)
target_link_libraries(svod_settings INTERFACE OpenMP::OpenMP_CXX fmt::fmt)
# Svod threads its own loops; Eigen's threads would nest inside them.
target_compile_definitions(svod_settings INTERFACE EIGEN_DONT_PARALLELIZE SVOD_VERSION="${PROJECT_VERSION}")
target_compile_options(svod_settings INTERFACE
  -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
  # GCC 12 raises these inside its own AVX-512 intrinsics once Eigen has inlined them.
  $<$<CXX_COMPILER_ID:GNU>:-Wno-maybe-uninitialized -Wno-uninitialized -Wno-array-bounds>
  $<$<BOOL:${SVOD_WERROR}>:-Werror>
  $<$<BOOL:${SVOD_NATIVE}>:-march=native>)

# Makes the current folder the static library svod_<name>, linked to the remaining arguments.
function(svod_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$|/app/mpi/[^/]*$")
  add_library(svod_${name} STATIC ${sources})
  target_link_libraries(svod_${name} PUBLIC svod_settings ${ARGN})
endfunction()

# Offers a text file as a string literal: `#include "<path from the root>.inc"`.
function(svod_embed path)
  file(READ ${PROJECT_SOURCE_DIR}/${path} text)
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/embedded/${path}.inc CONTENT "R\"svod(@text@)svod\"\n" @ONLY)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${path})
endfunction()
