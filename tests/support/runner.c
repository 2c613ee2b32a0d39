/* Runs every suite of one area. CK_RUN_SUITE and CK_RUN_CASE select a part, and CK_FORK=no suits gdb. */
#include "tests/support/suites.h"

#include <stdlib.h>

int main(void)
{
    /* A busy machine must not fail a test, so Check's own time limit is off unless the caller sets one. */
    if (setenv("CK_DEFAULT_TIMEOUT", "0", 0) != 0)
        return EXIT_FAILURE;

    SRunner *runner = srunner_create(NULL);
#define SUITE(name) srunner_add_suite(runner, name());
#include "suite_list.h"
#undef SUITE

    srunner_run_all(runner, CK_ENV);
    const int passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
