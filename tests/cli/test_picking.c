/* Files that hold more than the solid that is wanted, and warnings. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>

#define BALL_AT(x, radius)                                                                                   \
    "{'type': 'sphere', 'origin': [" #x ", 0, 0], " UPRIGHT ", 'radius': " #radius ", 'domain': [" ALL_ROUND \
    ", [-1.5707963267948966, 1.5707963267948966]]}"

/* Balls of radius 1 and 2 on the x axis, a sheet above them, and a box that holds their halves below z = 0.
 */
static void make_files(void)
{
    ssi_scratch_write_text("parts.json", SURFACES(TABLE(9) "," BALL_AT(0, 1) "," BALL_AT(5, 2)));
    (void)ssi_program_expect(0, "convert parts.json --sew 1e-6 -o parts.step");
    (void)ssi_program_expect(0, "make box --from -9,-9,-9 --to 9,9,0 -o box.step");
}

static program_run expect_volume(const char *arguments, double volume)
{
    const program_run run = ssi_program_expect(0, arguments);
    (void)ssi_program_expect(0, "info out.step --json >facts.json");
    json_t *facts = ssi_test_load_json("facts.json");
    ck_assert_double_eq_tol(ssi_number_at(facts, "volume"), volume, 1e-5);
    ck_assert_double_eq(ssi_number_at(facts, "open_edges"), 0);
    json_decref(facts);
    return run;
}

START_TEST(a_boolean_passes_over_a_sheet_and_says_so)
{
    make_files();
    const program_run run = expect_volume("boolean cut parts.step box.step --repeat 2 -o out.step", 6 * M_PI);
    const char *warning =
        strstr(run.err, "parts.step: only its solids are used, and 1 face of a sheet is passed over");
    ck_assert_msg(warning && !strstr(warning, "warning"), "%s", run.err);
}
END_TEST

START_TEST(an_option_picks_one_solid)
{
    make_files();
    program_run run = expect_volume("convert parts.step --solid 1 -o out.step", 32 * M_PI / 3);
    ck_assert_str_eq(run.err, "");
    run = expect_volume("boolean common box.step parts.step --solid-b 0 -o out.step", 2 * M_PI / 3);
    ck_assert_str_eq(run.err, "");
    run = ssi_program_expect(1, "info parts.step --solid 2");
    assert_contains(run.err, "parts.step: there is no solid 2; the file has 2, counted from 0");
    run = ssi_program_expect(1, "info parts.json --solid 0");
    assert_contains(run.err, "without --sew");
    (void)ssi_program_expect(2, "info parts.step --solid -1");
    (void)ssi_program_expect(2, "intersect parts.step --solid-b 0");
}
END_TEST

START_TEST(a_warning_of_the_library_is_printed)
{
    ssi_scratch_write_text("in.json", "{'surfaces': [" BALL "], 'face': []}");
    const program_run run = ssi_program_expect(0, "info in.json");
    ck_assert_str_eq(run.err,
                     "ssi: warning: in.json: the unknown key \"face\" is ignored; did you mean \"faces\"?\n");
}
END_TEST

Suite *picking_suite(void)
{
    Suite *suite = suite_create("picking");
    TCase *tests = ssi_scratch_case(suite, "picking");
    tcase_add_test(tests, a_boolean_passes_over_a_sheet_and_says_so);
    tcase_add_test(tests, an_option_picks_one_solid);
    tcase_add_test(tests, a_warning_of_the_library_is_printed);
    return suite;
}
