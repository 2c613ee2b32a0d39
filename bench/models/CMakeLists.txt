# Whole models against each other and against planes, beside OpenCASCADE where it is installed.

add_executable(ssi_bench_models main.c)
target_compile_definitions(ssi_bench_models PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench_models PRIVATE ssi_bench_harness ssi_exchange m)
set_target_properties(ssi_bench_models PROPERTIES OUTPUT_NAME ssi-bench-models)

if(TARGET ssi_opencascade)
  target_sources(ssi_bench_models PRIVATE opencascade.cpp)
  target_link_libraries(ssi_bench_models PRIVATE ssi_opencascade TKSTEP TKIGES TKXSBase TKBO TKTopAlgo TKBRep
                                                 TKG3d TKMath TKernel)
endif()
