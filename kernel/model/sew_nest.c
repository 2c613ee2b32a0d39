/* Which of the closed shells that sewing found are voids of others. */
#include "kernel/model/sew.h"

/* A shell covers the whole sky from a point inside it, and only a part from one on it. */
static bool surrounds(const ssi_model *model, size_t shell, vec3 point)
{
    double sky = 0;
    for (size_t i = 0; i < model->shells[shell].face_count; ++i)
        sky += ssi_face_solid_angle(&model->faces[model->shells[shell].first_face + i], point);
    return fabs(sky - 1) < 1.0 / 16;
}

static bool lies_inside(const ssi_model *model, const box3 *boxes, size_t inner, size_t outer)
{
    if (inner == outer || !boxes_within(boxes[inner], boxes[outer], 0))
        return false;
    const ssi_shell *shell = &model->shells[inner];
    for (size_t i = 0; i < shell->face_count; ++i) {
        const ssi_loop *loop = model->faces[shell->first_face + i].loops;
        const vec3 point = vec3_load(model->vertices[loop->coedges[loop->count / 2].start].xyz);
        if (ssi_box_distance(boxes[outer], point) > 0 || !surrounds(model, outer, point))
            return false;
    }
    return true;
}

/* The least shell round one, if there is an odd number of them; else the shell itself. */
static size_t find_host(const ssi_model *model, const box3 *boxes, const size_t range[2], size_t shell)
{
    size_t host = shell;
    size_t depth = 0;
    for (size_t other = range[0]; other < range[1]; ++other)
        if (lies_inside(model, boxes, shell, other) &&
            (depth++ == 0 || box_diagonal(boxes[other]) < box_diagonal(boxes[host])))
            host = other;
    return depth % 2 ? host : shell;
}

/* Writes a shell of `old` as the next of the model, in its last solid. */
static void move_shell(ssi_model *model, const ssi_model *old, size_t shell, size_t *place, size_t *next_face)
{
    ssi_solid *solid = &model->solids[model->solid_count - 1];
    const bool is_void = solid->shell_count++ > 0;
    ssi_shell moved = old->shells[shell];
    for (size_t i = 0; i < moved.face_count; ++i) {
        ssi_face *face = &model->faces[*next_face + i];
        *face = old->faces[moved.first_face + i];
        face->shell = *place;
        face->reversed = face->reversed != is_void;
    }
    moved.first_face = *next_face;
    moved.solid = model->solid_count - 1;
    model->shells[(*place)++] = moved;
    *next_face += moved.face_count;
}

bool ssi_sew_nest(ssi_model *model, size_t first, arena *scratch)
{
    if (model->solid_count < first + 2)
        return true;
    const size_t range[2] = {model->solids[first].first_shell,
                             model->solids[model->solid_count - 1].first_shell + 1};
    box3 *boxes = ssi_arena_take(scratch, range[1], sizeof *boxes);
    size_t *hosts = ssi_arena_take(scratch, range[1], sizeof *hosts);
    const ssi_model old = {
        .faces = ssi_arena_copy(scratch, model->faces, model->face_count, sizeof(ssi_face)),
        .shells = ssi_arena_copy(scratch, model->shells, model->shell_count, sizeof(ssi_shell))};
    if (!boxes || !hosts || !old.faces || !old.shells)
        return false;
    for (size_t i = range[0]; i < range[1]; ++i)
        boxes[i] = ssi_shell_box(model, i);
    for (size_t i = range[0]; i < range[1]; ++i)
        hosts[i] = find_host(model, boxes, range, i);
    for (size_t i = range[0]; i < range[1]; ++i)
        hosts[i] = hosts[hosts[i]] == hosts[i] ? hosts[i] : i;
    size_t place = range[0];
    size_t next_face = model->shells[place].first_face;
    model->solid_count = first;
    for (size_t i = range[0]; i < range[1]; ++i) {
        if (hosts[i] != i)
            continue;
        model->solids[model->solid_count++] = (ssi_solid){place, 0, "", 0};
        move_shell(model, &old, i, &place, &next_face);
        for (size_t k = range[0]; k < range[1]; ++k)
            if (k != i && hosts[k] == i)
                move_shell(model, &old, k, &place, &next_face);
    }
    return ssi_model_list_uses(model, &model->memory);
}
