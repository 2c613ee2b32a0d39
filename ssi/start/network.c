#include "ssi/start/network.h"

enum {
    POLE_RANK = PARAMETERS + 1
};

node ssi_node_at(const pair_context *ctx, const pair_jet *where)
{
    node point = {.at = where->at,
                  .xyz = pair_middle(where),
                  .gap = pair_distance(where),
                  .level = pair_distance(where),
                  .crossing = pair_crossing(where),
                  .on_crossing = pair_is_on_crossing(ctx, where)};
    for (int k = 0; k < PARAMETERS; ++k) {
        point.speed[k] = norm(pair_derivative(where, k));
        point.rate[k] = dot(point.crossing, where->on[k / 2].dual[k % 2]);
    }
    for (int side = 0, k = 0; side < 2; ++side)
        if (ssi_place_pole(ctx, &where->at, side, &k)) {
            point.pole = true;
            point.speed[k] = 0;
        }
    for (int k = 0; k < PARAMETERS; ++k)
        if (point.speed[k] * (axis_high(context_axis(ctx, k)) - axis_low(context_axis(ctx, k))) <=
            2 * ctx->limit.speck)
            for (int end = 0; end < 2; ++end)
                point.on_spike |=
                    context_is_pole(ctx, ssi_context_special_line(ctx, k ^ 1, where->at.span[k ^ 1], end));
    return point;
}

int ssi_count_borders(const pair_context *ctx, const place *at)
{
    int count[2] = {0, 0};
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const joint *line = &context_axis(ctx, i / 2)->joints[at->span[i / 2] + i % 2];
        count[i / 4] +=
            at->uv[i / 2] == line->at && (line->kind == JOINT_BORDER || line->kind == JOINT_CREASE);
    }
    return count[count[1] > count[0]];
}

size_t ssi_add_node(network *net, const pair_jet *where)
{
    ++net->ctx->statistics.seeds;
    return ARRAY_PUSH(&net->ctx->memory, net->nodes, ssi_node_at(net->ctx, where)) ? net->nodes.count - 1
                                                                                   : SSI_NO_INDEX;
}

/* Whether one side of a node moves by no more than `most` between two places. The speeds decide, unless
 * one may be passing through zero. */
static bool moves_little(pair_context *ctx, const node *point, const place *from, const place *to, int side,
                         double most)
{
    double squared = 0;
    double share = 0;
    for (int k = 2 * side; k < 2 * side + 2; ++k) {
        const double change = fabs(to->uv[k] - ssi_context_unwrap(ctx, k, from->uv[k], to->uv[k]));
        squared += square(change * point->speed[k]);
        share += change / place_span_width(ctx, to, k);
    }
    if (squared > square(4 * most))
        return false;
    if (share <= 1e-9)
        return squared <= 2 * square(most);
    return distance(ssi_place_point(ctx, from, side), ssi_place_point(ctx, to, side)) <= most;
}

static node node_swapped(const node *point)
{
    node swapped = *point;
    swapped.at = place_swapped(&point->at);
    for (int k = 0; k < PARAMETERS; ++k)
        swapped.speed[k] = point->speed[k ^ 2];
    return swapped;
}

bool ssi_lies_on_line(pair_context *ctx, const node *point, const place *at, int parameter, double value)
{
    if (at->uv[parameter] == value)
        return true;
    place on_line = *at;
    on_line.uv[parameter] = value;
    on_line = ssi_place_near_spans(ctx, on_line.uv, on_line.span);
    if (fabs(value - at->uv[parameter]) > place_span_width(ctx, at, parameter))
        return false;
    node own = *point;
    if (ctx->self)
        own.speed[parameter] = lesser(point->speed[parameter], point->speed[parameter ^ 2]);
    return moves_little(ctx, &own, at, &on_line, parameter / 2, ctx->limit.hold);
}

static bool holds_in_order(pair_context *ctx, const leaf *box, const node *point, place *at)
{
    for (int k = 0; k < PARAMETERS; ++k) {
        const double t = point->at.uv[k];
        const bool inside = t >= box->low[k] && t <= box->high[k];
        at->span[k] = box->span[k];
        at->uv[k] = inside ? t
                           : clamp(ssi_context_unwrap(ctx, k, t, (box->low[k] + box->high[k]) / 2),
                                   box->low[k], box->high[k]);
    }
    return moves_little(ctx, point, &point->at, at, 0, ctx->limit.margin) &&
           moves_little(ctx, point, &point->at, at, 1, ctx->limit.margin);
}

bool ssi_leaf_holds(pair_context *ctx, const leaf *box, const node *point, place *at)
{
    if (holds_in_order(ctx, box, point, at))
        return true;
    if (!ctx->self)
        return false;
    const node swapped = node_swapped(point);
    return holds_in_order(ctx, box, &swapped, at);
}

/* The members as they are found, chained leaf by leaf. */
typedef struct placing {
    network *net;
    ARRAY_OF(member) found;
    ARRAY_OF(size_t) previous; /* In the same leaf. */
    ARRAY_OF(member) holders;  /* Of the node in hand. */
    size_t *last;              /* For each leaf. */
    size_t node;
} placing;

static bool note_holder(void *user, size_t index)
{
    placing *state = user;
    network *net = state->net;
    member entry = {.node = state->node, .source = state->node, .leaf = index};
    return !ssi_leaf_holds(net->ctx, &net->leaves.items[index], &net->nodes.items[state->node], &entry.at) ||
           ARRAY_PUSH(&net->ctx->memory, state->holders, entry);
}

/* Whether a node a few tolerances away may stand for another: it is on every special line that the other is
 * on, and as near to the surfaces. */
static bool may_stand_for(pair_context *ctx, const node *leader, const member *at, const node *point,
                          const place *own)
{
    if (leader->gap > point->gap + (leader->pole ? ctx->limit.contact : ctx->limit.core))
        return false;
    for (int k = 0; k < PARAMETERS; ++k)
        if (ssi_is_on_special_line(ctx, own, k) && !ssi_lies_on_line(ctx, leader, &at->at, k, own->uv[k]))
            return false;
    return true;
}

/* A surface that doubles back has two sheets at one place, and the way between them is long. */
static bool is_same_sheet(const pair_context *ctx, const node *nodes, const member *a, const member *b)
{
    double way = 0;
    for (int k = 0; k < PARAMETERS; ++k)
        way += fabs(a->at.uv[k] - b->at.uv[k]) * lesser(nodes[a->source].speed[k], nodes[b->source].speed[k]);
    return ctx->self || way <= 64 * ctx->limit.speck;
}

/* Whether a node is a member of every leaf that holds the one in hand. */
static bool shares_all_leaves(const placing *state, size_t wanted)
{
    for (size_t i = 0; i < state->holders.count; ++i) {
        size_t j = state->last[state->holders.items[i].leaf];
        while (j != SSI_NO_INDEX && state->found.items[j].source != wanted)
            j = state->previous.items[j];
        if (j == SSI_NO_INDEX)
            return false;
    }
    return true;
}

/* An earlier node that shares a leaf with the one in hand and is at the same place, or else that one itself.
 */
static size_t find_leader(const placing *state)
{
    pair_context *ctx = state->net->ctx;
    const node *nodes = state->net->nodes.items;
    size_t leader = state->node;
    double least = square(ctx->limit.speck / 2);
    for (size_t i = 0; i < state->holders.count; ++i)
        for (size_t j = state->last[state->holders.items[i].leaf]; j != SSI_NO_INDEX;
             j = state->previous.items[j]) {
            const member *other = &state->found.items[j];
            const vec3 apart = sub(nodes[other->node].xyz, nodes[state->node].xyz);
            if (dot(apart, apart) < least && is_same_sheet(ctx, nodes, other, &state->holders.items[i]) &&
                (dot(apart, apart) <= square(ctx->limit.merge) ||
                 (shares_all_leaves(state, other->node) &&
                  may_stand_for(ctx, &nodes[other->node], other, &nodes[state->node],
                                &state->holders.items[i].at)))) {
                least = dot(apart, apart);
                leader = other->node;
            }
        }
    return leader;
}

static void place_node(placing *state)
{
    network *net = state->net;
    arena *memory = &net->ctx->memory;
    state->holders.count = 0;
    (void)ssi_box_tree_find(&net->leaf_tree, box_of_point(net->nodes.items[state->node].xyz), note_holder,
                            state);
    const size_t leader = net->nodes.items[state->node].leader = find_leader(state);
    net->nodes.items[leader].on_centre |= net->nodes.items[state->node].on_centre;
    for (size_t i = 0; i < state->holders.count; ++i) {
        member entry = state->holders.items[i];
        size_t j = leader == state->node ? SSI_NO_INDEX : state->last[entry.leaf];
        while (j != SSI_NO_INDEX && state->found.items[j].node != leader)
            j = state->previous.items[j];
        entry.node = leader;
        if (j != SSI_NO_INDEX || !ARRAY_PUSH(memory, state->previous, state->last[entry.leaf]) ||
            !ARRAY_PUSH(memory, state->found, entry))
            continue;
        state->last[entry.leaf] = state->found.count - 1;
    }
}

/* Of nodes at one place, that on the most special lines leads, so that vertices lie exactly on them. */
static int rank_of(const pair_context *ctx, const node *point)
{
    int lines = 0;
    for (int k = 0; k < PARAMETERS; ++k)
        lines += ssi_is_on_special_line(ctx, &point->at, k);
    return 2 * (point->pole ? POLE_RANK : lines) + (point->gap <= ctx->limit.core);
}

static void group_by_leaf(const placing *state)
{
    network *net = state->net;
    net->members.items = ssi_arena_take(&net->ctx->memory, state->found.count, sizeof(member));
    for (size_t i = 0; net->members.items && i < net->leaves.count; ++i) {
        leaf *box = &net->leaves.items[i];
        box->first_member = net->members.count;
        for (size_t j = state->last[i]; j != SSI_NO_INDEX; j = state->previous.items[j])
            net->members.items[net->members.count++] = state->found.items[j];
        box->member_count = net->members.count - box->first_member;
    }
}

void ssi_assign_members(network *net)
{
    pair_context *ctx = net->ctx;
    placing state = {.net = net, .last = ssi_arena_take(&ctx->memory, net->leaves.count, sizeof(size_t))};
    box3 *boxes = ssi_arena_take(&ctx->memory, net->leaves.count, sizeof *boxes);
    int *ranks = ssi_arena_take(&ctx->memory, net->nodes.count, sizeof *ranks);
    if (ctx->memory.failed)
        return;
    for (size_t i = 0; i < net->leaves.count; ++i) {
        boxes[i] = net->leaves.items[i].box;
        state.last[i] = SSI_NO_INDEX;
    }
    if (!ssi_box_tree_build_watched(&ctx->hook, &ctx->memory, boxes, net->leaves.count, &net->leaf_tree))
        return;
    for (size_t i = 0; i < net->nodes.count; ++i)
        ranks[i] = rank_of(ctx, &net->nodes.items[i]);
    for (int rank = 2 * POLE_RANK + 1; rank >= 0; --rank)
        for (state.node = 0; state.node < net->nodes.count; ++state.node)
            if (ranks[state.node] == rank && context_may_step(ctx))
                place_node(&state);
    if (!ctx->memory.failed)
        group_by_leaf(&state);
}

/* Counting sort. `node_of` gives SSI_NO_INDEX for an entry that is left out. */
static bool list_by_node(const network *net, size_t count, size_t (*node_of)(const network *, size_t),
                         incidence *list)
{
    list->first = ssi_arena_take_zeroed(&net->ctx->memory, net->nodes.count + 2, sizeof(size_t));
    list->items = ssi_arena_take(&net->ctx->memory, count, sizeof(size_t));
    if (net->ctx->memory.failed)
        return false;
    for (size_t i = 0; i < count; ++i)
        if (node_of(net, i) != SSI_NO_INDEX)
            ++list->first[node_of(net, i) + 2];
    for (size_t i = 2; i < net->nodes.count + 2; ++i)
        list->first[i] += list->first[i - 1];
    for (size_t i = 0; i < count; ++i)
        if (node_of(net, i) != SSI_NO_INDEX)
            list->items[list->first[node_of(net, i) + 1]++] = i;
    return true;
}

static size_t node_of_member(const network *net, size_t index)
{
    return net->members.items[index].node;
}

static size_t node_of_end(const network *net, size_t index)
{
    return net->links.items[index / 2].node[index % 2];
}

static size_t node_of_chosen_end(const network *net, size_t index)
{
    return net->links.items[index / 2].chosen ? node_of_end(net, index) : SSI_NO_INDEX;
}

bool ssi_list_members(const network *net, incidence *members)
{
    return list_by_node(net, net->members.count, node_of_member, members);
}

bool ssi_list_links(const network *net, bool chosen_only, incidence *links)
{
    if (!list_by_node(net, 2 * net->links.count, chosen_only ? node_of_chosen_end : node_of_end, links))
        return false;
    for (size_t i = 0; i < links->first[net->nodes.count]; ++i)
        links->items[i] /= 2;
    return true;
}
