/* The solids of one operand may touch or overlap, as the parts of an assembly do. So they are dealt into
 * layers whose boxes are apart, and the operation is done layer by layer. */
#include "ssi/boolean.h"

#include "kernel/base/error.h"
#include "modeling/arrange/attempt.h"
#include "modeling/boolean/steps.h"

typedef ARRAY_OF(imprint_operand) layer_list;

typedef struct combination {
    imprint_task task;
    arena memory;
    layer_list layers[2];
    size_t steps, steps_done;
    ssi_error *error;
} combination;

static ssi_status check_operand(const ssi_model *model, const char *name, ssi_error *error)
{
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_edge *edge = &model->edges[i];
        if (edge->use_count % 2 == 0)
            continue;
        const vec3 place = curve_middle(&edge->curve);
        const size_t face = model->faces[edge->uses[0].face].source;
        ssi_fail_at(error, SSI_BAD_INPUT, place,
                    "%s is an open shell, not a solid: face %zu has a free edge near (%.9g, %.9g, %.9g)",
                    name, face, place.x, place.y, place.z);
        return ssi_name_face(error, SSI_BAD_INPUT, face);
    }
    for (size_t i = 0; i < model->shell_count; ++i) {
        const ssi_shell *shell = &model->shells[i];
        if (shell->face_count == 0 || (shell->solid != SSI_NO_INDEX && shell->closed))
            continue;
        const size_t face = model->faces[shell->first_face].source;
        ssi_fail(error, SSI_BAD_INPUT, "%s is not a solid: the shell of face %zu %s", name, face,
                 shell->closed ? "is a sheet, and must be sewn first" : "is not oriented one way");
        return ssi_name_face(error, SSI_BAD_INPUT, face);
    }
    return SSI_OK;
}

/* Gives at least one layer, which may be empty. */
static bool deal_layers(combination *job, int which)
{
    imprint_operand layer = job->task.operands[which];
    const size_t count = layer.model->solid_count;
    box3 *boxes = ssi_arena_take(&job->memory, count, sizeof *boxes);
    bool *dealt = ssi_arena_take_zeroed(&job->memory, count, sizeof *dealt);
    for (size_t i = 0; boxes && i < count; ++i)
        boxes[i] = box_grown(ssi_shell_box(layer.model, layer.model->solids[i].first_shell),
                             job->task.options.tolerance);
    size_t left = count;
    do {
        bool *taken = ssi_arena_take_zeroed(&job->memory, count, sizeof *taken);
        if (!boxes || !dealt || !taken)
            return false;
        for (size_t i = 0; i < count; ++i) {
            taken[i] = !dealt[i];
            for (size_t k = 0; k < i && taken[i]; ++k)
                taken[i] = !(taken[k] && boxes_within(boxes[i], boxes[k], 0));
            dealt[i] = dealt[i] || taken[i];
            left -= taken[i];
        }
        layer.solids = taken;
        if (!ARRAY_PUSH(&job->memory, job->layers[which], layer))
            return false;
    } while (left > 0);
    return true;
}

static bool combine_once(imprint *work, const void *user, ssi_model **result)
{
    shell_plans shells = {0};
    return ssi_imprint_run(work) && ssi_boolean_select(work, *(const ssi_boolean_operation *)user) &&
           ssi_boolean_pair_edges(work) && ssi_boolean_nest(work, &shells) &&
           ssi_assemble_model(work, &shells, result);
}

/* Combines `first` with each of some layers in turn, of which there is at least one. */
static ssi_status fold(combination *job, imprint_operand first, const imprint_operand *layers, size_t count,
                       ssi_boolean_operation operation, ssi_model **result)
{
    imprint_task task = job->task;
    ssi_status status = SSI_OK;
    task.operands[0] = first;
    *result = NULL;
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        ssi_model *before = *result;
        task.operands[1] = layers[i];
        status = ssi_imprint_attempt(&task, combine_once, &operation, result, job->error);
        ssi_model_free(before);
        task.operands[0] = (imprint_operand){*result, NULL, "the result so far", SSI_NO_INDEX};
        if (status == SSI_OK)
            imprint_progress(&task, (double)++job->steps_done / (double)job->steps);
    }
    return status;
}

static ssi_status unite(combination *job, ssi_model **result)
{
    layer_list *all = &job->layers[0];
    for (size_t i = 0; i < job->layers[1].count; ++i)
        if (!ARRAY_PUSH(&job->memory, *all, job->layers[1].items[i]))
            return ssi_report(job->error, SSI_NO_MEMORY);
    job->steps = all->count - 1;
    return fold(job, all->items[0], all->items + 1, job->steps, SSI_BOOLEAN_UNION, result);
}

/* Each layer of A less all of B, or within each layer of B, side by side in one model. */
static ssi_status divide(combination *job, ssi_boolean_operation operation, ssi_model **result)
{
    const layer_list *a = &job->layers[0], *b = &job->layers[1];
    const size_t run = operation == SSI_BOOLEAN_CUT ? b->count : 1;
    job->steps = a->count * b->count;
    if (job->steps == run)
        return fold(job, a->items[0], b->items, run, operation, result);
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(&job->task.options, &builder, job->error);
    for (size_t step = 0; step < job->steps && status == SSI_OK; step += run) {
        ssi_model *part = NULL;
        status = fold(job, a->items[step / b->count], b->items + step % b->count, run, operation, &part);
        if (status == SSI_OK)
            status = ssi_builder_append(builder, part, NULL, NULL, job->error);
        ssi_model_free(part);
    }
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, result, job->error);
    ssi_builder_free(builder);
    return status;
}

ssi_status ssi_boolean(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation,
                       const ssi_options *options, ssi_model **result, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    if (!a || !b)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", a ? "b" : "a");
    if (operation != SSI_BOOLEAN_UNION && operation != SSI_BOOLEAN_COMMON && operation != SSI_BOOLEAN_CUT)
        return ssi_fail(error, SSI_BAD_INPUT, "operation: %d is not union, common or cut", (int)operation);
    combination job = {.task = {.operands = {{a, NULL, "A", 0}, {b, NULL, "B", 1}}, .purpose = FOR_SOLIDS},
                       .error = error};
    if (check_operand(a, "A", error) != SSI_OK || check_operand(b, "B", error) != SSI_OK ||
        ssi_imprint_read_options(&job.task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    job.memory = ssi_arena_create(job.task.options.allocator);
    imprint_progress(&job.task, 0);
    ssi_status status;
    if (!deal_layers(&job, 0) || !deal_layers(&job, 1))
        status = ssi_report(error, SSI_NO_MEMORY);
    else
        status = operation == SSI_BOOLEAN_UNION ? unite(&job, result) : divide(&job, operation, result);
    ssi_arena_release(&job.memory);
    return status;
}
