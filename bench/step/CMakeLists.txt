# Reading STEP, beside OpenCASCADE. It needs that library's data exchange module.

find_library(OCCT_STEP_LIBRARY TKSTEP)
if(NOT OCCT_INCLUDE_DIR OR NOT OCCT_STEP_LIBRARY)
  message(STATUS "OpenCASCADE's STEP reader was not found, so ssi-bench-step is not built")
  return()
endif()

enable_language(CXX)
add_executable(ssi_bench_step main.c opencascade.cpp)
set_target_properties(ssi_bench_step PROPERTIES OUTPUT_NAME ssi-bench-step CXX_STANDARD 17 CXX_EXTENSIONS OFF)
target_compile_definitions(ssi_bench_step PRIVATE ${SSI_POSIX})
target_include_directories(ssi_bench_step SYSTEM PRIVATE ${OCCT_INCLUDE_DIR})
get_filename_component(occt_directory ${OCCT_STEP_LIBRARY} DIRECTORY)
target_link_directories(ssi_bench_step PRIVATE ${occt_directory})
target_link_libraries(ssi_bench_step PRIVATE ssi_through_exchange TKSTEP TKXSBase TKBRep TKMath TKernel)
