/* Bad input, limits, hooks and memory. */
#include "tests/modeling/tessellate/shapes.h"
#include "tests/support/ration.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

static ssi_model *ball(void)
{
    const ssi_definition sphere = upright(SSI_SPHERE, 1, 0, -SSI_PI / 2, SSI_PI / 2);
    return sheet_of(&sphere, NULL, 0);
}

static void assert_refused(const ssi_model *model, double chord, double angle, const ssi_options *options,
                           ssi_status status, const char *words)
{
    ssi_tessellation *tessellation = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_tessellate(model, chord, angle, options, &tessellation, &error), status);
    ck_assert_ptr_null(tessellation);
    assert_contains(error.message, words);
}

START_TEST(bad_arguments_are_named)
{
    ssi_model *model = ball();
    assert_refused(NULL, 1, 0, NULL, SSI_BAD_INPUT, "model:");
    assert_refused(model, -1, 0, NULL, SSI_BAD_INPUT, "chord: -1");
    assert_refused(model, (double)NAN, 0, NULL, SSI_BAD_INPUT, "chord:");
    assert_refused(model, 1e-13, 0, NULL, SSI_BAD_INPUT, "round-off");
    assert_refused(model, 1, 2, NULL, SSI_BAD_INPUT, "angle: 2");
    assert_refused(model, 1e-8, 0, NULL, SSI_BAD_INPUT, "needs more than 4000000 vertices");
    ck_assert_int_eq(ssi_tessellate(model, 1, 0, NULL, NULL, NULL), SSI_BAD_INPUT);
    ssi_model_free(model);
}
END_TEST

START_TEST(an_empty_model_has_an_empty_mesh)
{
    ssi_builder *builder = NULL;
    ssi_model *model = NULL;
    ssi_tessellation *tessellation = NULL;
    ck_assert_int_eq(ssi_builder_create(NULL, &builder, NULL), SSI_OK);
    ck_assert_int_eq(ssi_builder_finish(builder, &model, NULL), SSI_OK);
    ck_assert_int_eq(ssi_tessellate(model, 0, 0, NULL, &tessellation, NULL), SSI_OK);
    ck_assert_uint_eq(ssi_tessellation_triangles(tessellation)->triangle_count, 0);
    ck_assert_ptr_null(ssi_tessellation_face(tessellation, 0));
    ck_assert_ptr_null(ssi_tessellation_edge(tessellation, 0));
    ssi_tessellation_free(tessellation);
    ssi_model_free(model);
    ssi_builder_free(builder);
}
END_TEST

static bool count_down(void *user)
{
    return --*(int *)user < 0;
}

START_TEST(work_is_bounded_and_can_be_cancelled)
{
    ssi_model *model = ball();
    ssi_options options = SSI_OPTIONS_INIT;
    options.max_work = 500;
    assert_refused(model, 1e-3, 0, &options, SSI_BAD_INPUT, "more than 500 vertices");
    options.max_work = 0;
    options.cancel = count_down;
    for (int polls = 0; polls < 6; ++polls) {
        int left = polls;
        options.user = &left;
        assert_refused(model, 1e-3, 0, &options, SSI_CANCELLED, "cancel");
    }
    ssi_model_free(model);
}
END_TEST

static void note_progress(void *user, double fraction)
{
    ck_assert_double_ge(fraction, *(double *)user);
    *(double *)user = fraction;
}

START_TEST(the_default_chord_is_met_as_progress_rises)
{
    ssi_model *model = can_of((vec3){0, 0, 0}, 0);
    ssi_tessellation *tessellation = NULL;
    double reached = 0;
    ssi_options options = SSI_OPTIONS_INIT;
    options.progress = note_progress;
    options.user = &reached;
    ck_assert_int_eq(ssi_tessellate(model, 0, 0, &options, &tessellation, NULL), SSI_OK);
    ck_assert_double_eq(reached, 1);
    ck_assert_double_eq_tol(ssi_tessellation_deviation(tessellation), 0.9e-3 * sqrt(12), 0.1e-3 * sqrt(12));
    ssi_tessellation_free(tessellation);
    ssi_model_free(model);
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    ring rings[2];
    const ssi_definition torus = upright(SSI_TORUS, 2, 1, 0, 2 * SSI_PI);
    const ssi_spline loops[2] = {ring_curve(&rings[0], 3, 3, 2, 0), ring_curve(&rings[1], 3.5, 3, 1.499, 1)};
    ssi_model *model = _i ? ball() : sheet_of(&torus, loops, 2);
    ration supply = {.refused = true};
    ssi_options options = SSI_OPTIONS_INIT;
    options.allocator = &supply.allocator;
    for (size_t allowed = 0; supply.refused; ++allowed) {
        ssi_tessellation *tessellation = NULL;
        ssi_ration_begin(&supply, allowed);
        const ssi_status status = ssi_tessellate(model, 0.005, 0, &options, &tessellation, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_tessellation_free(tessellation);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_model_free(model);
}
END_TEST

Suite *calls_suite(void)
{
    Suite *suite = suite_create("calls");
    TCase *tests = tcase_create("calls");
    tcase_add_test(tests, bad_arguments_are_named);
    tcase_add_test(tests, an_empty_model_has_an_empty_mesh);
    tcase_add_test(tests, work_is_bounded_and_can_be_cancelled);
    tcase_add_test(tests, the_default_chord_is_met_as_progress_rises);
    tcase_add_loop_test(tests, every_allocation_may_fail, 0, 2);
    suite_add_tcase(suite, tests);
    return suite;
}
