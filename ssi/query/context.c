#include "ssi/query/context.h"

#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/surface/surface.h"

#include <stdint.h>

enum {
    STEPS_PER_CELL = 1024 /* For the watch. A cell takes a microsecond or a few, and at high degrees more. */
};

/* In tolerances: how far nets may stray from their surface, which is the search's own margin of uncertainty.
 */
static const double NET_ACCURACY = 1.0 / 50;

ssi_status ssi_query_start(query_context *context, const ssi_options *options, double reach, ssi_error *error)
{
    *context = (query_context){.status = SSI_OK};
    const ssi_status status = ssi_read_options(options, reach, &context->options, error);
    if (status != SSI_OK)
        return status;
    context->hook = ssi_watch(&context->options);
    context->memory = ssi_arena_create(context->options.allocator);
    return SSI_OK;
}

bool ssi_query_goes_on(query_context *context, size_t steps)
{
    if (!watch_goes_on(&context->hook, steps))
        context->status = SSI_CANCELLED;
    return context->status != SSI_CANCELLED;
}

bool ssi_query_step(query_context *context)
{
    if (context->status != SSI_OK || context->memory.failed)
        return false;
    if (ssi_query_goes_on(context, STEPS_PER_CELL) && ++context->work > context->options.max_work)
        ssi_query_give_up(context, "options.max_work: the limit was reached");
    return context->status == SSI_OK;
}

void ssi_query_give_up(query_context *context, const char *reason)
{
    if (context->status != SSI_OK)
        return;
    context->status = SSI_INCOMPLETE;
    context->reason = reason;
}

static bool step_call(void *context)
{
    return ssi_query_step(context);
}

nearest_finder ssi_query_finder(query_context *context, double accuracy)
{
    return (nearest_finder){
        .accuracy = accuracy, .cells_left = SIZE_MAX, .goes_on = step_call, .user = context};
}

void ssi_query_check_finder(query_context *context, const nearest_finder *finder)
{
    if (finder->stalled)
        ssi_query_give_up(context, "a parameter is too coarse to resolve the tolerance");
}

void ssi_query_progress(const query_context *context, double fraction)
{
    if (context->options.progress)
        context->options.progress(context->options.user, fraction);
}

ssi_status ssi_query_fit_surface(query_context *context, const ssi_surface **surface, ssi_error *error)
{
    const ssi_status status = ssi_surface_fit_nets(*surface, NET_ACCURACY * context->options.tolerance,
                                                   &context->options, &context->fitted, error);
    if (status != SSI_OK)
        ssi_arena_release(&context->memory);
    else if (context->fitted)
        *surface = context->fitted;
    return status;
}

bool ssi_query_trusts_nets(const query_context *context, const ssi_surface *surface)
{
    return surface->net_error <= NET_ACCURACY * context->options.tolerance;
}

ssi_status ssi_query_finish(query_context *context, ssi_error *error)
{
    const ssi_status status = context->memory.failed ? SSI_NO_MEMORY : context->status;
    ssi_arena_release(&context->memory);
    ssi_surface_free(context->fitted);
    return status == SSI_INCOMPLETE ? ssi_fail(error, status, "%s", context->reason)
                                    : ssi_report(error, status);
}
