svod_folder(solver svod_model ${METIS_LIBRARY} ${CMAKE_DL_LIBS})
target_include_directories(svod_solver SYSTEM PRIVATE ${SPECTRA_INCLUDE_DIR} ${MUMPS_INCLUDE_DIR})

# MUMPS is loaded on first use, by the names that Debian gives to the version whose header is compiled in.
file(STRINGS ${MUMPS_INCLUDE_DIR}/dmumps_c.h version REGEX "define MUMPS_VERSION ")
string(REGEX MATCH "[0-9]+\\.[0-9]+" version "${version}")
set(SVOD_MUMPS_LIBRARY "" CACHE STRING "The sequential MUMPS to load, if not Debian's")
set(SVOD_MUMPS_MPI_LIBRARY "" CACHE STRING "The MPI MUMPS to load, if not Debian's")
target_compile_definitions(svod_solver PRIVATE
  SVOD_MUMPS_LIBRARY="$<IF:$<BOOL:${SVOD_MUMPS_LIBRARY}>,${SVOD_MUMPS_LIBRARY},libdmumps_seq-${version}.so>"
  SVOD_MUMPS_MPI_LIBRARY="$<IF:$<BOOL:${SVOD_MUMPS_MPI_LIBRARY}>,${SVOD_MUMPS_MPI_LIBRARY},libdmumps-${version}.so>")

# The kernels need fused multiply-adds and full unrolling.
set_source_files_properties(sparse/dense_front.cpp sparse/ldlt_factorise.cpp sparse/ldlt_solve.cpp
  PROPERTIES COMPILE_OPTIONS "-ffp-contract=fast;$<$<CONFIG:Release>:-O3>")
