/* The way of a walk across a face that the blend runs into. */
#include "modeling/blend/walk.h"

/* In snaps: how far from a hit the walk may pass, where edges are loose and meet the strip at a slant. */
static const double PASSING_REACH = 16;

/* Of the section: how far from a cusp the curve that leaves it is sought. */
static const double CUSP_SHARE = 1.0 / 16;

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
    for (const edge_hit *hit = walk->hits.items; hit != ARRAY_END(walk->hits); ++hit) {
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
    double back = 0;
    while (back < CAP_OVERRUN * strip->width) {
        const strip_section at =
            ssi_strip_section(strip, walk->at.t + (walk->cusp_end ? -back : back) / strip->pace);
        const vec3 point = ssi_strip_point(strip, &at, share);
        if (!ssi_field_measure(&trace->fields[0], point))
            return false;
        first_height = back == 0 ? trace->fields[0].foot.height : first_height;
        if (trace->fields[0].foot.height * first_height < 0)
            return ssi_trace_begin_through(trace, walk->at.point, point);
        back += CUSP_SHARE * strip->width / 4 + back / 8;
    }
    return false;
}

static const edge_hit *cusp_ahead(const walker *walk)
{
    const trace_point *tip = trace_tip(&walk->trace);
    for (const edge_hit *hit = walk->hits.items; hit != ARRAY_END(walk->hits); ++hit)
        if (cusp_end(walk, hit) >= 0 && leaves_by(walk, walk->at.face, hit) &&
            dot(unit(sub(hit->point, tip->point)), tip->tangent) > 0.5)
            return hit;
    return NULL;
}

bool ssi_walk_cross_face(walker *walk)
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
            return ssi_walk_pass_edge(walk, face, *cusp);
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
            return ssi_walk_pass_edge(walk, face, hit);
        }
        if (isfinite(share))
            return ssi_walk_pass_joint(walk, end, shared);
        if (is_back_at_start(walk, &next))
            return ssi_walk_draw_to(walk, walk->start.point, walk->start.t,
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
