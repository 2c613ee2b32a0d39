/* Cutting edges into segments, and tracing those on faces. */
#include "modeling/arrange/imprint.h"

#include "kernel/surface/revolve.h"
#include "modeling/arrange/spot.h"

/* Shares of a curve at which it is compared with another. No symmetry maps them onto each other. */
static const double PROBES[] = {0.47, 0.11, 0.29, 0.66, 0.87};

enum {
    PROBE_COUNT = sizeof PROBES / sizeof PROBES[0]
};

/* The shape's own parameter at a point; on a conic, the first at or after `after`. */
static double shape_parameter(const ssi_shape *shape, vec3 point, double after)
{
    const double s = ssi_shape_parameter(shape, point);
    return shape->type == SSI_SHAPE_LINE ? s : s + FULL_TURN * ceil((after - s) / FULL_TURN);
}

static const ssi_shape *shape_of_part(arena *memory, const ssi_shape *shape, const ssi_spline *whole,
                                      const ssi_spline *part)
{
    ssi_shape *cut = shape && shape->type != SSI_SHAPE_NONE ? ssi_arena_take(memory, 1, sizeof *cut) : NULL;
    if (!cut)
        return NULL;
    *cut = *shape;
    if (curve_low(part) > curve_low(whole))
        cut->range[0] = shape_parameter(shape, curve_control(part, 0), shape->range[0]);
    if (curve_high(part) < curve_high(whole))
        cut->range[1] = shape_parameter(shape, curve_control(part, part->count - 1), cut->range[0]);
    return cut->range[0] < cut->range[1] && cut->range[1] <= shape->range[1] ? cut : NULL;
}

/* Shares the arrays if the part is the whole. */
static bool part_between(arena *memory, const ssi_spline *whole, double from, double to, ssi_spline *part)
{
    curve_draft draft = {.spline = *whole};
    if ((from > curve_low(whole) || to < curve_high(whole)) &&
        !ssi_spline_part(memory, whole, greater(from, curve_low(whole)), lesser(to, curve_high(whole)),
                         &draft))
        return false;
    *part = draft.spline;
    return true;
}

bool ssi_imprint_add_segment(imprint *work, const ssi_spline *curve, const ssi_shape *shape, double tolerance,
                             const imprint_stop ends[2])
{
    imprint_segment segment = {.ends = {ends[0].point, ends[1].point},
                               .tolerance = tolerance,
                               .same = work->segments.count,
                               .edge = SSI_NO_INDEX};
    if (!part_between(&work->memory, curve, ends[0].t, ends[1].t, &segment.curve))
        return false;
    segment.shape = shape_of_part(&work->memory, shape, curve, &segment.curve);
    return !work->memory.failed && ARRAY_PUSH(&work->memory, work->segments, segment);
}

static bool note_face(imprint *work, size_t index, size_t face)
{
    imprint_segment *segment = &work->segments.items[index];
    if (list_holds(&segment->faces, face))
        return true;
    if (segment->faces.count && work->faces[segment->faces.items[0]].operand != work->faces[face].operand)
        segment->contact = true;
    return ARRAY_PUSH(&work->memory, segment->faces, face) &&
           ARRAY_PUSH(&work->memory, work->faces[face].segments, index);
}

bool ssi_imprint_add_trace(imprint *work, size_t face, imprint_trace trace)
{
    trace.pieces[0] = trace.pieces[1] = SSI_NO_INDEX;
    return note_face(work, trace.segment, face) &&
           (!imprint_splits(work, face) || ARRAY_PUSH(&work->memory, work->faces[face].traces, trace));
}

/* Merging */

static bool is_one_point(const imprint *work, const imprint_segment *segment)
{
    if (segment->ends[0] != segment->ends[1])
        return false;
    const imprint_point *point = &work->points.items[segment->ends[0]];
    for (int i = 0; i < PROBE_COUNT; ++i)
        if (distance(curve_point(&segment->curve, curve_parameter(&segment->curve, PROBES[i])), point->xyz) >
            CONTACT_GAP * (point->tolerance + work->fuzz))
            return false;
    return true;
}

/* As with vertices, segments of one operand are the same only if they are copies that the other reaches. */
static double merging_reach(const imprint *work, const imprint_segment *a, const imprint_segment *b)
{
    const imprint_edge *edges[2] = {&work->edges[a->edge], &work->edges[b->edge]};
    if (edges[0]->operand == edges[1]->operand &&
        (edges[0]->operand == 0 || work->task->purpose == FOR_SOLIDS))
        return edges[0]->met && edges[1]->met ? work->accuracy : -1;
    const double at_ends =
        greater(work->points.items[a->ends[0]].tolerance, work->points.items[a->ends[1]].tolerance);
    return CONTACT_GAP * (greater(a->tolerance + b->tolerance, at_ends) + work->fuzz);
}

/* Sets the later segment's direction if it follows the earlier. */
static bool follows(const imprint *work, imprint_segment *later, const imprint_segment *earlier)
{
    const bool forward = later->ends[0] == earlier->ends[0] && later->ends[1] == earlier->ends[1];
    const bool backward = later->ends[0] == earlier->ends[1] && later->ends[1] == earlier->ends[0];
    if (!forward && !backward)
        return false;
    const double reach = merging_reach(work, later, earlier);
    double agreement = 0;
    for (int i = 0; i < PROBE_COUNT; ++i) {
        const double t = curve_parameter(&later->curve, PROBES[i]);
        const vec3 point = curve_point(&later->curve, t);
        const double s = ssi_spline_nearest(&earlier->curve, point);
        if (distance(curve_point(&earlier->curve, s), point) > reach)
            return false;
        agreement += dot(unit(curve_tangent(&later->curve, t)), unit(curve_tangent(&earlier->curve, s)));
    }
    later->against = forward && backward ? agreement < 0 : backward;
    return true;
}

static bool merge_segment(imprint *work, size_t index)
{
    imprint_segment *segment = &work->segments.items[index];
    if (is_one_point(work, segment)) {
        segment->same = SSI_NO_INDEX;
        return true;
    }
    imprint_point *point = &work->points.items[segment->ends[segment->ends[1] < segment->ends[0]]];
    for (size_t i = 0; i < point->segments.count; ++i) {
        imprint_segment *earlier = &work->segments.items[point->segments.items[i]];
        if (follows(work, segment, earlier)) {
            segment->same = earlier->same;
            earlier->tolerance = greater(earlier->tolerance, segment->tolerance);
            earlier->altered = true;
            return true;
        }
    }
    return ARRAY_PUSH(&work->memory, point->segments, index);
}

static bool split_edge(imprint *work, size_t index)
{
    imprint_edge *edge = &work->edges[index];
    const ssi_edge *source = edge->source;
    edge->first_segment = work->segments.count;
    for (size_t i = 0; i + 1 < edge->stops.count; ++i) {
        if (!ssi_imprint_proceed(work) || !ssi_imprint_add_segment(work, &source->curve, source->shape,
                                                                   edge->tolerance, edge->stops.items + i))
            return false;
        work->segments.items[edge->first_segment + i].edge = index;
        work->segments.items[edge->first_segment + i].altered = edge->tolerance < source->tolerance;
        if (!merge_segment(work, edge->first_segment + i))
            return false;
    }
    return true;
}

/* Tracing */

/* Whether a segment and its stand-in are at the same place at each share of their domains. */
static bool keep_pace(const imprint *work, const imprint_segment *segment, const imprint_segment *same)
{
    for (int i = 0; i < PROBE_COUNT; ++i) {
        const double share = segment->against ? 1 - PROBES[i] : PROBES[i];
        if (distance(curve_point(&segment->curve, curve_parameter(&segment->curve, PROBES[i])),
                     curve_point(&same->curve, curve_parameter(&same->curve, share))) >
            same->tolerance + work->accuracy)
            return false;
    }
    return true;
}

static bool stretch_onto(arena *memory, const ssi_spline *model, bool against, ssi_spline *pcurve)
{
    curve_draft draft;
    if (!ssi_spline_copy(memory, pcurve, &draft))
        return false;
    if (against)
        ssi_spline_reverse(&draft);
    const double low = curve_low(&draft.spline), high = curve_high(&draft.spline);
    for (size_t i = 0; i <= draft.spline.count + draft.spline.degree; ++i)
        draft.knots[i] =
            draft.knots[i] < high
                ? lesser(curve_parameter(model, (draft.knots[i] - low) / (high - low)), curve_high(model))
                : curve_high(model);
    *pcurve = draft.spline;
    return true;
}

bool ssi_imprint_carry_pcurve(imprint *work, size_t index, size_t face, const ssi_spline *whole,
                              ssi_spline *pcurve)
{
    const imprint_segment *segment = &work->segments.items[index];
    const imprint_segment *same = &work->segments.items[segment->same];
    if (!part_between(&work->memory, whole, curve_low(&segment->curve), curve_high(&segment->curve), pcurve))
        return false;
    if (same == segment)
        return true;
    if (keep_pace(work, segment, same))
        return stretch_onto(&work->memory, &same->curve, segment->against, pcurve);
    const vec3 start = curve_end(pcurve, segment->against);
    return ssi_spot_segment(work, segment->same, face, (const double[2]){start.x, start.y}, pcurve);
}

static bool trace_coedge(imprint *work, size_t face, const ssi_coedge *coedge, bool outer)
{
    const imprint_edge *edge = &work->edges[work->first_edge[work->faces[face].operand] + coedge->edge];
    const size_t count = edge->stops.count - 1;
    for (size_t i = 0; i < count; ++i) {
        const size_t index = edge->first_segment + (coedge->reversed ? count - 1 - i : i);
        const imprint_segment *segment = &work->segments.items[index];
        if (segment->same == SSI_NO_INDEX)
            continue;
        imprint_trace trace = {.segment = segment->same, .outer = outer};
        trace.open[coedge->reversed != segment->against] = true;
        if ((imprint_splits(work, face) &&
             !ssi_imprint_carry_pcurve(work, index, face, &coedge->pcurve, &trace.pcurve)) ||
            !ssi_imprint_add_trace(work, face, trace))
            return false;
    }
    return true;
}

static bool trace_boundary(imprint *work, size_t face)
{
    const ssi_face *source = work->faces[face].source;
    for (size_t i = 0; i < source->loop_count; ++i)
        for (size_t k = 0; k < source->loops[i].count; ++k) {
            const ssi_coedge *coedge = &source->loops[i].coedges[k];
            if (coedge->edge != SSI_NO_INDEX &&
                !(ssi_imprint_proceed(work) && trace_coedge(work, face, coedge, i == 0)))
                return false;
        }
    return true;
}

bool ssi_imprint_split_edges(imprint *work)
{
    for (size_t edge = 0; edge < work->edge_count; ++edge)
        if (work->edges[edge].source && !split_edge(work, edge))
            return false;
    for (size_t face = 0; face < work->face_count; ++face)
        if (work->faces[face].source && !trace_boundary(work, face))
            return false;
    return true;
}

bool ssi_imprint_lay_segment(imprint *work, size_t index, size_t face)
{
    imprint_segment *segment = &work->segments.items[index];
    if (list_holds(&segment->faces, face))
        return true;
    if (!ssi_imprint_proceed(work))
        return false;
    double middle[2];
    if (ssi_spot_point(work, face, curve_middle(&segment->curve), work->accuracy, middle) != SSI_INSIDE)
        return true;
    imprint_trace trace = {.segment = index, .open = {true, true}};
    if (imprint_splits(work, face) && !ssi_spot_segment(work, index, face, NULL, &trace.pcurve))
        return false;
    return ssi_imprint_add_trace(work, face, trace);
}

static bool lay_stretch(imprint *work, const imprint_stretch *stretch)
{
    const imprint_edge *edge = &work->edges[stretch->edge];
    for (size_t i = 0; i + 1 < edge->stops.count; ++i) {
        const imprint_segment *segment = &work->segments.items[edge->first_segment + i];
        const double middle = curve_parameter(&segment->curve, 0.5);
        if (segment->same != SSI_NO_INDEX && middle >= stretch->range[0] && middle <= stretch->range[1] &&
            list_holds(&work->points.items[segment->ends[0]].faces, stretch->face) &&
            list_holds(&work->points.items[segment->ends[1]].faces, stretch->face) &&
            !ssi_imprint_lay_segment(work, segment->same, stretch->face))
            return false;
    }
    return true;
}

bool ssi_imprint_lay_edges(imprint *work)
{
    for (size_t i = 0; i < work->stretches.count; ++i)
        if (!ssi_imprint_proceed(work) || !lay_stretch(work, &work->stretches.items[i]))
            return false;
    return true;
}
