svod_embed(materials/data/concrete.csv)
svod_embed(materials/data/steel.csv)
svod_embed(materials/data/crack_limits.csv)
svod_folder(materials svod_core Eigen3::Eigen)
# The branches in its loops become vector blends only if they may be taken out of order.
set_source_files_properties(cracked_section.cpp PROPERTIES COMPILE_OPTIONS "-fno-trapping-math;$<$<CONFIG:Release>:-O3>")
