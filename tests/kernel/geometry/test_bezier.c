#include "kernel/math/bezier.h"
#include "tests/kernel/geometry/models.h"
#include "tests/kernel/geometry/promises.h"
#include "tests/support/suites.h"

/* Every specialised degree in both directions, curves, and the general code. */
static const int degrees[][2] = {{0, 3}, {3, 0}, {1, 2}, {2, 1}, {3, 3},
                                 {4, 5}, {5, 4}, {6, 7}, {7, 9}, {25, 25}};
enum {
    DEGREE_COUNT = sizeof degrees / sizeof degrees[0]
};

static void fill_net(const int degree[2], vec4 *net)
{
    uint64_t seed = 5;
    for (int i = 0; i < (degree[0] + 1) * (degree[1] + 1); ++i) {
        const double x = random_share(&seed);
        const double y = random_share(&seed);
        net[i] = homogenise((vec3){x, y, x * y}, 0.5 + random_share(&seed));
    }
}

static vec3 point_at(const vec4 *net, const int degree[2], double s, double t)
{
    surface_jet jet;
    ssi_bezier_evaluate(net, degree, true, s, t, 0, &jet);
    return jet.point;
}

/* s has the control values k / p, and t^2 has l (l - 1) / q (q - 1). */
START_TEST(evaluates_a_known_polynomial)
{
    const int degree[2] = {25 - _i, _i + 2};
    vec4 net[MAX_NET_SIZE];
    for (int k = 0; k <= degree[0]; ++k) {
        for (int l = 0; l <= degree[1]; ++l) {
            const double s = (double)k / degree[0];
            const double tt = (double)(l * (l - 1)) / (degree[1] * (degree[1] - 1));
            net[k * (degree[1] + 1) + l] = (vec4){s, tt, s * tt, 1};
        }
    }
    const double s = 0.3;
    const double t = 1.01;
    surface_jet jet;
    ssi_bezier_evaluate(net, degree, false, s, t, 2, &jet);
    ASSERT_NEAR(jet.point, ((vec3){s, t * t, s * t * t}), 1e-14);
    ASSERT_NEAR(jet.du, ((vec3){1, 0, t * t}), 1e-13);
    ASSERT_NEAR(jet.dv, ((vec3){0, 2 * t, 2 * s * t}), 1e-13);
    ASSERT_NEAR(jet.duu, ((vec3){0, 0, 0}), 1e-11);
    ASSERT_NEAR(jet.duv, ((vec3){0, 0, 2 * t}), 1e-11);
    ASSERT_NEAR(jet.dvv, ((vec3){0, 2, 2 * s}), 1e-11);
}
END_TEST

START_TEST(halves_trace_the_net)
{
    const int *degree = degrees[_i / 2];
    const int direction = _i % 2;
    vec4 net[MAX_NET_SIZE];
    vec4 low[MAX_NET_SIZE];
    vec4 high[MAX_NET_SIZE];
    fill_net(degree, net);
    fill_net(degree, low);
    ssi_bezier_split(low, degree, direction, 0.4, low, high);
    ASSERT_NEAR(point_at(low, degree, 0.5, 0.5),
                point_at(net, degree, direction ? 0.5 : 0.2, direction ? 0.2 : 0.5), 1e-14);
    ASSERT_NEAR(point_at(high, degree, 0.5, 0.5),
                point_at(net, degree, direction ? 0.5 : 0.7, direction ? 0.7 : 0.5), 1e-14);
}
END_TEST

START_TEST(isocurves_lie_in_the_net)
{
    const int *degree = degrees[_i / 2];
    const int fixed = _i % 2;
    vec4 net[MAX_NET_SIZE];
    fill_net(degree, net);
    for (int i = 0; i <= 3; ++i) {
        const double at = i / 3.0;
        vec4 curve[MAX_ORDER];
        ssi_bezier_isocurve(net, degree, fixed, at, curve);
        ASSERT_NEAR(point_at(curve, (const int[]){degree[1 - fixed], 0}, 0.8, 0),
                    point_at(net, degree, fixed ? 0.8 : at, fixed ? at : 0.8), 1e-14);
    }
}
END_TEST

START_TEST(power_form_matches_near_the_far_corner)
{
    const int *degree = degrees[_i];
    vec4 net[MAX_NET_SIZE];
    vec4 power[MAX_NET_SIZE];
    fill_net(degree, net);
    ssi_bezier_expand(net, degree, (const double[]){0.95, 0.9}, (const double[]){0.05, 0.1}, power);
    vec4 sum = {0, 0, 0, 0};
    for (int k = 0; k <= degree[0]; ++k)
        for (int l = 0; l <= degree[1]; ++l)
            sum = add_scaled4(sum, pow(-1, k) * pow(0.7, l), power[k * (degree[1] + 1) + l]);
    ASSERT_NEAR(dehomogenise(sum), point_at(net, degree, 0.9, 0.97), 1e-13);
}
END_TEST

Suite *bezier_suite(void)
{
    Suite *suite = suite_create("bezier");
    TCase *tests = tcase_create("bezier");
    tcase_add_loop_test(tests, evaluates_a_known_polynomial, 0, 24);
    tcase_add_loop_test(tests, halves_trace_the_net, 0, 2 * DEGREE_COUNT);
    tcase_add_loop_test(tests, isocurves_lie_in_the_net, 0, 2 * DEGREE_COUNT);
    tcase_add_loop_test(tests, power_form_matches_near_the_far_corner, 0, DEGREE_COUNT);
    suite_add_tcase(suite, tests);
    return suite;
}
