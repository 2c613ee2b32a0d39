/* The fitter and the joining of spans, on a helix. Its four extra values are the arc length and three waves.
 */

#include "fitting/join.h"
#include "ssi/spline.h"
#include "tests/support/suites.h"

#include <string.h>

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

static double greatest_error(const fit_span *span)
{
    double worst = 0;
    for (int i = 0; i <= 50; ++i) {
        double value[FIT_DIMENSION];
        ssi_span_value(span, i / 50.0, value);
        worst = greater(worst, off_helix(value));
    }
    return worst;
}

static void sample_nodes(double length, double values[FIT_DEGREE + 1][FIT_DIMENSION])
{
    for (int i = 0; i <= FIT_DEGREE; ++i)
        memcpy(values[i], helix_at(length * ssi_span_node(i)).value, sizeof values[i]);
}

static fit_span fit_helix(double length, bool from_derivatives)
{
    fit_span span;
    double values[FIT_DEGREE + 1][FIT_DIMENSION];
    const fit_sample from = helix_at(0);
    const fit_sample to = helix_at(length);
    sample_nodes(length, values);
    if (from_derivatives)
        ssi_span_between(&from, &to, length, &span);
    else
        ssi_span_through(values, &span);
    return span;
}

START_TEST(error_falls_as_the_sixth_power_of_the_length)
{
    const fit_span whole = fit_helix(0.8, _i == 0);
    const fit_span half = fit_helix(0.4, _i == 0);
    ck_assert_double_le(greatest_error(&whole), 2e-6);
    ck_assert_double_eq_tol(greatest_error(&whole) / greatest_error(&half), 64, 4);
    for (int i = 0; i <= FIT_DEGREE; ++i)
        ck_assert_double_eq(whole.point[i][FIT_DIMENSION - 1], 7);
}
END_TEST

START_TEST(missing_end_value_is_extrapolated)
{
    double values[FIT_DEGREE + 1][FIT_DIMENSION];
    sample_nodes(0.1, values);
    double *end = &values[_i * (size_t)FIT_DEGREE][1];
    const double wanted = *end;
    *end = 99;
    ssi_span_extrapolate(values, 1, _i);
    ck_assert_double_eq_tol(*end, wanted, 1e-8);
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
    tcase_add_loop_test(tests, error_falls_as_the_sixth_power_of_the_length, 0, 2);
    tcase_add_loop_test(tests, missing_end_value_is_extrapolated, 0, 2);
    tcase_add_loop_test(tests, joined_spline_has_the_spans_points_and_no_needless_knots, 0, 3);
    Suite *suite = suite_create("fit");
    suite_add_tcase(suite, tests);
    return suite;
}
