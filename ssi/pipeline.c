#include "ssi/pipeline.h"

#include "kernel/base/error.h"
#include "ssi/contact/centre.h"
#include "ssi/contact/pinch.h"
#include "ssi/contact/points.h"
#include "ssi/contact/skeleton.h"
#include "ssi/publish.h"
#include "ssi/start/self.h"

/* The nets that stand for an offset or a caller's surface take at most this share of the tolerance, as their
 * error is part of every deviation. */
static const double MOST_SEARCH_SHARE = 0.05;

/* A stage that ran out of work may have stopped anywhere. */
static void give_up_whole(pair_context *ctx)
{
    double low[PARAMETERS];
    double high[PARAMETERS];
    for (int k = 0; k < PARAMETERS; ++k) {
        low[k] = axis_low(context_axis(ctx, k));
        high[k] = axis_high(context_axis(ctx, k));
    }
    ssi_context_unresolved(ctx, low, high, "the work limit was reached");
}

static void find_graph(pair_context *ctx, graph *result, overlap_list *areas)
{
    network net = {.ctx = ctx};
    search finder;
    incidence members;
    index_list touches = {0};
    if (!ssi_context_poll(ctx) || !ssi_search_begin(&finder, &net))
        return;
    (ctx->self ? ssi_search_self : ssi_search_surfaces)(&finder);
    if (net.nodes.count == 0 || !context_may_step(ctx))
        return;
    ssi_assign_members(&net);
    if (context_may_step(ctx))
        ssi_link_members(&net);
    if (context_may_step(ctx) && ssi_list_members(&net, &members))
        ssi_find_overlaps(&net, &members, areas);
    if (context_may_step(ctx))
        ssi_choose_skeleton(&net, &members, &touches);
    if (context_may_step(ctx))
        ssi_contract_points(&net, &members);
    if (ctx->self && context_may_step(ctx))
        ssi_reach_pinch_points(&net);
    if (context_may_step(ctx))
        ssi_centre_touches(&net, &touches);
    if (context_may_step(ctx))
        ssi_trace_graph(&net, &touches, result);
    if (context_may_step(ctx))
        ssi_join_sheets(result);
}

static ssi_status intersect_nets(const ssi_surface *a, const ssi_surface *b, const ssi_options *options,
                                 ssi_result **result)
{
    pair_context ctx;
    ssi_context_begin(&ctx, a, b, options);
    ctx.statistics.attempts = 1;
    graph found = {.ctx = &ctx};
    overlap_list areas = {0};
    find_graph(&ctx, &found, &areas);
    if (ctx.work > ctx.options.max_work)
        give_up_whole(&ctx);
    *result = context_may_step(&ctx) ? ssi_publish_graph(&found, &areas) : NULL;
    ssi_arena_release(&ctx.memory);
    if (!*result)
        return watch_status(&ctx.hook, SSI_NO_MEMORY);
    return (*result)->coverage == SSI_COVERAGE_INCOMPLETE ? SSI_INCOMPLETE : SSI_OK;
}

ssi_status ssi_intersect_with(const ssi_surface *const surfaces[2], const ssi_options *options,
                              ssi_result **result, ssi_error *error)
{
    ssi_status status = SSI_OK;
    ssi_surface *fitted[2] = {NULL, NULL};
    *result = NULL;
    for (int side = 0; side < 2 && surfaces[side] && status == SSI_OK; ++side)
        status = ssi_surface_fit_nets(
            surfaces[side], lesser(options->search_tolerance, MOST_SEARCH_SHARE * options->tolerance),
            options, &fitted[side], error);
    if (status == SSI_OK)
        status = ssi_report(error, intersect_nets(fitted[0] ? fitted[0] : surfaces[0],
                                                  fitted[1] ? fitted[1] : surfaces[1], options, result));
    if (*result && options->progress)
        options->progress(options->user, 1);
    ssi_surface_free(fitted[0]);
    ssi_surface_free(fitted[1]);
    return status;
}
