#include "tests/ssi/query/figures.h"
#include "tests/support/suites.h"

/* Every test runs at each of these. */
static const double TOLERANCES[] = {1e-6, 1e-8, 1e-10};

/* A search that could not bound a constant distance would need thousands of times as many cells. */
enum {
    WORK_LIMIT = 2000
};

static ssi_closest on_curve(figure curve, vec3 point, double tolerance)
{
    const ssi_options options = {.size = sizeof options, .tolerance = tolerance, .max_work = WORK_LIMIT};
    const ssi_spline spline = spline_of(&curve);
    ssi_closest closest;
    ck_assert_int_eq(
        ssi_closest_on_curve(&spline, (const double[3]){point.x, point.y, point.z}, &options, &closest, NULL),
        SSI_OK);
    const vec3 foot = figure_point(&curve, closest.parameter[0]);
    ck_assert_double_le(distance(foot, vec3_load(closest.xyz)), tolerance / 100);
    ck_assert_double_eq_tol(distance(foot, point), closest.distance, tolerance / 100);
    return closest;
}

static ssi_closest on_surface(const ssi_surface *surface, vec3 point, double tolerance)
{
    const ssi_options options = {.size = sizeof options, .tolerance = tolerance, .max_work = WORK_LIMIT};
    ssi_closest closest;
    ck_assert_int_eq(ssi_closest_on_surface(surface, (const double[3]){point.x, point.y, point.z}, &options,
                                            &closest, NULL),
                     SSI_OK);
    const vec3 foot = surface_point(surface, closest.parameter[0], closest.parameter[1]);
    ck_assert_double_le(distance(foot, vec3_load(closest.xyz)), tolerance / 100);
    ck_assert_double_eq_tol(distance(foot, point), closest.distance, tolerance / 100);
    return closest;
}

static vec3 random_point(uint64_t *state, double reach)
{
    double xyz[3];
    for (int k = 0; k < 3; ++k)
        xyz[k] = random_between(state, -reach, reach);
    return vec3_load(xyz);
}

static void expect_foot(ssi_closest closest, vec3 foot, double error)
{
    ck_assert_double_le(distance(vec3_load(closest.xyz), foot), error);
}

START_TEST(foot_on_a_circle_is_radial_also_beside_knots)
{
    const figure circle = flattened(unit_arc(0, 2 * SSI_PI));
    const double angles[] = {0, 1e-6, -1e-6, 0.7, SSI_PI / 2, SSI_PI / 2 + 1e-5, SSI_PI - 1e-5, 4};
    const double radii[] = {0.1, 1, 1 + 1e-7, 3};
    for (size_t i = 0; i < sizeof angles / sizeof *angles; ++i)
        for (size_t j = 0; j < sizeof radii / sizeof *radii; ++j) {
            const vec3 foot = {cos(angles[i]), sin(angles[i]), 0};
            expect_foot(on_curve(circle, scale(foot, radii[j]), TOLERANCES[_i]), foot, 1e-12);
        }
}
END_TEST

START_TEST(ends_corners_and_single_points_can_be_closest)
{
    const double tolerance = TOLERANCES[_i];
    expect_foot(on_curve(unit_arc(0, 2), (vec3){0.5, -2, 1}, tolerance), (vec3){1, 0, 0}, 1e-14);
    const vec3 points[] = {{-1, -1, 0}, {0, 0, 0}, {1, -1, 0}};
    expect_foot(on_curve(figure_from_points(1, 3, points), (vec3){0.1, 1, 0}, tolerance), points[1], 1e-14);
    expect_foot(on_curve(line_figure(points[0], points[0]), points[2], tolerance), points[0], 1e-14);
    const vec3 shift = scale((vec3){5, -3, 4}, 1e10 * tolerance);
    expect_foot(on_curve(placed(unit_arc(0, 2), shift), placed_point((vec3){1.2, 1.6, 1}, shift), tolerance),
                placed_point((vec3){0.6, 0.8, 0}, shift), tolerance);
}
END_TEST

START_TEST(equally_near_points_cost_little)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *sphere = analytic_surface(SSI_SPHERE, 0, 2 * SSI_PI, -SSI_PI / 2, SSI_PI / 2);
    ssi_surface *torus = analytic_surface(SSI_TORUS, 0, 2 * SSI_PI, 0, 2 * SSI_PI);
    ssi_surface *cylinder = analytic_surface(SSI_CYLINDER, 0, 2 * SSI_PI, -1, 1);
    for (int k = 0; k < 5; ++k) {
        const double off = k ? tolerance * pow(30, k - 2) : 0;
        const vec3 point = {0.6 * off, 0.8 * off, 0};
        const vec3 raised = {point.x, point.y, 0.3};
        ck_assert_double_eq_tol(on_curve(unit_arc(0, 2 * SSI_PI), point, tolerance).distance, 1 - off,
                                tolerance / 10);
        ck_assert_double_eq_tol(on_surface(sphere, point, tolerance).distance, 1 - off, tolerance / 10);
        ck_assert_double_eq_tol(on_surface(cylinder, raised, tolerance).distance, 1 - off, tolerance / 10);
        ck_assert_double_eq_tol(on_surface(torus, raised, tolerance).distance, hypot(1 - off, 0.3) - 0.25,
                                tolerance / 10);
        ck_assert_double_eq_tol(on_surface(torus, (vec3){0.6, 0.8, off}, tolerance).distance, 0.25 - off,
                                tolerance / 10);
    }
    ssi_surface_free(cylinder);
    ssi_surface_free(torus);
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(foot_on_a_sphere_is_radial_also_beside_poles)
{
    uint64_t state = 3 + (uint64_t)_i;
    ssi_surface *sphere = analytic_surface(SSI_SPHERE, 0, 2 * SSI_PI, -SSI_PI / 2, SSI_PI / 2);
    for (int trial = 0; trial < 300; ++trial) {
        const vec3 foot =
            unit(add((vec3){0, 0, trial % 2 ? 1 : -1}, random_point(&state, pow(10, 1 - trial % 7))));
        expect_foot(on_surface(sphere, scale(foot, random_between(&state, 0.3, 2)), TOLERANCES[_i]), foot,
                    1e-7);
    }
    expect_foot(on_surface(sphere, (vec3){0, 0, 2}, TOLERANCES[_i]), (vec3){0, 0, 1}, 1e-14);
    ssi_surface_free(sphere);
}
END_TEST

START_TEST(borders_corners_and_apexes_can_be_closest)
{
    const double tolerance = TOLERANCES[_i];
    ssi_surface *cylinder = analytic_surface(SSI_CYLINDER, 0, 2, -1, 1);
    expect_foot(on_surface(cylinder, (vec3){1.2, 1.6, 3}, tolerance), (vec3){0.6, 0.8, 1}, 1e-13);
    expect_foot(on_surface(cylinder, (vec3){1, -1, 0.3}, tolerance), (vec3){1, 0, 0.3}, 1e-13);
    expect_foot(on_surface(cylinder, (vec3){1, -1, -2}, tolerance), (vec3){1, 0, -1}, 1e-13);
    ssi_surface_free(cylinder);
    ssi_surface *cone = analytic_surface(SSI_CONE, 0, 2 * SSI_PI, -1, 1);
    expect_foot(on_surface(cone, (vec3){0.3, 0.2, -2}, tolerance), (vec3){0, 0, -1}, 1e-13);
    expect_foot(on_surface(cone, (vec3){0.6, 0.8, -1.9}, tolerance), (vec3){0.03, 0.04, -0.95}, 1e-13);
    ssi_surface_free(cone);
    const figure roof = figure_from_points(1, 3, (const vec3[]){{-1, -1, 0}, {0, 0, 0}, {1, -1, 0}});
    ssi_surface *creased = NULL;
    const ssi_extruded form = {spline_of(&roof), {0, 0, 1}, {-1, 1}};
    ck_assert_int_eq(ssi_surface_create_extruded(&form, NULL, &creased, NULL), SSI_OK);
    expect_foot(on_surface(creased, (vec3){0.1, 1, 0.3}, tolerance), (vec3){0, 0, 0.3}, 1e-13);
    ssi_surface_free(creased);
}
END_TEST

START_TEST(no_sample_of_a_random_curve_is_nearer)
{
    uint64_t state = 13 + (uint64_t)_i;
    for (size_t trial = 0; trial < 200; ++trial) {
        const figure curve = random_figure(&state, 1 + trial % SSI_MAX_DEGREE, 26);
        const vec3 point =
            trial % 4 ? random_point(&state, 1) : figure_point(&curve, random_between(&state, 0, 1));
        double least = trial % 4 ? (double)INFINITY : 0;
        for (int k = 0; k <= 1000; ++k)
            least = lesser(least, distance(figure_point(&curve, k / 1000.0), point));
        ck_assert_double_le(on_curve(curve, point, TOLERANCES[_i]).distance, least + TOLERANCES[_i] / 10);
    }
}
END_TEST

START_TEST(no_sample_of_a_random_surface_is_nearer)
{
    uint64_t state = 23 + (uint64_t)_i;
    for (int trial = 0; trial < 100; ++trial) {
        bumpy_sheet sheet;
        ssi_surface *surface = random_sheet(&state, &sheet);
        const vec3 point = trial % 4 ? random_point(&state, 1.5)
                                     : add(surface_point(surface, 0.3, 0.8), random_point(&state, 1e-5));
        double least = INFINITY;
        for (int i = 0; i <= 60; ++i)
            for (int j = 0; j <= 60; ++j)
                least = lesser(least, distance(surface_point(surface, i / 60.0, j / 60.0), point));
        ck_assert_double_le(on_surface(surface, point, TOLERANCES[_i]).distance, least + TOLERANCES[_i] / 10);
        ssi_surface_free(surface);
    }
}
END_TEST

Suite *closest_suite(void)
{
    const int count = sizeof TOLERANCES / sizeof *TOLERANCES;
    TCase *tests = tcase_create("closest");
    tcase_add_loop_test(tests, foot_on_a_circle_is_radial_also_beside_knots, 0, count);
    tcase_add_loop_test(tests, ends_corners_and_single_points_can_be_closest, 0, count);
    tcase_add_loop_test(tests, equally_near_points_cost_little, 0, count);
    tcase_add_loop_test(tests, foot_on_a_sphere_is_radial_also_beside_poles, 0, count);
    tcase_add_loop_test(tests, borders_corners_and_apexes_can_be_closest, 0, count);
    tcase_add_loop_test(tests, no_sample_of_a_random_curve_is_nearer, 0, count);
    tcase_add_loop_test(tests, no_sample_of_a_random_surface_is_nearer, 0, count);
    Suite *suite = suite_create("closest");
    suite_add_tcase(suite, tests);
    return suite;
}
