/* The boundary of a band is walked with the blend on the right: forwards along contact 0 and back along
 * contact 1. Where a contact meets a sharp edge of its support, the walk turns into the face beyond. It
 * follows the curve in which that face's carrier meets the strip, from face to face, until it is back at a
 * contact. That one rule caps the ends of a blend, and takes it over holes and off the edge of its support.
 */
#include "kernel/base/sort.h"
#include "modeling/blend/context.h"

/* In snaps: how far from a hit the walk may pass, where edges are loose and meet the strip at a slant. */
static const double PASSING_REACH = 16;

/* Of the section: how far from a cusp the curve that leaves it is sought. */
static const double CUSP_SHARE = 1.0 / 16;

typedef struct walk_state {
    size_t strip;
    size_t face; /* That is being crossed; SSI_NO_INDEX on a contact. */
    int side;    /* Of that contact. */
    size_t vertex;
    vec3 point;
    double t;
} walk_state;

typedef struct walker {
    blend_context *context;
    blend_band *band;
    walk_state at;
    bool scouting; /* Until the first vertex, nothing is drawn. */
    bool circles;  /* The boundary may have no vertex, and then gets one where it began. */
    walk_state start;
    vec3 toward;  /* The rough direction in which to cross a face. */
    int cusp_end; /* The end at whose cusp that crossing starts, or -1. */
    curve_trace trace;
    hit_list hits;
} walker;

static band_strip *present(const walker *walk)
{
    return walk->band->strips.items[walk->at.strip];
}

static bool is_outermost(const walker *walk, int end)
{
    return !walk->band->closed && present(walk) == outer_strip(walk->band, end);
}

/* The face that is being left must go on along the part of the edge that stays. */
static bool leaves_by(const walker *walk, size_t face, const edge_hit *hit)
{
    return (walk->context->edit.edges.items[hit->edge].faces[0] == face) == hit->keeps_above;
}

/* A mitre has cut the third edge at its vertex already. */
static bool belongs_to_end(const walker *walk, const edge_hit *hit)
{
    const size_t *ends = walk->context->edit.edges.items[hit->edge].ends;
    for (int end = 0; end < 2; ++end) {
        const band_end *tip = &walk->band->ends[end];
        if (is_outermost(walk, end) && tip->kind != END_CAP &&
            (ends[0] == tip->vertex || ends[1] == tip->vertex))
            return true;
    }
    return false;
}

/* Beyond its spans, a strip that sweeps is only a guide. */
static bool is_fitted(blend_context *context, const blend_band *band, const blend_strip *strip, double t)
{
    const double slack = context->tolerance + context->looseness;
    const int end = t > strip->reach[1];
    return (t >= strip->reach[0] - slack && t <= strip->reach[1] + slack &&
            strip->reach[0] < strip->reach[1]) ||
           ssi_blend_fail(context, band, strip->tips[end].contacts[0].point,
                          "the blend cannot be continued far enough on", strip->tool.supports[0].face);
}

static bool draw_contact(walker *walk, double t, size_t vertex)
{
    blend_context *context = walk->context;
    band_strip *own = present(walk);
    const int side = walk->at.side;
    const vec3 middle = ssi_strip_section(&own->strip, (walk->at.t + t) / 2).contacts[side];
    if (walk->scouting || (vertex == walk->at.vertex &&
                           distance(middle, walk->at.point) <= 2 * (context->tolerance + context->looseness)))
        return true;
    if (!is_fitted(context, walk->band, &own->strip, walk->at.t) ||
        !is_fitted(context, walk->band, &own->strip, t))
        return false;
    const double *reach = own->strip.reach;
    if ((clamp(t, reach[0], reach[1]) - clamp(walk->at.t, reach[0], reach[1])) * (side ? -1 : 1) <= 0)
        return ssi_blend_fail(context, walk->band, middle, "the two ends of the blend overlap on",
                              own->strip.tool.supports[side].face);
    (void)ssi_blend_strip_face(context, walk->band, own, walk->at.t);
    edit_edge edge = {
        {walk->at.vertex, vertex},
        .faces = {own->strip.tool.supports[side].face, ssi_blend_strip_face(context, walk->band, own, t)}};
    return ssi_strip_contact(&own->strip, side, (const double[]){walk->at.t, t}, context->memory, &edge.curve,
                             &edge.shape, &edge.pcurves[1]) &&
           ARRAY_PUSH(context->memory, context->contacts, context->edit.edges.count) &&
           ssi_blend_add_edge(context, edge);
}

static bool draw_crossing(walker *walk, vec3 point, size_t vertex)
{
    curve_trace *trace = &walk->trace;
    if (walk->scouting || (vertex == walk->at.vertex && trace->points.count == 1))
        return true;
    if (!ssi_trace_end(trace, point))
        return false;
    edit_edge edge = {{walk->at.vertex, vertex}, .faces = {walk->at.face, SSI_NO_INDEX}};
    for (size_t i = 0; i < trace->points.count; ++i)
        edge.faces[1] =
            ssi_blend_strip_face(walk->context, walk->band, present(walk), trace->points.items[i].t[1]);
    return ssi_blend_add_trace(walk->context, walk->band, trace, edge);
}

static bool draw_to(walker *walk, vec3 point, double t, size_t vertex)
{
    if (vertex == SSI_NO_INDEX ||
        !(walk->at.face == SSI_NO_INDEX ? draw_contact(walk, t, vertex) : draw_crossing(walk, point, vertex)))
        return false;
    walk->at.vertex = vertex;
    walk->at.point = point;
    walk->at.t = t;
    return true;
}

/* The end of the band at whose cusp a hit is, or -1. */
static int cusp_end(const walker *walk, const edge_hit *hit)
{
    const band_end *ends = walk->band->ends;
    return hit->edge == ends[0].cusp ? 0 : hit->edge == ends[1].cusp ? 1 : -1;
}

static double snap_of(const walker *walk, const edge_hit *hit)
{
    const blend_context *context = walk->context;
    return hit->edge < context->model->edge_count ? ssi_blend_snap(context, hit->edge) : context->tolerance;
}

static bool pass_edge(walker *walk, size_t face, edge_hit hit)
{
    blend_context *context = walk->context;
    const bool is_tie = hit.edge >= context->model->edge_count;
    if (!(is_tie || ssi_blend_place_hit(context, &hit)) || !draw_to(walk, hit.point, hit.t, hit.vertex) ||
        !(walk->scouting || is_tie || ARRAY_PUSH(context->memory, context->cuts, hit)))
        return false;
    walk->cusp_end = walk->at.face != SSI_NO_INDEX ? -1 : cusp_end(walk, &hit);
    const size_t *faces = context->edit.edges.items[hit.edge].faces;
    if (walk->at.face == SSI_NO_INDEX) {
        walk->trace.sense = 0;
        walk->toward = ssi_strip_locate(&present(walk)->strip, hit.point, &hit.t).across[hit.side];
    }
    walk->at.face = walk->at.face != SSI_NO_INDEX && hit.side >= 0 ? SSI_NO_INDEX : faces[faces[0] == face];
    walk->at.side = walk->at.face == SSI_NO_INDEX ? hit.side : -1;
    return true;
}

/* Goes on to the next strip, at a point of the section that they share. */
static bool pass_joint(walker *walk, int end, vec3 point)
{
    blend_context *context = walk->context;
    const size_t count = walk->band->strips.count;
    const size_t next = (walk->at.strip + (end ? 1 : count - 1)) % count;
    band_strip *before = walk->band->strips.items[end ? walk->at.strip : next];
    edge_hit exit =
        walk->at.face == SSI_NO_INDEX ? before->exits[walk->at.side] : (edge_hit){.edge = SSI_NO_INDEX};
    if (exit.edge == SSI_NO_INDEX) {
        exit.vertex = ssi_blend_vertex(context, point);
    } else {
        exit.point = point;
        if (!ssi_blend_place_hit(context, &exit) ||
            !(walk->scouting || ARRAY_PUSH(context->memory, context->cuts, exit)))
            return false;
    }
    const strip_place place = ssi_strip_locate(&before->strip, point, &before->strip.range[1]);
    const joint_crossing crossing = {exit.vertex, place.inward[0] - place.inward[1], end};
    if (!draw_to(walk, point, present(walk)->strip.range[end], exit.vertex) ||
        !(walk->scouting || ARRAY_PUSH(context->memory, before->crossings, crossing)))
        return false;
    walk->at.strip = next;
    walk->cusp_end = -1;
    walk->at.t = present(walk)->strip.range[!end];
    return true;
}

static void leave_end(walker *walk, int end)
{
    const band_end *tip = &walk->band->ends[end];
    walk->at = (walk_state){end ? walk->band->strips.count - 1 : 0,      SSI_NO_INDEX, end, tip->tips[end],
                            vertex_point(walk->context, tip->tips[end]), tip->t[end]};
}

/* The two overruns of a strip that almost closes lie on each other, and a hit there is on both. */
static double parameter_near(const blend_strip *strip, const edge_hit *hit, double end)
{
    if (strip->motion != STRIP_SWEEPS || fabs(hit->t - end) < (strip->range[1] - strip->range[0]) / 2)
        return hit->t;
    const strip_place place = ssi_strip_locate(strip, hit->point, &end);
    const bool both = fabs(place.t - end) < CAP_OVERRUN * strip->width &&
                      distance(place.at.contacts[hit->side], hit->point) <= strip->tool.tolerance;
    return both ? place.t : hit->t;
}

static bool follow_contact(walker *walk)
{
    blend_context *context = walk->context;
    const blend_strip *strip = &present(walk)->strip;
    const int side = walk->at.side, end = !side;
    const size_t face = strip->tool.supports[side].face;
    const band_end *tip = is_outermost(walk, end) ? &walk->band->ends[end] : NULL;
    const double sense = end ? 1 : -1;
    const double bound = tip ? tip->t[side] : strip->range[end];
    double nearest = sense * (bound - walk->at.t) +
                     (tip && tip->kind == END_CAP ? CAP_OVERRUN * strip->width / strip->pace : 0);
    const edge_hit *first = NULL;
    walk->hits.count = 0;
    if (!strip->tool.supports[side].is_pivot &&
        !ssi_blend_find_hits(context, walk->band, strip, face, -1, &walk->hits))
        return false;
    for (const edge_hit *hit = walk->hits.items; hit < walk->hits.items + walk->hits.count; ++hit) {
        const double slack = 2 * snap_of(walk, hit) / strip->pace;
        const double ahead =
            strip_ahead(strip, walk->at.t, tip ? parameter_near(strip, hit, bound) : hit->t, end, slack);
        if (ahead >= -slack &&
            ahead < nearest + (first ? 0
                               : tip ? -slack
                                     : slack) &&
            leaves_by(walk, face, hit) && !belongs_to_end(walk, hit)) {
            nearest = ahead;
            first = hit;
        }
    }
    if (first) {
        edge_hit hit = *first;
        hit.t = walk->at.t + sense * nearest;
        return pass_edge(walk, face, hit);
    }
    const vec3 point = ssi_strip_section(strip, bound).contacts[side];
    if (!tip)
        return pass_joint(walk, end, point);
    if (tip->kind == END_CAP)
        return ssi_blend_fail(context, walk->band, point, "no face closes the end of the blend on", face);
    if (!draw_to(walk, point, bound, tip->tips[side]))
        return false;
    leave_end(walk, end);
    return true;
}

/* The share of a step at which it leaves its strip for the next, or infinity. */
static double find_joint(walker *walk, const trace_point *next, int *end, vec3 *point)
{
    const blend_strip *strip = &present(walk)->strip;
    const trace_point *tip = trace_tip(&walk->trace);
    *end = next->t[1] > tip->t[1];
    const double beyond = (*end ? 1 : -1) * (next->t[1] - strip->range[*end]);
    if (is_outermost(walk, *end) || beyond * strip->pace <= walk->context->tolerance)
        return HUGE_VAL;
    const strip_section at = ssi_strip_section(strip, strip->range[*end]);
    const double share = clamp(1 - beyond / fabs(next->t[1] - tip->t[1]), 0, 1);
    *point = lerp(tip->point, next->point, share);
    *point = add_scaled(*point, dot(sub(at.centre, *point), at.heading), at.heading);
    walk->trace.fields[1].t = strip->range[*end];
    if (!ssi_fields_meet(walk->trace.fields, at.heading, walk->context->tolerance, point))
        return HUGE_VAL;
    const vec3 chord = sub(next->point, tip->point);
    return (dot(sub(*point, tip->point), unit(chord)) + 2 * walk->context->tolerance) / norm(chord);
}

static const edge_hit *find_passed_hit(walker *walk, const trace_point *next, double *share)
{
    const edge_hit *first = NULL;
    for (const edge_hit *hit = walk->hits.items; hit < walk->hits.items + walk->hits.count; ++hit) {
        if (!leaves_by(walk, walk->at.face, hit))
            continue;
        const double own =
            ssi_trace_passes(&walk->trace, next, hit->point, PASSING_REACH * snap_of(walk, hit));
        first = own < *share ? hit : first;
        *share = lesser(own, *share);
    }
    return first;
}

static bool is_back_at_start(walker *walk, const trace_point *next)
{
    return walk->circles && walk->trace.points.count > 2 && walk->at.face == walk->start.face &&
           walk->at.strip == walk->start.strip &&
           isfinite(ssi_trace_passes(&walk->trace, next, walk->start.point, 2 * walk->context->tolerance));
}

/* At a cusp the face is tangent to the strip, and meets it in two curves. One leads back along the band. */
static bool leave_cusp(walker *walk)
{
    curve_trace *trace = &walk->trace;
    const blend_strip *strip = &present(walk)->strip;
    const strip_place place = ssi_strip_locate(strip, walk->at.point, &walk->at.t);
    const double share = place.inward[0] < place.inward[1] ? CUSP_SHARE : 1 - CUSP_SHARE;
    double first_height = 0;
    for (double back = 0; back < CAP_OVERRUN * strip->width;
         back += CUSP_SHARE * strip->width / 4 + back / 8) {
        const strip_section at =
            ssi_strip_section(strip, walk->at.t + (walk->cusp_end ? -back : back) / strip->pace);
        const vec3 point = ssi_strip_point(strip, &at, share);
        if (!ssi_field_measure(&trace->fields[0], point))
            return false;
        first_height = back == 0 ? trace->fields[0].foot.height : first_height;
        if (trace->fields[0].foot.height * first_height < 0)
            return ssi_trace_begin_through(trace, walk->at.point, point);
    }
    return false;
}

static const edge_hit *cusp_ahead(const walker *walk)
{
    const trace_point *tip = trace_tip(&walk->trace);
    for (const edge_hit *hit = walk->hits.items; hit < walk->hits.items + walk->hits.count; ++hit)
        if (cusp_end(walk, hit) >= 0 && leaves_by(walk, walk->at.face, hit) &&
            dot(unit(sub(hit->point, tip->point)), tip->tangent) > 0.5)
            return hit;
    return NULL;
}

static bool cross_face(walker *walk)
{
    blend_context *context = walk->context;
    const blend_strip *strip = &present(walk)->strip;
    const size_t face = walk->at.face;
    curve_trace *trace = &walk->trace;
    blend_support crossed;
    if (!ssi_blend_find_hits(context, walk->band, strip, face, -1, &walk->hits) ||
        !ssi_blend_support(context, face, &crossed))
        return false;
    trace->fields[0] = (distance_field){.surface = &crossed.surface};
    trace->fields[1] = (distance_field){.strip = strip, .t = walk->at.t};
    trace->scale = strip->width;
    const bool begun =
        walk->cusp_end < 0 ? ssi_trace_begin(trace, walk->at.point, walk->toward) : leave_cusp(walk);
    while (begun && blend_goes_on(context)) {
        const edge_hit *cusp = cusp_ahead(walk);
        if (cusp && ssi_trace_faces(trace, cusp->point))
            return pass_edge(walk, face, *cusp);
        trace_point next;
        if (!ssi_trace_probe(trace, cusp ? distance(cusp->point, trace_tip(trace)->point) / 2 : HUGE_VAL,
                             &next))
            break;
        int end = 0;
        vec3 shared;
        double share = find_joint(walk, &next, &end, &shared);
        const edge_hit *passed = find_passed_hit(walk, &next, &share);
        if (passed) {
            edge_hit hit = *passed;
            hit.t = ssi_strip_locate(strip, hit.point, &next.t[1]).t;
            return pass_edge(walk, face, hit);
        }
        if (isfinite(share))
            return pass_joint(walk, end, shared);
        if (is_back_at_start(walk, &next))
            return draw_to(walk, walk->start.point, walk->start.t,
                           ssi_blend_vertex(context, walk->start.point));
        const strip_place place = ssi_strip_locate(strip, next.point, &next.t[1]);
        const double overrun = greater(strip->range[0] - place.t, place.t - strip->range[1]) * strip->pace;
        if (lesser(place.inward[0], place.inward[1]) < -SMOOTH_ANGLE * strip->width ||
            overrun > CAP_OVERRUN * strip->width || !ARRAY_PUSH(context->memory, trace->points, next))
            break;
    }
    return ssi_blend_fail(context, walk->band, begun ? trace_tip(trace)->point : walk->at.point,
                          "the blend cannot be trimmed by", face);
}

static bool walk_round(walker *walk)
{
    walk_state first = walk->start = walk->at;
    const size_t most = 4 * (walk->context->model->edge_count + walk->band->strips.count);
    for (size_t count = 0; count < most; ++count) {
        if (!(walk->at.face == SSI_NO_INDEX ? follow_contact(walk) : cross_face(walk)))
            return false;
        const walk_state *at = &walk->at;
        if (walk->scouting) {
            first = *at;
            walk->scouting = false;
            walk->circles = walk->circles && distance(at->point, walk->start.point) == 0;
        } else if (at->vertex == first.vertex && at->strip == first.strip && at->face == first.face &&
                   at->side == first.side) {
            return true;
        }
    }
    return ssi_blend_fail(walk->context, walk->band, walk->at.point,
                          "the boundary of the blend does not close", SSI_NO_INDEX);
}

/* Finds a place where a contact is on its face. */
static bool start_on_contact(walker *walk, int side)
{
    static const double shares[] = {0.5, 0.23, 0.77, 0.07, 0.93};
    blend_context *context = walk->context;
    const size_t count = walk->band->strips.count;
    for (size_t i = 0; i < count * (sizeof shares / sizeof *shares); ++i) {
        const blend_strip *strip = &walk->band->strips.items[i % count]->strip;
        const double t = strip->range[0] + shares[i / count] * (strip->range[1] - strip->range[0]);
        const vec3 point = ssi_strip_section(strip, t).contacts[side];
        const ssi_face *face = &context->model->faces[strip->tool.supports[side].face];
        if (strip->range[1] > strip->range[0] &&
            ssi_blend_locate(context, face, point, 2 * context->tolerance) != SSI_OUTSIDE) {
            walk->at = (walk_state){i % count, SSI_NO_INDEX, side, SSI_NO_INDEX, point, t};
            walk->scouting = true;
            walk->circles = false;
            return true;
        }
    }
    return false;
}

/* Starts in the face beyond an edge of a support that lies under the blend, where that face meets the strip.
 */
static bool start_beyond(walker *walk, size_t index, size_t edge, size_t support)
{
    blend_context *context = walk->context;
    const blend_strip *strip = &walk->band->strips.items[index]->strip;
    const edit_edge *own = &context->edit.edges.items[edge];
    const size_t face = own->faces[own->faces[0] == support];
    const vec3 tangent = scale(unit(spline_tangent(&own->curve, curve_parameter(&own->curve, 0.5))),
                               own->faces[0] == face ? 1 : -1);
    vec3 point = spline_middle(&own->curve);
    const strip_place place = ssi_strip_locate(strip, point, NULL);
    if (place.t < strip->range[0] || place.t > strip->range[1] ||
        ssi_wedge_depth(strip, &place, point, 2 * ssi_blend_snap(context, edge)) <=
            ssi_blend_snap(context, edge))
        return false;
    distance_field fields[2] = {{.surface = ssi_edit_carrier(&context->edit, face)},
                                {.strip = strip, .t = place.t}};
    if (!fields[0].surface || !ssi_fields_meet(fields, tangent, context->tolerance, &point))
        return false;
    walk->at = (walk_state){index, face, -1, SSI_NO_INDEX, point, fields[1].t};
    walk->scouting = walk->circles = true;
    walk->cusp_end = -1;
    walk->toward = tangent;
    walk->trace.sense = 0;
    return ARRAY_PUSH(context->memory, context->buried, edge);
}

/* Whether a walk has met a loop, or a blend replaces one of its edges. */
static bool is_met(const blend_context *context, const ssi_loop *loop)
{
    for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
        bool met = coedge->edge != SSI_NO_INDEX && context->band_of[coedge->edge];
        for (size_t i = 0; i < context->cuts.count && !met; ++i)
            met = context->cuts.items[i].edge == coedge->edge;
        for (size_t i = 0; i < context->buried.count && !met; ++i)
            met = context->buried.items[i] == coedge->edge;
        if (met)
            return true;
    }
    return false;
}

/* Walks round what stands on a loop of a support that lies wholly under the blend: a small hole or boss. */
static bool walk_islands(walker *walk, size_t index, int side)
{
    blend_context *context = walk->context;
    const size_t support = walk->band->strips.items[index]->strip.tool.supports[side].face;
    const ssi_face *face = &context->model->faces[support];
    for (const ssi_loop *loop = face->loops + 1; loop < face->loops + face->loop_count; ++loop) {
        const size_t edge = loop->coedges[0].edge;
        if (edge != SSI_NO_INDEX && !is_met(context, loop) && start_beyond(walk, index, edge, support) &&
            !walk_round(walk))
            return false;
    }
    return blend_goes_on(context);
}

/* A contact of a closed band that is nowhere on its face has passed a sharp edge all the way round. */
static bool start_off_face(walker *walk, int side)
{
    blend_context *context = walk->context;
    for (size_t i = 0; i < walk->band->strips.count; ++i) {
        const size_t support = walk->band->strips.items[i]->strip.tool.supports[side].face;
        const ssi_face *face = &context->model->faces[support];
        for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
            for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge)
                if (coedge->edge != SSI_NO_INDEX &&
                    ssi_blend_convexity(context, coedge->edge) != SSI_EDGE_SMOOTH &&
                    !context->band_of[coedge->edge] && start_beyond(walk, i, coedge->edge, support))
                    return true;
    }
    return false;
}

static int compare_crossings(const void *left, const void *right)
{
    const joint_crossing *a = left, *b = right;
    return (a->across > b->across) - (a->across < b->across);
}

/* Between two strips, the blend runs from each forward crossing to the backward one beside it. */
static bool draw_joint(blend_context *context, blend_band *band, size_t index)
{
    band_strip *before = band->strips.items[index],
               *after = band->strips.items[(index + 1) % band->strips.count];
    const joint_crossing *crossings = before->crossings.items;
    const strip_section at = ssi_strip_section(&before->strip, before->strip.range[1]);
    sort_items(before->crossings.items, before->crossings.count, sizeof *crossings, compare_crossings);
    for (size_t i = 0; i < before->crossings.count; i += 2) {
        if (i + 1 == before->crossings.count || !crossings[i].forward || crossings[i + 1].forward)
            return ssi_blend_fail(context, band, at.contacts[0], "the boundary of the blend crosses itself",
                                  SSI_NO_INDEX);
        const size_t from = crossings[i].vertex, to = crossings[i + 1].vertex;
        const edit_edge edge = {{from, to},
                                {ssi_blend_strip_face(context, band, after, after->strip.range[0]),
                                 ssi_blend_strip_face(context, band, before, before->strip.range[1])},
                                .shape =
                                    ssi_strip_cross_shape(&before->strip, &at, vertex_point(context, from),
                                                          vertex_point(context, to))};
        if (from != to && !ssi_blend_add_edge(context, edge))
            return false;
    }
    return true;
}

static bool give_surface(blend_context *context, const blend_band *band, const band_strip *own)
{
    const blend_strip *strip = &own->strip;
    if (own->face == SSI_NO_INDEX)
        return true;
    if (!is_fitted(context, band, strip, own->used[0]) || !is_fitted(context, band, strip, own->used[1]))
        return false;
    /* An edge may bulge a little beyond the points at which it was traced. */
    const double margin = strip->motion == STRIP_SWEEPS ? strip->width / 4 : 0;
    return ssi_strip_carrier(strip, (const double[]){own->used[0] - margin, own->used[1] + margin},
                             context->memory, &context->edit.faces.items[own->face].surface);
}

static bool walk_outline(walker *walk)
{
    const blend_band *band = walk->band;
    for (int end = 0; end < 2 && !band->closed; ++end)
        if (band->ends[end].kind != END_CAP) {
            leave_end(walk, end);
            return walk_round(walk);
        }
    bool started[2] = {false, false};
    for (int side = 0; side < 2 && (band->closed || !started[0]); ++side) {
        started[side] = start_on_contact(walk, side) || (band->closed && start_off_face(walk, side));
        if (started[side] && !walk_round(walk))
            return false;
    }
    const blend_strip *strip = &band->strips.items[0]->strip;
    return (band->closed ? started[0] && started[1] : started[0] || started[1]) ||
           ssi_blend_fail(walk->context, band, strip->home.contacts[started[0]], "the blend is wider than",
                          strip->tool.supports[started[0]].face);
}

bool ssi_blend_walk(blend_context *context, blend_band *band)
{
    walker walk = {context, band, .trace = {.tolerance = context->tolerance, .memory = context->memory}};
    bool done = walk_outline(&walk);
    for (size_t i = 0; done && i < 2 * band->strips.count; ++i)
        done = walk_islands(&walk, i / 2, (int)(i % 2));
    for (size_t i = 0; done && i < band->strips.count; ++i)
        done = draw_joint(context, band, i);
    for (size_t i = 0; done && i < band->strips.count; ++i)
        done = give_surface(context, band, band->strips.items[i]);
    return done;
}
