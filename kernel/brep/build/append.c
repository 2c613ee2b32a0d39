/* Copying a finished model under a similarity. Nothing is fitted again: parameters at most scale or mirror.
 */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/builder.h"
#include "kernel/brep/definition.h"

/* Files give the columns of a rotation to about this accuracy. */
#define SIMILARITY_SLACK 1e-5

/* A surface that was copied, so that faces that shared it still do. */
typedef struct surface_copy {

    const ssi_surface *surface;
    const ssi_definition *definition;
    double stretch[2]; /* What u and v were multiplied by. */
} surface_copy;

typedef struct copying {
    ssi_builder *builder;
    ssi_placement placement;
    bool identity;
    double scale;
    double hand; /* -1 for a mirror, else 1. */
    const char *name;
    size_t first_vertex, first_edge, first_face, first_shell, first_solid;
    watch *hook;
} copying;

/* Makes the columns exactly orthogonal and equal, so that shapes and surfaces agree with their curves. */
static ssi_status read_placement(const ssi_placement *given, copying *copy, ssi_error *error)
{
    vec3 columns[3];
    for (int k = 0; k < 3; ++k) {
        if (ssi_check_numbers(given->matrix[k], 4, "placement", error) != SSI_OK)
            return SSI_BAD_INPUT;
        columns[k] = (vec3){given->matrix[0][k], given->matrix[1][k], given->matrix[2][k]};
    }
    copy->scale = norm(columns[0]);
    copy->hand = dot(cross(columns[0], columns[1]), columns[2]) < 0 ? -1 : 1;
    const vec3 z = unit(cross(columns[0], columns[1]));
    const vec3 exact[3] = {columns[0], cross(z, columns[0]), scale(z, copy->hand * copy->scale)};
    copy->placement = *given;
    for (int k = 1; k < 3; ++k) {
        if (!(distance(exact[k], columns[k]) < SIMILARITY_SLACK * copy->scale))
            return ssi_fail(error, SSI_BAD_INPUT, "placement: is not a rotation or mirror with one scale");
        copy->placement.matrix[0][k] = exact[k].x;
        copy->placement.matrix[1][k] = exact[k].y;
        copy->placement.matrix[2][k] = exact[k].z;
    }
    return SSI_OK;
}

static void turn_direction(const copying *copy, double factor, double direction[3])
{
    vec3_store(scale(place_vector(&copy->placement, vec3_load(direction)), factor / copy->scale), direction);
}

/* A mirror keeps X and Y and turns the axis over, so v changes its sign on all but a plane. */
static void place_analytic(const copying *copy, ssi_analytic *analytic, double stretch[2])
{
    turn_direction(copy, copy->hand, analytic->axis);
    turn_direction(copy, 1, analytic->ref);
    analytic->radius *= copy->scale;
    analytic->minor_radius *= copy->scale;
    analytic->half_angle *= copy->hand;
    stretch[0] = analytic->type == SSI_PLANE ? copy->scale : 1;
    stretch[1] = analytic->type == SSI_SPHERE || analytic->type == SSI_TORUS ? 1 : copy->scale;
    stretch[1] *= analytic->type == SSI_PLANE ? 1 : copy->hand;
    for (int d = 0; d < 2; ++d) {
        const double ends[2] = {analytic->domain[d][0] * stretch[d], analytic->domain[d][1] * stretch[d]};
        analytic->domain[d][0] = lesser(ends[0], ends[1]);
        analytic->domain[d][1] = greater(ends[0], ends[1]);
    }
}

/* A chain of offsets over the same core, with each distance multiplied. */
static const ssi_definition *place_offsets(const copying *copy, const ssi_definition *definition,
                                           double factor)
{
    if (definition->type != SSI_DEFINITION_OFFSET)
        return definition;
    ssi_definition offset = *definition;
    offset.distance *= factor;
    offset.base = place_offsets(copy, definition->base, factor);
    return offset.base ? ssi_arena_copy(&copy->builder->memory, &offset, 1, sizeof offset) : NULL;
}

static ssi_status copy_surface(const copying *copy, const ssi_face *face, surface_copy *made,
                               ssi_error *error)
{
    arena *memory = &copy->builder->memory;
    ssi_definition *core = NULL;
    *made = (surface_copy){.stretch = {1, 1}};
    made->definition =
        ssi_definition_copy(memory, face->definition, copy->identity ? NULL : &copy->placement, &core);
    if (!made->definition)
        return SSI_NO_MEMORY;
    ssi_status status = SSI_OK;
    if (copy->identity) {
        made->surface = ssi_surface_keep(memory, face->surface, copy->hook);
        status = made->surface ? SSI_OK : SSI_NO_MEMORY;
    } else {
        if (core->type == SSI_DEFINITION_ANALYTIC)
            place_analytic(copy, &core->analytic, made->stretch);
        else if (core->type == SSI_DEFINITION_REVOLVED)
            turn_direction(copy, copy->hand, core->revolved.axis);
        else if (core->type == SSI_DEFINITION_EXTRUDED)
            turn_direction(copy, copy->scale, core->extruded.direction);
        made->definition =
            place_offsets(copy, made->definition, copy->hand * copysign(copy->scale, made->stretch[1]));
        status = made->definition ? ssi_definition_prepare_watched(copy->hook, memory, made->definition,
                                                                   &made->surface, error)
                                  : SSI_NO_MEMORY;
    }

    return status;
}

static bool copy_edge(const copying *copy, ssi_edge edge)
{
    ssi_builder *builder = copy->builder;
    curve_draft curve;
    if (!watch_goes_on(copy->hook, 8 + edge.curve.count) ||
        !ssi_spline_transform(&builder->memory, &edge.curve, &copy->placement, 3, &curve))
        return false;
    edge.curve = curve.spline;
    edge.start += copy->first_vertex;
    edge.end += copy->first_vertex;
    edge.tolerance *= copy->scale;
    if (edge.shape) {
        ssi_shape *shape = ssi_arena_copy(&builder->memory, edge.shape, 1, sizeof *shape);
        if (!shape)
            return false;
        const bool line = shape->type == SSI_SHAPE_LINE;
        vec3_store(place_point(&copy->placement, vec3_load(shape->origin)), shape->origin);
        turn_direction(copy, line ? 1 : copy->hand, shape->axis);
        turn_direction(copy, 1, shape->ref);
        shape->radius *= copy->scale;
        shape->minor_radius *= copy->scale;
        for (int end = 0; end < 2 && line; ++end)
            shape->range[end] *= copy->scale;
        edge.shape = shape;
    }
    return ARRAY_PUSH(&builder->scratch, builder->edges, edge);
}

/* Where v changes its sign, the loop is turned round to keep the region on its left. */
static bool copy_loop(const copying *copy, const double stretch[2], ssi_loop *loop)
{
    arena *memory = &copy->builder->memory;
    const ssi_placement map = {{{stretch[0], 0, 0, 0}, {0, stretch[1], 0, 0}, {0, 0, 0, 0}}};
    const bool turned = stretch[1] < 0;
    ssi_coedge *coedges = ssi_arena_take(memory, loop->count, sizeof *coedges);
    for (size_t i = 0; coedges && i < loop->count; ++i) {
        const ssi_coedge *old = &loop->coedges[turned ? loop->count - 1 - i : i];
        curve_draft pcurve;
        if (!watch_goes_on(copy->hook, 16 + old->pcurve.count) ||
            !ssi_spline_transform(memory, &old->pcurve, &map, 2, &pcurve))
            return false;
        coedges[i] =
            (ssi_coedge){.edge = old->edge == SSI_NO_INDEX ? SSI_NO_INDEX : copy->first_edge + old->edge,
                         .start = copy->first_vertex + (turned ? old->end : old->start),
                         .end = copy->first_vertex + (turned ? old->start : old->end),
                         .reversed = old->reversed != turned,
                         .straight = old->straight,
                         .pcurve = pcurve.spline,
                         .box = {{old->box[0][0] * stretch[0], old->box[0][1] * stretch[0]},
                                 {old->box[1][turned] * stretch[1], old->box[1][!turned] * stretch[1]}}};
    }
    loop->coedges = coedges;
    return coedges != NULL;
}

static const char *copy_name(const copying *copy, const char *name)
{
    return name && *name ? ssi_builder_keep_name(copy->builder, name) : copy->name;
}

static ssi_status copy_face(const copying *copy, ssi_face face, surface_copy surface)
{
    ssi_builder *builder = copy->builder;
    ssi_loop *loops = ssi_arena_copy(&builder->memory, face.loops, face.loop_count, sizeof *loops);
    face.name = copy_name(copy, face.name);
    if (!loops || !face.name)
        return SSI_NO_MEMORY;
    for (size_t i = 0; i < face.loop_count; ++i)
        if (!copy_loop(copy, surface.stretch, &loops[i]))
            return SSI_NO_MEMORY;
    face.loops = loops;
    face.surface = surface.surface;
    face.definition = surface.definition;
    face.reversed = face.reversed != (copy->hand * surface.stretch[1] < 0);
    face.shell += copy->first_shell;
    if (!copy->identity)
        ssi_face_describe(&face, builder->edges.items);
    return ARRAY_PUSH(&builder->scratch, builder->faces, face) ? SSI_OK : SSI_NO_MEMORY;
}

static ssi_status copy_faces(const copying *copy, const ssi_model *model, ssi_error *error)
{
    arena scratch = ssi_arena_create(&copy->builder->scratch.allocator);
    const size_t *leaders = ssi_model_surface_leaders(model, &scratch);
    surface_copy *surfaces = ssi_arena_take_zeroed(&scratch, model->face_count, sizeof *surfaces);
    ssi_status status = leaders && surfaces ? SSI_OK : SSI_NO_MEMORY;
    for (size_t i = 0; i < model->face_count && status == SSI_OK; ++i) {
        const ssi_face *face = &model->faces[i];
        status = leaders[i] == i ? copy_surface(copy, face, &surfaces[i], error) : SSI_OK;
        if (status == SSI_BAD_INPUT)
            (void)ssi_blame_face(face->name, face->source, error);
        if (status == SSI_OK)
            status = copy_face(copy, *face, surfaces[leaders[i]]);
    }
    ssi_arena_release(&scratch);
    return status;
}

static bool copy_all_but_faces(const copying *copy, const ssi_model *model)
{
    ssi_builder *builder = copy->builder;
    bool copied = true;
    for (size_t i = 0; copied && i < model->vertex_count; ++i) {
        ssi_vertex vertex = model->vertices[i];
        vertex.tolerance *= copy->scale;
        vec3_store(place_point(&copy->placement, vec3_load(model->vertices[i].xyz)), vertex.xyz);
        copied = watch_goes_on(copy->hook, 1) && ARRAY_PUSH(&builder->scratch, builder->vertices, vertex);
    }
    for (size_t i = 0; copied && i < model->edge_count; ++i)
        copied = copy_edge(copy, model->edges[i]);
    for (size_t i = 0; copied && i < model->shell_count; ++i) {
        ssi_shell shell = model->shells[i];
        shell.first_face += copy->first_face;
        shell.solid += shell.solid == SSI_NO_INDEX ? 0 : copy->first_solid;
        copied = ARRAY_PUSH(&builder->scratch, builder->shells, shell);
    }
    for (size_t i = 0; copied && i < model->solid_count; ++i) {
        ssi_solid solid = model->solids[i];
        solid.first_shell += copy->first_shell;
        solid.name = copy_name(copy, solid.name);
        copied = solid.name && ARRAY_PUSH(&builder->scratch, builder->solids, solid);
    }
    return copied;
}

ssi_status ssi_builder_append(ssi_builder *builder, const ssi_model *model, const ssi_placement *placement,
                              const char *name, ssi_error *error)
{
    if (ssi_builder_check_call(builder, model, "model", error) != SSI_OK ||
        ssi_check_name(name, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(&builder->hook.options);
    copying copy = {.builder = builder,
                    .hook = &hook,
                    .placement = {{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}},
                    .identity = true,
                    .scale = 1,
                    .hand = 1,
                    .name = ssi_builder_keep_name(builder, name),
                    .first_vertex = builder->vertices.count,
                    .first_edge = builder->edges.count,
                    .first_face = builder->faces.count,
                    .first_shell = builder->shells.count,
                    .first_solid = builder->solids.count};
    for (int i = 0; placement && i < 12; ++i)
        copy.identity =
            copy.identity && placement->matrix[i / 4][i % 4] == copy.placement.matrix[i / 4][i % 4];
    if (placement && read_placement(placement, &copy, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_status status =
        copy.name && copy_all_but_faces(&copy, model) ? copy_faces(&copy, model, error) : SSI_NO_MEMORY;
    status = watch_status(&hook, status);
    if (status != SSI_OK) {
        builder->vertices.count = copy.first_vertex;
        builder->edges.count = copy.first_edge;
        builder->faces.count = copy.first_face;
        builder->shells.count = copy.first_shell;
        builder->solids.count = copy.first_solid;
    } else if (model->in_millimetres) {
        builder->faces_in_millimetres += model->face_count;
    }
    return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
}
