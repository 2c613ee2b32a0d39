add_executable(ssi_bench_growth main.c ${PROJECT_SOURCE_DIR}/tests/ssi/engine/figure.c)
target_link_libraries(ssi_bench_growth PRIVATE ssi_internal)
set_target_properties(ssi_bench_growth PROPERTIES OUTPUT_NAME ssi-bench-growth)
