/* Surfaces beyond the plain ones: a caller's evaluator, offsets, sweeps, high degrees, and partial overlaps.
 */
#include "tests/ssi/engine/expect.h"
#include "tests/support/suites.h"

/* z = cos u cos v */
static void egg_box(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    vec3_store((vec3){u, v, cos(u) * cos(v)}, point);
    vec3_store((vec3){1, 0, -sin(u) * cos(v)}, du);
    vec3_store((vec3){0, 1, -cos(u) * sin(v)}, dv);
}

static double egg_box_bound(void *user, const double box[2][2], size_t direction, size_t order)
{
    (void)user;
    (void)box;
    (void)direction;
    return order == 1 ? 2 : 1;
}

START_TEST(evaluator_gives_loops_nodes_and_touches)
{
    const double heights[3] = {0.9, 0, 1};
    const topology shapes[3] = {{.components = 5, .loops = 5},
                                {.components = 1, .loops = 1, .ends = 8, .branches = 4, .most_valence = 4},
                                {.touches = 5}};
    const bool bounded = _i % 2;
    ssi_procedural form = SSI_PROCEDURAL_INIT;
    for (int k = 0; k < 2; ++k) {
        form.domain[k][0] = -4;
        form.domain[k][1] = 4;
    }
    form.evaluate = egg_box;
    form.bound = bounded ? egg_box_bound : NULL;
    ssi_surface *waves = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_procedural(&form, NULL, &waves, NULL), SSI_OK);
    const figure level = plane_figure(scale(Z_AXIS, heights[_i / 2]), Z_AXIS, 5);
    ssi_surface *knife = create_surface(&level);
    ck_assert_int_eq(ssi_intersect(waves, knife, NULL, &result, NULL), SSI_OK);
    ck_assert_int_eq(ssi_result_coverage(result), bounded ? SSI_COVERAGE_COMPLETE : SSI_COVERAGE_SAMPLED);
    const verdict found = judge_result(waves, knife, result);
    expect_topology("egg box", &found, &shapes[_i / 2], HUGE_VAL);
    ssi_result_free(result);
    ssi_surface_free(knife);
    ssi_surface_free(waves);
}
END_TEST

static vec3 dish(const void *user, double s, double t)
{
    (void)user;
    return (vec3){s, t, s * s + t * t};
}

/* Lowered by 0.3 along its normal, the dish's circle of radius 0.5 has the radius 0.5 + 0.3 / sqrt(2). */
START_TEST(offset_meets_a_plane_in_a_circle)
{
    const figure shape = polynomial_figure(dish, NULL, 2, 2);
    ssi_surface *base = create_surface(&shape);
    ssi_surface *offset = NULL;
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_surface_create_offset(base, -0.3, NULL, &offset, NULL), SSI_OK);
    ck_assert_int_eq(
        ssi_section(offset, (const double[]){0, 0, 2, 2 * (0.3 * sqrt(0.5) - 0.25)}, NULL, &result, NULL),
        SSI_OK);
    ck_assert_uint_eq(ssi_result_curve_count(result), 1);
    ck_assert_int_eq(ssi_result_curve(result, 0)->shape.type, SSI_SHAPE_CIRCLE);
    ck_assert_double_eq_tol(ssi_result_curve(result, 0)->shape.radius, 0.5 + 0.3 * sqrt(0.5), 1e-6);
    ssi_result_free(result);
    ssi_surface_free(offset);
    ssi_surface_free(base);
}
END_TEST

/* The parabola z = x^2, revolved, rests in the same parabola extruded. */
START_TEST(revolved_is_tangent_to_extruded)
{
    static const double KNOTS[] = {0, 0, 0, 1, 1, 1};
    static const double HALF[] = {0, 0, 0, 0.5, 0, 0, 1, 0, 1};
    static const double WHOLE[] = {-1, 0, 1, 0, 0, -1, 1, 0, 1};
    const ssi_revolved cup = {{3, 2, 3, KNOTS, HALF, NULL}, {0, 0, 0}, {0, 0, 1}, {0.3, 0.3 + 2 * SSI_PI}};
    const ssi_extruded gutter = {{3, 2, 3, KNOTS, WHOLE, NULL}, {0, 1, 0}, {-2, 2}};
    ssi_surface *surfaces[2] = {NULL, NULL};
    ck_assert_int_eq(ssi_surface_create_revolved(&cup, NULL, &surfaces[0], NULL), SSI_OK);
    ck_assert_int_eq(ssi_surface_create_extruded(&gutter, NULL, &surfaces[1], NULL), SSI_OK);
    const verdict found = judge_surfaces(surfaces[0], surfaces[1], 1e-6);
    const double length = sqrt(5) + asinh(2) / 2;
    expect_topology("cup in gutter", &found,
                    &(topology){.components = 1, .ends = 2, .length = length, .tangent_length = length},
                    1e-3);
    ssi_surface_free(surfaces[0]);
    ssi_surface_free(surfaces[1]);
}
END_TEST

START_TEST(highest_degree_crosses_and_touches)
{
    figure high = polynomial_figure(dish, NULL, 2, 2);
    for (int i = 0; i < 2 * (SSI_MAX_DEGREE - 2); ++i)
        elevate_degree(&high, i % 2);
    ck_assert_int_eq(high.degree[0] + high.degree[1], 2 * SSI_MAX_DEGREE);
    const figure knife = plane_figure(scale(Z_AXIS, _i == 0 ? 0.25 : 0), Z_AXIS, 2);
    const verdict found = judge_figures(&high, &knife, 1e-8);
    expect_topology("degree 25", &found,
                    _i == 0 ? &(topology){.components = 1, .loops = 1, .length = SSI_PI}
                            : &(topology){.touches = 1},
                    1e-3);
}
END_TEST

/* A sheet that is flat on one side of a knot line, and curls up smoothly on the other. */
START_TEST(overlap_ends_on_a_knot_line)
{
    figure pair[2] = {plane_figure(ORIGIN, Z_AXIS, 1), plane_figure((vec3){0, 0.5, 0}, Z_AXIS, 1)};
    elevate_degree(&pair[0], 0);
    insert_knot(&pair[0], 0, 0.5);
    pair[0].net[3][0].z = pair[0].net[3][1].z = 0.4;
    const topology wanted = {.components = 1, .loops = 1, .overlaps = 1, .length = 5};
    expect_in_every_form("curling sheet", pair, 1e-6, &wanted, 1e-2, 5);
}
END_TEST

/* A knife through the cuspidal edges of a folded offset meets it in one curve with two cusps and a node. */
START_TEST(curve_passes_the_folds_of_an_offset)
{
    figure shape = polynomial_figure(dish, NULL, 2, 2);
    for (int i = 0; i < 3; ++i)
        shape.net[i][1].z = shape.net[i][0].z;
    ssi_surface *base = create_surface(&shape);
    ssi_surface *offset = NULL;
    ck_assert_int_eq(ssi_surface_create_offset(base, 0.8, NULL, &offset, NULL), SSI_OK);
    const figure across = plane_figure(Z_AXIS, (vec3){0.1, 1, 0.1}, 3);
    ssi_surface *knife = create_surface(&across);
    const verdict found = judge_surfaces(offset, knife, 1e-6);
    expect_topology("swallowtail", &found,
                    &(topology){.components = 1, .loops = 1, .ends = 2, .branches = 1, .most_valence = 4},
                    HUGE_VAL);
    ssi_surface_free(knife);
    ssi_surface_free(offset);
    ssi_surface_free(base);
}
END_TEST

Suite *surfaces_suite(void)
{
    TCase *tests = tcase_create("surfaces");
    tcase_add_loop_test(tests, evaluator_gives_loops_nodes_and_touches, 0, 6);
    tcase_add_test(tests, offset_meets_a_plane_in_a_circle);
    tcase_add_test(tests, revolved_is_tangent_to_extruded);
    tcase_add_loop_test(tests, highest_degree_crosses_and_touches, 0, 2);
    tcase_add_test(tests, overlap_ends_on_a_knot_line);
    tcase_add_test(tests, curve_passes_the_folds_of_an_offset);
    Suite *suite = suite_create("surfaces");
    suite_add_tcase(suite, tests);
    return suite;
}
