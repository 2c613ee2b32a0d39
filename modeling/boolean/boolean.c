/* The solids of one operand may touch or overlap, as the parts of an assembly do. So they are dealt into
 * layers whose boxes are apart, and the operation is done layer by layer. */
#include "ssi/boolean.h"

#include "kernel/base/error.h"
#include "modeling/boolean/steps.h"

typedef ARRAY_OF(imprint_operand) layer_list;

typedef struct combination {
    imprint_task task;
    arena memory;
    layer_list layers[2];
    size_t steps, steps_done;
    ssi_error *error;
} combination;

/* Gives at least one layer, which may be empty. */
static bool deal_layers(combination *plan, int which)
{
    imprint_operand layer = plan->task.operands[which];
    const size_t count = layer.model->solid_count;
    box3 *boxes = ssi_arena_take(&plan->memory, count, sizeof *boxes);
    bool *dealt = ssi_arena_take_zeroed(&plan->memory, count, sizeof *dealt);
    for (size_t i = 0; boxes && i < count; ++i)
        boxes[i] = box_grown(ssi_shell_box(layer.model, layer.model->solids[i].first_shell),
                             plan->task.options.tolerance);
    size_t left = count;
    do {
        bool *taken = ssi_arena_take_zeroed(&plan->memory, count, sizeof *taken);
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
        if (!ARRAY_PUSH(&plan->memory, plan->layers[which], layer))
            return false;
    } while (left > 0);
    return true;
}

static ssi_status combine(const imprint_task *task, ssi_boolean_operation operation, ssi_model **result,
                          ssi_error *error)
{
    imprint work = ssi_imprint_begin(task);
    shell_plans shells = {0};
    *result = NULL;
    (void)(ssi_imprint_build(&work) && ssi_imprint_split_faces(&work) && ssi_boolean_classify(&work) &&
           ssi_boolean_check_volumes(&work) && ssi_boolean_select(&work, operation) &&
           ssi_boolean_pair_edges(&work) && ssi_boolean_nest(&work, &shells) &&
           ssi_assemble_model(&work, &shells, result));
    return ssi_imprint_end(&work, error);
}

/* Combines `first` with each of some layers in turn, of which there is at least one. */
static ssi_status fold(combination *plan, imprint_operand first, const imprint_operand *layers, size_t count,
                       ssi_boolean_operation operation, ssi_model **result)
{
    imprint_task task = plan->task;
    ssi_status status = SSI_OK;
    watch step = ssi_watch(&plan->task.options);
    task.options = ssi_watch_stage_options(&step);
    task.operands[0] = first;
    *result = NULL;
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        ssi_model *before = *result;
        task.operands[1] = layers[i];
        watch_begin_stage(&step, (double)plan->steps_done / (double)plan->steps,
                          (double)(plan->steps_done + 1) / (double)plan->steps);
        ++plan->steps_done;
        status = combine(&task, operation, result, plan->error);
        ssi_model_free(before);
        task.operands[0] = (imprint_operand){*result, NULL, "the result so far", SSI_NO_INDEX};
        if (status == SSI_OK)
            imprint_progress(&task, 1);
    }
    return status;
}

static ssi_status unite(combination *plan, ssi_model **result)
{
    layer_list *all = &plan->layers[0];
    for (size_t i = 0; i < plan->layers[1].count; ++i)
        if (!ARRAY_PUSH(&plan->memory, *all, plan->layers[1].items[i]))
            return ssi_report(plan->error, SSI_NO_MEMORY);
    plan->steps = all->count - 1;
    return fold(plan, all->items[0], all->items + 1, plan->steps, SSI_BOOLEAN_UNION, result);
}

/* Each layer of A less all of B, or within each layer of B, side by side in one model. */
static ssi_status divide(combination *plan, ssi_boolean_operation operation, ssi_model **result)
{
    const layer_list *a = &plan->layers[0], *b = &plan->layers[1];
    const size_t stride = operation == SSI_BOOLEAN_CUT ? b->count : 1;
    plan->steps = a->count * b->count;
    if (plan->steps == stride)
        return fold(plan, a->items[0], b->items, stride, operation, result);
    ssi_builder *builder = NULL;
    ssi_status status = ssi_builder_create(&plan->task.options, &builder, plan->error);
    for (size_t step = 0; step < plan->steps && status == SSI_OK; step += stride) {
        ssi_model *part = NULL;
        status = fold(plan, a->items[step / b->count], b->items + step % b->count, stride, operation, &part);
        if (status == SSI_OK)
            status = ssi_builder_append(builder, part, NULL, NULL, plan->error);
        ssi_model_free(part);
    }
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, result, plan->error);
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
    combination plan = {.task = {.operands = {{a, NULL, "A", 0}, {b, NULL, "B", 1}}, .purpose = FOR_SOLIDS},
                        .error = error};
    if (ssi_imprint_read_options(&plan.task, options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    plan.memory = ssi_arena_create(plan.task.options.allocator);
    imprint_progress(&plan.task, 0);
    ssi_status status = SSI_OK;
    for (int which = 0; which < 2 && status == SSI_OK; ++which) {
        status = ssi_boolean_check_operand(&plan.task, which, &plan.memory, error);
        if (status == SSI_OK && !deal_layers(&plan, which))
            status = ssi_report(error, SSI_NO_MEMORY);
    }
    if (status == SSI_OK)
        status = operation == SSI_BOOLEAN_UNION ? unite(&plan, result) : divide(&plan, operation, result);
    ssi_arena_release(&plan.memory);
    return status;
}
