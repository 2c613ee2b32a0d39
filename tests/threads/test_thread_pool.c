/* The library's own threads give the bits that one thread gives, call the hooks one at a time, and all stop
 * when one of them fails. */
#include "tests/scenarios/calls.h"
#include "tests/support/scratch.h"
#include "tests/support/suites.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    THREADS = 3,
    STOPS = 4 /* Places at which each kind of fault is tried. */
};

static const scenario plans[] = {
    {"between", survey_between, {drilled_block, balls}, .tolerance = 1e-4},
    {"with an offset", survey_between, {raised_hills, balls}, .tolerance = 1e-3},
    {"within", survey_within, {crossing_sheets}, .tolerance = 1e-4},
    {"self", survey_self, .operands = {balls}},
    {"sections", survey_sections, .operands = {drilled_block}},
    {"trim", trim, {plate, balls}, .tolerance = 1e-4},
    {"boolean", cut, .operands = {block, drills}},
};

/* The hooks use no lock, so ThreadSanitizer objects unless the library takes turns. */
typedef struct caller_state {
    pthread_t caller;
    bool saw_other_thread;
    size_t polls, cancel_at;
    double progress;
    bool went_back;
    size_t fail_at;
    atomic_size_t allocations, live;
} caller_state;

static bool poll_host(void *user)
{
    caller_state *host = user;
    host->saw_other_thread |= !pthread_equal(pthread_self(), host->caller);
    return ++host->polls == host->cancel_at;
}

static void note_progress(void *user, double fraction)
{
    caller_state *host = user;
    host->went_back |= fraction < host->progress;
    host->progress = fraction;
}

/* Relaxed, as an order between the counts would hide races in the library. */
static void *allocate(void *user, size_t bytes)
{
    caller_state *host = user;
    if (atomic_fetch_add_explicit(&host->allocations, 1, memory_order_relaxed) + 1 == host->fail_at)
        return NULL;
    atomic_fetch_add_explicit(&host->live, 1, memory_order_relaxed);
    return malloc(bytes);
}

static void release(void *user, void *block)
{
    caller_state *host = user;
    atomic_fetch_sub_explicit(&host->live, 1, memory_order_relaxed);
    free(block);
}

static uint64_t run(const scene *given, size_t threads, caller_state *host, ssi_status expected)
{
    const ssi_allocator allocator = {allocate, release, host};
    const ssi_options options = {.allocator = &allocator,
                                 .cancel = poll_host,
                                 .progress = note_progress,
                                 .user = host,
                                 .threads = threads};
    host->caller = pthread_self();
    outcome out;
    ck_assert_int_eq(scene_run(given, options, 0, &out), expected);
    ck_assert(outcome_is_empty(&out) == (expected != SSI_OK));
    const uint64_t digest = outcome_digest(&out);
    outcome_release(&out);
    ck_assert_uint_eq(atomic_load(&host->live), 0);
    ck_assert(!host->went_back);
    return digest;
}

START_TEST(threads_change_nothing_and_stop_together)
{
    scene given;
    scene_begin(&given, &plans[_i], CROWDED);
    caller_state alone = {0}, together = {0};
    ck_assert_uint_eq(run(&given, 1, &alone, SSI_OK), run(&given, THREADS, &together, SSI_OK));
    ck_assert(!alone.saw_other_thread);
#ifdef _OPENMP
    ck_assert(together.saw_other_thread);
#endif
    /* The counts vary a little with how the tasks are shared out, so the last stop keeps well before the end.
     */
    for (size_t stop = 1; stop <= STOPS; ++stop) {
        (void)run(&given, THREADS, &(caller_state){.cancel_at = together.polls * stop / (STOPS + 1)},
                  SSI_CANCELLED);
        const size_t allocation = atomic_load(&alone.allocations) * stop / (STOPS + 1);
        (void)run(&given, THREADS, &(caller_state){.fail_at = allocation}, SSI_NO_MEMORY);
    }
    scene_end(&given);
}
END_TEST

Suite *thread_pool_suite(void)
{
    Suite *suite = suite_create("thread_pool");
    TCase *tests = tcase_create("thread_pool");
    tcase_add_loop_test(tests, threads_change_nothing_and_stop_together, 0, COUNT_OF(plans));
    suite_add_tcase(suite, tests);
    return suite;
}
