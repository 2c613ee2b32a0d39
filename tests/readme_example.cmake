# Compiles the README's C example against the public library, and compares what it prints with the block that
# follows it there. CTest runs this same file as a script to do the comparing.

if(CMAKE_SCRIPT_MODE_FILE)
  execute_process(COMMAND ${PROGRAM} OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
  file(READ ${EXPECTED} expected)
  if(NOT printed STREQUAL expected)
    message(FATAL_ERROR "The README promises\n${expected}but its example prints\n${printed}")
  endif()
  return()
endif()

set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md)
file(READ ${PROJECT_SOURCE_DIR}/README.md readme)
if(NOT readme MATCHES "```c\n([^`]*)```[^`]*```text\n([^`]*)```")
  message(FATAL_ERROR "README.md has no C example followed by its output")
endif()
file(CONFIGURE OUTPUT readme_example.c CONTENT "@CMAKE_MATCH_1@" @ONLY)
file(CONFIGURE OUTPUT readme_example.txt CONTENT "@CMAKE_MATCH_2@" @ONLY)

add_executable(readme_example ${CMAKE_CURRENT_BINARY_DIR}/readme_example.c)
target_link_libraries(readme_example PRIVATE ssi::ssi)
add_test(NAME readme_example
         COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:readme_example>
                 -DEXPECTED=${CMAKE_CURRENT_BINARY_DIR}/readme_example.txt -P ${CMAKE_CURRENT_LIST_FILE})
