/* Options, limits, hooks and memory. */
#include "tests/ssi/engine/expect.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <pthread.h>
#include <string.h>

static ssi_surface *ring, *drill, *table,
    *lid; /* NOLINT(cppcoreguidelines-avoid-non-const-global-variables) */

static void set_up(void)
{
    const figure figures[4] = {
        torus_figure(ORIGIN, Z_AXIS, 2, 0.7), cylinder_figure((vec3){0, 0.2, 0.1}, (vec3){5, 1, 0.3}, 0.4, 4),
        plane_figure(scale(Z_AXIS, -0.7), Z_AXIS, 3), plane_figure((vec3){1, 2, -0.7}, Z_AXIS, 3)};
    ring = create_surface(&figures[0]);
    drill = create_surface(&figures[1]);
    table = create_surface(&figures[2]);
    lid = create_surface(&figures[3]);
}

static void tear_down(void)
{
    ssi_surface_free(ring);
    ssi_surface_free(drill);
    ssi_surface_free(table);
    ssi_surface_free(lid);
}

static ssi_result *drill_ring(const ssi_options *options, ssi_status status)
{
    ssi_result *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_intersect(ring, drill, options, &result, &error), status);
    ck_assert_int_eq(error.status, status);
    ck_assert((result != NULL) == (status == SSI_OK || status == SSI_INCOMPLETE));
    return result;
}

START_TEST(bad_options_name_their_field)
{
    const struct {
        ssi_options options;
        const char *message;
    } bad[] = {{{.size = 0}, "options.size"},
               {{.size = offsetof(ssi_options, allocator) + 4}, "options.size"},
               {{.size = (size_t)-8}, "options.size"},
               {{.size = sizeof(ssi_options), .tolerance = -1}, "tolerance: -1 is not a positive length"},
               {{.size = sizeof(ssi_options), .tolerance = (double)NAN}, "not a positive length"},
               {{.size = sizeof(ssi_options), .tolerance = 1e-13}, "below round-off"},
               {{.size = sizeof(ssi_options), .curve_tolerance = 1e-3},
                "curve_tolerance: 0.001 exceeds the tolerance"},
               {{.size = sizeof(ssi_options), .same_point_tolerance = 1}, "same_point_tolerance"}};
    for (int i = 0; i < COUNT_OF(bad); ++i) {
        ssi_result *result = NULL;
        ssi_error error;
        ck_assert_int_eq(ssi_intersect(ring, drill, &bad[i].options, &result, &error), SSI_BAD_INPUT);
        ck_assert_ptr_null(result);
        ck_assert_msg(strstr(error.message, bad[i].message), "%s", error.message);
    }
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_intersect(ring, NULL, NULL, &result, NULL), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_section(ring, (const double[]){0, 0, 0, 1}, NULL, &result, NULL), SSI_BAD_INPUT);
}
END_TEST

START_TEST(options_of_an_older_caller_take_defaults)
{
    const ssi_options options = {.size = offsetof(ssi_options, allocator), .tolerance = 1e-4, .max_work = 1};
    ssi_result *result = drill_ring(&options, SSI_OK);
    ck_assert_double_eq(ssi_result_tolerance(result), 1e-4);
    ssi_result_free(result);
}
END_TEST

START_TEST(options_of_a_later_caller_pass_unless_they_ask_for_more)
{
    struct {
        ssi_options known;
        size_t later;
    } options = {{.size = sizeof options}, 0};
    ssi_result_free(drill_ring(&options.known, SSI_OK));
    options.later = 1;
    ssi_result *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_intersect(ring, drill, &options.known, &result, &error), SSI_BAD_INPUT);
    ck_assert_msg(strstr(error.message, "does not have"), "%s", error.message);
}
END_TEST

START_TEST(default_tolerance_rises_with_the_data)
{
    const figure pair[2] = {sphere_figure(scale(X_AXIS, 1e7), Z_AXIS, 10),
                            plane_figure(scale(X_AXIS, 1e7), (vec3){1, 2, 3}, 20)};
    ssi_result *result = sound_result(&pair[0], &pair[1], 0);
    ck_assert_double_eq_tol(ssi_result_tolerance(result), 1e-4, 1e-6);
    ssi_result_free(result);
}
END_TEST

START_TEST(any_work_limit_gives_an_honest_result)
{
    ssi_options options = SSI_OPTIONS_INIT;
    ssi_status status = SSI_INCOMPLETE;
    int limited = 0;
    for (options.max_work = 1; status == SSI_INCOMPLETE; options.max_work += 1 + options.max_work / 4) {
        ssi_result *result = NULL;
        status = ssi_intersect(ring, _i == 0 ? drill : table, &options, &result, NULL);
        ck_assert_uint_eq(ssi_result_unresolved_count(result) > 0, status == SSI_INCOMPLETE);
        limited += status == SSI_INCOMPLETE;
        if (status == SSI_OK)
            ck_assert_int_eq(judge_result(ring, _i == 0 ? drill : table, result).shape.loops,
                             _i == 0 ? 4 : 1);
        ssi_result_free(result);
    }
    ck_assert_int_eq(status, SSI_OK);
    ck_assert_int_gt(limited, 10);
}
END_TEST

typedef struct watcher {
    int polls_left;
    double fraction;
    bool went_back;
} watcher;

static bool cancel_in_time(void *user)
{
    return --((watcher *)user)->polls_left < 0;
}

static void note_progress(void *user, double fraction)
{
    watcher *watch = user;
    watch->went_back |= fraction < watch->fraction;
    watch->fraction = fraction;
}

START_TEST(hooks_cancel_and_see_progress)
{
    watcher watch = {.polls_left = 1000};
    const ssi_options options = {
        .size = sizeof options, .cancel = cancel_in_time, .progress = note_progress, .user = &watch};
    ssi_result_free(drill_ring(&options, SSI_OK));
    ck_assert(!watch.went_back && watch.fraction == 1);
    const int polls = 1000 - watch.polls_left;
    ck_assert_int_ge(polls, 2);
    for (int i = 0; i < polls; ++i) {
        watch.polls_left = i;
        drill_ring(&options, SSI_CANCELLED);
        ck_assert_int_eq(watch.polls_left, -1);
    }
}
END_TEST

START_TEST(each_allocation_can_fail)
{
    const ssi_surface *const others[3] = {drill, table, lid};
    ssi_status status = SSI_NO_MEMORY;
    size_t allowed = 0;
    for (; status == SSI_NO_MEMORY; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        const ssi_options options = {
            .size = sizeof options, .allocator = &supply.allocator, .optimisation_tolerance = 1e-3};
        ssi_result *result = NULL;
        status = _i == 3 ? ssi_self_intersect(ring, &options, &result, NULL)
                         : ssi_intersect(_i == 2 ? table : ring, others[_i], &options, &result, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ck_assert((result != NULL) == (status == SSI_OK));
        ssi_result_free(result);
        ck_assert_uint_eq(supply.live, 0);
    }
    ck_assert_uint_gt(allowed, 2);
}
END_TEST

START_TEST(curve_tolerance_tightens_the_fit)
{
    const ssi_options options = {.size = sizeof options, .curve_tolerance = 1e-8};
    ssi_result *result = drill_ring(&options, SSI_OK);
    ck_assert_str_eq(judge_result(ring, drill, result).fault, "");
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        ck_assert_double_le(ssi_result_curve(result, i)->deviation, 1e-8);
    ssi_result_free(result);
}
END_TEST

/* A rim that lies in a plane to within the tolerance, but not within the curve tolerance. */
START_TEST(run_with_a_gap_is_followed_at_any_curve_tolerance)
{
    const figure pipe = cylinder_figure((vec3){0, 0, 0.3 - 7e-7}, Z_AXIS, 1, 1);
    ssi_surface *standing = create_surface(&pipe);
    const ssi_options options = {.size = sizeof options, .curve_tolerance = _i == 0 ? 0 : 6e-8};
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_intersect(standing, table, &options, &result, NULL), SSI_OK);
    const verdict found = judge_result(standing, table, result);
    expect_topology("rim", &found, &(topology){.components = 1, .loops = 1, .length = 2 * SSI_PI}, 1e-2);
    ck_assert_uint_le(found.work.spans, 100);
    ssi_result_free(result);
    ssi_surface_free(standing);
}
END_TEST

START_TEST(same_point_tolerance_decides_what_touches)
{
    const figure above = sphere_figure(scale(Z_AXIS, 0.3 + 3e-7), X_AXIS, 1);
    ssi_surface *ball = create_surface(&above);
    for (size_t touches = 0; touches < 2; ++touches) {
        const ssi_options options = {.size = sizeof options, .same_point_tolerance = touches ? 0 : 1e-7};
        ssi_result *result = NULL;
        ck_assert_int_eq(ssi_intersect(ball, table, &options, &result, NULL), SSI_OK);
        ck_assert_uint_eq(ssi_result_vertex_count(result), touches);
        ssi_result_free(result);
    }
    ssi_surface_free(ball);
}
END_TEST

/* A chord of a circle of radius r has the sagitta s if it spans 2 acos(1 - s / r). */
START_TEST(section_has_the_fewest_chords)
{
    const ssi_options options = {.size = sizeof options, .optimisation_tolerance = 1e-3};
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_section(ring, (const double[]){0, 0, -5, 0}, &options, &result, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_result_curve_count(result), 2);
    for (size_t i = 0; i < 2; ++i) {
        const ssi_graph_curve *curve = ssi_result_curve(result, i);
        ck_assert_double_eq_tol(fabs(curve->shape.radius - 2), 0.7, 1e-6);
        ck_assert_double_eq_tol((double)curve->polyline_count - 1.5,
                                SSI_PI / acos(1 - 1e-3 / curve->shape.radius), 2);
    }
    ssi_result_free(result);
    ck_assert_int_eq(ssi_section(ring, (const double[]){1, 1, 0, 1e12}, NULL, &result, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_result_vertex_count(result), 0);
    ck_assert_double_eq(ssi_result_tolerance(result), 1e-6);
    ssi_result_free(result);
}
END_TEST

static void *drill_in_thread(void *result)
{
    (void)ssi_intersect(ring, drill, NULL, result, NULL);
    return NULL;
}

START_TEST(threads_share_surfaces_and_agree_to_the_bit)
{
    pthread_t threads[3];
    ssi_result *results[3] = {NULL, NULL, NULL};
    for (int i = 0; i < 3; ++i)
        ck_assert_int_eq(pthread_create(&threads[i], NULL, drill_in_thread, &results[i]), 0);
    for (int i = 0; i < 3; ++i)
        ck_assert_int_eq(pthread_join(threads[i], NULL), 0);
    for (size_t i = 0; i < ssi_result_curve_count(results[0]); ++i)
        for (int other = 1; other < 3; ++other) {
            const ssi_spline *first = &ssi_result_curve(results[0], i)->curve;
            const ssi_spline *again = &ssi_result_curve(results[other], i)->curve;
            ck_assert_uint_eq(first->count, again->count);
            ck_assert_mem_eq(first->points, again->points, 3 * first->count * sizeof(double));
        }
    ck_assert_ptr_null(ssi_result_curve(results[0], ssi_result_curve_count(results[0])));
    for (int i = 0; i < 3; ++i)
        ssi_result_free(results[i]);
}
END_TEST

Suite *calls_suite(void)
{
    TCase *tests = tcase_create("calls");
    tcase_add_checked_fixture(tests, set_up, tear_down);
    tcase_add_test(tests, bad_options_name_their_field);
    tcase_add_test(tests, options_of_an_older_caller_take_defaults);
    tcase_add_test(tests, options_of_a_later_caller_pass_unless_they_ask_for_more);
    tcase_add_test(tests, default_tolerance_rises_with_the_data);
    tcase_add_loop_test(tests, any_work_limit_gives_an_honest_result, 0, 2);
    tcase_add_test(tests, hooks_cancel_and_see_progress);
    tcase_add_loop_test(tests, each_allocation_can_fail, 0, 4);
    tcase_add_test(tests, curve_tolerance_tightens_the_fit);
    tcase_add_loop_test(tests, run_with_a_gap_is_followed_at_any_curve_tolerance, 0, 2);
    tcase_add_test(tests, same_point_tolerance_decides_what_touches);
    tcase_add_test(tests, section_has_the_fewest_chords);
    tcase_add_test(tests, threads_share_surfaces_and_agree_to_the_bit);
    Suite *suite = suite_create("calls");
    suite_add_tcase(suite, tests);
    return suite;
}
