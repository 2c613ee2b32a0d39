/* What all surveys share: bad input, limits, memory, hooks and threads. */
#include "tests/modeling/section/audit.h"
#include "tests/modeling/section/parts.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <string.h>

/* Crossings, an overlap, a loose edge and three faces through one point. */
static ssi_model *busy_model(int copies)
{
    ssi_builder *builder = begin_part();
    const ssi_definition bowl = paraboloid();
    add_ringed(builder, &bowl, &(ring){0.3, 0.2, 1}, 1);
    for (int i = 0; i < copies; ++i) {
        add_block(builder, (vec3){0.1 * i, 0.13 * i, 0}, (vec3){2, 2.1 + i, 1 + 0.17 * i}, i == 1 ? 1e-4 : 0);
    }
    return finish_part(builder);
}

static ssi_status run_survey(int which, const ssi_model *model, const ssi_options *options,
                             ssi_survey **survey)
{
    static const double PLANES[] = {0, 0, 1, 0, 1, 1, 1, -1};
    ssi_error error;
    const ssi_status status = which == 0   ? ssi_survey_within(model, options, survey, &error)
                              : which == 1 ? ssi_survey_sections(model, PLANES, 2, options, survey, &error)
                              : which == 2 ? ssi_survey_self(model, options, survey, &error)
                                           : ssi_survey_between(model, model, options, survey, &error);
    ck_assert_int_eq(error.status, status);
    ck_assert((*survey != NULL) == (status == SSI_OK || status == SSI_INCOMPLETE));
    return status;
}

START_TEST(bad_input_is_named)
{
    ssi_model *model = make_ball((vec3){0, 0, 0}, 1);
    ssi_survey *survey = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_survey_between(model, NULL, NULL, &survey, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "b: is NULL");
    ck_assert_int_eq(ssi_survey_within(NULL, NULL, &survey, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "model: is NULL");
    ck_assert_int_eq(ssi_survey_self(model, NULL, NULL, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "survey: is NULL");
    ck_assert_int_eq(ssi_survey_sections(model, NULL, 1, NULL, &survey, &error), SSI_BAD_INPUT);
    ck_assert_str_eq(error.message, "planes: is NULL");
    ck_assert_int_eq(
        ssi_survey_sections(model, (const double[]){1, 0, 0, 0, 0, 0, 0, 1}, 2, NULL, &survey, &error),
        SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "planes[1]"));
    ck_assert_int_eq(ssi_survey_within(model, &(ssi_options){.size = sizeof(ssi_options), .tolerance = -1},
                                       &survey, &error),
                     SSI_BAD_INPUT);
    ck_assert_ptr_nonnull(strstr(error.message, "tolerance"));
    ck_assert_ptr_null(survey);
    ssi_model_free(model);
}
END_TEST

START_TEST(an_empty_model_meets_nothing)
{
    ssi_model *model = finish_part(begin_part());
    ssi_survey *survey = NULL;
    ck_assert_int_eq(run_survey(_i, model, NULL, &survey), SSI_OK);
    ck_assert_ptr_null(ssi_survey_pair(survey, 0));
    ck_assert_ptr_null(ssi_survey_node(survey, 0));
    ck_assert_ptr_null(ssi_survey_wire(survey, 0));
    ssi_survey_free(survey);
    ssi_model_free(model);
}
END_TEST

START_TEST(each_allocation_can_fail)
{
    ssi_model *model = busy_model(_i == 1 ? 2 : 1);
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status != SSI_OK; ++allowed) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        ssi_survey *survey = NULL;
        status = run_survey(
            _i, model, &(ssi_options){.size = sizeof(ssi_options), .allocator = &supply.allocator}, &survey);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ssi_survey_free(survey);
        ck_assert_uint_eq(supply.live, 0);
    }
    ssi_model_free(model);
}
END_TEST

typedef struct countdown {
    long left;
    double progress; /* Negative once it has fallen. */
} countdown;

static bool cancel_at_zero(void *user)
{
    return ((countdown *)user)->left-- == 0;
}

static void note_progress(void *user, double fraction)
{
    countdown *count = user;
    count->progress = fraction >= count->progress && count->progress >= 0 ? fraction : -1;
}

START_TEST(it_can_be_cancelled_at_any_time_and_reports_progress)
{
    ssi_model *model = busy_model(2);
    ssi_status status = SSI_CANCELLED;
    for (long polls = 0; status != SSI_OK; polls += 1 + polls / 4) {
        countdown count = {polls, 0};
        const ssi_options options = {.size = sizeof options,
                                     .cancel = cancel_at_zero,
                                     .progress = note_progress,
                                     .user = &count,
                                     .threads = 1 + 2 * (size_t)_i};
        ssi_survey *survey = NULL;
        status = run_survey(0, model, &options, &survey);
        ck_assert_int_eq(status, count.left < 0 ? SSI_CANCELLED : SSI_OK);
        ck_assert(status == SSI_OK ? count.progress == 1 : count.progress >= 0);
        ssi_survey_free(survey);
    }
    ssi_model_free(model);
}
END_TEST

static void require_same_pair(const ssi_face_pair *p, const ssi_face_pair *q)
{
    ck_assert(p->a == q->a && p->b == q->b);
    ck_assert_uint_eq(ssi_result_vertex_count(p->result), ssi_result_vertex_count(q->result));
    ck_assert_uint_eq(ssi_result_curve_count(p->result), ssi_result_curve_count(q->result));
    ck_assert_mem_eq(p->nodes, q->nodes, ssi_result_vertex_count(p->result) * sizeof *p->nodes);
    for (size_t i = 0; i < ssi_result_curve_count(p->result); ++i) {
        const ssi_spline *first = &ssi_result_curve(p->result, i)->curve;
        const ssi_spline *second = &ssi_result_curve(q->result, i)->curve;
        ck_assert_uint_eq(first->count, second->count);
        ck_assert_mem_eq(first->points, second->points, 3 * first->count * sizeof(double));
    }
}

START_TEST(threads_change_no_bit)
{
    ssi_model *model = busy_model(4);
    ssi_survey *surveys[2] = {NULL, NULL};
    ck_assert_int_eq(run_survey(_i, model, NULL, &surveys[0]), SSI_OK);
    ck_assert_int_eq(
        run_survey(_i, model, &(ssi_options){.size = sizeof(ssi_options), .threads = 5}, &surveys[1]),
        SSI_OK);
    ck_assert_uint_gt(audit_survey(surveys[1], model, _i ? NULL : model).junctions, 0);
    ck_assert_uint_eq(ssi_survey_pair_count(surveys[0]), ssi_survey_pair_count(surveys[1]));
    ck_assert_uint_eq(ssi_survey_wire_count(surveys[0]), ssi_survey_wire_count(surveys[1]));
    for (size_t i = 0; i < ssi_survey_pair_count(surveys[0]); ++i)
        require_same_pair(ssi_survey_pair(surveys[0], i), ssi_survey_pair(surveys[1], i));
    ssi_survey_free(surveys[0]);
    ssi_survey_free(surveys[1]);
    ssi_model_free(model);
}
END_TEST

/* At this tolerance the work allowed suffices for the lines on the block, and not for the circle on the ball.
 */
START_TEST(a_troubled_pair_does_not_lose_the_others)
{
    ssi_builder *builder = begin_part();
    ssi_model *ball = make_ball((vec3){5, 0, 0}, 1);
    ck_assert_int_eq(ssi_builder_append(builder, ball, NULL, NULL, NULL), SSI_OK);
    add_block(builder, (vec3){0, 0, 0}, (vec3){1, 1, 1}, 0);
    ssi_model *model = finish_part(builder);
    ssi_survey *survey = NULL;
    const ssi_options options = {.size = sizeof options, .tolerance = 1e-10, .max_work = 60};
    ck_assert_int_eq(
        ssi_survey_sections(model, (const double[]){0, 0.1, 1, -0.5}, 1, &options, &survey, NULL),
        SSI_INCOMPLETE);
    ck_assert_int_eq(ssi_survey_coverage(survey), SSI_COVERAGE_INCOMPLETE);
    ck_assert_uint_eq(ssi_survey_pair_count(survey), 5);
    for (size_t i = 0; i < 5; ++i)
        ck_assert_int_eq(ssi_result_coverage(ssi_survey_pair(survey, i)->result),
                         i ? SSI_COVERAGE_COMPLETE : SSI_COVERAGE_INCOMPLETE);
    ssi_survey_free(survey);
    ssi_model_free(model);
    ssi_model_free(ball);
}
END_TEST

START_TEST(cut_curves_get_polylines)
{
    ssi_model *model = busy_model(1);
    ssi_survey *survey = NULL;
    ck_assert_int_eq(run_survey(0, model,
                                &(ssi_options){.size = sizeof(ssi_options), .optimisation_tolerance = 1e-3},
                                &survey),
                     SSI_OK);
    const ssi_graph_curve *curve = ssi_result_curve(ssi_survey_pair(survey, 0)->result, 0);
    ck_assert_uint_gt(curve->polyline_count, 2);
    ck_assert_double_eq(curve->polyline[0], curve->curve.knots[0]);
    ck_assert_double_eq(curve->polyline[curve->polyline_count - 1], curve->curve.knots[curve->curve.count]);
    ssi_survey_free(survey);
    ssi_model_free(model);
}
END_TEST

Suite *calls_suite(void)
{
    Suite *suite = suite_create("calls");
    TCase *cases = tcase_create("calls");
    tcase_add_test(cases, bad_input_is_named);
    tcase_add_loop_test(cases, an_empty_model_meets_nothing, 0, 4);
    tcase_add_loop_test(cases, each_allocation_can_fail, 0, 3);
    tcase_add_loop_test(cases, it_can_be_cancelled_at_any_time_and_reports_progress, 0, 2);
    tcase_add_loop_test(cases, threads_change_no_bit, 0, 2);
    tcase_add_test(cases, a_troubled_pair_does_not_lose_the_others);
    tcase_add_test(cases, cut_curves_get_polylines);
    suite_add_tcase(suite, cases);
    return suite;
}
