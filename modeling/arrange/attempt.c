#include "modeling/arrange/attempt.h"

#include "kernel/error.h"
#include "kernel/geometry_check.h"
#include "kernel/spline.h"
#include "ssi/options.h"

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
    return ssi_read_options(options, reach, &task->options, error);
}

static ssi_status attempt_with(const imprint_task *task, double fuzz, imprint_operation *operation,
                               const void *user, ssi_model **result, ssi_error *error)
{
    imprint work = {.task = task,
                    .fuzz = fuzz,
                    .accuracy = greater(ACCURACY_SHARE * lesser(fuzz, task->options.tolerance), task->least),
                    .memory = ssi_arena_create(task->options.allocator)};
    *result = NULL;
    if (!operation(&work, user, result)) {
        ssi_model_free(*result);
        *result = NULL;
    }
    const ssi_status status = *result ? SSI_OK : ssi_imprint_status(&work);
    ssi_arena_release(&work.memory);
    if (status == SSI_INCOMPLETE || status == SSI_BAD_INPUT)
        return ssi_fail(error, status, "%s", work.error.message);
    return ssi_report(error, status);
}

ssi_status ssi_imprint_attempt(const imprint_task *task, imprint_operation *operation, const void *user,
                               ssi_model **result, ssi_error *error)
{
    const double tolerance = task->options.tolerance;
    ssi_status status = attempt_with(task, tolerance, operation, user, result, error);
    if (status != SSI_INCOMPLETE)
        return status;
    const double loosest =
        greater(loosest_edge(task->operands[0].model), loosest_edge(task->operands[1].model));
    const double most = greater(MOST_TOLERANCES * tolerance, FUZZ_STEP * loosest);
    double factor = FUZZ_STEP;
    while (status == SSI_INCOMPLETE && factor * tolerance <= most) {
        if (factor <= MOST_TOLERANCES && tolerance / factor >= task->least)
            status = attempt_with(task, tolerance / factor, operation, user, result, NULL);
        if (status == SSI_INCOMPLETE)
            status = attempt_with(task, factor * tolerance, operation, user, result, NULL);
        factor *= FUZZ_STEP;
    }
    return status == SSI_INCOMPLETE || status == SSI_BAD_INPUT ? SSI_INCOMPLETE : ssi_report(error, status);
}
