/* Trimming by surfaces and models, against areas from formulas. */
#include "tests/modeling/trim/sheets.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 X = {1, 0, 0}, Y = {0, 1, 0}, Z = {0, 0, 1};

static ssi_model *floor_of(double half)
{
    return SHEETS(square_at(ORIGIN, Z, half));
}

START_TEST(both_sides_of_a_hole_share_its_edge)
{
    ssi_model *floor = floor_of(3), *post = SHEETS(tube_at(ORIGIN, Z, 1, 1));
    ssi_model *both = trimmed(floor, post, SSI_KEEP_BOTH);
    ck_assert_uint_eq(both->face_count, 2);
    ck_assert_uint_eq(both->faces[0].loop_count + both->faces[1].loop_count, 3);
    ck_assert_uint_eq(both->edge_count, 5);
    ck_assert_uint_eq(shared_edge_count(both), 1);
    ck_assert_str_eq(both->faces[1].name, "skin");
    ck_assert_uint_eq(both->faces[1].source, 7);
    ssi_model_free(both);
    expect_areas(floor, post, 36 - PI, PI);
}
END_TEST

START_TEST(holes_nest)
{
    ssi_analytic torus = tube_at(ORIGIN, Z, 2, PI);
    torus.type = SSI_TORUS;
    torus.minor_radius = 1;
    expect_areas(floor_of(4), SHEETS(torus), 64 - 8 * PI, 8 * PI);
    expect_areas(SHEETS(torus), SHEETS(square_at(ORIGIN, Z, 4)), 4 * PI * PI, 4 * PI * PI);
}
END_TEST

START_TEST(cuts_cross_seams_and_poles)
{
    const vec3 normals[] = {{0.6, 0, 0.8}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-0.8, 0, 0.6}};
    const double heights[] = {1, 0, 1.6};
    for (size_t i = 0; i < sizeof normals / sizeof normals[0]; ++i)
        for (size_t k = 0; k < sizeof heights / sizeof heights[0]; ++k)
            expect_areas(SHEETS(ball_at(ORIGIN, 2)),
                         SHEETS(square_at(scale(normals[i], heights[k]), normals[i], 5)),
                         4 * PI * (2 - heights[k]), 4 * PI * (2 + heights[k]));
}
END_TEST

START_TEST(cuts_meet_at_branch_points)
{
    expect_areas(SHEETS(ball_at(ORIGIN, 2)), SHEETS(tube_at(X, Z, 1, 3)), 8 * PI + 16, 8 * PI - 16);
    expect_areas(SHEETS(ball_at(ORIGIN, 2)), SHEETS(tube_at(Y, X, 1, 3)), 8 * PI + 16, 8 * PI - 16);
    expect_areas(SHEETS(tube_at(ORIGIN, Z, 1, 3)), SHEETS(tube_at(ORIGIN, X, 1, 3)), 12 * PI - 8, 8);
}
END_TEST

START_TEST(cuts_may_run_along_borders)
{
    expect_areas(floor_of(1), SHEETS(square_at(X, X, 2)), 0, 4);
    expect_areas(SHEETS(tube_at(Z, Z, 1, 1)), floor_of(2), 4 * PI, 0);
    expect_areas(floor_of(2), SHEETS(tube_at(Z, Z, 1, 1)), 16 - PI, PI);
    expect_areas(floor_of(1), SHEETS(tube_at(ORIGIN, Z, 1, 1)), 4 - PI, PI);
    expect_areas(floor_of(1), SHEETS(square_at(ORIGIN, (vec3){1, 1, 0}, 2)), 2, 2);
}
END_TEST

START_TEST(a_cut_that_ends_inside_divides_nothing)
{
    for (int i = 0; i < 2; ++i) {
        ssi_model *floor = floor_of(2), *knife = SHEETS(square_at((vec3){0, 2 * i, 0}, X, 1));
        ssi_model *both = trimmed(floor, knife, SSI_KEEP_BOTH);
        ck_assert_uint_eq(both->face_count, 1);
        ck_assert_uint_eq(both->faces[0].loop_count, 1);
        ssi_model_free(both);
        expect_areas(floor, knife, 16, 16);
    }
}
END_TEST

START_TEST(what_is_not_cut_goes_by_its_side)
{
    expect_areas(SHEETS(ball_at((vec3){0, 0, 3}, 1), ball_at((vec3){9, 0, -3}, 2)), floor_of(2), 4 * PI,
                 16 * PI);
    expect_areas(SHEETS(tube_at(Z, X, 1, 1)), floor_of(2), 4 * PI, 0);
    expect_areas(floor_of(1), floor_of(2), 4, 4);
    const ssi_analytic ball = ball_at(ORIGIN, 3);
    expect_areas(floor_of(1), sheets_of(&ball, 1, SSI_SHELL_OUTER), 0, 4);
}
END_TEST

START_TEST(knives_may_cross_each_other)
{
    ssi_model *floor = floor_of(2), *cross = SHEETS(square_at(X, X, 3), square_at(Y, Y, 5));
    ssi_model *both = trimmed(floor, cross, SSI_KEEP_BOTH);
    ck_assert_uint_eq(both->face_count, 4);
    ck_assert_uint_eq(shared_edge_count(both), 4);
    ssi_model_free(both);
    expect_areas(floor, cross, 16 - 9, 16 - 1);
}
END_TEST

START_TEST(a_solid_stays_one_while_it_is_whole)
{
    const ssi_analytic surface = ball_at(ORIGIN, 1);
    ssi_model *ball = sheets_of(&surface, 1, SSI_SHELL_OUTER), *floor = floor_of(2);
    ssi_model *both = trimmed(ball, floor, SSI_KEEP_BOTH), *top = trimmed(ball, floor, SSI_KEEP_FRONT);
    ck_assert_uint_eq(both->face_count, 2);
    ck_assert_double_eq_tol(ssi_model_volume(both), 4 * PI / 3, 1e-9);
    ck_assert_uint_eq(top->solid_count, 0);
    ssi_model_free(both);
    ssi_model_free(top);
    expect_areas(ball, floor, 2 * PI, 2 * PI);
}
END_TEST

/* Tubes and floors take turns: each is cut by what was left of the one before. */
START_TEST(the_result_of_a_trim_serves_as_a_knife_five_times_over)
{
    ssi_model *knife = floor_of(9);
    for (int step = 0; step < 6; ++step) {
        const double half = 8 - step;
        ssi_model *target =
            SHEETS(step % 2 ? square_at((vec3){0, 0, 0.1 * step}, Z, half) : tube_at(ORIGIN, Z, 1, half));
        ssi_model *kept = trimmed(target, knife, SSI_KEEP_FRONT);
        ck_assert_double_eq_tol(
            ssi_model_area(kept),
            step % 2 ? 4 * square(half) - PI : 2 * PI * (half - (step ? 0.1 * (step - 1) : 0)), 1e-6);
        ssi_model_free(target);
        ssi_model_free(knife);
        knife = kept;
    }
    ssi_model_free(knife);
}
END_TEST

/* Each plane takes a cap off a sphere, and the caps touch at their rims or lie apart. */
START_TEST(the_result_of_a_trim_is_trimmed_again)
{
    const vec3 normals[] = {{0, 0, 1}, {1, 0, 0}, {0, 1, 0}, {-1, 0, 0}, {0, 0, -1}, {0, -1, 0}};
    const double height = sqrt(0.5);
    ssi_model *ball = SHEETS(ball_at(ORIGIN, 1));
    for (int i = 0; i < 6; ++i) {
        ssi_model *knife = SHEETS(square_at(scale(normals[i], height), normals[i], 2));
        ssi_model *rest = trimmed(ball, knife, SSI_KEEP_BACK);
        ck_assert_double_eq_tol(ssi_model_area(rest), 4 * PI - (i + 1) * 2 * PI * (1 - height), 2e-6);
        ssi_model_free(knife);
        ssi_model_free(ball);
        ball = rest;
    }
    ck_assert_uint_eq(ball->face_count, 8);
    ssi_model_free(ball);
}
END_TEST

START_TEST(bad_arguments_are_named)
{
    ssi_model *floor = floor_of(1), *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_trim(floor, NULL, SSI_KEEP_BOTH, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "knife: is NULL");
    ck_assert_int_eq(ssi_trim(NULL, floor, SSI_KEEP_BOTH, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "target: is NULL");
    ck_assert_int_eq(ssi_trim(floor, floor, (ssi_keep)3, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "keep: 3 is not front, back or both");
    ck_assert_int_eq(ssi_trim(floor, floor, SSI_KEEP_BOTH, NULL, NULL, NULL), SSI_BAD_INPUT);
    ssi_model_free(floor);
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    ssi_model *ball = SHEETS(ball_at(ORIGIN, 1)),
              *knives = SHEETS(square_at(ORIGIN, X, 2), square_at(ORIGIN, Z, 3));
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status == SSI_NO_MEMORY; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        ssi_model *result = NULL;
        status = ssi_trim(ball, knives, SSI_KEEP_FRONT,
                          &(ssi_options){.size = sizeof(ssi_options), .allocator = &supply.allocator},
                          &result, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_model_free(result);
        ck_assert_uint_eq(supply.live, 0);
    }
    expect_areas(ball, knives, 3 * PI, 3 * PI);
}
END_TEST

Suite *knives_suite(void)
{
    Suite *suite = suite_create("knives");
    TCase *tests = tcase_create("knives");
    tcase_add_test(tests, both_sides_of_a_hole_share_its_edge);
    tcase_add_test(tests, holes_nest);
    tcase_add_test(tests, cuts_cross_seams_and_poles);
    tcase_add_test(tests, cuts_meet_at_branch_points);
    tcase_add_test(tests, cuts_may_run_along_borders);
    tcase_add_test(tests, a_cut_that_ends_inside_divides_nothing);
    tcase_add_test(tests, what_is_not_cut_goes_by_its_side);
    tcase_add_test(tests, knives_may_cross_each_other);
    tcase_add_test(tests, a_solid_stays_one_while_it_is_whole);
    tcase_add_test(tests, the_result_of_a_trim_serves_as_a_knife_five_times_over);
    tcase_add_test(tests, the_result_of_a_trim_is_trimmed_again);
    tcase_add_test(tests, bad_arguments_are_named);
    tcase_add_test(tests, every_allocation_may_fail);
    suite_add_tcase(suite, tests);
    return suite;
}
