/* The loops of the touched faces, from the edges that name them. A half edge is 2 edge + side: the edge as
 * the face on that side runs along it. */
#include "modeling/edit/edit.h"

#include <string.h>

enum {
    EXTENSION_SAMPLES = 16 /* Of each new edge, from which the reach of a grown face is judged. */
};

typedef struct drawing {
    model_edit *edit;
    ssi_builder *builder;
    size_t *vertices; /* In the builder, or SSI_NO_INDEX. */
    size_t *edges;
    size_t *first_half;   /* For each face. */
    size_t *next_in_face; /* For each half edge. */
    size_t *first_out; /* For each vertex: a half edge of the current face that leaves it, and is unused. */
    size_t *next_out;
} drawing;

static size_t *take_indices(arena *memory, size_t count)
{
    size_t *indices = ssi_arena_take(memory, count, sizeof *indices);
    return indices ? memset(indices, 0xff, count * sizeof *indices) : NULL;
}

static size_t half_end(const drawing *state, size_t half, size_t end)
{
    return state->edit->edges.items[half / 2].ends[end ^ (half % 2)];
}

static ssi_status add_edge(drawing *state, size_t index)
{
    const model_edit *edit = state->edit;
    const edit_edge *edge = &edit->edges.items[index];
    ssi_status status = SSI_OK;
    for (int end = 0; end < 2 && status == SSI_OK; ++end) {
        const size_t vertex = edge->ends[end];
        double xyz[3];
        vec3_store(edit->vertices.items[vertex], xyz);
        if (state->vertices[vertex] == SSI_NO_INDEX)
            status =
                ssi_builder_add_vertex(state->builder, xyz, vertex, &state->vertices[vertex], edit->error);
    }
    const ssi_edge_input input = {state->vertices[edge->ends[0]], state->vertices[edge->ends[1]], edge->curve,
                                  edge->shape, .source = index};
    return status != SSI_OK || state->edges[index] != SSI_NO_INDEX
               ? status
               : ssi_builder_add_edge(state->builder, &input, &state->edges[index], edit->error);
}

/* The coedge that a half edge was in the model, if its curve and its face are the same; else NULL. */
static const ssi_coedge *old_coedge(const drawing *state, size_t half)
{
    const ssi_model *model = state->edit->model;
    const edit_edge *edge = &state->edit->edges.items[half / 2];
    for (size_t i = 0; !edge->changed && i < model->edges[edge->parent].use_count; ++i)
        if (model->edges[edge->parent].uses[i].face == edge->faces[half % 2])
            return model_coedge(model, model->edges[edge->parent].uses[i]);
    return NULL;
}

/* The model's edge that came after the parent of a half edge in its loop, or SSI_NO_INDEX. */
static size_t old_successor(const drawing *state, size_t half)
{
    const ssi_model *model = state->edit->model;
    const edit_edge *edge = &state->edit->edges.items[half / 2];
    const ssi_edge *parent = ssi_model_edge(model, edge->parent);
    for (size_t i = 0; parent && i < parent->use_count; ++i) {
        const ssi_edge_use use = parent->uses[i];
        const ssi_loop *loop = &model->faces[use.face].loops[use.loop];
        const size_t step = model->faces[use.face].reversed ? loop->count - 1 : 1;
        if (use.face == edge->faces[half % 2])
            return loop->coedges[(use.coedge + step) % loop->count].edge;
    }
    return SSI_NO_INDEX;
}

/* Where a face touches itself at a vertex, its loops must go on as they did. Puts the half edge that does so
 * first among those that leave the vertex, and says whether there is one. */
static bool prefer_successor(drawing *state, size_t half)
{
    const size_t successor = old_successor(state, half);
    size_t *first = &state->first_out[half_end(state, half, 1)];
    for (size_t *link = first; successor != SSI_NO_INDEX && *link != SSI_NO_INDEX;
         link = &state->next_out[*link]) {
        const size_t found = *link;
        if (state->edit->edges.items[found / 2].parent != successor)
            continue;
        *link = state->next_out[found];
        state->next_out[found] = *first;
        *first = found;
        return true;
    }
    return false;
}

/* Takes the half edges that lead from a vertex back to it. */
static ssi_status draw_loop(drawing *state, size_t start, bool keeps_pcurves, ssi_loop_input *loop)
{
    model_edit *edit = state->edit;
    ARRAY_OF(ssi_coedge_input) coedges = {0};
    size_t vertex = start;
    bool goes_on = false;
    do {
        const size_t half = state->first_out[vertex];
        const vec3 place = edit->vertices.items[vertex];
        if (half == SSI_NO_INDEX)
            return ssi_fail_at(edit->error, SSI_INCOMPLETE, place,
                               "the boundary of a face does not close near " POINT_FORMAT,
                               POINT_VALUES(place));
        state->first_out[vertex] = state->next_out[half];
        const ssi_status status = add_edge(state, half / 2);
        if (status != SSI_OK)
            return status;
        const ssi_coedge *old = keeps_pcurves ? old_coedge(state, half) : NULL;
        const ssi_coedge_input coedge = {state->edges[half / 2], half % 2,
                                         old ? old->pcurve : edit->edges.items[half / 2].pcurves[half % 2]};
        if (!ARRAY_PUSH(&edit->memory, coedges, coedge))
            return SSI_NO_MEMORY;
        vertex = half_end(state, half, 1);
        goes_on = prefer_successor(state, half);
    } while (goes_on || vertex != start);
    *loop = (ssi_loop_input){coedges.count, coedges.items, false};
    return SSI_OK;
}

static bool extend_to_new_edges(drawing *state, size_t face, const carrier *surface, ssi_definition *extended)
{
    model_edit *edit = state->edit;
    ARRAY_OF(vec3) points = {0};
    for (size_t half = state->first_half[face]; half != SSI_NO_INDEX; half = state->next_in_face[half]) {
        const edit_edge *edge = &edit->edges.items[half / 2];
        for (int i = 0; edge->changed && i <= EXTENSION_SAMPLES; ++i) {
            const double t = curve_parameter(&edge->curve, (double)i / EXTENSION_SAMPLES);
            if (!ARRAY_PUSH(&edit->memory, points, curve_point(&edge->curve, t)))
                return false;
        }
    }
    return ssi_extend_surface(&edit->memory, surface, points.items, points.count, EXTENSION_SAMPLES + 1,
                              extended);
}

static ssi_status add_surface(drawing *state, size_t index, ssi_face_input *input)
{
    model_edit *edit = state->edit;
    const carrier *surface = ssi_edit_carrier(edit, index);
    if (!surface)
        return SSI_NO_MEMORY;
    ssi_definition definition = *surface->definition;
    if (surface->surface && edit->faces.items[index].grown &&
        !extend_to_new_edges(state, index, surface, &definition))
        return SSI_NO_MEMORY;
    input->reversed = surface->reversed;
    return ssi_builder_add_surface(state->builder, &definition, !surface->surface, &input->surface,
                                   edit->error);
}

static ssi_status draw_face(drawing *state, size_t index)
{
    model_edit *edit = state->edit;
    ssi_face_input input = {.source = index};
    ssi_status status = add_surface(state, index, &input);
    const edit_face *face = &edit->faces.items[index];
    const bool keeps_pcurves = face->parent != SSI_NO_INDEX && !carrier_is(&face->surface, SSI_PLANE) &&
                               face->surface.definition == edit->model->faces[face->parent].definition;
    input.name = face->parent == SSI_NO_INDEX ? face->name : edit->model->faces[face->parent].name;
    for (size_t half = state->first_half[index]; half != SSI_NO_INDEX; half = state->next_in_face[half]) {
        state->next_out[half] = state->first_out[half_end(state, half, 0)];
        state->first_out[half_end(state, half, 0)] = half;
    }
    ARRAY_OF(ssi_loop_input) loops = {0};
    for (size_t half = state->first_half[index]; half != SSI_NO_INDEX; half = state->next_in_face[half]) {
        while (status == SSI_OK && state->first_out[half_end(state, half, 0)] != SSI_NO_INDEX) {
            ssi_loop_input loop = {0};
            status = draw_loop(state, half_end(state, half, 0), keeps_pcurves, &loop);
            if (status == SSI_OK && !ARRAY_PUSH(&edit->memory, loops, loop))
                status = SSI_NO_MEMORY;
        }
    }
    input.loop_count = loops.count;
    input.loops = loops.items;
    return status == SSI_OK ? ssi_builder_add_face(state->builder, &input, edit->error) : status;
}

ssi_status ssi_edit_draw_faces(model_edit *edit, ssi_builder *builder)
{
    arena *memory = &edit->memory;
    const size_t halves = 2 * edit->edges.count;
    drawing state = {edit, builder, .vertices = take_indices(memory, edit->vertices.count)};
    state.edges = take_indices(memory, edit->edges.count);
    state.first_half = take_indices(memory, edit->faces.count);
    state.next_in_face = take_indices(memory, halves);
    state.first_out = take_indices(memory, edit->vertices.count);
    state.next_out = take_indices(memory, halves);
    if (memory->failed)
        return SSI_NO_MEMORY;
    for (size_t half = halves; half-- > 0;) {
        const edit_edge *edge = &edit->edges.items[half / 2];
        const size_t face = edge->faces[half % 2];
        if (!edit_edge_bounds(edge) || face == SSI_NO_INDEX)
            continue;
        state.next_in_face[half] = state.first_half[face];
        state.first_half[face] = half;
    }
    ssi_status status = SSI_OK;
    for (size_t i = 0; i < edit->faces.count && status == SSI_OK; ++i)
        if (edit->faces.items[i].touched && !edit->faces.items[i].dropped)
            status = watch_goes_on(&edit->hook, 256) ? draw_face(&state, i) : SSI_CANCELLED;
    return status;
}
