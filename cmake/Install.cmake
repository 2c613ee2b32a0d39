# What `cmake --install` puts where. No installed file names the prefix, so the prefix can be moved.

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)

set(package_directory ${CMAKE_INSTALL_LIBDIR}/cmake/ssi)

# Sets `variable` to the way from one directory of the installation to another.
function(ssi_path_between variable from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH path ${from} ${to})
  set(${variable} ${path} PARENT_SCOPE)
endfunction()

# Installs both forms of a library, with their CMake targets and their pkg-config file.
function(ssi_install_libraries name)
  cmake_parse_arguments(PC "" "DESCRIPTION;REQUIRES" "STATIC_LIBRARIES" ${ARGN})
  install(TARGETS ${name}_shared ${name}_static EXPORT ${name}-targets
          INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
  if(WIN32)
    install(FILES ${PROJECT_BINARY_DIR}/lib${name}.def TYPE LIB)
  endif()
  install(EXPORT ${name}-targets NAMESPACE ssi:: DESTINATION ${package_directory})

  ssi_path_between(PC_INCLUDEDIR ${CMAKE_INSTALL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_INCLUDEDIR})
  list(JOIN PC_STATIC_LIBRARIES " " PC_STATIC_LIBRARIES)
  configure_file(cmake/ssi.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

ssi_install_libraries(ssi DESCRIPTION ${PROJECT_DESCRIPTION} STATIC_LIBRARIES ${SSI_THREAD_LIBRARIES} -lm)
install(DIRECTORY include/ssi TYPE INCLUDE PATTERN exchange.h EXCLUDE)

write_basic_package_version_file(ssi-config-version.cmake VERSION ${SSI_VERSION} COMPATIBILITY SameMajorVersion)
install(FILES cmake/ssi-config.cmake ${PROJECT_BINARY_DIR}/ssi-config-version.cmake
        DESTINATION ${package_directory})

set(doc_directory ${CMAKE_INSTALL_DATAROOTDIR}/doc/ssi) # CMAKE_INSTALL_DOCDIR may be a parent project's.
install(FILES README.md DESTINATION ${doc_directory})
install(DIRECTORY docs examples DESTINATION ${doc_directory})

if(SSI_BUILD_EXCHANGE)
  # zlib is not in Requires.private, which would ask its headers of every caller of the shared library.
  set(exchange_libraries -lm)
  if(ZLIB_FOUND)
    list(PREPEND exchange_libraries -lz)
  endif()
  ssi_install_libraries(ssi_exchange DESCRIPTION "JSON, STEP, IGES and mesh files for ssi"
                        REQUIRES "ssi = ${SSI_VERSION}" STATIC_LIBRARIES ${exchange_libraries})
  install(FILES include/ssi/exchange.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/ssi)
  install(TARGETS ssi_cli)
  install(FILES ${SSI_MANUAL} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)

  set_property(TARGET ssi_exchange_shared APPEND PROPERTY INSTALL_RPATH $ORIGIN)
  if(BUILD_SHARED_LIBS)
    ssi_path_between(to_libraries ${CMAKE_INSTALL_BINDIR} ${CMAKE_INSTALL_LIBDIR})
    set_property(TARGET ssi_cli APPEND PROPERTY INSTALL_RPATH $ORIGIN/${to_libraries})
  endif()
endif()
