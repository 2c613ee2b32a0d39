/* Rolling along a band. It starts in the middle of one edge and goes both ways. A strip lasts until a contact
 * crosses a smooth edge of its support, and the next then rolls on the face beyond. */
#include "modeling/blend/context.h"

/* In widths: how far a strip that sweeps is fitted beyond the end of its band. */
static const double SWEPT_OVERRUN = 3;

typedef struct rolling {
    blend_context *context;
    blend_band *band;
    hit_list hits;
} rolling;

/* What ends a strip, as distances ahead of its start. */
typedef struct strip_ending {
    double ahead; /* Infinite if nothing does. */
    edge_hit exits[2];
    double exits_ahead[2];
    size_t link; /* That the roller changes to, or SSI_NO_INDEX. */
    bool leaps[2];
    double link_ahead;
} strip_ending;

/* How far ahead a vertex of a link lies on a strip; infinite unless the strip passes it, going the same way.
 */
static double vertex_ahead(const rolling *state, const blend_strip *strip, band_link link, int end,
                           double slack, const double *hint)
{
    const vec3 point = vertex_point(state->context, link_vertex(state->context, link, end));
    const strip_place place = ssi_strip_locate(strip, point, hint);
    const double ahead = strip_ahead(strip, 0, place.t, end, slack);
    const double reach = ssi_blend_snap(state->context, link.edge);
    const bool passes =
        distance(point, lerp(place.at.contacts[0], place.at.contacts[1], 0.5)) <= 3 * strip->width &&
        dot(place.at.heading, link_tangent(state->context, link, end)) > 0.5 && ahead >= -slack &&
        place.t >= strip->reach[0] - reach && place.t <= strip->reach[1] + reach;
    return passes ? ahead : HUGE_VAL;
}

/* In t: hits that are this near are one place, which the input is too loose or too kinked to tell apart. */
static double exit_slack(const rolling *state, const blend_strip *strip, const edge_hit *hit)
{
    const blend_context *context = state->context;
    const ssi_spline *curve = &context->model->edges[hit->edge].curve;
    const double kink = fabs(
        ssi_edge_bend(context->model, hit->edge, clamp(hit->position, curve_low(curve), curve_high(curve))));
    return 8 * (ssi_blend_snap(context, hit->edge) + kink * strip->width) / strip->pace;
}

/* Beyond the end of the band, only a smooth edge at the vertex of a cap still counts. */
static bool find_exit(rolling *state, const blend_strip *strip, int end, int side, double last,
                      strip_ending *ending)
{
    blend_context *context = state->context;
    const size_t face = strip->tool.supports[side].face;
    const band_end *tip = &state->band->ends[end];
    ending->exits_ahead[side] = HUGE_VAL;
    if (!ssi_blend_find_hits(context, state->band, strip, face, side, &state->hits))
        return false;
    for (const edge_hit *hit = state->hits.items; hit != ARRAY_END(state->hits); ++hit) {
        const edit_edge *edge = &context->edit.edges.items[hit->edge];
        const double slack = exit_slack(state, strip, hit);
        const double ahead = strip_ahead(strip, 0, hit->t, end, slack);
        const bool leaves = ((edge->faces[0] == face) == hit->keeps_above) == (side != end);
        const bool at_cap =
            tip->kind == END_CAP && (edge->ends[0] == tip->vertex || edge->ends[1] == tip->vertex);
        const bool continued =
            hit->position < curve_low(&edge->curve) || hit->position > curve_high(&edge->curve);
        if (!leaves || ahead < -slack || ahead >= ending->exits_ahead[side] ||
            (ahead > last - slack && !at_cap) || hit->t < strip->reach[0] - slack ||
            hit->t > strip->reach[1] + slack ||
            (continued && ssi_blend_locate(context, &context->model->faces[face], hit->point,
                                           2 * context->tolerance) == SSI_INSIDE))
            continue;
        ending->exits[side] = *hit;
        ending->exits_ahead[side] = ahead;
    }
    return true;
}

/* Whether a smooth edge at a vertex joins a face to another. */
static bool is_joined(blend_context *context, size_t vertex, size_t face)
{
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i) {
        const band_link out = outgoing_link(context, i);
        if ((link_face(context, out, 0) == face || link_face(context, out, 1) == face) &&
            ssi_blend_convexity(context, out.edge) == SSI_EDGE_SMOOTH)
            return true;
    }
    return false;
}

/* Whether the roller changes at the vertex between two links, and in *leaps which contacts then move to the
 * next link's faces. Those are faces that share only that vertex, so that no contact crosses from one to the
 * other. A chamfer is measured from its edge, so it also changes wherever the faces of that do. */
static bool changes_between(const rolling *state, const roller *tool, const band_link links[2], int end,
                            bool leaps[2])
{
    blend_context *context = state->context;
    bool same_flanks = tool->chamfer, changes = false;
    for (int side = 0; side < 2; ++side) {
        const size_t faces[2] = {link_face(context, links[0], side), link_face(context, links[1], side)};
        same_flanks = same_flanks && faces[0] == tool->flanks[side].face;
        changes = changes || faces[0] != faces[1];
        leaps[side] = faces[0] != faces[1] && faces[0] == tool->supports[side].face &&
                      !is_joined(context, link_vertex(context, links[0], end), faces[0]);
    }
    return leaps[0] || leaps[1] || (same_flanks && changes);
}

static void find_change(const rolling *state, const blend_strip *strip, int end, strip_ending *ending)
{
    const blend_band *band = state->band;
    const size_t count = band->links.count;
    ending->link_ahead = HUGE_VAL;
    for (size_t i = !band->closed; i < count; ++i) {
        const size_t indices[2] = {(i + count - 1) % count, i};
        const band_link links[2] = {band->links.items[indices[!end]], band->links.items[indices[end]]};
        bool leaps[2];
        if (!changes_between(state, &strip->tool, links, end, leaps))
            continue;
        const double ahead =
            vertex_ahead(state, strip, links[0], end,
                         8 * ssi_blend_snap(state->context, links[0].edge) / strip->pace, NULL);
        if (!(ahead < ending->link_ahead))
            continue;
        ending->link_ahead = ahead;
        ending->link = indices[end];
        ending->leaps[0] = leaps[0];
        ending->leaps[1] = leaps[1];
    }
}

static bool find_ending(rolling *state, const blend_strip *strip, int end, double last, strip_ending *ending)
{
    if (!find_exit(state, strip, end, 0, last, ending) || !find_exit(state, strip, end, 1, last, ending))
        return false;
    find_change(state, strip, end, ending);
    ending->ahead = lesser(ending->link_ahead, lesser(ending->exits_ahead[0], ending->exits_ahead[1]));
    double slack = 8 * state->context->tolerance / strip->pace;
    for (int side = 0; side < 2; ++side)
        if (isfinite(ending->exits_ahead[side]))
            slack = greater(slack, exit_slack(state, strip, &ending->exits[side]));
    for (int side = 0; side < 2; ++side)
        if (!(ending->exits_ahead[side] - ending->ahead <= slack))
            ending->exits[side].edge = SSI_NO_INDEX;
    if (!(ending->link_ahead - ending->ahead <= slack))
        ending->link = SSI_NO_INDEX;
    return true;
}

/* Begins the strip beyond a ending, which must start with the same section. */
static bool begin_next(rolling *state, const blend_strip *strip, double t, const strip_ending *ending,
                       blend_strip *next)
{
    blend_context *context = state->context;
    roller tool = strip->tool;
    const roller_pose before = ssi_strip_pose(strip, t);
    roller_pose pose = before;
    size_t entered = tool.supports[0].face;
    if (ending->link != SSI_NO_INDEX &&
        !ssi_band_take_flanks(state->context, state->band, ending->link, &tool))
        return false;
    for (int side = 0; side < 2; ++side) {
        const edit_edge *exit = ending->exits[side].edge == SSI_NO_INDEX
                                    ? NULL
                                    : &context->edit.edges.items[ending->exits[side].edge];
        if (!exit && (ending->link == SSI_NO_INDEX || !ending->leaps[side]))
            continue;
        entered = exit ? exit->faces[exit->faces[0] == tool.supports[side].face] : tool.flanks[side].face;
        if (!ssi_blend_support(context, entered, &tool.supports[side]))
            return false;
        pose.contacts[side].known = false;
        (void)ssi_carrier_foot(&tool.supports[side].surface, before.contacts[side].point,
                               &pose.contacts[side]);
    }
    if (ssi_strip_start_in_groove(next, &tool, &pose, 0) || ssi_strip_start_in_groove(next, &tool, &pose, 1))
        return true;
    const bool settled = ssi_roller_tight_side(&tool, &pose) < 0 &&
                         ssi_roller_settle(&tool, before.centre, before.heading, &pose);
    const double step = greater(distance(pose.contacts[0].point, before.contacts[0].point),
                                distance(pose.contacts[1].point, before.contacts[1].point));
    if (!settled || step > 4 * SMOOTH_ANGLE * strip->width)
        return ssi_blend_fail(context, state->band, before.contacts[0].point,
                              "the blend does not fit the curvature of", entered);
    context->looseness = greater(context->looseness, step);
    return ssi_band_start_strip(state->context, state->band, &tool, &pose, next);
}

static bool is_same_start(const blend_strip *a, const blend_strip *b)
{
    for (int side = 0; side < 2; ++side)
        if (a->tool.supports[side].face != b->tool.supports[side].face ||
            (a->tool.chamfer && a->tool.flanks[side].face != b->tool.flanks[side].face) ||
            distance(a->home.contacts[side], b->home.contacts[side]) > SMOOTH_ANGLE * a->width)
            return false;
    return true;
}

/* The pose in which a blend narrows to the vertex at an end of its band. */
static roller_pose pinched_pose(const rolling *state, const blend_strip *strip, int end)
{
    const vec3 point = vertex_point(state->context, state->band->ends[end].vertex);
    roller_pose pose = {.heading = strip->tips[end].heading};
    for (int side = 0; side < 2; ++side) {
        (void)ssi_carrier_foot(&strip->tool.supports[side].surface, point, &pose.contacts[side]);
        pose.contacts[side].point = point;
    }
    pose.centre = add_scaled(point, strip->tool.side * strip->tool.size,
                             unit(add(pose.contacts[0].normal, pose.contacts[1].normal)));
    return pose;
}

/* Grows a strip that sweeps by half, or until it passes the end of its band. Sets how far ahead that is, or
 * where it comes back to its own start; else infinity. False if it did not grow. */
static bool look_ahead(const rolling *state, blend_strip *strip, int end, double *last)
{
    const blend_band *band = state->band;
    const bool seed = !isfinite(strip->range[!end]) || strip->range[!end] != 0;
    const bool pinches = !band->closed && band->ends[end].kind == END_POINT;
    const roller_pose goal = pinches ? pinched_pose(state, strip, end) : strip->tips[0];
    const band_link link = band->links.items[end ? band->links.count - 1 : 0];
    const double slack =
        seed ? 0 : lesser(strip->width / strip->pace, strip->motion == STRIP_TURNS ? 0.25 : HUGE_VAL);
    bool grew = false;
    *last = HUGE_VAL;
    for (size_t left = 2 + strip->spans.count / 2; left > 0 && isinf(*last); --left) {
        const bool aims = pinches || (band->closed && strip->spans.count > 1);
        const bool grows = ssi_strip_grow(strip, end, aims ? &goal : NULL, state->context->memory);
        grew = grew || grows;
        if (aims && distance(strip->tips[end].centre, goal.centre) == 0)
            *last = fabs(strip->reach[end]);
        else if (band->closed)
            *last = strip->motion == STRIP_TURNS ? FULL_TURN : HUGE_VAL;
        else if (!pinches)
            *last = vertex_ahead(state, strip, link, end, slack,
                                 strip->motion == STRIP_SWEEPS ? &strip->reach[end] : NULL);
        if (!grows)
            break;
    }
    if (isfinite(*last) && !band->closed)
        ssi_strip_grow_to(strip, (end ? 1 : -1) * (greater(*last, 0) + SWEPT_OVERRUN * strip->width),
                          state->context->memory);
    return grew;
}

/* Sets one end of a strip's range, and the ending there if it is not the end of the band. */
static bool roll_strip(rolling *state, blend_strip *strip, int end, strip_ending *ending)
{
    for (;;) {
        double last = HUGE_VAL;
        const bool grew = look_ahead(state, strip, end, &last);
        if (!find_ending(state, strip, end, state->band->closed ? HUGE_VAL : last, ending))
            return false;
        const double ahead = isfinite(ending->ahead) ? ending->ahead : last;
        if (isfinite(ahead)) {
            strip->range[end] = (end ? 1 : -1) * greater(ahead, 0);
            return true;
        }
        if (grew)
            continue;
        const int tight = ssi_carrier_hollow_radius(&strip->tool.supports[1].surface,
                                                    &strip->tips[end].contacts[1], strip->tool.side) <
                          ssi_carrier_hollow_radius(&strip->tool.supports[0].surface,
                                                    &strip->tips[end].contacts[0], strip->tool.side);
        return ssi_blend_fail(state->context, state->band, strip->tips[end].contacts[tight].point,
                              "the blend cannot follow the shape of", strip->tool.supports[tight].face);
    }
}

/* A closed band with several strips starts anew at its first ending, so that no strip is in two parts. */
static bool roll_towards(rolling *state, int end)
{
    blend_context *context = state->context;
    blend_band *band = state->band;
    for (size_t count = 0; count <= 2 * context->model->edge_count; ++count) {
        band_strip *own = outer_strip(band, end);
        strip_ending ending = {0};
        blend_strip next;
        if (!roll_strip(state, &own->strip, end, &ending))
            return false;
        if (isinf(ending.ahead)) {
            own->strip.closed = band->closed;
            own->strip.range[0] = band->closed ? 0 : own->strip.range[0];
            return !band->closed || count == 0 ||
                   ssi_blend_fail(context, band, own->strip.home.contacts[0], "the blend leaves its edge",
                                  SSI_NO_INDEX);
        }
        if (!begin_next(state, &own->strip, own->strip.range[end], &ending, &next))
            return false;
        next.range[!end] = 0;
        const bool returns = band->closed && count > 0 && is_same_start(&next, &band->strips.items[0]->strip);
        band->strips.count -= band->closed && count == 0;
        band_strip *added = returns ? own : ssi_band_add_strip(context, band, &next, end);
        if (!added)
            return false;
        for (int side = 0; side < 2; ++side)
            (end ? own : added)->exits[side] = ending.exits[side];
        if (returns)
            return true;
    }
    return ssi_blend_fail(context, band, outer_strip(band, end)->strip.home.contacts[0],
                          "the blend leaves its edge", SSI_NO_INDEX);
}

bool ssi_blend_roll(blend_context *context, blend_band *band)
{
    rolling state = {context, .band = band};
    if (!ssi_blend_plant_seed(context, band) || !roll_towards(&state, 1) ||
        (!band->closed && !roll_towards(&state, 0)))
        return false;
    for (int end = 0; end < 2 && !band->closed; ++end) {
        band_end *tip = &band->ends[end];
        tip->tips[0] = tip->tips[1] = tip->vertex;
        tip->t[0] = tip->t[1] = outer_strip(band, end)->strip.range[end];
        if (tip->kind == END_POINT && !ARRAY_PUSH(context->memory, context->anchors, tip->vertex))
            return false;
    }
    return true;
}
