/* The steps of a walk, and its way along a contact. */
#include "modeling/blend/walk.h"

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

bool ssi_walk_is_fitted(blend_context *context, const blend_band *band, const blend_strip *strip, double t)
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
    if (!ssi_walk_is_fitted(context, walk->band, &own->strip, walk->at.t) ||
        !ssi_walk_is_fitted(context, walk->band, &own->strip, t))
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

bool ssi_walk_draw_to(walker *walk, vec3 point, double t, size_t vertex)
{
    if (vertex == SSI_NO_INDEX ||
        !(walk->at.face == SSI_NO_INDEX ? draw_contact(walk, t, vertex) : draw_crossing(walk, point, vertex)))
        return false;
    walk->at.vertex = vertex;
    walk->at.point = point;
    walk->at.t = t;
    return true;
}

bool ssi_walk_pass_edge(walker *walk, size_t face, edge_hit hit)
{
    blend_context *context = walk->context;
    const bool is_tie = hit.edge >= context->model->edge_count;
    if (!(is_tie || ssi_blend_place_hit(context, &hit)) ||
        !ssi_walk_draw_to(walk, hit.point, hit.t, hit.vertex) ||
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

bool ssi_walk_pass_joint(walker *walk, int end, vec3 point)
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
    if (!ssi_walk_draw_to(walk, point, present(walk)->strip.range[end], exit.vertex) ||
        !(walk->scouting || ARRAY_PUSH(context->memory, before->crossings, crossing)))
        return false;
    walk->at.strip = next;
    walk->cusp_end = -1;
    walk->at.t = present(walk)->strip.range[!end];
    return true;
}

void ssi_walk_leave_end(walker *walk, int end)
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
    for (const edge_hit *hit = walk->hits.items; hit != ARRAY_END(walk->hits); ++hit) {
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
        return ssi_walk_pass_edge(walk, face, hit);
    }
    const vec3 point = ssi_strip_section(strip, bound).contacts[side];
    if (!tip)
        return ssi_walk_pass_joint(walk, end, point);
    if (tip->kind == END_CAP)
        return ssi_blend_fail(context, walk->band, point, "no face closes the end of the blend on", face);
    if (!ssi_walk_draw_to(walk, point, bound, tip->tips[side]))
        return false;
    ssi_walk_leave_end(walk, end);
    return true;
}

bool ssi_walk_round(walker *walk)
{
    walk_state first = walk->start = walk->at;
    const size_t most = 4 * (walk->context->model->edge_count + walk->band->strips.count);
    for (size_t count = 0; count < most; ++count) {
        if (!(walk->at.face == SSI_NO_INDEX ? follow_contact(walk) : ssi_walk_cross_face(walk)))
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
