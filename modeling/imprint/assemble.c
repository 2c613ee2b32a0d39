#include "modeling/imprint/assemble.h"

#include "kernel/base/error.h"
#include "kernel/brep/pcurve.h"
#include "modeling/imprint/on_face.h"

/* What a point or segment became, in the body that used it last. */
typedef struct renaming {
    size_t body; /* Counted from 1. */
    size_t index;
} renaming;

/* A model whose records point into the imprint and the operands. */
typedef struct draft {
    imprint *work;
    size_t body;
    size_t face_total; /* Of all shells. */
    bool lost_outer;   /* The last outer shell was a sliver, so what seemed its voids stand alone. */
    renaming *points, *segments;
    ARRAY_OF(ssi_vertex) vertices;
    ARRAY_OF(ssi_edge) edges;
    ARRAY_OF(ssi_face) faces;
    ARRAY_OF(ssi_shell) shells;
    ARRAY_OF(ssi_solid) solids;
} draft;

static bool is_kept(const imprint_piece *piece, const imprint_segment *segment)
{
    (void)segment;
    return piece->kept;
}

bool ssi_assemble_connect(imprint *work, shell_plans *shells)
{
    size_t *groups = NULL;
    size_t *shell_of = indices_filled(&work->memory, work->pieces.count, SSI_NO_INDEX);
    if (!shell_of || !ssi_imprint_group(work, is_kept, &groups))
        return false;
    for (size_t i = 0; i < work->face_count; ++i) {
        const imprint_face *face = &work->faces[i];
        for (size_t piece = face->first_piece; piece < face->first_piece + face->piece_count; ++piece) {
            if (!work->pieces.items[piece].kept)
                continue;
            size_t *shell = &shell_of[set_of(groups, piece)];
            if (*shell == SSI_NO_INDEX) {
                *shell = shells->count;
                if (!ARRAY_PUSH(&work->memory, *shells, (shell_plan){.role = SSI_SHELL_SHEET}))
                    return false;
            }
            if (!ARRAY_PUSH(&work->memory, shells->items[*shell].pieces, piece))
                return false;
        }
    }
    return true;
}

/* Where item `index` of an operand came from, given what the item itself says. */
static ssi_parent parent_of(const imprint *work, int which, size_t index, ssi_parent own)
{
    const size_t number = work->task->operands[which].number;
    return number == SSI_NO_INDEX ? own : (ssi_parent){number, index};
}

static ssi_parent parent_of_face(const imprint *work, size_t index)
{
    if (index == SSI_NO_INDEX)
        return NO_PARENT;
    const imprint_face *face = &work->faces[index];
    return parent_of(work, face->operand, index - work->first_face[face->operand],
                     (ssi_parent){face->source->operand, face->source->parent});
}

static ssi_vertex vertex_of(const imprint *work, const imprint_point *point)
{
    ssi_vertex vertex = {.source = SSI_NO_INDEX, .operand = SSI_NO_INDEX, .parent = SSI_NO_INDEX};
    vec3_store(point->xyz, vertex.xyz);
    if (point->vertex != SSI_NO_INDEX) {
        const int which = point->vertex >= work->first_vertex[1] ? 1 : 0;
        const size_t index = point->vertex - work->first_vertex[which];
        const ssi_vertex *old = &work->task->operands[which].model->vertices[index];
        const ssi_parent parent = parent_of(work, which, index, (ssi_parent){old->operand, old->parent});
        vertex.source = old->source;
        vertex.operand = parent.operand;
        vertex.parent = parent.index;
    }
    return vertex;
}

/* The cuts of a trim along curves count as the edges of a second operand. */
static ssi_edge edge_of(const imprint *work, const imprint_segment *segment)
{
    const imprint_edge *whole = &work->edges.items[segment->edge];
    const new_curve *made = whole->made;
    ssi_edge edge = {.start = segment->ends[0],
                     .end = segment->ends[1],
                     .curve = segment->curve,
                     .shape = segment->shape,
                     .tolerance = segment->altered ? 0 : segment->tolerance};
    ssi_parent parent = NO_PARENT;
    if (!made)
        parent = parent_of(work, whole->operand, segment->edge - work->first_edge[whole->operand],
                           (ssi_parent){whole->source->operand, whole->source->parent});
    else if (made->pair == SSI_NO_INDEX)
        parent = (ssi_parent){1, made->number};
    edge.source = made ? parent.index : whole->source->source;
    edge.operand = parent.operand;
    edge.parent = parent.index;
    for (int side = 0; side < 2; ++side)
        edge.between[side] = !made && parent.index == SSI_NO_INDEX
                                 ? whole->source->between[side]
                                 : parent_of_face(work, made ? made->faces[side] : SSI_NO_INDEX);
    return edge;
}

/* Turns a point's index into a vertex's, whose tolerance then holds `place`. */
static bool rename_point(draft *model, size_t *index, vec3 place)
{
    renaming *name = &model->points[*index];
    if (name->index >= model->vertices.count || name->body != model->body) {
        const ssi_vertex vertex = vertex_of(model->work, &model->work->points.items[*index]);
        *name = (renaming){model->body, model->vertices.count};
        if (!ARRAY_PUSH(&model->work->memory, model->vertices, vertex))
            return false;
    }
    ssi_vertex *vertex = &model->vertices.items[name->index];
    vertex->tolerance = greater(vertex->tolerance, distance(vec3_load(vertex->xyz), place));
    *index = name->index;
    return true;
}

static bool rename_segment(draft *model, size_t *index)
{
    renaming *name = &model->segments[*index];
    if (name->index >= model->edges.count || name->body != model->body) {
        ssi_edge edge = edge_of(model->work, &model->work->segments.items[*index]);
        *name = (renaming){model->body, model->edges.count};
        if (!rename_point(model, &edge.start, curve_end(&edge.curve, 0)) ||
            !rename_point(model, &edge.end, curve_end(&edge.curve, 1)) ||
            !ARRAY_PUSH(&model->work->memory, model->edges, edge))
            return false;
    }
    *index = name->index;
    return true;
}

static bool rename_coedge(draft *model, const imprint_piece *piece, ssi_coedge *coedge)
{
    imprint *work = model->work;
    const vec3 corner = ssi_surface_jet_at(piece->region.surface, coedge_corner(coedge, 0), 0).point;
    const vec3 end = work->points.items[coedge->end].xyz;
    const imprint_segment *segment =
        coedge->edge == SSI_NO_INDEX ? NULL : &work->segments.items[coedge->edge];
    /* This is the builder's order, so a model that is read back has the same indices. */
    if ((segment && !rename_segment(model, &coedge->edge)) || !rename_point(model, &coedge->start, corner) ||
        !rename_point(model, &coedge->end, end))
        return false;
    if (!segment)
        return true;
    ssi_edge *edge = &model->edges.items[coedge->edge];
    if (segment->altered)
        edge->tolerance = greater(edge->tolerance, ssi_pcurve_gap(ssi_imprint_chart(work, piece->face),
                                                                  &edge->curve, &coedge->pcurve, HUGE_VAL));
    /* No snapping explains more, so a p-curve has gone astray. */
    const double reach = work->tolerance + work->edges.items[segment->edge].tolerance +
                         work->points.items[segment->ends[0]].tolerance +
                         work->points.items[segment->ends[1]].tolerance;
    return edge->tolerance <= CONTACT_GAP * SNAP_REACH * reach ||
           ssi_imprint_fail(work, piece->face, SSI_NO_INDEX, curve_middle(&edge->curve),
                            "an edge of the result strays from its face");
}

static bool add_face(draft *model, const imprint_piece *piece)
{
    for (size_t i = 0; i < piece->coedge_count; ++i)
        if (!ssi_imprint_proceed(model->work) || !rename_coedge(model, piece, &piece->coedges[i]))
            return false;
    ssi_face face = piece->region;
    face.shell = model->shells.count;
    const ssi_parent parent = parent_of_face(model->work, piece->face);
    face.operand = parent.operand;
    face.parent = parent.index;
    return ARRAY_PUSH(&model->work->memory, model->faces, face);
}

/* It takes the name of the solid that its first face came from. */
static bool begin_solid(draft *model, const imprint_piece *piece)
{
    const imprint *work = model->work;
    const ssi_model *operand = work->task->operands[work->faces[piece->face].operand].model;
    ssi_solid solid = operand->solids[operand->shells[piece->region.shell].solid];
    solid.first_shell = model->shells.count;
    solid.shell_count = 0;
    return ARRAY_PUSH(&model->work->memory, model->solids, solid);
}

static ssi_model records_of(const draft *model)
{
    const imprint_operand *operands = model->work->task->operands;
    return (ssi_model){.hook = &model->work->hook,
                       .in_millimetres = operands[0].model->in_millimetres &&
                                         (!operands[1].model || operands[1].model->in_millimetres),
                       .vertex_count = model->vertices.count,
                       .edge_count = model->edges.count,
                       .face_count = model->faces.count,
                       .shell_count = model->shells.count,
                       .solid_count = model->solids.count,
                       .vertices = model->vertices.items,
                       .edges = model->edges.items,
                       .faces = model->faces.items,
                       .shells = model->shells.items,
                       .solids = model->solids.items};
}

bool ssi_shell_is_thinner(const ssi_model *model, size_t shell, double volume, double thickness)
{
    const ssi_face *faces = model->faces + model->shells[shell].first_face;
    double area = 0;
    for (size_t i = 0; i < model->shells[shell].face_count; ++i)
        area += square(box_diagonal(face_box(&faces[i])));
    if (fabs(volume) > area * thickness)
        return false;
    area = 0;
    for (size_t i = 0; i < model->shells[shell].face_count; ++i)
        area += ssi_face_area(&faces[i]);
    return 2 * fabs(volume) <= area * thickness;
}

/* Whether the last shell is only the gap between faces that are meant to coincide: it is thinner than the
 * tolerance, or than its edges are loose if it is inside out. */
static bool is_sliver(const draft *model, size_t first_edge)
{
    const ssi_model records = records_of(model);
    const double volume = ssi_shell_rough_volume(&records, records.shell_count - 1);
    double thickness = model->work->tolerance;
    for (size_t i = first_edge; volume < 0 && i < records.edge_count; ++i)
        thickness = greater(thickness, records.edges[i].tolerance);
    return ssi_shell_is_thinner(&records, records.shell_count - 1, volume, thickness);
}

static bool add_shell(draft *model, const shell_plan *plan)
{
    const imprint_piece *pieces = model->work->pieces.items;
    const ssi_model before = records_of(model);
    if (plan->pieces.count == 0)
        return true;
    const ssi_shell_role role =
        plan->role == SSI_SHELL_VOID && model->lost_outer ? SSI_SHELL_OUTER : plan->role;
    model->body += role != SSI_SHELL_VOID;
    if (role == SSI_SHELL_OUTER && !begin_solid(model, &pieces[plan->pieces.items[0]]))
        return false;
    ssi_shell shell = {model->faces.count, plan->pieces.count, SSI_NO_INDEX, false};
    if (role != SSI_SHELL_SHEET && model->solids.count) {
        shell.solid = model->solids.count - 1;
        ++model->solids.items[shell.solid].shell_count;
    }
    for (size_t i = 0; i < plan->pieces.count; ++i)
        if (!add_face(model, &pieces[plan->pieces.items[i]]))
            return false;
    if (!ARRAY_PUSH(&model->work->memory, model->shells, shell))
        return false;
    for (size_t i = before.face_count; i < model->faces.count; ++i) {
        if (!ssi_imprint_proceed(model->work))
            return false;
        ssi_face_describe(&model->faces.items[i], model->edges.items);
        watch_progress(&model->work->hook, i + 1, model->face_total);
    }
    const bool lost = role == SSI_SHELL_OUTER && model->work->task->purpose == FOR_SOLIDS &&
                      is_sliver(model, before.edge_count);
    if (plan->role == SSI_SHELL_OUTER)
        model->lost_outer = lost;
    if (lost) {
        model->vertices.count = before.vertex_count;
        model->edges.count = before.edge_count;
        model->faces.count = before.face_count;
        model->shells.count = before.shell_count;
        model->solids.count = before.solid_count;
    }
    return true;
}

static bool publish(const draft *model, ssi_model **result)
{
    imprint *work = model->work;
    const ssi_model records = records_of(model);
    ssi_builder *builder = NULL;
    ssi_error error;
    if (ssi_builder_create(&work->task->options, &builder, &error) == SSI_OK &&
        ssi_builder_append(builder, &records, NULL, NULL, &error) == SSI_OK)
        ssi_builder_finish(builder, result, &error);
    ssi_builder_free(builder);
    if (!ssi_imprint_accept(work, &error))
        return false;
    (*result)->hook = &work->hook;
    const ssi_status status = ssi_model_check(*result, &error);
    (*result)->hook = NULL;
    if (status == SSI_OK && !work->hook.cancelled)
        return true;
    ssi_model_free(*result);
    *result = NULL;
    work->error = error;
    ssi_fail_within(&work->error, SSI_INCOMPLETE, "the result is not valid");
    return false;
}

bool ssi_assemble_model(imprint *work, const shell_plans *shells, ssi_model **result)
{
    draft model = {.work = work,
                   .points = ssi_arena_take_zeroed(&work->memory, work->points.count, sizeof(renaming)),
                   .segments = ssi_arena_take_zeroed(&work->memory, work->segments.count, sizeof(renaming))};
    if (!model.points || !model.segments)
        return false;
    for (size_t i = 0; i < shells->count; ++i)
        model.face_total += shells->items[i].pieces.count;
    watch_begin_stage(&work->hook, 0.8, 0.95);
    for (size_t i = 0; i < shells->count; ++i)
        if (!add_shell(&model, &shells->items[i]))
            return false;
    return publish(&model, result);
}
