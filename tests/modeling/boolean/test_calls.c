/* Bad input, limits and hooks. */
#include "ssi/trim.h"
#include "tests/modeling/boolean/audit.h"
#include "tests/support/ration.h"
#include "tests/support/suites.h"

#include <string.h>

typedef struct operands {
    ssi_model *block, *drill;
} operands;

static operands make_operands(void)
{
    return (operands){make_box((vec3){-1, -1, 0}, (vec3){2, 1, 2}), make_cylinder((vec3){0, 0, 0}, 1, 3)};
}

static void free_operands(operands given)
{
    ssi_model_free(given.block);
    ssi_model_free(given.drill);
}

static void expect_failure(const ssi_model *a, const ssi_model *b, const ssi_options *options,
                           ssi_status status, const char *words)
{
    ssi_model *result = NULL;
    ssi_error error;
    ck_assert_int_eq(ssi_boolean(a, b, SSI_BOOLEAN_CUT, options, &result, &error), status);
    ck_assert_ptr_null(result);
    ck_assert_msg(strstr(error.message, words), "%s", error.message);
}

START_TEST(bad_arguments_are_named)
{
    const operands given = make_operands();
    ssi_model *result = NULL;
    expect_failure(NULL, given.drill, NULL, SSI_BAD_INPUT, "a: is NULL");
    expect_failure(given.block, NULL, NULL, SSI_BAD_INPUT, "b: is NULL");
    expect_failure(given.block, given.drill, &(ssi_options){.size = sizeof(ssi_options), .tolerance = -1},
                   SSI_BAD_INPUT, "tolerance");
    ck_assert_int_eq(ssi_boolean(given.block, given.drill, SSI_BOOLEAN_CUT, NULL, NULL, NULL), SSI_BAD_INPUT);
    ck_assert_int_eq(ssi_boolean(given.block, given.drill, (ssi_boolean_operation)3, NULL, &result, NULL),
                     SSI_BAD_INPUT);
    free_operands(given);
}
END_TEST

START_TEST(an_open_shell_is_refused_with_its_place)
{
    const operands given = make_operands();
    ssi_model *open = NULL;
    ck_assert_int_eq(ssi_trim(given.drill, given.block, SSI_KEEP_FRONT, NULL, &open, NULL), SSI_OK);
    expect_failure(given.block, open, NULL, SSI_BAD_INPUT, "B is an open shell, not a solid: face ");
    expect_failure(open, given.block, NULL, SSI_BAD_INPUT, "has a free edge near (");
    ssi_model_free(open);
    free_operands(given);
}
END_TEST

START_TEST(an_empty_operand_is_ordinary)
{
    const operands given = make_operands();
    ssi_model *none = combine(given.block, given.block, SSI_BOOLEAN_CUT);
    ck_assert_double_eq(check_volumes_add_up(given.block, none), 0);
    ck_assert_double_eq(combined_volume(none, none, SSI_BOOLEAN_UNION), 0);
    ssi_model_free(none);
    free_operands(given);
}
END_TEST

START_TEST(a_failure_names_faces_and_a_place)
{
    ssi_model *a = make_torus((vec3){0, 0, 0}, 2, 1), *b = make_sphere((vec3){2, 1, 0.5}, 1);
    const ssi_options options = {.size = sizeof options, .max_work = 3};
    expect_failure(a, b, &options, SSI_INCOMPLETE, "face 0 of A and face 0 of B, near (");
    ssi_model_free(a);
    ssi_model_free(b);
}
END_TEST

START_TEST(every_allocation_may_fail)
{
    const operands given = make_operands();
    ssi_status status = SSI_NO_MEMORY;
    for (size_t allowed = 0; status == SSI_NO_MEMORY; allowed += 1 + allowed / 16) {
        ration supply;
        ssi_ration_begin(&supply, allowed);
        const ssi_options options = {.size = sizeof options, .allocator = &supply.allocator};
        ssi_model *result = NULL;
        status = ssi_boolean(given.block, given.drill, SSI_BOOLEAN_CUT, &options, &result, NULL);
        ck_assert_int_eq(status, supply.refused ? SSI_NO_MEMORY : SSI_OK);
        ck_assert(supply.refused == (result == NULL));
        ssi_model_free(result);
        ck_assert_uint_eq(supply.live, 0);
    }
    free_operands(given);
}
END_TEST

typedef struct watcher {
    size_t polls_left;
    double progress;
} watcher;

static bool count_down(void *user)
{
    watcher *watch = user;
    watch->polls_left -= watch->polls_left > 0;
    return watch->polls_left == 0;
}

static void note_progress(void *user, double fraction)
{
    watcher *watch = user;
    ck_assert_double_ge(fraction, watch->progress);
    watch->progress = fraction;
}

START_TEST(it_can_be_cancelled_at_any_time)
{
    const operands given = make_operands();
    ssi_status status = SSI_CANCELLED;
    for (size_t polls = 1; status == SSI_CANCELLED; polls += 1 + polls / 8) {
        watcher watch = {polls, 0};
        const ssi_options options = {
            .size = sizeof options, .cancel = count_down, .progress = note_progress, .user = &watch};
        ssi_model *result = NULL;
        status = ssi_boolean(given.block, given.drill, SSI_BOOLEAN_UNION, &options, &result, NULL);
        ck_assert_int_eq(status, watch.polls_left ? SSI_OK : SSI_CANCELLED);
        ck_assert((status == SSI_OK) == (result && watch.progress == 1));
        ssi_model_free(result);
    }
    free_operands(given);
}
END_TEST

START_TEST(threads_do_not_change_the_result)
{
    uint64_t seed = 5;
    ssi_model *a = make_wavy_block(&seed), *b = turned(make_wavy_block(&seed), (vec3){1, 2, 3}, 1),
              *shared = NULL;
    const ssi_options options = {.size = sizeof options, .threads = 2};
    ck_assert_int_eq(ssi_boolean(a, b, SSI_BOOLEAN_CUT, &options, &shared, NULL), SSI_OK);
    ck_assert_double_eq(ssi_model_volume(shared), combined_volume(a, b, SSI_BOOLEAN_CUT));
    ssi_model_free(shared);
    ssi_model_free(a);
    ssi_model_free(b);
}
END_TEST

Suite *calls_suite(void)
{
    Suite *suite = suite_create("calls");
    TCase *tests = tcase_create("calls");
    tcase_add_test(tests, bad_arguments_are_named);
    tcase_add_test(tests, an_open_shell_is_refused_with_its_place);
    tcase_add_test(tests, an_empty_operand_is_ordinary);
    tcase_add_test(tests, a_failure_names_faces_and_a_place);
    tcase_add_test(tests, every_allocation_may_fail);
    tcase_add_test(tests, it_can_be_cancelled_at_any_time);
    tcase_add_test(tests, threads_do_not_change_the_result);
    suite_add_tcase(suite, tests);
    return suite;
}
