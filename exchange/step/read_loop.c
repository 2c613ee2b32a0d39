/* Loops, with the edges and vertices that they share. */
#include "exchange/step/reader.h"
#include "exchange/step/step.h"

#include "kernel/curve/curve.h"
#include <string.h>

void ssi_step_share(step_reader *reader, step_instance *instance, size_t index)
{
    if (instance && step_ok(reader->file) &&
        ssi_step_allocated(reader->file, index < STEP_FIRST_STAMP - 1 &&
                                             ARRAY_PUSH(reader->memory, reader->shared,
                                                        (size_t)(instance - reader->file->instances))))
        instance->slot = (uint32_t)index + 1;
}

void ssi_step_end_sharing(step_reader *reader)
{
    for (size_t i = 0; i < reader->shared.count; ++i)
        reader->file->instances[reader->shared.items[i]].slot = 0;
    reader->shared.count = reader->vertices.count = 0;
}

/* A vertex, or a point of a poly loop. The result lasts until the next call, and is NULL after a fault. */
static step_vertex *read_vertex(step_reader *reader, const step_entity *owner, size_t index, step_type type)
{
    step_file *file = reader->file;
    step_instance *instance = ssi_step_reference(owner, index, type);
    if (instance && instance->slot == 0) {
        const step_entity entity = ssi_step_open(file, instance);
        step_vertex vertex = {.point = type == STEP_VERTEX_POINT
                                           ? ssi_step_point(&entity, 1, reader->units.length)
                                           : ssi_step_point(owner, index, reader->units.length)};
        double xyz[3];
        vec3_store(vertex.point, xyz);
        reader->reach = greater(reader->reach, norm(vertex.point));
        if (step_ok(file) &&
            ssi_step_check(&entity, ssi_builder_add_vertex(reader->builder, xyz, (size_t)instance->id,
                                                           &vertex.index, file->error)) &&
            ssi_step_allocated(file, ARRAY_PUSH(reader->memory, reader->vertices, vertex)))
            ssi_step_share(reader, instance, reader->vertices.count - 1);
    }
    return instance && step_ok(file) ? &reader->vertices.items[instance->slot - 1] : NULL;
}

static step_vertex copy_vertex(step_reader *reader, const step_entity *owner, size_t index, step_type type)
{
    const step_vertex *vertex = read_vertex(reader, owner, index, type);
    return vertex ? *vertex : (step_vertex){0};
}

static size_t add_edge(step_reader *reader, const step_entity *entity, ssi_edge_input *edge)
{
    size_t index = SSI_NO_INDEX;
    edge->source = entity->instance ? (size_t)entity->instance->id : SSI_NO_INDEX;
    if (step_ok(reader->file))
        (void)ssi_step_check(entity,
                             ssi_builder_add_edge(reader->builder, edge, &index, reader->file->error));
    return index;
}

/* An edge between two points needs no more of its line than they say. SSI_NO_INDEX if they are one point. */
static size_t add_segment(step_reader *reader, const step_entity *entity, step_vertex from, step_vertex to)
{
    const vec3 chord = sub(to.point, from.point);
    if (!(norm(chord) > 0))
        return SSI_NO_INDEX;
    ssi_edge_input edge = {from.index, to.index,
                           .shape = {.type = SSI_SHAPE_LINE, .range = {0, norm(chord)}}};
    vec3_store(from.point, edge.shape.origin);
    vec3_store(unit(chord), edge.shape.axis);
    vec3_store(perpendicular(chord), edge.shape.ref);
    return add_edge(reader, entity, &edge);
}

static void set_geometry(step_reader *reader, const step_entity *entity, const step_curve *curve,
                         ssi_edge_input *edge)
{
    if (curve->form == STEP_FORM_SHAPE)
        edge->shape = curve->shape;
    else
        edge->curve = ssi_step_curve_spline(reader, entity, curve);
}

static bool has_same_parameter(const step_reader *reader, const step_entity *edge, step_entity *curve)
{
    if (edge->type != STEP_EDGE_CURVE || !ssi_step_refers_to(edge, 3, STEP_SURFACE_CURVE))
        return false;
    *curve = ssi_step_follow(edge, 3, STEP_SURFACE_CURVE);
    const char *name =
        ssi_step_kind(curve, 0) == STEP_STRING ? ssi_step_text(curve, 0, reader->file->values) : NULL;
    return name && strcmp(name, STEP_SAME_PARAMETER) == 0;
}

static size_t add_curved_edge(step_reader *reader, const step_entity *entity, const step_entity *geometry,
                              bool against)
{
    const step_vertex from = copy_vertex(reader, entity, 1, STEP_VERTEX_POINT);
    const step_vertex to = copy_vertex(reader, entity, 2, STEP_VERTEX_POINT);
    step_curve curve = ssi_step_curve_of(reader, geometry, 3);
    if (curve.shape.type == SSI_SHAPE_LINE && (curve.rate == 0 || distance(from.point, to.point) == 0))
        return add_segment(reader, entity, from, to);
    step_entity holder;
    const bool whole = curve.form == STEP_FORM_SPLINE && has_same_parameter(reader, entity, &holder);
    ssi_edge_input edge = {from.index, to.index, .trim = !whole, .against = against};
    if (curve.form == STEP_FORM_OPEN_CONIC) {
        const double start = ssi_step_curve_parameter(&curve, from.point);
        const double end = ssi_step_curve_parameter(&curve, to.point);
        ssi_step_cut_curve(reader, entity, &curve, start, end);
        edge.trim = false;
        edge.against = start > end;
    }
    set_geometry(reader, entity, &curve, &edge);
    return add_edge(reader, entity, &edge);
}

/* In the parameters of its surface's definition. */
static ssi_spline read_pcurve(step_reader *reader, const step_entity *pcurve)
{
    const step_entity basis = ssi_step_follow(pcurve, 1, STEP_SURFACE);
    const step_surface surface = ssi_step_surface(reader, &basis, false);
    if (surface.warped)
        ssi_step_fail(pcurve, "on a swept conic or composite curve, an edge needs a curve in space");
    const step_entity holder = ssi_step_follow(pcurve, 2, STEP_REPRESENTATION);
    const step_entity items = ssi_step_list(&holder, 1);
    const step_curve curve = ssi_step_curve(reader, &items, 0, 2);
    ssi_spline spline = ssi_step_curve_spline(reader, pcurve, &curve);
    const ssi_placement map = {
        {{surface.rate[0], 0, 0, surface.phase[0]}, {0, surface.rate[1], 0, surface.phase[1]}, {0, 0, 1, 0}}};
    if (step_ok(reader->file))
        (void)ssi_step_check(pcurve, ssi_builder_curve_transform(reader->builder, &spline, &map, 2, &spline,
                                                                 reader->file->error));
    return spline;
}

static bool has_same_ends(const step_entity *edge, const step_entity *other, bool reversed)
{
    return ssi_step_reference(edge, 1, STEP_VERTEX_POINT) ==
               ssi_step_reference(other, reversed ? 2 : 1, STEP_VERTEX_POINT) &&
           ssi_step_reference(edge, 2, STEP_VERTEX_POINT) ==
               ssi_step_reference(other, reversed ? 1 : 2, STEP_VERTEX_POINT);
}

static ssi_coedge_input read_coedge(step_reader *reader, step_instance *instance);

/* A subedge runs the way its parent does. One that is all of its parent is that edge, so that faces may use
 * either. */
static ssi_coedge_input read_subedge(step_reader *reader, const step_entity *subedge)
{
    step_entity parent = *subedge;
    bool reversed = false;
    for (int depth = 0; parent.type == STEP_SUBEDGE || parent.type == STEP_ORIENTED_EDGE; ++depth) {
        if (depth == DEEPEST_NESTING)
            ssi_step_fail(subedge, "its parents are circular, or nested more than %d deep", DEEPEST_NESTING);
        reversed ^= parent.type == STEP_ORIENTED_EDGE && !ssi_step_flag(&parent, 4);
        parent = ssi_step_follow(&parent, 3, STEP_EDGE);
    }
    if (parent.type != STEP_EDGE_CURVE || has_same_ends(subedge, &parent, reversed)) {
        ssi_coedge_input whole = read_coedge(reader, parent.instance);
        whole.reversed ^= reversed;
        return whole;
    }
    bool against = reversed == ssi_step_flag(&parent, 4);
    const step_entity geometry = ssi_step_basis_curve(&parent, 3, &against);
    if (ssi_step_is_a(geometry.type, STEP_PCURVE))
        ssi_step_fail(subedge, "its parent edge needs a curve in space");
    const size_t edge = add_curved_edge(reader, subedge, &geometry, against);
    if (edge != SSI_NO_INDEX)
        ssi_step_share(reader, subedge->instance, edge);
    return (ssi_coedge_input){.edge = edge};
}

/* Has neither an edge nor a p-curve if the edge is a single point. Other programs' p-curves are used only
 * where it has no curve in space: the builder's own are within its tolerance, and theirs seldom are. */
static ssi_coedge_input read_coedge(step_reader *reader, step_instance *instance)
{
    ssi_coedge_input coedge = {.edge = SSI_NO_INDEX};
    if (instance && instance->slot > 0) {
        coedge.edge = instance->slot - 1;
        return coedge;
    }
    const step_entity edge = ssi_step_open(reader->file, instance);
    if (!ssi_step_enter(&edge))
        return coedge;
    if (edge.type == STEP_ORIENTED_EDGE) {
        coedge = read_coedge(reader, ssi_step_reference(&edge, 3, STEP_EDGE));
        coedge.reversed ^= !ssi_step_flag(&edge, 4);
    } else if (edge.type == STEP_EDGE_CURVE) {
        bool against = !ssi_step_flag(&edge, 4);
        const step_entity geometry = ssi_step_basis_curve(&edge, 3, &against);
        if (ssi_step_is_a(geometry.type, STEP_PCURVE))
            coedge = (ssi_coedge_input){SSI_NO_INDEX, against, read_pcurve(reader, &geometry)};
        else
            coedge.edge = add_curved_edge(reader, &edge, &geometry, against);
        if (coedge.edge != SSI_NO_INDEX)
            ssi_step_share(reader, instance, coedge.edge);
    } else if (edge.type == STEP_SUBEDGE) {
        coedge = read_subedge(reader, &edge);
    } else {
        ssi_step_fail(&edge, "this kind of edge is not supported");
    }
    ssi_step_leave(&edge);
    return coedge;
}

/* Where a free-form surface touches itself, or is thinner than its edges are loose, only a p-curve tells on
 * which part of it an edge lies. */
static void offer_pcurve(step_reader *reader, const step_entity *edge, ssi_coedge_input *coedge)
{
    step_entity curve;
    if (!has_same_parameter(reader, edge, &curve))
        return;
    const step_entity pcurves = ssi_step_list(&curve, 2);
    for (size_t i = 0; i < pcurves.count && (coedge->pcurve.count == 0 || coedge->reversed); ++i) {
        const step_entity pcurve = ssi_step_follow(&pcurves, i, STEP_PCURVE);
        if (ssi_step_reference(&pcurve, 1, STEP_SURFACE) != reader->face_surface)
            continue;
        const step_entity holder = ssi_step_follow(&pcurve, 2, STEP_REPRESENTATION);
        const step_entity items = ssi_step_list(&holder, 1);
        const step_curve drawn = ssi_step_curve(reader, &items, 0, 2);
        coedge->pcurve = ssi_step_curve_spline(reader, &pcurve, &drawn);
    }
}

static ssi_coedge_input read_listed_edge(step_reader *reader, const step_entity *edges, size_t index)
{
    step_instance *instance = ssi_step_reference(edges, index, STEP_EDGE);
    ssi_coedge_input coedge = read_coedge(reader, instance);
    const step_instance *surface = reader->face_surface;
    if (coedge.edge != SSI_NO_INDEX && instance && instance->type == STEP_ORIENTED_EDGE && surface &&
        ssi_step_is_a(surface->type, STEP_B_SPLINE_SURFACE)) {
        const step_entity use = ssi_step_open(reader->file, instance);
        const step_entity edge = ssi_step_follow(&use, 3, STEP_EDGE);
        offer_pcurve(reader, &edge, &coedge);
    }
    return coedge;
}

/* The side of a poly loop that starts at point `index`. Loops that have both its points share it. */
static ssi_coedge_input read_side(step_reader *reader, const step_entity *points, size_t index)
{
    const size_t places[2] = {index, (index + 1) % points->count};
    const step_vertex ends[2] = {copy_vertex(reader, points, places[0], STEP_CARTESIAN_POINT),
                                 copy_vertex(reader, points, places[1], STEP_CARTESIAN_POINT)};
    ssi_coedge_input coedge = {.edge = SSI_NO_INDEX, .reversed = ends[1].index < ends[0].index};
    /* A side is in the lists of both its ends, so the shorter one tells. */
    for (const step_side *a = ends[0].sides, *b = ends[1].sides; a && b; a = a->next, b = b->next) {
        if (a->far_vertex == ends[1].index || b->far_vertex == ends[0].index) {
            coedge.edge = a->far_vertex == ends[1].index ? a->edge : b->edge;
            return coedge;
        }
    }
    coedge.edge = add_segment(reader, points, ends[coedge.reversed], ends[!coedge.reversed]);
    step_side *sides = ssi_step_take(reader->file, reader->memory, 2, sizeof *sides);
    for (size_t i = 0; sides && i < 2; ++i) {
        step_vertex *vertex = read_vertex(reader, points, places[i], STEP_CARTESIAN_POINT);
        if (!vertex)
            break;
        sides[i] = (step_side){ends[1 - i].index, coedge.edge, vertex->sides};
        vertex->sides = &sides[i];
    }
    return coedge;
}

static ssi_coedge_input read_segment(step_reader *reader, const step_entity *segments, size_t index)
{
    const step_entity segment = ssi_step_follow(segments, index, STEP_COMPOSITE_CURVE_SEGMENT);
    const step_entity geometry = ssi_step_basis_curve(&segment, 2, NULL);
    ssi_coedge_input coedge = {.edge = SSI_NO_INDEX, .reversed = !ssi_step_flag(&segment, 1)};
    if (ssi_step_is_a(geometry.type, STEP_PCURVE)) {
        coedge.pcurve = read_pcurve(reader, &geometry);
        return coedge;
    }
    const step_curve curve = ssi_step_curve_of(reader, &geometry, 3);
    ssi_edge_input edge = {SSI_NO_INDEX, SSI_NO_INDEX, ssi_step_curve_spline(reader, &segment, &curve),
                           .shape = curve.shape};
    for (size_t i = 0; i < edge.curve.count && step_ok(reader->file); ++i)
        reader->reach = greater(reader->reach, norm(curve_control(&edge.curve, i)));
    coedge.edge = add_edge(reader, &segment, &edge);
    return coedge;
}

typedef ssi_coedge_input coedge_reader(step_reader *reader, const step_entity *list, size_t index);

static ssi_loop_input read_loop(step_reader *reader, const step_entity *loop, coedge_reader *read)
{
    const step_entity list = ssi_step_list(loop, 1);
    if (list.count == 0)
        ssi_step_fail(loop, "the loop is empty");
    ssi_coedge_input *coedges =
        ssi_step_take(reader->file, reader->file->values, list.count, sizeof *coedges);
    size_t count = 0;
    for (size_t i = 0; coedges && i < list.count && step_ok(reader->file); ++i) {
        coedges[count] = read(reader, &list, i);
        count += coedges[count].edge != SSI_NO_INDEX || coedges[count].pcurve.count > 0;
    }
    return (ssi_loop_input){.count = count, .coedges = coedges};
}

void ssi_step_reverse_loop(step_reader *reader, ssi_loop_input *loop)
{
    ssi_coedge_input *turned = ssi_step_take(reader->file, reader->file->values, loop->count, sizeof *turned);
    for (size_t i = 0; turned && i < loop->count; ++i) {
        turned[i] = loop->coedges[loop->count - 1 - i];
        turned[i].reversed = !turned[i].reversed;
    }
    loop->coedges = turned;
}

ssi_loop_input ssi_step_bound(step_reader *reader, const step_entity *bound)
{
    const step_entity loop = ssi_step_follow(bound, 1, STEP_UNKNOWN);
    ssi_loop_input input = {0};
    if (loop.type == STEP_EDGE_LOOP || loop.type == STEP_POLY_LOOP)
        input = read_loop(reader, &loop, loop.type == STEP_EDGE_LOOP ? read_listed_edge : read_side);
    else if (loop.type == STEP_VERTEX_LOOP)
        (void)ssi_step_reference(&loop, 1, STEP_VERTEX_POINT);
    else
        (void)ssi_step_reference(bound, 1, STEP_EDGE_LOOP);
    if (!ssi_step_flag(bound, 2))
        ssi_step_reverse_loop(reader, &input);
    input.outer = bound->type == STEP_FACE_OUTER_BOUND && input.count > 0;
    return input;
}

ssi_loop_input ssi_step_boundary(step_reader *reader, const step_entity *boundary)
{
    ssi_loop_input input = read_loop(reader, boundary, read_segment);
    input.outer = boundary->type == STEP_OUTER_BOUNDARY_CURVE;
    return input;
}
