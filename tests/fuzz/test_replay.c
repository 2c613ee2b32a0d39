/* The fuzzers' seeds and findings. Each lies in the folder of what must become of it. */
#include "exchange/input.h"
#include "fuzz/exercise.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <glob.h>
#include <stdio.h>

static const char *const targets[] = {"json", "step", "iges", "stl", "obj", "off", "ply", "surface"};

static outcome exercise(const char *target, const char *path)
{
    if (strcmp(target, "surface") != 0)
        return ssi_exercise_file(path);
    byte_buffer recipe = {0};
    ck_assert_int_eq(ssi_input_read(path, &recipe, NULL), SSI_OK);
    const outcome seen = ssi_exercise_surface(recipe.bytes, false);
    ssi_buffer_release(&recipe);
    return seen;
}

static void replay(const char *target, const char *folder, ssi_status expected)
{
    char pattern[4096];
    (void)snprintf(pattern, sizeof pattern, "%s/fuzz/inputs/%s/%s/*", SSI_SOURCE_DIR, target, folder);
    glob_t files;
    ck_assert_msg(glob(pattern, 0, NULL, &files) == 0, "nothing is in %s", pattern);
    for (size_t i = 0; i < files.gl_pathc; ++i) {
        const char *path = files.gl_pathv[i];
        const outcome seen = exercise(target, path);
        ck_assert_msg(!seen.breach, "%s breaks the promise that %s", path, seen.breach);
        ck_assert_msg(seen.error.status == expected, "%s: %s: %s", path, ssi_status_name(seen.error.status),
                      seen.error.message);
    }
    globfree(&files);
}

START_TEST(accepts_good_inputs)
{
    replay(targets[_i], "accepted", SSI_OK);
}
END_TEST

START_TEST(refuses_bad_inputs)
{
    replay(targets[_i], "refused", SSI_BAD_INPUT);
}
END_TEST

Suite *replay_suite(void)
{
    Suite *suite = suite_create("replay");
    TCase *tests = tcase_create("replay");
    tcase_add_loop_test(tests, accepts_good_inputs, 0, COUNT_OF(targets));
    tcase_add_loop_test(tests, refuses_bad_inputs, 0, COUNT_OF(targets));
    suite_add_tcase(suite, tests);
    return suite;
}
