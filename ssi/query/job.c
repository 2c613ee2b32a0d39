#include "ssi/query/job.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/surface/surface.h"

enum {
    STEPS_PER_CELL = 1024 /* For the watch. A cell takes a microsecond or a few, and at high degrees more. */
};

/* In tolerances: how far nets may stray from their surface, which is the search's own margin of doubt. */
static const double NET_ACCURACY = 1.0 / 50;

ssi_status ssi_query_start(query_job *job, const ssi_options *options, double reach, ssi_error *error)
{
    *job = (query_job){.status = SSI_OK};
    const ssi_status status = ssi_read_options(options, reach, &job->options, error);
    if (status != SSI_OK)
        return status;
    job->hook = ssi_watch(&job->options);
    job->memory = ssi_arena_create(job->options.allocator);
    return SSI_OK;
}

bool ssi_query_goes_on(query_job *job, size_t steps)
{
    if (!watch_goes_on(&job->hook, steps))
        job->status = SSI_CANCELLED;
    return job->status != SSI_CANCELLED;
}

bool ssi_query_step(query_job *job)
{
    if (job->status != SSI_OK || job->memory.failed)
        return false;
    if (ssi_query_goes_on(job, STEPS_PER_CELL) && ++job->work > job->options.max_work)
        ssi_query_give_up(job, "options.max_work: the limit was reached");
    return job->status == SSI_OK;
}

void ssi_query_give_up(query_job *job, const char *reason)
{
    if (job->status != SSI_OK)
        return;
    job->status = SSI_INCOMPLETE;
    job->reason = reason;
}

void ssi_query_progress(const query_job *job, double fraction)
{
    if (job->options.progress)
        job->options.progress(job->options.user, fraction);
}

ssi_status ssi_query_fit_surface(query_job *job, const ssi_surface **surface, ssi_error *error)
{
    const ssi_status status = ssi_surface_fit_nets(*surface, NET_ACCURACY * job->options.tolerance,
                                                   &job->options, &job->fitted, error);
    if (status != SSI_OK)
        ssi_arena_release(&job->memory);
    else if (job->fitted)
        *surface = job->fitted;
    return status;
}

bool ssi_query_trusts_nets(const query_job *job, const ssi_surface *surface)
{
    return surface->net_error <= NET_ACCURACY * job->options.tolerance;
}

ssi_status ssi_query_finish(query_job *job, ssi_error *error)
{
    const ssi_status status = job->memory.failed ? SSI_NO_MEMORY : job->status;
    ssi_arena_release(&job->memory);
    ssi_surface_free(job->fitted);
    return status == SSI_INCOMPLETE ? ssi_fail(error, status, "%s", job->reason) : ssi_report(error, status);
}
