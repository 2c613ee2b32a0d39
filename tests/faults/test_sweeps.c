/* Every call ends cleanly when an allocation fails or the caller cancels. */
#include "tests/faults/sweep.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <glob.h>
#include <stdlib.h>

START_TEST(any_one_allocation_may_fail)
{
    sweep_faults(scenario_at((size_t)_i), ONE_ALLOCATION_FAILS);
}
END_TEST

START_TEST(memory_may_run_out_anywhere)
{
    sweep_faults(scenario_at((size_t)_i), MEMORY_RUNS_OUT);
}
END_TEST

START_TEST(any_poll_may_cancel)
{
    sweep_faults(scenario_at((size_t)_i), CANCELLED);
}
END_TEST

/* Some refused files take too long. SSI_FAULT_FILES, a pattern of absolute paths, selects other files. */
static glob_t find_files(void)
{
    const char *pattern = getenv("SSI_FAULT_FILES");
    glob_t found = {0};
    if (glob(pattern ? pattern : SSI_SOURCE_DIR "/fuzz/inputs/*/accepted/*.*", 0, NULL, &found) != 0)
        abort();
    return found;
}

START_TEST(reading_survives_each_fault)
{
    glob_t files = find_files();
    const scenario plan = scenario_of_file(files.gl_pathv[_i]);
    for (fault_kind kind = ONE_ALLOCATION_FAILS; kind < FAULT_KINDS; ++kind)
        sweep_faults(&plan, kind);
    globfree(&files);
}
END_TEST

Suite *sweeps_suite(void)
{
    Suite *suite = suite_create("sweeps");
    sweep_prepare();
    const int count = (int)scenario_count();
    tcase_add_loop_test(ssi_scratch_case(suite, "once"), any_one_allocation_may_fail, 0, count);
    tcase_add_loop_test(ssi_scratch_case(suite, "onward"), memory_may_run_out_anywhere, 0, count);
    tcase_add_loop_test(ssi_scratch_case(suite, "cancel"), any_poll_may_cancel, 0, count);
    glob_t files = find_files();
    tcase_add_loop_test(ssi_scratch_case(suite, "files"), reading_survives_each_fault, 0,
                        (int)files.gl_pathc);
    globfree(&files);
    return suite;
}
