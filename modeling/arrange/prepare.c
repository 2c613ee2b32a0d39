/* The records of both operands, and the points that their vertices become. */
#include "modeling/arrange/imprint.h"

#include "kernel/curve/spline.h"

/* Of an edge's size: how far its box may exceed the tight one. */
static const double BOX_SLACK = 0.02;

static bool takes_part(const imprint_operand *operand, size_t face)
{
    const ssi_model *model = operand->model;
    return !operand->solids || operand->solids[model->shells[model->faces[face].shell].solid];
}

static bool list_faces(imprint *work, int which)
{
    const imprint_operand *operand = &work->task->operands[which];
    const ssi_model *model = operand->model;
    box3 *boxes = ssi_arena_take(&work->memory, model->face_count, sizeof *boxes);
    if (!boxes)
        return false;
    for (size_t i = 0; i < model->face_count; ++i) {
        work->faces[work->first_face[which] + i] =
            (imprint_face){.source = takes_part(operand, i) ? &model->faces[i] : NULL,
                           .operand = which,
                           .twin = SSI_NO_INDEX};
        boxes[i] = box_grown(face_box(&model->faces[i]), work->fuzz);
        if (takes_part(operand, i) && !ARRAY_PUSH(&work->memory, work->operand_faces[which], model->faces[i]))
            return false;
    }
    return ssi_box_tree_build_watched(&work->hook, &work->memory, boxes, model->face_count,
                                      &work->face_trees[which]);
}

static box3 curve_box(const ssi_spline *curve)
{
    const box3 hull = ssi_spline_box(curve);
    return curve->degree == 1 ? hull : ssi_spline_tight_box(curve, BOX_SLACK * box_diagonal(hull));
}

typedef struct vertex_table {
    imprint *work;
    ssi_vertex *vertices; /* Of both operands. One that takes no part has a negative tolerance. */
    size_t *matches;      /* An earlier vertex that is the same, or the vertex itself. */
} vertex_table;

static bool list_edges(imprint *work, int which, ssi_vertex *vertices)
{
    const imprint_operand *operand = &work->task->operands[which];
    const ssi_model *model = operand->model;
    for (size_t i = 0; i < model->vertex_count; ++i) {
        vertices[i] = model->vertices[i];
        vertices[i].tolerance = -1;
    }
    for (size_t i = 0; i < model->edge_count; ++i) {
        const ssi_edge *source = &model->edges[i];
        imprint_edge *edge = &work->edges[work->first_edge[which] + i];
        *edge = (imprint_edge){.operand = which};
        if (source->use_count > 0 && !takes_part(operand, source->uses[0].face))
            continue;
        if (!ssi_imprint_proceed(work))
            return false;
        edge->source = source;
        edge->tolerance = lesser(source->tolerance, work->most_loose);
        edge->box = box_grown(curve_box(&source->curve), source->tolerance + work->fuzz);
        const size_t ends[2] = {source->start, source->end};
        for (int end = 0; end < 2; ++end)
            vertices[ends[end]].tolerance =
                greater(greater(vertices[ends[end]].tolerance, edge->tolerance),
                        lesser(model->vertices[ends[end]].tolerance, work->most_loose));
    }
    return true;
}

static double vertex_gap(const vertex_table *table, size_t a, size_t b)
{
    return distance(vec3_load(table->vertices[a].xyz), vec3_load(table->vertices[b].xyz));
}

/* Within one operand only copies are the same, such as those of two solids that touch: two vertices that
 * merely lie within their tolerances are the ends of a short edge. */
static bool match_vertices(void *user, size_t earlier, size_t later)
{
    vertex_table *table = user;
    const imprint *work = table->work;
    const double tolerances[2] = {table->vertices[earlier].tolerance, table->vertices[later].tolerance};
    if (tolerances[0] < 0 || tolerances[1] < 0)
        return true;
    const bool across = earlier < work->first_vertex[1] && later >= work->first_vertex[1];
    const bool in_knife = earlier >= work->first_vertex[1] && work->task->purpose != FOR_SOLIDS;
    const double reach = across || in_knife ? tolerances[0] + tolerances[1] + work->fuzz : work->task->least;
    const double gap = vertex_gap(table, earlier, later);
    size_t *match = &table->matches[later];
    if (gap <= reach && (*match == later || gap < vertex_gap(table, *match, later)))
        *match = earlier;
    return true;
}

static bool make_points(imprint *work, ssi_vertex *vertices, size_t count)
{
    vertex_table table = {work, vertices, make_sets(&work->memory, count)};
    box3 *boxes = ssi_arena_take(&work->memory, count, sizeof *boxes);
    work->vertex_points = indices_filled(&work->memory, count, SSI_NO_INDEX);
    if (!table.matches || !boxes || !work->vertex_points)
        return false;
    for (size_t i = 0; i < count; ++i)
        boxes[i] = box_grown(box_of_point(vec3_load(vertices[i].xyz)),
                             greater(vertices[i].tolerance, 0) + work->fuzz);
    box_tree tree;
    if (!ssi_box_tree_build_watched(&work->hook, &work->memory, boxes, count, &tree))
        return false;
    ssi_box_tree_own_pairs(&tree, match_vertices, &table);
    for (size_t i = 0; i < count; ++i) {
        const vec3 xyz = vec3_load(vertices[i].xyz);
        if (table.matches[i] != i) {
            work->vertex_points[i] = work->vertex_points[table.matches[i]];
            imprint_point *point = &work->points.items[work->vertex_points[i]];
            point->tolerance = greater(point->tolerance, vertices[i].tolerance + distance(point->xyz, xyz));
        } else if (vertices[i].tolerance >= 0) {
            work->vertex_points[i] = ssi_imprint_add_point(work, xyz, vertices[i].tolerance);
            if (work->vertex_points[i] == SSI_NO_INDEX)
                return false;
            work->points.items[work->vertex_points[i]].vertex = i;
        }
    }
    return true;
}

static bool add_end_stops(imprint *work, imprint_edge *edge)
{
    const ssi_edge *source = edge->source;
    const size_t *points = work->vertex_points + work->first_vertex[edge->operand];
    const imprint_stop ends[2] = {{curve_low(&source->curve), points[source->start]},
                                  {curve_high(&source->curve), points[source->end]}};
    for (int end = 0; end < 2; ++end) {
        if (!ARRAY_PUSH(&work->memory, edge->stops, ends[end]))
            return false;
        for (size_t i = 0; i < source->use_count; ++i)
            if (!ssi_imprint_mark(work, ends[end].point,
                                  work->first_face[edge->operand] + source->uses[i].face))
                return false;
    }
    return true;
}

bool ssi_imprint_prepare(imprint *work)
{
    const ssi_model *first = work->task->operands[0].model;
    const ssi_model *second = work->task->operands[1].model;
    work->first_vertex[1] = first->vertex_count;
    work->first_edge[1] = first->edge_count;
    work->first_face[1] = first->face_count;
    work->edge_count = first->edge_count + second->edge_count;
    work->face_count = first->face_count + second->face_count;
    const size_t vertex_count = first->vertex_count + second->vertex_count;
    work->edges = ssi_arena_take(&work->memory, work->edge_count, sizeof *work->edges);
    work->faces = ssi_arena_take(&work->memory, work->face_count, sizeof *work->faces);
    ssi_vertex *vertices = ssi_arena_take(&work->memory, vertex_count, sizeof *vertices);
    if (!work->edges || !work->faces || !vertices || !list_faces(work, 0) || !list_faces(work, 1))
        return false;
    if (!list_edges(work, 0, vertices) || !list_edges(work, 1, vertices + first->vertex_count) ||
        !make_points(work, vertices, vertex_count))
        return false;
    for (size_t i = 0; i < work->edge_count; ++i)
        if (work->edges[i].source && !(ssi_imprint_proceed(work) && add_end_stops(work, &work->edges[i])))
            return false;
    return true;
}
