# The core library, compiled once in layers. Besides the public `ssi`, each layer has a static archive
# `ssi_through_<layer>` of itself and the layers below it, in which internal functions can be reached.

set(objects)
foreach(layer kernel fitting ssi modeling)
  ssi_sources(sources ${layer})
  if(sources)
    add_library(ssi_objects_${layer} OBJECT ${sources})
    target_link_libraries(ssi_objects_${layer} PRIVATE ${SSI_THREADS})
    list(APPEND objects $<TARGET_OBJECTS:ssi_objects_${layer}>)
  endif()
  add_library(ssi_through_${layer} STATIC EXCLUDE_FROM_ALL ${objects})
  target_link_libraries(ssi_through_${layer} PUBLIC m ${SSI_THREADS})
endforeach()
add_library(ssi_internal ALIAS ssi_through_modeling)

# The evaluators and the engine may fuse a multiplication with an addition.
file(GLOB fused CONFIGURE_DEPENDS kernel/*.c fitting/*.c ssi/*.c ssi/start/*.c ssi/march/*.c ssi/contact/*.c)
set_source_files_properties(${fused} PROPERTIES COMPILE_OPTIONS "${SSI_FUSE_PRODUCTS}")

set_source_files_properties(kernel/version.c PROPERTIES COMPILE_DEFINITIONS SSI_VERSION="${PROJECT_VERSION}")

# Gives a library its public headers, its version and the name ssi::<target>.
function(ssi_publish target)
  add_library(ssi::${target} ALIAS ${target})
  target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                                 $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
  set_target_properties(${target} PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})
  install(TARGETS ${target} EXPORT ssi-targets)
endfunction()

add_library(ssi ${objects})
target_link_libraries(ssi PRIVATE m ${SSI_THREADS})
ssi_publish(ssi)

include(CMakePackageConfigHelpers)
write_basic_package_version_file(ssi-config-version.cmake COMPATIBILITY SameMajorVersion)
install(DIRECTORY include/ssi TYPE INCLUDE)
install(EXPORT ssi-targets NAMESPACE ssi:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/ssi)
configure_file(cmake/ssi-config.cmake.in ssi-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/ssi-config.cmake ${PROJECT_BINARY_DIR}/ssi-config-version.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/ssi)
