#include "tests/faults/sweep.h"

#include "tests/faults/heap.h"
#include "tests/support/scratch.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

typedef struct trial {
    ssi_status status;
    ssi_error error;
    uint64_t digest;
    bool fired, empty;
    heap_watch heap;
} trial;

static fault_map *tried_places; /* For each kind of fault. */

void sweep_prepare(void)
{
    const int zeros = open("/dev/zero", O_RDWR);
    tried_places =
        mmap(NULL, FAULT_KINDS * sizeof *tried_places, PROT_READ | PROT_WRITE, MAP_SHARED, zeros, 0);
    if (tried_places == MAP_FAILED || close(zeros) != 0)
        abort();
}

static bool poll_trigger(void *armed)
{
    return trigger_fires(armed);
}

static void run_trial(const scene *given, fault_kind kind, trigger fault, trial *seen)
{
    static const trigger never = {0};
    outcome out;
    heap_watch_begin(&seen->heap, kind == CANCELLED ? never : fault);
    ssi_options options = {.allocator = &seen->heap.allocator, .user = &fault};
    options.cancel = kind == CANCELLED ? poll_trigger : NULL;
    seen->status = scene_run(given, options, 0, &out);
    seen->fired = trigger_has_fired(kind == CANCELLED ? &fault : &seen->heap.failure);
    seen->heap.failure = never;
    seen->error = out.error;
    seen->empty = outcome_is_empty(&out);
    /* After a failure, a pointer that is not NULL may be rubbish. */
    if (seen->status == SSI_OK || seen->status == SSI_INCOMPLETE) {
        seen->digest = outcome_digest(&out);
        outcome_release(&out);
    }
    heap_watch_end();
}

static bool is_same_answer(const trial *seen, const trial *usual)
{
    return seen->status == usual->status && seen->digest == usual->digest &&
           strcmp(seen->error.message, usual->error.message) == 0;
}

/* What is wrong, or NULL. */
static const char *judge(const trial *seen, const trial *usual, fault_kind kind)
{
    const ssi_status due = kind == CANCELLED ? SSI_CANCELLED : SSI_NO_MEMORY;
    if (!seen->fired)
        return "the call took another course";
    if (seen->heap.live[0] != 0 || seen->heap.live[1] != 0)
        return "memory was kept";
    if (seen->error.status != seen->status)
        return "the error has another status";
    if (seen->status != due)
        return kind != CANCELLED && is_same_answer(seen, usual) ? NULL : "the status or the answer is wrong";
    if (!strstr(seen->error.message, ssi_status_name(due)))
        return "the message does not name the cause";
    return seen->empty ? NULL : "an output was left";
}

static void check_usual_course(const scenario *plan, const trial *usual)
{
    /* A file that no scenario wrote may be a bad one. */
    ck_assert_msg(usual->status == plan->expected ||
                      (plan->name == plan->file && usual->status == SSI_BAD_INPUT),
                  "%s: %s: %s", plan->name, ssi_status_name(usual->status), usual->error.message);
    ck_assert_msg(usual->heap.live[0] == 0 && usual->heap.live[1] == 0, "%s keeps memory", plan->name);
    ck_assert_msg(plan->file || usual->heap.others == 0, "%s goes past the allocator", plan->name);
}

void sweep_faults(const scenario *plan, fault_kind kind)
{
    const char *only = getenv("SSI_SCENARIO");
    if (only && !strstr(plan->name, only))
        return;
    scene given;
    scene_begin(&given, plan, SMALL);
    fault_map *map = calloc(1, sizeof *map);
    ck_assert_ptr_nonnull(map);
    trial usual = {0};
    run_trial(&given, kind, (trigger){.map = map}, &usual);
    check_usual_course(plan, &usual);
    if (plan->allocates_nothing && kind != CANCELLED)
        ck_assert_uint_eq(map->chances, 0);
    else
        ck_assert_msg(map->chances > 0 || usual.status == SSI_BAD_INPUT, "%s never %s", plan->name,
                      kind == CANCELLED ? "polls" : "allocates");
    keep_new_places(map, &tried_places[kind]);
    size_t tried = 0;
    for (size_t at = 0; (at = next_chance(map, kind == MEMORY_RUNS_OUT, at)) > 0; ++tried) {
        trial seen = {0};
        run_trial(&given, kind, (trigger){.first = at, .last = kind == MEMORY_RUNS_OUT ? SIZE_MAX : at},
                  &seen);
        const char *fault = judge(&seen, &usual, kind);
        ck_assert_msg(!fault, "%s, at %zu of %zu: %s (%s: \"%s\")", plan->name, at, map->chances, fault,
                      ssi_status_name(seen.status), seen.error.message);
    }
    if (getenv("SSI_FAULTS"))
        printf("%s: %zu of %zu\n", plan->name, tried, map->chances);
    free(map);
    scene_end(&given);
    ck_assert_int_eq(ssi_scratch_entry_count(), 0);
}
