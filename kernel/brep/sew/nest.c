/* Which of the closed shells that sewing found are voids of others. */
#include "kernel/base/box_tree.h"
#include "kernel/brep/sew/sew.h"

enum {
    MOST_PROBES = 32 /* Vertices of one shell from which all of another is looked at. */
};

/* A shell covers the whole sky from a point inside it, and only a part from one on it. */
static bool surrounds(const ssi_model *model, size_t shell, vec3 point)
{
    double sky = 0;
    for (size_t i = 0; i < model->shells[shell].face_count && watch_goes_on(model->hook, 1); ++i)
        sky += ssi_face_solid_angle(&model->faces[model->shells[shell].first_face + i], point, model->hook);
    return fabs(sky - 1) < 1.0 / 16;
}

static bool lies_inside(const ssi_model *model, const box3 *boxes, size_t inner, size_t outer)
{
    if (inner == outer)
        return false;
    const ssi_shell *shell = &model->shells[inner];
    for (size_t i = 0; i < shell->face_count; ++i) {
        const ssi_loop *loop = model->faces[shell->first_face + i].loops;
        const vec3 point = vec3_load(model->vertices[loop->coedges[loop->count / 2].start].xyz);
        if (ssi_box_distance(boxes[outer], point) > 0 ||
            (i % (1 + shell->face_count / MOST_PROBES) == 0 && !surrounds(model, outer, point)))
            return false;
    }
    return true;
}

typedef struct host_search {
    const ssi_model *model;
    const box3 *boxes;
    size_t first; /* The shell that is item 0 of the tree. */
    size_t shell, host, depth;
} host_search;

static bool try_host(void *user, size_t item)
{
    host_search *search = user;
    const size_t other = search->first + item;
    if (lies_inside(search->model, search->boxes, search->shell, other) &&
        (search->depth++ == 0 ||
         box_diagonal(search->boxes[other]) < box_diagonal(search->boxes[search->host])))
        search->host = other;
    return watch_goes_on(search->model->hook, 16);
}

/* For each shell, the least one round it, if there is an odd number of them; else the shell itself. */
static bool find_hosts(const ssi_model *model, const size_t range[2], arena *scratch, size_t *hosts)
{
    box3 *boxes = ssi_arena_take(scratch, range[1], sizeof *boxes);
    for (size_t i = range[0]; boxes && i < range[1]; ++i)
        boxes[i] = ssi_shell_box(model, i);
    box_tree tree;
    if (!boxes ||
        !ssi_box_tree_build_watched(model->hook, scratch, boxes + range[0], range[1] - range[0], &tree))
        return false;
    for (size_t i = range[0]; i < range[1]; ++i) {
        host_search search = {model, boxes, range[0], i, i, 0};
        if (!ssi_box_tree_find(&tree, boxes[i], try_host, &search))
            return false;
        hosts[i] = search.depth % 2 ? search.host : i;
    }
    for (size_t i = range[0]; i < range[1]; ++i)
        hosts[i] = hosts[hosts[i]] == hosts[i] ? hosts[i] : i;
    return true;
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
    size_t *next = ssi_arena_take_zeroed(scratch, range[1], sizeof *next); /* One more than the next void. */
    size_t *hosts = ssi_arena_take(scratch, range[1], sizeof *hosts);
    const ssi_model old = {
        .faces = ssi_arena_copy(scratch, model->faces, model->face_count, sizeof(ssi_face)),
        .shells = ssi_arena_copy(scratch, model->shells, model->shell_count, sizeof(ssi_shell))};
    if (!next || !hosts || !old.faces || !old.shells || !find_hosts(model, range, scratch, hosts))
        return false;
    for (size_t i = range[1]; i-- > range[0];) {
        if (hosts[i] == i)
            continue;
        next[i] = next[hosts[i]];
        next[hosts[i]] = i + 1;
    }
    size_t place = range[0];
    size_t next_face = model->shells[place].first_face;
    model->solid_count = first;
    for (size_t i = range[0]; i < range[1]; ++i) {
        if (hosts[i] != i)
            continue;
        model->solids[model->solid_count++] = (ssi_solid){place, 0, "", 0};
        for (size_t k = i + 1; k > 0; k = next[k - 1])
            move_shell(model, &old, k - 1, &place, &next_face);
    }
    return ssi_model_list_uses(model, &model->memory);
}
