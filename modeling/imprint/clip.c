/* Clipping the intersection of two surfaces to their faces.
 *
 * A curve enters or leaves a face only where an edge of that face is within reach of the other surface. Where
 * the edge crosses steeply, its one point there is the curve's too. Where it runs close, the curve may leave
 * at any place, which then becomes a point, and the edge between the two points lies in the other face. So
 * each part between two splits is wholly inside both faces or not at all. */
#include "kernel/base/sort.h"
#include "kernel/curve/spline.h"
#include "modeling/imprint/curve_contacts.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/shadow.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

/* A place where a curve is cut: a point, a place on an edge that becomes one if it is needed, or an end. */
typedef struct curve_split {
    double t;
    size_t point;
    size_t edge;
    double s; /* On that edge. */
} curve_split;

/* A range of a curve that is within reach of an edge. */
typedef struct edge_zone {
    size_t edge;
    double range[2];
} edge_zone;

typedef struct clipped_curve {
    const ssi_graph_curve *curve;
    box3 box;
    ARRAY_OF(curve_split) splits;
    ARRAY_OF(edge_zone) zones;
} clipped_curve;

typedef struct clipper {
    imprint *work;
    size_t index;
    const face_pair *pair;
    const ssi_face *faces[2];
    index_list points, placed; /* Those on both faces, and of these those on a curve. */
    contact_shadow shadow;
    ARRAY_OF(clipped_curve) curves;
    size_t *vertex_points; /* The point for each vertex of the result, once it has one. */
    contact_list contacts;

} clipper;

static double point_reach(const imprint *work, size_t point)
{
    return work->points.items[point].tolerance + work->tolerance;
}

/* Where the curves are cut */

static double foot_on(const clipped_curve *clipped, vec3 xyz, double reach, double *t)
{
    if (!boxes_within(clipped->box, box_of_point(xyz), reach))
        return HUGE_VAL;
    *t = ssi_spline_nearest(&clipped->curve->curve, xyz);
    return distance(curve_point(&clipped->curve->curve, *t), xyz);
}

/* Puts a point on each curve that passes within `reach` of it. */
static bool split_at_point(clipper *clip, size_t point, double reach)
{
    imprint *work = clip->work;
    for (size_t i = 0; i < clip->curves.count; ++i) {
        clipped_curve *clipped = &clip->curves.items[i];
        curve_split split = {.point = point, .edge = SSI_NO_INDEX};
        if (foot_on(clipped, work->points.items[point].xyz, reach, &split.t) <= reach &&
            !(ARRAY_PUSH(&work->memory, clipped->splits, split) &&
              list_include(&work->memory, &clip->placed, point)))
            return false;
    }
    return true;
}

/* A loose edge, or a point that stands for a cluster, may leave the curves some way off. */
static bool place_zone(clipper *clip, const contact_zone *zone)
{
    const imprint *work = clip->work;
    const imprint_edge *edge = &work->edges.items[zone->edge];
    size_t best = SSI_NO_INDEX;
    double least = HUGE_VAL;
    for (size_t i = 0; i < edge->splits.count; ++i) {
        const size_t point = edge->splits.items[i].point;
        if (!in_range(zone->range, edge->splits.items[i].t) ||
            !list_holds(&work->points.items[point].faces, zone->face))
            continue;
        if (list_holds(&clip->placed, point))
            return true;
        const double reach = SNAP_REACH * greater(point_reach(work, point), edge_reach(work, edge));
        for (size_t k = 0; k < clip->curves.count; ++k) {
            double t = 0;
            const double gap = foot_on(&clip->curves.items[k], work->points.items[point].xyz, reach, &t);
            if (gap <= reach && gap < least) {
                least = gap;
                best = point;
            }
        }
    }
    return best == SSI_NO_INDEX || split_at_point(clip, best, least + work->accuracy);
}

static bool has_split_on(const imprint *work, const clipped_curve *clipped, size_t edge,
                         const double range[2])
{
    for (size_t i = 0; i < clipped->splits.count; ++i) {
        const curve_split *split = &clipped->splits.items[i];
        if (in_range(range, split->t) &&
            (split->point == SSI_NO_INDEX ? split->edge == edge
                                          : list_holds(&work->points.items[split->point].edges, edge)))
            return true;
    }
    return false;
}

/* Within the zone of a contact it is not known on which side of the edge the curve is. So wherever else it is
 * cut there, or ends, it is joined to the edge as well. */
static bool tie_to_edge(imprint *work, clipped_curve *clipped, size_t edge, const double zone[2])
{
    const ssi_spline *curve = &clipped->curve->curve;
    const size_t count = clipped->splits.count;
    for (size_t i = 0; i < count + 2; ++i) {
        const double t = i < count    ? clipped->splits.items[i].t
                         : i == count ? curve_low(curve)
                                      : curve_high(curve);
        if (!in_range(zone, t) || has_split_on(work, clipped, edge, (const double[2]){t, t}))
            continue;
        const double s = ssi_spline_nearest(&work->edges.items[edge].curve, curve_point(curve, t));
        if (!ARRAY_PUSH(&work->memory, clipped->splits, (curve_split){t, SSI_NO_INDEX, edge, s}))
            return false;
    }
    return true;
}

static bool cross_edge(clipper *clip, clipped_curve *clipped, size_t index)
{
    imprint *work = clip->work;
    const imprint_edge *edge = &work->edges.items[index];
    if (!boxes_within(clipped->box, edge->box, work->growth))
        return true;
    const ssi_options options = ssi_imprint_options(work, &work->task->options, edge_reach(work, edge));
    const ssi_status status =
        ssi_find_contacts(&clipped->curve->curve, &edge->curve, &options, &work->memory, &clip->contacts);
    if (status == SSI_INCOMPLETE)
        return ssi_imprint_give_up(work, clip->pair->faces[0], clip->pair->faces[1],
                                   curve_middle(&edge->curve),
                                   "a curve could not be intersected with an edge");
    for (size_t i = 0; i < clip->contacts.count; ++i) {
        const curve_contact *contact = &clip->contacts.items[i];
        const bool overlap = contact->kind == SSI_HIT_OVERLAP;
        if (!ARRAY_PUSH(&work->memory, clipped->zones,
                        (edge_zone){index, {contact->zone[0], contact->zone[1]}}))
            return false;
        for (int end = 0; end <= (int)overlap; ++end) {
            double range[2] = {contact->zone[0], contact->zone[1]};
            if (overlap)
                range[1 - end] = contact->t[end];
            const curve_split split = {contact->t[end], SSI_NO_INDEX, index, contact->s[end]};
            if (!has_split_on(work, clipped, index, range) &&
                !ARRAY_PUSH(&work->memory, clipped->splits, split))
                return false;
        }
    }
    return ssi_imprint_note(work, status);
}

static bool find_splits(clipper *clip)
{
    imprint *work = clip->work;
    const index_list *zones = &clip->pair->zones;
    clip->placed.count = 0;
    for (size_t i = 0; i < clip->points.count; ++i)
        if (!ssi_imprint_proceed(work) ||
            !split_at_point(clip, clip->points.items[i],
                            point_reach(work, clip->points.items[i]) + work->accuracy))
            return false;
    for (size_t i = 0; i < zones->count; ++i) {
        const contact_zone *zone = &work->zones.items[zones->items[i]];
        if (!zone->shallow && !place_zone(clip, zone))
            return false;
        for (size_t k = 0; zone->shallow && k < clip->curves.count; ++k)
            if (!ssi_imprint_proceed(work) || !cross_edge(clip, &clip->curves.items[k], zone->edge))
                return false;
    }
    return true;
}

static int compare_splits(const void *a, const void *b)
{
    const curve_split *first = a, *second = b;
    if (first->t != second->t)
        return first->t < second->t ? -1 : 1;
    return first->point != second->point ? compare_indices(first->point, second->point)
                                         : compare_indices(first->edge, second->edge);
}

static bool lies_in_faces(const clipper *clip, const ssi_graph_curve *curve, double t)
{
    const ssi_graph_vertex place = ssi_subcurve_vertex_at(curve, t, SSI_VERTEX_BRANCH);
    for (int side = 0; side < 2; ++side)
        if (ssi_face_locate_within(clip->faces[side], vertex_parameters(&place, side),
                                   clip->work->task->least) != SSI_INSIDE)
            return false;
    return true;
}

static bool is_on_boundary(ssi_vertex_kind kind)
{
    return kind == SSI_VERTEX_BORDER || kind == SSI_VERTEX_SEAM || kind == SSI_VERTEX_POLE;
}

/* A split within reach of an end is that end. A vertex on a border, seam or pole is on the boundary of a face
 * or beyond it, so if it is still without a point, that of the edge there stands for it from further off. */
static void offer_to_vertex(clipper *clip, clipped_curve *clipped, int end, bool far)
{
    const imprint *work = clip->work;
    curve_split *split = &clipped->splits.items[end ? clipped->splits.count - 1 : 0];
    const size_t index = end ? clipped->curve->end : clipped->curve->start;
    const ssi_spline *curve = &clipped->curve->curve;
    size_t *point = &clip->vertex_points[index];
    double reach = split->point == SSI_NO_INDEX ? edge_reach(work, &work->edges.items[split->edge])
                                                : point_reach(work, split->point);
    if (far) {
        if (split->point == SSI_NO_INDEX || (*point != SSI_NO_INDEX && *point != split->point) ||
            !clip->pair->result || !is_on_boundary(ssi_result_vertex(clip->pair->result, index)->kind))
            return;
        reach *= SNAP_REACH;
    }
    const double t = end ? curve_high(curve) : curve_low(curve);
    if (split->t == (end ? curve_low(curve) : curve_high(curve)) ||
        distance(curve_point(curve, split->t), curve_end(curve, end)) > reach ||
        distance(curve_point(curve, (split->t + t) / 2), curve_end(curve, end)) > reach ||
        (far && !lies_in_faces(clip, clipped->curve, (split->t + t) / 2)))
        return;
    split->t = t;
    *point = *point == SSI_NO_INDEX ? split->point : *point;
}

static bool sort_splits(const clipper *clip, clipped_curve *clipped)
{
    return ssi_sort(&clip->work->hook, clipped->splits.items, clipped->splits.count, sizeof(curve_split),
                    compare_splits);
}

static bool snap_splits(const clipper *clip, clipped_curve *clipped)
{
    for (size_t i = 0; i < clipped->zones.count; ++i)
        if (!tie_to_edge(clip->work, clipped, clipped->zones.items[i].edge, clipped->zones.items[i].range))
            return false;
    for (size_t i = 0; i < clipped->splits.count; ++i)
        clipped->splits.items[i].t =
            ssi_snap_to_knot(&clipped->curve->curve, clipped->splits.items[i].t, knot_reach(clip->work));
    return sort_splits(clip, clipped);
}

static bool add_ends(clipper *clip, clipped_curve *clipped)
{
    imprint *work = clip->work;
    const ssi_spline *curve = &clipped->curve->curve;
    const size_t count = clipped->splits.count;
    const bool ended[2] = {count > 0 && clipped->splits.items[0].t == curve_low(curve),
                           count > 0 && clipped->splits.items[count - 1].t == curve_high(curve)};
    for (int end = 0; end < 2; ++end) {
        const curve_split split = {end ? curve_high(curve) : curve_low(curve), SSI_NO_INDEX, SSI_NO_INDEX, 0};
        if (!ended[end] && !ARRAY_PUSH(&work->memory, clipped->splits, split))
            return false;
    }
    return sort_splits(clip, clipped);
}

/* The parts that are kept */

/* A vertex in the shadow of an edge is where curves branch off that edge. */
static size_t point_of_vertex(clipper *clip, const ssi_graph_vertex *place)
{
    shadow_foot foot;
    if (!ssi_shadow_holds(&clip->shadow, place, &foot))
        return ssi_imprint_add_point(clip->work, vec3_load(place->xyz), 0);
    return foot.point != SSI_NO_INDEX ? foot.point : ssi_imprint_point_on_edge(clip->work, foot.edge, foot.t);
}

static size_t vertex_at(const ssi_graph_curve *curve, double t)
{
    return t == curve_low(&curve->curve)    ? curve->start
           : t == curve_high(&curve->curve) ? curve->end
                                            : SSI_NO_INDEX;
}

/* All splits at one parameter are one point, and so is the vertex there. */
static size_t point_at(clipper *clip, const clipped_curve *clipped, double t)
{
    imprint *work = clip->work;
    const size_t vertex = vertex_at(clipped->curve, t);
    size_t point = vertex == SSI_NO_INDEX ? SSI_NO_INDEX : clip->vertex_points[vertex];
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split) {
        if (split->t != t || (split->point == SSI_NO_INDEX && split->edge == SSI_NO_INDEX))
            continue;
        const size_t own = split->point != SSI_NO_INDEX ? imprint_cluster(work, split->point)
                           : point != SSI_NO_INDEX      ? point
                                                   : ssi_imprint_point_on_edge(work, split->edge, split->s);
        if (own == SSI_NO_INDEX ||
            (split->point == SSI_NO_INDEX && !ssi_imprint_split_edge(work, split->edge, split->s, own)))
            return SSI_NO_INDEX;
        point = point == SSI_NO_INDEX ? own : point;
        if (imprint_cluster(work, point) != imprint_cluster(work, own) &&
            !ssi_imprint_merge_points(work, imprint_cluster(work, point), imprint_cluster(work, own)))
            return SSI_NO_INDEX;
    }
    if (point == SSI_NO_INDEX) {
        const ssi_graph_vertex place = ssi_subcurve_vertex_at(clipped->curve, t, SSI_VERTEX_BRANCH);
        point = point_of_vertex(clip, &place);
    }
    if (vertex != SSI_NO_INDEX)
        clip->vertex_points[vertex] = point;
    return point == SSI_NO_INDEX ? point : imprint_cluster(work, point);
}

/* The range of an edge on which a part that ends at `t` would end. */
static size_t range_at(const clipper *clip, const clipped_curve *clipped, double t)
{
    const size_t vertex = vertex_at(clipped->curve, t);
    bool free = vertex != SSI_NO_INDEX && clip->vertex_points[vertex] == SSI_NO_INDEX;
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split) {
        const size_t range = split->t == t
                                 ? ssi_shadow_range_at(&clip->shadow, split->point, split->edge, split->s)
                                 : SSI_NO_INDEX;
        if (range != SSI_NO_INDEX)
            return range;
        free = free && !(split->t == t && split->edge != SSI_NO_INDEX);
    }
    const ssi_graph_vertex place = ssi_subcurve_vertex_at(clipped->curve, t, SSI_VERTEX_BRANCH);
    shadow_foot foot;
    if (free)
        return ssi_shadow_holds(&clip->shadow, &place, &foot) ? foot.range : SSI_NO_INDEX;
    return vertex == SSI_NO_INDEX
               ? vertex
               : ssi_shadow_range_at(&clip->shadow, clip->vertex_points[vertex], SSI_NO_INDEX, 0);
}

/* A part in the shadow of edges is those edges, provided that they join its ends. */
static bool is_shadow(clipper *clip, const clipped_curve *clipped, double from, double to)
{
    for (size_t i = 0; i < PROBE_COUNT; ++i) {
        const ssi_graph_vertex probe =
            ssi_subcurve_vertex_at(clipped->curve, probe_parameter(from, to, i), SSI_VERTEX_BRANCH);
        if (!ssi_shadow_holds(&clip->shadow, &probe, NULL))
            return false;
    }
    return ssi_shadow_joins(&clip->shadow, range_at(clip, clipped, from), range_at(clip, clipped, to));
}

/* A curve along Na x Nb has the back of B to its left on A, and the front of A to its left on B. */
static new_curve describe_part(const clipper *clip, const ssi_graph_curve *curve, size_t number, double t)
{
    const ssi_graph_vertex middle = ssi_subcurve_vertex_at(curve, t, SSI_VERTEX_BRANCH);
    new_curve made = {.whole = curve,
                      .faces = {clip->pair->faces[0], clip->pair->faces[1]},
                      .sine = norm(cross(ssi_face_normal_at(clip->faces[0], middle.on_a),
                                         ssi_face_normal_at(clip->faces[1], middle.on_b))),
                      .pair = clip->index,
                      .number = number};
    for (int side = 0; side < 2 && curve->contact == SSI_CONTACT_TRANSVERSAL; ++side)
        made.left[side] = (side == 0) == clip->faces[1 - side]->reversed ? SIDE_FRONT : SIDE_BACK;
    return made;
}

static bool add_part(clipper *clip, size_t number, const curve_split splits[2])
{
    const clipped_curve *clipped = &clip->curves.items[number];
    edge_split ends[2];
    for (int end = 0; end < 2; ++end) {
        ends[end] = (edge_split){splits[end].t, point_at(clip, clipped, splits[end].t)};
        if (ends[end].point == SSI_NO_INDEX)
            return false;
    }
    ends[0].point = imprint_cluster(clip->work, ends[0].point);
    const new_curve made = describe_part(clip, clipped->curve, number, (ends[0].t + ends[1].t) / 2);
    return ssi_imprint_add_edge(clip->work, &made, ends);
}

/* The points at the ends of a part that is left to the edges must be on those edges. */
static bool take_part(clipper *clip, size_t number, const curve_split splits[2])
{
    const clipped_curve *clipped = &clip->curves.items[number];
    if (!(splits[0].t < splits[1].t) || !lies_in_faces(clip, clipped->curve, (splits[0].t + splits[1].t) / 2))
        return true;
    if (!is_shadow(clip, clipped, splits[0].t, splits[1].t))
        return add_part(clip, number, splits);
    for (const curve_split *split = clipped->splits.items;
         split < clipped->splits.items + clipped->splits.count; ++split)
        if ((split->t == splits[0].t || split->t == splits[1].t) && split->point != SSI_NO_INDEX &&
            point_at(clip, clipped, split->t) == SSI_NO_INDEX)
            return false;
    return true;
}

/* A closed curve that is cut starts anew at its first split, as its own start is no vertex of anything. */
static bool restart_loop(clipper *clip, clipped_curve *clipped)
{
    arena *memory = &clip->work->memory;
    const ssi_graph_curve *curve = clipped->curve;
    curve_split *splits = clipped->splits.items;
    const size_t count = clipped->splits.count;
    if (!clip->pair->result || ssi_result_vertex(clip->pair->result, curve->start)->kind != SSI_VERTEX_LOOP ||
        count < 3)
        return true;
    for (size_t i = 0; i < count; i += count - 1)
        if (splits[i].point != SSI_NO_INDEX || splits[i].edge != SSI_NO_INDEX)
            return true;
    const ssi_graph_vertex *const unmoved[2] = {NULL, NULL};
    const double range[3] = {splits[0].t, splits[1].t, splits[count - 1].t};
    ssi_graph_curve parts[2], *joined = ssi_arena_take(memory, 1, sizeof *joined);
    if (!joined || !ssi_subcurve_between(memory, curve, range, unmoved, &parts[0]) ||
        !ssi_subcurve_between(memory, curve, range + 1, unmoved, &parts[1]) ||
        !ssi_subcurve_join(memory, &parts[1], &parts[0], joined))
        return false;
    splits[count - 1] = splits[1];
    splits[count - 1].t = curve_high(&joined->curve);
    clipped->curve = joined;
    ++clipped->splits.items;
    --clipped->splits.count;
    return true;
}

static bool clip_curves(clipper *clip)
{
    if (!find_splits(clip))
        return false;
    for (size_t i = 0; i < clip->curves.count; ++i)
        if (!snap_splits(clip, &clip->curves.items[i]))
            return false;
    for (int far = 0; far < 2; ++far)
        for (size_t i = 0; i < 2 * clip->curves.count; ++i)
            if (clip->curves.items[i / 2].splits.count > 0)
                offer_to_vertex(clip, &clip->curves.items[i / 2], (int)(i % 2), far);
    for (size_t i = 0; i < clip->curves.count; ++i)
        if (!add_ends(clip, &clip->curves.items[i]) || !restart_loop(clip, &clip->curves.items[i]))
            return false;
    for (size_t i = 0; i < clip->curves.count; ++i) {
        const clipped_curve *clipped = &clip->curves.items[i];
        for (const curve_split *split = clipped->splits.items;
             split + 1 < clipped->splits.items + clipped->splits.count; ++split)
            if (!ssi_imprint_proceed(clip->work) || !take_part(clip, i, split))
                return false;
    }
    return true;
}

/* Only a survey has a use for a point where the faces touch. */
static bool add_touches(clipper *clip)
{
    imprint *work = clip->work;
    for (size_t i = 0; imprint_is_survey(work) && i < ssi_result_vertex_count(clip->pair->result); ++i) {
        const ssi_graph_vertex *vertex = ssi_result_vertex(clip->pair->result, i);
        if (vertex->kind != SSI_VERTEX_TOUCH ||
            ssi_face_locate(clip->faces[0], vertex->on_a, NULL) != SSI_INSIDE ||
            ssi_face_locate(clip->faces[1], vertex->on_b, NULL) != SSI_INSIDE ||
            ssi_shadow_reaches(&clip->shadow, vertex))
            continue;
        const size_t point = ssi_imprint_add_point(work, vec3_load(vertex->xyz), 0);
        if (point == SSI_NO_INDEX || !ssi_imprint_put_on_face(work, point, clip->pair->faces[0], 0) ||
            !ssi_imprint_put_on_face(work, point, clip->pair->faces[1], 0))
            return false;
    }
    return true;
}

/* A face's own edges cannot be found to pierce it, so its curves with itself are clipped as cuts are. */
static bool add_unclipped(clipper *clip, size_t number)
{
    const ssi_graph_curve *curve = clip->curves.items[number].curve;
    new_curve made = describe_part(clip, curve, number, curve_parameter(&curve->curve, 0.5));
    edge_split ends[2] = {{curve_low(&curve->curve), 0}, {curve_high(&curve->curve), 0}};
    made.unclipped = true;
    for (int end = 0; end < 2; ++end) {
        size_t *point = &clip->vertex_points[end ? curve->end : curve->start];
        if (*point == SSI_NO_INDEX)
            *point = ssi_imprint_add_point(clip->work, curve_end(&curve->curve, end), 0);
        ends[end].point = *point;
    }
    return ssi_imprint_proceed(clip->work) && ssi_imprint_add_edge(clip->work, &made, ends);
}

static bool add_curve(clipper *clip, const ssi_graph_curve *curve)
{
    const clipped_curve clipped = {.curve = curve, .box = ssi_spline_box(&curve->curve)};
    return ARRAY_PUSH(&clip->work->memory, clip->curves, clipped);
}

static bool list_curves(clipper *clip)
{
    imprint *work = clip->work;
    const ssi_result *result = clip->pair->result;
    const ssi_graph_curve *line = NULL;
    clip->curves.count = 0;
    for (size_t i = 0; result && i < ssi_result_curve_count(result); ++i)
        if (!add_curve(clip, ssi_result_curve(result, i)))
            return false;
    if (!result && clip->pair->zones.count + clip->points.count > 0 &&
        (!ssi_line_of_planes(&work->memory, clip->faces, &line) || (line && !add_curve(clip, line))))
        return false;
    clip->vertex_points =
        indices_filled(&work->memory, result ? ssi_result_vertex_count(result) : 2, SSI_NO_INDEX);
    return clip->vertex_points != NULL;
}

static bool clip_pair(clipper *clip)
{
    imprint *work = clip->work;
    const face_pair *pair = clip->pair = &work->pairs.items[clip->index];
    const imprint_face *a = &work->faces[pair->faces[0]], *b = &work->faces[pair->faces[1]];
    const bool self = work->task->purpose == FOR_SELF;
    if (pair->result ? ssi_result_vertex_count(pair->result) == 0
                     : self || pair->same_surface || a->copy != SSI_NO_INDEX || b->copy != SSI_NO_INDEX)
        return true;
    clip->faces[0] = a->source;
    clip->faces[1] = b->source;
    if ((!self && !ssi_imprint_common_points(work, pair, &clip->points)) || !list_curves(clip))
        return false;
    if (!pair->result && clip->curves.count == 0)
        return true;
    if (!ssi_shadow_cast(&clip->shadow, pair, &clip->points) || (pair->result && !add_touches(clip)))
        return false;
    for (size_t i = 0; self && i < clip->curves.count; ++i)
        if (!add_unclipped(clip, i))
            return false;
    return self || clip_curves(clip);
}

bool ssi_imprint_clip_curves(imprint *work)
{
    clipper clip = {.work = work, .shadow.work = work};
    for (; clip.index < work->pairs.count; ++clip.index)
        if (!ssi_imprint_proceed(work) || !clip_pair(&clip))
            return false;
    return true;
}
