# The core library, compiled once in layers. Besides the public libraries, each layer has a static archive
# `ssi_through_<layer>` of itself and the layers below it, in which internal functions can be reached.

set(SSI_CORE_OBJECTS)
foreach(layer kernel fitting ssi modeling)
  ssi_sources(sources ${layer})
  if(sources)
    add_library(ssi_objects_${layer} OBJECT ${sources})
    target_link_libraries(ssi_objects_${layer} PRIVATE ${SSI_THREADS})
    list(APPEND SSI_CORE_OBJECTS $<TARGET_OBJECTS:ssi_objects_${layer}>)
  endif()
  add_library(ssi_through_${layer} STATIC EXCLUDE_FROM_ALL ${SSI_CORE_OBJECTS})
  target_link_libraries(ssi_through_${layer} PUBLIC m ${SSI_THREADS})
endforeach()
add_library(ssi_internal ALIAS ssi_through_modeling)

# The evaluators and the engine may fuse a multiplication with an addition.
file(GLOB fused CONFIGURE_DEPENDS kernel/base/*.c kernel/math/bezier*.c kernel/math/polynomial.c kernel/math/series.c
     kernel/curve/knots*.c kernel/curve/spline.c kernel/surface/*.c fitting/*.c ssi/*.c ssi/pair/*.c ssi/start/*.c
     ssi/contact/*.c ssi/march/*.c ssi/graph/*.c)
set_source_files_properties(${fused} PROPERTIES COMPILE_OPTIONS "${SSI_FUSE_PRODUCTS}")

# Makes lib<name> from some objects, as the targets <name>_shared and <name>_static. In the build tree,
# ssi::<name> is the one that BUILD_SHARED_LIBS selects; once installed, it is the shared one.
function(ssi_add_libraries name)
  add_library(${name}_shared SHARED ${ARGN})
  add_library(${name}_static STATIC ${ARGN})
  foreach(target ${name}_shared ${name}_static)
    target_include_directories(${target} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    set_target_properties(${target} PROPERTIES OUTPUT_NAME ${name})
    if(NOT PROJECT_IS_TOP_LEVEL AND NOT SSI_INSTALL)
      set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL ON) # Only what the parent links is built.
    endif()
  endforeach()
  set_target_properties(${name}_shared PROPERTIES EXPORT_NAME ${name} VERSION ${SSI_VERSION}
                                                  SOVERSION ${SSI_VERSION_MAJOR})
  if(WIN32)
    ssi_export_symbols(${name})
  endif()
  set(chosen ${name}_static)
  if(BUILD_SHARED_LIBS)
    set(chosen ${name}_shared)
  endif()
  add_library(${name} ALIAS ${chosen})
  add_library(ssi::${name} ALIAS ${chosen})
  add_library(ssi::${name}_static ALIAS ${name}_static)
endfunction()

ssi_add_libraries(ssi ${SSI_CORE_OBJECTS})
target_link_libraries(ssi_shared PRIVATE m ${SSI_THREAD_LIBRARIES})
target_link_libraries(ssi_static PRIVATE m ${SSI_THREAD_LIBRARIES})
