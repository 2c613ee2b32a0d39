# The language, warnings and code generation that every target shares.

if(PROJECT_IS_TOP_LEVEL)
  if(NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
  set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
endif()

if(SSI_BUILD_FUZZERS AND NOT CMAKE_C_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "The fuzz targets need Clang. Use the preset `fuzz`, or pass -DCMAKE_C_COMPILER=clang.")
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_UNITY_BUILD OFF) # Static functions of different files share names.

# Ahead of the directories of a parent project, which may well have a kernel/math/vector.h of its own.
include_directories(BEFORE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/include)

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  # Without errno, sqrt is one instruction. No flag here changes a computed value: the bounds rely on IEEE,
  # and the exact predicates on each product being rounded by itself. A parent project may have asked for less.
  add_compile_options(-ffp-contract=off -fno-fast-math -fno-math-errno -fno-semantic-interposition)
  set(SSI_FUSE_PRODUCTS -ffp-contract=fast)
  add_compile_options(
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion -Wcast-qual -Wvla -Wundef
    -Wformat=2 -Wwrite-strings -Wpointer-arith -Wdouble-promotion -Wimplicit-fallthrough
    "$<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes;-Wmissing-prototypes;-Wold-style-definition>")
  if(CMAKE_C_COMPILER_ID MATCHES "Clang")
    add_compile_options(-Wno-double-promotion) # It takes each INFINITY and NAN, which are floats, for a slip.
  endif()
  if(SSI_WARNINGS_AS_ERRORS)
    add_compile_options(-Werror)
  endif()
  set(sanitizers)
  if(SSI_SANITIZE)
    list(APPEND sanitizers -fsanitize=address,undefined,float-cast-overflow -fno-sanitize-recover=all)
  endif()
  if(SSI_SANITIZE_THREADS)
    list(APPEND sanitizers -fsanitize=thread)
  endif()
  if(sanitizers)
    add_compile_options(${sanitizers} -fno-omit-frame-pointer)
    add_link_options(${sanitizers})
  endif()
endif()

if(SSI_PORTABLE)
  add_compile_definitions(SSI_PORTABLE)
endif()

# A static library must be linked with the OpenMP runtime that it was compiled for, whatever the caller's
# compiler and language, so SSI_THREAD_LIBRARIES names that. Only Clang's own driver finds libomp by its name.
set(SSI_THREADS)
set(SSI_THREAD_LIBRARIES)
if(SSI_OPENMP)
  find_package(OpenMP QUIET COMPONENTS C)
  if(OpenMP_C_FOUND)
    set(SSI_THREADS OpenMP::OpenMP_C)
    foreach(name ${OpenMP_C_LIB_NAMES})
      if(name MATCHES "^(gomp|pthread)$")
        list(APPEND SSI_THREAD_LIBRARIES -l${name})
      else()
        list(APPEND SSI_THREAD_LIBRARIES ${OpenMP_${name}_LIBRARY})
      endif()
    endforeach()
  else()
    message(STATUS "OpenMP was not found, so ssi will use one thread (with Clang on Debian, install libomp-dev)")
  endif()
endif()

# What code outside the core library may use beyond C11.
set(SSI_POSIX _XOPEN_SOURCE=700)

set(SSI_OTHER_SYSTEM windows)
if(WIN32)
  include(${CMAKE_CURRENT_LIST_DIR}/Windows.cmake)
  set(SSI_OTHER_SYSTEM posix)
endif()

# Sets `variable` to every C file under a directory of the project, but for those of the other system.
function(ssi_sources variable directory)
  file(GLOB_RECURSE found CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/${directory}/*.c)
  list(FILTER found EXCLUDE REGEX "_${SSI_OTHER_SYSTEM}\\.c$")
  set(${variable} ${found} PARENT_SCOPE)
endfunction()
