#include "kernel/base/watch.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"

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
