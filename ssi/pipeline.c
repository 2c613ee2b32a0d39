#include "ssi/pipeline.h"

#include "kernel/base/error.h"
#include "ssi/contact/contacts.h"
#include "ssi/graph/tidy.h"
#include "ssi/march/curves.h"
#include "ssi/report.h"
#include "ssi/start/self.h"

enum {
    MAX_ATTEMPTS = 4
};

/* By how much each attempt lowers the contact limit, and how far that must stay above round-off. */
static const double CONTACT_STEP = 5;
static const double LEAST_CONTACT_OVER_NOISE = 256;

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
    return !task->memory.failed && !task->hook.cancelled;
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
            ssi_trace_crossings(&finder, &net, &areas);
        if (may_go_on(task))
            ssi_tidy_graph(&net, &areas);
    }
    if (task->work > task->options.max_work)
        give_up_whole(task);
    if (task->hook.cancelled)
        return SSI_CANCELLED;
    *result = task->memory.failed ? NULL : ssi_report_graph(&net, &areas);
    if (!*result)
        return watch_status(&task->hook, SSI_NO_MEMORY);
    return (*result)->coverage == SSI_COVERAGE_INCOMPLETE ? SSI_INCOMPLETE : SSI_OK;
}

/* Where the gap hovers about the contact limit over a wide area, the contact has no shape that a graph could
 * show. Any limit below the tolerance gives a true answer, and a lower one resolves such an area into curves.
 */
static bool may_resolve_further(const job *task)
{
    const double floor = LEAST_CONTACT_OVER_NOISE * task->limit.noise +
                         4 * (task->surface[0]->net_error + task->surface[1]->net_error);
    return task->work <= task->options.max_work / 2 && task->limit.contact / CONTACT_STEP >= floor;
}

static ssi_status run_until_resolved(const ssi_surface *a, const ssi_surface *b, ssi_options options,
                                     ssi_result **result)
{
    job task = {0};
    ssi_status status = SSI_INCOMPLETE;
    for (int attempt = 0;
         attempt < MAX_ATTEMPTS && status == SSI_INCOMPLETE && (attempt == 0 || may_resolve_further(&task));
         ++attempt) {
        const job earlier = task;
        ssi_result *fresh = NULL;
        ssi_job_begin(&task, a, b, &options);
        task.work = earlier.work;
        task.statistics = earlier.statistics;
        ++task.statistics.attempts;
        status = run(&task, &fresh);
        ssi_arena_release(&task.memory);
        /* Of two incomplete results, the first is nearer to what was asked for. */
        const bool keeps_first = attempt > 0 && status == SSI_INCOMPLETE;
        ssi_result_free(keeps_first ? fresh : *result);
        *result = keeps_first ? *result : fresh;
        options.same_point_tolerance = task.limit.contact / CONTACT_STEP;
        options.progress = NULL;
    }
    return status;
}

ssi_status ssi_intersect_with(const ssi_surface *const surfaces[2], const ssi_options *options,
                              ssi_result **result, ssi_error *error)
{
    ssi_status status = SSI_OK;
    ssi_surface *fitted[2] = {NULL, NULL};
    *result = NULL;
    for (int side = 0; side < 2 && surfaces[side] && status == SSI_OK; ++side)
        status =
            ssi_surface_fit_nets(surfaces[side], options->search_tolerance, options, &fitted[side], error);
    if (status == SSI_OK)
        status = ssi_report(error, run_until_resolved(fitted[0] ? fitted[0] : surfaces[0],
                                                      fitted[1] ? fitted[1] : surfaces[1], *options, result));
    if (*result && options->progress)
        options->progress(options->user, 1);
    ssi_surface_free(fitted[0]);
    ssi_surface_free(fitted[1]);
    return status;
}
