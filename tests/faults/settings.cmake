# The program's own build of the arenas takes the place of the library's, and the linker sends the library's
# calls for memory and files to heap.c and disk.c.
include(${PROJECT_SOURCE_DIR}/tests/scenarios/scenarios.cmake)
add_library(ssi_exact_arenas OBJECT ${PROJECT_SOURCE_DIR}/kernel/memory.c)
target_compile_definitions(ssi_exact_arenas PRIVATE SSI_EXACT_ARENAS)
target_link_libraries(test_faults PRIVATE ssi_exact_arenas ssi_scenarios)
foreach(function malloc calloc realloc free fopen newlocale write fsync close rename)
  target_link_options(test_faults PRIVATE LINKER:--wrap=${function})
endforeach()
