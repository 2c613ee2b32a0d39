#include "kernel/base/thread_pool.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    MAX_THREADS = 256,      /* An OpenMP runtime that cannot start a thread ends the process. */
    MAX_BATCH = 16,         /* Tasks that a thread takes at once, to make the lock rare. */
    BATCHES_PER_THREAD = 64 /* At least, so that the threads finish together. */
};

typedef struct work_crew {
    const ssi_options *caller;
    ssi_options options;
    crew_stage stage;
    size_t batch;
    /* The lock guards the rest, and the caller's hooks. */
#ifdef _OPENMP
    omp_lock_t lock;
#endif
    size_t next, done;
    ssi_status status;
} work_crew;

static void hold_lock(work_crew *crew, bool hold)
{
#ifdef _OPENMP
    (hold ? omp_set_lock : omp_unset_lock)(&crew->lock);
#else
    (void)crew;
    (void)hold;
#endif
}

static void ask_caller(work_crew *crew)
{
    if (crew->status == SSI_OK && crew->caller->cancel && crew->caller->cancel(crew->caller->user))
        crew->status = SSI_CANCELLED;
}

static bool should_stop(void *user)
{
    work_crew *crew = user;
    hold_lock(crew, true);
    ask_caller(crew);
    const bool stop = crew->status != SSI_OK;
    hold_lock(crew, false);
    return stop;
}

/* Hands in the tasks of `range` with their outcome, and takes the next range. False if there is none. */
static bool change_batch(work_crew *crew, ssi_status outcome, size_t range[2])
{
    const crew_stage *stage = &crew->stage;
    hold_lock(crew, true);
    if (crew->status == SSI_OK)
        crew->status = outcome;
    crew->done += range[1] - range[0];
    if (crew->status == SSI_OK && crew->caller->progress && range[1] > range[0]) {
        const double share = (double)crew->done / (double)stage->count;
        const double reached = stage->progress[0] + share * (stage->progress[1] - stage->progress[0]);
        crew->caller->progress(crew->caller->user,
                               reached < stage->progress[1] ? reached : stage->progress[1]);
    }
    ask_caller(crew);
    range[0] = crew->next;
    range[1] = crew->next = stage->count - range[0] > crew->batch ? range[0] + crew->batch : stage->count;
    const bool more = crew->status == SSI_OK && range[1] > range[0];
    hold_lock(crew, false);
    return more;
}

static void work(work_crew *crew, size_t thread)
{
    const crew_hand hand = {thread, &crew->options};
    size_t range[2] = {0, 0};
    ssi_status outcome = SSI_OK;
    while (change_batch(crew, outcome, range))
        for (size_t index = range[0]; index < range[1] && outcome == SSI_OK; ++index)
            outcome = crew->stage.task(crew->stage.user, index, &hand);
}

size_t ssi_crew_size(size_t wanted)
{
#ifdef _OPENMP
    if (wanted == SSI_ALL_THREADS)
        wanted = (size_t)omp_get_max_threads();
#else
    wanted = 1;
#endif
    if (wanted == 0)
        return 1;
    return wanted < MAX_THREADS ? wanted : MAX_THREADS;
}

ssi_status ssi_crew_run(const ssi_options *options, crew_stage stage)
{
    const size_t batch = 1 + stage.count / (BATCHES_PER_THREAD * options->threads);
    work_crew crew = {.caller = options,
                      .options = *options,
                      .stage = stage,
                      .batch = batch < MAX_BATCH ? batch : MAX_BATCH};
    crew.options.cancel = options->cancel ? should_stop : NULL;
    crew.options.progress = NULL;
    crew.options.user = &crew;
#ifdef _OPENMP
    omp_init_lock(&crew.lock);
    const size_t useful = stage.count / stage.grain;
    const int threads = useful < 2 ? 1 : (int)(useful < options->threads ? useful : options->threads);
#pragma omp parallel num_threads(threads) if (threads > 1)
    work(&crew, (size_t)omp_get_thread_num());
    omp_destroy_lock(&crew.lock);
#else
    work(&crew, 0);
#endif
    return crew.status;
}
