find_package(GTest REQUIRED)
include(GoogleTest)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
list(FILTER sources EXCLUDE REGEX "/fuzz/main\\.cpp$")
add_executable(svod-tests ${sources})
target_link_libraries(svod-tests PRIVATE svod_app GTest::gtest_main GTest::gmock)
target_compile_definitions(svod-tests PRIVATE SVOD_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_compile_options(svod-tests PRIVATE $<$<CONFIG:Release>:-O1>)
gtest_discover_tests(svod-tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES)

# Only the sanitize preset can link it.
add_executable(svod-fuzz EXCLUDE_FROM_ALL fuzz/main.cpp)
target_link_libraries(svod-fuzz PRIVATE svod_io)
target_link_options(svod-fuzz PRIVATE -fsanitize=fuzzer)

string(JOIN "," folders ${SVOD_FOLDERS})
add_test(NAME folder_order COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -DFOLDERS=${folders}
                                   -P ${CMAKE_CURRENT_SOURCE_DIR}/folder_order.cmake)

file(GLOB_RECURSE cases CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/benchmarks/verification/*.toml)
foreach(case IN LISTS cases)
  get_filename_component(name ${case} NAME_WLE)
  add_test(NAME verify.${name} COMMAND svod verify ${case})
endforeach()

# Debian's own Python is the one that sees the python3-* packages.
find_program(SYSTEM_PYTHON python3 PATHS /usr/bin NO_DEFAULT_PATH)
find_program(SYSTEM_PYTHON python3 REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS app/test_*.py)
foreach(script IN LISTS scripts)
  get_filename_component(name ${script} NAME_WE)
  add_test(NAME program.${name} COMMAND ${SYSTEM_PYTHON} -B ${script})
  set_tests_properties(program.${name} PROPERTIES ENVIRONMENT
    "SVOD=$<TARGET_FILE:svod>;SVOD_MPI=$<$<TARGET_EXISTS:svod-mpi>:$<TARGET_FILE_DIR:svod>/svod-mpi>")
endforeach()
