# Each solid less a moved copy of itself, beside OpenCASCADE where it is installed.

add_executable(ssi_bench_boolean main.c ../cover/common.c)
target_compile_definitions(ssi_bench_boolean PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench_boolean PRIVATE ssi_bench_harness ssi_exchange m)
set_target_properties(ssi_bench_boolean PROPERTIES OUTPUT_NAME ssi-bench-boolean)

if(TARGET ssi_opencascade)
  target_sources(ssi_bench_boolean PRIVATE opencascade.cpp)
  target_link_libraries(ssi_bench_boolean PRIVATE ssi_opencascade TKSTEP TKXSBase TKBO TKTopAlgo TKBRep TKG3d
                                                  TKMath TKernel)
endif()
