# The file library, and the command that joins it to the core.

find_package(ZLIB)
if(NOT ZLIB_FOUND)
  message(WARNING "zlib was not found (Debian: zlib1g-dev), so ssi will refuse compressed files")
endif()

include(cmake/Viewer.cmake)
ssi_write_assets(${PROJECT_BINARY_DIR}/view_assets.c)

ssi_sources(sources exchange)
add_library(ssi_objects_exchange OBJECT ${sources} ${PROJECT_BINARY_DIR}/view_assets.c)
target_compile_definitions(ssi_objects_exchange PRIVATE ${SSI_POSIX})

add_library(ssi_through_exchange STATIC EXCLUDE_FROM_ALL $<TARGET_OBJECTS:ssi_objects_exchange>)
target_link_libraries(ssi_through_exchange PUBLIC ssi_internal)

ssi_add_libraries(ssi_exchange $<TARGET_OBJECTS:ssi_objects_exchange>)
target_link_libraries(ssi_exchange_static PUBLIC ssi_static PRIVATE m)
# A shared core hides its helpers. They keep no state, so a private copy is safe.
if(WIN32) # There the copy must come first, or it would clash with what has been imported.
  target_link_libraries(ssi_exchange_shared PRIVATE ssi_through_fitting)
endif()
target_link_libraries(ssi_exchange_shared PUBLIC ssi_shared PRIVATE ssi_through_fitting m)
if(ZLIB_FOUND)
  set_property(SOURCE exchange/compression.c APPEND PROPERTY COMPILE_DEFINITIONS SSI_HAS_ZLIB)
  target_link_libraries(ssi_objects_exchange PRIVATE ZLIB::ZLIB)
  target_link_libraries(ssi_through_exchange PUBLIC ZLIB::ZLIB)
  target_link_libraries(ssi_exchange_static PRIVATE $<BUILD_INTERFACE:ZLIB::ZLIB> $<INSTALL_INTERFACE:z>)
  target_link_libraries(ssi_exchange_shared PRIVATE ZLIB::ZLIB)
endif()
if(NOT APPLE AND NOT WIN32)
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
