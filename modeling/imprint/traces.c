/* The p-curves of the segments on each face that a contact has reached. */
#include "kernel/curve/spline.h"
#include "modeling/imprint/on_face.h"
#include "modeling/imprint/stages.h"
#include "modeling/imprint/subcurve.h"

/* In reaches: a crossing whose length times its sine is more than this was not turned by snapping. */
static const double SURE_CROSSING = 4 * SNAP_REACH;

static size_t *trace_slot(const imprint *work, size_t index, size_t face)
{
    const imprint_segment *segment = &work->segments.items[index];
    for (size_t i = 0; i < segment->traces.count; ++i)
        if (segment->faces.items[i] == face)
            return &segment->traces.items[i];
    return NULL;
}

imprint_trace *ssi_imprint_trace_on(const imprint *work, size_t segment, size_t face)
{
    const size_t *slot = trace_slot(work, segment, face);
    return slot && *slot != SSI_NO_INDEX ? &work->faces[face].traces.items[*slot] : NULL;
}

static bool add_trace(imprint *work, size_t face, imprint_trace trace)
{
    imprint_segment *segment = &work->segments.items[trace.segment];
    while (segment->traces.count < segment->faces.count)
        if (!ARRAY_PUSH(&work->memory, segment->traces, SSI_NO_INDEX))
            return false;
    size_t *slot = trace_slot(work, trace.segment, face);
    if (*slot == SSI_NO_INDEX)
        *slot = work->faces[face].traces.count;
    trace.pieces[0] = trace.pieces[1] = SSI_NO_INDEX;
    return ARRAY_PUSH(&work->memory, work->faces[face].traces, trace);
}

static bool needs_traces(const imprint *work, size_t face)
{
    return work->faces[face].reached && (imprint_is_survey(work) || imprint_splits(work, face));
}

/* Whether a segment and its stand-in are at the same place at each share of their domains. */
static bool keep_pace(const imprint *work, const imprint_segment *segment, const imprint_segment *same)
{
    for (size_t i = 0; i < PROBE_COUNT; ++i) {
        const double share = probe_parameter(0, 1, i);
        const vec3 own = curve_point(&segment->curve, curve_parameter(&segment->curve, share));
        const double t = curve_parameter(&same->curve, segment->against ? 1 - share : share);
        const double gap = distance(own, curve_point(&same->curve, t));
        if (gap > work->accuracy + same->tolerance &&
            gap > work->accuracy +
                      distance(own, curve_point(&same->curve, ssi_spline_nearest(&same->curve, own))))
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

/* The part of a p-curve of a segment's edge that belongs to it, on the parameter of its stand-in. */
static bool carry_pcurve(imprint *work, size_t index, size_t face, const ssi_spline *whole,
                         ssi_spline *pcurve)
{
    const imprint_segment *segment = &work->segments.items[index];
    const imprint_segment *same = &work->segments.items[segment->same];
    if (!ssi_curve_range(&work->memory, whole, curve_low(&segment->curve), curve_high(&segment->curve),
                         pcurve))
        return false;
    if (same == segment)
        return true;
    if (keep_pace(work, segment, same))
        return stretch_onto(&work->memory, &same->curve, segment->against, pcurve);
    const vec3 start = curve_end(pcurve, segment->against);
    return ssi_imprint_project(work, segment->same, face, (const double[2]){start.x, start.y}, pcurve);
}

/* Boundaries */

/* Two uses of a segment that are no seam bound a strip or a slit of no width, and cancel. */
static void cancel_uses(imprint *work, size_t face, imprint_trace *later)
{
    imprint_trace *earlier = ssi_imprint_trace_on(work, later->segment, face);
    if (!earlier || earlier->idle || earlier->open[0] == later->open[0])
        return;
    const vec3 a = curve_middle(&earlier->pcurve), b = curve_middle(&later->pcurve);
    const double reach = edge_reach(work, &work->edges.items[work->segments.items[later->segment].edge]);
    earlier->idle = later->idle =
        ssi_one_place_of_domain(work->faces[face].source->surface, (const double[2]){a.x, a.y},
                                (const double[2]){b.x, b.y}, true, reach);
}

static bool trace_coedge(imprint *work, size_t face, const ssi_coedge *coedge)
{
    const imprint_edge *edge = &work->edges.items[work->first_edge[work->faces[face].operand] + coedge->edge];
    const size_t count = edge->splits.count - 1;
    for (size_t i = 0; i < count; ++i) {
        const size_t index = edge->first_segment + (coedge->reversed ? count - 1 - i : i);
        const imprint_segment *segment = &work->segments.items[index];
        if (segment->same == SSI_NO_INDEX)
            continue;
        imprint_trace trace = {.segment = segment->same};
        trace.open[coedge->reversed != segment->against] = true;
        if (!carry_pcurve(work, index, face, &coedge->pcurve, &trace.pcurve))
            return false;
        cancel_uses(work, face, &trace);
        if (!add_trace(work, face, trace))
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
                !(ssi_imprint_proceed(work) && trace_coedge(work, face, coedge)))
                return false;
        }
    return true;
}

/* New edges */

/* The end of a new p-curve goes to the foot of its point, so that the curve stays on both surfaces. */
static bool snap_pcurve(imprint *work, const imprint_segment *segment, size_t face, ssi_spline *pcurve)
{
    for (int end = 0; end < 2 && !imprint_is_survey(work); ++end) {
        const vec3 point = work->points.items[segment->ends[end]].xyz, corner = curve_end(pcurve, end);
        const surface_chart *chart = ssi_imprint_chart(work, face);
        double uv[2] = {corner.x, corner.y};
        if (distance(curve_end(&segment->curve, end), point) <= work->accuracy ||
            ssi_imprint_is_pole(work, face, segment->ends[end]))
            continue;
        (void)ssi_chart_descend(chart, point, uv);
        if (!ssi_pcurve_move_end(work, work->faces[face].source->surface, pcurve, end, uv))
            return false;
    }
    return true;
}

/* Where two faces of a solid cross a third together, as at a cusp, they do so in opposite senses. */
static void note_crossing(const imprint *work, const imprint_segment *segment, int side, imprint_trace *trace)
{
    const imprint_edge *edge = &work->edges.items[segment->edge];
    const imprint_side left = edge->made->left[side];
    if (left == SIDE_UNKNOWN ||
        (work->task->purpose == FOR_SOLIDS && work->segments.items[segment->same].faces.count > 2))
        return;
    const vec3 middle = curve_middle(&segment->curve);
    const double length =
        distance(curve_end(&segment->curve, 0), middle) + distance(middle, curve_end(&segment->curve, 1));
    const double reach = work->tolerance + greater(work->points.items[segment->ends[0]].tolerance,
                                                   work->points.items[segment->ends[1]].tolerance);
    trace->left = segment->against ? left ^ SIDE_BOTH : left;
    trace->sure = length * edge->made->sine > SURE_CROSSING * reach;
}

static bool trace_new_segment(imprint *work, size_t index, int side)
{
    const imprint_segment *segment = &work->segments.items[index];
    const new_curve *made = work->edges.items[segment->edge].made;
    const size_t face = made->faces[side];
    if (face == SSI_NO_INDEX || !needs_traces(work, face))
        return true;
    imprint_trace *known = ssi_imprint_trace_on(work, segment->same, face);
    if (known) {
        note_crossing(work, segment, side, known);
        return true;
    }
    imprint_trace trace = {.segment = segment->same, .open = {true, true}};
    note_crossing(work, segment, side, &trace);
    return carry_pcurve(work, index, face, pcurve_on(made->whole, side), &trace.pcurve) &&
           (segment->same != index || snap_pcurve(work, segment, face, &trace.pcurve)) &&
           add_trace(work, face, trace);
}

static double shape_gap(const ssi_shape *shape, vec3 point)
{
    return distance(ssi_shape_point(shape, ssi_shape_parameter(shape, point)), point);
}

static const ssi_shape *line_of(arena *memory, const ssi_spline *line)
{
    const vec3 chord = sub(curve_end(line, 1), curve_end(line, 0));
    ssi_shape shape = {.type = SSI_SHAPE_LINE, .range = {0, norm(chord)}};
    vec3_store(curve_end(line, 0), shape.origin);
    vec3_store(unit(chord), shape.axis);
    return ssi_arena_copy(memory, &shape, 1, sizeof shape);
}

/* Edges that only pass near their vertex may cross each other some way from it, which other systems take
 * for a fault. So a new curve ends at its points exactly, and gives up a shape that does not. */
static bool end_at_points(imprint *work, imprint_segment *segment)
{
    for (int end = 0; end < 2; ++end) {
        const vec3 point = work->points.items[segment->ends[end]].xyz;
        if (segment->shape && shape_gap(segment->shape, point) > work->accuracy)
            segment->shape = NULL;
        imprint_note_move(work, segment, distance(curve_end(&segment->curve, end), point));
        if (!ssi_curve_move_end(&work->memory, &segment->curve, end, point,
                                distance(curve_end(&segment->curve, end), point)))
            return false;
    }
    if (curve_is_linear(&segment->curve))
        segment->shape = line_of(&work->memory, &segment->curve);
    return !work->memory.failed;
}

static bool trace_new_segments(imprint *work)
{
    for (size_t i = 0; i < work->segments.count; ++i) {
        imprint_segment *segment = &work->segments.items[i];
        if (!work->edges.items[segment->edge].made || segment->same == SSI_NO_INDEX)
            continue;
        if (!ssi_imprint_proceed(work) || !trace_new_segment(work, i, 0) || !trace_new_segment(work, i, 1) ||
            (segment->same == i && !imprint_is_survey(work) && !end_at_points(work, segment)))
            return false;
    }
    return true;
}

/* Edges that lie in a face */

static bool trace_lying_segments(imprint *work, size_t face)
{
    const index_list *segments = &work->faces[face].segments;
    for (size_t i = 0; i < segments->count; ++i) {
        imprint_trace trace = {.segment = segments->items[i], .open = {true, true}};
        if (!ssi_imprint_trace_on(work, trace.segment, face) &&
            !(ssi_imprint_proceed(work) &&
              ssi_imprint_project(work, trace.segment, face, NULL, &trace.pcurve) &&
              add_trace(work, face, trace)))
            return false;
    }
    return true;
}

bool ssi_imprint_trace_segments(imprint *work)
{
    for (size_t i = 0; i < work->points.count; ++i) {
        const imprint_point *point = &work->points.items[i];
        for (size_t k = 0; point->contact && k < point->faces.count; ++k)
            work->faces[point->faces.items[k]].reached = true;
    }
    for (size_t face = 0; face < work->face_count; ++face)
        if (needs_traces(work, face) && !trace_boundary(work, face))
            return false;
    if (!trace_new_segments(work))
        return false;
    for (size_t face = 0; face < work->face_count; ++face)
        if (needs_traces(work, face) && !trace_lying_segments(work, face))
            return false;
    return true;
}
