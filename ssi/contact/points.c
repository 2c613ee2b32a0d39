#include "ssi/contact/points.h"

#include "kernel/base/union_find.h"
#include "ssi/contact/centre.h"
#include "ssi/contact/clusters.h"
#include "ssi/contact/probe.h"
#include "ssi/contact/spokes.h"

/* How firmly a node must be the centre of its contact: an overlap or a pole cannot move, and a border should
 * not.
 */
static int firmness(const contraction *state, size_t n)
{
    const node *point = &state->net->nodes.items[n];
    if (point->absorbed || point->pole)
        return point->absorbed ? 4 : 3;
    return ssi_count_borders(state->net->ctx, &point->at);
}

/* A corner or a pole that the skeleton passes by, in a leaf of the cluster, is the better centre. */
static size_t find_firmer_neighbour(const contraction *state, size_t best)
{
    const network *net = state->net;
    const vec3 start = net->nodes.items[best].xyz;
    double reach = 0;
    for (size_t i = 0; i < state->own_nodes.count; ++i)
        reach = greater(reach, 2 * distance(start, net->nodes.items[state->own_nodes.items[i]].xyz));
    /* At the rim, the slope gives the contact's radius. */
    for (size_t i = 0; i < state->exits.count; ++i) {
        const link_path *way = &net->links.items[state->exits.items[i].link];
        const double slope = norm(net->nodes.items[way->node[state->exits.items[i].end]].crossing);
        reach = way->sense != 0 && slope > 0 ? greater(reach, 4 * net->ctx->limit.hold / slope) : reach;
    }
    for (size_t at = 0; at < state->own_nodes.count; ++at) {
        const size_t n = state->own_nodes.items[at];
        for (size_t i = state->members->first[n]; i < state->members->first[n + 1]; ++i) {
            const leaf *box = &net->leaves.items[net->members.items[state->members->items[i]].leaf];
            for (size_t m = 0; m < box->member_count && box->kind != LEAF_CROSSING; ++m) {
                const size_t other = net->members.items[box->first_member + m].node;
                const node *point = &net->nodes.items[other];
                if (firmness(state, other) > 1 && firmness(state, other) > firmness(state, best) &&
                    !point->absorbed && degree_of(state, other) == 0 &&
                    point->gap <= net->ctx->limit.contact && distance(point->xyz, start) <= reach)
                    best = other;
            }
        }
    }
    return best;
}

/* The firmest node, and of those the flattest or the nearest to the middle. SSI_NO_INDEX if two cannot move.
 */
static size_t choose_centre(const contraction *state)
{
    const node *nodes = state->net->nodes.items;
    vec3 middle = {0, 0, 0};
    size_t absorbed = 0;
    for (size_t i = 0; i < state->own_nodes.count; ++i) {
        middle = lerp(middle, nodes[state->own_nodes.items[i]].xyz, 1 / (double)(i + 1));
        absorbed += nodes[state->own_nodes.items[i]].absorbed;
    }
    size_t best = state->own_nodes.items[0];
    for (size_t i = 1; i < state->own_nodes.count; ++i) {
        const size_t n = state->own_nodes.items[i];
        const int gain = firmness(state, n) - firmness(state, best);
        const bool is_better = firmness(state, n) > 0
                                   ? norm(nodes[n].crossing) < norm(nodes[best].crossing)
                                   : distance(nodes[n].xyz, middle) < distance(nodes[best].xyz, middle);
        /* Two curves that only join do so at the tip of their stem. */
        const int tip_gain =
            state->exits.count == 2 ? (degree_of(state, n) == 1) - (degree_of(state, best) == 1) : 0;
        best = gain > 0 || (gain == 0 && (tip_gain > 0 || (tip_gain == 0 && is_better))) ? n : best;
    }
    return absorbed > 1 ? SSI_NO_INDEX : find_firmer_neighbour(state, best);
}

static vec3 exit_direction(const contraction *state, size_t i)
{
    const exit_link *own = &state->exits.items[i];
    const link_path *way = &state->net->links.items[own->link];
    return unit(sub(state->net->nodes.items[way->node[1 - own->end]].xyz,
                    state->net->nodes.items[way->node[own->end]].xyz));
}

/* A curve that merely passes through a contact needs no vertex. */
static bool passes_through(const contraction *state, size_t centre)
{
    return state->exits.count == 2 && dot(exit_direction(state, 0), exit_direction(state, 1)) <=
                                          (firmness(state, centre) > 1 ? -0.9 : 0);
}

/* Two spokes to one node would be the same curve, so exits that share a node are met at their far ends. */
static int spoke_end(const contraction *state, size_t i, size_t centre)
{
    const link_path *links = state->net->links.items;
    const exit_link *exits = state->exits.items;
    const size_t own = links[exits[i].link].node[exits[i].end];
    for (size_t j = 0; j < state->exits.count && own != centre; ++j)
        if (j != i && links[exits[j].link].node[exits[j].end] == own)
            return 1 - exits[i].end;
    return exits[i].end;
}

static bool sees_exits(const contraction *state, size_t centre, vec3 xyz)
{
    for (size_t i = 0; i < state->exits.count; ++i) {
        const link_path *way = &state->net->links.items[state->exits.items[i].link];
        const int end = spoke_end(state, i, centre);
        const bool along_spike = centre != SSI_NO_INDEX && state->net->nodes.items[centre].on_spike &&
                                 state->net->nodes.items[way->node[end]].on_spike;
        if ((end != state->exits.items[i].end && degree_of(state, way->node[end]) > 2) ||
            !(along_spike ||
              ssi_is_in_sight(state->net->ctx, &way->at[end], xyz, state->net->ctx->limit.capture)))
            return false;
    }
    return true;
}

/* Whether each exit leads straight to a crossing curve, so that the centre is an isolated singular point. */
static bool exits_cross(contraction *state)
{
    const network *net = state->net;
    for (size_t i = 0; i < state->exits.count; ++i) {
        const exit_link own = state->exits.items[i];
        if (link_is_resolved(&net->links.items[own.link]))
            continue;
        if (!ssi_list_branch(state, net->links.items[own.link].node[own.end], own.link) ||
            degree_of(state, state->branch_nodes.items[state->branch_links.count]) != 2)
            return false;
    }
    return true;
}

static void replace_by_spokes(contraction *state, size_t centre)
{
    network *net = state->net;
    net->nodes.items[centre].singular = true;
    for (size_t at = 0; at < state->own_nodes.count; ++at) {
        const size_t n = state->own_nodes.items[at];
        for (size_t i = state->links.first[n]; i < state->links.first[n + 1]; ++i)
            net->links.items[state->links.items[i]].chosen &= !state->inner[state->links.items[i]];
    }
    for (size_t i = 0; i < state->exits.count; ++i) {
        const exit_link own = state->exits.items[i];
        const link_path way = net->links.items[own.link];
        const int end = spoke_end(state, i, centre);
        net->links.items[own.link].chosen = end == own.end;
        ssi_add_spoke(net, way.node[end], way.at[end], centre,
                      way.kind != LINK_ARC ? 0 : (own.end == 1 ? way.sense : -way.sense));
    }
}

/* A centre that moved on along a curve which leaves through the contact would make that curve double back. */
static bool is_behind_exits(const contraction *state, vec3 centre, double extent)
{
    for (size_t i = 0; i < state->exits.count; ++i) {
        const exit_link own = state->exits.items[i];
        const link_path *way = &state->net->links.items[own.link];
        const vec3 ahead = sub(centre, state->net->nodes.items[way->node[own.end]].xyz);
        if (dot(ahead, exit_direction(state, i)) > greater(norm(ahead) / 2, lesser(extent, way->length / 2)))
            return false;
    }
    return true;
}

static void drop_spurs(contraction *state)
{
    link_path *links = state->net->links.items;
    for (size_t at = 0; at < state->own_nodes.count; ++at) {
        const size_t tip = state->own_nodes.items[at];
        if (degree_of(state, tip) == 1 &&
            ssi_list_branch(state, tip, state->links.items[state->links.first[tip]]))
            for (size_t i = 0; i < state->branch_links.count; ++i)
                links[state->branch_links.items[i]].chosen = false;
    }
}

static void contract_cluster(contraction *state)
{
    network *net = state->net;
    pair_context *ctx = net->ctx;
    size_t centre = choose_centre(state);
    if (centre == SSI_NO_INDEX)
        return;
    if (passes_through(state, centre)) {
        drop_spurs(state);
        return;
    }
    const bool is_free = firmness(state, centre) == 0;
    double extent = 0;
    for (size_t i = 0; i < state->own_nodes.count; ++i)
        extent = greater(
            extent, distance(net->nodes.items[centre].xyz, net->nodes.items[state->own_nodes.items[i]].xyz));
    pair_jet where;
    ssi_pair_at(ctx, &net->nodes.items[centre].at, &where);
    if (is_free) {
        pair_jet moved = where;
        ssi_move_to_centre(ctx, &moved, extent, state->exits.count == 2);
        where = is_behind_exits(state, pair_middle(&moved), extent) ? moved : where;
        centre = SSI_NO_INDEX;
        for (size_t i = 0; i < state->own_nodes.count; ++i)
            if (distance(pair_middle(&where), net->nodes.items[state->own_nodes.items[i]].xyz) <=
                ctx->limit.merge)
                centre = state->own_nodes.items[i];
    }
    if (!sees_exits(state, centre, pair_middle(&where)))
        return;
    if (centre == SSI_NO_INDEX && (centre = ssi_add_node(net, &where)) == SSI_NO_INDEX)
        return;
    if (is_free && exits_cross(state))
        ssi_check_index(ctx, &where, state->exits.count);
    replace_by_spokes(state, centre);
}

void ssi_contract_points(network *net, const incidence *members)
{
    arena *memory = &net->ctx->memory;
    const size_t count = net->nodes.count;
    contraction state = {.net = net,
                         .members = members,
                         .clusters = make_sets(memory, count),
                         .visited = ssi_arena_take_zeroed(memory, net->links.count, sizeof(bool)),
                         .inner = ssi_arena_take_zeroed(memory, net->links.count, sizeof(bool))};
    if (!ssi_list_links(net, true, &state.links))
        return;
    ssi_gather_clusters(&state);
    for (size_t n = 0; n < count && context_may_step(net->ctx); ++n)
        if (state.clusters[n] == n && degree_of(&state, n) > 0 && ssi_list_cluster(&state, n) &&
            (state.own_nodes.count > 1 || state.exits.count > 2))
            contract_cluster(&state);
}
