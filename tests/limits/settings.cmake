foreach(source samples step iges json mesh)
  target_sources(test_limits PRIVATE ../bench/inputs/${source}.c)
endforeach()
target_sources(test_limits PRIVATE ../fuzz/iges_columns.c)
