#include "ssi/pipeline.h"

#include "kernel/error.h"
#include "ssi/contact/contacts.h"
#include "ssi/curves.h"
#include "ssi/report.h"
#include "ssi/start/self.h"
#include "ssi/tidy.h"

/* A stage that ran out of work may have stopped anywhere. */
static void give_up_whole(job *task)
{
    double low[PARAMETERS];
    double high[PARAMETERS];
    for (int k = 0; k < PARAMETERS; ++k) {
        low[k] = axis_low(job_axis(task, k));
        high[k] = axis_high(job_axis(task, k));
    }
    ssi_job_unresolved(task, low, high, "the work limit was reached");
}

static bool may_go_on(const job *task)
{
    return !task->memory.failed && !task->cancelled;
}

static ssi_status run(job *task, ssi_result **result)
{
    search finder;
    graph net = {.task = task};
    overlaps areas = {.task = task};
    if (ssi_job_poll(task) && ssi_search_begin(&finder, task)) {
        (task->self ? ssi_search_self : ssi_search_surfaces)(&finder);
        if (may_go_on(task))
            ssi_resolve_contacts(&finder, &net, &areas);
        if (may_go_on(task))
            ssi_trace_crossings(&net, &finder.found, &areas);
        if (may_go_on(task))
            ssi_tidy_graph(&net, &areas);
    }
    if (task->work > task->options.max_work)
        give_up_whole(task);
    if (task->cancelled)
        return SSI_CANCELLED;
    *result = task->memory.failed ? NULL : ssi_report_graph(&net, &areas);
    if (!*result)
        return SSI_NO_MEMORY;
    ssi_job_progress(task, 1);
    return (*result)->coverage == SSI_COVERAGE_INCOMPLETE ? SSI_INCOMPLETE : SSI_OK;
}

ssi_status ssi_intersect_with(const ssi_surface *const surfaces[2], const ssi_options *options,
                              ssi_result **result, ssi_error *error)
{
    ssi_status status = SSI_OK;
    ssi_surface *fitted[2] = {NULL, NULL};
    for (int side = 0; side < 2 && surfaces[side] && status == SSI_OK; ++side)
        status = ssi_surface_fit_nets(surfaces[side], options->search_tolerance, options->allocator,
                                      &fitted[side], error);
    if (status == SSI_OK) {
        job task;
        ssi_job_begin(&task, fitted[0] ? fitted[0] : surfaces[0], fitted[1] ? fitted[1] : surfaces[1],
                      options);
        status = ssi_report(error, run(&task, result));
        ssi_arena_release(&task.memory);
    }
    ssi_surface_free(fitted[0]);
    ssi_surface_free(fitted[1]);
    return status;
}
