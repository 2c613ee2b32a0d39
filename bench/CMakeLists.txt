# The benchmark. Each peer joins it only where its Debian package is installed.

find_path(SISL_INCLUDE_DIR sisl.h)
find_library(SISL_LIBRARY sisl)
find_path(OCCT_INCLUDE_DIR GeomInt_IntSS.hxx PATH_SUFFIXES opencascade)
find_library(OCCT_LIBRARY TKSTEP) # Of the data-exchange package, which brings the others.

# Linking this target finds OpenCASCADE's headers and libraries, and defines SSI_BENCH_OPENCASCADE.
if(OCCT_INCLUDE_DIR AND OCCT_LIBRARY)
  enable_language(CXX)
  set(CMAKE_CXX_STANDARD 17)
  set(CMAKE_CXX_EXTENSIONS OFF)
  get_filename_component(occt_directory ${OCCT_LIBRARY} DIRECTORY)
  add_library(ssi_opencascade INTERFACE)
  target_include_directories(ssi_opencascade SYSTEM INTERFACE ${OCCT_INCLUDE_DIR})
  target_link_directories(ssi_opencascade INTERFACE ${occt_directory})
  target_compile_definitions(ssi_opencascade INTERFACE SSI_BENCH_OPENCASCADE)
else()
  message(STATUS "OpenCASCADE was not found, so the benchmarks run without it")
endif()

add_executable(ssi_bench main.c table.c contenders/ssi.c)
target_compile_definitions(ssi_bench PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench PRIVATE ssi_bench_harness ssi_exchange)
set_target_properties(ssi_bench PROPERTIES OUTPUT_NAME ssi-bench)

if(SISL_INCLUDE_DIR AND SISL_LIBRARY)
  target_sources(ssi_bench PRIVATE contenders/sisl.c)
  target_include_directories(ssi_bench SYSTEM PRIVATE ${SISL_INCLUDE_DIR})
  target_compile_definitions(ssi_bench PRIVATE SSI_BENCH_SISL)
  target_link_libraries(ssi_bench PRIVATE ${SISL_LIBRARY} m)
else()
  message(STATUS "SISL was not found, so the benchmark runs without it")
endif()

if(TARGET ssi_opencascade)
  target_sources(ssi_bench PRIVATE contenders/opencascade.cpp)
  target_link_libraries(ssi_bench PRIVATE ssi_opencascade TKGeomAlgo TKGeomBase TKG3d TKMath TKernel)
endif()

if(SSI_BUILD_TESTS)
  add_test(NAME bench_examples COMMAND ssi_bench ${PROJECT_SOURCE_DIR}/examples --repeat 1 --limit 600)
endif()

# Each directory with a CMakeLists.txt is a benchmark of its own.
file(GLOB areas CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} */CMakeLists.txt)
list(TRANSFORM areas REPLACE "/CMakeLists.txt$" "")
list(REMOVE_ITEM areas harness)
foreach(area ${areas})
  add_subdirectory(${area})
endforeach()
