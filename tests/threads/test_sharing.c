/* Threads that share their input get the bits that one thread gets. The `thread` preset runs this under
 * ThreadSanitizer. */
#include "tests/scenarios/scenario.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <pthread.h>

enum {
    CALLERS = 3
};

typedef struct caller {
    const scene *given;
    int tag;
    ssi_status status;
    uint64_t digest;
    pthread_t thread;
} caller;

static void *call(void *user)
{
    caller *self = user;
    outcome out;
    self->status = scene_run(self->given, (ssi_options){0}, self->tag, &out);
    self->digest = outcome_digest(&out);
    outcome_release(&out);
    return NULL;
}

/* The threads go first, so that they would meet anything that is made on first use. */
START_TEST(callers_may_share_any_input)
{
    scene given;
    scene_begin(&given, scenario_at((size_t)_i), SMALL);
    caller callers[CALLERS], alone = {.given = &given};
    for (int i = 0; i < CALLERS; ++i) {
        callers[i] = (caller){.given = &given, .tag = i};
        ck_assert_int_eq(pthread_create(&callers[i].thread, NULL, call, &callers[i]), 0);
    }
    for (int i = 0; i < CALLERS; ++i)
        ck_assert_int_eq(pthread_join(callers[i].thread, NULL), 0);
    (void)call(&alone);
    ck_assert_int_eq(alone.status, given.plan->expected);
    for (int i = 0; i < CALLERS; ++i)
        ck_assert_msg(callers[i].status == alone.status && callers[i].digest == alone.digest, "%s differs",
                      given.plan->name);
    scene_end(&given);
}
END_TEST

Suite *sharing_suite(void)
{
    Suite *suite = suite_create("sharing");
    tcase_add_loop_test(ssi_scratch_case(suite, "sharing"), callers_may_share_any_input, 0,
                        (int)scenario_count());
    return suite;
}
