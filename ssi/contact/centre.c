#include "ssi/contact/centre.h"

#include "ssi/contact/probe.h"

/* The half axes of an ellipse that roughly fills the contact round a point. */
static void measure_contact(pair_context *ctx, const pair_jet *where, vec3 axes[2])
{
    const gap_shape shape = ssi_pair_shape(where);
    const double most = box_diagonal(ctx->surface[0]->tree[0].box);
    for (int k = 0; k < 2; ++k) {
        const vec3 direction = k == 0 ? shape.across : shape.along;
        const double hint =
            lesser(most, 64 * sqrt(ctx->limit.hold / fabs(k == 0 ? shape.major : shape.minor)));
        axes[k] = scale(
            direction,
            greater(ssi_contact_reach(ctx, &where->at, direction, ctx->limit.hold, hint, 0.25),
                    ssi_contact_reach(ctx, &where->at, scale(direction, -1), ctx->limit.hold, hint, 0.25)));
    }
}

/* Whether the gap's gradient vanishes, for all that shows across the contact. */
static bool is_critical(const pair_context *ctx, const pair_jet *where, const vec3 axes[2])
{
    return norm(pair_crossing(where)) * greater(norm(axes[0]), norm(axes[1])) <= ctx->limit.core / 4;
}

void ssi_move_to_centre(pair_context *ctx, pair_jet *where, double extent, bool may_be_hairpin)
{
    if (!pair_is_regular(where))
        return;
    vec3 axes[2];
    measure_contact(ctx, where, axes);
    const double radius = 2 * (extent + norm(axes[0]) + norm(axes[1]));
    pair_jet centre = *where;
    ssi_find_flattest(ctx, &centre, radius);
    if (!is_critical(ctx, &centre, axes)) {
        centre = *where;
        if (!may_be_hairpin || !ssi_find_hairpin(ctx, &centre, radius))
            return;
    }
    ssi_pair_at(ctx, &centre.at, &centre);
    if (ssi_is_in_sight(ctx, &where->at, pair_middle(&centre), ctx->limit.capture))
        *where = centre;
}

void ssi_check_index(pair_context *ctx, const pair_jet *centre, size_t branches)
{
    vec3 axes[2];
    int index = 0;
    if (!pair_is_regular(centre) || pair_distance(centre) > ctx->limit.core)
        return;
    measure_contact(ctx, centre, axes);
    if (!is_critical(ctx, centre, axes) || !ssi_index_round(ctx, centre, axes, &index))
        return;
    ctx->statistics.critical_points += index != 0;
    if (2 * (1 - index) > (int)branches)
        ssi_context_unresolved_at(ctx, &centre->at,
                                  "the index of a singular point disagrees with its curves");
}

typedef struct neighbourhood {
    const network *net;
    const node *point;
    size_t own_part;
    bool has_own, has_other;
} neighbourhood;

static bool look_in_leaf(void *user, size_t index)
{
    neighbourhood *near = user;
    const leaf *box = &near->net->leaves.items[index];
    place at;
    if (!ssi_leaf_holds(near->net->ctx, box, near->point, &at))
        return true;
    for (size_t m = box->first_member; m < box->first_member + box->member_count; ++m) {
        const bool is_own = near->net->nodes.items[near->net->members.items[m].node].part == near->own_part;
        near->has_own |= is_own && box->kind != LEAF_CROSSING;
        near->has_other |= !is_own;
    }
    return true;
}

/* Whether the gap falls from a lone node to another part of the intersection. A touch is a least gap. */
static bool is_fringe(const network *net, size_t n, const pair_jet *where)
{
    pair_context *ctx = net->ctx;
    pair_jet lowest = *where;
    if (ssi_solve_closest(ctx, &lowest, 0) > pair_distance(where) / 2 ||
        distance(pair_middle(&lowest), pair_middle(where)) <= ctx->limit.merge)
        return false;
    const node point = ssi_node_at(ctx, &lowest);
    neighbourhood near = {net, &point, net->nodes.items[n].part, false, false};
    (void)ssi_box_tree_find(&net->leaf_tree, box_of_point(point.xyz), look_in_leaf, &near);
    return near.has_other && !near.has_own;
}

void ssi_centre_touches(network *net, index_list *lone_nodes)
{
    pair_context *ctx = net->ctx;
    size_t count = 0;
    for (size_t i = 0; i < lone_nodes->count && context_may_step(ctx); ++i) {
        const size_t n = lone_nodes->items[i];
        node *point = &net->nodes.items[n];
        pair_jet where;
        ssi_pair_at(ctx, &point->at, &where);
        if (is_fringe(net, n, &where))
            continue;
        lone_nodes->items[count++] = n;
        if (point->pole || norm(point->crossing) > STEEP_SLOPE)
            continue;
        ssi_move_to_centre(ctx, &where, 0, false);
        if (ssi_count_borders(ctx, &where.at) > 0 &&
            pair_distance(&where) > point->gap + ctx->limit.converged)
            continue;
        point->at = where.at;
        point->xyz = pair_middle(&where);
        ssi_check_index(ctx, &where, 0);
    }
    lone_nodes->count = count;
}
