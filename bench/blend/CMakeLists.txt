# Each sharp edge of a solid, filleted by itself, beside OpenCASCADE where it is installed.

add_executable(ssi_bench_blend main.c ../cover/common.c)
target_compile_definitions(ssi_bench_blend PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench_blend PRIVATE ssi_bench_harness ssi_exchange m)
set_target_properties(ssi_bench_blend PROPERTIES OUTPUT_NAME ssi-bench-blend)

if(TARGET ssi_opencascade)
  target_sources(ssi_bench_blend PRIVATE opencascade.cpp)
  target_link_libraries(ssi_bench_blend PRIVATE ssi_opencascade TKSTEP TKXSBase TKFillet TKTopAlgo TKBRep
                                                TKGeomBase TKG3d TKMath TKernel)
endif()
