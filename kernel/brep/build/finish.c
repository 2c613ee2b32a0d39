/* Finishing a builder: all faces are traced, then closed, and then the model is tied together. */
#include "kernel/base/error.h"
#include "kernel/base/limits.h"
#include "kernel/brep/build/face_context.h"

#include <string.h>

static bool keep_rings(arena *memory, traced_face *face)
{
    face->rings = ssi_arena_copy(memory, face->rings, face->ring_count, sizeof *face->rings);
    for (size_t i = 0; face->rings && i < face->ring_count; ++i) {
        strand_list *steps = &face->rings[i].strands;
        steps->items = ssi_arena_copy(memory, steps->items, steps->count, sizeof *steps->items);
        steps->capacity = steps->count;
    }
    return !memory->failed;
}

static ssi_status trace_face(face_context *context)
{
    ssi_status (*const stages[])(face_context *) = {ssi_face_draw_rings, ssi_face_orient_rings,
                                                    ssi_face_choose_domain};
    ssi_status status = ssi_face_open_chart(context);
    context->chart.hook = &context->builder->hook;
    if (status == SSI_OK && context->face->finished && !ssi_face_keep_finished(context))
        status = SSI_NO_MEMORY;
    for (size_t i = 0; i < sizeof stages / sizeof *stages && status == SSI_OK && !context->face->finished;
         ++i)
        status = context_goes_on(context, 1) ? stages[i](context) : SSI_CANCELLED;
    if (status != SSI_OK || !context_goes_on(context, 1))
        return status;
    return ssi_face_cut_at_seams(context) && keep_rings(&context->builder->scratch, context->face)
               ? SSI_OK
               : SSI_NO_MEMORY;
}

static ssi_status close_face(face_context *context)
{
    const traced_face *face = context->face;
    context->definition = face->definition;
    context->chart = ssi_chart_of_surface(face->surface, face->tolerance, face->slop);
    context->chart.hook = &context->builder->hook;
    for (int d = 0; d < 2; ++d)
        context->chart.period[d] = face->period[d];
    loop_list loops = {0};
    const ssi_status status = ssi_face_close_loops(context, &loops);
    return status == SSI_OK ? ssi_face_record(context, &loops) : status;
}

static ssi_status run_stage(ssi_builder *builder, size_t index, traced_face *face,
                            ssi_status (*stage)(face_context *), ssi_error *error)
{
    if (!ssi_watch_poll(&builder->hook))
        return SSI_CANCELLED;
    arena scratch = ssi_arena_create(&builder->scratch.allocator);
    const ssi_face_input *input = &builder->raw_faces.items[index].input;
    face_context context = {
        .builder = builder, .scratch = &scratch, .input = input, .error = error, .face = face};
    ssi_status status = stage(&context);
    ssi_arena_release(&scratch);
    if (!(context.crossings <= MOST_SEAM_CROSSINGS))
        status = ssi_fail(error, SSI_BAD_INPUT, "its loops cross a seam at least %g times; the limit is %d",
                          context.crossings, MOST_SEAM_CROSSINGS);
    status = watch_status(&builder->hook, status);
    return status == SSI_BAD_INPUT ? ssi_blame_face(input->name, input->source, error) : status;
}

static bool open_shell(ssi_builder *builder, const raw_shell *raw)
{
    const ssi_solid solid = {builder->shells.count, 0, raw->name, raw->source};
    if (raw->role == SSI_SHELL_OUTER && !ARRAY_PUSH(&builder->scratch, builder->solids, solid))
        return false;
    ssi_shell shell = {.first_face = builder->faces.count, .solid = SSI_NO_INDEX};
    if (raw->role != SSI_SHELL_SHEET) {
        shell.solid = builder->solids.count - 1;
        ++builder->solids.items[shell.solid].shell_count;
    }
    return ARRAY_PUSH(&builder->scratch, builder->shells, shell);
}

/* Each use of an edge has a p-curve of the edge's size, and is compared with the other uses. */
static ssi_status check_edge_uses(ssi_builder *builder, ssi_error *error)
{
    for (size_t i = 0; i < builder->raw_faces.count; ++i) {
        const ssi_face_input *face = &builder->raw_faces.items[i].input;
        for (const ssi_loop_input *loop = face->loops; loop < face->loops + face->loop_count; ++loop) {
            for (size_t k = 0; k < loop->count; ++k) {
                const size_t edge = loop->coedges[k].edge;
                if (edge == SSI_NO_INDEX || ++builder->raw_edges.items[edge].tally <= MOST_EDGE_USES)
                    continue;
                ssi_fail(error, SSI_BAD_INPUT, "with it an edge has %d uses; the limit is %d",
                         MOST_EDGE_USES + 1, MOST_EDGE_USES);
                return ssi_blame_face(face->name, face->source, error);
            }
        }
    }
    for (size_t i = 0; i < builder->raw_edges.count; ++i)
        builder->raw_edges.items[i].tally = 0;
    return SSI_OK;
}

static ssi_status build_faces(ssi_builder *builder, ssi_error *error)
{
    const size_t count = builder->raw_faces.count;
    const raw_face *raw = builder->raw_faces.items;
    traced_face *traced = ssi_arena_take_zeroed(&builder->scratch, count, sizeof *traced);
    ssi_status status = traced ? check_edge_uses(builder, error) : SSI_NO_MEMORY;
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        traced[i].finished = raw[i].finished;
        status = run_stage(builder, i, &traced[i], trace_face, error);
        watch_progress(&builder->hook, i, 3 * count);
    }
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        if ((i == 0 || raw[i].shell != raw[i - 1].shell) &&
            !open_shell(builder, &builder->raw_shells.items[raw[i].shell]))
            return SSI_NO_MEMORY;
        status = run_stage(builder, i, &traced[i], close_face, error);
        watch_progress(&builder->hook, count + i, 3 * count);
        ssi_shell *shell = &builder->shells.items[builder->shells.count - 1];
        shell->face_count = builder->faces.count - shell->first_face;
    }
    return status;
}

static void *keep_records(ssi_builder *builder, const void *records, size_t count, size_t size)
{
    char *kept = ssi_arena_take(&builder->memory, count, size);
    for (size_t i = 0; kept && i < count && watch_goes_on(&builder->hook, 4); ++i)
        memcpy(kept + i * size, (const char *)records + i * size, size);
    return kept;
}

static ssi_model *take_records(ssi_builder *builder)
{
    arena *memory = &builder->memory;
    const ssi_model model = {
        .hook = &builder->hook,
        .in_millimetres = builder->faces.count > 0 && builder->faces_in_millimetres == builder->faces.count,
        .vertex_count = builder->vertices.count,
        .edge_count = builder->edges.count,
        .face_count = builder->faces.count,
        .shell_count = builder->shells.count,
        .solid_count = builder->solids.count,
        .vertices =
            keep_records(builder, builder->vertices.items, builder->vertices.count, sizeof(ssi_vertex)),
        .edges = keep_records(builder, builder->edges.items, builder->edges.count, sizeof(ssi_edge)),
        .faces = keep_records(builder, builder->faces.items, builder->faces.count, sizeof(ssi_face)),
        .shells = keep_records(builder, builder->shells.items, builder->shells.count, sizeof(ssi_shell)),
        .solids = keep_records(builder, builder->solids.items, builder->solids.count, sizeof(ssi_solid))};
    return memory->failed || builder->hook.cancelled ? NULL : ssi_arena_copy(memory, &model, 1, sizeof model);
}

/* What was appended is complete but for the uses of its edges. */
static ssi_status tie_together(ssi_builder *builder, size_t appended_faces, size_t appended_shells,
                               ssi_model *model, ssi_error *error)
{
    if (!ssi_model_list_uses(model, &builder->memory))
        return SSI_NO_MEMORY;
    for (size_t i = appended_faces; i < model->face_count && ssi_watch_poll(model->hook); ++i) {
        if (ssi_face_check_loops(model, i, error) != SSI_OK)
            return SSI_BAD_INPUT;
        ssi_face_describe(&model->faces[i], model->edges);
        watch_progress(model->hook, 2 * model->face_count + i, 3 * model->face_count);
    }
    for (size_t i = 0; i < model->shell_count && watch_goes_on(model->hook, 1); ++i)
        if (!ssi_shell_settle(model, i, i >= appended_shells && model->shells[i].solid != SSI_NO_INDEX,
                              &builder->scratch))
            return SSI_NO_MEMORY;
    return SSI_OK;
}

ssi_status ssi_builder_finish(ssi_builder *builder, ssi_model **model, ssi_error *error)
{
    if (model)
        *model = NULL;
    if (!model || ssi_builder_check_call(builder, model, "model", error) != SSI_OK)
        return model ? SSI_BAD_INPUT : ssi_fail(error, SSI_BAD_INPUT, "model: is NULL");
    builder->spent = true;
    const size_t appended_faces = builder->faces.count;
    const size_t appended_shells = builder->shells.count;
    ssi_status status = ssi_watch_poll(&builder->hook) ? build_faces(builder, error) : SSI_CANCELLED;
    ssi_model *made = status == SSI_OK ? take_records(builder) : NULL;
    if (status == SSI_OK)
        status = made ? tie_together(builder, appended_faces, appended_shells, made, error) : SSI_NO_MEMORY;
    status = watch_status(&builder->hook, status);
    if (status != SSI_OK || !made)
        return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
    made->hook = NULL;
    made->memory = builder->memory;
    builder->memory = ssi_arena_create(&made->memory.allocator);
    *model = made;
    return ssi_report(error, SSI_OK);
}
