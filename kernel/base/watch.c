#include "kernel/base/watch.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"

static const double LEAST_PROGRESS = 1e-3;

watch ssi_watch(const ssi_options *options)
{
    watch hook = {.due = 0};
    (void)ssi_copy_options(options, &hook.options, NULL);
    return hook;
}

bool ssi_watch_poll(watch *hook)
{
    if (!hook)
        return true;
    hook->cancelled = hook->cancelled || (hook->options.cancel && hook->options.cancel(hook->options.user));
    hook->due = hook->cancelled ? 0 : STEPS_PER_POLL;
    return !hook->cancelled;
}

ssi_status ssi_watch_report(const watch *hook, ssi_status status, ssi_error *error)
{
    return watch_is_cancelled(hook) ? ssi_report(error, SSI_CANCELLED) : status;
}

void ssi_watch_tell(watch *hook, double fraction)
{
    const double share =
        fraction < 1 ? hook->stage[0] + fraction * (hook->stage[1] - hook->stage[0]) : hook->stage[1];
    if (hook->options.progress && (share >= hook->told + LEAST_PROGRESS || (share == 1 && hook->told < 1))) {
        hook->told = share;
        hook->options.progress(hook->options.user, share);
    }
}

static bool relay_cancel(void *user)
{
    return !ssi_watch_poll(user);
}

static void relay_progress(void *user, double fraction)
{
    ssi_watch_tell(user, fraction);
}

static void relay_warning(void *user, const char *message)
{
    const watch *hook = user;
    hook->options.warn(hook->options.user, message);
}

ssi_options ssi_watch_stage_options(watch *hook)
{
    ssi_options options = hook->options;
    options.cancel = options.cancel ? relay_cancel : NULL;
    options.progress = options.progress ? relay_progress : NULL;
    options.warn = options.warn ? relay_warning : NULL;
    options.user = hook;
    return options;
}
