/* Faces, and bounded surfaces that stand for faces. */
#include "exchange/step/reader.h"
#include "kernel/curve/curve.h"

#include <string.h>

typedef struct face_draft {
    ssi_face_input input;
    ssi_loop_input *loops; /* With room for one more. */
    bool whole;            /* No loop takes the place of the surface's own border. */
} face_draft;

const char *ssi_step_item_name(const step_reader *reader, const step_entity *item)
{
    const char *name = ssi_step_text(item, 0, reader->file->values);
    return name[0] == '\0' || strcmp(name, "NONE") == 0 ? reader->name : name;
}

static void read_loops(step_reader *reader, const step_entity *list, step_type type, face_draft *draft)
{
    draft->loops = ssi_step_take(reader->file, reader->file->values, list->count + 1, sizeof *draft->loops);
    size_t outer_count = 0;
    for (size_t i = 0; draft->loops && i < list->count; ++i) {
        const step_entity entity = ssi_step_follow(list, i, type);
        const ssi_loop_input loop =
            type == STEP_FACE_BOUND ? ssi_step_bound(reader, &entity) : ssi_step_boundary(reader, &entity);
        draft->loops[draft->input.loop_count] = loop;
        draft->input.loop_count += loop.count > 0;
        outer_count += loop.outer;
    }
    /* Some writers call every loop outer. */
    for (size_t i = 0; outer_count > 1 && i < draft->input.loop_count; ++i)
        draft->loops[i].outer = false;
    draft->whole = draft->input.loop_count == 0;
}

static void add_window(step_reader *reader, const step_surface *surface, face_draft *draft)
{
    step_file *file = reader->file;
    ssi_coedge_input *sides = ssi_step_take(file, file->values, 4, sizeof *sides);
    const double *u = surface->window[0], *v = surface->window[1];
    const double corners[5][2] = {{u[0], v[0]}, {u[1], v[0]}, {u[1], v[1]}, {u[0], v[1]}, {u[0], v[0]}};
    for (size_t i = 0; sides && i < 4; ++i) {
        curve_draft side;
        if (!ssi_step_allocated(file,
                                ssi_spline_segment(file->values, 2, corners[i], corners[i + 1], 0, 1, &side)))
            return;
        sides[i] = (ssi_coedge_input){.edge = SSI_NO_INDEX, .pcurve = side.spline};
    }
    draft->loops[draft->input.loop_count++] = (ssi_loop_input){4, sides, true};
    draft->input.sense = SSI_LOOPS_UNORIENTED;
}

static void add_surface(step_reader *reader, const step_entity *entity, const ssi_definition *definition,
                        face_draft *draft)
{
    if (step_ok(reader->file))
        (void)ssi_step_check(entity, ssi_builder_add_surface(reader->builder, definition, !draft->whole,
                                                             &draft->input.surface, reader->file->error));
}

static void read_surface(step_reader *reader, const step_entity *owner, step_instance *instance,
                         face_draft *draft)
{
    if (!instance || !draft->loops)
        return;
    const bool shareable =
        ssi_step_is_a(instance->type, STEP_B_SPLINE_SURFACE) && instance != owner->instance;
    if (shareable && instance->slot > 0 && instance->slot < STEP_FIRST_STAMP) {
        draft->input.surface = instance->slot - 1;
        return;
    }
    const step_entity entity = ssi_step_open(reader->file, instance);
    const step_surface surface = ssi_step_surface(reader, &entity, draft->whole);
    if (draft->whole && surface.endless)
        ssi_step_fail(owner, "its surface is endless, and no edge bounds it");
    add_surface(reader, &entity, &surface.definition, draft);
    draft->input.reversed ^= surface.flipped;
    if (surface.windowed)
        add_window(reader, &surface, draft);
    if (shareable && instance->slot == 0)
        ssi_step_share(reader, instance, draft->input.surface);
}

/* A face of a faceted B-rep may have no surface. Its plane's normal is the sum of its loops' areas. */
static void add_polygon_plane(step_reader *reader, const step_entity *face, face_draft *draft)
{
    const step_entity bounds = ssi_step_list(face, 1);
    vec3 origin = {0, 0, 0}, normal = {0, 0, 0};
    for (size_t i = 0; i < bounds.count; ++i) {
        const step_entity bound = ssi_step_follow(&bounds, i, STEP_FACE_BOUND);
        const step_entity loop = ssi_step_follow(&bound, 1, STEP_POLY_LOOP);
        const step_entity points = ssi_step_list(&loop, 1);
        const double sense = ssi_step_flag(&bound, 2) ? 1 : -1;
        origin = ssi_step_point(&points, 0, reader->units.length);
        vec3 previous = {0, 0, 0};
        for (size_t k = 1; k < points.count; ++k) {
            const vec3 spoke = sub(ssi_step_point(&points, k, reader->units.length), origin);
            normal = add_scaled(normal, sense, cross(previous, spoke));
            previous = spoke;
        }
    }
    if (!(norm(normal) > 0))
        ssi_step_fail(face, "it has no surface, and its loops enclose no area");
    ssi_definition plane = {.type = SSI_DEFINITION_ANALYTIC, .analytic = {.type = SSI_PLANE}};
    vec3_store(origin, plane.analytic.origin);
    vec3_store(unit(normal), plane.analytic.axis);
    vec3_store(perpendicular(normal), plane.analytic.ref);
    add_surface(reader, face, &plane, draft);
}

/* The face that holds the surface of a subface; any other face itself. */
static step_entity face_with_surface(const step_entity *face, bool *reversed)
{
    step_entity parent = *face;
    for (int depth = 0; parent.type == STEP_SUBFACE || parent.type == STEP_ORIENTED_FACE; ++depth) {
        if (depth == DEEPEST_NESTING)
            ssi_step_fail(face, "its parents are circular, or nested more than %d deep", DEEPEST_NESTING);
        *reversed ^= parent.type == STEP_ORIENTED_FACE && !ssi_step_flag(&parent, 3);
        parent = ssi_step_follow(&parent, 2, STEP_FACE);
        if (parent.instance && parent.instance->slot == 0)
            parent.instance->slot = 1; /* So that it is not taken for a face that nothing lists. */
    }
    return parent;
}

static void read_face(step_reader *reader, const step_entity *face, face_draft *draft)
{
    if (face->type == STEP_CURVE_BOUNDED_SURFACE) {
        const step_entity boundaries = ssi_step_list(face, 2);
        read_loops(reader, &boundaries, STEP_COMPOSITE_CURVE, draft);
        draft->whole |= ssi_step_flag(face, 3);
        draft->input.sense = draft->whole ? SSI_LOOPS_ALL_HOLES : SSI_LOOPS_BY_FACE;
        read_surface(reader, face, ssi_step_reference(face, 1, STEP_SURFACE), draft);
    } else if (ssi_step_is_a(face->type, STEP_SURFACE)) {
        read_loops(reader, &(step_entity){.file = reader->file}, STEP_FACE_BOUND, draft);
        read_surface(reader, face, face->instance, draft);
    } else {
        const step_entity bounds = ssi_step_list(face, 1);
        if (ssi_step_is_a(face->type, STEP_FACE_SURFACE))
            reader->face_surface = ssi_step_reference(face, 2, STEP_SURFACE);
        read_loops(reader, &bounds, STEP_FACE_BOUND, draft);
        reader->face_surface = NULL;
        bool reversed = false;
        const step_entity parent = face_with_surface(face, &reversed);
        if (!ssi_step_is_a(parent.type, STEP_FACE_SURFACE)) {
            add_polygon_plane(reader, face, draft);
            return;
        }
        draft->input.reversed = reversed == ssi_step_flag(&parent, 3);
        read_surface(reader, face, ssi_step_reference(&parent, 2, STEP_SURFACE), draft);
    }
}

void ssi_step_add_face(step_reader *reader, const step_entity *face, bool reversed)
{
    face_draft draft = {
        .input = {.name = ssi_step_item_name(reader, face), .source = (size_t)face->instance->id}};
    read_face(reader, face, &draft);
    if (!step_ok(reader->file))
        return;
    /* Turning a face over turns its loops too, so that it stays on their left. */
    draft.input.reversed ^= reversed;
    for (size_t i = 0; reversed && i < draft.input.loop_count; ++i)
        ssi_step_reverse_loop(reader, &draft.loops[i]);
    draft.input.loops = draft.loops;
    if (step_ok(reader->file))
        (void)ssi_step_check(face, ssi_builder_add_face(reader->builder, &draft.input, reader->file->error));
}
