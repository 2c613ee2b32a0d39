#include "ssi/pair/job.h"

#include "kernel/base/options.h"

#include <float.h>
#include <string.h>

enum {
    WORK_BETWEEN_POLLS = 1024, /* A few milliseconds at most. */
    WORK_PER_PATCH = 256,      /* Added to the default limit, so that large nets do not reach it. */
    MAX_UNRESOLVED = 64        /* Further regions are merged into the last. */
};

static limits derive_limits(const ssi_options *options, double size, double largest_size, double reach)
{
    const double tolerance = options->tolerance;
    const double contact = lesser(options->same_point_tolerance, 0.8 * tolerance);
    limits limit = {.contact = contact,
                    .hold = 1.2 * contact,
                    .capture = 1.5 * contact,
                    .same_place = 8 * contact,
                    .one_place = 0.9 * tolerance,
                    .fit = lesser(0.97 * options->curve_tolerance, 8 * contact),
                    .loose_fit = lesser(0.93 * tolerance, 1.2 * contact),
                    .noise = DBL_EPSILON * (reach + 2 * largest_size),
                    .size = size};
    limit.converged = greater(lesser(limit.fit, limit.hold) / 100, 2 * limit.noise);
    limit.brief = greater(0.04 * size, 2 * limit.same_place);
    limit.flat_slope = lesser(2 * contact / limit.brief, STEEP_SLOPE / 2);
    return limit;
}

void ssi_job_begin(job *task, const ssi_surface *a, const ssi_surface *b, const ssi_options *options)
{
    *task = (job){.memory = ssi_arena_create(options->allocator),
                  .options = *options,
                  .hook = ssi_watch(options),
                  .surface = {a, b ? b : a},
                  .self = b == NULL};
    task->memory.hook = &task->hook;
    b = task->surface[1];
    const double size_a = box_diagonal(a->tree[0].box);
    const double size_b = box_diagonal(b->tree[0].box);
    task->origin = size_a <= size_b ? a->origin : b->origin;
    task->shift[0] = sub(a->origin, task->origin);
    task->shift[1] = sub(b->origin, task->origin);
    task->limit = derive_limits(options, lesser(size_a, size_b), greater(size_a, size_b),
                                greater(ssi_surface_reach(a), ssi_surface_reach(b)));
    if (options->max_work == DEFAULT_MAX_WORK)
        task->options.max_work += WORK_PER_PATCH * (surface_patch_count(a) + surface_patch_count(b));
}

bool ssi_job_poll(job *task)
{
    if (task->hook.cancelled || task->memory.failed || task->work > task->options.max_work) {
        (void)job_may_step(task); /* Stages go on past the limit, to list what they leave. */
        task->next_poll = 0;
        return false;
    }
    (void)ssi_watch_poll(&task->hook);
    const size_t left = task->options.max_work - task->work;
    task->next_poll =
        task->hook.cancelled ? 0 : task->work + (left < WORK_BETWEEN_POLLS ? left : WORK_BETWEEN_POLLS);
    return !task->hook.cancelled;
}

void ssi_job_progress(const job *task, double fraction)
{
    if (task->options.progress)
        task->options.progress(task->options.user, fraction);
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

void ssi_job_unresolved(job *task, const double low[PARAMETERS], const double high[PARAMETERS],
                        const char *reason)
{
    for (size_t i = 0; i < task->unresolved.count; ++i) {
        ssi_unresolved *region = &task->unresolved.items[i];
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
    (void)ARRAY_PUSH(&task->memory, task->unresolved, region);
}

void ssi_job_unresolved_at(job *task, const place *at, const char *reason)
{
    double low[PARAMETERS];
    double high[PARAMETERS];
    for (int k = 0; k < PARAMETERS; ++k) {
        low[k] = job_axis(task, k)->joints[at->span[k]].at;
        high[k] = job_axis(task, k)->joints[at->span[k] + 1].at;
    }
    ssi_job_unresolved(task, low, high, reason);
}

const joint *ssi_job_special_line(const job *task, int parameter, int span, int end)
{
    const joint *line = &job_axis(task, parameter)->joints[span + end];
    while (!joint_is_special(line))
        line += end == 0 ? -1 : 1;
    return line;
}

double ssi_job_unwrap(const job *task, int parameter, double value, double near)
{
    const surface_axis *axis = job_axis(task, parameter);
    if (!axis_is_closed(axis))
        return value;
    const double period = axis_high(axis) - axis_low(axis);
    if (near - value > period / 2)
        return value == axis_low(axis) ? axis_high(axis) : value + period;
    if (value - near > period / 2)
        return value == axis_high(axis) ? axis_low(axis) : value - period;
    return value;
}
