#include "ssi/pair/context.h"

#include "kernel/base/options.h"

#include <float.h>
#include <string.h>

enum {
    WORK_BETWEEN_POLLS = 1024, /* A few milliseconds at most. */
    WORK_PER_PATCH = 256,      /* Added to the default limit, so that large nets do not reach it. */
    MAX_UNRESOLVED = 64        /* Further regions are merged into the last. */
};

void ssi_context_begin(pair_context *ctx, const ssi_surface *a, const ssi_surface *b,
                       const ssi_options *options)
{
    *ctx = (pair_context){.memory = ssi_arena_create(options->allocator),
                          .options = *options,
                          .hook = ssi_watch(options),
                          .surface = {a, b ? b : a},
                          .self = b == NULL};
    ctx->memory.hook = &ctx->hook;
    b = ctx->surface[1];
    const double size_a = box_diagonal(a->tree[0].box);
    const double size_b = box_diagonal(b->tree[0].box);
    ctx->origin = size_a <= size_b ? a->origin : b->origin;
    ctx->shift[0] = sub(a->origin, ctx->origin);
    ctx->shift[1] = sub(b->origin, ctx->origin);
    const double reach = greater(ssi_surface_reach(a), ssi_surface_reach(b));
    ctx->limit = derive_limits(options, DBL_EPSILON * (reach + 2 * greater(size_a, size_b)));
    if (options->max_work == DEFAULT_MAX_WORK)
        ctx->options.max_work += WORK_PER_PATCH * (surface_patch_count(a) + surface_patch_count(b));
}

bool ssi_context_poll(pair_context *ctx)
{
    if (ctx->hook.cancelled || ctx->memory.failed || ctx->work > ctx->options.max_work) {
        (void)context_may_step(ctx); /* Stages go on past the limit, to list what they leave. */
        ctx->next_poll = 0;
        return false;
    }
    (void)ssi_watch_poll(&ctx->hook);
    const size_t left = ctx->options.max_work - ctx->work;
    ctx->next_poll =
        ctx->hook.cancelled ? 0 : ctx->work + (left < WORK_BETWEEN_POLLS ? left : WORK_BETWEEN_POLLS);
    return !ctx->hook.cancelled;
}

void ssi_context_progress(const pair_context *ctx, double fraction)
{
    if (ctx->options.progress)
        ctx->options.progress(ctx->options.user, fraction);
}

static double *range_of(ssi_unresolved *region, int parameter)
{
    return parameter < 2 ? region->on_a[parameter] : region->on_b[parameter - 2];
}

static bool touches(ssi_unresolved *region, const double low[PARAMETERS], const double high[PARAMETERS])
{
    for (int k = 0; k < PARAMETERS; ++k)
        if (low[k] > range_of(region, k)[1] || high[k] < range_of(region, k)[0])
            return false;
    return true;
}

void ssi_context_unresolved(pair_context *ctx, const double low[PARAMETERS], const double high[PARAMETERS],
                            const char *reason)
{
    for (size_t i = 0; i < ctx->unresolved.count; ++i) {
        ssi_unresolved *region = &ctx->unresolved.items[i];
        if (i + 1 < MAX_UNRESOLVED && (strcmp(region->reason, reason) != 0 || !touches(region, low, high)))
            continue;
        for (int k = 0; k < PARAMETERS; ++k) {
            double *range = range_of(region, k);
            range[0] = lesser(range[0], low[k]);
            range[1] = greater(range[1], high[k]);
        }
        return;
    }
    const ssi_unresolved region = {
        {{low[0], high[0]}, {low[1], high[1]}}, {{low[2], high[2]}, {low[3], high[3]}}, reason};
    (void)ARRAY_PUSH(&ctx->memory, ctx->unresolved, region);
}

void ssi_context_unresolved_at(pair_context *ctx, const place *at, const char *reason)
{
    double low[PARAMETERS];
    double high[PARAMETERS];
    for (int k = 0; k < PARAMETERS; ++k) {
        low[k] = context_axis(ctx, k)->joints[at->span[k]].at;
        high[k] = context_axis(ctx, k)->joints[at->span[k] + 1].at;
    }
    ssi_context_unresolved(ctx, low, high, reason);
}

const joint *ssi_context_special_line(const pair_context *ctx, int parameter, int span, int end)
{
    const joint *line = &context_axis(ctx, parameter)->joints[span + end];
    while (!joint_is_special(line))
        line += end == 0 ? -1 : 1;
    return line;
}

double ssi_context_unwrap(const pair_context *ctx, int parameter, double value, double near)
{
    const surface_axis *axis = context_axis(ctx, parameter);
    if (!axis_is_closed(axis))
        return value;
    const double period = axis_high(axis) - axis_low(axis);
    if (near - value > period / 2)
        return value == axis_low(axis) ? axis_high(axis) : value + period;
    if (value - near > period / 2)
        return value == axis_high(axis) ? axis_low(axis) : value - period;
    return value;
}
