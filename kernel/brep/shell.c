/* How faces hang together: the uses of edges, and the closure and orientation of shells. */
#include "kernel/base/geometry_check.h"
#include "kernel/brep/model.h"
#include "kernel/curve/spline.h"

/* A rough volume has a sure sign if it exceeds this share of the sum of its faces' shares. */
#define ROUGH_ERROR 0.05

/* Counts the uses of each edge, and also writes them into `uses` unless that is NULL. */
static void visit_uses(ssi_model *model, ssi_edge_use *uses)
{
    for (size_t f = 0; f < model->face_count && watch_goes_on(model->hook, 16); ++f) {
        for (size_t l = 0; l < model->faces[f].loop_count; ++l) {
            const ssi_loop *loop = &model->faces[f].loops[l];
            for (size_t c = 0; c < loop->count; ++c) {
                if (loop->coedges[c].edge == SSI_NO_INDEX)
                    continue;
                ssi_edge *edge = &model->edges[loop->coedges[c].edge];
                if (uses)
                    uses[(size_t)(edge->uses - uses) + edge->use_count] = (ssi_edge_use){f, l, c};
                ++edge->use_count;
            }
        }
    }
}

bool ssi_model_list_uses(ssi_model *model, arena *memory)
{
    for (size_t i = 0; i < model->edge_count; ++i)
        model->edges[i].use_count = 0;
    visit_uses(model, NULL);
    size_t total = 0;
    for (size_t i = 0; i < model->edge_count; ++i)
        total += model->edges[i].use_count;
    ssi_edge_use *uses = ssi_arena_take(memory, total, sizeof *uses);
    if (!uses)
        return false;
    for (size_t i = 0, first = 0; i < model->edge_count; ++i) {
        model->edges[i].uses = uses + first;
        first += model->edges[i].use_count;
        model->edges[i].use_count = 0;
    }
    visit_uses(model, uses);
    return !watch_is_cancelled(model->hook);
}

const ssi_coedge *ssi_face_unpaired_coedge(const ssi_model *model, size_t face)
{
    const ssi_face *own = &model->faces[face];
    for (size_t l = 0; l < own->loop_count; ++l) {
        for (size_t c = 0; c < own->loops[l].count; ++c) {
            const ssi_coedge *coedge = &own->loops[l].coedges[c];
            const ssi_edge *edge = ssi_model_edge(model, coedge->edge);
            int balance = 0;
            for (size_t i = 0; edge && i < edge->use_count; ++i)
                if (model->faces[edge->uses[i].face].shell == own->shell)
                    balance += model_use_is_forward(model, edge->uses[i]) ? 1 : -1;
            if (balance != 0)
                return coedge;
        }
    }
    return NULL;
}

static bool is_closed(const ssi_model *model, const ssi_shell *shell)
{
    for (size_t i = 0; i < shell->face_count; ++i)
        if (!watch_goes_on(model->hook, 16) || ssi_face_unpaired_coedge(model, shell->first_face + i))
            return false;
    return true;
}

/* Turns the faces beside one face to agree with it, and queues those that are reached for the first time. */
static void spread_orientation(ssi_model *model, size_t face, bool *reached, size_t *queue, size_t *queued)
{
    const ssi_face *own = &model->faces[face];
    const size_t first = model->shells[own->shell].first_face;
    for (size_t l = 0; l < own->loop_count; ++l) {
        for (size_t c = 0; c < own->loops[l].count; ++c) {
            const ssi_edge *edge = ssi_model_edge(model, own->loops[l].coedges[c].edge);
            if (!edge || edge->use_count != 2)
                continue;
            const size_t other = edge->uses[edge->uses[0].face == face].face;
            if (model->faces[other].shell != own->shell || reached[other - first])
                continue;
            if (model_use_is_forward(model, edge->uses[0]) == model_use_is_forward(model, edge->uses[1]))
                model->faces[other].reversed = !model->faces[other].reversed;
            reached[other - first] = true;
            queue[(*queued)++] = other;
        }
    }
}

static bool make_consistent(ssi_model *model, const ssi_shell *shell, arena *scratch)
{
    bool *reached = ssi_arena_take_zeroed(scratch, shell->face_count, sizeof *reached);
    size_t *queue = ssi_arena_take(scratch, shell->face_count, sizeof *queue);
    if (!reached || !queue)
        return false;
    for (size_t seed = 0, done = 0, queued = 0; seed < shell->face_count; ++seed) {
        if (reached[seed])
            continue;
        reached[seed] = true;
        queue[queued++] = shell->first_face + seed;
        while (done < queued && watch_goes_on(model->hook, 16))
            spread_orientation(model, queue[done++], reached, queue, &queued);
    }
    return true;
}

box3 ssi_shell_box(const ssi_model *model, size_t shell)
{
    const ssi_face *faces = model->faces + model->shells[shell].first_face;
    box3 box = face_box(faces);
    for (size_t i = 1; i < model->shells[shell].face_count; ++i)
        box = box_union(box, face_box(&faces[i]));
    return box;
}

vec3 ssi_shell_apex(const ssi_model *model, size_t shell)
{
    if (model->shells[shell].face_count == 0)
        return (vec3){0, 0, 0};
    const ssi_face *faces = model->faces + model->shells[shell].first_face;
    box3 box = box_of_point(vec3_load(model->vertices[faces->loops->coedges->start].xyz));
    for (size_t i = 0; i < model->shells[shell].face_count; ++i)
        for (size_t k = 0; k < faces[i].loops->count; ++k) {
            const size_t edge = faces[i].loops->coedges[k].edge;
            if (edge != SSI_NO_INDEX)
                box = box_union(box, ssi_spline_box(&model->edges[edge].curve));
        }
    return box_middle(box);
}

double ssi_shell_rough_volume(const ssi_model *model, size_t shell)
{
    const vec3 apex = ssi_shell_apex(model, shell);
    double volume = 0;
    double bulk = 0;
    for (size_t i = 0; i < model->shells[shell].face_count && watch_goes_on(model->hook, 1); ++i) {
        const double share =
            ssi_face_volume(&model->faces[model->shells[shell].first_face + i], apex, true, model->hook);
        volume += share;
        bulk += fabs(share);
    }
    return fabs(volume) > ROUGH_ERROR * bulk ? volume : ssi_shell_volume(model, shell);
}

bool ssi_shell_faces_outward(const ssi_model *model, size_t shell)
{
    const double sign = model->solids[model->shells[shell].solid].first_shell == shell ? 1 : -1;
    return sign * ssi_shell_rough_volume(model, shell) > 0 || sign * ssi_shell_volume(model, shell) > 0;
}

bool ssi_shell_settle(ssi_model *model, size_t shell, bool orient, arena *scratch)
{
    ssi_shell *own = &model->shells[shell];
    own->closed = is_closed(model, own);
    if (!orient)
        return true;
    if (!own->closed) {
        if (!make_consistent(model, own, scratch))
            return false;
        own->closed = is_closed(model, own);
    }
    if (own->solid == SSI_NO_INDEX)
        return true;
    if (!ssi_shell_faces_outward(model, shell))
        for (size_t i = 0; i < own->face_count; ++i)
            model->faces[own->first_face + i].reversed = !model->faces[own->first_face + i].reversed;
    return true;
}
