# What differs on Windows, where the compiler is MinGW-w64.

if(NOT MINGW)
  message(FATAL_ERROR "On Windows ssi builds with MinGW-w64. Programs of other compilers can call its DLLs.")
endif()

add_compile_definitions(__USE_MINGW_ANSI_STDIO=1) # Prints and reads numbers as C11 says.
add_compile_options(-Wno-float-conversion) # Its isnan() and isfinite() name the float version for a double too.

# The DLLs and the command hold the OpenMP runtime and zlib, so they need only what comes with Windows. The command
# gets the stack that it has on Linux.
add_link_options(-static LINKER:--stack,8388608)
set(ZLIB_USE_STATIC_LIBS ON)

# Exports what the headers of a library mark with SSI_API, through a .def file. Then one set of objects serves the
# DLL and the static library, and callers need no macro to tell which they link.
function(ssi_export_symbols name)
  file(GLOB headers ${PROJECT_SOURCE_DIR}/include/ssi/*.h)
  if(name STREQUAL ssi)
    list(FILTER headers EXCLUDE REGEX "/exchange\\.h$")
  else()
    list(FILTER headers INCLUDE REGEX "/exchange\\.h$")
  endif()
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${headers})
  set(exports "LIBRARY lib${name}.dll\nEXPORTS\n")
  foreach(header ${headers})
    file(READ ${header} text)
    string(REGEX MATCHALL "\nSSI_API[^(]*" declarations "${text}")
    list(TRANSFORM declarations REPLACE ".*[ *\n]([a-z0-9_]+)$" "    \\1\n")
    string(APPEND exports ${declarations})
  endforeach()
  file(CONFIGURE OUTPUT ${PROJECT_BINARY_DIR}/lib${name}.def CONTENT "${exports}")
  target_sources(${name}_shared PRIVATE ${PROJECT_BINARY_DIR}/lib${name}.def)
endfunction()
