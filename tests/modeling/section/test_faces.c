/* One face against another: trimming, contacts and overlaps. */
#include "kernel/math/vector.h"
#include "tests/modeling/section/audit.h"
#include "tests/modeling/section/parts.h"
#include "tests/support/suites.h"

static const vec3 ORIGIN = {0, 0, 0};
static const vec3 UP = {0, 0, 1};
static const double NEAR = 2e-5;

static ssi_model *level_rings(const ring *rings, size_t count)
{
    const ssi_definition floor = plane_at(ORIGIN, UP);
    return make_ringed(&floor, rings, count);
}

static ssi_model *level_rectangle(double x0, double y0, double x1, double y1)
{
    const ssi_definition floor = plane_at(ORIGIN, UP);
    return make_polygon(&floor, (const double[][2]){{x0, y0}, {x1, y0}, {x1, y1}, {x0, y1}}, 4);
}

static ssi_model *washer(void)
{
    return level_rings((const ring[]){{0, 0, 5}, {0, 0, 3}}, 2);
}

START_TEST(a_hole_cuts_a_line_in_two)
{
    const tally found = audit_section(washer(), 1, 0, 0, -1);
    ck_assert_uint_eq(found.curves, 2);
    ck_assert_double_eq_tol(found.length, 2 * (sqrt(24) - sqrt(8)), NEAR);
}
END_TEST

START_TEST(a_line_that_grazes_a_hole_is_kept_whole)
{
    const tally found = audit_section(washer(), 0.6, 0.8, 0, -3);
    ck_assert_uint_eq(found.wires, 1);
    ck_assert_double_eq_tol(found.length, 8, NEAR);
}
END_TEST

START_TEST(a_line_that_grazes_the_outside_is_a_touch)
{
    const tally found = audit_section(washer(), 0.6, 0.8, 0, -5);
    ck_assert_uint_eq(found.curves, 0);
    ck_assert_uint_eq(found.touches, 1);
    ck_assert_uint_eq(audit_section(washer(), 0.6, 0.8, 0, -5.0001).pairs, 0);
}
END_TEST

START_TEST(a_touch_counts_only_in_the_face)
{
    ck_assert_uint_eq(audit_between(washer(), make_ball((vec3){0, 4, 1}, 1)).touches, 1);
    ck_assert_uint_eq(audit_between(washer(), make_ball((vec3){0, 3, 1}, 1)).touches, 1);
    ck_assert_uint_eq(audit_between(washer(), make_ball((vec3){0, 2.9, 1}, 1)).pairs, 0);
}
END_TEST

/* The level z = 1 is the unit circle, and the trimming circle of radius 1 about (cos a, sin a) holds a third.
 */
START_TEST(a_loop_is_cut_to_one_arc_with_exact_ends)
{
    const ssi_definition bowl = paraboloid();
    const ring trim = {0.9999 * cos(_i * 0.9), 0.9999 * sin(_i * 0.9), 1};
    ssi_model *model = make_ringed(&bowl, &trim, 1);
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_sections(model, (const double[]){0, 0, 1, -1}, 1, NULL, &survey, NULL),
                     SSI_OK);
    const tally found = audit_survey(survey, model, NULL);
    ck_assert_uint_eq(found.curves, 1);
    ck_assert_double_eq_tol(found.length, 2 * acos(0.9999 / 2), NEAR);
    const ssi_result *result = ssi_survey_pair(survey, 0)->result;
    const ssi_spline *pcurve = &ssi_result_curve(result, 0)->on_a;
    for (size_t end = 0; end < 2; ++end) {
        const double *uv = pcurve->points + 2 * end * (pcurve->count - 1);
        ck_assert_double_eq_tol(hypot(uv[0] - trim.u, uv[1] - trim.v), 1, 1e-13);
        ck_assert_double_eq_tol(hypot(uv[0], uv[1]), 1, 1e-9);
        ck_assert_int_eq(ssi_result_vertex(result, end)->kind, SSI_VERTEX_BORDER);
    }
    ssi_survey_free(survey);
    ssi_model_free(model);
}
END_TEST

START_TEST(a_curve_along_the_trimming_curve_is_kept)
{
    const ssi_definition bowl = paraboloid();
    const tally found = audit_section(make_ringed(&bowl, &(ring){0, 0, 1}, 1), 0, 0, 1, -1);
    ck_assert_uint_eq(found.closed_wires, 1);
    ck_assert_uint_eq(found.curves, 1);
    ck_assert_double_eq_tol(found.length, 2 * SSI_PI, NEAR);
}
END_TEST

START_TEST(a_tangent_curve_is_cut_too)
{
    const tally found = audit_between(washer(), make_can((vec3){0, -8, 1}, (vec3){0, 1, 0}, 1, 12));
    ck_assert_uint_eq(found.by_contact[SSI_CONTACT_TANGENT], 2);
    ck_assert_double_eq_tol(found.length, 3, NEAR);
}
END_TEST

START_TEST(an_overlap_is_bounded_by_both_faces)
{
    const tally found = audit_between(level_rings(&(ring){0, 0, 1}, 1), level_rings(&(ring){0.6, 0.8, 1}, 1));
    ck_assert_uint_eq(found.overlaps, 1);
    ck_assert_uint_eq(found.by_contact[SSI_CONTACT_OVERLAP], found.curves);
    ck_assert_uint_eq(found.closed_wires, 1);
    ck_assert_double_eq_tol(found.length, 4 * SSI_PI / 3, NEAR);
}
END_TEST

START_TEST(an_overlap_may_have_holes)
{
    const ring rings[] = {{0, 0, 5}, {2, 0, 1}, {-2, 0, 1}, {0, 3, 0.5}};
    const tally found = audit_between(level_rectangle(-6, -6, 6, 6), level_rings(rings, 4));
    ck_assert_uint_eq(found.overlaps, 1);
    ck_assert_uint_eq(found.closed_wires, 4);
    ck_assert_double_eq_tol(found.length, 15 * SSI_PI, 4 * NEAR);
}
END_TEST

START_TEST(two_faces_may_overlap_in_several_areas)
{
    const tally found = audit_between(washer(), level_rectangle(-6, -1, 6, 1));
    ck_assert_uint_eq(found.overlaps, 2);
    ck_assert_uint_eq(found.closed_wires, 2);
}
END_TEST

START_TEST(faces_of_one_plane_may_abut_or_touch_or_miss)
{
    const tally abutting = audit_between(level_rectangle(0, 0, 2, 2), level_rectangle(2, 1, 3, 5));
    ck_assert_uint_eq(abutting.overlaps, 0);
    ck_assert_uint_eq(abutting.curves, 1);
    ck_assert_uint_eq(abutting.by_contact[SSI_CONTACT_TANGENT], 1);
    ck_assert_double_eq_tol(abutting.length, 1, NEAR);
    const tally touching = audit_between(level_rectangle(0, 0, 2, 2), level_rectangle(2, 2, 3, 3));
    ck_assert_uint_eq(touching.curves, 0);
    ck_assert_uint_eq(touching.touches, 1);
    ck_assert_uint_eq(audit_between(washer(), level_rectangle(-1, -1, 1, 1)).pairs, 0);
}
END_TEST

START_TEST(free_form_faces_overlap)
{
    const ssi_definition bowl = paraboloid();
    const tally found = audit_between(make_ringed(&bowl, (const ring[]){{0, 0, 1.5}, {0, 0, 0.5}}, 2),
                                      make_ringed(&bowl, &(ring){0, 0, 1}, 1));
    ck_assert_uint_eq(found.overlaps, 1);
    ck_assert_double_eq_tol(found.length, 3 * SSI_PI, 2 * NEAR);
}
END_TEST

/* The sheet is level for x <= 0 and then rises as a parabola. */
START_TEST(an_overlap_ends_where_the_surfaces_part)
{
    static const double POINTS[] = {-2, -2, 0, -2, 2, 0, -1, -2, 0, -1, 2, 0,
                                    1,  -2, 0, 1,  2, 0, 2,  -2, 1, 2,  2, 1};
    const ssi_definition ramp = {
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {{2, 1},
                  {4, 2},
                  {(const double[]){-2, -2, -2, 0, 2, 2, 2}, (const double[]){-2, -2, 2, 2}},
                  POINTS,
                  NULL}};
    const tally found = audit_between(make_ringed(&ramp, &(ring){0, 0, 1}, 1), level_rectangle(-3, -3, 3, 3));
    ck_assert_uint_eq(found.overlaps, 1);
    ck_assert_uint_eq(found.closed_wires, 1);
    ck_assert_double_eq_tol(found.length, SSI_PI + 2, NEAR);
}
END_TEST

START_TEST(an_offset_face_is_cut)
{
    const ssi_definition bowl = paraboloid();
    const ssi_definition shell = {.type = SSI_DEFINITION_OFFSET, .base = &bowl, .distance = -0.1};
    ssi_model *model = make_polygon(&shell, (const double[][2]){{0, 0}, {1.5, 0}, {1.5, 1.5}, {0, 1.5}}, 4);
    /* Where r = 1, the inner normal is (-2, 1) / sqrt(5). */
    const tally found = audit_section(model, 0, 0, 1, 0.1 / sqrt(5) - 1);
    ck_assert_double_eq_tol(found.length, SSI_PI / 2 * (1 + 0.2 / sqrt(5)), NEAR);
}
END_TEST

/* A cubic with a loop, extruded along z, crosses itself in a line. The face holds its lower half on both
 * sheets. */
START_TEST(a_face_meets_itself_only_where_it_has_both_sheets)
{
    static const double POINTS[] = {-1, 0, 0, -1, 0, 2, 3, 3, 0, 3, 3, 2,
                                    -3, 3, 0, -3, 3, 2, 1, 0, 0, 1, 0, 2};
    const ssi_definition sheet = {
        .type = SSI_DEFINITION_NURBS,
        .nurbs = {{3, 1},
                  {4, 2},
                  {(const double[]){0, 0, 0, 0, 1, 1, 1, 1}, (const double[]){0, 0, 2, 2}},
                  POINTS,
                  NULL}};
    ssi_model *model =
        make_polygon(&sheet, (const double[][2]){{0, 0}, {1, 0}, {1, 1}, {0.5, 1}, {0.5, 1.5}, {0, 1.5}}, 6);
    ssi_survey *survey = NULL;
    ck_assert_int_eq(ssi_survey_self(model, NULL, &survey, NULL), SSI_OK);
    const tally found = audit_survey(survey, model, model);
    ck_assert_uint_eq(found.curves, 1);
    ck_assert_uint_eq(found.touches, 0);
    ck_assert_double_eq_tol(found.length, 1, NEAR);
    ssi_survey_free(survey);
    ssi_model_free(model);
}
END_TEST

Suite *faces_suite(void)
{
    Suite *suite = suite_create("faces");
    TCase *cases = tcase_create("faces");
    tcase_add_test(cases, a_hole_cuts_a_line_in_two);
    tcase_add_test(cases, a_line_that_grazes_a_hole_is_kept_whole);
    tcase_add_test(cases, a_line_that_grazes_the_outside_is_a_touch);
    tcase_add_test(cases, a_touch_counts_only_in_the_face);
    tcase_add_loop_test(cases, a_loop_is_cut_to_one_arc_with_exact_ends, 0, 7);
    tcase_add_test(cases, a_curve_along_the_trimming_curve_is_kept);
    tcase_add_test(cases, a_tangent_curve_is_cut_too);
    tcase_add_test(cases, an_overlap_is_bounded_by_both_faces);
    tcase_add_test(cases, an_overlap_may_have_holes);
    tcase_add_test(cases, two_faces_may_overlap_in_several_areas);
    tcase_add_test(cases, faces_of_one_plane_may_abut_or_touch_or_miss);
    tcase_add_test(cases, free_form_faces_overlap);
    tcase_add_test(cases, an_overlap_ends_where_the_surfaces_part);
    tcase_add_test(cases, an_offset_face_is_cut);
    tcase_add_test(cases, a_face_meets_itself_only_where_it_has_both_sheets);
    suite_add_tcase(suite, cases);
    return suite;
}
