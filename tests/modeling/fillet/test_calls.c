/* Bad arguments, failing memory, cancelling and the tolerance. */
#include "tests/modeling/fillet/audit.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <string.h>

static const ssi_ball_side IN_FRONT[2] = {SSI_BALL_IN_FRONT, SSI_BALL_IN_FRONT};

/* Half a hill against a post: an offset to fit, an open spine, and a strip to cut. */
static ssi_model *hill_and_post(void)
{
    terrain ground;
    level_terrain(&ground, 2, 4);
    ground.points[5][2] = 0.3;
    return supports_of(ground.definition, placed(post(1), (vec3){3, 0, 0}, (vec3){0, 0, 1}), NULL);
}

static ssi_status make_and_join(const ssi_model *supports, const ssi_options *options)
{
    ssi_fillet *fillet = NULL;
    ssi_model *model = NULL;
    ssi_error error;
    ssi_status status = ssi_fillet_create(supports, 0.3, IN_FRONT, options, &fillet, &error);
    ck_assert((status == SSI_OK) == (fillet != NULL));
    if (status == SSI_OK)
        status = ssi_fillet_create_model(fillet, true, options, &model, &error);
    ck_assert((status == SSI_OK) == (model != NULL));
    ck_assert_int_eq(error.status, status);
    ssi_fillet_free(fillet);
    ssi_model_free(model);
    return status;
}

static void expect_bad(ssi_status status, const ssi_error *error, const char *start)
{
    ck_assert_int_eq(status, SSI_BAD_INPUT);
    ck_assert_msg(strncmp(error->message, start, strlen(start)) == 0, "%s", error->message);
}

START_TEST(bad_input_is_named)
{
    ssi_model *supports = supports_of(floor_plane(), post(2), NULL);
    ssi_fillet *fillet = NULL;
    ssi_model *blend = NULL;
    ssi_error error;
    expect_bad(ssi_fillet_create(NULL, 1, IN_FRONT, NULL, &fillet, &error), &error, "supports:");
    expect_bad(ssi_fillet_create(supports, 1, NULL, NULL, &fillet, &error), &error, "sides:");
    expect_bad(ssi_fillet_create(supports, 1, (const ssi_ball_side[]){0, 2}, NULL, &fillet, &error), &error,
               "sides[1]:");
    expect_bad(ssi_fillet_create(supports, 1, IN_FRONT, NULL, NULL, &error), &error, "fillet:");
    const double radii[] = {0, -1, 1e-7, 1e20, (double)NAN, HUGE_VAL};
    for (size_t i = 0; i < sizeof radii / sizeof *radii; ++i)
        expect_bad(ssi_fillet_create(supports, radii[i], IN_FRONT, NULL, &fillet, &error), &error, "radius:");
    expect_bad(ssi_fillet_create_model(NULL, false, NULL, &blend, &error), &error, "fillet:");
    ck_assert_int_eq(ssi_fillet_create(supports, 1, IN_FRONT, NULL, &fillet, NULL), SSI_OK);
    expect_bad(ssi_fillet_create_model(fillet, false, NULL, NULL, &error), &error, "model:");
    ck_assert_int_eq(ssi_fillet_create_model(fillet, false, NULL, &blend, NULL), SSI_OK);
    ssi_fillet_free(fillet);
    expect_bad(ssi_fillet_create(blend, 1, IN_FRONT, NULL, &fillet, &error), &error,
               "supports: a fillet needs two faces, not 1");
    ssi_model_free(blend);
    ssi_model_free(supports);
}
END_TEST

START_TEST(allocations_can_fail)
{
    ssi_model *supports = _i ? hill_and_post() : supports_of(floor_plane(), post(2), NULL);
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status != SSI_OK; allowed += 1 + allowed / 32) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        ssi_options options = SSI_OPTIONS_INIT;
        options.allocator = &supply.allocator;
        status = make_and_join(supports, &options);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_model_free(supports);
}
END_TEST

typedef struct watcher {
    size_t polls_left;
    double fraction;
} watcher;

static bool cancel_at_last(void *user)
{
    watcher *watch = user;
    if (watch->polls_left == 0)
        return true;
    --watch->polls_left;
    return false;
}

static void note_progress(void *user, double fraction)
{
    watcher *watch = user;
    ck_assert_double_ge(fraction, watch->fraction);
    watch->fraction = fraction;
}

START_TEST(it_can_be_cancelled_and_reports_progress)
{
    ssi_model *supports = hill_and_post();
    ssi_status status = SSI_CANCELLED;
    watcher watch = {0, 0};
    for (size_t polls = 0; status == SSI_CANCELLED; polls += 1 + polls / 4) {
        watch = (watcher){polls, 0};
        const ssi_options options = {
            .size = sizeof options, .cancel = cancel_at_last, .progress = note_progress, .user = &watch};
        status = make_and_join(supports, &options);
        ck_assert(polls > 0 || status == SSI_CANCELLED);
    }
    ck_assert_int_eq(status, SSI_OK);
    ck_assert_double_eq(watch.fraction, 1);
    ssi_model_free(supports);
}
END_TEST

START_TEST(the_deviation_follows_the_tolerance)
{
    static const double tolerances[] = {1e-3, 1e-9};
    ssi_model *supports = hill_and_post();
    const ssi_options options = {.size = sizeof options, .tolerance = tolerances[_i]};
    ssi_fillet *fillet = NULL;
    ssi_error error;
    ck_assert_msg(ssi_fillet_create(supports, 0.3, IN_FRONT, &options, &fillet, &error) == SSI_OK, "%s",
                  error.message);
    for (size_t i = 0; i < ssi_fillet_blend_count(fillet); ++i)
        ck_assert_double_le(ssi_fillet_blend(fillet, i)->deviation, options.tolerance);
    ssi_fillet_free(fillet);
    ck_assert_int_eq(make_and_join(supports, &options), SSI_OK);
    ssi_model_free(supports);
}
END_TEST

Suite *calls_suite(void)
{
    Suite *suite = suite_create("calls");
    TCase *cases = tcase_create("calls");
    tcase_add_test(cases, bad_input_is_named);
    tcase_add_loop_test(cases, allocations_can_fail, 0, 2);
    tcase_add_test(cases, it_can_be_cancelled_and_reports_progress);
    tcase_add_loop_test(cases, the_deviation_follows_the_tolerance, 0, 2);
    suite_add_tcase(suite, cases);
    return suite;
}
