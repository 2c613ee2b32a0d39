# The table of calls, for the tests and the benchmark that run it.
if(NOT TARGET ssi_scenarios)
  ssi_sources(scenario_sources tests/scenarios)
  add_library(ssi_scenarios OBJECT EXCLUDE_FROM_ALL ${scenario_sources} ${PROJECT_SOURCE_DIR}/tests/ssi/mesh/shapes.c)
  target_compile_definitions(ssi_scenarios PRIVATE ${SSI_POSIX} SSI_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
endif()
