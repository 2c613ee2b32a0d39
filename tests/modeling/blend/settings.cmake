target_sources(test_blend PRIVATE modeling/solids/workbench.c)
