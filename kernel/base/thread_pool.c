#include "kernel/base/thread_pool.h"

#ifdef _OPENMP
#include <omp.h>
#endif

enum {
    MAX_THREADS = 256,      /* An OpenMP runtime that cannot start a thread ends the process. */
    MAX_BATCH = 16,         /* Tasks that a thread takes at once, to make the lock rare. */
    BATCHES_PER_THREAD = 64 /* At least, so that the threads finish together. */
};

typedef struct thread_pool {
    const ssi_options *caller;
    ssi_options options;
    pool_stage stage;
    size_t batch;
    /* The lock guards the rest, and the caller's hooks. */
#ifdef _OPENMP
    omp_lock_t lock;
#endif
    size_t next, done;
    ssi_status status;
} thread_pool;

static void hold_lock(thread_pool *pool, bool hold)
{
#ifdef _OPENMP
    (hold ? omp_set_lock : omp_unset_lock)(&pool->lock);
#else
    (void)pool;
    (void)hold;
#endif
}

static void ask_caller(thread_pool *pool)
{
    if (pool->status == SSI_OK && pool->caller->cancel && pool->caller->cancel(pool->caller->user))
        pool->status = SSI_CANCELLED;
}

static bool should_stop(void *user)
{
    thread_pool *pool = user;
    hold_lock(pool, true);
    ask_caller(pool);
    const bool stop = pool->status != SSI_OK;
    hold_lock(pool, false);
    return stop;
}

/* Hands in the tasks of `range` with their outcome, and takes the next range. False if there is none. */
static bool change_batch(thread_pool *pool, ssi_status outcome, size_t range[2])
{
    const pool_stage *stage = &pool->stage;
    hold_lock(pool, true);
    if (pool->status == SSI_OK)
        pool->status = outcome;
    pool->done += range[1] - range[0];
    if (pool->status == SSI_OK && pool->caller->progress && range[1] > range[0]) {
        const double share = (double)pool->done / (double)stage->count;
        const double reached = stage->progress[0] + share * (stage->progress[1] - stage->progress[0]);
        pool->caller->progress(pool->caller->user,
                               reached < stage->progress[1] ? reached : stage->progress[1]);
    }
    ask_caller(pool);
    range[0] = pool->next;
    range[1] = pool->next = stage->count - range[0] > pool->batch ? range[0] + pool->batch : stage->count;
    const bool more = pool->status == SSI_OK && range[1] > range[0];
    hold_lock(pool, false);
    return more;
}

static void work(thread_pool *pool, size_t thread)
{
    const pool_worker worker = {thread, &pool->options};
    size_t range[2] = {0, 0};
    ssi_status outcome = SSI_OK;
    while (change_batch(pool, outcome, range))
        for (size_t index = range[0]; index < range[1] && outcome == SSI_OK; ++index)
            outcome = pool->stage.task(pool->stage.user, index, &worker);
}

size_t ssi_thread_pool_size(size_t wanted)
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

ssi_status ssi_thread_pool_run(const ssi_options *options, pool_stage stage)
{
    const size_t batch = 1 + stage.count / (BATCHES_PER_THREAD * options->threads);
    thread_pool pool = {.caller = options,
                        .options = *options,
                        .stage = stage,
                        .batch = batch < MAX_BATCH ? batch : MAX_BATCH};
    pool.options.cancel = options->cancel ? should_stop : NULL;
    pool.options.progress = NULL;
    pool.options.user = &pool;
#ifdef _OPENMP
    omp_init_lock(&pool.lock);
    const size_t useful = stage.count / stage.grain;
    const int threads = useful < 2 ? 1 : (int)(useful < options->threads ? useful : options->threads);
#pragma omp parallel num_threads(threads) if (threads > 1)
    work(&pool, (size_t)omp_get_thread_num());
    omp_destroy_lock(&pool.lock);
#else
    work(&pool, 0);
#endif
    return pool.status;
}
