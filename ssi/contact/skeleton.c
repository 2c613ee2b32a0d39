#include "ssi/contact/skeleton.h"

#include "kernel/base/union_find.h"
#include "ssi/contact/arms.h"

static void choose_link(skeleton *state, link_path *way)
{
    if (way->chosen)
        return;
    way->chosen = true;
    ++state->degree[way->node[0]];
    ++state->degree[way->node[1]];
}

/* Explores the arm, and makes it part of the skeleton from one of its nodes inwards. */
static void take_arm(skeleton *state, size_t first_kept)
{
    if (first_kept != SSI_NO_INDEX)
        for (size_t n = state->arm.items[first_kept]; !state->kept[n]; n = route_next(&state->map, n)) {
            state->kept[n] = true;
            choose_link(state, &state->net->links.items[state->map.parent[n]]);
        }
    for (size_t i = 0; state->map.cost[state->arm.items[i]] > 0; ++i)
        ssi_routes_add_source(&state->map, state->arm.items[i]);
    (void)ssi_routes_spread(&state->map, NULL, NULL);
}

/* The furthest node comes first, so that what lies beside its arm is then near the skeleton. */
static void explore_arms(skeleton *state)
{
    pair_context *ctx = state->net->ctx;
    const double *length = state->map.length;
    node_heap tips = {0};
    for (size_t n = 0; n < state->net->nodes.count; ++n)
        if (length[n] > 0 && isfinite(state->map.cost[n]))
            ssi_heap_push(&ctx->memory, &tips, -length[n], n);
    while (tips.count > 0 && context_may_step(ctx)) {
        const heap_entry tip = ssi_heap_pop(&tips);
        const bool is_stale = -tip.key > length[tip.node];
        if (is_stale && length[tip.node] > 0)
            ssi_heap_push(&ctx->memory, &tips, -length[tip.node], tip.node);
        state->arm.count = 0;
        if (is_stale || state->map.cost[tip.node] == 0 || ssi_is_passed(state, tip.node) ||
            !ssi_list_arm(state, tip.node))
            continue;
        const size_t foot = ssi_judge_arm(state);
        take_arm(state, foot + 1 < state->arm.count ? foot : SSI_NO_INDEX);
    }
}

static bool is_border_root(const void *user, size_t n)
{
    const network *net = user;
    return (net->nodes.items[n].on_crossing || net->nodes.items[n].gap <= net->ctx->limit.core) &&
           ssi_count_borders(net->ctx, &net->nodes.items[n].at) > 0;
}

/* A crossing curve can only end on a border. One whose last arc ends in a contact is led through that to it.
 */
static void lead_arcs_to_borders(skeleton *state)
{
    network *net = state->net;
    routes *map = &state->map;
    for (size_t i = 0; i < map->links.first[net->nodes.count] / 2; ++i) {
        const link_path *way = &net->links.items[i];
        map->closed[i] =
            link_is_resolved(way) || state->degree[way->node[0]] > 1 || state->degree[way->node[1]] > 1;
    }
    for (size_t i = 0; i < 2 * net->links.count; ++i) {
        const link_path *way = &net->links.items[i / 2];
        const size_t start = way->node[i % 2];
        if (!way->chosen || !(link_is_resolved(way) || net->nodes.items[start].crossed) ||
            state->degree[start] != 1 || ssi_count_borders(net->ctx, &net->nodes.items[start].at) > 0)
            continue;
        ssi_routes_clear(map);
        ssi_routes_add_source(map, start);
        for (size_t n = ssi_routes_spread(map, is_border_root, net); n != SSI_NO_INDEX && n != start;
             n = route_next(map, n))
            choose_link(state, &net->links.items[map->parent[n]]);
    }
}

static void spread_from_roots(skeleton *state)
{
    ssi_routes_clear(&state->map);
    for (size_t n = 0; n < state->net->nodes.count; ++n) {
        state->kept[n] = state->net->nodes.items[n].absorbed || state->roots[set_of(state->parts, n)] == n;
        if (state->kept[n])
            ssi_routes_add_source(&state->map, n);
    }
    (void)ssi_routes_spread(&state->map, NULL, NULL);
}

/* Lower is better: a small gap, and then a place on the cheapest kind of link. */
static double root_score(const skeleton *state, size_t n)
{
    const network *net = state->net;
    const node *point = &net->nodes.items[n];
    double cheapest = 1;
    for (size_t i = state->map.links.first[n]; i < state->map.links.first[n + 1]; ++i) {
        const link_path *way = &net->links.items[state->map.links.items[i]];
        cheapest = lesser(cheapest, way->cost / way->length);
    }
    return point->absorbed
               ? -1
               : point->level + net->ctx->limit.converged * (cheapest - point->pole - point->on_centre);
}

/* A part that is nowhere well within the contact limit is only what the bounds happened to leave. */
static void choose_roots(skeleton *state)
{
    const network *net = state->net;
    for (size_t i = 0; i < net->links.count; ++i)
        unite_sets(state->parts, net->links.items[i].node[0], net->links.items[i].node[1]);
    for (size_t n = 0; n < net->nodes.count; ++n) {
        state->roots[n] = SSI_NO_INDEX;
        net->nodes.items[n].part = set_of(state->parts, n);
        size_t *root = &state->roots[set_of(state->parts, n)];
        const node *point = &net->nodes.items[n];
        if (state->members->first[n] < state->members->first[n + 1] &&
            (point->absorbed || point->gap <= 0.9 * net->ctx->limit.contact) &&
            (*root == SSI_NO_INDEX || root_score(state, n) < root_score(state, *root)))
            *root = n;
    }
}

/* A root in the middle of a curve would leave two arms, of which one may be too short to count. So in a part
 * without loops it moves to the end of the longest. */
static void move_roots_to_ends(skeleton *state, const index_list *loops)
{
    const network *net = state->net;
    size_t *furthest = ssi_arena_copy(&net->ctx->memory, state->roots, net->nodes.count, sizeof(size_t));
    if (!furthest)
        return;
    for (size_t n = 0; n < net->nodes.count; ++n) {
        size_t *tip = &furthest[set_of(state->parts, n)];
        if (*tip != SSI_NO_INDEX && state->map.length[n] > state->map.length[*tip])
            *tip = n;
    }
    for (size_t i = 0; i < loops->count; ++i)
        furthest[set_of(state->parts, net->links.items[loops->items[i]].node[0])] = SSI_NO_INDEX;
    for (size_t part = 0; part < net->nodes.count; ++part)
        if (furthest[part] != SSI_NO_INDEX && !net->nodes.items[state->roots[part]].absorbed &&
            ssi_list_arm(state, furthest[part]))
            state->roots[part] = state->arm.items[ssi_judge_arm(state)];
}

void ssi_choose_skeleton(network *net, const incidence *members, index_list *lone_nodes)
{
    arena *memory = &net->ctx->memory;
    skeleton state = {.net = net,
                      .members = members,
                      .parts = make_sets(memory, net->nodes.count),
                      .roots = ssi_arena_take(memory, net->nodes.count, sizeof(size_t)),
                      .ranks = ssi_arena_take_zeroed(memory, net->nodes.count, sizeof(size_t)),
                      .degree = ssi_arena_take_zeroed(memory, net->nodes.count, sizeof(int)),
                      .kept = ssi_arena_take(memory, net->nodes.count, sizeof(bool))};
    incidence links;
    if (!ssi_list_links(net, false, &links) || !ssi_routes_begin(&state.map, net, &links))
        return;
    for (size_t n = 0; n < net->nodes.count; ++n)
        state.degree[n] = net->nodes.items[n].absorbed ? 2 : 0;
    choose_roots(&state);
    spread_from_roots(&state);
    index_list loops = {0};
    if (context_may_step(net->ctx))
        ssi_find_loops(&state.map, members, &loops);
    if (context_may_step(net->ctx))
        move_roots_to_ends(&state, &loops);
    spread_from_roots(&state);
    for (size_t i = 0; i < loops.count && context_may_step(net->ctx); ++i) {
        for (int end = 0; end < 2 && context_may_step(net->ctx) &&
                          ssi_list_arm(&state, net->links.items[loops.items[i]].node[end]);
             ++end)
            take_arm(&state, 0);
        choose_link(&state, &net->links.items[loops.items[i]]);
    }
    state.has_loops = true;
    explore_arms(&state);
    lead_arcs_to_borders(&state);
    for (size_t part = 0; part < net->nodes.count; ++part)
        if (state.roots[part] != SSI_NO_INDEX && state.degree[state.roots[part]] == 0)
            (void)ARRAY_PUSH(memory, *lone_nodes, state.roots[part]);
}
