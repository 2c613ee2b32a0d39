/* Outlines that are thin, touch, cross or lie loose. */
#include "tests/modeling/tessellate/shapes.h"
#include "tests/support/suites.h"

/* The unit disc less another. */
static ssi_model *washer(double u, double v, double radius, double start)
{
    ring rings[2];
    const ssi_definition plane = upright(SSI_PLANE, 0, 0, -2, 2);
    const ssi_spline loops[2] = {ring_curve(&rings[0], 0, 0, 1, 0),
                                 ring_curve(&rings[1], u, v, radius, start)};
    return sheet_of(&plane, loops, 2);
}

START_TEST(a_ring_thinner_than_the_tolerance_does_not_cross_itself)
{
    const outcome found = tessellate_soundly(washer(0, 0, 1 - pow(10, -2 - _i), 0.17), 0.05);
    ck_assert_uint_eq(found.triangles, found.audit.open_edges);
}
END_TEST

START_TEST(a_hole_between_a_chord_and_its_arc_is_kept)
{
    const outcome found = tessellate_soundly(washer(0.992 * cos(0.2), 0.992 * sin(0.2), 0.003, 0), 0.05);
    ck_assert_uint_eq(found.triangles, found.audit.open_edges);
}
END_TEST

START_TEST(a_hole_may_touch_the_outer_loop)
{
    const double angle = 0.5 * _i;
    const outcome found = tessellate_loosely(washer(0.4 * cos(angle), 0.4 * sin(angle), 0.6, angle), 1e-3);
    ck_assert_double_eq_tol(found.audit.area, 0.64 * SSI_PI, 4e-3);
}
END_TEST

/* The mesh's boundary is still just the two polylines. */
START_TEST(loops_that_cross_keep_their_edges)
{
    ssi_model *model = washer(0.401 + 0.01 * _i, 0.02, 0.6, 1);
    ssi_tessellation *tessellation = NULL;
    ck_assert_int_eq(ssi_tessellate(model, 1e-3, 0, NULL, &tessellation, NULL), SSI_OK);
    size_t segments = 0;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i)
        segments += ssi_tessellation_edge(tessellation, i)->count - 1;
    ssi_tessellation_free(tessellation);
    const outcome found = tessellate_loosely(model, 1e-3);
    ck_assert_uint_eq(found.audit.open_edges, segments);
    ck_assert_double_eq_tol(found.audit.area, 0.64 * SSI_PI, 0.03);
}
END_TEST

START_TEST(a_slightly_loose_edge_comes_out_of_the_tolerance)
{
    const outcome found = tessellate_soundly(can_of((vec3){0, 0, 0}, 3e-4), 1e-3);
    ck_assert_uint_eq(found.audit.open_edges, 0);
}
END_TEST

START_TEST(a_very_loose_edge_is_followed_and_reported)
{
    const outcome found = tessellate_loosely(can_of((vec3){0, 0, 0}, 0.01), 1e-3);
    ck_assert_uint_eq(found.audit.open_edges, 0);
    ck_assert_uint_lt(found.triangles, 450);
    ck_assert_double_ge(found.reported, 0.01);
    ck_assert_double_le(found.reported, 0.01 * sqrt(2) + 1e-3);
}
END_TEST

/* Floats out here are 0.25 apart, which is more than the spacing along the rims. */
START_TEST(vertices_that_are_one_float_are_one_vertex)
{
    ssi_model *model = can_of((vec3){3e6, 3e6, 0}, 0);
    ssi_tessellation *tessellation = NULL;
    mesh_audit audit;
    ck_assert_int_eq(ssi_tessellate(model, 50, 0.05, NULL, &tessellation, NULL), SSI_OK);
    ck_assert(audit_tessellation(model, tessellation, 1, &audit));
    ck_assert_uint_lt(ssi_tessellation_triangles(tessellation)->vertex_count, 100);
    ck_assert_uint_eq(audit.collapsed, 0);
    ck_assert_uint_eq(audit.open_edges, 0);
    ssi_tessellation_free(tessellation);
    ssi_model_free(model);
}
END_TEST

START_TEST(polylines_follow_their_edges)
{
    ssi_model *model = washer(0, 0, 0.5, 0);
    ssi_tessellation *tessellation = NULL;
    ck_assert_int_eq(ssi_tessellate(model, 1e-4, 0, NULL, &tessellation, NULL), SSI_OK);
    const double *points = ssi_tessellation_triangles(tessellation)->points;
    for (size_t i = 0; i < ssi_model_edge_count(model); ++i) {
        const ssi_edge_mesh *line = ssi_tessellation_edge(tessellation, i);
        const vec3 start = vec3_load(ssi_model_vertex(model, ssi_model_edge(model, i)->start)->xyz);
        ck_assert_double_eq(distance(vec3_load(points + 3 * (size_t)line->vertices[0]), start), 0);
        double deepest = 0;
        for (size_t k = 1; k < line->count; ++k) {
            const vec3 middle = lerp(vec3_load(points + 3 * (size_t)line->vertices[k - 1]),
                                     vec3_load(points + 3 * (size_t)line->vertices[k]), 0.5);
            deepest = greater(deepest, norm(start) - norm(middle));
        }
        ck_assert_double_eq_tol(deepest, 0.85e-4, 0.15e-4);
    }
    ssi_tessellation_free(tessellation);
    ssi_model_free(model);
}
END_TEST

Suite *outlines_suite(void)
{
    Suite *suite = suite_create("outlines");
    TCase *tests = tcase_create("outlines");
    tcase_add_loop_test(tests, a_ring_thinner_than_the_tolerance_does_not_cross_itself, 0, 3);
    tcase_add_test(tests, a_hole_between_a_chord_and_its_arc_is_kept);
    tcase_add_loop_test(tests, a_hole_may_touch_the_outer_loop, 0, 4);
    tcase_add_loop_test(tests, loops_that_cross_keep_their_edges, 0, 3);
    tcase_add_test(tests, a_slightly_loose_edge_comes_out_of_the_tolerance);
    tcase_add_test(tests, a_very_loose_edge_is_followed_and_reported);
    tcase_add_test(tests, vertices_that_are_one_float_are_one_vertex);
    tcase_add_test(tests, polylines_follow_their_edges);
    suite_add_tcase(suite, tests);
    return suite;
}
