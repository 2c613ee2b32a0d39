/* The fitter and the joining of spans, on a helix. Its four extra values are the arc length and three waves.
 */
#include "fitting/fit.h"
#include "fitting/join.h"
#include "ssi/spline.h"
#include "tests/support/suites.h"

static fit_sample helix_at(double s)
{
    const double c = cos(0.8 * s);
    const double n = sin(0.8 * s);
    return (fit_sample){{c, n, 0.6 * s, s, c, n, 7},
                        {-0.8 * n, 0.8 * c, 0.6, 1, -0.8 * n, 0.8 * c, 0},
                        {-0.64 * c, -0.64 * n, 0, 0, -0.64 * c, -0.64 * n, 0}};
}

static double off_helix(const double value[FIT_DIMENSION])
{
    return distance(vec3_load(value), vec3_load(helix_at(value[FIT_EXTRA]).value));
}

static bool sample_helix(void *user, fit_sample *guess)
{
    (void)user;
    *guess = helix_at(guess->value[FIT_EXTRA]);
    return true;
}

static fit_error measure_helix(void *tolerance, const double value[FIT_DIMENSION])
{
    return (fit_error){off_helix(value), off_helix(value) / *(const double *)tolerance};
}

static bool fit_helix(double length, double tolerance, fit_result *fitted)
{
    const fit_source source = {&tolerance, sample_helix, measure_helix, {-9, -9, -9, -9}, {9, 9, 9, 9}, true};
    const fit_sample from = helix_at(0);
    const fit_sample to = helix_at(length);
    return ssi_fit_interval(&source, &from, &to, fitted);
}

START_TEST(intervals_are_resampled_until_they_are_near_enough)
{
    const double tolerance = pow(10, -4 - 2 * _i);
    fit_result fitted;
    ck_assert(fit_helix(1.5, tolerance, &fitted));
    ck_assert_int_le(fitted.count, 2 << _i);
    ck_assert(_i == 0 || fitted.first_share > 1);
    for (int s = 0; s < fitted.count; ++s)
        for (int i = 0; i <= 50; ++i) {
            double value[FIT_DIMENSION];
            ssi_span_value(&fitted.spans[s], i / 50.0, value);
            ck_assert_double_le(off_helix(value), fitted.spans[s].deviation + 1e-15);
            ck_assert_double_le(fitted.spans[s].deviation, tolerance);
        }
}
END_TEST

START_TEST(interval_that_needs_too_many_spans_is_refused)
{
    fit_result fitted;
    ck_assert(!fit_helix(3, 1e-14, &fitted));
}
END_TEST

static fit_error measure_height(void *user, const double value[FIT_DIMENSION])
{
    (void)user;
    return (fit_error){fabs(value[1]), fabs(value[1]) / 1e-6};
}

START_TEST(error_that_vanishes_at_the_midpoint_is_seen)
{
    const fit_source source = {NULL, NULL, measure_height, {0}, {0}, true};
    fit_span wave = {{{0, 0}, {1, 0}, {2, 1e-4}, {3, -1e-4}, {4, 0}, {5, 0}}, 5, 0};
    vec3 velocity;
    ck_assert_double_le(fabs(ssi_span_point(&wave, 0.5, &velocity).y), 1e-19);
    ck_assert_double_gt(ssi_fit_measure(&source, &wave), 1);
}
END_TEST

/* A jump in the second derivative costs one more control point, and one in the first costs two. */
START_TEST(joined_spline_has_the_spans_points_and_no_needless_knots)
{
    const double breaks[] = {0, 0.5, 0.5001, 1.2};
    fit_span spans[3];
    const fit_span *list[3];
    for (int s = 0; s < 3; ++s) {
        fit_sample from = helix_at(breaks[s]);
        const fit_sample to = helix_at(breaks[s + 1]);
        from.second[0] += s == 2 && _i == 1 ? 100 : 0;
        from.first[0] += s == 2 && _i == 2 ? 1 : 0;
        ssi_span_between(&from, &to, breaks[s + 1] - breaks[s], &spans[s]);
        list[s] = &spans[s];
    }
    double knots[24];
    double joined[16][FIT_DIMENSION];
    double points[16 * 3];
    const size_t count = ssi_join_spans(list, 3, knots, joined);
    ck_assert_uint_eq(count, (size_t)(12 + _i));
    for (size_t i = 0; i < count; ++i)
        vec3_store(vec3_load(joined[i]), &points[3 * i]);
    const ssi_spline spline = {3, FIT_DEGREE, count, knots, points, NULL};
    for (int i = 0; i < 30; ++i) {
        const int s = i / 10;
        const double t = (i % 10) / 9.0;
        double xyz[3];
        vec3 velocity;
        ssi_spline_evaluate(&spline, breaks[s] + t * spans[s].length, xyz, NULL);
        ck_assert_double_le(distance(vec3_load(xyz), ssi_span_point(&spans[s], t, &velocity)), 1e-13);
    }
}
END_TEST

Suite *fit_suite(void)
{
    TCase *tests = tcase_create("fit");
    tcase_add_loop_test(tests, intervals_are_resampled_until_they_are_near_enough, 0, 4);
    tcase_add_test(tests, interval_that_needs_too_many_spans_is_refused);
    tcase_add_test(tests, error_that_vanishes_at_the_midpoint_is_seen);
    tcase_add_loop_test(tests, joined_spline_has_the_spans_points_and_no_needless_knots, 0, 3);
    Suite *suite = suite_create("fit");
    suite_add_tcase(suite, tests);
    return suite;
}
