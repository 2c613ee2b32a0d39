/* Meshing the faces in turn, until none has an edge that changed after it was meshed. */
#include "modeling/tessellate/face.h"

#include "modeling/tessellate/edges.h"

#include <stdlib.h>
#include <string.h>

/* The share of the way into a triangle at which its side of a crease is looked at. */
static const double CREASE_STEP = 1e-3;

/* Each round of appeals quarters a sag, so these reach far below any tolerance. */
enum {
    MOST_APPEALS = 16
};

static void grant_appeals(face_work *work)
{
    for (size_t i = 0; i < work->segments.count; ++i) {
        const face_segment *segment = &work->segments.items[i];
        if (segment->appealed)
            ssi_tessellate_add_sample(work->context, segment->coedge->edge,
                                      (segment->range[0] + segment->range[1]) / 2);
    }
}

static bool keep_vertices(face_work *work, face_state *state)
{
    state->vertex_count = work->nodes.count - FRAME_NODES;
    state->vertices = ssi_arena_take(&work->context->memory, state->vertex_count, sizeof(face_vertex));
    for (size_t i = 0; state->vertices && i < state->vertex_count && context_goes_on(work->context); ++i) {
        const face_node *node = &work->nodes.items[i + FRAME_NODES];
        const spot *place = &node->place;
        const int vertex =
            node->vertex != NONE
                ? node->vertex
                : add_shared_vertex(work->context, add(work->face->surface->origin, place->point));
        state->vertices[i] = (face_vertex){{place->uv[0], place->uv[1]}, place->normal, vertex};
    }
    return !context_must_stop(work->context);
}

/* A triangle that is wound round twice, or the wrong way, is kept so: only then do the edges all pair up. */
static void keep_triangle(face_state *state, const int nodes[3], int winding)
{
    const face_triangle kept = {{nodes[0] - FRAME_NODES, nodes[winding > 0 ? 1 : 2] - FRAME_NODES,
                                 nodes[winding > 0 ? 2 : 1] - FRAME_NODES}};
    for (int k = 0; k < abs(winding); ++k)
        state->triangles[state->triangle_count++] = kept;
}

static bool keep_triangles(face_work *work, face_state *state)
{
    const delaunay *plane = &work->plane;
    size_t count = work->fillers.count;
    for (size_t t = 0; t < plane->triangles.count; ++t)
        count += (size_t)abs(plane->triangles.items[t].winding);
    state->triangles = ssi_arena_take(&work->context->memory, count, sizeof(face_triangle));
    if (!state->triangles)
        return false;
    state->triangle_count = 0;
    state->deviation = 0;
    state->missed = false;
    for (size_t i = 0; i < plane->triangles.count + work->fillers.count; ++i) {
        const bool filler = i >= plane->triangles.count;
        const int winding = filler ? 1 : plane->triangles.items[i].winding;
        if (!context_goes_on(work->context))
            return false;
        if (winding == 0)
            continue;
        int nodes[3];
        for (int k = 0; k < 3; ++k)
            nodes[k] = filler ? work->fillers.items[i - plane->triangles.count].corners[k]
                              : edge_from(plane, 3 * (int)i + k);
        double distance = filler ? HUGE_VAL : work->distances.items[i];
        if (distance > work->context->chord) {
            double limit = 0;
            distance = ssi_tessellate_measure(work, nodes, true, &limit).distance;
            state->missed |= distance > limit;
        }
        state->deviation = greater(state->deviation, distance);
        keep_triangle(state, nodes, winding);
    }
    return true;
}

/* A vertex on a crease has a normal on each side, so each triangle there gets a copy with its own. */
static bool part_at_creases(face_work *work, face_state *state)
{
    face_vertex *vertices = ssi_arena_take(&work->context->memory,
                                           state->vertex_count + 3 * state->triangle_count, sizeof *vertices);
    if (!vertices)
        return false;
    state->vertices = memcpy(vertices, state->vertices, state->vertex_count * sizeof *vertices);
    for (size_t i = 0; i < 3 * state->triangle_count; ++i) {
        if (!context_goes_on(work->context))
            return false;
        int *corners = state->triangles[i / 3].corners;
        face_vertex copy = vertices[corners[i % 3]];
        if (ssi_crease_at(work->surface, 0, copy.uv[0]) == NONE &&
            ssi_crease_at(work->surface, 1, copy.uv[1]) == NONE)
            continue;
        double inside[2];
        for (int d = 0; d < 2; ++d)
            inside[d] = copy.uv[d] + CREASE_STEP * (vertices[corners[0]].uv[d] + vertices[corners[1]].uv[d] +
                                                    vertices[corners[2]].uv[d] - 3 * copy.uv[d]);
        copy.normal = ssi_face_surface_spot(work->surface, inside).normal;
        corners[i % 3] = (int)state->vertex_count;
        vertices[state->vertex_count++] = copy;
    }
    return true;
}

static bool mesh_face(face_work *work, size_t index)
{
    face_state *state = &work->context->faces[index];
    work->face = &work->context->model->faces[index];
    work->surface = &state->surface;
    for (;; ++state->appeals) {
        work->appeals = state->appeals;
        work->may_appeal = state->appeals < MOST_APPEALS;
        work->appealed = false;
        if (context_must_stop(work->context) || !ssi_tessellate_outline(work) ||
            (!work->appealed && !(ssi_tessellate_creases(work) && ssi_tessellate_refine(work))))
            return false;
        if (!work->appealed)
            break;
        grant_appeals(work);
    }
    state->stale = false;
    return keep_vertices(work, state) && keep_triangles(work, state) &&
           (!work->surface->creased || part_at_creases(work, state));
}

/* Planes go first: they appeal most often, and cost least to mesh again. */
bool ssi_tessellate_faces(tessellation_context *context)
{
    const size_t count = context->model->face_count;
    face_work work = {.context = context, .plane.memory = &context->memory};
    bool first_round = true;
    for (bool changed = true; changed; first_round = false) {
        changed = first_round;
        for (size_t i = 0; i < count; ++i) {
            if (!context->faces[i].stale ||
                (first_round && !face_surface_is_flat(&context->faces[i].surface)))
                continue;
            if (!mesh_face(&work, i))
                return false;
            changed = true;
            if (context->options.progress && !first_round && i >= context->reported) {
                context->reported = i + 1;
                context->options.progress(context->options.user, (double)i / (double)count);
            }
        }
    }
    return true;
}
