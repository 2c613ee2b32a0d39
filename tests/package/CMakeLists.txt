# Callers outside the checkout, against each way in which ssi is delivered. They all reuse this build, but for
# the one that fetches the source.

foreach(way headers installed tarball deb fetched)
  add_test(NAME package_${way}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${way} ${PROJECT_BINARY_DIR} ${SSI_VERSION})
  set_tests_properties(package_${way} PROPERTIES TIMEOUT 900)
endforeach()
# Installing writes a manifest into the build directory.
set_tests_properties(package_headers package_installed package_tarball package_deb PROPERTIES RESOURCE_LOCK install)

# Hosts run their own tests under Valgrind, so it must know every instruction. It also sees unset values.
find_program(SSI_VALGRIND valgrind REQUIRED)
set(memcheck ${SSI_VALGRIND} --quiet --error-exitcode=9 --leak-check=full)
add_test(NAME valgrind_host COMMAND ${memcheck} $<TARGET_FILE:host_kernel_example>)
add_test(NAME valgrind_fillet COMMAND ${memcheck} $<TARGET_FILE:ssi_cli> fillet ${PROJECT_SOURCE_DIR}/examples/pipe-tee.json
                                      --radius 0.1 --sides ++ --join --threads 1)
add_test(NAME valgrind_nurbs COMMAND ${memcheck} $<TARGET_FILE:ssi_cli> intersect
                                     ${PROJECT_SOURCE_DIR}/examples/wing-fuselage.json --threads 1)
