/* What every call on meshes promises: memory, cancellation, progress and messages. */
#include "tests/ssi/engine/figure.h"
#include "tests/ssi/mesh/tally.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <string.h>

enum {
    CALL_COUNT = 9
};

typedef struct operands {
    ssi_mesh *ball, *boxes, *sheet;
    ssi_surface *sphere, *plane;
} operands;

static operands make_operands(void)
{
    ssi_mesh *boxes[] = {box_mesh(ORIGIN, (vec3){2, 2, 2}),
                         box_mesh((vec3){0, 0.5, -1}, (vec3){0.5, 3, 0.5})};
    const figure sphere = sphere_figure(ORIGIN, Z_AXIS, 1),
                 plane = plane_figure(ORIGIN, unit((vec3){1, 2, 0}), 2);
    return (operands){ball_mesh(ORIGIN, 1, 0, 4), joined_mesh(boxes, 2),
                      flat_mesh((vec3){-2, -2, 0.1}, (vec3){4, 0, 0}, (vec3){0, 4, 0}, 3),
                      create_surface(&sphere), create_surface(&plane)};
}

static void free_operands(operands given)
{
    ssi_mesh_free(given.ball);
    ssi_mesh_free(given.boxes);
    ssi_mesh_free(given.sheet);
    ssi_surface_free(given.sphere);
    ssi_surface_free(given.plane);
}

static ssi_status dispatch(const operands *given, int call, const ssi_options *options, ssi_result **result,
                           ssi_mesh *made[2], ssi_error *error)
{
    switch (call) {
    case 0:
        return ssi_mesh_intersect(given->ball, given->boxes, options, result, error);
    case 1:
        return ssi_mesh_self_intersect(given->boxes, options, result, error);
    case 2:
        return ssi_mesh_section(given->boxes, (const double[]){0, 0, 1, 0}, options, result, error);
    case 3:
        return ssi_mesh_intersect_surface(given->sheet, given->sphere, options, result, error);
    case 4:
        return ssi_intersect_triangulated(given->sphere, given->plane, SSI_CURVES_SPLINE, options, result,
                                          error);
    case 5:
        return ssi_mesh_imprint(given->ball, given->boxes, options, made, error);
    case 6:
        return ssi_mesh_trim(given->ball, given->sheet, SSI_KEEP_FRONT, options, made, error);
    case 7:
        return ssi_mesh_trim(given->sheet, given->ball, SSI_KEEP_BACK, options, made, error);
    default:
        return ssi_mesh_boolean(given->ball, given->boxes, SSI_BOOLEAN_CUT, options, made, error);
    }
}

/* Checks that there is an answer just when the call succeeds, and frees it. */
static ssi_status run_call(const operands *given, int call, ssi_options options, ssi_error *error)
{
    ssi_result *result = NULL;
    ssi_mesh *made[2] = {NULL, NULL};
    options.tolerance = 1e-2;
    options.search_tolerance = 2e-2;
    options.optimisation_tolerance = 0.1;
    const ssi_status status = dispatch(given, call, &options, &result, made, error);
    ck_assert_int_eq(error->status, status);
    ck_assert_int_eq(result || made[0] || made[1], status == SSI_OK);
    ssi_result_free(result);
    ssi_mesh_free(made[0]);
    ssi_mesh_free(made[1]);
    return status;
}

START_TEST(each_allocation_can_fail)
{
    const operands given = make_operands();
    ration supply = {.refused = true};
    for (size_t allowed = 0; supply.refused; ++allowed) {
        ssi_ration_begin(&supply, allowed);
        ssi_error error;
        const ssi_status status = run_call(
            &given, _i, (ssi_options){.size = sizeof(ssi_options), .allocator = &supply.allocator}, &error);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ck_assert_uint_eq(supply.live, 0);
    }
    free_operands(given);
}
END_TEST

typedef struct watcher {
    int polls_left;
    double progress;
} watcher;

static bool cancel_when_due(void *user)
{
    return ((watcher *)user)->polls_left-- <= 0;
}

static void note_progress(void *user, double fraction)
{
    ck_assert_double_ge(fraction, ((watcher *)user)->progress);
    ((watcher *)user)->progress = fraction;
}

START_TEST(each_poll_can_cancel)
{
    const operands given = make_operands();
    watcher watch = {-1, 0};
    for (int polls = 0; watch.polls_left < 0; ++polls) {
        watch = (watcher){polls, 0};
        ssi_error error;
        const ssi_options options = {
            .size = sizeof options, .cancel = cancel_when_due, .progress = note_progress, .user = &watch};
        const ssi_status status = run_call(&given, _i, options, &error);
        ck_assert_int_eq(status, watch.polls_left < 0 ? SSI_CANCELLED : SSI_OK);
    }
    ck_assert_double_eq(watch.progress, 1);
    free_operands(given);
}
END_TEST

START_TEST(missing_operand_is_named)
{
    ssi_error error;
    ck_assert_int_eq(
        run_call(&(operands){NULL, NULL, NULL, NULL, NULL}, _i, (ssi_options)SSI_OPTIONS_INIT, &error),
        SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "is NULL"));
}
END_TEST

START_TEST(empty_mesh_meets_nothing)
{
    operands given = make_operands();
    ssi_mesh_free(given.boxes);
    ssi_mesh_free(given.sheet);
    given.boxes = soup_mesh(NULL, 0);
    given.sheet = soup_mesh(NULL, 0);
    ssi_error error;
    for (int call = 0; call < CALL_COUNT; ++call)
        ck_assert_int_eq(run_call(&given, call, (ssi_options)SSI_OPTIONS_INIT, &error), SSI_OK);
    ck_assert_double_eq_tol(boolean_volume(given.boxes, given.ball, SSI_BOOLEAN_UNION),
                            measures_of(given.ball).volume, 1e-12);
    free_operands(given);
}
END_TEST

START_TEST(bad_arrays_are_named)
{
    double points[] = {0, 0, 0, 1, 0, 0, 0, 1, 0};
    ssi_mesh *mesh = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_mesh_create(&(ssi_triangles){3, points, 1, (const uint32_t[]){0, 1, 3}, NULL}, NULL,
                                     &mesh, &error),
                     SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "corners: triangle 0 uses vertex 3, but there are 3");
    points[4] = HUGE_VAL;
    ck_assert_int_eq(ssi_mesh_create(&(ssi_triangles){3, points, 1, (const uint32_t[]){0, 1, 2}, NULL}, NULL,
                                     &mesh, &error),
                     SSI_BAD_INPUT);
    ck_assert(!mesh && strstr(error.message, "points: vertex 1"));
}
END_TEST

START_TEST(measures_and_moves_a_soup)
{
    ssi_mesh *boxes[] = {box_mesh(ORIGIN, (vec3){1, 2, 3}), box_mesh((vec3){1, 2, 0}, (vec3){2, 3, 3}),
                         box_mesh((vec3){5, 5, 5}, (vec3){6, 6, 6})};
    ssi_mesh *mesh = joined_mesh(boxes, 3), *moved = NULL;
    ck_assert_int_eq(ssi_mesh_create_moved(mesh, (const double[]){1e6, 0, -1}, NULL, &moved, NULL), SSI_OK);
    const ssi_mesh_measures measures = measures_of(moved);
    ck_assert(measures.closed && measures.shells == 2 && measures.non_manifold_edges == 1);
    ck_assert_double_eq_tol(measures.area, 22 + 14 + 6, 1e-12);
    ck_assert_double_eq_tol(measures.volume, 6 + 3 + 1, 1e-12);
    double low[3], high[3];
    ssi_mesh_box(moved, low, high);
    ck_assert(low[0] == 1e6 && high[2] == 5);
    ssi_mesh_free(mesh);
    ssi_mesh_free(moved);
}
END_TEST

/* The longest exact numbers: triple points of planes whose coordinates span the whole range. */
START_TEST(extreme_coordinates_fit_the_exact_numbers)
{
    dice rng = {5};
    ssi_mesh *parts[3];
    for (int i = 0; i < 3; ++i) {
        vec3 p[4];
        for (int k = 0; k < 4; ++k) {
            const vec3 far = scale(roll_direction(&rng), 3e49);
            p[k] = (vec3){k == 0 ? far.x * 1e-108 : far.x, k == 1 ? far.y * 1e-108 : far.y,
                          k == 2 ? far.z * 1e-108 : far.z};
        }
        parts[i] = soup_mesh(
            (const vec3[]){p[0], p[2], p[1], p[0], p[1], p[3], p[1], p[2], p[3], p[2], p[0], p[3]}, 4);
    }
    ssi_mesh *mesh = joined_mesh(parts, 3);
    ck_assert_double_gt(boolean_volume(mesh, mesh, SSI_BOOLEAN_COMMON), 0);
    ck_assert_double_eq(boolean_volume(mesh, mesh, SSI_BOOLEAN_CUT), 0);
    ssi_mesh_free(mesh);
}
END_TEST

Suite *calls_suite(void)
{
    TCase *tests = tcase_create("calls");
    tcase_add_loop_test(tests, each_allocation_can_fail, 0, CALL_COUNT);
    tcase_add_loop_test(tests, each_poll_can_cancel, 0, CALL_COUNT);
    tcase_add_loop_test(tests, missing_operand_is_named, 0, CALL_COUNT);
    tcase_add_test(tests, empty_mesh_meets_nothing);
    tcase_add_test(tests, bad_arrays_are_named);
    tcase_add_test(tests, measures_and_moves_a_soup);
    tcase_add_test(tests, extreme_coordinates_fit_the_exact_numbers);
    Suite *suite = suite_create("calls");
    suite_add_tcase(suite, tests);
    return suite;
}
