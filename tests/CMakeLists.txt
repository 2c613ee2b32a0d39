# The directories follow the product's. Each with test_<topic>.c files is an area, and is built as test_<area>
# by its last name. Each such file defines Suite *<topic>_suite(void); the other C files are its helpers.

find_package(PkgConfig REQUIRED)
pkg_check_modules(CHECK REQUIRED IMPORTED_TARGET check)
pkg_check_modules(JANSSON REQUIRED IMPORTED_TARGET jansson) # A second opinion on the JSON that is read and written.

add_compile_definitions(${SSI_POSIX} SSI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
find_package(Threads REQUIRED)

ssi_sources(sources tests/support)
list(FILTER sources EXCLUDE REGEX "/runner\\.c$")
add_library(ssi_test_support STATIC ${sources})
target_link_libraries(ssi_test_support PUBLIC PkgConfig::CHECK PkgConfig::JANSSON Threads::Threads m)

function(ssi_test_area directory)
  cmake_path(GET directory FILENAME area)
  file(GLOB topics CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/${directory} ${directory}/test_*.c)
  if(NOT topics)
    return()
  endif()
  list(TRANSFORM topics REPLACE "^test_(.*)\\.c$" "SUITE(\\1_suite)")
  list(JOIN topics "\n" suites)
  file(CONFIGURE OUTPUT ${area}/suite_list.h CONTENT "${suites}\n")

  ssi_sources(sources tests/${directory})
  add_executable(test_${area} support/runner.c ${sources})
  target_include_directories(test_${area} PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/${area})
  # The tests of the two lowest layers see nothing above them.
  if(directory MATCHES "^(kernel|fitting)")
    target_link_libraries(test_${area} PRIVATE ssi_through_${CMAKE_MATCH_1})
  else()
    target_link_libraries(test_${area} PRIVATE ssi_through_exchange)
  endif()
  target_link_libraries(test_${area} PRIVATE ssi_test_support)
  add_test(NAME ${area} COMMAND test_${area})
  set_tests_properties(${area} PROPERTIES TIMEOUT 900) # Only to end a hang.
  if(area MATCHES "^(engine|boolean|faults)$")
    set_tests_properties(${area} PROPERTIES COST 100) # The longest start first.
  endif()
  include(${directory}/settings.cmake OPTIONAL)
endfunction()

file(GLOB directories CONFIGURE_DEPENDS LIST_DIRECTORIES true RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} * */*)
list(FILTER directories EXCLUDE REGEX "\\.")
foreach(directory ${directories})
  ssi_test_area(${directory})
endforeach()

target_link_libraries(test_bench PRIVATE ssi_bench_harness)
if(TARGET test_mesh)
  target_sources(test_mesh PRIVATE ssi/engine/figure.c ssi/engine/random_pairs.c ssi/engine/reparametrise.c)
endif()
target_sources(test_view PRIVATE cli/program.c)
foreach(target test_cli test_view)
  target_compile_definitions(${target} PRIVATE SSI_PROGRAM="$<TARGET_FILE:ssi_cli>")
  add_dependencies(${target} ssi_cli)
endforeach()

find_program(SSI_BROWSER NAMES chromium chromium-browser google-chrome)
if(SSI_BROWSER)
  target_compile_definitions(test_view PRIVATE SSI_BROWSER="${SSI_BROWSER}")
else()
  message(WARNING "Chromium was not found, so the viewer's script will not be tested")
endif()

# A locale that writes one half as 0,5.
set(locales ${CMAKE_CURRENT_BINARY_DIR}/locales)
add_custom_command(OUTPUT ${locales}/comma/LC_NUMERIC
                   COMMAND ${CMAKE_COMMAND} -E make_directory ${locales}
                   COMMAND localedef -i de_DE -f ISO-8859-1 ${locales}/comma VERBATIM)
target_sources(test_files PRIVATE ${locales}/comma/LC_NUMERIC)
target_compile_definitions(test_files PRIVATE SSI_LOCALE_DIR="${locales}")

include(readme_example.cmake)

add_executable(host_kernel_example ${PROJECT_SOURCE_DIR}/examples/host_kernel.c)
target_link_libraries(host_kernel_example PRIVATE ssi::ssi m)
add_test(NAME host_kernel_example COMMAND host_kernel_example)

if(NOT SSI_SANITIZE AND NOT SSI_SANITIZE_THREADS) # A sanitizer adds symbols of its own.
  add_subdirectory(abi)
endif()
if(SSI_PACKAGE_TESTS)
  add_subdirectory(package)
endif()
