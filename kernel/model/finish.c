/* Finishing a builder: all faces are traced, then closed, and then the model is tied together. */
#include "kernel/error.h"
#include "kernel/model/face_job.h"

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

static ssi_status trace_face(face_job *job)
{
    ssi_status (*const stages[])(face_job *) = {ssi_face_open_chart, ssi_face_draw_rings,
                                                ssi_face_orient_rings, ssi_face_choose_domain};
    for (size_t i = 0; i < sizeof stages / sizeof *stages; ++i) {
        const ssi_status status = stages[i](job);
        if (status != SSI_OK)
            return status;
    }
    return ssi_face_cut_at_seams(job) && keep_rings(&job->builder->scratch, job->face) ? SSI_OK
                                                                                       : SSI_NO_MEMORY;
}

static ssi_status close_face(face_job *job)
{
    const traced_face *face = job->face;
    job->definition = face->definition;
    job->chart = ssi_chart_of_surface(face->surface, face->tolerance, face->slop);
    for (int d = 0; d < 2; ++d)
        job->chart.period[d] = face->period[d];
    loop_list loops = {0};
    const ssi_status status = ssi_face_close_loops(job, &loops);
    return status == SSI_OK ? ssi_face_record(job, &loops) : status;
}

static ssi_status run_stage(ssi_builder *builder, size_t index, traced_face *face,
                            ssi_status (*stage)(face_job *), ssi_error *error)
{
    if (builder->options.cancel && builder->options.cancel(builder->options.user))
        return SSI_CANCELLED;
    arena scratch = ssi_arena_create(&builder->scratch.allocator);
    const ssi_face_input *input = &builder->raw_faces.items[index].input;
    face_job job = {.builder = builder, .scratch = &scratch, .input = input, .error = error, .face = face};
    const ssi_status status = stage(&job);
    ssi_arena_release(&scratch);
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

static ssi_status build_faces(ssi_builder *builder, ssi_error *error)
{
    const size_t count = builder->raw_faces.count;
    const raw_face *raw = builder->raw_faces.items;
    traced_face *traced = ssi_arena_take_zeroed(&builder->scratch, count, sizeof *traced);
    ssi_status status = traced ? SSI_OK : SSI_NO_MEMORY;
    for (size_t i = 0; i < count && status == SSI_OK; ++i)
        status = run_stage(builder, i, &traced[i], trace_face, error);
    for (size_t i = 0; i < count && status == SSI_OK; ++i) {
        if ((i == 0 || raw[i].shell != raw[i - 1].shell) &&
            !open_shell(builder, &builder->raw_shells.items[raw[i].shell]))
            return SSI_NO_MEMORY;
        status = run_stage(builder, i, &traced[i], close_face, error);
        ssi_shell *shell = &builder->shells.items[builder->shells.count - 1];
        shell->face_count = builder->faces.count - shell->first_face;
    }
    return status;
}

static ssi_model *take_records(ssi_builder *builder)
{
    arena *memory = &builder->memory;
    const ssi_model model = {
        .vertex_count = builder->vertices.count,
        .edge_count = builder->edges.count,
        .face_count = builder->faces.count,
        .shell_count = builder->shells.count,
        .solid_count = builder->solids.count,
        .vertices =
            ssi_arena_copy(memory, builder->vertices.items, builder->vertices.count, sizeof(ssi_vertex)),
        .edges = ssi_arena_copy(memory, builder->edges.items, builder->edges.count, sizeof(ssi_edge)),
        .faces = ssi_arena_copy(memory, builder->faces.items, builder->faces.count, sizeof(ssi_face)),
        .shells = ssi_arena_copy(memory, builder->shells.items, builder->shells.count, sizeof(ssi_shell)),
        .solids = ssi_arena_copy(memory, builder->solids.items, builder->solids.count, sizeof(ssi_solid))};
    return memory->failed ? NULL : ssi_arena_copy(memory, &model, 1, sizeof model);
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
    const ssi_status status = build_faces(builder, error);
    if (status != SSI_OK)
        return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
    ssi_model *made = take_records(builder);
    if (!made || !ssi_model_list_uses(made, &builder->memory))
        return ssi_report(error, SSI_NO_MEMORY);
    for (size_t i = appended_faces; i < made->face_count; ++i) {
        if (ssi_face_check_loops(made, i, error) != SSI_OK)
            return SSI_BAD_INPUT;
        ssi_face_describe(&made->faces[i], made->edges);
    }
    for (size_t i = 0; i < made->shell_count; ++i)
        if (!ssi_shell_settle(made, i, i >= appended_shells && made->shells[i].solid != SSI_NO_INDEX,
                              &builder->scratch))
            return ssi_report(error, SSI_NO_MEMORY);
    made->memory = builder->memory;
    builder->memory = ssi_arena_create(&made->memory.allocator);
    *model = made;
    return ssi_report(error, SSI_OK);
}
