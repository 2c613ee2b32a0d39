/* The commands give the answers that geometry says they should. */
#include "tests/cli/program.h"
#include "tests/support/json.h"
#include "tests/support/samples.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <math.h>

/* The pair is the ball's parallel at that height, which its seam cuts at y = 0. */
static void assert_parallel(const json_t *pair, double a, double b, double height)
{
    ck_assert_double_eq(ssi_number_at(pair, "a"), a);
    ck_assert_double_eq(ssi_number_at(pair, "b"), b);
    ck_assert_str_eq(ssi_text_at(pair, "status"), "complete");
    ck_assert_uint_eq(ssi_count_at(pair, "curves"), 1);
    ck_assert_uint_eq(ssi_count_at(pair, "vertices"), 1);
    ck_assert_double_eq_tol(ssi_number_at(pair, "vertices/0/xyz/0"), sqrt(25 - height * height), 1e-5);
    ck_assert_double_eq_tol(ssi_number_at(pair, "vertices/0/xyz/2"), height, 1e-6);
}

START_TEST(summarises_a_circle)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(3)));
    const program_run run = ssi_program_expect(0, "intersect in.json --tol 1e-8");
    assert_contains(run.out, "surface 0 (ball) and surface 1 (table): complete\n");
    assert_contains(run.out, "curve 0: transversal, closed at vertex 0, length 25.13274,");
    assert_contains(run.out, "on a circle of radius 4 about (");
    assert_contains(run.out, "vertex 0: seam at (4, 0, 3)\n");
    assert_contains(run.out, "1 curve, 0 touches, 0 overlaps in 1 pair at tolerance 1e-08: complete\n");
}
END_TEST

START_TEST(surfaces_that_are_apart_are_a_success)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(6)));
    const program_run run = ssi_program_expect(0, "intersect in.json");
    ck_assert_str_eq(run.out, "no intersection in 1 pair at tolerance 1e-06: complete\n");
    json_t *root = ssi_program_result("intersect in.json");
    ck_assert_uint_eq(ssi_count_at(root, "pairs"), 0);
    ck_assert_double_eq(ssi_number_at(root, "tolerance"), 1e-6);
    json_decref(root);
}
END_TEST

START_TEST(one_file_gives_every_pair_once)
{
    ssi_scratch_write_text("in.json", SURFACES(TABLE(3) ", " BALL ", " TABLE(9) ", " TABLE(-4)));
    json_t *root = ssi_program_result("intersect --threads 2 in.json");
    ck_assert_uint_eq(ssi_count_at(root, "pairs"), 2);
    assert_parallel(ssi_value_at(root, "pairs/0"), 0, 1, 3);
    assert_parallel(ssi_value_at(root, "pairs/1"), 1, 3, -4);
    json_decref(root);
}
END_TEST

START_TEST(two_files_count_their_own_surfaces_and_b_moves_once)
{
    ssi_scratch_write_text("a.json", SURFACES(BALL));
    ssi_scratch_write_text("b.json", SURFACES(TABLE(3) ", " TABLE(9) ", " TABLE(6)));
    (void)ssi_program_expect(0, "intersect a.json b.json --move-b -1,0,-2 --repeat 3 -o out.json");
    json_t *root = ssi_test_load_json("out.json");
    ck_assert_uint_eq(ssi_count_at(root, "pairs"), 2);
    assert_parallel(ssi_value_at(root, "pairs/0"), 0, 0, 1);
    assert_parallel(ssi_value_at(root, "pairs/1"), 0, 2, 4);
    ck_assert_str_eq(ssi_text_at(root, "pairs/1/name_b"), "table");
    json_decref(root);
}
END_TEST

START_TEST(the_second_of_two_surfaces_can_move)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(9)));
    json_t *root = ssi_program_result("intersect in.json --move-b=0,0,-6");
    assert_parallel(ssi_value_at(root, "pairs/0"), 0, 1, 3);
    json_decref(root);
}
END_TEST

START_TEST(tolerances_reach_the_engine)
{
    json_t *loose =
        ssi_program_result("intersect " EXAMPLE("pipe-tee.json") " --tol 1e-3 --optimisation-tol 0.01");
    json_t *tight = ssi_program_result("intersect " EXAMPLE("pipe-tee.json") " --tol 1e-3 --curve-tol 1e-9");
    ck_assert_double_eq(ssi_number_at(tight, "tolerance"), 1e-3);
    ck_assert_double_le(ssi_number_at(tight, "pairs/0/curves/0/deviation"), 1e-9);
    ck_assert_uint_gt(ssi_count_at(tight, "pairs/0/curves/0/curve/points"),
                      ssi_count_at(loose, "pairs/0/curves/0/curve/points"));
    ck_assert_uint_gt(ssi_count_at(loose, "pairs/0/curves/0/polyline/points"), 8);
    json_decref(tight);
    json_decref(loose);
}
END_TEST

START_TEST(the_default_tolerance_rises_on_a_large_model)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL ", " TABLE(1e8)));
    json_t *root = ssi_program_result("intersect in.json");
    ck_assert_double_eq_tol(ssi_number_at(root, "tolerance"), 1e-3, 1e-6);
    json_decref(root);
}
END_TEST

/* The normal has length 2, which must not stretch the step. The last plane misses. */
START_TEST(a_stack_of_planes_steps_along_the_unit_normal)
{
    ssi_scratch_write_text("in.json", SURFACES(BALL));
    json_t *root = ssi_program_result("section in.json --plane 0,0,2,8 --move-b 7,0,1 --step 3 --count 4");
    ck_assert_uint_eq(ssi_count_at(root, "pairs"), 3);
    for (int i = 0; i < 3; ++i) {
        const json_t *pair = json_array_get(ssi_value_at(root, "pairs"), i);
        assert_parallel(pair, 0, i, 3 * i - 3);
        ck_assert_double_eq_tol(ssi_number_at(pair, "plane/origin/2"), 3 * i - 3, 1e-12);
        ck_assert_double_eq_tol(ssi_number_at(pair, "plane/axis/2"), 1, 1e-12);
    }
    json_decref(root);
}
END_TEST

START_TEST(a_looped_sheet_crosses_itself_once)
{
    json_t *root = ssi_program_result("self " EXAMPLE("looped-sheet.json"));
    const json_t *pair = ssi_value_at(root, "pairs/0");
    ck_assert(ssi_number_at(pair, "a") == 0 && ssi_number_at(pair, "b") == 0);
    ck_assert_uint_eq(ssi_count_at(pair, "curves"), 1);
    ck_assert_double_eq_tol(ssi_number_at(pair, "vertices/0/xyz/0"), 0, 1e-6);
    ck_assert_double_eq_tol(ssi_number_at(pair, "vertices/1/xyz/1"), 6.0 / 7, 1e-6);
    ck_assert_double_eq_tol(ssi_number_at(pair, "vertices/0/xyz/2") + ssi_number_at(pair, "vertices/1/xyz/2"),
                            2, 1e-6);
    json_decref(root);
}
END_TEST

/* Each root is a loop that closes on the trailing edge, and the aircraft is symmetric about y = 0. */
START_TEST(the_demo_wing_has_two_roots)
{
    json_t *root = ssi_program_result("intersect " EXAMPLE("wing-fuselage.json"));
    const json_t *pair = ssi_value_at(root, "pairs/0");
    ck_assert_uint_eq(ssi_count_at(pair, "curves"), 2);
    ck_assert_uint_eq(ssi_count_at(pair, "vertices"), 2);
    ck_assert_double_eq(ssi_number_at(pair, "curves/0/start"), ssi_number_at(pair, "curves/0/end"));
    ck_assert_double_eq(ssi_number_at(pair, "curves/1/start"), ssi_number_at(pair, "curves/1/end"));
    const json_t *first = ssi_value_at(pair, "vertices/0/xyz"),
                 *second = ssi_value_at(pair, "vertices/1/xyz");
    ck_assert_double_gt(fabs(ssi_number_at(first, "1")), 0.5);
    ck_assert_double_eq_tol(ssi_number_at(first, "0"), ssi_number_at(second, "0"), 1e-6);
    ck_assert_double_eq_tol(ssi_number_at(first, "1"), -ssi_number_at(second, "1"), 1e-6);
    json_decref(root);
}
END_TEST

Suite *commands_suite(void)
{
    Suite *suite = suite_create("commands");
    TCase *tests = ssi_scratch_case(suite, "commands");
    tcase_add_test(tests, summarises_a_circle);
    tcase_add_test(tests, surfaces_that_are_apart_are_a_success);
    tcase_add_test(tests, one_file_gives_every_pair_once);
    tcase_add_test(tests, two_files_count_their_own_surfaces_and_b_moves_once);
    tcase_add_test(tests, the_second_of_two_surfaces_can_move);
    tcase_add_test(tests, tolerances_reach_the_engine);
    tcase_add_test(tests, the_default_tolerance_rises_on_a_large_model);
    tcase_add_test(tests, a_stack_of_planes_steps_along_the_unit_normal);
    tcase_add_test(tests, a_looped_sheet_crosses_itself_once);
    tcase_add_test(tests, the_demo_wing_has_two_roots);
    return suite;
}
