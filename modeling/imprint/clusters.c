/* Points, and the edges and faces that they lie on.
 *
 * "Within tolerance" is not transitive, so whatever is joined grows to hold its parts and is then compared
 * with its neighbours again. In the end no point of contact is within reach of another point, or of an edge
 * that does not pass it. On exact models nothing grows, and each point is compared once. */
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

#include <string.h>

/* Parameters that differ by less than this share of their size are one: a part between them has no knots. */
static const double PARAMETER_NOISE = 1e-12;

static bool make_pending(imprint *work, size_t index)
{
    imprint_point *point = &work->points.items[index];
    const bool listed = point->pending;
    point->pending = true;
    return listed || ARRAY_PUSH(&work->memory, work->pending_points, index);
}

/* Makes a point one of contact that holds a place `gap` from it. Growth below the accuracy changes nothing.
 */
static bool grow_point(imprint *work, size_t index, double gap)
{
    imprint_point *point = &work->points.items[index];
    const bool grows = gap > point->tolerance + work->accuracy;
    if (grows) {
        point->tolerance = gap;
        work->growth = greater(work->growth, gap);
    }
    if (point->contact && !grows)
        return true;
    point->contact = true;
    return make_pending(work, index);
}

bool ssi_imprint_grow_edge(imprint *work, size_t index, double gap)
{
    imprint_edge *edge = &work->edges.items[index];
    if (!(gap > edge->tolerance + work->accuracy))
        return true;
    const bool listed = edge->pending;
    edge->tolerance = gap;
    edge->pending = true;
    work->growth = greater(work->growth, gap);
    return listed || ARRAY_PUSH(&work->memory, work->pending_edges, index);
}

size_t ssi_imprint_add_point(imprint *work, vec3 xyz, double tolerance)
{
    const size_t index = work->points.count;
    const imprint_point point = {
        .xyz = xyz, .tolerance = tolerance, .vertex = SSI_NO_INDEX, .cluster = index};
    return ARRAY_PUSH(&work->memory, work->points, point) && grow_point(work, index, 0) ? index
                                                                                        : SSI_NO_INDEX;
}

static bool note_face(imprint *work, size_t point, size_t face)
{
    index_list *faces = &work->points.items[point].faces;
    return list_holds(faces, face) || (ARRAY_PUSH(&work->memory, *faces, face) &&
                                       ARRAY_PUSH(&work->memory, work->faces[face].points, point));
}

bool ssi_imprint_put_on_face(imprint *work, size_t point, size_t face, double gap)
{
    return note_face(work, point, face) && grow_point(work, point, gap);
}

static bool note_edge(imprint *work, size_t point, size_t edge)
{
    const index_list *faces = &work->edges.items[edge].faces;
    for (size_t i = 0; i < faces->count; ++i)
        if (!note_face(work, point, faces->items[i]))
            return false;
    return list_include(&work->memory, &work->points.items[point].edges, edge);
}

bool ssi_imprint_end_edge(imprint *work, size_t index, const edge_split ends[2])
{
    imprint_edge *edge = &work->edges.items[index];
    for (int end = 0; end < 2; ++end) {
        imprint_point *point = &work->points.items[ends[end].point];
        const double gap = distance(curve_end(&edge->curve, end), point->xyz);
        point->tolerance = greater(point->tolerance, edge->source ? edge->tolerance : 0);
        if (!ARRAY_PUSH(&work->memory, edge->splits, ends[end]) || !note_edge(work, ends[end].point, index) ||
            (edge->made && !grow_point(work, ends[end].point,
                                       gap <= CONTACT_GAP * (point->tolerance + work->tolerance) ? gap : 0)))
            return false;
    }
    return true;
}

/* Zones */

static bool adopt_split(imprint *work, const contact_zone *zone, edge_split split)
{
    const imprint_point *point = &work->points.items[split.point];
    if (!in_range(zone->range, split.t) || list_holds(&point->faces, zone->face))
        return true;
    double uv[2];
    const double gap = ssi_chart_invert(ssi_imprint_chart(work, zone->face), point->xyz, uv);
    return gap > CONTACT_GAP * edge_reach(work, &work->edges.items[zone->edge]) + point->tolerance ||
           ssi_face_locate_within(work->faces[zone->face].source, uv, work->accuracy) != SSI_INSIDE ||
           ssi_imprint_put_on_face(work, split.point, zone->face, gap);
}

bool ssi_imprint_add_zone(imprint *work, contact_zone zone)
{
    imprint_edge *edge = &work->edges.items[zone.edge];
    for (size_t i = 0; i < edge->splits.count; ++i)
        if (!adopt_split(work, &zone, edge->splits.items[i]))
            return false;
    return ARRAY_PUSH(&work->memory, edge->zones, work->zones.count) &&
           ARRAY_PUSH(&work->memory, work->zones, zone);
}

/* Splits */

static void outdate_segments(imprint *work, size_t edge)
{
    if (edge < work->segmented)
        work->segmented = 0;
}

bool ssi_imprint_stays_at(const imprint *work, const imprint_edge *edge, const edge_split ends[2])
{
    const imprint_point *point = &work->points.items[ends[0].point];
    if (ends[0].point != ends[1].point || !point->contact)
        return false;
    const double reach = greater(CONTACT_GAP * (point->tolerance + edge_reach(work, edge)),
                                 distance(curve_point(&edge->curve, ends[0].t), point->xyz) +
                                     distance(curve_point(&edge->curve, ends[1].t), point->xyz));
    for (size_t i = 0; i < PROBE_COUNT; ++i)
        if (distance(curve_point(&edge->curve, probe_parameter(ends[0].t, ends[1].t, i)), point->xyz) > reach)
            return false;
    return true;
}

/* An edge passes a point once, though two of its splits have come to be that point. */
static void drop_repeated_splits(const imprint *work, imprint_edge *edge)
{
    split_list *splits = &edge->splits;
    for (size_t i = 0; i + 1 < splits->count && splits->count > 2;) {
        if (!ssi_imprint_stays_at(work, edge, splits->items + i)) {
            ++i;
            continue;
        }
        const size_t dropped = i + 2 == splits->count ? i : i + 1;
        memmove(splits->items + dropped, splits->items + dropped + 1,
                (--splits->count - dropped) * sizeof *splits->items);
    }
}

/* The same goes for the points between two such splits, so the point grows to reach them. */
static bool hold_enclosed_splits(imprint *work, const imprint_edge *edge, size_t point)
{
    const edge_split *splits = edge->splits.items;
    for (size_t i = 0, last = SSI_NO_INDEX; i < edge->splits.count; ++i) {
        if (splits[i].point != point)
            continue;
        if (last != SSI_NO_INDEX && i > last + 1 &&
            ssi_imprint_stays_at(work, edge, (const edge_split[2]){splits[last], splits[i]}) &&
            !grow_point(
                work, point,
                distance(work->points.items[point].xyz, work->points.items[splits[last + 1].point].xyz)))
            return false;
        last = i;
    }
    return true;
}

/* The lower index stays, so a vertex outlasts a new point, and one of the first operand one of the second. */
bool ssi_imprint_merge_points(imprint *work, size_t first, size_t second)
{
    const size_t kept = first < second ? first : second, gone = first < second ? second : first;
    imprint_point *points = work->points.items;
    const double gap = distance(points[kept].xyz, points[gone].xyz);
    points[gone].cluster = kept;
    for (size_t i = 0; i < points[gone].faces.count; ++i)
        if (!note_face(work, kept, points[gone].faces.items[i]))
            return false;
    if (!grow_point(work, kept, gap + points[gone].tolerance))
        return false;
    for (size_t i = 0; i < points[gone].edges.count; ++i) {
        const size_t index = points[gone].edges.items[i];
        imprint_edge *edge = &work->edges.items[index];
        for (size_t k = 0; k < edge->splits.count; ++k)
            if (edge->splits.items[k].point == gone)
                edge->splits.items[k].point = kept;
        drop_repeated_splits(work, edge);
        outdate_segments(work, index);
        if (!hold_enclosed_splits(work, edge, kept) ||
            !list_include(&work->memory, &points[kept].edges, index) ||
            !ssi_imprint_grow_edge(work, index, gap))
            return false;
    }
    return true;
}

bool ssi_imprint_split_edge(imprint *work, size_t index, double t, size_t point)
{
    imprint_edge *edge = &work->edges.items[index];
    split_list *splits = &edge->splits;
    point = imprint_cluster(work, point);
    if (list_holds(&work->points.items[point].edges, index))
        return grow_point(work, point, 0);
    t = ssi_snap_to_knot(&edge->curve, t, knot_reach(work));
    const double noise = PARAMETER_NOISE * (fabs(curve_low(&edge->curve)) + fabs(curve_high(&edge->curve)));
    size_t at = 0;
    while (at + 1 < splits->count && splits->items[at].t < t - noise)
        ++at;
    if (at == 0 || splits->items[at].t <= t + noise)
        return ssi_imprint_merge_points(work, point, splits->items[at].point);
    const edge_split split = {t, point};
    if (!ARRAY_PUSH(&work->memory, *splits, split))
        return false;
    memmove(splits->items + at + 1, splits->items + at, (splits->count - 1 - at) * sizeof split);
    splits->items[at] = split;
    outdate_segments(work, index);
    const double gap = distance(curve_point(&edge->curve, t), work->points.items[point].xyz);
    if (!note_edge(work, point, index) || !ssi_imprint_grow_edge(work, index, gap) ||
        !grow_point(work, point, greater(gap, edge->source ? edge->source->tolerance : 0)))
        return false;
    for (size_t i = 0; i < edge->zones.count; ++i)
        if (!adopt_split(work, &work->zones.items[edge->zones.items[i]], split))
            return false;
    return true;
}

/* The nearest point of an edge that is within reach of a ball, other than `skipped`. */
static size_t nearest_split(const imprint *work, const imprint_edge *edge, vec3 xyz, double radius,
                            size_t skipped)
{
    size_t nearest = SSI_NO_INDEX;
    double least = HUGE_VAL;
    for (size_t i = 0; i < edge->splits.count; ++i) {
        const size_t index = edge->splits.items[i].point;
        const double gap = distance(work->points.items[index].xyz, xyz);
        if (index != skipped && gap < least &&
            gap <= work->points.items[index].tolerance + radius + work->tolerance) {
            least = gap;
            nearest = index;
        }
    }
    return nearest;
}

size_t ssi_imprint_point_on_edge(imprint *work, size_t index, double t)
{
    const imprint_edge *edge = &work->edges.items[index];
    const vec3 xyz = curve_point(&edge->curve, t);
    const double own = edge->source ? edge->source->tolerance : edge->made->whole->deviation;
    size_t point = nearest_split(work, edge, xyz, own, SSI_NO_INDEX);
    if (point != SSI_NO_INDEX)
        return grow_point(work, point, distance(work->points.items[point].xyz, xyz)) ? point : SSI_NO_INDEX;
    point = ssi_imprint_add_point(work, xyz, own);
    return point != SSI_NO_INDEX && ssi_imprint_split_edge(work, index, t, point)
               ? imprint_cluster(work, point)
               : SSI_NO_INDEX;
}

/* Comparing neighbours */

typedef struct edge_search {
    imprint *work;
    const edge_set *set;
} edge_search;

static bool list_edge(void *user, size_t item)
{
    const edge_search *search = user;
    return ARRAY_PUSH(&search->work->memory, search->work->nearby, search->set->edges.items[item]);
}

static bool find_nearby_edges(imprint *work, box3 box)
{
    work->nearby.count = 0;
    for (int i = 0; i <= NEW_EDGES; ++i)
        if (!ssi_box_tree_find(&work->edge_sets[i].tree, box_grown(box, work->growth), list_edge,
                               &(edge_search){work, &work->edge_sets[i]}))
            return false;
    return true;
}

/* What is near within one operand is a short edge or a thin face, and stays so until a contact reaches it. */
static bool are_apart(const imprint *work, const index_list *faces, const index_list *others)
{
    if (faces->count == 0 || others->count == 0)
        return false;
    if (work->task->purpose == FOR_WITHIN)
        return !lists_share(faces, others);
    return work->faces[faces->items[0]].operand != work->faces[others->items[0]].operand;
}

bool ssi_imprint_are_foreign(const imprint *work, const imprint_edge *a, const imprint_edge *b)
{
    return a->source && b->source && are_apart(work, &a->faces, &b->faces);
}

static bool may_join(const imprint *work, const imprint_point *point, const index_list *faces)
{
    /* A cut has to do only with its own face. */
    if (work->task->purpose == FOR_CUTS || work->task->purpose == FOR_SELF)
        return point->contact && lists_share(&point->faces, faces);
    return point->contact || are_apart(work, &point->faces, faces);
}

static bool join_to_edge(imprint *work, size_t index, size_t edge_index)
{
    const imprint_point *point = &work->points.items[index];
    const imprint_edge *edge = &work->edges.items[edge_index];
    if (!may_join(work, point, &edge->faces) || list_holds(&point->edges, edge_index) ||
        !boxes_within(box_of_point(point->xyz), edge->box, point->tolerance + work->growth))
        return true;
    const double t = ssi_spline_nearest(&edge->curve, point->xyz);
    return distance(curve_point(&edge->curve, t), point->xyz) > point->tolerance + edge_reach(work, edge) ||
           ssi_imprint_split_edge(work, edge_index, t, index);
}

static bool compare_point(imprint *work, size_t index)
{
    imprint_point *point = &work->points.items[index];
    point->pending = false;
    if (point->cluster != index)
        return true;
    if (!find_nearby_edges(work, box_grown(box_of_point(point->xyz), point->tolerance)))
        return false;
    for (size_t i = 0; i < work->nearby.count; ++i) {
        const imprint_edge *edge = &work->edges.items[work->nearby.items[i]];
        const size_t other = nearest_split(work, edge, point->xyz, point->tolerance, index);
        if (other != SSI_NO_INDEX && may_join(work, point, &work->points.items[other].faces))
            return ssi_imprint_merge_points(work, index, other) &&
                   make_pending(work, imprint_cluster(work, index));
    }
    for (size_t i = 0; i < work->nearby.count; ++i)
        if (!join_to_edge(work, imprint_cluster(work, index), work->nearby.items[i]))
            return false;
    return true;
}

static bool compare_edge(imprint *work, size_t index)
{
    imprint_edge *edge = &work->edges.items[index];
    edge->pending = false;
    if (!find_nearby_edges(work, edge->box))
        return false;
    for (size_t i = 0; i < work->nearby.count; ++i) {
        const imprint_edge *other = &work->edges.items[work->nearby.items[i]];
        for (size_t k = 0; k < other->splits.count; ++k)
            if (!join_to_edge(work, other->splits.items[k].point, index))
                return false;
        if (ssi_imprint_are_foreign(work, edge, other) &&
            !ssi_imprint_cross_edges(work, index, work->nearby.items[i]))
            return false;
    }
    return true;
}

/* Lower dimensions come first, as they fix a place best. */
bool ssi_imprint_cluster(imprint *work)
{
    index_list *points = &work->pending_points, *edges = &work->pending_edges;
    while (points->count + edges->count > 0)
        if (!ssi_imprint_proceed(work) ||
            !(points->count ? compare_point(work, points->items[--points->count])
                            : compare_edge(work, edges->items[--edges->count])))
            return false;
    return true;
}

bool ssi_imprint_meet_vertices(imprint *work)
{
    for (int operand = 0; operand < 2; ++operand) {
        const index_list *edges = &work->edge_sets[operand].edges;
        for (size_t i = 0; i < 2 * edges->count; ++i)
            if (!make_pending(work, work->edges.items[edges->items[i / 2]].splits.items[i % 2].point))
                return false;
    }
    return ssi_imprint_cluster(work);
}

bool ssi_imprint_meet_new_edges(imprint *work)
{
    if (!ssi_imprint_index_edges(work, NEW_EDGES))
        return false;
    for (size_t i = 0; i < work->points.count; ++i)
        if (work->points.items[i].contact && !make_pending(work, i))
            return false;
    return ssi_imprint_cluster(work);
}
