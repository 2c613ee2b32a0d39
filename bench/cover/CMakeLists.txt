# The benchmarks of decomposition and tessellation. They measure with the tests' own audits.

foreach(topic decompose tessellate)
  add_executable(ssi_bench_${topic} ${topic}.c common.c ${PROJECT_SOURCE_DIR}/tests/modeling/${topic}/audit.c)
  target_compile_definitions(ssi_bench_${topic} PRIVATE ${SSI_POSIX})
  target_link_libraries(ssi_bench_${topic} PRIVATE ssi_bench_harness ssi_exchange m)
  set_target_properties(ssi_bench_${topic} PROPERTIES OUTPUT_NAME ssi-bench-${topic})
endforeach()
target_sources(ssi_bench_decompose PRIVATE fuselage.c)

if(TARGET ssi_opencascade)
  target_sources(ssi_bench_tessellate PRIVATE opencascade.cpp)
  target_link_libraries(ssi_bench_tessellate PRIVATE ssi_opencascade TKMesh TKSTEP TKIGES TKXSBase TKTopAlgo
                                                     TKBRep TKG3d TKMath TKernel)
endif()

if(SSI_BUILD_TESTS)
  add_test(NAME bench_decompose COMMAND ssi_bench_decompose)
endif()
