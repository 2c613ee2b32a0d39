/* What the ball leaves at a corner of three or more fillets. Its centre stays on the offsets of the corner's
 * faces. Each vertex of those offsets gives a patch of a sphere, and each edge between two such vertices a
 * further band. Where an edge is so short that the offsets have none, the corners at its ends are one. */
#include "kernel/base/union_find.h"
#include "modeling/blend/context.h"
#include "modeling/edit/shapes.h"

enum {
    NEWTON_STEPS = 16
};

/* In tolerances: a face that is this near to the ball touches it. */
static const double TOUCH = 0.5;

typedef struct corner_ball {
    vec3 centre;
    carrier_foot *feet; /* On the left support of each arrival. */
} corner_ball;

static bool measure_ball(const arrival_list *ring, size_t index, corner_ball *ball)
{
    return ssi_carrier_foot(&arrival_support(ring->items[index], 0)->surface, ball->centre,
                            &ball->feet[index]);
}

/* How far the ball is from touching a support; negative if it cuts in. */
static double clearance(const arrival_list *ring, size_t index, const corner_ball *ball)
{
    const blend_band *band = ring->items[0].band;
    return band->side * ball->feet[index].height - band->size;
}

static bool settle_ball(const blend_context *context, const arrival_list *ring, const size_t three[3],
                        corner_ball *ball)
{
    for (int step = 0; step < NEWTON_STEPS; ++step) {
        vec3 normals[3];
        double heights[3];
        for (int i = 0; i < 3; ++i) {
            if (!measure_ball(ring, three[i], ball))
                return false;
            normals[i] = ball->feet[three[i]].normal;
            heights[i] = -ring->items[0].band->side * clearance(ring, three[i], ball);
        }
        const vec3 move = meet_planes(normals, heights);
        ball->centre = add(ball->centre, move);
        if (norm(move) <= 1e-2 * context->tolerance)
            return true;
    }
    return false;
}

/* Where the ball that rolls along an arrival first touches a third face. */
static bool find_ball(blend_context *context, const arrival_list *ring, size_t index, corner_ball *ball)
{
    const arrival at = ring->items[index];
    const blend_strip *strip = arrival_strip(at);
    const strip_section start =
        ssi_strip_section(strip, isfinite(strip->range[at.end]) ? strip->range[at.end] : 0);
    ball->feet = ssi_arena_take(context->memory, ring->count, sizeof *ball->feet);
    for (size_t k = 2; ball->feet && k < ring->count && blend_goes_on(context); ++k) {
        ball->centre = start.centre;
        for (size_t i = 0; i < ring->count; ++i)
            ball->feet[i] = (carrier_foot){0};
        bool fits =
            settle_ball(context, ring,
                        (const size_t[]){index, (index + 1) % ring->count, (index + k) % ring->count}, ball);
        for (size_t i = 0; fits && i < ring->count; ++i)
            fits = measure_ball(ring, i, ball) && clearance(ring, i, ball) >= -TOUCH * context->tolerance;
        if (fits)
            return true;
    }
    return ssi_blend_fail(context, at.band, start.centre, "the ball does not fit the corner of",
                          arrival_support(at, 0)->face);
}

static double stop_parameter(blend_context *context, arrival at, vec3 centre, const vec3 contacts[2])
{
    blend_strip *strip = arrival_strip(at);
    const vec3 point = lerp(centre, lerp(contacts[0], contacts[1], 0.5), strip->motion == STRIP_TURNS);
    double t = isfinite(strip->range[at.end]) ? strip->range[at.end] : 0;
    for (int i = 0; i < NEWTON_STEPS; ++i) {
        const size_t spans = strip->spans.count;
        t = ssi_strip_locate(strip, point, &t).t;
        ssi_strip_grow_to(strip, t, context->memory);
        if (strip->spans.count == spans)
            break;
    }
    return t;
}

/* The band between two supports of a ring, which arrives at a ball with its end 1. */
static blend_band *add_inner_band(blend_context *context, const arrival_list *ring, const size_t faces[2],
                                  const corner_ball *ball)
{
    const blend_band *like = ring->items[faces[0]].band;
    blend_band made = {.edge = like->edge, .size = like->size, .side = like->side, .extent = like->size};
    made.ends[0] = made.ends[1] = like->ends[ring->items[faces[0]].end];
    roller tool = arrival_strip(ring->items[faces[0]])->tool;
    roller_pose pose = {.centre = ball->centre};
    for (int side = 0; side < 2; ++side) {
        tool.supports[side] = *arrival_support(ring->items[faces[side]], 0);
        pose.contacts[side] = ball->feet[faces[side]];
    }
    pose.heading = scale(unit(cross(pose.contacts[0].normal, pose.contacts[1].normal)), -tool.side);
    blend_strip strip;
    ssi_strip_start(&strip, &tool, &pose, made.extent);
    strip.range[1] = 0;
    blend_band *band = ssi_arena_copy(context->memory, &made, 1, sizeof made);
    return band && ssi_band_add_strip(context, band, &strip, 1) &&
                   ARRAY_PUSH(context->memory, context->bands, band)
               ? band
               : NULL;
}

static bool stop_at_ball(blend_context *context, arrival at, const ball_patch *patch, const vec3 contacts[2])
{
    band_strip *own = outer_strip(at.band, at.end);
    band_end *tip = &at.band->ends[at.end];
    const double t = own->strip.range[at.end] = stop_parameter(context, at, patch->centre, contacts);
    const strip_section section = {.centre = patch->centre};
    edit_edge edge = {.faces = {patch->face, ssi_blend_strip_face(context, at.band, own, t)},
                      .shape = ssi_strip_cross_shape(&own->strip, &section, contacts[0], contacts[1])};
    for (int hand = 0; hand < 2; ++hand) {
        tip->t[hand] = t;
        edge.ends[hand] = tip->tips[arrival_side(at, hand)] = ssi_blend_vertex(context, contacts[hand]);
    }
    return ssi_blend_add_edge(context, edge);
}

/* Its pole is at one of its corners, so that two of its edges are meridians. */
static size_t add_sphere(blend_context *context, const arrival_list *ring, const corner_ball *ball)
{
    const blend_band *band = ring->items[0].band;
    const vec3 axis = ball->feet[0].normal;
    ssi_analytic sphere = analytic_at(SSI_SPHERE, ball->centre, axis, cross(axis, ball->feet[1].normal));
    sphere.radius = band->size;
    return ssi_blend_add_face(context, band, &sphere, ball->feet[1].point, ball->feet[1].normal);
}

/* Closes the first arrival of a ring with a ball. Each run of faces that the ball does not touch is a smaller
 * ring, which a new band leads to. */
static bool close_ring(blend_context *context, const arrival_list *ring)
{
    corner_ball ball;
    if (!find_ball(context, ring, 0, &ball))
        return false;
    arrival_list stopped = {0};
    ball_patch patch = {ball.centre, .face = add_sphere(context, ring, &ball)};
    for (size_t from = 0, to = 1; from < ring->count; from = to++) {
        while (to < ring->count && clearance(ring, to, &ball) > TOUCH * context->tolerance)
            ++to;
        const size_t faces[2] = {from, to % ring->count};
        const arrival at =
            to == from + 1 ? ring->items[from] : (arrival){add_inner_band(context, ring, faces, &ball), 1};
        const vec3 contacts[2] = {ball.feet[faces[0]].point, ball.feet[faces[1]].point};
        if (!at.band || !ARRAY_PUSH(context->memory, stopped, at) ||
            !stop_at_ball(context, at, &patch, contacts))
            return false;
        if (to == from + 1)
            continue;
        arrival_list rest = {0};
        for (size_t i = from; i <= to; ++i)
            if (!ARRAY_PUSH(context->memory, rest, i == from ? (arrival){at.band, 0} : ring->items[i - 1]))
                return false;
        if (!close_ring(context, &rest))
            return false;
    }
    patch.count = stopped.count;
    patch.arrivals = stopped.items;
    return ARRAY_PUSH(context->memory, context->balls, patch);
}

typedef struct corner_sets {
    size_t *sets;        /* Of vertices. */
    arrival_list *rings; /* For the first vertex of each. */
    size_t band_count;
} corner_sets;

static bool gather_rings(blend_context *context, corner_sets *corners)
{
    for (int pass = 0; pass < 2; ++pass)
        for (size_t i = 0; i < 2 * corners->band_count; ++i) {
            const arrival at = {context->bands.items[i / 2], (int)(i % 2)};
            if (at.band->closed || at.band->ends[at.end].kind != END_CORNER)
                continue;
            arrival_list *ring = &corners->rings[set_of(corners->sets, at.band->ends[at.end].vertex)];
            if (pass == 0)
                ring->count = 0;
            else if (!at.band->vanishes && !ARRAY_PUSH(context->memory, *ring, at))
                return false;
        }
    return true;
}

/* Finds where each band of a ring stops. Sets *changed if one stops short of its outermost strip. */
static bool measure_ring(blend_context *context, arrival_list *ring, bool *changed)
{
    if (!ssi_blend_order_arrivals(context, ring))
        return false;
    for (size_t i = 0; i < ring->count; ++i) {
        const arrival at = ring->items[i];
        corner_ball ball;
        if (!find_ball(context, ring, i, &ball))
            return false;
        const double t =
            stop_parameter(context, at, ball.centre,
                           (const vec3[]){ball.feet[i].point, ball.feet[(i + 1) % ring->count].point});
        at.band->ends[at.end].t[0] = t;
        if (ssi_band_retreat(context, at, t)) {
            *changed = true;
            return true;
        }
    }
    return true;
}

static bool join_corners(blend_context *context, corner_sets *corners, bool *changed)
{
    if (!gather_rings(context, corners))
        return false;
    for (size_t i = 0; i < context->model->vertex_count; ++i)
        if (corners->rings[i].count > 0 && corners->sets[i] == i &&
            !measure_ring(context, &corners->rings[i], changed))
            return false;
    const bool retreated = *changed;
    for (size_t i = 0; i < corners->band_count && !retreated; ++i) {
        blend_band *band = context->bands.items[i];
        const band_end *ends = band->ends;
        if (band->closed || band->vanishes || ends[0].kind != END_CORNER || ends[1].kind != END_CORNER ||
            band->strips.count > 1 ||
            (ends[1].t[0] - ends[0].t[0]) * band->strips.items[0]->strip.pace > 2 * context->tolerance)
            continue;
        band->vanishes = *changed = true;
        unite_sets(corners->sets, ends[0].vertex, ends[1].vertex);
    }
    return true;
}

bool ssi_blend_close_balls(blend_context *context)
{
    const size_t count = context->model->vertex_count;
    corner_sets corners = {make_sets(context->memory, count),
                           ssi_arena_take_zeroed(context->memory, count, sizeof(arrival_list)),
                           context->bands.count};
    for (bool changed = true; changed;) {
        changed = false;
        if (!corners.sets || !corners.rings || !join_corners(context, &corners, &changed))
            return false;
    }
    for (size_t i = 0; i < corners.band_count; ++i) {
        const blend_band *band = context->bands.items[i];
        if (band->vanishes && corners.rings[set_of(corners.sets, band->ends[0].vertex)].count == 0)
            return ssi_blend_fail(context, band, vertex_point(context, band->ends[0].vertex),
                                  "the ball leaves nothing of", link_face(context, band->links.items[0], 0));
    }
    for (size_t i = 0; i < count; ++i)
        if (corners.rings[i].count > 0 && corners.sets[i] == i && !close_ring(context, &corners.rings[i]))
            return false;
    return true;
}
