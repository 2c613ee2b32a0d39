# `cpack` packs the installation as a tarball and, where Debian's tools are, as a .deb.

set(CPACK_GENERATOR TGZ)
find_program(SSI_SHLIBDEPS dpkg-shlibdeps)
if(SSI_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()

set(CPACK_PACKAGE_VERSION ${SSI_VERSION})
set(CPACK_PACKAGE_FILE_NAME ssi-${SSI_VERSION}-${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_CONTACT "The ssi project" CACHE STRING "The maintainer that the .deb names")
set(CPACK_PACKAGE_DESCRIPTION
    "Intersects NURBS, analytic, swept and offset surfaces, trimmed models and
triangle meshes, and trims, fillets and combines them. This package has the
shared and static C libraries, their headers and the ssi command.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_PACKAGE_FILE_NAME ssi-${SSI_VERSION}-source)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build[^/]*/")
set(CPACK_VERBATIM_VARIABLES ON)

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)

# The shlibs file gives other packages their dependency on this one.
set(shlibs "libssi ${SSI_VERSION_MAJOR} ssi (>= ${SSI_VERSION})\n")
if(SSI_BUILD_EXCHANGE)
  string(APPEND shlibs "libssi_exchange ${SSI_VERSION_MAJOR} ssi (>= ${SSI_VERSION})\n")
  set(CPACK_DEBIAN_PACKAGE_SUGGESTS zlib1g-dev) # To link libssi_exchange.a.
endif()
file(CONFIGURE OUTPUT debian/shlibs CONTENT "${shlibs}")
file(CONFIGURE OUTPUT debian/triggers CONTENT "activate-noawait ldconfig\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_BINARY_DIR}/debian/shlibs ${PROJECT_BINARY_DIR}/debian/triggers)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)
