# What the libraries promise to compiled callers, against the records in this directory.

set(check ${CMAKE_COMMAND} -E env CC=${CMAKE_C_COMPILER} ${CMAKE_CURRENT_SOURCE_DIR}/check)
add_test(NAME abi COMMAND ${check} $<TARGET_FILE_DIR:ssi_shared>)
add_custom_target(record_abi COMMAND ${check} --record $<TARGET_FILE_DIR:ssi_shared> VERBATIM)
add_dependencies(record_abi ssi_shared ssi_static ssi_exchange_shared ssi_exchange_static)
