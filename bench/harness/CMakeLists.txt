# The part of the benchmark that needs no peer, so that the tests can always check it.

ssi_sources(sources bench/harness)
add_library(ssi_bench_harness STATIC ${sources} ${PROJECT_SOURCE_DIR}/cli/heap.c)
target_compile_definitions(ssi_bench_harness PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_bench_harness PRIVATE m)
