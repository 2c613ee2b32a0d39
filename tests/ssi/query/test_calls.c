/* What all four queries share: bad input, options, limits, memory and surfaces without exact nets. */
#include "tests/ssi/query/figures.h"
#include "tests/support/suites.h"

#include <stdlib.h>
#include <string.h>

enum {
    QUERY_COUNT = 4
};

typedef struct rationed_heap {
    int allowed, live;
} rationed_heap;

static void *take_ration(void *user, size_t bytes)
{
    rationed_heap *heap = user;
    if (heap->allowed-- == 0)
        return NULL;
    ++heap->live;
    return malloc(bytes);
}

static void return_ration(void *user, void *block)
{
    --((rationed_heap *)user)->live;
    free(block);
}

/* Runs one of the queries on a circle and a sphere, and requires a result exactly where one is promised. */
static ssi_status run_query(int which, const ssi_options *options, ssi_error *error)
{
    const figure circle = placed(unit_arc(0, 2 * SSI_PI), (vec3){0, 0, 0});
    const ssi_spline spline = spline_of(&circle);
    ssi_surface *sphere = analytic_surface(SSI_SPHERE, 0, 2 * SSI_PI, -SSI_PI / 2, SSI_PI / 2);
    const double centre[3] = {0, 0, 0};
    ssi_closest closest = {.distance = 0};
    ssi_hits *hits = NULL;
    const ssi_status status = which == 0   ? ssi_closest_on_curve(&spline, centre, options, &closest, error)
                              : which == 1 ? ssi_closest_on_surface(sphere, centre, options, &closest, error)
                              : which == 2
                                  ? ssi_intersect_curves(&spline, &spline, options, &hits, error)
                                  : ssi_intersect_curve_surface(&spline, sphere, options, &hits, error);
    ck_assert((hits || closest.distance > 0) == (status == SSI_OK || status == SSI_INCOMPLETE));
    ck_assert_int_eq(error->status, status);
    ck_assert((error->message[0] == 0) == (status == SSI_OK));
    ssi_hits_free(hits);
    ssi_surface_free(sphere);
    return status;
}

START_TEST(each_allocation_can_fail)
{
    for (int allowed = 0;; ++allowed) {
        rationed_heap heap = {allowed, 0};
        const ssi_allocator allocator = {take_ration, return_ration, &heap};
        const ssi_options options = {.size = sizeof options, .tolerance = 1e-10, .allocator = &allocator};
        ssi_error error;
        const ssi_status status = run_query(_i, &options, &error);
        ck_assert_int_eq(heap.live, 0);
        ck_assert_int_eq(status, heap.allowed < 0 ? SSI_NO_MEMORY : SSI_OK);
        if (status == SSI_OK) {
            ck_assert((allowed == 0) == (_i == 1)); /* The closest point on a surface with nets takes none. */
            break;
        }
    }
}
END_TEST

static bool always(void *user)
{
    (void)user;
    return true;
}

static void note_progress(void *user, double fraction)
{
    double *last = user;
    ck_assert_double_ge(fraction, *last);
    *last = fraction;
}

START_TEST(options_are_honoured)
{
    ssi_error error;
    double progress = 0;
    ck_assert_int_eq(run_query(_i, NULL, &error), SSI_OK);
    ssi_options options = {.size = sizeof options, .progress = note_progress, .user = &progress};
    ck_assert_int_eq(run_query(_i, &options, &error), SSI_OK);
    ck_assert_double_eq(progress, 1);
    options = (ssi_options){.size = sizeof options, .max_work = 2};
    ck_assert_int_eq(run_query(_i, &options, &error), SSI_INCOMPLETE);
    options.cancel = always;
    ck_assert_int_eq(run_query(_i, &options, &error), SSI_CANCELLED);
    options.size = offsetof(ssi_options, cancel);
    ck_assert_int_eq(run_query(_i, &options, &error), SSI_OK);
    options.tolerance = 1e-15;
    ck_assert_int_eq(run_query(_i, &options, &error), SSI_BAD_INPUT);
}
END_TEST

START_TEST(incomplete_result_is_right_up_to_its_unresolved_range)
{
    vec3 points[21];
    for (int k = 0; k <= 20; ++k)
        points[k] = (vec3){k, k % 2 ? 1 : -1, 0};
    const figure zigzag = figure_from_points(1, 21, points);
    const figure axis = line_figure((vec3){0, 0, 0}, (vec3){20, 0, 0});
    const ssi_spline splines[2] = {spline_of(&zigzag), spline_of(&axis)};
    const ssi_options options = {.size = sizeof options, .max_work = 15};
    ssi_hits *hits = NULL;
    ck_assert_int_eq(ssi_intersect_curves(&splines[0], &splines[1], &options, &hits, NULL), SSI_INCOMPLETE);
    double unresolved[2] = {0, 0};
    ck_assert_int_eq(ssi_hits_coverage(hits, unresolved), SSI_COVERAGE_INCOMPLETE);
    ck_assert(unresolved[0] > 0 && unresolved[0] < 1);
    ck_assert_double_eq(unresolved[1], 1);
    ck_assert_double_eq_tol((double)ssi_hits_count(hits), 20 * unresolved[0], 1e-9);
    ck_assert_double_eq(ssi_hits_tolerance(hits), 1e-6);
    ssi_hits_free(hits);
}
END_TEST

static void expect_refusal(ssi_status status, const ssi_error *error, const char *field)
{
    ck_assert_int_eq(status, SSI_BAD_INPUT);
    ck_assert_msg(strncmp(error->message, field, strlen(field)) == 0, "%s", error->message);
}

START_TEST(bad_input_names_its_field)
{
    const figure arc = unit_arc(0, 1);
    const figure flat = flattened(arc);
    figure broken = arc;
    broken.weights[2] = -1;
    const ssi_spline good = spline_of(&arc);
    const ssi_spline planar = spline_of(&flat);
    const ssi_spline bad = spline_of(&broken);
    ssi_surface *plane = analytic_surface(SSI_PLANE, 0, 1, 0, 1);
    const double point[3] = {0, 0, 0};
    const double undefined[3] = {0, NAN, 0};
    ssi_closest closest;
    ssi_hits *hits = NULL;
    ssi_error error;
    expect_refusal(ssi_closest_on_curve(NULL, point, NULL, &closest, &error), &error, "curve");
    expect_refusal(ssi_closest_on_curve(&bad, point, NULL, &closest, &error), &error, "curve.weights");
    expect_refusal(ssi_closest_on_curve(&good, undefined, NULL, &closest, &error), &error, "point");
    expect_refusal(ssi_closest_on_curve(&good, point, NULL, NULL, &error), &error, "closest");
    expect_refusal(ssi_closest_on_surface(NULL, point, NULL, &closest, &error), &error, "surface");
    expect_refusal(ssi_closest_on_surface(plane, NULL, NULL, &closest, &error), &error, "point");
    expect_refusal(ssi_intersect_curves(&bad, &good, NULL, &hits, &error), &error, "a.weights");
    expect_refusal(ssi_intersect_curves(&good, NULL, NULL, &hits, &error), &error, "b");
    expect_refusal(ssi_intersect_curves(&good, &planar, NULL, &hits, &error), &error, "b.dimension");
    expect_refusal(ssi_intersect_curves(&good, &good, NULL, NULL, &error), &error, "hits");
    expect_refusal(ssi_intersect_curve_surface(&planar, plane, NULL, &hits, &error), &error,
                   "curve.dimension");
    expect_refusal(ssi_intersect_curve_surface(&good, NULL, NULL, &hits, &error), &error, "surface");
    ck_assert_ptr_null(hits);
    ssi_surface_free(plane);
}
END_TEST

static void evaluate_wave(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    (void)user;
    vec3_store((vec3){u, v, sin(u)}, point);
    vec3_store((vec3){1, 0, cos(u)}, du);
    vec3_store((vec3){0, 1, 0}, dv);
}

START_TEST(procedural_surface_is_followed_and_marked_sampled)
{
    const ssi_procedural form = {
        .size = sizeof form, .domain = {{-1, 4}, {-1, 1}}, .evaluate = evaluate_wave};
    ssi_surface *wave = NULL;
    ck_assert_int_eq(ssi_surface_create_procedural(&form, NULL, &wave, NULL), SSI_OK);
    const figure level = line_figure((vec3){-1, 0, 0.5}, (vec3){4, 0, 0.5});
    const hit_list found = surface_hits(level, wave, 1e-6);
    ck_assert_uint_eq(found.count, 2);
    ck_assert_double_eq_tol(found.items[0].xyz[0][0], SSI_PI / 6, 1e-7);
    ck_assert_double_eq_tol(found.items[1].xyz[0][0], 5 * SSI_PI / 6, 1e-7);
    const ssi_spline spline = spline_of(&level);
    ssi_hits *hits = NULL;
    ck_assert_int_eq(ssi_intersect_curve_surface(&spline, wave, NULL, &hits, NULL), SSI_OK);
    ck_assert_int_eq(ssi_hits_coverage(hits, NULL), SSI_COVERAGE_SAMPLED);
    ssi_hits_free(hits);
    ssi_closest closest;
    ck_assert_int_eq(
        ssi_closest_on_surface(wave, (const double[3]){SSI_PI / 2, 0.2, 3}, NULL, &closest, NULL), SSI_OK);
    ck_assert_double_eq_tol(closest.distance, 2, 1e-7);
    ck_assert_int_eq(closest.coverage, SSI_COVERAGE_SAMPLED);
    ssi_surface_free(wave);
}
END_TEST

Suite *calls_suite(void)
{
    TCase *tests = tcase_create("calls");
    tcase_add_loop_test(tests, each_allocation_can_fail, 0, QUERY_COUNT);
    tcase_add_loop_test(tests, options_are_honoured, 0, QUERY_COUNT);
    tcase_add_test(tests, incomplete_result_is_right_up_to_its_unresolved_range);
    tcase_add_test(tests, bad_input_names_its_field);
    tcase_add_test(tests, procedural_surface_is_followed_and_marked_sampled);
    Suite *suite = suite_create("calls");
    suite_add_tcase(suite, tests);
    return suite;
}
