# Each directory here with test_<topic>.c files is one executable, test_<area>. Each such file defines
# Suite *<topic>_suite(void); the directory's other C files are its helpers.

find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)

add_compile_definitions(${SSI_POSIX} SSI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_package(Threads REQUIRED)

function(ssi_test_area area)
  file(GLOB topics CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${area} ${area}/test_*.c)
  if(NOT topics)
    return()
  endif()
  list(TRANSFORM topics REPLACE "^test_(.*)\\.c$" "SUITE(\\1_suite)")
  list(JOIN topics "\n" suites)
  file(CONFIGURE OUTPUT ${area}/suite_list.h CONTENT "${suites}\n")

  ssi_sources(sources tests/${area})
  add_executable(test_${area} support/runner.c ${sources})
  target_include_directories(test_${area} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${area})
  # An area named after a layer sees nothing above that layer.
  if(TARGET ssi_through_${area})
    target_link_libraries(test_${area} PRIVATE ssi_through_${area})
  else()
    target_link_libraries(test_${area} PRIVATE ssi_internal)
  endif()
  target_link_libraries(test_${area} PRIVATE PkgConfig::CHECK Threads::Threads)
  add_test(NAME ${area} COMMAND test_${area})
  set_tests_properties(${area} PROPERTIES TIMEOUT 900) # Only to end a hang.
endfunction()

file(GLOB areas CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *)
foreach(area ${areas})
  ssi_test_area(${area})
endforeach()
