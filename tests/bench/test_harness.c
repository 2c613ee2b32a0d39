/* The benchmark measures truly, and outlives the libraries that it runs. */
#include "bench/harness/nurbs_form.h"
#include "bench/harness/trial.h"
#include "kernel/math/vector.h"
#include "tests/support/suites.h"

#include <signal.h>
#include <unistd.h>

/* Each of these passes through the circle of radius 4 at height 3, with that share of a radial error as the
 * distance from the surface. The last is the torus whose tube, of radius 5, is centred at radius 8. */
static const struct {
    ssi_analytic surface;
    double share;
} through_circle[] = {
    {{.type = SSI_CYLINDER, .radius = 4, .domain = {{1, 1 + 2 * SSI_PI}, {-9, 9}}}, 1},
    {{.type = SSI_CONE, .radius = 1, .half_angle = SSI_PI / 4, .domain = {{0, 2 * SSI_PI}, {-1, 9}}},
     0.7071067811865476},
    {{.type = SSI_SPHERE, .radius = 5, .domain = {{0, 2 * SSI_PI}, {-SSI_PI / 2, SSI_PI / 2}}}, 0.8},
    {{.type = SSI_TORUS, .radius = 8, .minor_radius = 5, .domain = {{0, 2 * SSI_PI}, {0, 2 * SSI_PI}}}, 0.8},
};

static const ssi_analytic table = {.type = SSI_PLANE, .origin = {0, 0, 3}, .domain = {{-9, 9}, {-9, 9}}};

static void make_upright(ssi_analytic analytic, nurbs_form *form)
{
    analytic.axis[2] = 2;
    analytic.ref[0] = analytic.ref[2] = 1;
    ck_assert(
        ssi_bench_nurbs_form(&(ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = analytic}, form));
}

static void add_circle(curve_meter *meter, double r, double z)
{
    const double w = sqrt(0.5), knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    const double weights[] = {1, w, 1, w, 1, w, 1, w, 1};
    const double points[] = {0, r, z,  -r, r, z, -r, 0, z, -r, -r, z, 0, -r,
                             z, r, -r, z,  r, 0, z,  r, r, z,  0,  r, z};
    ssi_bench_meter_add(meter, &(ssi_spline){3, 2, 9, knots, points, weights});
}

START_TEST(measures_the_distance_to_the_farther_surface)
{
    nurbs_form a, b;
    make_upright(through_circle[_i].surface, &a);
    make_upright(table, &b);
    curve_meter *meter = ssi_bench_meter_create(&a.nurbs, &b.nurbs);
    ck_assert_ptr_nonnull(meter);
    add_circle(meter, 4, 3);
    ck_assert_double_le(ssi_bench_meter_totals(meter).deviation, 1e-13);
    ck_assert_double_eq_tol(ssi_bench_meter_totals(meter).length, 8 * SSI_PI, 1e-2);
    add_circle(meter, 4 + 1e-6, 3);
    ck_assert_double_eq_tol(ssi_bench_meter_totals(meter).deviation, through_circle[_i].share * 1e-6, 1e-12);
    add_circle(meter, 4, 3.001);
    const curve_totals totals = ssi_bench_meter_totals(meter);
    ck_assert_double_eq_tol(totals.deviation, 1e-3, 1e-12);
    ck_assert(totals.curves == 3 && totals.control_points == 27);
    ssi_bench_meter_free(meter);
}
END_TEST

START_TEST(a_curve_beyond_the_border_is_measured_to_the_border)
{
    nurbs_form plane;
    make_upright(table, &plane);
    curve_meter *meter = ssi_bench_meter_create(&plane.nurbs, &plane.nurbs);
    ck_assert_ptr_nonnull(meter);
    add_circle(meter, 9.5, 3);
    ck_assert_double_eq_tol(ssi_bench_meter_totals(meter).deviation, 0.5, 1e-12);
    ssi_bench_meter_free(meter);
}
END_TEST

/* Stands in for a library. The pair's first index says how it ends. */
static bool end_as_told(const bench_pair *pair, curve_meter *meter, double *seconds)
{
    *seconds = 0.25;
    if (pair->index[0] == TRIAL_CRASHED)
        (void)raise(SIGKILL);
    while (pair->index[0] == TRIAL_TIMED_OUT)
        pause();
    if (meter)
        add_circle(meter, 4, 3.5);
    return pair->index[0] == TRIAL_ANSWERED;
}

START_TEST(reports_how_a_library_ended)
{
    nurbs_form plane;
    make_upright(table, &plane);
    const bench_pair pair = {.index = {_i}, .nurbs = {&plane.nurbs, &plane.nurbs}};
    const trial result = ssi_bench_try(end_as_told, &pair, 2, _i == TRIAL_TIMED_OUT ? 1 : 600);
    ck_assert_int_eq(result.outcome, _i);
    if (_i == TRIAL_ANSWERED) {
        ck_assert_double_eq(result.seconds, 0.25);
        ck_assert_uint_eq(result.totals.curves, 1);
        ck_assert_double_eq_tol(result.totals.deviation, 0.5, 1e-12);
    }
}
END_TEST

Suite *harness_suite(void)
{
    Suite *suite = suite_create("harness");
    TCase *tests = tcase_create("harness");
    tcase_add_loop_test(tests, measures_the_distance_to_the_farther_surface, 0,
                        sizeof through_circle / sizeof *through_circle);
    tcase_add_test(tests, a_curve_beyond_the_border_is_measured_to_the_border);
    tcase_add_loop_test(tests, reports_how_a_library_ended, TRIAL_ANSWERED, TRIAL_TIMED_OUT + 1);
    suite_add_tcase(suite, tests);
    return suite;
}
