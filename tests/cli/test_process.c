/* The program as one step of a script: streams and statuses. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <stdlib.h>

static double number_after(const char *text, const char *label)
{
    assert_contains(text, label);
    return strtod(strstr(text, label) + strlen(label), NULL);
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
    char text[16];
    ssi_scratch_read("out.json", text, sizeof text);
    ck_assert_str_eq(text, "old");
}
END_TEST

START_TEST(more_threads_than_a_machine_has_change_nothing)
{
    const program_run one =
        ssi_program_expect(0, "intersect " EXAMPLE("block.json") " " EXAMPLE("ball.json") " --threads 1");
    const program_run many =
        ssi_program_expect(0, "intersect " EXAMPLE("block.json") " " EXAMPLE("ball.json") " --threads 1e12");
    assert_contains(one.out, "3 curves");
    ck_assert_str_eq(many.out, one.out);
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
    tcase_add_test(tests, more_threads_than_a_machine_has_change_nothing);
    return suite;
}
