/* Independent tasks spread over threads, with the caller's hooks called by one thread at a time. */
#ifndef SSI_KERNEL_BASE_THREAD_POOL_H
#define SSI_KERNEL_BASE_THREAD_POOL_H

#include "ssi/options.h"

/* What a task knows of the thread that runs it. */
typedef struct pool_worker {
    size_t thread;              /* Less than options->threads. */
    const ssi_options *options; /* With a cancel hook that any thread may call, and no progress hook. */
} pool_worker;

/* Anything but SSI_OK stops the other tasks. */
typedef ssi_status pool_task(void *user, size_t index, const pool_worker *worker);

typedef struct pool_stage {
    pool_task *task;
    void *user;
    size_t count;
    size_t grain;       /* The fewest tasks that repay waking a thread. */
    double progress[2]; /* The share of all work that is done before the stage and after it. */
} pool_stage;

/* How many threads there will be when `wanted` are asked for: 1 without OpenMP. */
size_t ssi_thread_pool_size(size_t wanted);

/* Runs every task on at most options->threads threads, a number from ssi_thread_pool_size(). */
ssi_status ssi_thread_pool_run(const ssi_options *options, pool_stage stage);

#endif
