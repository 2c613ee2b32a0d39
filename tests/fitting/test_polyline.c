#include "fitting/polyline.h"
#include "kernel/math/vector.h"
#include "tests/support/suites.h"

#include <stdlib.h>

static const double CIRCLE_KNOTS[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
static const double CIRCLE_POINTS[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0};
static const double CIRCLE_WEIGHTS[] = {
    1, 0.70710678118654752, 1, 0.70710678118654752, 1, 0.70710678118654752, 1, 0.70710678118654752, 1};
static const ssi_spline CIRCLE = {2, 2, 9, CIRCLE_KNOTS, CIRCLE_POINTS, CIRCLE_WEIGHTS};

static vec3 point_of(const ssi_spline *curve, double t)
{
    double point[3] = {0, 0, 0};
    ssi_spline_evaluate(curve, t, point, NULL);
    return vec3_load(point);
}

static double chord_deviation(const ssi_spline *curve, double from, double to)
{
    const vec3 start = point_of(curve, from);
    const vec3 chord = sub(point_of(curve, to), start);
    double deviation = 0;
    for (int k = 1; k < 40; ++k) {
        const vec3 offset = sub(point_of(curve, from + (to - from) * k / 40), start);
        const double along = clamp(dot(offset, unit(chord)), 0, norm(chord));
        deviation = greater(deviation, distance(offset, scale(unit(chord), along)));
    }
    return deviation;
}

/* Returns the number of chords, having checked each. */
static size_t fit_and_check(const ssi_spline *curve, double tolerance)
{
    arena memory = ssi_arena_create(NULL);
    const double *t = NULL;
    size_t count = 0;
    ck_assert(ssi_fit_polyline(&memory, curve, tolerance, &t, &count));
    ck_assert_double_eq(t[0], curve->knots[curve->degree]);
    ck_assert_double_eq(t[count - 1], curve->knots[curve->count]);
    for (size_t k = 1; k < count; ++k) {
        ck_assert_double_lt(t[k - 1], t[k]);
        ck_assert_double_le(chord_deviation(curve, t[k - 1], t[k]), tolerance);
    }
    ssi_arena_release(&memory);
    return count - 1;
}

START_TEST(circle_takes_within_a_per_cent_of_the_fewest_chords)
{
    const double tolerance = pow(10, -_i);
    const double fewest = ceil(SSI_PI / acos(1 - tolerance));
    ck_assert_double_le((double)fit_and_check(&CIRCLE, tolerance), 1.01 * fewest);
}
END_TEST

START_TEST(corners_are_kept_and_straight_knots_dropped)
{
    const double knots[] = {0, 0, 1, 2.3, 3, 4.1, 5, 6, 6};
    const double points[] = {0, 0, 1, 0, 2, 0, 2, 1, 2, 5, 2, 3, 0, 0};
    ck_assert_uint_eq(fit_and_check(&(ssi_spline){2, 1, 7, knots, points, NULL}, 1e-9), 4);
}
END_TEST

START_TEST(twisted_cubic_far_away_stays_within_tolerance)
{
    const double knots[] = {2, 2, 2, 2, 3, 3, 3, 3};
    const double points[] = {5000, 0, 0, 5001, 2, 1, 5002, -2, -1, 5003, 0, 0};
    const ssi_spline curve = {3, 3, 4, knots, points, NULL};
    ck_assert_uint_eq(fit_and_check(&curve, 1), 1);
    /* The count grows as the inverse square root of the tolerance. */
    ck_assert_double_eq_tol((double)fit_and_check(&curve, 1e-6) / (double)fit_and_check(&curve, 1e-4), 10,
                            0.3);
}
END_TEST

static void *take_ration(void *user, size_t bytes)
{
    int *allowed = user;
    return (*allowed)-- == 0 ? NULL : malloc(bytes);
}

static void return_ration(void *user, void *block)
{
    (void)user;
    free(block);
}

START_TEST(each_allocation_can_fail)
{
    bool fitted = false;
    for (int ration = 0; !fitted; ++ration) {
        int allowed = ration;
        arena memory = ssi_arena_create(&(ssi_allocator){take_ration, return_ration, &allowed});
        const double *t = NULL;
        size_t count = 0;
        fitted = ssi_fit_polyline(&memory, &CIRCLE, 1e-6, &t, &count);
        ck_assert(fitted == (allowed >= 0));
        ssi_arena_release(&memory);
    }
}
END_TEST

Suite *polyline_suite(void)
{
    TCase *tests = tcase_create("polyline");
    tcase_add_loop_test(tests, circle_takes_within_a_per_cent_of_the_fewest_chords, 1, 7);
    tcase_add_test(tests, corners_are_kept_and_straight_knots_dropped);
    tcase_add_test(tests, twisted_cubic_far_away_stays_within_tolerance);
    tcase_add_test(tests, each_allocation_can_fail);
    Suite *suite = suite_create("polyline");
    suite_add_tcase(suite, tests);
    return suite;
}
