/* Two fillets that meet at a very sharp edge, such as the trailing edge of a wing. Each stops where its outer
 * contact reaches that edge, and a band between them rolls round it. An edge that leans over the ball would
 * make that band fold, and gets a mitre after all. */
#include "modeling/blend/context.h"

/* The pose at which an arrival stops, with the edge as support 0 and the face that both share as support 1.
 */
static roller_pose stopping_pose(arrival at, int outer, const edge_hit *hit)
{
    const roller_pose own = ssi_strip_pose(arrival_strip(at), hit->t);
    roller_pose pose = {
        own.centre, scale(own.heading, (at.end == 1) == (outer == 0) ? 1 : -1),
        .contacts = {own.contacts[arrival_side(at, outer)], own.contacts[arrival_side(at, !outer)]}};
    pose.contacts[0].uv[0] = hit->position;
    return pose;
}

/* Ends an arrival, and one end of the new band, at the section between them. */
static bool join_at(blend_context *context, arrival at, int outer, const edge_hit *hit, arrival round)
{
    blend_strip *strip = arrival_strip(at);
    const strip_section section = ssi_strip_section(strip, hit->t);
    size_t tips[2];
    tips[outer] = hit->vertex;
    tips[!outer] = ssi_blend_vertex(context, contact_at(at, !outer, hit->t));
    strip->range[at.end] = hit->t;
    for (int hand = 0; hand < 2; ++hand)
        if (!ssi_blend_stop_contact(context, at, hand, hit->t, tips[hand]) ||
            !ssi_blend_stop_contact(context, round, !hand, arrival_strip(round)->range[round.end],
                                    tips[hand]))
            return false;
    const edit_edge edge = {{tips[0], tips[1]},
                            {outer_strip(round.band, round.end)->face, outer_strip(at.band, at.end)->face},
                            .shape = ssi_strip_cross_shape(strip, &section, contact_at(at, 0, hit->t),
                                                           contact_at(at, 1, hit->t))};
    return ssi_blend_add_edge(context, edge);
}

/* The edge is cut at the deeper of its hits. The contact along it borders the face of the shallower one, and
 * where it doubles back, zipping joins it to itself. */
bool ssi_blend_roll_round(blend_context *context, const arrival pair[2], edge_hit hits[2], bool *rolled)
{
    const vec3 corner = vertex_point(context, end_of(pair[0])->vertex);
    const int deep = distance(hits[1].point, corner) > distance(hits[0].point, corner);
    roller tool = arrival_strip(pair[0])->tool;
    tool.supports[0] = (blend_support){
        .face = arrival_support(pair[!deep], !deep)->face, true, &context->model->edges[hits[0].edge].curve};
    tool.supports[1] = *arrival_support(pair[0], 1);
    roller_pose ends[2] = {stopping_pose(pair[0], 0, &hits[0]), stopping_pose(pair[1], 1, &hits[1])};
    bool settled = true;
    for (int i = 0; i < 2; ++i)
        settled = settled && ssi_roller_settle(&tool, ends[i].centre, ends[i].heading, &ends[i]);
    blend_strip strips[2];
    const size_t count = settled ? ssi_strips_round_pivot(&tool, ends, context->memory, strips) : 0;
    *rolled = count > 0;
    if (count == 0)
        return blend_goes_on(context);
    const blend_band *like = pair[0].band;
    const blend_band made = {.edge = like->edge,
                             .size = like->size,
                             .side = like->side,
                             .ends = {*end_of(pair[0]), *end_of(pair[0])}};
    blend_band *band = ssi_arena_copy(context->memory, &made, 1, sizeof made);
    for (size_t i = 0; i < count; ++i)
        if (!band || !ssi_band_add_strip(context, band, &strips[i], 1))
            return false;
    return ARRAY_PUSH(context->memory, context->bands, band) && ssi_blend_place_hit(context, &hits[0]) &&
           ssi_blend_place_hit(context, &hits[1]) && ARRAY_PUSH(context->memory, context->cuts, hits[deep]) &&
           join_at(context, pair[0], 0, &hits[0], (arrival){band, 0}) &&
           join_at(context, pair[1], 1, &hits[1], (arrival){band, 1});
}
