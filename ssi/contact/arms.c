#include "ssi/contact/arms.h"

#include "ssi/contact/probe.h"

static const node *arm_node(const skeleton *state, size_t i)
{
    return &state->net->nodes.items[state->arm.items[i]];
}

/* How far the arm leads from one of its nodes. Its links may zigzag, so their sum would be too much. */
static double arm_extent(const skeleton *state, size_t from, size_t to)
{
    double extent = 0;
    for (size_t i = from + 1; i <= to; ++i)
        extent = greater(extent, distance(arm_node(state, from)->xyz, arm_node(state, i)->xyz));
    return extent;
}

/* A link may pass the end of the skeleton within an ordered piece, and would then run beside it. The route
 * from its outer node is sent to that end instead. */
static void meet_skeleton(skeleton *state, size_t n)
{
    network *net = state->net;
    link_path way = net->links.items[state->map.parent[n]];
    const member *all = net->members.items;
    const int inner = way.node[0] == n;
    const leaf_kind kind = net->leaves.items[way.leaf].kind;
    if (kind >= LEAF_FLAT || all[way.member[0]].piece != all[way.member[1]].piece)
        return;
    const size_t step = way.member[inner] > way.member[1 - inner] ? 1 : (size_t)-1;
    size_t m = way.member[1 - inner] + step;
    while (m != way.member[inner] && !state->kept[all[m].node])
        m += step;
    if (m == way.member[inner])
        return;
    way.member[inner] = m;
    way.node[inner] = all[m].node;
    way.at[inner] = all[m].at;
    way.length = distance(net->nodes.items[n].xyz, net->nodes.items[all[m].node].xyz);
    if (way.kind == LINK_ISOLINE && ssi_lies_on_line(net->ctx, &net->nodes.items[all[m].source], &all[m].at,
                                                     way.line, way.at[1 - inner].uv[way.line])) {
        way.at[inner].uv[way.line] = way.at[1 - inner].uv[way.line];
    } else if (way.kind != LINK_ARC || !net->nodes.items[all[m].source].on_crossing) {
        way.kind = kind == LEAF_VALLEY ? LINK_FLOOR : LINK_STRAIGHT;
        way.line = NO_PARAMETER;
    }
    if (ARRAY_PUSH(&net->ctx->memory, net->links, way))
        state->map.parent[n] = net->links.count - 1;
}

/* An arm ends at a source. One that holds a true crossing goes on through any fringe, as that was none. */
bool ssi_list_arm(skeleton *state, size_t tip)
{
    bool crosses = false;
    state->arm.count = 0;
    for (size_t n = tip; ARRAY_PUSH(&state->net->ctx->memory, state->arm, n);
         n = route_next(&state->map, n)) {
        state->ranks[n] = state->arm.count - 1;
        if (state->map.cost[n] == 0 && (state->kept[n] || !crosses))
            return true;
        if (state->map.cost[n] > 0 && state->has_loops)
            meet_skeleton(state, n);
        crosses |= state->net->nodes.items[n].crossed;
    }
    return false;
}

/* Whether one node is in the skeleton, or comes after another on the arm. */
static bool is_further_in(const skeleton *state, size_t other, size_t n)
{
    const size_t rank = state->ranks[other];
    return state->kept[other] ||
           (rank < state->arm.count && state->arm.items[rank] == other && rank > state->ranks[n]);
}

bool ssi_is_passed(const skeleton *state, size_t n)
{
    const network *net = state->net;
    for (size_t i = state->members->first[n]; i < state->members->first[n + 1]; ++i) {
        const size_t own = state->members->items[i];
        const piece *part = &net->pieces.items[net->members.items[own].piece];
        const leaf_kind kind = net->leaves.items[net->members.items[own].leaf].kind;
        bool sides[2] = {false, false};
        for (size_t m = part->first_member; m < part->first_member + part->member_count && kind < LEAF_FLAT;
             ++m)
            sides[m > own] |= m != own && is_further_in(state, net->members.items[m].node, n);
        if (sides[0] && sides[1])
            return true;
    }
    return false;
}

/* The distance to the explored links, from one of their nodes on for as long as they come nearer. A link may
 * be long, with no node beside the arm. */
static double distance_to_explored(const skeleton *state, size_t from, vec3 point)
{
    const network *net = state->net;
    double least = HUGE_VAL;
    for (size_t n = SSI_NO_INDEX, next = from; next != n;) {
        n = next;
        const vec3 start = net->nodes.items[n].xyz;
        for (size_t i = state->map.links.first[n]; i < state->map.links.first[n + 1]; ++i) {
            const size_t other = link_other_node(&net->links.items[state->map.links.items[i]], n);
            const vec3 chord = sub(net->nodes.items[other].xyz, start);
            if (state->map.cost[other] != 0)
                continue;
            const double share = clamp(dot(sub(point, start), chord) / dot(chord, chord), 0, 1);
            least = lesser(least, distance(point, add_scaled(start, share, chord)));
            if (distance(point, net->nodes.items[other].xyz) < distance(point, net->nodes.items[next].xyz))
                next = other;
        }
    }
    return least;
}

/* The fringe of an arm is its end, along which the gap only rises. Returns the node where that begins, from
 * `first` on.
 * `*apart` says whether the gap rises again on the way in, so that this is a least gap of its own. */
static size_t find_foot(const skeleton *state, size_t first, double *fringe, bool *apart)
{
    const limits *limit = &state->net->ctx->limit;
    double lowest = HUGE_VAL;
    *fringe = 0;
    *apart = false;
    for (size_t i = first; i < state->arm.count && !*apart; ++i) {
        const node *point = arm_node(state, i);
        if (point->level <= lesser(limit->contact, lowest - limit->core) &&
            (point->floor_end ||
             (i == 0 && (point->pole || ssi_count_borders(state->net->ctx, &point->at) > 0))))
            return i;
        if (point->crossed && i + 1 < state->arm.count) {
            *apart = true;
            if (lowest > limit->core)
                return i;
        }
        lowest = lesser(lowest, point->level);
        *apart |= lowest <= limit->contact && point->level > lowest + limit->core;
    }
    size_t foot = first;

    while (arm_node(state, foot)->level > lowest + limit->core)
        ++foot;
    *fringe = arm_extent(state, 0, foot);
    return foot;
}

static bool is_long(const skeleton *state, size_t foot, size_t base, double length)
{
    size_t middle = foot;
    while (middle <= base && arm_node(state, middle)->on_spike)
        ++middle;
    if (middle > base)
        return false;
    middle = foot;
    while (middle < base &&
           distance(arm_node(state, foot)->xyz, arm_node(state, middle + 1)->xyz) < length / 2)
        ++middle;
    pair_context *ctx = state->net->ctx;
    const place *at = &arm_node(state, middle + (middle < base && arm_node(state, middle)->pole))->at;
    const vec3 along = sub(arm_node(state, base)->xyz, arm_node(state, foot)->xyz);
    if (ssi_contact_is_stout(ctx, at, along, length))
        return false;
    /* An arm that starts on a fringe may still run beside the curve that the fringe belongs to. */
    const size_t source = state->arm.items[state->arm.count - 1];
    size_t stem = source;
    while (!state->kept[stem])
        stem = route_next(&state->map, stem);
    const vec3 end = arm_node(state, foot)->xyz;
    const double away =
        lesser(distance_to_explored(state, source, end), distance_to_explored(state, stem, end));
    return away > length / 2 || (away > length / 8 && !ssi_contact_is_stout(ctx, at, along, away));
}

size_t ssi_judge_arm(const skeleton *state)
{
    const size_t last = state->arm.count - 1;
    double fringe = 0;
    bool apart = false;
    size_t foot = find_foot(state, 0, &fringe, &apart);
    /* A least gap that lies beside the rest of the arm is part of its fringe, and so is the rim after it. */
    while (foot < last && ssi_is_passed(state, state->arm.items[foot]))
        if (arm_node(state, ++foot)->level > state->net->ctx->limit.contact)
            foot = find_foot(state, foot, &fringe, &apart);
    size_t arc = 0;
    while (arc < last &&
           (!link_is_resolved(arm_link(state, arc)) || ssi_is_passed(state, state->arm.items[arc])))
        ++arc;
    /* An arc that ends in a contact, and is no longer than that is wide, leads nowhere. */
    const limits *limit = &state->net->ctx->limit;
    const int degree = state->degree[state->arm.items[last]];
    const double reach = arm_extent(state, arc, last);
    if (degree != 1 && arc < last &&
        (reach <= limit->speck ||
         (degree > 1 && arm_node(state, arc)->in_contact &&
          ssi_contact_is_stout(state->net->ctx, &arm_node(state, arc)->at,
                               sub(arm_node(state, arc)->xyz, arm_node(state, last)->xyz), reach))))
        arc = last;
    if (foot >= arc || arm_node(state, foot)->level > state->net->ctx->limit.contact)
        return arc;
    /* Beyond an arc, the contact must be a curve in its own right. */
    const double length = arm_extent(state, foot, arc);
    if (!(apart || length > CORE_OVER_FRINGE * fringe) || !is_long(state, foot, arc, length))
        return arc;
    for (double inward = 0;
         foot + 1 < arc && !arm_node(state, foot)->crossed && !arm_node(state, foot)->floor_end &&
         arm_node(state, foot + 1)->level < arm_node(state, foot)->level / 4;
         ++foot)
        if ((inward += arm_link(state, foot)->length) > fringe)
            break;
    /* Of two ends a few tolerances apart, the nearer to the surfaces is the true one. */
    while (foot + 1 < arc && arm_link(state, foot)->length <= limit->speck &&
           arm_node(state, foot + 1)->gap < arm_node(state, foot)->gap &&
           ssi_count_borders(state->net->ctx, &arm_node(state, foot + 1)->at) > 0)
        ++foot;
    return foot;
}
