#include "ssi/contact/pinch.h"

enum {
    MAX_HALVINGS = 30
};

/* The place with its two sides brought towards each other, to a share of their distance. */
static place drawn_together(const pair_context *ctx, const place *at, double share)
{
    const place swapped = place_swapped(at);
    return ssi_place_between(ctx, at, &swapped, (1 - share) / 2);
}

height_function ssi_pinch_order(const pair_context *ctx, const place *at)
{
    double apart[2];
    for (int k = 0; k < 2; ++k)
        apart[k] = fabs(at->uv[k] - at->uv[k + 2]) / place_span_width(ctx, at, k);
    return (height_function){.parameter = apart[1] > apart[0]};
}

/* Follows the curve by halving the distance between its sheets, until that no longer moves the point. */
static pair_jet find_pinch(pair_context *ctx, const place *start)
{
    pair_jet where;
    ssi_pair_at(ctx, start, &where);
    for (int i = 0; i < MAX_HALVINGS; ++i) {
        const height_function order = ssi_pinch_order(ctx, &where.at);
        const int k = order.parameter;
        pair_jet next = {.at = drawn_together(ctx, &where.at, 0.5)};
        const double wanted = next.at.uv[k] - next.at.uv[k + 2];
        if (!ssi_solve_crossing(ctx, &next, &order, next.at.uv[k], 0) || ssi_hold_inside(ctx, &next.at) ||
            !(fabs(next.at.uv[k] - next.at.uv[k + 2] - wanted) <= fabs(wanted) / 2))
            break;
        const double moved = distance(pair_middle(&next), pair_middle(&where));
        where = next;
        if (moved <= ctx->limit.merge)
            break;
    }
    return where;
}

void ssi_reach_pinch_points(network *net)
{
    pair_context *ctx = net->ctx;
    incidence links;
    const size_t count = net->nodes.count;
    if (!ssi_list_links(net, true, &links))
        return;
    for (size_t n = 0; n < count && context_may_step(ctx); ++n) {
        if (!net->nodes.items[n].absorbed || links.first[n + 1] - links.first[n] != 1)
            continue;
        const link_path *last = &net->links.items[links.items[links.first[n]]];
        const int end = last->node[1] == n;
        const pair_jet pinch = find_pinch(ctx, &last->at[end]);
        link_path spoke = {.kind = LINK_STRAIGHT,
                           .node = {n},
                           .at = {last->at[end], pinch.at},
                           .leaf = SSI_NO_INDEX,
                           .line = NO_PARAMETER,
                           .sense = end == 1 ? last->sense : -last->sense,
                           .length = distance(net->nodes.items[n].xyz, pair_middle(&pinch)),
                           .overlap = SSI_NO_INDEX,
                           .to_pinch = true,
                           .chosen = true};
        if (spoke.length > ctx->limit.merge && (spoke.node[1] = ssi_add_node(net, &pinch)) != SSI_NO_INDEX)
            (void)ARRAY_PUSH(&ctx->memory, net->links, spoke);
    }
}
