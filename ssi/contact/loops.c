#include "ssi/contact/loops.h"

#include "kernel/base/union_find.h"
#include "ssi/contact/probe.h"

enum {
    CHORDS = 8
};

/* The last member of another piece that the class in hand shares a node with. */
typedef struct meeting {
    size_t stamp;
    size_t own, other;
} meeting;

/* Two members of a piece are in one class once the way between them through the piece is known to be the
 * same, up to holes, as the way through the tree. */
typedef struct closure {
    routes *map;
    network *net;
    const incidence *members;
    size_t *classes;
    meeting *met; /* For each piece. */
    size_t stamp;
    bool *waiting; /* For each piece. */
    index_list queue;
    routes detours; /* Over the tree's side of every loop, and the links that have closed one since. */
    index_list cycle;
} closure;

static void unite_members(closure *state, size_t first, size_t second)
{
    const size_t own = state->net->members.items[first].piece;
    if (set_of(state->classes, first) == set_of(state->classes, second))
        return;
    unite_sets(state->classes, first, second);
    if (!state->waiting[own])
        state->waiting[own] = ARRAY_PUSH(&state->net->ctx->memory, state->queue, own);
}

/* Two pieces join the same two nodes. Those are two ways if the curves run against each other, as round a
 * lens that a crease divides, unless a stretch joins them. */
static bool is_same_way(const closure *state, const size_t own[2], const size_t other[2])
{
    const member *all = state->net->members.items;
    const int sense = all[own[0]].sense * (own[1] > own[0] ? 1 : -1);
    return sense * all[other[0]].sense * (other[1] > other[0] ? 1 : -1) >= 0 || state->net->ctx->self ||
           all[own[0]].stretch_set == all[own[1]].stretch_set ||
           all[other[0]].stretch_set == all[other[1]].stretch_set;
}

static void share_member(closure *state, size_t own)
{
    const member *all = state->net->members.items;
    for (size_t i = state->members->first[all[own].node]; i < state->members->first[all[own].node + 1]; ++i) {
        const size_t other = state->members->items[i];
        meeting *last = &state->met[all[other].piece];
        if (other != own && last->stamp == state->stamp &&
            is_same_way(state, (const size_t[]){last->own, own}, (const size_t[]){last->other, other}))
            unite_members(state, last->other, other);
        *last = (meeting){state->stamp, own, other};
    }
}

static void propagate(closure *state)
{
    while (state->queue.count > 0 && context_may_step(state->net->ctx)) {
        const size_t index = state->queue.items[--state->queue.count];
        const piece *own = &state->net->pieces.items[index];
        const size_t end = own->first_member + own->member_count;
        state->waiting[index] = false;
        for (size_t root = own->first_member; root + 1 < end; ++root) {
            ++state->stamp;
            for (size_t m = root; m < end && state->classes[root] == root; ++m)
                if (set_of(state->classes, m) == root)
                    share_member(state, m);
        }
    }
}

static bool is_within_piece(const closure *state, const link_path *way)
{
    return state->net->members.items[way->member[0]].piece == state->net->members.items[way->member[1]].piece;
}

static void take_link(closure *state, const link_path *way)
{
    if (is_within_piece(state, way))
        unite_members(state, way->member[0], way->member[1]);
}

static bool is_settled(const closure *state, size_t index)
{
    const link_path *way = &state->net->links.items[index];
    return set_of(state->classes, way->member[0]) == set_of(state->classes, way->member[1]) ||
           state->map->parent[way->node[0]] == index || state->map->parent[way->node[1]] == index;
}

static bool is_node(const void *wanted, size_t node_index)
{
    return node_index == *(const size_t *)wanted;
}

/* Lists the links of the shortest cycle that one closes. False if its ends are joined by no other way. */
static bool list_cycle(closure *state, size_t index)
{
    routes *map = &state->detours;
    const link_path *way = &state->net->links.items[index];
    ssi_routes_clear(map);
    ssi_routes_add_source(map, way->node[0]);
    (void)ssi_routes_spread(map, is_node, &way->node[1]);
    state->cycle.count = 0;
    for (size_t n = way->node[1]; map->parent[n] != SSI_NO_INDEX; n = route_next(map, n))
        (void)ARRAY_PUSH(&state->net->ctx->memory, state->cycle, map->parent[n]);
    return state->cycle.count > 0 && ARRAY_PUSH(&state->net->ctx->memory, state->cycle, index);
}

/* Leaves are cleared or kept as the bounds happen to fall between the contact and hold limits, so a few that
 * are kept may surround one that is cleared. Such a hole is in contact all over, and is no loop. */
static bool is_shallow_hole(closure *state, size_t index)
{
    network *net = state->net;
    if (!list_cycle(state, index))
        return false;
    double length = 0;
    double rise = 0; /* Over the hold limit, this is how many times as long as they are wide its arcs are. */
    bool on_spike = true;
    vec3 middle = {0, 0, 0};
    for (size_t i = 0; i < state->cycle.count; ++i) {
        const link_path *way = &net->links.items[state->cycle.items[i]];
        length += way->length;
        rise += link_is_resolved(way) ? way->length * norm(net->nodes.items[way->node[0]].crossing) : 0;
        on_spike &= net->nodes.items[way->node[0]].on_spike && net->nodes.items[way->node[1]].on_spike;
        middle =
            lerp(middle, lerp(net->nodes.items[way->node[0]].xyz, net->nodes.items[way->node[1]].xyz, 0.5),
                 way->length / length);
    }
    if (on_spike || length <= 2 * net->ctx->limit.speck)
        return true;
    if (rise > 64 * net->ctx->limit.hold)
        return false;
    const link_path *closing = &net->links.items[index];
    const size_t stride = state->cycle.count / (2 * (size_t)CHORDS) + 1;
    pair_jet hub = {.at = ssi_place_between(net->ctx, &closing->at[0], &closing->at[1], 0.5)};
    if (!ssi_pair_walk(net->ctx, &hub, middle, ROAM_FREE))
        return false;
    for (size_t i = 0; i < state->cycle.count; i += stride)
        for (int end = 0; end < 2; ++end) {
            const size_t n = net->links.items[state->cycle.items[i]].node[end];
            if (!ssi_is_in_sight(net->ctx, &hub.at, net->nodes.items[n].xyz, net->ctx->limit.deepest))
                return false;
        }
    /* Round a level bottom the rim is a curve, as it is round an overlap. */
    return !ssi_contact_is_broad(net->ctx, &hub);
}

static void settle_tree(closure *state)
{
    const network *net = state->net;
    for (size_t m = 1; m < net->members.count; ++m)
        if (net->leaves.items[net->members.items[m].leaf].absorbed &&
            net->members.items[m].piece == net->members.items[m - 1].piece)
            unite_members(state, m - 1, m);
    for (size_t n = 0; n < net->nodes.count; ++n)
        if (state->map->parent[n] != SSI_NO_INDEX)
            take_link(state, &net->links.items[state->map->parent[n]]);
    propagate(state);
}

void ssi_find_loops(routes *map, const incidence *members, index_list *loops)
{
    network *net = map->net;
    arena *memory = &net->ctx->memory;
    closure state = {.map = map,
                     .net = net,
                     .members = members,
                     .classes = make_sets(memory, net->members.count),
                     .met = ssi_arena_take_zeroed(memory, net->pieces.count, sizeof(meeting)),
                     .waiting = ssi_arena_take_zeroed(memory, net->pieces.count, sizeof(bool))};
    if (!ssi_routes_begin(&state.detours, net, &map->links))
        return;
    settle_tree(&state);
    node_heap open = {0};
    for (size_t i = 0; i < net->links.count; ++i) {
        const link_path *way = &net->links.items[i];
        const double round = map->cost[way->node[0]] + map->cost[way->node[1]] + way->cost;
        map->closed[i] = state.detours.closed[i] = !is_settled(&state, i);
        if (map->closed[i] && isfinite(round))
            ssi_heap_push(memory, &open, round, i);
    }
    while (open.count > 0 && context_may_step(net->ctx)) {
        const size_t index = ssi_heap_pop(&open).node;
        if (is_settled(&state, index))
            continue;
        if (!is_shallow_hole(&state, index))
            (void)ARRAY_PUSH(memory, *loops, index);
        else
            for (size_t i = 0; i < state.cycle.count; ++i)
                net->links.items[state.cycle.items[i]].shallow = true;
        state.detours.closed[index] = false;
        take_link(&state, &net->links.items[index]);
        propagate(&state);
    }
}
