/* Sewing builds the model again from its own faces, with one edge in place of each pair that a plan matches.
 */
#include "kernel/brep/sew/sew.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/union_find.h"
#include "kernel/brep/build/builder.h"
#include "kernel/curve/spline.h"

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

static ssi_status add_part(sewing *context, size_t index)
{
    const edge_part *part = &context->plan.parts.items[index];
    const ssi_edge *edge = &context->plan.model->edges[part->edge];
    curve_draft curve;
    if (!watch_goes_on(context->plan.hook, 8 + edge->curve.count) ||
        !ssi_spline_part(&context->builder->memory, &edge->curve, part->range[0], part->range[1], &curve))
        return SSI_NO_MEMORY;
    ssi_shape shape = edge->shape ? *edge->shape : (ssi_shape){.type = SSI_SHAPE_NONE};
    if (edge->shape && context->plan.first_part[part->edge + 1] - context->plan.first_part[part->edge] > 1)
        ssi_shape_narrow(&shape, &curve.spline);
    if (!ssi_builder_push_edge(context->builder, &curve.spline, edge->shape ? &shape : NULL, part->ends[0],
                               part->ends[1], &context->new_edge[index]))
        return SSI_NO_MEMORY;
    context->builder->raw_edges.items[context->new_edge[index]].source = edge->source;
    return SSI_OK;
}

/* Whether sewing leaves nothing of a face: its neighbours meet in a vertex, or it is a strip narrower than
 * the gap whose sides are sewn to each other. */
static bool is_sewn_away(const sewing *context, size_t index, const ssi_loop_input *outer)
{
    const ssi_model *model = context->plan.model;
    const ssi_face *face = &model->faces[index];
    bool has_neighbour = false;
    double length = 0;
    for (size_t i = 0; i < face->loops->count; ++i) {
        const ssi_edge *edge = ssi_model_edge(model, face->loops->coedges[i].edge);
        has_neighbour = has_neighbour || (edge && edge->use_count > 1 && !edge_is_seam(edge));
        length += edge ? box_diagonal(ssi_spline_box(&edge->curve)) : 0;
    }
    if (outer->count == 0)
        return has_neighbour;
    const bool alone = context->group[index] == index && context->next_face[index] == SSI_NO_INDEX;
    return alone && !context->open[index] && model->shells[face->shell].solid == SSI_NO_INDEX &&
           ssi_face_area(face) <= context->plan.gap * length / 2;
}

static ssi_status add_face(sewing *context, const ssi_face *face)
{
    const ssi_loop_input *loops = ssi_sew_loops(&context->plan, face, context->builder, context->new_edge);
    if (!loops)
        return SSI_NO_MEMORY;
    if (is_sewn_away(context, (size_t)(face - context->plan.model->faces), loops)) {
        ssi_warn(&context->builder->hook.options, "face %zu is narrower than the gap, and is left out",
                 face->source);
        return SSI_OK;
    }
    if (loops[0].count == 0) {
        ssi_fail(context->error, SSI_BAD_INPUT, "is smaller than the gap, %g", context->plan.gap);
        return ssi_blame_face(face->name, face->source, context->error);
    }
    ssi_face_input input = {0,     face->reversed,    face->name, face->source, face->loop_count,
                            loops, SSI_LOOPS_FINISHED};
    size_t *known = &context->new_surface[context->leaders[face - context->plan.model->faces]];
    input.surface = *known - 1;
    const ssi_status status = *known ? SSI_OK
                                     : ssi_builder_add_surface(context->builder, face->definition, false,
                                                               &input.surface, context->error);
    *known = input.surface + 1;
    return status == SSI_OK && ssi_watch_poll(context->plan.hook)
               ? ssi_builder_add_face(context->builder, &input, context->error)
               : watch_status(context->plan.hook, status);
}

static void group_faces(sewing *context)
{
    const ssi_model *model = context->plan.model;
    const edge_part *parts = context->plan.parts.items;
    for (size_t i = 0; i < model->face_count; ++i) {
        context->group[i] = i;
        context->next_face[i] = SSI_NO_INDEX;
    }
    for (size_t i = 0; i < context->plan.parts.count; ++i) {
        const ssi_edge *edge = &model->edges[parts[i].edge];
        for (size_t k = 0; parts[i].keeper != SSI_NO_INDEX && k < edge->use_count; ++k)
            if (model->shells[model->faces[edge->uses[k].face].shell].solid == SSI_NO_INDEX &&
                model->shells[model->faces[edge->uses[0].face].shell].solid == SSI_NO_INDEX)
                unite_sets(context->group, edge->uses[k].face,
                           model->edges[parts[parts[i].keeper].edge].uses[0].face);
    }
    for (size_t i = 0; i < context->plan.parts.count; ++i)
        if (parts[i].keeper == i && parts[i].uses % 2)
            context->open[set_of(context->group, model->edges[parts[i].edge].uses[0].face)] = true;
    for (size_t i = model->face_count; i-- > 0;) {
        const size_t root = set_of(context->group, i);
        if (root != i) {
            context->next_face[i] = context->next_face[root];
            context->next_face[root] = i;
        }
    }
}

static ssi_status add_solids(sewing *context)
{
    const ssi_model *model = context->plan.model;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < model->shell_count && status == SSI_OK; ++i) {
        const ssi_shell *shell = &model->shells[i];
        const ssi_solid *solid = ssi_model_solid(model, shell->solid);
        if (!solid)
            continue;
        status = ssi_builder_begin_shell(context->builder,
                                         solid->first_shell == i ? SSI_SHELL_OUTER : SSI_SHELL_VOID,
                                         solid->name, solid->source, context->error);
        for (size_t k = 0; k < shell->face_count && status == SSI_OK; ++k)
            status = add_face(context, &model->faces[shell->first_face + k]);
    }
    return status;
}

static ssi_status add_groups(sewing *context, ssi_shell_role role)
{
    const ssi_model *model = context->plan.model;
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < model->face_count && status == SSI_OK; ++i) {
        if (context->group[i] != i || context->open[i] != (role == SSI_SHELL_SHEET) ||
            model->shells[model->faces[i].shell].solid != SSI_NO_INDEX)
            continue;
        status = ssi_builder_begin_shell(context->builder, role, NULL, 0, context->error);
        for (size_t face = i; face != SSI_NO_INDEX && status == SSI_OK; face = context->next_face[face])
            status = add_face(context, &model->faces[face]);
    }
    return status;
}

static ssi_status fill_builder(sewing *context)
{
    const ssi_model *model = context->plan.model;
    arena *memory = context->plan.memory;
    ssi_status status = ssi_sew_plan(&context->plan) ? SSI_OK : SSI_NO_MEMORY;
    context->leaders = ssi_model_surface_leaders(model, memory);
    context->new_surface = ssi_arena_take_zeroed(memory, model->face_count, sizeof *context->new_surface);
    context->new_edge = ssi_arena_take(memory, context->plan.parts.count, sizeof *context->new_edge);
    context->group = ssi_arena_take(memory, model->face_count, sizeof *context->group);
    context->next_face = ssi_arena_take(memory, model->face_count, sizeof *context->next_face);
    context->open = ssi_arena_take_zeroed(memory, model->face_count, sizeof *context->open);
    if (status != SSI_OK || memory->failed)
        return SSI_NO_MEMORY;
    for (size_t i = 0, index = 0; i < model->vertex_count; ++i)
        if (ssi_builder_add_vertex(context->builder, model->vertices[i].xyz, model->vertices[i].source,
                                   &index, NULL) != SSI_OK)
            return SSI_NO_MEMORY;
    for (size_t i = 0; i < context->plan.parts.count && status == SSI_OK; ++i)
        if (context->plan.parts.items[i].keeper == i)
            status = add_part(context, i);
    if (status == SSI_OK)
        group_faces(context);
    status = status == SSI_OK ? add_solids(context) : status;
    status = status == SSI_OK ? add_groups(context, SSI_SHELL_OUTER) : status;
    return status == SSI_OK ? add_groups(context, SSI_SHELL_SHEET) : status;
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

/* Every edge of a new solid has a partner. If the faces still do not close, they cannot all face one way. */
static ssi_status check_new_solids(const ssi_model *sewn, size_t kept_solids, ssi_error *error)
{
    for (size_t i = 0; i < sewn->face_count; ++i) {
        const ssi_shell *shell = &sewn->shells[sewn->faces[i].shell];
        if (shell->solid != SSI_NO_INDEX && shell->solid >= kept_solids && !shell->closed &&
            ssi_face_check_pairing(sewn, i, error) != SSI_OK)
            return ssi_fail_within(error, SSI_BAD_INPUT, "the faces close, but have no inside");
    }
    return SSI_OK;
}

static ssi_status sew_once(const ssi_model *model, double gap, const ssi_options *options, ssi_model **sewn,
                           ssi_error *error)
{
    sewing context = {.plan = {.model = model, .gap = gap}, .error = error};
    ssi_status status = ssi_builder_create(options, &context.builder, error);
    if (status != SSI_OK)
        return status;
    context.plan.memory = &context.builder->scratch;
    context.plan.hook = &context.builder->hook;
    status = fill_builder(&context);
    status = watch_status(context.plan.hook, status);
    if (status == SSI_OK)
        status = ssi_builder_finish(context.builder, sewn, error);
    ssi_builder_free(context.builder);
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
    if (latest && status == SSI_OK)
        status = check_new_solids(latest, model->solid_count, error);
    if (status == SSI_OK)
        *sewn = latest;
    else
        ssi_model_free(latest);
    return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
}
