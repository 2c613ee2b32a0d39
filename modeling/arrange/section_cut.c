/* Cutting section curves at the points that their two faces share.
 *
 * A curve enters or leaves a face only where an edge of that face meets the other face, and there a point
 * exists already. So each part between two such points is wholly inside both faces or not at all. */
#include "modeling/arrange/section.h"

#include "kernel/base/sort.h"
#include "kernel/curve/spline.h"
#include "modeling/arrange/spot.h"

typedef struct cutter {
    imprint *work;
    const face_pair *pair;
    const ssi_face *faces[2];
    double size; /* Of the smaller face. */
    index_list common;
    size_t *vertex_points; /* The point for each vertex of the result, once it has one. */
    stop_list *stops;      /* On each curve. Those at the ends have no point. */
} cutter;

/* Surfaces that are tangent stay within a gap g of each other for about sqrt(2 g R). */
static double tangent_reach(const cutter *cut, double gap)
{
    return gap + sqrt(2 * gap * cut->size);
}

/* How far from their intersection a place can be, and still be within `gap` of two surfaces. */
static double lateral_reach(const cutter *cut, double gap, double sine)
{
    const double most = tangent_reach(cut, gap);
    return gap < most * sine ? gap / sine : most;
}

/* A segment on either face that runs through the middle of a part, and so is that part. */
static size_t existing_segment(const cutter *cut, vec3 middle, double sine, const imprint_stop ends[2])
{
    const imprint *work = cut->work;
    for (int side = 0; side < 2; ++side) {
        const index_list *segments = &work->faces[cut->pair->faces[side]].segments;
        for (size_t i = 0; i < segments->count; ++i) {
            const imprint_segment *segment = &work->segments.items[segments->items[i]];
            if (!segment->contact)
                continue;
            const bool on_both = list_holds(&segment->faces, cut->pair->faces[1 - side]);
            const bool same_ends = (segment->ends[0] == ends[0].point && segment->ends[1] == ends[1].point) ||
                                   (segment->ends[0] == ends[1].point && segment->ends[1] == ends[0].point);
            /* The pair's own parts are new to each other, however near. */
            if (on_both ? side == 1 || (segment->edge == SSI_NO_INDEX && !same_ends) : !same_ends)
                continue;
            const double gap = CONTACT_GAP * (segment->tolerance + work->fuzz);
            const double reach =
                on_both && segment->edge != SSI_NO_INDEX ? lateral_reach(cut, gap, sine) : gap;
            if (boxes_within(ssi_spline_box(&segment->curve), box_of_point(middle), reach) &&
                distance(curve_point(&segment->curve, ssi_spline_nearest(&segment->curve, middle)), middle) <=
                    reach)
                return segments->items[i];
        }
    }
    return SSI_NO_INDEX;
}

/* A curve along Na x Nb has the back of B to its left on A, and the front of A to its left on B. */
static imprint_side side_on_left(const cutter *cut, int side)
{
    return (side == 0) == cut->faces[1 - side]->reversed ? SIDE_FRONT : SIDE_BACK;
}

static double shape_gap(const ssi_shape *shape, vec3 point)
{
    const double s = ssi_shape_parameter(shape, point);
    const vec3 origin = vec3_load(shape->origin), axis = vec3_load(shape->axis), ref = vec3_load(shape->ref);
    if (shape->type == SSI_SHAPE_LINE)
        return distance(add_scaled(origin, s, axis), point);
    return distance(add_scaled(add_scaled(origin, shape->radius * cos(s), ref), shape->minor_radius * sin(s),
                               cross(axis, ref)),
                    point);
}

/* Edges that only pass near their vertex may cross each other some way from it, which other systems take
 * for a fault. So a curve ends at its points exactly, and gives up a shape that does not. */
static bool end_at_points(imprint *work, imprint_segment *segment)
{
    curve_draft curve;
    if (!ssi_spline_copy(&work->memory, &segment->curve, &curve))
        return false;
    for (int end = 0; end < 2; ++end) {
        const vec3 point = work->points.items[segment->ends[end]].xyz;
        if (segment->shape && shape_gap(segment->shape, point) > work->accuracy)
            segment->shape = NULL;
        imprint_note_move(work, segment, distance(curve_end(&segment->curve, end), point));
        vec3_store(point, curve.points + (end ? 3 * (curve.spline.count - 1) : 0));
    }
    segment->curve = curve.spline;
    return true;
}

static bool add_part(const cutter *cut, const ssi_graph_curve *curve, const imprint_stop ends[2])
{
    imprint *work = cut->work;
    const size_t index = work->segments.count;
    curve_draft draft;
    if (!ssi_imprint_add_segment(work, &curve->curve, &curve->shape, curve->deviation, ends) ||
        !end_at_points(work, &work->segments.items[index]))
        return false;
    for (int side = 0; side < 2; ++side) {
        if (!ssi_spline_part(&work->memory, side ? &curve->on_b : &curve->on_a, ends[0].t, ends[1].t, &draft))
            return false;
        const imprint_trace trace = {
            .segment = index,
            .pcurve = draft.spline,
            .open = {true, true},
            .left = curve->contact == SSI_CONTACT_TRANSVERSAL ? side_on_left(cut, side) : SIDE_UNKNOWN};
        if (!ssi_imprint_add_trace(work, cut->pair->faces[side], trace))
            return false;
    }
    return true;
}

/* A vertex on a border, seam or pole is on the boundary of a face, so an edge has given it a point, though
 * a shallow or loose edge puts that some way off. */
static size_t point_of_vertex(const cutter *cut, size_t index)
{
    imprint *work = cut->work;
    size_t *point = &cut->vertex_points[index];
    if (*point != SSI_NO_INDEX)
        return *point;
    const ssi_graph_vertex *vertex = ssi_result_vertex(cut->pair->result, index);
    const vec3 xyz = vec3_load(vertex->xyz);
    if (vertex->kind == SSI_VERTEX_BORDER || vertex->kind == SSI_VERTEX_SEAM ||
        vertex->kind == SSI_VERTEX_POLE)
        *point = ssi_imprint_nearest_point(work, &cut->common, xyz, tangent_reach(cut, work->fuzz));
    if (*point == SSI_NO_INDEX)
        *point = ssi_imprint_nearest_point(work, &work->faces[cut->pair->faces[0]].points, xyz, work->fuzz);
    if (*point == SSI_NO_INDEX)
        *point = ssi_imprint_add_point(work, xyz, work->accuracy);
    return *point != SSI_NO_INDEX && ssi_imprint_mark(work, *point, cut->pair->faces[0]) &&
                   ssi_imprint_mark(work, *point, cut->pair->faces[1])
               ? *point
               : SSI_NO_INDEX;
}

/* If only one face has the segment, two faces cross it there together, as at a cusp. They cross it in
 * opposite senses, so neither tells its sides. */
static bool adopt_segment(const cutter *cut, size_t segment)
{
    imprint *work = cut->work;
    for (int side = 0; side < 2; ++side) {
        if (list_holds(&work->segments.items[segment].faces, cut->pair->faces[side]))
            continue;
        const imprint_face *other = &work->faces[cut->pair->faces[1 - side]];
        for (size_t i = 0; work->task->purpose == FOR_SOLIDS && i < other->traces.count; ++i)
            if (other->traces.items[i].segment == segment)
                other->traces.items[i].left = SIDE_UNKNOWN;
        return ssi_imprint_lay_segment(work, segment, cut->pair->faces[side]);
    }
    return true;
}

static bool take_part(const cutter *cut, const ssi_graph_curve *curve, const imprint_stop stops[2])
{
    imprint *work = cut->work;
    if (!ssi_imprint_proceed(work))
        return false;
    const double t = (stops[0].t + stops[1].t) / 2;
    double uv[2][2];
    for (int side = 0; side < 2; ++side) {
        ssi_spline_evaluate(side ? &curve->on_b : &curve->on_a, t, uv[side], NULL);
        if (ssi_spot_locate(cut->faces[side], uv[side], work->accuracy) != SSI_INSIDE)
            return true;
    }
    imprint_stop ends[2] = {stops[0], stops[1]};
    for (int end = 0; end < 2; ++end)
        if (ends[end].point == SSI_NO_INDEX)
            ends[end].point = point_of_vertex(cut, end ? curve->end : curve->start);
    if (ends[0].point == SSI_NO_INDEX || ends[1].point == SSI_NO_INDEX)
        return false;
    const vec3 middle = curve_point(&curve->curve, t);
    const imprint_point *start = &work->points.items[ends[0].point];
    const double stray = greater(distance(curve_point(&curve->curve, ends[0].t), start->xyz),
                                 distance(curve_point(&curve->curve, ends[1].t), start->xyz));
    if (ends[0].point == ends[1].point &&
        distance(middle, start->xyz) <= stray + start->tolerance + work->fuzz)
        return true;
    const double sine =
        norm(cross(ssi_spot_normal(cut->faces[0], uv[0]), ssi_spot_normal(cut->faces[1], uv[1])));
    const size_t existing = existing_segment(cut, middle, sine, ends);
    if (existing == SSI_NO_INDEX)
        return add_part(cut, curve, ends);
    return adopt_segment(cut, existing);
}

/* Curves from the engine */

typedef struct curve_foot {
    double t, gap;
} curve_foot;

static curve_foot foot_on_curve(const ssi_spline *curve, vec3 xyz, double reach)
{
    if (!boxes_within(ssi_spline_box(curve), box_of_point(xyz), reach))
        return (curve_foot){0, HUGE_VAL};
    const double t = ssi_spline_nearest(curve, xyz);
    return (curve_foot){t, distance(curve_point(curve, t), xyz)};
}

static void offer_to_vertex(const cutter *cut, size_t vertex, size_t point)
{
    const vec3 xyz = vec3_load(ssi_result_vertex(cut->pair->result, vertex)->xyz);
    const imprint_point *points = cut->work->points.items;
    size_t *held = &cut->vertex_points[vertex];
    if (*held == SSI_NO_INDEX || distance(points[point].xyz, xyz) < distance(points[*held].xyz, xyz))
        *held = point;
}

/* An edge that passes a branch point within tolerance has one stop for it, between the branches. */
static bool take_branch(const cutter *cut, size_t point, double reach)
{
    const ssi_result *result = cut->pair->result;
    for (size_t i = 0; i < ssi_result_vertex_count(result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(result, i);
        if ((vertex->kind == SSI_VERTEX_BRANCH || vertex->kind == SSI_VERTEX_CUSP) &&
            distance(vec3_load(vertex->xyz), cut->work->points.items[point].xyz) <= reach) {
            offer_to_vertex(cut, i, point);
            return true;
        }
    }
    return false;
}

static bool put_on_curve(const cutter *cut, size_t index, size_t point, double t, double reach)
{
    const ssi_graph_curve *curve = ssi_result_curve(cut->pair->result, index);
    const vec3 foot = curve_point(&curve->curve, t);
    for (int end = 0; end < 2; ++end)
        if (distance(foot, curve_end(&curve->curve, end)) <= reach) {
            offer_to_vertex(cut, end ? curve->end : curve->start, point);
            return true;
        }
    return ssi_stops_insert(&cut->work->memory, &cut->stops[index], (imprint_stop){t, point});
}

/* A common point belongs to the curves within its tolerance. If there is none, the surfaces are close to
 * tangent, and it belongs to the nearest. */
static bool put_on_curves(const cutter *cut, size_t index, curve_foot *feet)
{
    const ssi_result *result = cut->pair->result;
    const imprint_point *point = &cut->work->points.items[index];
    const double tolerance = point->tolerance + cut->work->fuzz;
    const double most = tangent_reach(cut, tolerance);
    double nearest = HUGE_VAL;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i) {
        feet[i] = foot_on_curve(&ssi_result_curve(result, i)->curve, point->xyz, most);
        nearest = lesser(nearest, feet[i].gap);
    }
    if (nearest > most || (nearest > tolerance && take_branch(cut, index, most)))
        return true;
    for (size_t i = 0; i < ssi_result_curve_count(result); ++i)
        if (feet[i].gap <= nearest + tolerance && !put_on_curve(cut, i, index, feet[i].t, tolerance))
            return false;
    return true;
}

static bool cut_result(cutter *cut)
{
    arena *memory = &cut->work->memory;
    const ssi_result *result = cut->pair->result;
    const size_t count = ssi_result_curve_count(result);
    cut->vertex_points = indices_filled(memory, ssi_result_vertex_count(result), SSI_NO_INDEX);
    cut->stops = ssi_arena_take_zeroed(memory, count, sizeof *cut->stops);
    curve_foot *feet = ssi_arena_take(memory, count, sizeof *feet);
    if (!cut->vertex_points || !cut->stops || !feet)
        return false;
    for (size_t i = 0; i < count; ++i) {
        const ssi_spline *curve = &ssi_result_curve(result, i)->curve;
        if (!ARRAY_PUSH(memory, cut->stops[i], (imprint_stop){curve_low(curve), SSI_NO_INDEX}) ||
            !ARRAY_PUSH(memory, cut->stops[i], (imprint_stop){curve_high(curve), SSI_NO_INDEX}))
            return false;
    }
    for (size_t i = 0; i < cut->common.count; ++i)
        if (!ssi_imprint_proceed(cut->work) || !put_on_curves(cut, cut->common.items[i], feet))
            return false;
    for (size_t i = 0; i < count; ++i)
        for (size_t k = 0; k + 1 < cut->stops[i].count; ++k)
            if (!take_part(cut, ssi_result_curve(result, i), cut->stops[i].items + k))
                return false;
    return true;
}

/* Two planes */

static int compare_stops(const void *a, const void *b)
{
    const imprint_stop *first = a, *second = b;
    if (first->t != second->t)
        return first->t < second->t ? -1 : 1;
    return (first->point > second->point) - (first->point < second->point);
}

static bool take_chord(const cutter *cut, const flat planes[2], size_t from, size_t to)
{
    const vec3 ends[2] = {cut->work->points.items[from].xyz, cut->work->points.items[to].xyz};
    const double length = distance(ends[0], ends[1]);
    if (!(length > 0))
        return true;
    double points[2][3];
    vec3_store(ends[0], points[0]);
    vec3_store(ends[1], points[1]);
    curve_draft line;
    if (!ssi_spline_segment(&cut->work->memory, 3, points[0], points[1], 0, length, &line))
        return false;
    double uv[2][2][2];
    ssi_graph_curve chord = {.contact = SSI_CONTACT_TRANSVERSAL,
                             .curve = line.spline,
                             .on_a = {2, 1, 2, line.knots, &uv[0][0][0], NULL},
                             .on_b = {2, 1, 2, line.knots, &uv[1][0][0], NULL},
                             .shape = {.type = SSI_SHAPE_LINE, .range = {0, length}}};
    vec3_store(ends[0], chord.shape.origin);
    vec3_store(unit(sub(ends[1], ends[0])), chord.shape.axis);
    for (int end = 0; end < 2; ++end) {

        for (int side = 0; side < 2; ++side) {
            const vec3 local = flat_local(&planes[side], ends[end]);
            uv[side][end][0] = local.x;
            uv[side][end][1] = local.y;
            chord.deviation = greater(chord.deviation, fabs(local.z));
        }
    }
    return take_part(cut, &chord, (const imprint_stop[2]){{0, from}, {length, to}});
}

/* The chords between the common points, which are surer than the line where the planes are near parallel. */
static bool cut_planes(const cutter *cut, const flat planes[2])
{
    imprint *work = cut->work;
    const vec3 direction = cross(planes[0].normal, planes[1].normal);
    if (cut->common.count < 2 || norm(direction) * cut->size <= work->fuzz)
        return true;
    imprint_stop *stops = ssi_arena_take(&work->memory, cut->common.count, sizeof *stops);
    if (!stops)
        return false;
    for (size_t i = 0; i < cut->common.count; ++i) {
        const size_t point = cut->common.items[i];
        stops[i] =
            (imprint_stop){dot(sub(work->points.items[point].xyz, planes[0].origin), direction), point};
    }
    sort_items(stops, cut->common.count, sizeof *stops, compare_stops);
    for (size_t i = 0; i + 1 < cut->common.count; ++i)
        if (!take_chord(cut, planes, stops[i].point, stops[i + 1].point))
            return false;
    return true;
}

bool ssi_section_cut(imprint *work, const face_pair *pair)
{
    if (pair->result && ssi_result_curve_count(pair->result) == 0)
        return true;
    cutter cut = {.work = work,
                  .pair = pair,
                  .faces = {work->faces[pair->faces[0]].source, work->faces[pair->faces[1]].source}};
    cut.size = lesser(box_diagonal(face_box(cut.faces[0])), box_diagonal(face_box(cut.faces[1])));
    if (!ssi_section_common_points(work, pair, &cut.common))
        return false;
    flat planes[2];
    if (ssi_spot_flat(cut.faces[0]->surface, &planes[0]) && ssi_spot_flat(cut.faces[1]->surface, &planes[1]))
        return cut_planes(&cut, planes);
    return cut_result(&cut);
}
