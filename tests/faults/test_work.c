/* A limit on work also bounds the fitting of patches, which comes before the search. */
#include "tests/scenarios/operand.h"
#include "tests/support/suites.h"

enum {
    WORK = 300,
    EVALUATIONS_PER_UNIT = 200 /* A patch takes 120, and a step of the search fewer. */
};

typedef struct counted_surface {
    ssi_procedural inner;
    size_t evaluations;
} counted_surface;

static void count_and_evaluate(void *user, double u, double v, double point[3], double du[3], double dv[3])
{
    counted_surface *counted = user;
    ++counted->evaluations;
    counted->inner.evaluate(counted->inner.user, u, v, point, du, dv);
}

START_TEST(fitting_keeps_to_the_limit_and_the_answer_says_so)
{
    operand waves;
    operand_make(&waves, unbounded_ripples, LARGE);
    counted_surface counted = {waves.procedural, 0};
    ssi_procedural procedural = waves.procedural;
    procedural.evaluate = count_and_evaluate;
    procedural.user = &counted;
    ssi_surface *surface = NULL;
    ck_assert_int_eq(ssi_surface_create_procedural(&procedural, NULL, &surface, NULL), SSI_OK);
    counted.evaluations = 0;
    const ssi_options options = {.size = sizeof options, .tolerance = 1e-9, .max_work = WORK};
    ssi_result *result = NULL;
    ck_assert_int_eq(ssi_section(surface, (const double[]){0, 0, 1, -0.01}, &options, &result, NULL),
                     SSI_INCOMPLETE);
    ck_assert_uint_le(counted.evaluations, (size_t)WORK * EVALUATIONS_PER_UNIT);
    ssi_result_free(result);
    ssi_surface_free(surface);
    operand_release(&waves);
}
END_TEST

Suite *work_suite(void)
{
    Suite *suite = suite_create("work");
    TCase *tests = tcase_create("work");
    tcase_add_test(tests, fitting_keeps_to_the_limit_and_the_answer_says_so);
    suite_add_tcase(suite, tests);
    return suite;
}
