# The file library, and the command that joins it to the core.

find_path(JANSSON_INCLUDE_DIR jansson.h)
find_library(JANSSON_LIBRARY jansson)
if(NOT JANSSON_INCLUDE_DIR OR NOT JANSSON_LIBRARY)
  message(FATAL_ERROR "Jansson was not found. Install it (Debian: libjansson-dev), "
                      "or pass -DSSI_BUILD_EXCHANGE=OFF to build the core library alone.")
endif()

add_library(ssi_jansson INTERFACE)
target_include_directories(ssi_jansson SYSTEM INTERFACE ${JANSSON_INCLUDE_DIR})
target_link_libraries(ssi_jansson INTERFACE ${JANSSON_LIBRARY})

include(cmake/Viewer.cmake)
ssi_write_assets(${PROJECT_BINARY_DIR}/view_assets.c)

ssi_sources(sources exchange)
add_library(ssi_objects_exchange OBJECT ${sources} ${PROJECT_BINARY_DIR}/view_assets.c)
target_compile_definitions(ssi_objects_exchange PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_objects_exchange PRIVATE ssi_jansson)

add_library(ssi_through_exchange STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:ssi_objects_exchange>)
target_link_libraries(ssi_through_exchange PUBLIC ssi_internal ssi_jansson)

ssi_add_libraries(ssi_exchange $<TARGET_OBJECTS:ssi_objects_exchange>)
target_link_libraries(ssi_exchange_static PUBLIC ssi_static
                      PRIVATE $<BUILD_INTERFACE:${JANSSON_LIBRARY}> $<INSTALL_INTERFACE:ssi::jansson> m)
# A shared core hides its helpers. They keep no state, so a private copy is safe.
target_link_libraries(ssi_exchange_shared PUBLIC ssi_shared PRIVATE ssi_through_fitting ${JANSSON_LIBRARY} m)
if(NOT APPLE)
  target_link_options(ssi_exchange_shared PRIVATE LINKER:--exclude-libs,ALL)
endif()

ssi_sources(sources cli)
add_executable(ssi_cli ${sources})
target_compile_definitions(ssi_cli PRIVATE ${SSI_POSIX})
target_link_libraries(ssi_cli PRIVATE ssi_exchange m)
set_target_properties(ssi_cli PROPERTIES OUTPUT_NAME ssi)

# The command writes its own manual page, from the tables behind --help.
set(SSI_MANUAL)
if(SSI_INSTALL AND (NOT CMAKE_CROSSCOMPILING OR CMAKE_CROSSCOMPILING_EMULATOR))
  set(SSI_MANUAL ${PROJECT_BINARY_DIR}/ssi.1)
  add_custom_command(OUTPUT ${SSI_MANUAL} COMMAND ssi_cli --manual > ${SSI_MANUAL} DEPENDS ssi_cli VERBATIM)
  add_custom_target(ssi_manual ALL DEPENDS ${SSI_MANUAL})
endif()
