# A libFuzzer program for each file format, and one for the surface constructors. Run them with fuzz/run.
# tests/fuzz replays the inputs with any compiler.

add_compile_definitions(${SSI_POSIX})
add_library(ssi_exercise STATIC exercise.c exercise_file.c exercise_surface.c)
target_link_libraries(ssi_exercise PUBLIC ssi_through_exchange)

if(TARGET test_fuzz)
  target_link_libraries(test_fuzz PRIVATE ssi_exercise)
endif()
if(NOT SSI_BUILD_FUZZERS)
  return()
endif()

# Tracing comparisons finds the keywords of a format. In numerical loops it only costs time.
target_compile_options(ssi_objects_exchange PRIVATE -fsanitize=fuzzer-no-link)
foreach(layer kernel fitting ssi)
  target_compile_options(ssi_objects_${layer} PRIVATE -fsanitize-coverage=inline-8bit-counters,pc-table)
endforeach()
set_property(SOURCE ../kernel/base/memory.c DIRECTORY .. APPEND PROPERTY COMPILE_DEFINITIONS SSI_EXACT_ARENAS)

foreach(target json step iges stl obj off ply surface)
  add_executable(ssi-fuzz-${target} target.c iges_columns.c mutate_iges.c mutate_text.c)
  target_compile_definitions(ssi-fuzz-${target} PRIVATE FUZZ_TARGET="${target}")
  target_link_libraries(ssi-fuzz-${target} PRIVATE ssi_exercise)
  target_link_options(ssi-fuzz-${target} PRIVATE -fsanitize=fuzzer)
endforeach()
