# The one library that the Python package loads: the core, the files and python/native. It uses nothing of
# Python's. python/backend builds this target and packs it into a wheel.

ssi_sources(sources python/native)
add_library(ssi_python MODULE EXCLUDE_FROM_ALL ${sources} $<TARGET_OBJECTS:ssi_objects_exchange>
                                               ${SSI_CORE_OBJECTS})
target_link_libraries(ssi_python PRIVATE m ${SSI_THREAD_LIBRARIES} $<$<BOOL:${ZLIB_FOUND}>:ZLIB::ZLIB>)
set_target_properties(ssi_python PROPERTIES PREFIX "" OUTPUT_NAME libssi_python SUFFIX .so
                                            LIBRARY_OUTPUT_DIRECTORY $<1:${PROJECT_BINARY_DIR}/python>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux)
  # Its calls stay within itself, even in a process that has loaded another release of libssi.
  target_link_options(ssi_python PRIVATE LINKER:-Bsymbolic)
endif()
