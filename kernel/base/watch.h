/* The caller's cancel and progress hooks, for loops whose steps are too short to call them each time. */
#ifndef SSI_KERNEL_BASE_WATCH_H
#define SSI_KERNEL_BASE_WATCH_H

#include "ssi/options.h"

/* Tests build watch.c and mesh/workspace.c with SSI_POLL_ALWAYS, so that a small call can stop at any step.
 */
enum {
#ifdef SSI_POLL_ALWAYS
    STEPS_PER_POLL = 0
#else
    STEPS_PER_POLL = 1 << 16
#endif
};

/* It serves one thread. Every function here takes NULL for a watch that never cancels. */
typedef struct watch {
    ssi_options options; /* The caller's, to hand on to other calls. */
    size_t due;          /* Steps until the hook is asked. */
    bool cancelled;      /* Once set, it stays. */
    double stage[2];     /* The shares of the call's work that are done before and after the present stage. */
    double told;         /* The last share that the progress hook was told. */
} watch;

/* Takes options that ssi_copy_options() accepts. The first step asks the hook. */
watch ssi_watch(const ssi_options *options);

/* Asks the hook now. False once it has said to stop. */
bool ssi_watch_poll(watch *hook);

/* Counts steps of some 20 ns each, and asks the hook about once in a millisecond. */
static inline bool watch_goes_on(watch *hook, size_t steps)
{
    if (!hook)
        return true;
    if (steps >= hook->due)
        return ssi_watch_poll(hook);
    hook->due -= steps;
    return true;
}

static inline bool watch_is_cancelled(const watch *hook)
{
    return hook && hook->cancelled;
}

/* Work that was cut short may seem to have failed in any way, or to have succeeded. */
static inline ssi_status watch_status(const watch *hook, ssi_status status)
{
    return watch_is_cancelled(hook) ? SSI_CANCELLED : status;
}

/* The same, and puts it in the error. Other statuses keep their message. */
ssi_status ssi_watch_report(const watch *hook, ssi_status status, ssi_error *error);

/* Until this is called, a watch tells of no progress. */
static inline void watch_begin_stage(watch *hook, double from, double to)
{
    if (hook) {
        hook->stage[0] = from;
        hook->stage[1] = to;
    }
}

/* Tells the progress hook that a fraction of the stage is done, if that is a further thousandth of the call.
 */
void ssi_watch_tell(watch *hook, double fraction);

static inline void watch_progress(watch *hook, size_t done, size_t count)
{
    if (hook && hook->options.progress)
        ssi_watch_tell(hook, (double)done / (double)count);
}

/* Options for a call whose progress counts as that of the present stage. They refer to the watch. */
ssi_options ssi_watch_stage_options(watch *hook);

static inline const ssi_options *watch_options(const watch *hook)
{
    return hook ? &hook->options : NULL;
}

#endif
