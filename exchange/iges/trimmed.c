/* Faces that stand alone: whole, bounded (143) and trimmed (144) surfaces, and bounded planes (108, 402).
 *
 * A loop may be given both in space and in the surface's parameters. The curves in space are exact and need
 * no convention. But these loops have no direction, so only p-curves tell which part of a closed surface is
 * meant, and on a spline surface they spare a search. There they are used, provided that they match the
 * curves in space. */
#include "exchange/iges/reader.h"
#include "kernel/error.h"
#include "kernel/spline.h"

/* The two forms of a loop match if they lie within this share of its size. Approximation stays below it, and
 * a mistaken convention is far above. */
static const double matching_share = 1e-2;

/* A piece shorter than this share of its loop is a point, such as a pole, written with noise. */
static const double point_share = 1e-9;

enum {
    MATCHING_SAMPLES = 8
};

typedef struct boundary {
    const iges_entity *entity;
    iges_path in_space, in_parameters;
    bool prefers_space;
} boundary;

typedef struct face_draft {
    iges_reader *reader;
    const added_surface *base;
    ssi_placement placement;
    bool other_form; /* The usual form of the loops has failed. */
    ARRAY_OF(ssi_loop_input) loops;
} face_draft;

static ssi_status follow_pcurves(iges_reader *reader, size_t index, boundary *loop)
{
    const ssi_placement identity = ssi_iges_scaling(1, (vec3){0, 0, 0});
    return ssi_iges_follow_path(&reader->file, loop->entity, index, &identity, &reader->scratch,
                                &loop->in_parameters);
}

/* Entity 142: how it was made, the surface, the p-curve, the curve in space, and which is preferred. */
static ssi_status read_curve_on_surface(iges_reader *reader, const ssi_placement *placement, boundary *loop)
{
    const iges_entity *entity = loop->entity;
    if (iges_real(entity, 3) != 0)
        TRY(follow_pcurves(reader, 3, loop));
    if (iges_real(entity, 4) != 0)
        TRY(ssi_iges_follow_path(&reader->file, entity, 4, placement, &reader->scratch, &loop->in_space));
    loop->prefers_space = iges_real(entity, 5) == 2;
    return SSI_OK;
}

/* Entity 141: for each curve in space, its sense and its p-curves. The builder finds the senses again. */
static ssi_status read_boundary(iges_reader *reader, const ssi_placement *placement, boundary *loop)
{
    const iges_entity *entity = loop->entity;
    size_t count = 0, at = 5;
    bool every_pcurve = true;
    TRY(ssi_iges_count(&reader->file, entity, 4, 3, &count));
    for (size_t i = 0; i < count; ++i) {
        size_t pcurves = 0;
        TRY(ssi_iges_follow_path(&reader->file, entity, at, placement, &reader->scratch, &loop->in_space));
        TRY(ssi_iges_count(&reader->file, entity, at + 2, 1, &pcurves));
        for (size_t k = 0; k < pcurves; ++k)
            TRY(follow_pcurves(reader, at + 3 + k, loop));
        every_pcurve &= pcurves > 0;
        at += 3 + pcurves;
    }
    if (!every_pcurve)
        loop->in_parameters.count = 0;
    loop->prefers_space = iges_real(entity, 2) == 1;
    return SSI_OK;
}

static double size_of(const iges_path *path)
{
    if (path->count == 0)
        return 0;
    box3 box = ssi_spline_box(&path->items[0].spline);
    for (size_t i = 1; i < path->count; ++i)
        box = box_union(box, ssi_spline_box(&path->items[i].spline));
    return box_diagonal(box);
}

static void drop_points(iges_path *path)
{
    const double least = point_share * size_of(path);
    size_t kept = 0;
    for (size_t i = 0; i < path->count; ++i) {
        if (box_diagonal(ssi_spline_box(&path->items[i].spline)) > least)
            path->items[kept++] = path->items[i];
    }
    path->count = kept;
}

static bool passes_near(const iges_path *path, vec3 point, double margin)
{
    for (size_t i = 0; i < path->count; ++i) {
        const ssi_spline *spline = &path->items[i].spline;
        if (boxes_within(ssi_spline_box(spline), box_of_point(point), margin) &&
            distance(curve_point(spline, ssi_spline_nearest(spline, point)), point) <= margin)
            return true;
    }
    return false;
}

static ssi_status prepare_surface(iges_reader *reader, const added_surface *base)
{
    if (reader->prepared_from == base)
        return SSI_OK;
    ssi_surface_free(reader->prepared);
    const ssi_status status = ssi_surface_create(&base->surface.definition, &reader->scratch.allocator,
                                                 &reader->prepared, reader->file.error);
    reader->prepared_from = status == SSI_OK ? base : NULL;
    return ssi_iges_within(&reader->file, base->surface.entity, status);
}

/* Most samples must match, not all: the curves in space may leave out a seam. */
static ssi_status forms_match(const face_draft *face, const boundary *loop, bool *match)
{
    iges_reader *reader = face->reader;
    TRY(prepare_surface(reader, face->base));
    const double margin =
        greater(matching_share * size_of(&loop->in_space), reader->file.resolution * reader->file.unit);
    size_t matches = 0;
    for (size_t i = 0; i < MATCHING_SAMPLES; ++i) {
        const double along = ((double)i + 0.5) / MATCHING_SAMPLES * (double)loop->in_parameters.count;
        const ssi_spline *pcurve = &loop->in_parameters.items[(size_t)along].spline;
        const vec3 uv = curve_point(pcurve, curve_parameter(pcurve, along - floor(along)));
        double point[3];
        ssi_surface_evaluate(reader->prepared, uv.x, uv.y, point, NULL, NULL);
        matches += passes_near(&loop->in_space, vec3_load(point), margin);
    }
    *match = 2 * matches >= MATCHING_SAMPLES;
    return SSI_OK;
}

static bool favours_pcurves(const iges_surface *surface)
{
    const ssi_definition *definition = &surface->definition;
    if (definition->type == SSI_DEFINITION_ANALYTIC)
        return definition->analytic.type == SSI_SPHERE || definition->analytic.type == SSI_TORUS;
    return definition->type != SSI_DEFINITION_EXTRUDED;
}

static ssi_status choose_form(const face_draft *face, boundary *loop, bool *by_pcurves)
{
    const iges_surface *surface = &face->base->surface;

    drop_points(&loop->in_space);
    drop_points(&loop->in_parameters);
    *by_pcurves =
        loop->in_space.count == 0 || (!loop->prefers_space && favours_pcurves(surface)) != face->other_form;
    /* An unbounded surface cannot be prepared, so there the p-curves cannot be checked. */
    *by_pcurves &= loop->in_space.count == 0 || !surface->unbounded;
    if (*by_pcurves)
        TRY(ssi_iges_map_path(&face->reader->file, surface, &face->reader->scratch, &loop->in_parameters,
                              by_pcurves));
    if (loop->in_space.count > 0)
        return *by_pcurves ? forms_match(face, loop, by_pcurves) : SSI_OK;
    if (*by_pcurves)
        return SSI_OK;
    return ssi_iges_fail(&face->reader->file, loop->entity, "the loop has no curve in space, and %s",
                         loop->in_parameters.count > 0 ? "its p-curves do not fit the surface's parameters"
                                                       : "no p-curve");
}

static ssi_status push_loop(face_draft *face, const ssi_coedge_input *coedges, size_t count, bool outer)
{
    const ssi_loop_input loop = {count, coedges, outer};
    const bool pushed = ARRAY_PUSH(&face->reader->scratch, face->loops, loop);
    return pushed ? SSI_OK : ssi_report(face->reader->file.error, SSI_NO_MEMORY);
}

static ssi_status add_boundary(face_draft *face, boundary *loop, bool outer)
{
    iges_reader *reader = face->reader;
    bool by_pcurves = false;
    TRY(choose_form(face, loop, &by_pcurves));
    const iges_path *path = by_pcurves ? &loop->in_parameters : &loop->in_space;
    ssi_coedge_input *coedges = ssi_arena_take(&reader->scratch, path->count, sizeof *coedges);
    if (!coedges)
        return ssi_report(reader->file.error, SSI_NO_MEMORY);
    for (size_t i = 0; i < path->count; ++i) {
        const iges_piece *piece = &path->items[i];
        coedges[i] = (ssi_coedge_input){.edge = SSI_NO_INDEX};
        if (by_pcurves) {
            coedges[i].pcurve = piece->spline;
            continue;
        }
        const ssi_edge_input edge = {
            .start = SSI_NO_INDEX, .end = SSI_NO_INDEX, .curve = piece->spline, .shape = piece->shape};
        TRY(ssi_iges_within(
            &reader->file, loop->entity,
            ssi_builder_add_edge(reader->part.builder, &edge, &coedges[i].edge, reader->file.error)));
    }
    return push_loop(face, coedges, path->count, outer);
}

/* Adds the loop that a parameter points to: entity 141 or 142, or a closed curve in space. */
static ssi_status add_loop(face_draft *face, const iges_entity *holder, size_t index,
                           const ssi_placement *outer, bool is_outer)
{
    iges_reader *reader = face->reader;
    iges_entity *entity = NULL;
    TRY(ssi_iges_follow(&reader->file, holder, index, 0, &entity));
    ssi_placement placement;
    TRY(iges_placement_of(&reader->file, entity, outer, &placement));
    boundary loop = {.entity = entity};
    if (entity->type == IGES_CURVE_ON_SURFACE)
        TRY(read_curve_on_surface(reader, &placement, &loop));
    else if (entity->type == IGES_BOUNDARY)
        TRY(read_boundary(reader, &placement, &loop));
    else
        TRY(ssi_iges_follow_path(&reader->file, holder, index, outer, &reader->scratch, &loop.in_space));
    return add_boundary(face, &loop, is_outer);
}

static ssi_status add_plane_loop(face_draft *face, const iges_entity *plane, bool is_outer)
{
    ssi_placement placement;
    TRY(iges_placement_of(&face->reader->file, plane, &face->placement, &placement));
    return add_loop(face, plane, 5, &placement, is_outer);
}

static ssi_status add_range_loop(face_draft *face)
{
    const iges_surface *surface = &face->base->surface;
    const double *u = surface->range[0], *v = surface->range[1];
    const double corners[4][2] = {{u[0], v[0]}, {u[1], v[0]}, {u[1], v[1]}, {u[0], v[1]}};
    arena *scratch = &face->reader->scratch;
    ssi_coedge_input *coedges = ssi_arena_take(scratch, 4, sizeof *coedges);
    for (size_t i = 0; i < 4; ++i) {
        curve_draft side;
        if (!coedges || !ssi_spline_segment(scratch, 2, corners[i], corners[(i + 1) % 4], 0, 1, &side))
            return ssi_report(face->reader->file.error, SSI_NO_MEMORY);
        coedges[i] = (ssi_coedge_input){.edge = SSI_NO_INDEX, .pcurve = side.spline};
    }
    return push_loop(face, coedges, 4, true);
}

/* Adds the surface's own boundary as the outer loop, unless that is the border of its domain. */
static ssi_status add_natural_loop(face_draft *face, const iges_entity *entity)
{
    const iges_surface *surface = &face->base->surface;
    if (surface->entity->type == IGES_PLANE && iges_real(surface->entity, 5) != 0)
        return add_plane_loop(face, surface->entity, true);
    if (surface->endless)
        return ssi_iges_fail(&face->reader->file, entity, "it has no outer loop, and its surface has no end");
    for (size_t i = 0; i < 4; ++i) {
        if (surface->range[i / 2][i % 2] != surface->domain[i / 2][i % 2])
            return add_range_loop(face);
    }
    return SSI_OK;
}

/* Where each kind of face points to its surface and lists its loops. */
typedef struct face_layout {
    size_t surface, outer, count, first;
} face_layout;

static face_layout layout_of(const iges_entity *entity)
{
    switch (entity->type) {
    case IGES_TRIMMED_SURFACE:
        return (face_layout){.surface = 1, .outer = 4, .count = 3, .first = 5};
    case IGES_BOUNDED_SURFACE:
        return (face_layout){.surface = 2, .count = 3, .first = 4};
    case IGES_ASSOCIATIVITY:
        return (face_layout){.surface = 3, .count = 2, .first = 4};
    default:
        return (face_layout){0};
    }
}

static ssi_status add_loops(face_draft *face, const iges_entity *entity, ssi_loop_sense *sense)
{
    iges_file *file = &face->reader->file;
    const face_layout layout = layout_of(entity);
    size_t count = 0;
    if (layout.count)
        TRY(ssi_iges_count(file, entity, layout.count, 1, &count));
    const bool lists_outer = entity->type == IGES_BOUNDED_SURFACE && count > 0;
    if (layout.outer && iges_real(entity, layout.outer) != 0)
        TRY(add_loop(face, entity, layout.outer, &face->placement, true));
    else if (!lists_outer)
        TRY(add_natural_loop(face, entity));
    *sense = lists_outer || face->loops.count > 0 ? SSI_LOOPS_UNORIENTED : SSI_LOOPS_ALL_HOLES;
    for (size_t index = layout.first; index < layout.first + count; ++index) {
        iges_entity *hole = NULL;
        if (entity->type == IGES_ASSOCIATIVITY)
            TRY(ssi_iges_follow(file, entity, index, IGES_PLANE, &hole));
        TRY(hole ? add_plane_loop(face, hole, false)
                 : add_loop(face, entity, index, &face->placement, false));
    }
    return SSI_OK;
}

static ssi_status add_in_form(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer,
                              bool other_form)
{
    ssi_placement placement = *outer;
    iges_entity *surface = NULL;
    if (layout_of(entity).surface) {
        TRY(ssi_iges_follow(&reader->file, entity, layout_of(entity).surface, 0, &surface));
        TRY(iges_placement_of(&reader->file, entity, outer, &placement));
    }
    const added_surface *base = NULL;
    TRY(ssi_iges_add_surface(reader, surface ? surface : entity, &placement, &base));
    face_draft face = {.reader = reader, .base = base, .placement = placement, .other_form = other_form};
    ssi_face_input input = {.surface = face.base->index, .reversed = face.base->surface.flipped};
    TRY(add_loops(&face, entity, &input.sense));
    input.loop_count = face.loops.count;
    input.loops = face.loops.items;
    return ssi_iges_add_face(reader, entity, &input);
}

static ssi_status try_alone(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer)
{
    const iges_part part = reader->part;
    ssi_model *model = NULL;
    ssi_status status = ssi_iges_begin_part(reader);
    if (status == SSI_OK)
        status = add_in_form(reader, entity, outer, false);
    status = ssi_iges_end_part(reader, status, &part, &model);
    ssi_model_free(model);
    return status;
}

ssi_status ssi_iges_add_trimmed(iges_reader *reader, const iges_entity *entity, const ssi_placement *outer)
{
    const ssi_status trial = reader->careful ? try_alone(reader, entity, outer) : SSI_OK;
    if (trial != SSI_OK && trial != SSI_BAD_INPUT)
        return trial;
    return add_in_form(reader, entity, outer, trial == SSI_BAD_INPUT);
}
