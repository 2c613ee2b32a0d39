/* The reported deviation against the Bernstein bound of the exact error, which shares no code with the
 * engine. */
#include "tests/ssi/engine/expect.h"
#include "tests/ssi/engine/random_pairs.h"
#include "tests/support/rounds.h"
#include "tests/support/suites.h"

enum {
    MAX_TERMS = 96,
    MAX_HALVINGS = 14
};

typedef struct bernstein {
    int degree;
    long double term[MAX_TERMS];
} bernstein;

static long double binomial(int n, int k)
{
    static long double table[MAX_TERMS][MAX_TERMS];
    if (table[n][k] == 0)
        table[n][k] = k == 0 || k == n ? 1 : binomial(n - 1, k - 1) + binomial(n - 1, k);
    return table[n][k];
}

static bernstein constant(long double value, int degree)
{
    bernstein result = {.degree = degree};
    for (int i = 0; i <= degree; ++i)
        result.term[i] = value;
    return result;
}

/* sum += sign a b */
static void add_product(bernstein *sum, int sign, const bernstein *a, const bernstein *b)
{
    for (int i = 0; i <= a->degree; ++i)
        for (int j = 0; j <= b->degree; ++j)
            sum->term[i + j] += sign * a->term[i] * b->term[j] * binomial(a->degree, i) *
                                binomial(b->degree, j) / binomial(sum->degree, i + j);
}

/* De Casteljau's algorithm, at a parameter that is itself a polynomial. It overwrites the points. */
static bernstein compose(bernstein *points, int degree, const bernstein *at)
{
    bernstein rest = *at;
    for (int i = 0; i <= at->degree; ++i)
        rest.term[i] = 1 - at->term[i];
    for (int level = degree; level > 0; --level)
        for (int i = 0; i < level; ++i) {
            bernstein blend = constant(0, points[i].degree + at->degree);
            add_product(&blend, 1, &points[i], &rest);
            add_product(&blend, 1, &points[i + 1], at);
            points[i] = blend;
        }
    return points[0];
}

/* One homogeneous coordinate of a single patch, along a p-curve. */
static bernstein coordinate_along(const figure *patch, int coordinate, const bernstein uv[2])
{
    bernstein rows[FIGURE_SIDE];
    for (int i = 0; i <= patch->degree[0]; ++i) {
        bernstein points[FIGURE_SIDE];
        for (int j = 0; j <= patch->degree[1]; ++j) {
            const vec4 point = patch->net[i][j];
            const double values[4] = {point.x, point.y, point.z, point.w};
            points[j] = constant((long double)values[coordinate], 0);
        }
        rows[i] = compose(points, patch->degree[1], &uv[1]);
    }
    return compose(rows, patch->degree[0], &uv[0]);
}

/* One coordinate of the span that starts at a knot, by blossoming. */
static bernstein span_of(const ssi_spline *spline, size_t dimension, size_t coordinate, size_t knot)
{
    const size_t degree = spline->degree;
    bernstein result = {.degree = (int)degree};
    for (size_t ends = 0; ends <= degree; ++ends) {
        long double points[MAX_TERMS] = {0};
        for (size_t i = 0; i <= degree; ++i)
            points[i] = (long double)spline->points[dimension * (knot - degree + i) + coordinate];
        for (size_t level = 1; level <= degree; ++level)
            for (size_t i = degree; i >= level; --i) {
                const long double low = (long double)spline->knots[knot - degree + i];
                const long double high = (long double)spline->knots[knot + 1 + i - level];
                const long double share =
                    ((long double)spline->knots[knot + (level <= ends)] - low) / (high - low);
                points[i] = points[i - 1] + share * (points[i] - points[i - 1]);
            }
        result.term[ends] = points[degree];
    }
    return result;
}

/* The rational curve (x, y, z) / w lies in the hull of its control points. Halving tightens that hull. */
static bool is_within(const bernstein error[4], double limit, int halvings)
{
    const int degree = error[0].degree;
    bool holds = true;
    for (int i = 0; i <= degree; ++i)
        holds &= hypotl(hypotl(error[0].term[i], error[1].term[i]), error[2].term[i]) <=
                 (long double)limit * error[3].term[i];
    if (holds || halvings == MAX_HALVINGS)
        return holds;
    bernstein left[4];
    bernstein right[4];
    for (int k = 0; k < 4; ++k) {
        left[k] = right[k] = error[k];
        for (int level = 1; level <= degree; ++level) {
            for (int i = 0; i <= degree - level; ++i)
                right[k].term[i] = (right[k].term[i] + right[k].term[i + 1]) / 2;
            left[k].term[level] = right[k].term[0];
        }
    }
    return is_within(left, limit, halvings + 1) && is_within(right, limit, halvings + 1);
}

/* The error is (X(u(t), v(t)) - w C(t)) / w. */
static bool span_is_within(const figure *patch, const ssi_graph_curve *curve, int side, size_t knot,
                           double limit)
{
    bernstein uv[2];
    for (int k = 0; k < 2; ++k) {
        const double *knots = patch->knots[k];
        const long double start = (long double)knots[0];
        uv[k] = span_of(side == 0 ? &curve->on_a : &curve->on_b, 2, (size_t)k, knot);
        for (int i = 0; i <= uv[k].degree; ++i)
            uv[k].term[i] = (uv[k].term[i] - start) / ((long double)knots[patch->count[k]] - start);
    }
    const bernstein one = constant(1, uv[0].degree);
    const bernstein weight = coordinate_along(patch, 3, uv);
    ck_assert_int_lt(weight.degree + one.degree, MAX_TERMS);
    bernstein error[4];
    for (int k = 0; k < 4; ++k) {
        const bernstein on_patch = coordinate_along(patch, k, uv);
        error[k] = constant(0, weight.degree + one.degree);
        add_product(&error[k], 1, &on_patch, &one);
        if (k < 3) {
            const bernstein on_curve = span_of(&curve->curve, 3, (size_t)k, knot);
            add_product(&error[k], -1, &weight, &on_curve);
        }
    }
    return is_within(error, limit, 0);
}

/* Whether every span of a curve is within `limit` of both patches. */
static bool curve_is_within(const figure pair[2], const ssi_graph_curve *curve, double limit)
{
    for (size_t knot = curve->curve.degree; knot < curve->curve.count; ++knot)
        for (int side = 0; side < 2 && curve->curve.knots[knot] < curve->curve.knots[knot + 1]; ++side)
            if (!span_is_within(&pair[side], curve, side, knot, limit))
                return false;
    return true;
}

static void expect_bounded(const figure pair[2], double tolerance)
{
    ssi_result *result = sound_result(&pair[0], &pair[1], tolerance);
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        ck_assert_msg(curve_is_within(pair, curve, curve->deviation), "curve %zu is further off than %g", i,
                      curve->deviation);
    }
    ssi_result_free(result);
}

START_TEST(the_exact_bound_never_exceeds_the_deviation)
{
    static const pair_family FAMILIES[] = {FAMILY_ALGEBRAIC, FAMILY_PERTURBED, FAMILY_ADJOINING};
    random_pair pair;
    roll_pair(FAMILIES[_i % 3], 1 + (uint64_t)_i / 3, &pair);
    if (_i % 2 == 1)
        skew_parameter(&pair.surface[_i / 2 % 2], _i / 4 % 2, 1.3);
    expect_bounded(pair.surface, pair.tolerance);
}
END_TEST

/* It vanishes at the ends and at 0.3, 0.5 and 0.7 of the way, with two derivatives at each end. */
static vec3 wavy_wall(const void *user, double s, double t)
{
    (void)user;
    return (vec3){s, pow(1 - s * s, 3) * s * (s * s - 0.16), t};
}

static vec3 floor_point(const void *user, double s, double t)
{
    (void)user;
    return (vec3){2 * s, 2 * t, 0.1};
}

START_TEST(an_error_that_vanishes_at_the_probes_is_seen)
{
    const figure pair[2] = {polynomial_figure(wavy_wall, NULL, 9, 1),
                            polynomial_figure(floor_point, NULL, 1, 1)};
    ssi_result *result = sound_result(&pair[0], &pair[1], 1e-6);
    ck_assert_uint_eq(ssi_result_curve_count(result), 1);
    const ssi_graph_curve *curve = ssi_result_curve(result, 0);
    ck_assert_int_eq(curve->shape.type, SSI_SHAPE_NONE);
    ck_assert(curve_is_within(pair, curve, curve->deviation));
    ck_assert(!curve_is_within(pair, curve, curve->deviation / 4));
    ssi_result_free(result);
}
END_TEST

Suite *deviation_suite(void)
{
    TCase *tests = tcase_create("deviation");
    tcase_add_loop_test(tests, the_exact_bound_never_exceeds_the_deviation, 0, rounds(48));
    tcase_add_test(tests, an_error_that_vanishes_at_the_probes_is_seen);
    Suite *suite = suite_create("deviation");
    suite_add_tcase(suite, tests);
    return suite;
}
