#include "modeling/arrange/attempt.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "kernel/base/thread_pool.h"
#include "kernel/curve/spline.h"

enum {
    MAX_SETTINGS = 13,
    REFINEMENTS = 4 /* The settings that are tried for a tighter result, once there is a valid one. */
};

/* Of the largest coordinate: the least tolerance that the engine takes, whatever its control points. */
static const double LEAST_SHARE = 1e-11;

/* Of the tolerance. New edges are this much tighter, so that a later operation can tell them apart. */
static const double ACCURACY_SHARE = 1.0 / 16;

/* From one attempt to the next. Contacts are in doubt between 1 and 2 tolerances; this steps well clear. */
static const double FUZZ_STEP = 4;

/* The fuzz may grow to this many tolerances, or to FUZZ_STEP times the loosest edge of the input. */
static const double MOST_TOLERANCES = 16;

static double model_reach(const ssi_model *model)
{
    double reach = 0;
    for (size_t i = 0; i < model->face_count; ++i)
        reach = greater(reach, ssi_surface_reach(model->faces[i].surface));
    for (size_t i = 0; i < model->edge_count; ++i)
        reach = greater(reach, box_reach(ssi_spline_box(&model->edges[i].curve)));
    return reach;
}

static double loosest_edge(const ssi_model *model)
{
    double loosest = 0;
    for (size_t i = 0; i < model->edge_count; ++i)
        loosest = greater(loosest, model->edges[i].tolerance);
    return loosest;
}

ssi_status ssi_imprint_read_options(imprint_task *task, const ssi_options *options, ssi_error *error)
{
    const double reach = greater(model_reach(task->operands[0].model), model_reach(task->operands[1].model));
    task->least = LEAST_SHARE * reach;
    const ssi_status status = ssi_read_options(options, reach, &task->options, error);
    task->options.threads = ssi_thread_pool_size(task->options.threads);
    return status;
}

typedef struct setting {
    double fuzz, most_loose;
} setting;

static ssi_status attempt_with(const imprint_task *task, setting chosen, imprint_operation *operation,
                               const void *user, ssi_model **result, ssi_error *error)
{
    imprint work = {.task = task,
                    .fuzz = chosen.fuzz,
                    .most_loose = chosen.most_loose,
                    .accuracy =
                        greater(ACCURACY_SHARE * lesser(chosen.fuzz, task->options.tolerance), task->least),
                    .memory = ssi_arena_create(task->options.allocator),
                    .hook = ssi_watch(&task->options)};
    *result = NULL;
    if (!operation(&work, user, result) || work.hook.cancelled) {
        ssi_model_free(*result);
        *result = NULL;
    }
    const ssi_status status = *result ? SSI_OK : ssi_imprint_status(&work);
    for (size_t i = 0; i < work.pairs.count; ++i)
        if (work.pairs.items[i].owner == i)
            ssi_result_free(work.pairs.items[i].result);
    ssi_arena_release(&work.memory);
    if (!error || (status != SSI_INCOMPLETE && status != SSI_BAD_INPUT))
        return ssi_report(error, status);
    *error = work.error;
    return status;
}

/* The settings to try, nearest first. Loose edges may hide a real gap of their own size, so
 * one setting takes them to be tight. */
static size_t list_settings(const imprint_task *task, double loosest, setting settings[MAX_SETTINGS])
{
    const double tolerance = task->options.tolerance;
    const double most = greater(MOST_TOLERANCES * tolerance, FUZZ_STEP * loosest);
    size_t count = 0;
    settings[count++] = (setting){tolerance, HUGE_VAL};
    if (loosest > tolerance)
        settings[count++] = (setting){tolerance, tolerance};
    double factor = FUZZ_STEP;
    while (count + 2 <= MAX_SETTINGS && factor * tolerance <= most) {
        if (factor <= MOST_TOLERANCES && tolerance / factor >= task->least)
            settings[count++] = (setting){tolerance / factor, HUGE_VAL};
        settings[count++] = (setting){factor * tolerance, HUGE_VAL};
        factor *= FUZZ_STEP;
    }
    return count;
}

/* Keeps the result whose loosest edge is tighter, and frees the other. */
static void keep_tighter(ssi_model **best, ssi_model *other)
{
    const bool better = other && (!*best || loosest_edge(other) < loosest_edge(*best));
    ssi_model_free(better ? *best : other);
    *best = better ? other : *best;
}

ssi_status ssi_imprint_attempt(const imprint_task *task, imprint_operation *operation, const void *user,
                               ssi_model **result, ssi_error *error)
{
    const double loosest =
        greater(loosest_edge(task->operands[0].model), loosest_edge(task->operands[1].model));
    setting settings[MAX_SETTINGS];
    const size_t count = list_settings(task, loosest, settings);
    const ssi_status first = attempt_with(task, settings[0], operation, user, result, error);
    if (first != SSI_OK && first != SSI_INCOMPLETE)
        return first;
    const double tight = MOST_TOLERANCES * (task->options.tolerance + loosest);
    for (size_t i = 1; i < count && !(*result && (i > REFINEMENTS || loosest_edge(*result) <= tight)); ++i) {
        ssi_model *other = NULL;
        const ssi_status status = attempt_with(task, settings[i], operation, user, &other, NULL);
        if (status == SSI_NO_MEMORY || status == SSI_CANCELLED) {
            ssi_model_free(*result);
            *result = NULL;
            return ssi_report(error, status);
        }
        keep_tighter(result, other);
    }
    return *result ? ssi_report(error, SSI_OK) : first;
}
