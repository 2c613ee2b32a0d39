/* The program as one step of a script: streams, statuses and signals. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static double number_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
}

static void assert_old_output_is_whole(void)
{
    char text[16];
    ssi_scratch_read("out.json", text, sizeof text);
    ck_assert_str_eq(text, "old");
}

START_TEST(reads_standard_input_and_writes_standard_output)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    (void)ssi_program_expect(0, "intersect - -o - <in.json >piped");
    json_t *root = ssi_test_load_json("piped");
    ck_assert_double_eq_tol(ssi_number_at(root, "pairs/0/vertices/0/xyz/0"), 4, 1e-6);
    json_decref(root);
}
END_TEST

START_TEST(dev_stdout_adds_to_a_redirected_file)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(6)));
    ssi_scratch_write_text("log", "earlier\n");
    (void)ssi_program_expect(0, "intersect in.json -o /dev/stdout >>log");
    char text[256];
    ssi_scratch_read("log", text, sizeof text);
    assert_contains(text, "earlier\n{\"format\": \"ssi-result\"");
}
END_TEST

START_TEST(repeating_adds_a_time_and_changes_nothing_else)
{
    const program_run once = ssi_program_expect(0, "intersect " EXAMPLE("pipe-tee.json") " --stats");
    const program_run thrice =
        ssi_program_expect(0, "intersect " EXAMPLE("pipe-tee.json") " --stats --repeat 3");
    ck_assert_str_eq(thrice.out, once.out);
    ck_assert_ptr_null(strstr(once.err, "seconds"));
    ck_assert_double_gt(number_after(thrice.err, "seconds: "), 0);
    ck_assert_double_eq(number_after(once.err, "pairs: "), 1);
    ck_assert_double_gt(number_after(once.err, "evaluations: "), 0);
    assert_contains(thrice.err, once.err);
}
END_TEST

START_TEST(an_incomplete_result_is_still_written)
{
    const program_run run =
        ssi_program_expect(3, "intersect " EXAMPLE("pipe-tee.json") " --max-work 1 -o out.json");
    assert_contains(run.err, "incomplete");
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_str_eq(ssi_text_at(root, "pairs/0/status"), "incomplete");
    ck_assert_uint_gt(ssi_count_at(root, "pairs/0/unresolved"), 0);
    json_decref(root);
    const program_run summary = ssi_program_expect(3, "intersect " EXAMPLE("pipe-tee.json") " --max-work 1");
    assert_contains(summary.out, "  unresolved: ");
    ck_assert_ptr_null(strstr(summary.out, "no intersection"));
}
END_TEST

START_TEST(bad_input_leaves_the_old_output_whole)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(NaN)));
    ssi_scratch_write_text("out.json", "old");
    const program_run run = ssi_program_expect(1, "intersect in.json -o out.json");
    assert_contains(run.err, "ssi: in.json: surface 1: origin[2]: ");
    assert_old_output_is_whole();
}
END_TEST

/* Writing to the pipe waits until the program has opened it, by when it is catching signals. */
START_TEST(ctrl_c_stops_the_work_and_leaves_the_old_output_whole)
{
    ssi_scratch_write_text("out.json", "old");
    ck_assert_int_eq(mkfifo("in.json", 0600), 0);
    const pid_t child = ssi_program_start("intersect in.json --repeat 4000000000 -o out.json");
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    ck_assert_int_eq(kill(child, SIGINT), 0);
    const program_run run = ssi_program_wait(child);
    ck_assert_int_eq(run.status, -SIGINT);
    ck_assert_str_eq(run.err, "ssi: interrupted\n");
    assert_old_output_is_whole();
}
END_TEST

/* The run never ends by itself, so the test waits for the line and not for a time. */
START_TEST(a_terminal_shows_progress_until_ctrl_c)
{
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    ck_assert(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    char arguments[1024], shown[64] = "";
    (void)snprintf(arguments, sizeof arguments, "intersect %s %s --repeat 4000000000 2>%s",
                   EXAMPLE("block.json"), EXAMPLE("ball.json"), ptsname(terminal));
    const pid_t child = ssi_program_start(arguments);
    ck_assert_int_gt(read(terminal, shown, sizeof shown - 1), 0);
    ck_assert_int_eq(kill(child, SIGINT), 0);
    ck_assert_int_eq(ssi_program_wait(child).status, -SIGINT);
    assert_contains(shown, "% (Ctrl-C stops)");
    ck_assert_int_eq(close(terminal), 0);
}
END_TEST

Suite *process_suite(void)
{
    Suite *suite = suite_create("process");
    TCase *tests = ssi_scratch_case(suite, "process");
    tcase_add_test(tests, reads_standard_input_and_writes_standard_output);
    tcase_add_test(tests, dev_stdout_adds_to_a_redirected_file);
    tcase_add_test(tests, repeating_adds_a_time_and_changes_nothing_else);
    tcase_add_test(tests, an_incomplete_result_is_still_written);
    tcase_add_test(tests, bad_input_leaves_the_old_output_whole);
    tcase_add_test(tests, ctrl_c_stops_the_work_and_leaves_the_old_output_whole);
    tcase_add_test(tests, a_terminal_shows_progress_until_ctrl_c);
    return suite;
}
