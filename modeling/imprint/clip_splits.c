/* Where the intersection curves of two faces are cut. */
#include "kernel/base/sort.h"
#include "modeling/imprint/clip.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

static double point_reach(const imprint *work, size_t point)
{
    return work->points.items[point].tolerance + work->tolerance;
}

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

bool ssi_clip_lies_in_faces(const clipper *clip, const ssi_graph_curve *curve, double t)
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
        (far && !ssi_clip_lies_in_faces(clip, clipped->curve, (split->t + t) / 2)))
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

bool ssi_clip_split_curves(clipper *clip)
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
    return true;
}
