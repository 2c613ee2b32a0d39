# Callers outside the checkout, against each way in which ssi is delivered. They all reuse this build, but for
# the one that fetches the source.

foreach(way headers installed tarball deb fetched)
  add_test(NAME package_${way}
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/check ${way} ${PROJECT_BINARY_DIR} ${SSI_VERSION})
  set_tests_properties(package_${way} PROPERTIES TIMEOUT 900)
endforeach()
# Installing writes a manifest into the build directory.
set_tests_properties(package_headers package_installed package_tarball package_deb PROPERTIES RESOURCE_LOCK install)
