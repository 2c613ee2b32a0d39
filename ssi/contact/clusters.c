#include "ssi/contact/clusters.h"

#include "kernel/base/union_find.h"
#include "ssi/contact/probe.h"

/* A crossing that is shorter than its own tube is wide counts too. */
static bool is_in_contact(const network *net, const link_path *way)
{
    const bool is_short = is_within_tube(net, &net->nodes.items[way->node[0]], way->length) &&
                          is_within_tube(net, &net->nodes.items[way->node[1]], way->length);
    const bool crosses =
        link_is_resolved(way) || (way->kind == LINK_ISOLINE && way->sense != 0 && !way->shallow);
    return way->overlap == SSI_NO_INDEX && (!crosses || is_short);
}

static bool ends_branch(const contraction *state, size_t n)
{
    const size_t *own = &state->links.items[state->links.first[n]];
    return degree_of(state, n) != 2 || !is_in_contact(state->net, &state->net->links.items[own[0]]) ||
           !is_in_contact(state->net, &state->net->links.items[own[1]]);
}

bool ssi_list_branch(contraction *state, size_t start, size_t index)
{
    arena *memory = &state->net->ctx->memory;
    state->branch_nodes.count = state->branch_links.count = 0;
    (void)ARRAY_PUSH(memory, state->branch_nodes, start);
    for (size_t n = start; ARRAY_PUSH(memory, state->branch_links, index);) {
        state->visited[index] = true;
        n = link_other_node(&state->net->links.items[index], n);
        if (!ARRAY_PUSH(memory, state->branch_nodes, n) || ends_branch(state, n))
            break;
        const size_t *own = &state->links.items[state->links.first[n]];
        index = own[own[0] == index];
    }
    return !memory->failed;
}

/* The length from one end over which the gap falls from the rim of the contact to its lowest, with any arcs
 * that lead to the rim. */
static double rim_length(const contraction *state, int end, double lowest)
{
    const network *net = state->net;
    const size_t last = state->branch_links.count;
    double length = 0;
    bool is_past_rim = false;
    if (degree_of(state, state->branch_nodes.items[end ? last : 0]) == 1)
        return 0;
    for (size_t i = 0; i < last; ++i) {
        const double level = net->nodes.items[state->branch_nodes.items[end ? last - i : i]].level;
        const link_path *way = &net->links.items[state->branch_links.items[end ? last - 1 - i : i]];
        is_past_rim |= level >= net->ctx->limit.contact / 2;
        if (is_past_rim ? level <= lowest + net->ctx->limit.core : way->kind != LINK_ARC)
            break;
        length += way->length;
    }
    return is_past_rim ? length : 0;
}

static bool is_on_spike(const contraction *state)
{
    for (size_t i = 0; i < state->branch_nodes.count; ++i)
        if (!state->net->nodes.items[state->branch_nodes.items[i]].on_spike)
            return false;
    return true;
}

/* Whether the curves at the two ends of the branch leave it side by side, as at a cusp. */
static bool turns_back(const contraction *state)
{
    const network *net = state->net;
    vec3 away[2];
    for (size_t end = 0; end < 2; ++end) {
        const size_t n = state->branch_nodes.items[end * state->branch_links.count];
        const size_t *own = &state->links.items[state->links.first[n]];
        const size_t outer = own[own[0] == state->branch_links.items[end * (state->branch_links.count - 1)]];
        away[end] = unit(
            sub(net->nodes.items[link_other_node(&net->links.items[outer], n)].xyz, net->nodes.items[n].xyz));
    }
    return dot(away[0], away[1]) > 0.5;
}

static bool is_point(const contraction *state)
{
    network *net = state->net;
    const size_t count = state->branch_links.count;
    const size_t degrees[2] = {degree_of(state, state->branch_nodes.items[0]),
                               degree_of(state, state->branch_nodes.items[count])};
    /* The skeleton has judged the end of a curve already. */
    if ((degrees[0] == 1 || degrees[1] == 1) && degrees[0] + degrees[1] <= 3)
        return false;
    if (is_on_spike(state) || (degrees[0] == 2 && degrees[1] == 2 && turns_back(state)))
        return true;
    double length = 0;
    double lowest = net->nodes.items[state->branch_nodes.items[count]].level;
    for (size_t i = 0; i < count; ++i) {
        length += net->links.items[state->branch_links.items[i]].length;
        lowest = lesser(lowest, net->nodes.items[state->branch_nodes.items[i]].level);
    }
    const double fringe = rim_length(state, 0, lowest) + rim_length(state, 1, lowest);
    const bool is_stem_of_junction = (degrees[0] == 1 || degrees[1] == 1) && degrees[0] + degrees[1] > 4;
    if (length - fringe <= CORE_OVER_FRINGE * fringe && !is_stem_of_junction)
        return true;
    const node *start = &net->nodes.items[state->branch_nodes.items[0]];
    double extent = 0;
    for (size_t i = 1; i <= count; ++i)
        extent = greater(extent, distance(start->xyz, net->nodes.items[state->branch_nodes.items[i]].xyz));
    const vec3 along = sub(net->nodes.items[state->branch_nodes.items[count]].xyz, start->xyz);
    for (size_t i = count / 2; i <= (count + 1) / 2; ++i)
        if (!net->nodes.items[state->branch_nodes.items[i]].pole &&
            !ssi_contact_is_stout(net->ctx, &net->nodes.items[state->branch_nodes.items[i]].at, along,
                                  extent))
            return false;
    return true;
}

void ssi_gather_clusters(contraction *state)
{
    const network *net = state->net;
    for (size_t n = 0; n < net->nodes.count; ++n)
        for (size_t i = state->links.first[n]; i < state->links.first[n + 1]; ++i) {
            const size_t index = state->links.items[i];
            if (state->visited[index] || !is_in_contact(net, &net->links.items[index]) ||
                !ends_branch(state, n) || !context_may_step(net->ctx) || !ssi_list_branch(state, n, index))
                continue;
            /* A loop was kept for the hole in it, and stays. */
            if (set_of(state->clusters, n) ==
                    set_of(state->clusters, state->branch_nodes.items[state->branch_links.count]) ||
                !is_point(state))
                continue;
            for (size_t j = 0; j < state->branch_links.count; ++j) {
                state->inner[state->branch_links.items[j]] = true;
                unite_sets(state->clusters, n, state->branch_nodes.items[j + 1]);
            }
        }
}

bool ssi_list_cluster(contraction *state, size_t first)
{
    const network *net = state->net;
    arena *memory = &net->ctx->memory;
    state->own_nodes.count = state->exits.count = 0;
    (void)ARRAY_PUSH(memory, state->own_nodes, first);
    for (size_t at = 0; at < state->own_nodes.count; ++at) {
        const size_t n = state->own_nodes.items[at];
        for (size_t i = state->links.first[n]; i < state->links.first[n + 1]; ++i) {
            const size_t index = state->links.items[i];
            if (!state->inner[index])
                (void)ARRAY_PUSH(memory, state->exits,
                                 (exit_link){index, net->links.items[index].node[0] != n});
            else if (state->visited[index])
                (void)ARRAY_PUSH(memory, state->own_nodes, link_other_node(&net->links.items[index], n));
            state->visited[index] = false;
        }
    }
    return !memory->failed;
}
