# Seeded random pairs against the engine's promises. The generator and the checks are the tests' own.
set(shared figure.c reparametrise.c random_pairs.c verdict.c witness.c)
list(TRANSFORM shared PREPEND ${PROJECT_SOURCE_DIR}/tests/ssi/engine/)
add_executable(ssi_stress main.c ${shared})
target_link_libraries(ssi_stress PRIVATE ssi_internal)
set_target_properties(ssi_stress PROPERTIES OUTPUT_NAME ssi-stress)
