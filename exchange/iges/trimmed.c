/* Faces that stand alone: whole, bounded (143) and trimmed (144) surfaces, and bounded planes (108, 402). */
#include "exchange/iges/boundary.h"
#include "kernel/base/error.h"

typedef struct face_draft {
    iges_reader *reader;
    const added_surface *base;
    ssi_placement placement;
    bool other_form; /* The usual form of the loops has failed. */
    ARRAY_OF(ssi_loop_input) loops;
} face_draft;

static ssi_status push_loop(face_draft *face, const ssi_coedge_input *coedges, size_t count, bool outer)
{
    const ssi_loop_input loop = {count, coedges, outer};
    const bool pushed = ARRAY_PUSH(&face->reader->scratch, face->loops, loop);
    return pushed ? SSI_OK : ssi_report(face->reader->file.error, SSI_NO_MEMORY);
}

/* Adds the loop that a parameter points to. */
static ssi_status add_loop(face_draft *face, const iges_entity *holder, size_t index,
                           const ssi_placement *placement, bool outer)
{
    iges_reader *reader = face->reader;
    iges_boundary loop;
    TRY(ssi_iges_follow_boundary(reader, holder, index, placement, &loop));
    bool by_pcurves = false;
    TRY(ssi_iges_choose_form(reader, face->base, face->other_form, &loop, &by_pcurves));
    const iges_path *path = by_pcurves ? &loop.in_parameters : &loop.in_space;
    ssi_coedge_input *coedges = ssi_arena_take(&reader->scratch, path->count, sizeof *coedges);
    if (!coedges)
        return ssi_report(reader->file.error, SSI_NO_MEMORY);
    for (size_t i = 0; i < path->count; ++i) {
        const iges_piece *piece = &path->items[i];
        TRY(ssi_iges_go_on(&reader->file, 32 + piece->spline.count));
        coedges[i] = (ssi_coedge_input){.edge = SSI_NO_INDEX};
        if (by_pcurves) {
            coedges[i].pcurve = piece->spline;
            continue;
        }
        const ssi_edge_input edge = {.source = SSI_NO_INDEX,
                                     .start = SSI_NO_INDEX,
                                     .end = SSI_NO_INDEX,
                                     .curve = piece->spline,
                                     .shape = piece->shape};
        TRY(ssi_iges_within(
            &reader->file, loop.entity,
            ssi_builder_add_edge(reader->part.builder, &edge, &coedges[i].edge, reader->file.error)));
    }
    return push_loop(face, coedges, path->count, outer);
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
