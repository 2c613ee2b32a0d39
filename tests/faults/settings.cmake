# The program's own build of the arenas and watches takes the place of the library's, and the linker sends the
# library's calls for memory and files to heap.c and disk.c.
include(${PROJECT_SOURCE_DIR}/tests/scenarios/scenarios.cmake)
set(replaced base/memory.c base/watch.c mesh/workspace.c)
list(TRANSFORM replaced PREPEND ${PROJECT_SOURCE_DIR}/kernel/)
add_library(ssi_fine_faults OBJECT ${replaced})
target_compile_definitions(ssi_fine_faults PRIVATE SSI_EXACT_ARENAS SSI_POLL_ALWAYS)
target_link_libraries(test_faults PRIVATE ssi_fine_faults ssi_scenarios)
foreach(function malloc calloc realloc free fopen newlocale write fsync close rename)
  target_link_options(test_faults PRIVATE LINKER:--wrap=${function})
endforeach()
