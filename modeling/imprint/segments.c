/* Cutting edges into segments, and finding the segments and faces that each coincides with.
 *
 * Only what shares both ends of a segment can hold it. That was decided within one reach, so here the gap may
 * be as wide as a contact's, and the edge grows to hold it. */
#include "modeling/imprint/curve_surface.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

enum {
    MOST_PROBES = 32
};

static size_t probe_count(const ssi_spline *curve)
{
    const size_t count = PROBE_COUNT + ssi_spline_span_count(curve) / 2;
    return count < MOST_PROBES ? count : MOST_PROBES;
}

static double probe_of(const ssi_spline *curve, size_t index)
{
    return probe_parameter(curve_low(curve), curve_high(curve), index);
}

/* How far from a segment something may lie that holds it, and has this tolerance. */
static double widest_gap(const imprint *work, const imprint_segment *segment, double other)
{
    const double at_ends = greater(work->points.items[segment->ends[0]].tolerance,
                                   work->points.items[segment->ends[1]].tolerance);
    return CONTACT_GAP *
           (greater(work->edges.items[segment->edge].tolerance + other, at_ends) + work->tolerance);
}

static bool note_face(imprint *work, size_t index, size_t face)
{
    imprint_segment *segment = &work->segments.items[index];
    if (list_holds(&segment->faces, face))
        return true;
    const imprint_edge *edge = &work->edges.items[segment->edge];
    segment->contact = segment->contact || work->faces[face].operand != edge->operand ||
                       (work->task->purpose == FOR_WITHIN && !list_holds(&edge->faces, face));
    return ARRAY_PUSH(&work->memory, segment->faces, face) &&
           ARRAY_PUSH(&work->memory, work->faces[face].segments, index);
}

/* Segments against segments */

/* Segments of one operand that no contact has reached are a thin face's, and stay apart. */
static bool may_merge(const imprint *work, const imprint_segment *a, const imprint_segment *b)
{
    const imprint_point *points = work->points.items;
    const int contacts = points[a->ends[0]].contact + points[a->ends[1]].contact;
    return contacts == 2 || (contacts == 1 && lists_share(&work->edges.items[a->edge].faces,
                                                          &work->edges.items[b->edge].faces));
}

/* The gap between two segments, or infinity if they differ. Sets the later one's direction if not. */
static double gap_between(const imprint *work, imprint_segment *later, const imprint_segment *earlier)
{
    const bool forward = later->ends[0] == earlier->ends[0] && later->ends[1] == earlier->ends[1];
    const bool backward = later->ends[0] == earlier->ends[1] && later->ends[1] == earlier->ends[0];
    if ((!forward && !backward) || !may_merge(work, later, earlier))
        return HUGE_VAL;
    const double widest = widest_gap(work, later, work->edges.items[earlier->edge].tolerance);
    const bool straight = curve_is_linear(&later->curve) && curve_is_linear(&earlier->curve);
    double gap = 0, agreement = 0;
    for (size_t i = 0; i < probe_count(&later->curve); ++i) {
        const double t = probe_of(&later->curve, i);
        const vec3 point = curve_point(&later->curve, t);
        const double s = ssi_spline_nearest(&earlier->curve, point);
        gap = greater(gap, distance(curve_point(&earlier->curve, s), point));
        if (gap > widest && !straight)
            return HUGE_VAL;
        agreement += dot(unit(curve_tangent(&later->curve, t)), unit(curve_tangent(&earlier->curve, s)));
    }
    later->against = forward && backward ? agreement < 0 : backward;
    return lesser(gap, widest);
}

static bool merge_segment(imprint *work, size_t index)
{
    imprint_segment *segment = &work->segments.items[index];
    imprint_point *point = &work->points.items[segment->ends[segment->ends[1] < segment->ends[0]]];
    for (size_t i = 0; i < point->segments.count; ++i) {
        imprint_segment *earlier = &work->segments.items[point->segments.items[i]];
        const double gap = gap_between(work, segment, earlier);
        if (gap == HUGE_VAL)
            continue;
        segment->same = earlier->same;
        earlier->tolerance = greater(earlier->tolerance, segment->tolerance);
        earlier->altered = true;
        earlier->contact = earlier->contact || work->edges.items[segment->edge].made;
        return work->edges.items[segment->edge].made || (ssi_imprint_grow_edge(work, earlier->edge, gap) &&
                                                         ssi_imprint_grow_edge(work, segment->edge, gap));
    }
    return ARRAY_PUSH(&work->memory, point->segments, index);
}

static bool lies_outside(const imprint *work, const new_curve *made, const edge_split ends[2])
{
    for (int side = 0; side < 2 && made->faces[side] != SSI_NO_INDEX; ++side) {
        double uv[2];
        ssi_spline_evaluate(pcurve_on(made->whole, side), (ends[0].t + ends[1].t) / 2, uv, NULL);
        if (ssi_face_locate_within(work->faces[made->faces[side]].source, uv, work->accuracy) == SSI_OUTSIDE)
            return true;
    }
    return false;
}

static bool add_segment(imprint *work, size_t edge_index, const edge_split ends[2])
{
    const imprint_edge *edge = &work->edges.items[edge_index];
    const size_t index = work->segments.count;
    imprint_segment added = {.ends = {ends[0].point, ends[1].point},
                             .edge = edge_index,
                             .tolerance =
                                 edge->source ? edge->source->tolerance : edge->made->whole->deviation,
                             .same = ssi_imprint_stays_at(work, edge, ends) ? SSI_NO_INDEX : index};
    if (!ssi_curve_range(&work->memory, &edge->curve, ends[0].t, ends[1].t, &added.curve))
        return false;
    added.shape = ssi_shape_of_range(&work->memory, edge->shape, &edge->curve, &added.curve);
    if (!ARRAY_PUSH(&work->memory, work->segments, added) ||
        (added.same == index && !merge_segment(work, index)))
        return false;
    imprint_segment *segment = &work->segments.items[index];
    if (segment->same == index && edge->made && edge->made->unclipped &&
        lies_outside(work, edge->made, ends)) {
        segment->same = SSI_NO_INDEX;
        --work->points.items[segment->ends[segment->ends[1] < segment->ends[0]]].segments.count;
    }
    for (size_t i = 0; segment->same != SSI_NO_INDEX && i < edge->faces.count; ++i)
        if (!note_face(work, segment->same, edge->faces.items[i]))
            return false;
    return true;
}

/* Segments against faces */

static bool zone_covers(const imprint *work, const imprint_segment *segment, size_t face)
{
    const index_list *zones = &work->edges.items[segment->edge].zones;
    for (size_t i = 0; i < zones->count; ++i) {
        const contact_zone *zone = &work->zones.items[zones->items[i]];
        if (zone->face == face && in_range(zone->range, curve_low(&segment->curve)) &&
            in_range(zone->range, curve_high(&segment->curve)))
            return true;
    }
    return false;
}

static bool add_zone_length(void *user, const ssi_hit *hit)
{
    *(double *)user += hit->zone[1] - hit->zone[0];
    return true;
}

/* Probes only suggest that a segment lies in a surface. Unless a zone has shown it, the query must. */
static bool prove_lies_in(imprint *work, const imprint_segment *segment, size_t face, double widest,
                          bool *lies)
{
    const ssi_spline *curve = &segment->curve;
    *lies = zone_covers(work, segment, face);
    if (*lies || !imprint_surface(work, face))
        return true;
    const ssi_options options = ssi_imprint_options(work, &work->task->options, widest);
    double covered = 0;
    const ssi_status status =
        ssi_meet_surface(curve, imprint_surface(work, face), &options, add_zone_length, &covered);
    if (status != SSI_OK)
        return status == SSI_INCOMPLETE || ssi_imprint_note(work, status);
    *lies = (float)(covered / (curve_high(curve) - curve_low(curve))) >= 1;
    return !*lies ||
           ssi_imprint_add_zone(
               work, (contact_zone){segment->edge, face, {curve_low(curve), curve_high(curve)}, true});
}

static bool lay_in_face(imprint *work, size_t index, size_t face)
{
    const imprint_segment *segment = &work->segments.items[index];
    const surface_chart *chart = ssi_imprint_chart(work, face);
    const double widest = zone_covers(work, segment, face) ? HUGE_VAL : widest_gap(work, segment, 0);
    double gap = 0;
    for (size_t i = 0; i < PROBE_COUNT; ++i) {
        double uv[2];
        gap = greater(
            gap, ssi_chart_invert(chart, curve_point(&segment->curve, probe_of(&segment->curve, i)), uv));
        if (gap > lesser(widest, CONTACT_GAP * widest_gap(work, segment, 0)) ||
            (i == 0 && ssi_face_locate_within(work->faces[face].source, uv, work->accuracy) != SSI_INSIDE))
            return true;
    }
    bool lies = false;
    return prove_lies_in(work, segment, face, widest, &lies) &&
           (!lies || (note_face(work, index, face) && ssi_imprint_grow_edge(work, segment->edge, gap)));
}

static bool lay_segment(imprint *work, size_t index)
{
    const imprint_segment *segment = &work->segments.items[index];
    const imprint_edge *edge = &work->edges.items[segment->edge];
    const imprint_point *start = &work->points.items[segment->ends[0]],
                        *end = &work->points.items[segment->ends[1]];
    if (segment->same != index || !edge->source || edge->settled || !start->contact || !end->contact)
        return true;
    for (size_t i = 0; i < start->faces.count; ++i) {
        const size_t face = start->faces.items[i];
        const bool wanted = work->task->purpose == FOR_WITHIN || work->faces[face].operand != edge->operand;
        if (wanted && work->faces[face].copy == SSI_NO_INDEX && list_holds(&end->faces, face) &&
            !list_holds(&segment->faces, face) && !lay_in_face(work, index, face))
            return false;
    }
    return true;
}

static void forget_segments(imprint *work)
{
    work->segments.count = 0;
    for (size_t i = 0; i < work->points.count; ++i)
        work->points.items[i].segments.count = 0;
    for (size_t i = 0; i < work->face_count; ++i)
        work->faces[i].segments.count = 0;
}

static bool segment_edges(imprint *work)
{
    if (work->segmented == 0)
        forget_segments(work);
    const size_t first = work->segments.count;
    for (size_t index = work->segmented; index < work->edges.count; ++index) {
        imprint_edge *edge = &work->edges.items[index];
        edge->first_segment = work->segments.count;
        for (size_t i = 0; i + 1 < edge->splits.count; ++i)
            if (!ssi_imprint_proceed(work) || !add_segment(work, index, edge->splits.items + i))
                return false;
    }
    work->segmented = work->edges.count;
    for (size_t i = first; i < work->segments.count; ++i)
        if (!ssi_imprint_proceed(work) || !lay_segment(work, i))
            return false;
    return true;
}

/* Every round but the last has merged points or split an edge, and there is only so much within reach. */
bool ssi_imprint_make_segments(imprint *work)
{
    while (ssi_imprint_cluster(work)) {
        if (work->segmented == work->edges.count)
            return true;
        if (!segment_edges(work))
            return false;
    }
    return false;
}
