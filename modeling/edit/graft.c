/* Finishing an edit. A builder makes a copy of the model and, beside it, the touched faces as a sheet. That
 * sheet is then grafted in: the copy's faces take its edges and vertices, and what is left over is removed.
 */
#include "modeling/edit/edit.h"
#include "modeling/edit/history.h"

#include <string.h>

typedef struct graft {
    model_edit *edit;
    const ssi_model *old;
    ssi_model *made;
    size_t *new_vertex; /* For each old one: itself, or the sheet's. */
    size_t *first_part; /* For each old edge: the first of its parts in the sheet, which follow in order. */
    size_t *part_count;
    size_t *vertex_place; /* One more than the final index; 0 while it is unused. */
    size_t *edge_place;
} graft;

static void match_records(graft *state)
{
    const ssi_model *old = state->old;
    for (size_t i = 0; i < old->vertex_count; ++i)
        state->new_vertex[i] = i;
    for (size_t i = old->vertex_count; i < state->made->vertex_count; ++i) {
        ssi_vertex *vertex = &state->made->vertices[i];
        const size_t origin = vertex->source;
        ssi_vertex history = {.source = SSI_NO_INDEX, .operand = SSI_NO_INDEX, .parent = SSI_NO_INDEX};
        if (origin < old->vertex_count) {
            history = state->made->vertices[origin];
            state->new_vertex[origin] = i;
        }
        history.tolerance = greater(history.tolerance, vertex->tolerance);
        memcpy(history.xyz, vertex->xyz, sizeof history.xyz);
        *vertex = history;
    }
    for (size_t i = old->edge_count; i < state->made->edge_count; ++i) {
        const size_t origin = state->made->edges[i].source;
        if (origin < old->edge_count && state->part_count[origin]++ == 0)
            state->first_part[origin] = i;
    }
}

/* Appends the coedges that stand for one of the copy. */
static bool follow_parts(graft *state, ssi_coedge coedge, ssi_coedge *coedges, size_t *count)
{
    ssi_model *made = state->made;
    const size_t parts = coedge.edge == SSI_NO_INDEX ? 0 : state->part_count[coedge.edge];
    if (parts == 0) {
        coedge.start = state->new_vertex[coedge.start];
        coedge.end = state->new_vertex[coedge.end];
        coedges[(*count)++] = coedge;
    }
    for (size_t i = 0; i < parts; ++i) {
        ssi_coedge step = coedge;
        step.edge = state->first_part[coedge.edge] + (coedge.reversed ? parts - 1 - i : i);
        ssi_edge *edge = &made->edges[step.edge];
        edge->tolerance = greater(edge->tolerance, made->edges[coedge.edge].tolerance);
        step.start = coedge.reversed ? edge->end : edge->start;
        step.end = coedge.reversed ? edge->start : edge->end;
        curve_draft part;
        if (parts > 1) {
            if (!ssi_spline_part(&made->memory, &coedge.pcurve, curve_low(&edge->curve),
                                 curve_high(&edge->curve), &part))
                return false;
            memcpy(part.points + (coedge.reversed ? 2 * (part.spline.count - 1) : 0),
                   i > 0 ? coedge_corner(&coedges[*count - 1], 1) : coedge_corner(&coedge, 0),
                   2 * sizeof *part.points);
            step.pcurve = part.spline;
            ssi_coedge_describe(&step);
        }
        coedges[(*count)++] = step;
    }
    return true;
}

static size_t place_of(size_t *places, size_t index, size_t *count)
{
    if (places[index] == 0)
        places[index] = ++*count;
    return places[index] - 1;
}

/* Gives a face loops of its own, with the final indices. */
static bool renumber_face(graft *state, bool copied, ssi_face *face, ssi_model *final)
{
    arena *memory = &state->made->memory;
    ssi_loop *loops = ssi_arena_copy(memory, face->loops, face->loop_count, sizeof *loops);
    for (ssi_loop *loop = loops; loops && loop < loops + face->loop_count; ++loop) {
        size_t room = loop->count;
        for (size_t i = 0; copied && i < loop->count; ++i)
            if (loop->coedges[i].edge != SSI_NO_INDEX && state->part_count[loop->coedges[i].edge] > 1)
                room += state->part_count[loop->coedges[i].edge] - 1;
        ssi_coedge *coedges = ssi_arena_take(memory, room, sizeof *coedges);
        if (!coedges)
            return false;
        for (size_t i = 0, count = 0; i < loop->count; ++i)
            if (!copied)
                coedges[i] = loop->coedges[i];
            else if (!follow_parts(state, loop->coedges[i], coedges, &count))
                return false;
        for (ssi_coedge *coedge = coedges; coedge < coedges + room; ++coedge) {
            coedge->start = place_of(state->vertex_place, coedge->start, &final->vertex_count);
            coedge->end = place_of(state->vertex_place, coedge->end, &final->vertex_count);
            if (coedge->edge != SSI_NO_INDEX)
                coedge->edge = place_of(state->edge_place, coedge->edge, &final->edge_count);
        }
        *loop = (ssi_loop){room, coedges};
    }
    face->loops = loops;
    return loops && watch_goes_on(&state->edit->hook, 32);
}

static bool place_face(graft *state, size_t index, ssi_model *final)
{
    const bool copied = index < state->old->face_count;
    ssi_face face = state->made->faces[index];
    const size_t origin = copied ? index : face.source;
    const edit_face *own = &state->edit->faces.items[origin];
    const bool inherits = own->parent != SSI_NO_INDEX;
    face.source = inherits ? state->made->faces[own->parent].source : own->source;
    face.operand = inherits ? state->made->faces[own->parent].operand : SSI_NO_INDEX;
    face.parent = inherits ? state->made->faces[own->parent].parent : SSI_NO_INDEX;
    face.shell = final->shell_count;
    if (!renumber_face(state, copied, &face, final))
        return false;
    state->edit->face_origins[final->face_count] = origin;
    final->faces[final->face_count++] = face;
    return true;
}

static void place_shell(const graft *state, ssi_shell shell, size_t index, ssi_model *final)
{
    const ssi_solid *solid = ssi_model_solid(state->made, shell.solid);
    if (solid && (state->old->solids[shell.solid].first_shell == index || final->solid_count == 0)) {
        final->solids[final->solid_count] = *solid;
        final->solids[final->solid_count].first_shell = final->shell_count;
        final->solids[final->solid_count++].shell_count = 0;
    }
    if (solid) {
        shell.solid = final->solid_count - 1;
        ++final->solids[shell.solid].shell_count;
    }
    final->shells[final->shell_count++] = shell;
}

/* The sheet's faces are in the order of the edit's: first those that replace old ones, and then the new. */
static bool place_faces(graft *state, ssi_model *final)
{
    const ssi_model *made = state->made;
    const edit_face *faces = state->edit->faces.items;
    size_t next = state->old->face_count;
    size_t first_new = next;
    while (first_new < made->face_count && made->faces[first_new].source < state->old->face_count)
        ++first_new;
    bool placed = true;
    for (size_t i = 0; i < state->old->shell_count && placed; ++i) {
        const ssi_shell *old = &state->old->shells[i];
        ssi_shell shell = {final->face_count, 0, state->edit->loose ? SSI_NO_INDEX : old->solid, false};
        for (size_t k = old->first_face; k < old->first_face + old->face_count; ++k) {
            if (!faces[k].touched && !faces[k].dropped)
                placed = placed && place_face(state, k, final);
            while (next < first_new && made->faces[next].source == k)
                placed = place_face(state, next++, final) && placed;
        }
        for (size_t k = first_new; k < made->face_count && placed; ++k)
            placed = faces[made->faces[k].source].shell != i || place_face(state, k, final);
        shell.face_count = final->face_count - shell.first_face;
        if (shell.face_count > 0)
            place_shell(state, shell, i, final);
    }
    return placed;
}

/* The history of the face on one side of a new edge. */
static ssi_parent face_beside(const graft *state, size_t edge, int side)
{
    const ssi_face *face =
        edge == SSI_NO_INDEX ? NULL : ssi_model_face(state->old, state->edit->edges.items[edge].faces[side]);
    const ssi_face *copy = face ? &state->made->faces[face - state->old->faces] : NULL;
    return copy ? (ssi_parent){copy->operand, copy->parent} : NO_PARENT;
}

static void place_edge(graft *state, size_t index, ssi_model *final)
{
    ssi_edge edge = state->made->edges[index];
    const size_t origin = index < state->old->edge_count ? index : edge.source;
    const size_t parent = origin == SSI_NO_INDEX ? origin : state->edit->edges.items[origin].parent;
    edge.source = parent == SSI_NO_INDEX ? parent : state->made->edges[parent].source;
    edge.operand = parent == SSI_NO_INDEX ? parent : state->made->edges[parent].operand;
    edge.parent = parent == SSI_NO_INDEX ? parent : state->made->edges[parent].parent;
    for (int side = 0; side < 2; ++side)
        edge.between[side] = parent == SSI_NO_INDEX ? face_beside(state, origin, side)
                                                    : state->made->edges[parent].between[side];
    const size_t ends[2] = {edge.start, edge.end};
    const bool copied = index < state->old->edge_count;
    edge.start = state->vertex_place[copied ? state->new_vertex[ends[0]] : ends[0]] - 1;
    edge.end = state->vertex_place[copied ? state->new_vertex[ends[1]] : ends[1]] - 1;
    final->edges[state->edge_place[index] - 1] = edge;
    state->edit->edge_origins[state->edge_place[index] - 1] = origin;
}

static bool take_room(graft *state, ssi_model *final)
{
    arena *scratch = &state->edit->memory;
    ssi_model *made = state->made;
    state->new_vertex = ssi_arena_take(scratch, state->old->vertex_count, sizeof(size_t));
    state->first_part = ssi_arena_take(scratch, state->old->edge_count, sizeof(size_t));
    state->part_count = ssi_arena_take_zeroed(scratch, state->old->edge_count, sizeof(size_t));
    state->vertex_place = ssi_arena_take_zeroed(scratch, made->vertex_count, sizeof(size_t));
    state->edge_place = ssi_arena_take_zeroed(scratch, made->edge_count, sizeof(size_t));
    state->edit->edge_origins = ssi_arena_take(scratch, made->edge_count, sizeof(size_t));
    state->edit->face_origins = ssi_arena_take(scratch, made->face_count, sizeof(size_t));
    final->vertices = ssi_arena_take(&made->memory, made->vertex_count, sizeof *final->vertices);
    final->edges = ssi_arena_take(&made->memory, made->edge_count, sizeof *final->edges);
    final->faces = ssi_arena_take(&made->memory, made->face_count, sizeof *final->faces);
    final->shells = ssi_arena_take(&made->memory, made->shell_count, sizeof *final->shells);
    final->solids = ssi_arena_take(&made->memory, made->solid_count, sizeof *final->solids);
    return !scratch->failed && !made->memory.failed;
}

static bool graft_in(model_edit *edit, ssi_model *made)
{
    graft state = {edit, edit->model, .made = made};
    ssi_model final = {.in_millimetres = edit->model->in_millimetres};
    if (!take_room(&state, &final))
        return false;
    if (!edit->inherits)
        ssi_history_begin(made, 0);
    match_records(&state);
    if (!place_faces(&state, &final))
        return false;
    for (size_t i = 0; i < made->vertex_count; ++i)
        if (state.vertex_place[i])
            final.vertices[state.vertex_place[i] - 1] = made->vertices[i];
    for (size_t i = 0; i < made->edge_count; ++i)
        if (state.edge_place[i])
            place_edge(&state, i, &final);
    final.memory = made->memory;
    *made = final;
    bool settled = ssi_model_list_uses(made, &made->memory);
    for (size_t i = 0; settled && i < made->shell_count; ++i)
        settled = ssi_shell_settle(made, i, false, &edit->memory);
    return settled;
}

/* The builder has checked the loops. A closed shell with a face that was copied still faces the way it did,
 * so only other shells need the full check, which measures every face. */
static ssi_status check_shells(const model_edit *edit, const ssi_model *made)
{
    for (const ssi_shell *shell = made->shells; shell < made->shells + made->shell_count; ++shell) {
        bool anchored = false;
        for (size_t i = shell->first_face; i < shell->first_face + shell->face_count && !anchored; ++i)
            anchored = !edit->faces.items[edit->face_origins[i]].touched;
        if (shell->solid != SSI_NO_INDEX && !(shell->closed && anchored))
            return ssi_model_check(made, edit->error);
    }
    return SSI_OK;
}

ssi_status ssi_edit_finish(model_edit *edit, ssi_model **result)
{
    ssi_builder *builder = NULL;
    ssi_model *made = NULL;
    ssi_status status = ssi_builder_create(&edit->options, &builder, edit->error);
    if (status == SSI_OK)
        status = ssi_builder_append(builder, edit->model, NULL, NULL, edit->error);
    if (status == SSI_OK)
        status = ssi_edit_draw_faces(edit, builder);
    if (status == SSI_OK)
        status = ssi_builder_finish(builder, &made, edit->error);
    ssi_builder_free(builder);
    if (status == SSI_OK)
        status = graft_in(edit, made) ? check_shells(edit, made) : SSI_NO_MEMORY;
    status = watch_status(&edit->hook, status);
    if (status != SSI_OK)
        ssi_model_free(made);
    *result = status == SSI_OK ? made : NULL;
    if (status == SSI_BAD_INPUT)
        return ssi_fail_within(edit->error, SSI_INCOMPLETE, "the result would not be valid");
    return status == SSI_INCOMPLETE ? status : ssi_report(edit->error, status);
}
