add_executable(ssi_bench_inputs main.c samples.c step.c iges.c json.c mesh.c ../../fuzz/iges_columns.c)
target_compile_definitions(ssi_bench_inputs PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench_inputs PRIVATE ssi_through_exchange)
set_target_properties(ssi_bench_inputs PROPERTIES OUTPUT_NAME ssi-bench-inputs)
