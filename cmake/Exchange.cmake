# The file library, and the command that joins it to the core.

find_path(JANSSON_INCLUDE_DIR jansson.h)
find_library(JANSSON_LIBRARY jansson)
if(NOT JANSSON_INCLUDE_DIR OR NOT JANSSON_LIBRARY)
  message(FATAL_ERROR "Jansson was not found. Install it (Debian: libjansson-dev), "
                      "or pass -DSSI_BUILD_EXCHANGE=OFF to build the core library alone.")
endif()
