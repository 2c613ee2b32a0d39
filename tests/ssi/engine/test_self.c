/* One surface against itself. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

/* Crosses itself where s = +-0.8, in the line x = y = 0. */
static vec3 scroll(const void *user, double s, double t)
{
    (void)user;
    return (vec3){s * s - 0.64, s * (s * s - 0.64), t};
}

/* Whitney's umbrella: its handle runs from a pinch point at the origin. */
static vec3 umbrella(const void *user, double s, double t)
{
    (void)user;
    return (vec3){(s - 0.1) * (t + 0.2), s - 0.1, square(t + 0.2)};
}

/* Its sheets cross where s^2 + t^2 = 1/4 and y = 0: between two pinch points. */
static vec3 pinched_bubble(const void *user, double s, double t)
{
    (void)user;
    return (vec3){s * s, s * (s * s + t * t - 0.25), t};
}

static vec3 trough(const void *user, double s, double t)
{
    return (vec3){s, t, s * s + *(const double *)user * t * t};
}

START_TEST(closed_surfaces_do_not_meet_at_seams_and_poles)
{
    figure shapes[] = {sphere_figure(ORIGIN, (vec3){1, 2, 3}, 1), torus_figure(ORIGIN, Z_AXIS, 2, 0.7),
                       cone_figure(ORIGIN, Z_AXIS, 0.5, 2), cylinder_figure(ORIGIN, X_AXIS, 1, 2)};
    if (_i % 2)
        make_nurbs(&shapes[_i / 2]);
    const verdict found = judge_figures(&shapes[_i / 2], NULL, 1e-6);
    expect_topology("closed surface", &found, &(topology){0}, 0);
}
END_TEST

START_TEST(each_curve_is_reported_once)
{
    figure shape = polynomial_figure(scroll, NULL, 3, 1);
    for (int i = 0; i < _i; ++i)
        insert_knot(&shape, i % 2, i < 2 ? 0.5 : 0.1);
    const verdict found = judge_figures(&shape, NULL, 1e-6);
    expect_topology("scroll", &found, &(topology){.components = 1, .ends = 2, .length = 2}, 1e-6);
}
END_TEST

/* A sheet of one size with a curl for every eight control points. Each curl crosses itself along one line. */
static size_t cells_for_curls(size_t curls)
{
    enum {
        MOST_POINTS = 8 * 160 + 1
    };
    static double points[MOST_POINTS][3];
    static double knots[MOST_POINTS + 4];
    const size_t count = 8 * curls + 1;
    for (size_t i = 0; i < count + 4; ++i)
        knots[i] = clamp((double)i - 3, 0, (double)count - 3);
    for (size_t i = 0; i < count; ++i) {
        const double angle = SSI_PI / 4 * (double)i;
        vec3_store(scale((vec3){6 * (double)i + 16 * sin(angle), 0, 16 * cos(angle)}, 1 / (double)count),
                   points[i]);
    }
    const ssi_extruded sheet = {{3, 3, count, knots, points[0], NULL}, {0, 1, 0}, {-2, 2}};
    ssi_surface *surface = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_extruded(&sheet, NULL, &surface, NULL), SSI_OK);
    ck_assert_int_eq(ssi_self_intersect(surface, NULL, &result, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_result_curve_count(result), curls);
    const size_t cells = ssi_result_statistics(result)->cells;
    ssi_result_free(result);
    ssi_surface_free(surface);
    return cells;
}

START_TEST(cells_grow_with_the_number_of_curls)
{
    ck_assert_uint_le(cells_for_curls(160), 10 * cells_for_curls(20));
}
END_TEST

START_TEST(pinch_points_are_reached)
{
    const figure shape =
        _i == 0 ? polynomial_figure(umbrella, NULL, 1, 2) : polynomial_figure(pinched_bubble, NULL, 3, 2);
    ssi_result *result = sound_result(&shape, NULL, 1e-6);
    ck_assert_uint_eq(ssi_result_curve_count(result), 1);
    ck_assert_int_eq(count_vertices(result, SSI_VERTEX_CUSP), 1 + _i);
    ck_assert_double_le(distance_to_vertex(result, SSI_VERTEX_CUSP, _i == 0 ? ORIGIN : scale(Z_AXIS, 0.5)),
                        1e-5);
    ssi_result_free(result);
}
END_TEST

/* The offset of z = x^2 by d > 1/2 crosses itself on the axis, at the height d^2 + 1/4. */
START_TEST(offset_folds_over_itself)
{
    const double bend = _i == 0 ? 0 : 0.1;
    const figure shape = polynomial_figure(trough, &bend, 2, 2);
    ssi_surface *base = create_surface(&shape);
    ssi_surface *offset = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_offset(base, 0.8, NULL, &offset, NULL), SSI_OK);
    ck_assert_int_eq(ssi_self_intersect(offset, NULL, &result, NULL), SSI_OK);
    const verdict found = judge_result(offset, NULL, result);
    /* With the bend, the curve is (0, 0.9 t, 0.89 + 0.09 t^2). */
    expect_topology("fold", &found, &(topology){.components = 1, .ends = 2, .length = _i == 0 ? 2 : 1.81193},
                    1e-4);
    ck_assert_double_le(distance_to_result(result, scale(Z_AXIS, 0.89)), 1e-6);
    ssi_result_free(result);
    ssi_surface_free(offset);
    ssi_surface_free(base);
}
END_TEST

/* Curvature 2 - 2 t^2 across: only the middle of the trough is tighter than the offset. */
static vec3 waisted_trough(const void *user, double s, double t)
{
    (void)user;
    return (vec3){s, 2 * t, s * s * (1 - t * t)};
}

START_TEST(fold_that_dies_out_ends_in_swallowtails)
{
    const figure shape = polynomial_figure(waisted_trough, NULL, 2, 2);
    ssi_surface *base = create_surface(&shape);
    ssi_surface *offset = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_offset(base, 0.625, NULL, &offset, NULL), SSI_OK);
    ck_assert_int_eq(ssi_self_intersect(offset, NULL, &result, NULL), SSI_OK);
    const verdict found = judge_result(offset, NULL, result);
    ck_assert_str_eq(found.fault, "");
    ck_assert_uint_eq(ssi_result_curve_count(result), 1);
    ck_assert_int_eq(found.shape.touches, 0);
    /* The radius of curvature equals the offset where t^2 = 1/5. */
    for (int sign = -1; sign <= 1; sign += 2)
        ck_assert_double_le(distance_to_vertex(result, SSI_VERTEX_CUSP, (vec3){0, sign * sqrt(0.8), 0.625}),
                            1e-3);
    ssi_result_free(result);
    ssi_surface_free(offset);
    ssi_surface_free(base);
}
END_TEST

/* Uneven weights round a pole, and a crease that folds nearly flat at a slant, need no fine cells. */
START_TEST(poles_and_sharp_creases_are_cleared_cheaply)
{
    figure shape = sphere_figure(ORIGIN, Z_AXIS, 1);
    make_nurbs(&shape);
    shape.net[1][1] = scale4(shape.net[1][1], 1.3);
    if (_i == 1) {
        shape = plane_figure(ORIGIN, Z_AXIS, 1);
        insert_knot(&shape, 0, 0.5);
        for (int j = 0; j < 2; ++j)
            shape.net[2][j] = add4(shape.net[1][j], (vec4){-0.2, 1, 0.01, 0});
    }
    const verdict found = judge_figures(&shape, NULL, 1e-6);
    expect_topology("clear", &found, &(topology){0}, 0);
    ck_assert_uint_le(found.work.cells, 20000);
}
END_TEST

Suite *self_suite(void)
{
    TCase *tests = tcase_create("self");
    tcase_add_loop_test(tests, closed_surfaces_do_not_meet_at_seams_and_poles, 0, 8);
    tcase_add_loop_test(tests, each_curve_is_reported_once, 0, 4);
    tcase_add_loop_test(tests, pinch_points_are_reached, 0, 2);
    tcase_add_loop_test(tests, offset_folds_over_itself, 0, 2);
    tcase_add_loop_test(tests, poles_and_sharp_creases_are_cleared_cheaply, 0, 2);
    tcase_add_test(tests, fold_that_dies_out_ends_in_swallowtails);
    tcase_add_test(tests, cells_grow_with_the_number_of_curls);
    Suite *suite = suite_create("self");
    suite_add_tcase(suite, tests);
    return suite;
}
