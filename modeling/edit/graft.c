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

static void match_records(graft *job)
{
    const ssi_model *old = job->old;
    for (size_t i = 0; i < old->vertex_count; ++i)
        job->new_vertex[i] = i;
    for (size_t i = old->vertex_count; i < job->made->vertex_count; ++i) {
        ssi_vertex *vertex = &job->made->vertices[i];
        const size_t origin = vertex->source;
        ssi_vertex history = {.source = SSI_NO_INDEX, .operand = SSI_NO_INDEX, .parent = SSI_NO_INDEX};
        if (origin < old->vertex_count) {
            history = job->made->vertices[origin];
            job->new_vertex[origin] = i;
        }
        history.tolerance = greater(history.tolerance, vertex->tolerance);
        memcpy(history.xyz, vertex->xyz, sizeof history.xyz);
        *vertex = history;
    }
    for (size_t i = old->edge_count; i < job->made->edge_count; ++i) {
        const size_t origin = job->made->edges[i].source;
        if (origin < old->edge_count && job->part_count[origin]++ == 0)
            job->first_part[origin] = i;
    }
}

/* Appends the coedges that stand for one of the copy. */
static bool follow_parts(graft *job, ssi_coedge coedge, ssi_coedge *coedges, size_t *count)
{
    ssi_model *made = job->made;
    const size_t parts = coedge.edge == SSI_NO_INDEX ? 0 : job->part_count[coedge.edge];
    if (parts == 0) {
        coedge.start = job->new_vertex[coedge.start];
        coedge.end = job->new_vertex[coedge.end];
        coedges[(*count)++] = coedge;
    }
    for (size_t i = 0; i < parts; ++i) {
        ssi_coedge step = coedge;
        step.edge = job->first_part[coedge.edge] + (coedge.reversed ? parts - 1 - i : i);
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
static bool renumber_face(graft *job, bool copied, ssi_face *face, ssi_model *final)
{
    arena *memory = &job->made->memory;
    ssi_loop *loops = ssi_arena_copy(memory, face->loops, face->loop_count, sizeof *loops);
    for (ssi_loop *loop = loops; loops && loop < loops + face->loop_count; ++loop) {
        size_t room = loop->count;
        for (size_t i = 0; copied && i < loop->count; ++i)
            if (loop->coedges[i].edge != SSI_NO_INDEX && job->part_count[loop->coedges[i].edge] > 1)
                room += job->part_count[loop->coedges[i].edge] - 1;
        ssi_coedge *coedges = ssi_arena_take(memory, room, sizeof *coedges);
        if (!coedges)
            return false;
        for (size_t i = 0, count = 0; i < loop->count; ++i)
            if (!copied)
                coedges[i] = loop->coedges[i];
            else if (!follow_parts(job, loop->coedges[i], coedges, &count))
                return false;
        for (ssi_coedge *coedge = coedges; coedge < coedges + room; ++coedge) {
            coedge->start = place_of(job->vertex_place, coedge->start, &final->vertex_count);
            coedge->end = place_of(job->vertex_place, coedge->end, &final->vertex_count);
            if (coedge->edge != SSI_NO_INDEX)
                coedge->edge = place_of(job->edge_place, coedge->edge, &final->edge_count);
        }
        *loop = (ssi_loop){room, coedges};
    }
    face->loops = loops;
    return loops && watch_goes_on(&job->edit->hook, 32);
}

static bool place_face(graft *job, size_t index, ssi_model *final)
{
    const bool copied = index < job->old->face_count;
    ssi_face face = job->made->faces[index];
    const size_t origin = copied ? index : face.source;
    const edit_face *own = &job->edit->faces.items[origin];
    const bool inherits = own->parent != SSI_NO_INDEX;
    face.source = inherits ? job->made->faces[own->parent].source : own->source;
    face.operand = inherits ? job->made->faces[own->parent].operand : SSI_NO_INDEX;
    face.parent = inherits ? job->made->faces[own->parent].parent : SSI_NO_INDEX;
    face.shell = final->shell_count;
    if (!renumber_face(job, copied, &face, final))
        return false;
    job->edit->face_origins[final->face_count] = origin;
    final->faces[final->face_count++] = face;
    return true;
}

static void place_shell(const graft *job, ssi_shell shell, size_t index, ssi_model *final)
{
    const ssi_solid *solid = ssi_model_solid(job->made, shell.solid);
    if (solid && (job->old->solids[shell.solid].first_shell == index || final->solid_count == 0)) {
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
static bool place_faces(graft *job, ssi_model *final)
{
    const ssi_model *made = job->made;
    const edit_face *faces = job->edit->faces.items;
    size_t next = job->old->face_count;
    size_t first_new = next;
    while (first_new < made->face_count && made->faces[first_new].source < job->old->face_count)
        ++first_new;
    bool placed = true;
    for (size_t i = 0; i < job->old->shell_count && placed; ++i) {
        const ssi_shell *old = &job->old->shells[i];
        ssi_shell shell = {final->face_count, 0, job->edit->loose ? SSI_NO_INDEX : old->solid, false};
        for (size_t k = old->first_face; k < old->first_face + old->face_count; ++k) {
            if (!faces[k].touched && !faces[k].dropped)
                placed = placed && place_face(job, k, final);
            while (next < first_new && made->faces[next].source == k)
                placed = place_face(job, next++, final) && placed;
        }
        for (size_t k = first_new; k < made->face_count && placed; ++k)
            placed = faces[made->faces[k].source].shell != i || place_face(job, k, final);
        shell.face_count = final->face_count - shell.first_face;
        if (shell.face_count > 0)
            place_shell(job, shell, i, final);
    }
    return placed;
}

/* The history of the face on one side of a new edge. */
static ssi_parent face_beside(const graft *job, size_t edge, int side)
{
    const ssi_face *face =
        edge == SSI_NO_INDEX ? NULL : ssi_model_face(job->old, job->edit->edges.items[edge].faces[side]);
    const ssi_face *copy = face ? &job->made->faces[face - job->old->faces] : NULL;
    return copy ? (ssi_parent){copy->operand, copy->parent} : NO_PARENT;
}

static void place_edge(graft *job, size_t index, ssi_model *final)
{
    ssi_edge edge = job->made->edges[index];
    const size_t origin = index < job->old->edge_count ? index : edge.source;
    const size_t parent = origin == SSI_NO_INDEX ? origin : job->edit->edges.items[origin].parent;
    edge.source = parent == SSI_NO_INDEX ? parent : job->made->edges[parent].source;
    edge.operand = parent == SSI_NO_INDEX ? parent : job->made->edges[parent].operand;
    edge.parent = parent == SSI_NO_INDEX ? parent : job->made->edges[parent].parent;
    for (int side = 0; side < 2; ++side)
        edge.between[side] =
            parent == SSI_NO_INDEX ? face_beside(job, origin, side) : job->made->edges[parent].between[side];
    const size_t ends[2] = {edge.start, edge.end};
    const bool copied = index < job->old->edge_count;
    edge.start = job->vertex_place[copied ? job->new_vertex[ends[0]] : ends[0]] - 1;
    edge.end = job->vertex_place[copied ? job->new_vertex[ends[1]] : ends[1]] - 1;
    final->edges[job->edge_place[index] - 1] = edge;
    job->edit->edge_origins[job->edge_place[index] - 1] = origin;
}

static bool take_room(graft *job, ssi_model *final)
{
    arena *scratch = &job->edit->memory;
    ssi_model *made = job->made;
    job->new_vertex = ssi_arena_take(scratch, job->old->vertex_count, sizeof(size_t));
    job->first_part = ssi_arena_take(scratch, job->old->edge_count, sizeof(size_t));
    job->part_count = ssi_arena_take_zeroed(scratch, job->old->edge_count, sizeof(size_t));
    job->vertex_place = ssi_arena_take_zeroed(scratch, made->vertex_count, sizeof(size_t));
    job->edge_place = ssi_arena_take_zeroed(scratch, made->edge_count, sizeof(size_t));
    job->edit->edge_origins = ssi_arena_take(scratch, made->edge_count, sizeof(size_t));
    job->edit->face_origins = ssi_arena_take(scratch, made->face_count, sizeof(size_t));
    final->vertices = ssi_arena_take(&made->memory, made->vertex_count, sizeof *final->vertices);
    final->edges = ssi_arena_take(&made->memory, made->edge_count, sizeof *final->edges);
    final->faces = ssi_arena_take(&made->memory, made->face_count, sizeof *final->faces);
    final->shells = ssi_arena_take(&made->memory, made->shell_count, sizeof *final->shells);
    final->solids = ssi_arena_take(&made->memory, made->solid_count, sizeof *final->solids);
    return !scratch->failed && !made->memory.failed;
}

static bool graft_in(model_edit *edit, ssi_model *made)
{
    graft job = {edit, edit->model, .made = made};
    ssi_model final = {.in_millimetres = edit->model->in_millimetres};
    if (!take_room(&job, &final))
        return false;
    if (!edit->inherits)
        ssi_history_begin(made, 0);
    match_records(&job);
    if (!place_faces(&job, &final))
        return false;
    for (size_t i = 0; i < made->vertex_count; ++i)
        if (job.vertex_place[i])
            final.vertices[job.vertex_place[i] - 1] = made->vertices[i];
    for (size_t i = 0; i < made->edge_count; ++i)
        if (job.edge_place[i])
            place_edge(&job, i, &final);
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
