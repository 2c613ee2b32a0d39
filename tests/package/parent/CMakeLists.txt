# A project in C++ alone that fetches ssi from SSI_URL, and finds itself unchanged by that.
cmake_minimum_required(VERSION 3.21)
project(parent LANGUAGES CXX)
include(FetchContent)

# Lists all that ssi has no business changing, less what enabling C and FetchContent themselves add.
function(describe_project description)
  get_cmake_property(names VARIABLES)
  list(REMOVE_DUPLICATES names)
  list(FILTER names INCLUDE REGEX "^(CMAKE_|CPACK_|CTEST_|BUILD_|PROJECT_)")
  list(FILTER names EXCLUDE REGEX "^CMAKE_(C_|CURRENT_|MATCH_)")
  set(lines)
  foreach(name ${names})
    string(APPEND lines "${name}=${${name}}\n")
  endforeach()
  foreach(name COMPILE_OPTIONS COMPILE_DEFINITIONS INCLUDE_DIRECTORIES LINK_OPTIONS)
    get_directory_property(value ${name})
    string(APPEND lines "${name}=${value}\n")
  endforeach()
  file(WRITE ${PROJECT_BINARY_DIR}/${description} "${lines}")
endfunction()

# Settings that ssi must either follow or withstand.
file(WRITE ${PROJECT_BINARY_DIR}/own/kernel/math/vector.h "#error ssi has taken a header of the parent's\n")
include_directories(${PROJECT_BINARY_DIR}/own)
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/archives)
FetchContent_Declare(ssi GIT_REPOSITORY ${SSI_URL} GIT_TAG main)
describe_project(before.txt)
FetchContent_MakeAvailable(ssi)
describe_project(after.txt)

add_executable(core ../caller/core.cpp)
target_link_libraries(core PRIVATE ssi::ssi)
install(TARGETS core DESTINATION bin)
