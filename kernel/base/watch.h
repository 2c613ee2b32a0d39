/* The caller's cancel hook, for loops whose steps are too short to ask it each time. */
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

static inline const ssi_options *watch_options(const watch *hook)
{
    return hook ? &hook->options : NULL;
}

#endif
