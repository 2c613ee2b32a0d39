/* Trimming along given curves. */
#include "ssi/intersect.h"
#include "tests/modeling/trim/sheets.h"
#include "tests/support/suites.h"

#include <string.h>

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 Z = {0, 0, 1};

/* A straight cut in the plane z = 0, with the arrays that it points to. */
typedef struct stroke {
    double points[6];
    double uv[4];
} stroke;

static ssi_cut cut_of(stroke *line, double x0, double y0, double x1, double y1)
{
    static const double knots[] = {0, 0, 1, 1};
    *line = (stroke){{x0, y0, 0, x1, y1, 0}, {x0, y0, x1, y1}};
    return (ssi_cut){0, {3, 1, 2, knots, line->points, NULL}, {2, 1, 2, knots, line->uv, NULL}};
}

static void expect_kept(const ssi_model *target, const ssi_cut *cuts, size_t count, ssi_keep keep,
                        size_t faces, double area)
{
    ssi_model *result = NULL;
    ssi_error error;
    ck_assert_msg(ssi_trim_along(target, cuts, count, keep, NULL, &result, &error) == SSI_OK, "%s",
                  error.message);
    ck_assert_uint_eq(result->face_count, faces);
    ck_assert_double_eq_tol(ssi_model_area(result), area, 1e-5);
    ssi_model_free(result);
}

START_TEST(the_front_is_on_the_left)
{
    ssi_model *floor = SHEETS(square_at(ORIGIN, Z, 2));
    stroke line;
    const ssi_cut cut = cut_of(&line, -2, 1, 2, 1);
    expect_kept(floor, &cut, 1, SSI_KEEP_FRONT, 1, 4);
    expect_kept(floor, &cut, 1, SSI_KEEP_BACK, 1, 12);
    expect_kept(floor, &cut, 1, SSI_KEEP_BOTH, 2, 16);
    expect_kept(floor, NULL, 0, SSI_KEEP_BACK, 1, 16);
    ssi_model *post = SHEETS(tube_at(ORIGIN, Z, 1, 1)), *disc = trimmed(floor, post, SSI_KEEP_BACK);
    const ssi_cut beyond = cut_of(&line, 0, 2, 0, -2);
    expect_kept(disc, &beyond, 1, SSI_KEEP_FRONT, 1, PI / 2);
    ssi_model_free(disc);
    ssi_model_free(post);
    ssi_model_free(floor);
}
END_TEST

START_TEST(cuts_join_and_cross_and_run_along_the_boundary)
{
    ssi_model *floor = SHEETS(square_at(ORIGIN, Z, 2));
    stroke lines[6];
    const ssi_cut triangle[] = {cut_of(&lines[0], 0, 0, 1, 0), cut_of(&lines[1], 1, 0, 0, 1),
                                cut_of(&lines[2], 0, 1, 0, 0)};
    expect_kept(floor, triangle, 3, SSI_KEEP_FRONT, 1, 0.5);
    expect_kept(floor, triangle, 3, SSI_KEEP_BACK, 1, 15.5);
    expect_kept(floor, triangle, 2, SSI_KEEP_FRONT, 1, 16);
    const ssi_cut cross[] = {cut_of(&lines[3], -2, -2, 2, 2), cut_of(&lines[4], 2, -2, -2, 2)};
    expect_kept(floor, cross, 2, SSI_KEEP_BOTH, 4, 16);
    const ssi_cut rim = cut_of(&lines[5], 2, 2, -2, 2);
    expect_kept(floor, &rim, 1, SSI_KEEP_FRONT, 1, 16);
    expect_kept(floor, &rim, 1, SSI_KEEP_BACK, 0, 0);
    ssi_model_free(floor);
}
END_TEST

START_TEST(a_cut_ignores_the_edges_of_other_faces)
{
    ssi_model *pair = SHEETS(square_at(ORIGIN, Z, 2), square_at((vec3){0, 2, 1}, (vec3){1, 0, 0}, 1));
    stroke line;
    const ssi_cut rim = cut_of(&line, 2, 2, -2, 2);
    expect_kept(pair, &rim, 1, SSI_KEEP_BACK, 1, 4);
    ssi_model_free(pair);
}
END_TEST

/* The engine's curve runs along Na x Nb, so what is behind B lies on its left on A. */
START_TEST(curves_of_an_intersection_serve_as_cuts)
{
    ssi_model *ball = SHEETS(ball_at(ORIGIN, 2));
    ssi_model *plane = SHEETS(square_at((vec3){1, 0, 0}, (vec3){1, 0, 0}, 5));
    ssi_result *section = NULL;
    ck_assert_int_eq(ssi_intersect(ball->faces[0].surface, plane->faces[0].surface, NULL, &section, NULL),
                     SSI_OK);
    ck_assert_uint_eq(ssi_result_curve_count(section), 2);
    ssi_cut cuts[2];
    for (size_t i = 0; i < 2; ++i)
        cuts[i] = (ssi_cut){0, ssi_result_curve(section, i)->curve, ssi_result_curve(section, i)->on_a};
    expect_kept(ball, cuts, 2, SSI_KEEP_FRONT, 1, 12 * PI);
    expect_kept(ball, cuts, 2, SSI_KEEP_BACK, 2, 4 * PI);
    ssi_result_free(section);
    ssi_model_free(ball);
    ssi_model_free(plane);
}
END_TEST

static void expect_refusal(const ssi_model *target, const ssi_cut *cut, const char *start)
{
    ssi_model *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_trim_along(target, cut, 1, SSI_KEEP_BOTH, NULL, &result, &error), SSI_BAD_INPUT);
    ck_assert_msg(strncmp(error.message, start, strlen(start)) == 0, "%s", error.message);
}

START_TEST(bad_cuts_are_named)
{
    ssi_model *floor = SHEETS(square_at(ORIGIN, Z, 2));
    stroke line;
    const ssi_cut good = cut_of(&line, -2, 0, 2, 0);
    expect_refusal(floor, NULL, "cuts: is NULL");
    expect_refusal(floor, &(ssi_cut){1, good.curve, good.pcurve}, "cuts[0].face");
    expect_refusal(floor, &(ssi_cut){0, good.pcurve, good.pcurve}, "cuts[0].curve.dimension");
    expect_refusal(floor, &(ssi_cut){0, good.curve, {2, 1, 2, (const double[]){0, 0, 2, 2}, line.uv, NULL}},
                   "cuts[0].pcurve: its domain");
    line.uv[3] = 1;
    expect_refusal(floor, &good, "cuts[0].pcurve: its image");
    ssi_model_free(floor);
}
END_TEST

Suite *cuts_suite(void)
{
    Suite *suite = suite_create("cuts");
    TCase *tests = tcase_create("cuts");
    tcase_add_test(tests, the_front_is_on_the_left);
    tcase_add_test(tests, cuts_join_and_cross_and_run_along_the_boundary);
    tcase_add_test(tests, curves_of_an_intersection_serve_as_cuts);
    tcase_add_test(tests, a_cut_ignores_the_edges_of_other_faces);
    tcase_add_test(tests, bad_cuts_are_named);
    suite_add_tcase(suite, tests);
    return suite;
}
