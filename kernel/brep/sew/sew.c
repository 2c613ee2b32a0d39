/* Sewing builds the model again from its own faces, with one edge in place of each pair that a plan matches.
 */
#include "kernel/brep/sew/sew.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/builder.h"

typedef struct sewing {
    seam_plan plan;
    ssi_builder *builder;
    ssi_error *error;
    size_t *new_edge;      /* For each part that is kept. */
    const size_t *leaders; /* For each face, the first that has its surface. */
    size_t *new_surface;   /* For each leader: one more than its index in the builder, or 0. */
    size_t *group;         /* For each face, a link towards the first of those that it is connected to. */
    size_t *next_face;     /* In its group, or SSI_NO_INDEX. */
    bool *open; /* For the first face of a group: an edge of the group is left without a partner. */
} sewing;

static ssi_status add_part(sewing *job, size_t index)
{
    const edge_part *part = &job->plan.parts.items[index];
    const ssi_edge *edge = &job->plan.model->edges[part->edge];
    curve_draft curve;
    if (!watch_goes_on(job->plan.hook, 8 + edge->curve.count) ||
        !ssi_spline_part(&job->builder->memory, &edge->curve, part->range[0], part->range[1], &curve))
        return SSI_NO_MEMORY;
    ssi_shape shape = edge->shape ? *edge->shape : (ssi_shape){.type = SSI_SHAPE_NONE};
    if (edge->shape && job->plan.first_part[part->edge + 1] - job->plan.first_part[part->edge] > 1)
        ssi_shape_narrow(&shape, &curve.spline);
    if (!ssi_builder_push_edge(job->builder, &curve.spline, edge->shape ? &shape : NULL, part->ends[0],
                               part->ends[1], &job->new_edge[index]))
        return SSI_NO_MEMORY;
    job->builder->raw_edges.items[job->new_edge[index]].source = edge->source;
    return SSI_OK;
}

/* A part that is replaced loses its p-curve, which is on the parameter of an edge that is gone. */
static bool list_coedges(sewing *job, const ssi_loop *loop, ssi_loop_input *input)
{
    const seam_plan *plan = &job->plan;
    ARRAY_OF(ssi_coedge_input) coedges = {0};
    for (size_t c = 0; c < loop->count; ++c) {
        const ssi_coedge *coedge = &loop->coedges[c];
        if (coedge->edge == SSI_NO_INDEX)
            continue;
        const size_t *run = plan->first_part + coedge->edge;
        for (size_t k = run[0]; k < run[1]; ++k) {
            const size_t index = coedge->reversed ? run[0] + run[1] - 1 - k : k;
            const edge_part *part = &plan->parts.items[index];
            curve_draft pcurve = {0};
            if (part->keeper == SSI_NO_INDEX)
                continue;
            if (!watch_goes_on(plan->hook, 32 + coedge->pcurve.count) ||
                (part->keeper == index &&
                 !ssi_spline_part(plan->memory, &coedge->pcurve, part->range[0], part->range[1], &pcurve)) ||
                !ARRAY_PUSH(plan->memory, coedges,
                            (ssi_coedge_input){job->new_edge[part->keeper], coedge->reversed != part->opposed,
                                               pcurve.spline}))
                return false;
        }
    }
    *input = (ssi_loop_input){coedges.count, coedges.items, false};
    return true;
}

static ssi_status add_face(sewing *job, const ssi_face *face)
{
    ssi_loop_input *loops = ssi_arena_take(job->plan.memory, face->loop_count, sizeof *loops);
    for (size_t i = 0; i < face->loop_count; ++i)
        if (!loops || !list_coedges(job, &face->loops[i], &loops[i]))
            return SSI_NO_MEMORY;
    if (loops && loops[0].count == 0) {
        ssi_fail(job->error, SSI_BAD_INPUT, "is smaller than the gap, %g", job->plan.gap);
        return ssi_blame_face(face->name, face->source, job->error);
    }
    ssi_face_input input = {0,     face->reversed,      face->name, face->source, face->loop_count,
                            loops, SSI_LOOPS_BY_SURFACE};
    size_t *known = &job->new_surface[job->leaders[face - job->plan.model->faces]];
    input.surface = *known - 1;
    const ssi_status status =
        *known ? SSI_OK
               : ssi_builder_add_surface(job->builder, face->definition, false, &input.surface, job->error);
    *known = input.surface + 1;
    return status == SSI_OK && ssi_watch_poll(job->plan.hook)
               ? ssi_builder_add_face(job->builder, &input, job->error)
               : watch_status(job->plan.hook, status);
}

static void connect_faces(sewing *job, size_t a, size_t b)
{
    a = find_root(job->group, a);
    b = find_root(job->group, b);
    job->group[a > b ? a : b] = a > b ? b : a;
}

static void group_faces(sewing *job)
{
    const ssi_model *model = job->plan.model;
    const edge_part *parts = job->plan.parts.items;
    for (size_t i = 0; i < model->face_count; ++i) {
        job->group[i] = i;
        job->next_face[i] = SSI_NO_INDEX;
    }
    for (size_t i = 0; i < job->plan.parts.count; ++i) {
        const ssi_edge *edge = &model->edges[parts[i].edge];
        for (size_t k = 0; parts[i].keeper != SSI_NO_INDEX && k < edge->use_count; ++k)
            if (model->shells[model->faces[edge->uses[k].face].shell].solid == SSI_NO_INDEX &&
                model->shells[model->faces[edge->uses[0].face].shell].solid == SSI_NO_INDEX)
                connect_faces(job, edge->uses[k].face,
                              model->edges[parts[parts[i].keeper].edge].uses[0].face);
    }
    for (size_t i = 0; i < job->plan.parts.count; ++i)
        if (parts[i].keeper == i && parts[i].uses % 2)
            job->open[find_root(job->group, model->edges[parts[i].edge].uses[0].face)] = true;
    for (size_t i = model->face_count; i-- > 0;) {
        const size_t root = find_root(job->group, i);
        if (root != i) {
            job->next_face[i] = job->next_face[root];
            job->next_face[root] = i;
        }
    }
}

static ssi_status add_solids(sewing *job)
{
    const ssi_model *model = job->plan.model;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < model->shell_count && status == SSI_OK; ++i) {
        const ssi_shell *shell = &model->shells[i];
        const ssi_solid *solid = ssi_model_solid(model, shell->solid);
        if (!solid)
            continue;
        status =
            ssi_builder_begin_shell(job->builder, solid->first_shell == i ? SSI_SHELL_OUTER : SSI_SHELL_VOID,
                                    solid->name, solid->source, job->error);
        for (size_t k = 0; k < shell->face_count && status == SSI_OK; ++k)
            status = add_face(job, &model->faces[shell->first_face + k]);
    }
    return status;
}

static ssi_status add_groups(sewing *job, ssi_shell_role role)
{
    const ssi_model *model = job->plan.model;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < model->face_count && status == SSI_OK; ++i) {
        if (job->group[i] != i || job->open[i] != (role == SSI_SHELL_SHEET) ||
            model->shells[model->faces[i].shell].solid != SSI_NO_INDEX)
            continue;
        status = ssi_builder_begin_shell(job->builder, role, NULL, 0, job->error);
        for (size_t face = i; face != SSI_NO_INDEX && status == SSI_OK; face = job->next_face[face])
            status = add_face(job, &model->faces[face]);
    }
    return status;
}

static ssi_status fill_builder(sewing *job)
{
    const ssi_model *model = job->plan.model;
    arena *memory = job->plan.memory;
    ssi_status status = ssi_sew_plan(&job->plan) ? SSI_OK : SSI_NO_MEMORY;
    job->leaders = ssi_model_surface_leaders(model, memory);
    job->new_surface = ssi_arena_take_zeroed(memory, model->face_count, sizeof *job->new_surface);
    job->new_edge = ssi_arena_take(memory, job->plan.parts.count, sizeof *job->new_edge);
    job->group = ssi_arena_take(memory, model->face_count, sizeof *job->group);
    job->next_face = ssi_arena_take(memory, model->face_count, sizeof *job->next_face);
    job->open = ssi_arena_take_zeroed(memory, model->face_count, sizeof *job->open);
    if (status != SSI_OK || memory->failed)
        return SSI_NO_MEMORY;
    for (size_t i = 0, index = 0; i < model->vertex_count; ++i)
        if (ssi_builder_add_vertex(job->builder, model->vertices[i].xyz, model->vertices[i].source, &index,
                                   NULL) != SSI_OK)
            return SSI_NO_MEMORY;
    for (size_t i = 0; i < job->plan.parts.count && status == SSI_OK; ++i)
        if (job->plan.parts.items[i].keeper == i)
            status = add_part(job, i);
    if (status == SSI_OK)
        group_faces(job);
    status = status == SSI_OK ? add_solids(job) : status;
    status = status == SSI_OK ? add_groups(job, SSI_SHELL_OUTER) : status;
    return status == SSI_OK ? add_groups(job, SSI_SHELL_SHEET) : status;
}

static ssi_status settle_shells(ssi_model *sewn, size_t kept_solids, const ssi_options *options)
{
    watch hook = ssi_watch(options);
    sewn->hook = &hook;
    arena scratch = ssi_arena_create(&sewn->memory.allocator);
    bool settled = true;
    for (size_t i = 0; settled && i < sewn->shell_count; ++i)
        settled = sewn->shells[i].solid != SSI_NO_INDEX || ssi_shell_settle(sewn, i, true, &scratch);
    settled = settled && ssi_sew_nest(sewn, kept_solids, &scratch);
    ssi_arena_release(&scratch);
    sewn->hook = NULL;
    return watch_status(&hook, settled ? SSI_OK : SSI_NO_MEMORY);
}

static ssi_status sew_once(const ssi_model *model, double gap, const ssi_options *options, ssi_model **sewn,
                           ssi_error *error)
{
    sewing job = {.plan = {.model = model, .gap = gap}, .error = error};
    ssi_status status = ssi_builder_create(options, &job.builder, error);
    if (status != SSI_OK)
        return status;
    job.plan.memory = &job.builder->scratch;
    job.plan.hook = &job.builder->hook;
    status = fill_builder(&job);
    status = watch_status(job.plan.hook, status);
    if (status == SSI_OK)
        status = ssi_builder_finish(job.builder, sewn, error);
    ssi_builder_free(job.builder);
    return status;
}

static bool all_closed(const ssi_model *model)
{
    for (size_t i = 0; i < model->shell_count; ++i)
        if (model->shells[i].solid == SSI_NO_INDEX)
            return false;
    return true;
}

/* Near edges are sewn first, so that a face which is narrower than the gap keeps its place between others. */
ssi_status ssi_model_sew(const ssi_model *model, double gap, const ssi_options *options, ssi_model **sewn,
                         ssi_error *error)
{
    static const double shares[] = {1.0 / 256, 1.0 / 16, 1};
    if (sewn)
        *sewn = NULL;
    if (!sewn || !model)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", sewn ? "model" : "sewn");
    if (!(gap >= 0) || !is_ordinary(gap))
        return ssi_fail(error, SSI_BAD_INPUT, "gap: %g is not a length", gap);
    ssi_model *latest = NULL;
    ssi_status status = SSI_OK;
    for (size_t i = 0;
         i < sizeof shares / sizeof *shares && status == SSI_OK && !(latest && all_closed(latest)); ++i) {
        ssi_model *before = latest;
        latest = NULL;
        status = sew_once(before ? before : model, shares[i] * gap, options, &latest, error);
        ssi_model_free(before);
    }
    if (latest) {
        latest->in_millimetres = model->in_millimetres;
        status = settle_shells(latest, model->solid_count, options);
    }
    if (status == SSI_OK)
        *sewn = latest;
    else
        ssi_model_free(latest);
    return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
}
