# Meshes: the papers' examples beside CGAL, growth, memory, and the grid against the trees.

add_executable(ssi_bench_meshes main.c examples.c ${PROJECT_SOURCE_DIR}/tests/ssi/mesh/shapes.c)
target_link_libraries(ssi_bench_meshes PRIVATE ssi_bench_harness ssi_internal)
set_target_properties(ssi_bench_meshes PROPERTIES OUTPUT_NAME ssi-bench-meshes)

find_path(CGAL_INCLUDE_DIR CGAL/Surface_mesh.h)
find_library(GMP_LIBRARY gmp)
find_library(MPFR_LIBRARY mpfr)
if(CGAL_INCLUDE_DIR AND GMP_LIBRARY AND MPFR_LIBRARY)
  enable_language(CXX)
  target_sources(ssi_bench_meshes PRIVATE cgal.cpp)
  target_compile_features(ssi_bench_meshes PRIVATE cxx_std_17)
  target_include_directories(ssi_bench_meshes SYSTEM PRIVATE ${CGAL_INCLUDE_DIR})
  target_compile_definitions(ssi_bench_meshes PRIVATE SSI_BENCH_CGAL)
  target_link_libraries(ssi_bench_meshes PRIVATE ${MPFR_LIBRARY} ${GMP_LIBRARY})
else()
  message(STATUS "CGAL was not found, so the mesh benchmark runs without it")
endif()
