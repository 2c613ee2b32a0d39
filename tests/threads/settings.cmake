include(${PROJECT_SOURCE_DIR}/tests/scenarios/scenarios.cmake)
target_link_libraries(test_threads PRIVATE ssi_scenarios)
