/* The records of both operands, and the edges that join them later. */
#include "modeling/imprint/stages.h"

#include "kernel/curve/spline.h"
#include "kernel/surface/revolve.h"

/* Of an edge's size: how far its box may exceed the tight one. */
static const double BOX_SLACK = 0.02;

static bool takes_part(const imprint_operand *operand, size_t face)
{
    const ssi_model *model = operand->model;
    return !operand->solids || operand->solids[model->shells[model->faces[face].shell].solid];
}

/* The pieces of one face follow each other, but for those that went into other shells. */
static bool list_faces(imprint *work, int which)
{
    const imprint_operand *operand = &work->task->operands[which];
    const ssi_model *model = operand->model;
    box3 *boxes = ssi_arena_take(&work->memory, model->face_count, sizeof *boxes);
    if (!boxes)
        return false;
    for (size_t i = 0; i < model->face_count; ++i) {
        const size_t index = work->first_face[which] + i;
        boxes[i] = box_grown(face_box(&model->faces[i]), work->tolerance);
        const ssi_face *source = takes_part(operand, i) ? &model->faces[i] : NULL;
        const ssi_face *before = i > 0 ? work->faces[index - 1].source : NULL;
        const bool follows = source && before && before->surface == source->surface;
        work->faces[index] = (imprint_face){.source = source,
                                            .operand = which,
                                            .copy = SSI_NO_INDEX,
                                            .leader = follows ? work->faces[index - 1].leader : index};
        if (source && !ARRAY_PUSH(&work->memory, work->operand_faces[which], *source))
            return false;
    }
    return ssi_box_tree_build_watched(&work->hook, &work->memory, boxes, model->face_count,
                                      &work->face_trees[which]);
}

static bool list_vertices(imprint *work, const ssi_model *model)
{
    for (size_t i = 0; i < model->vertex_count; ++i) {
        const size_t index = work->points.count;
        const imprint_point point = {.xyz = vec3_load(model->vertices[i].xyz),
                                     .tolerance = model->vertices[i].tolerance,
                                     .vertex = index,
                                     .cluster = index};
        if (!ARRAY_PUSH(&work->memory, work->points, point))
            return false;
    }
    return true;
}

static bool list_edge(imprint *work, int which, const ssi_edge *source)
{
    imprint_edge edge = {.operand = which};
    if (source->use_count == 0 || !takes_part(&work->task->operands[which], source->uses[0].face))
        return ARRAY_PUSH(&work->memory, work->edges, edge);
    edge.source = source;
    edge.curve = source->curve;
    edge.shape = source->shape;
    edge.tolerance = source->tolerance;
    for (size_t i = 0; i < source->use_count; ++i)
        if (!list_include(&work->memory, &edge.faces, work->first_face[which] + source->uses[i].face))
            return false;
    const edge_split ends[2] = {{curve_low(&edge.curve), work->first_vertex[which] + source->start},
                                {curve_high(&edge.curve), work->first_vertex[which] + source->end}};
    return ARRAY_PUSH(&work->memory, work->edges, edge) &&
           ssi_imprint_end_edge(work, work->edges.count - 1, ends);
}

static bool list_operand(imprint *work, int which)
{
    const ssi_model *model = work->task->operands[which].model;
    if (!list_faces(work, which) || !list_vertices(work, model))
        return false;
    for (size_t i = 0; i < model->edge_count; ++i)
        if (!ssi_imprint_proceed(work) || !list_edge(work, which, &model->edges[i]))
            return false;
    return true;
}

bool ssi_imprint_list_operands(imprint *work)
{
    const ssi_model *first = work->task->operands[0].model;
    const ssi_model *second = work->task->operands[1].model;
    work->first_vertex[1] = first->vertex_count;
    work->first_edge[1] = first->edge_count;
    work->first_face[1] = first->face_count;
    work->face_count = first->face_count + (second ? second->face_count : 0);
    work->faces = ssi_arena_take(&work->memory, work->face_count, sizeof *work->faces);
    return work->faces && list_operand(work, 0) && (!second || list_operand(work, 1)) &&
           ssi_imprint_index_edges(work, 0) && (!second || ssi_imprint_index_edges(work, 1));
}

static bool stop_at_once(void *user, size_t item)
{
    (void)user;
    (void)item;
    return false;
}

static bool may_be_met(const imprint *work, int operand, box3 box)
{
    return operand == NEW_EDGES || !work->task->operands[1].model ||
           !ssi_box_tree_find(&work->face_trees[1 - operand], box, stop_at_once, NULL);
}

bool ssi_imprint_index_edges(imprint *work, int operand)
{
    edge_set *set = &work->edge_sets[operand];
    ARRAY_OF(box3) boxes = {0};
    for (size_t i = 0; i < work->edges.count; ++i) {
        imprint_edge *edge = &work->edges.items[i];
        if (edge->operand != operand || edge->splits.count == 0)
            continue;
        double margin = edge->tolerance;
        for (size_t k = 0; k < edge->splits.count; ++k)
            margin = greater(margin, work->points.items[edge->splits.items[k].point].tolerance);
        margin += work->tolerance;
        const box3 hull = ssi_spline_box(&edge->curve);
        edge->box = box_grown(hull, margin);
        if (!may_be_met(work, operand, edge->box))
            continue;
        if (edge->curve.degree > 1)
            edge->box = box_grown(ssi_spline_tight_box(&edge->curve, BOX_SLACK * box_diagonal(hull)), margin);
        if (!ssi_imprint_proceed(work) || !ARRAY_PUSH(&work->memory, set->edges, i) ||
            !ARRAY_PUSH(&work->memory, boxes, edge->box))
            return false;
    }
    return ssi_box_tree_build_watched(&work->hook, &work->memory, boxes.items, boxes.count, &set->tree);
}

bool ssi_curve_range(arena *memory, const ssi_spline *whole, double from, double to, ssi_spline *part)
{
    curve_draft draft = {.spline = *whole};
    if ((from > curve_low(whole) || to < curve_high(whole)) &&
        !ssi_spline_part(memory, whole, greater(from, curve_low(whole)), lesser(to, curve_high(whole)),
                         &draft))
        return false;
    *part = draft.spline;
    return true;
}

/* The shape's own parameter at a point; on a conic, the first at or after `after`. */
static double shape_parameter(const ssi_shape *shape, vec3 point, double after)
{
    const double s = ssi_shape_parameter(shape, point);
    return shape->type == SSI_SHAPE_LINE ? s : s + FULL_TURN * ceil((after - s) / FULL_TURN);
}

const ssi_shape *ssi_shape_of_range(arena *memory, const ssi_shape *shape, const ssi_spline *whole,
                                    const ssi_spline *part)
{
    if (!shape || shape->type == SSI_SHAPE_NONE)
        return NULL;
    if (part->points == whole->points)
        return shape;
    ssi_shape *cut = ssi_arena_copy(memory, shape, 1, sizeof *cut);
    if (!cut)
        return NULL;
    if (curve_low(part) > curve_low(whole))
        cut->range[0] = shape_parameter(shape, curve_end(part, 0), shape->range[0]);
    if (curve_high(part) < curve_high(whole))
        cut->range[1] = shape_parameter(shape, curve_end(part, 1), cut->range[0]);
    return cut->range[0] < cut->range[1] && cut->range[1] <= shape->range[1] ? cut : NULL;
}

bool ssi_imprint_add_edge(imprint *work, const new_curve *made, const edge_split ends[2])
{
    const ssi_graph_curve *whole = made->whole;
    imprint_edge edge = {.made = ssi_arena_copy(&work->memory, made, 1, sizeof *made),
                         .operand = NEW_EDGES,
                         .tolerance = whole->deviation};
    if (!edge.made || !ssi_curve_range(&work->memory, &whole->curve, ends[0].t, ends[1].t, &edge.curve))
        return false;
    edge.shape = ssi_shape_of_range(&work->memory, &whole->shape, &whole->curve, &edge.curve);
    for (int side = 0; side < 2 && made->faces[side] != SSI_NO_INDEX; ++side)
        if (!list_include(&work->memory, &edge.faces, made->faces[side]))
            return false;
    return ARRAY_PUSH(&work->memory, work->edges, edge) &&
           ssi_imprint_end_edge(work, work->edges.count - 1, ends);
}
