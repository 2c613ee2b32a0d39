#include "ssi/contact/overlap.h"

#include "kernel/base/union_find.h"
#include "ssi/contact/probe.h"

typedef bool leaf_filter(const network *net, const leaf *box);

static bool is_whole(const network *net, const leaf *box)
{
    (void)net;
    return box->whole;
}

static bool is_free_and_flat(const network *net, const leaf *box)
{
    (void)net;
    return box->kind == LEAF_FLAT && !box->absorbed;
}

/* A crossing counts if it is in contact beside its curve too, or is shorter than that contact is wide, as it
 * is where it runs into a fold. */
static bool is_free_contact(const network *net, const leaf *box)
{
    const member *own = &net->members.items[box->first_member];
    bool is_short = true;
    bool is_wide = box->kind != LEAF_CROSSING;
    for (size_t m = 0; m < box->member_count; ++m) {
        const node *point = &net->nodes.items[own[m].node];
        is_wide |= !point->on_crossing;
        is_short &= is_within_tube(net, point, distance(point->xyz, net->nodes.items[own[0].node].xyz));
    }
    return (is_wide || is_short) && !box->absorbed;
}

/* Joins the leaves that pass the filter and share a node. */
static void connect_leaves(const network *net, const incidence *members, leaf_filter *wanted, size_t *sets)
{
    (void)separate_sets(sets, net->leaves.count);
    for (size_t n = 0; n < net->nodes.count; ++n) {
        size_t first = SSI_NO_INDEX;
        for (size_t i = members->first[n]; i < members->first[n + 1]; ++i) {
            const size_t own = net->members.items[members->items[i]].leaf;
            if (!wanted(net, &net->leaves.items[own]))
                continue;
            first = first == SSI_NO_INDEX ? own : first;
            unite_sets(sets, first, own);
        }
    }
}

static place mean_place(const network *net, const leaf *box)
{
    const member *own = &net->members.items[box->first_member];
    place mean = own[0].at;
    for (size_t i = 1; i < box->member_count; ++i)
        for (int k = 0; k < PARAMETERS; ++k)
            mean.uv[k] += (own[i].at.uv[k] - mean.uv[k]) / (double)(i + 1);
    return mean;
}

/* How wide the members lie, by the lesser second moment of their parameters on either surface. Faces are
 * straight in one domain or the other, so a sliver along one has no width however it curves in space. */
static double leaf_width(const network *net, const leaf *box)
{
    if (box->member_count < 3)
        return 0;
    const place mean = mean_place(net, box);
    const member *own = &net->members.items[box->first_member];
    double width = HUGE_VAL;
    for (int k = 0; k < PARAMETERS; k += 2) {
        double speed[2] = {0, 0};
        double moment[3] = {0, 0, 0};
        for (size_t i = 0; i < box->member_count; ++i) {
            const double x = own[i].at.uv[k] - mean.uv[k];
            const double y = own[i].at.uv[k + 1] - mean.uv[k + 1];
            moment[0] += x * x;
            moment[1] += x * y;
            moment[2] += y * y;
            for (int d = 0; d < 2; ++d)
                speed[d] = greater(speed[d], net->nodes.items[own[i].source].speed[k + d]);
        }
        const double trace = moment[0] * square(speed[0]) + moment[2] * square(speed[1]);
        const double determinant = (moment[0] * moment[2] - square(moment[1])) * square(speed[0] * speed[1]);
        width = lesser(width, determinant > 0 ? sqrt(determinant / trace / (double)box->member_count) : 0);
    }
    return width;
}

/* Whether the contact is broad round the middle of a leaf. */
static bool is_broad(network *net, const leaf *box, overlap *found)
{
    pair_context *ctx = net->ctx;
    const limits *limit = &ctx->limit;
    pair_jet where = {.at = mean_place(net, box)};
    if (ssi_solve_closest(ctx, &where, side_bits(0)) > limit->hold &&
        ssi_solve_closest(ctx, &where, side_bits(1)) > limit->hold)
        return false;
    if (!ssi_contact_is_broad(ctx, &where))
        return false;
    *found = (overlap){where.at, dot(where.on[0].normal, where.on[1].normal) > 0};
    return true;
}

/* The overlap that a set of leaves touches, or SSI_NO_INDEX. */
static size_t overlap_beside(const network *net, const incidence *members, const leaf *box)
{
    for (size_t m = box->first_member; m < box->first_member + box->member_count; ++m) {
        const size_t n = net->members.items[m].node;
        for (size_t i = members->first[n]; i < members->first[n + 1]; ++i) {
            const size_t other = net->leaves.items[net->members.items[members->items[i]].leaf].overlap;
            if (other != SSI_NO_INDEX)
                return other;
        }
    }
    return SSI_NO_INDEX;
}

typedef struct candidate {
    size_t widest;
    double width;
    size_t overlap;
} candidate;

static void absorb_broad_sets(network *net, const incidence *members, leaf_filter *wanted, size_t *sets,
                              candidate *best, overlap_list *found)
{
    connect_leaves(net, members, wanted, sets);
    for (size_t i = 0; i < net->leaves.count; ++i) {
        best[i] = (candidate){i, 0, SSI_NO_INDEX};
        if (!wanted(net, &net->leaves.items[i]))
            continue;
        candidate *own = &best[set_of(sets, i)];
        const double width = leaf_width(net, &net->leaves.items[i]);
        if (width > own->width)
            *own = (candidate){i, width, own->overlap};
        if (own->overlap == SSI_NO_INDEX)
            own->overlap = overlap_beside(net, members, &net->leaves.items[i]);
    }
    for (size_t i = 0; i < net->leaves.count; ++i) {
        overlap area;
        if (best[i].width <= net->ctx->limit.speck ||
            !is_broad(net, &net->leaves.items[best[i].widest], &area))
            best[i].overlap = SSI_NO_INDEX;
        else if (best[i].overlap == SSI_NO_INDEX && ARRAY_PUSH(&net->ctx->memory, *found, area))
            best[i].overlap = found->count - 1;
        leaf *box = &net->leaves.items[i];
        if (wanted(net, box)) {
            box->overlap = best[set_of(sets, i)].overlap;
            box->absorbed = box->overlap != SSI_NO_INDEX;
        }
    }
}

static void absorb_folds(network *net, const incidence *members, size_t *sets)
{
    connect_leaves(net, members, is_free_contact, sets);
    for (size_t i = 0; i < net->leaves.count; ++i)
        if (net->leaves.items[i].kind == LEAF_FOLD)
            net->leaves.items[set_of(sets, i)].absorbed = true;
    for (size_t i = 0; i < net->leaves.count; ++i)
        net->leaves.items[i].absorbed = net->leaves.items[set_of(sets, i)].absorbed;
}

/* Whether a link along a face leaves its leaf through the high end of the parameter. */
static int face_end(const network *net, const link_path *way)
{
    return way->at[0].uv[way->line] == net->leaves.items[way->leaf].high[way->line];
}

static bool has_member(const network *net, const leaf *box, size_t wanted)
{
    for (size_t m = box->first_member; m < box->first_member + box->member_count; ++m)
        if (net->members.items[m].node == wanted)
            return true;
    return false;
}

/* Whether the overlap goes on beyond the face that a link lies on. */
static bool is_inner_face(const network *net, const incidence *members, const link_path *way)
{
    pair_context *ctx = net->ctx;
    const int end = face_end(net, way);
    pair_jet middle = {.at = ssi_place_between(ctx, &way->at[0], &way->at[1], 0.5)};
    (void)ssi_solve_closest(ctx, &middle, side_bits(way->line / 2));
    const node point = ssi_node_at(ctx, &middle);
    for (size_t i = members->first[way->node[0]]; i < members->first[way->node[0] + 1]; ++i) {
        const leaf *other = &net->leaves.items[net->members.items[members->items[i]].leaf];
        place at;
        for (int k = way->line % 2; k < PARAMETERS && other->overlap != SSI_NO_INDEX; k += 2) {
            const double facing = (end == 0 ? other->high : other->low)[k];
            if ((k == way->line || ctx->self) &&
                ssi_context_unwrap(ctx, k, way->at[0].uv[way->line], facing) == facing &&
                has_member(net, other, way->node[1]) && ssi_leaf_holds(ctx, other, &point, &at))
                return true;
        }
    }
    return false;
}

/* The direction out of the leaf, across a link along its face. */
static vec3 outward(const network *net, const link_path *way)
{
    pair_jet where = {.at = ssi_place_between(net->ctx, &way->at[0], &way->at[1], 0.5)};
    ssi_pair_evaluate(net->ctx, &where, way->line / 2, 1);
    return scale(where.on[way->line / 2].dual[way->line % 2], face_end(net, way) ? 1 : -1);
}

/* Where the faces of both surfaces coincide, one link is chosen. Where the overlap lies on neither side, it
 * has no width there, and none is. */
static bool is_first_bound(const network *net, const incidence *links, size_t index)
{
    const link_path *way = &net->links.items[index];
    for (size_t i = links->first[way->node[0]]; i < links->first[way->node[0] + 1]; ++i) {
        const link_path *other = &net->links.items[links->items[i]];
        if (other == way || other->overlap == SSI_NO_INDEX ||
            link_other_node(other, way->node[0]) != way->node[1])
            continue;
        pair_jet middle[2] = {{.at = ssi_place_between(net->ctx, &way->at[0], &way->at[1], 0.5)},
                              {.at = ssi_place_between(net->ctx, &other->at[0], &other->at[1], 0.5)}};
        const vec3 apart = sub(ssi_place_point(net->ctx, &middle[0].at, way->line / 2),
                               ssi_place_point(net->ctx, &middle[1].at, other->line / 2));
        const vec3 out = unit(outward(net, way));
        /* Two faces may also share their ends round a lens. */
        if (fabs(dot(apart, out)) <= net->ctx->limit.speck + norm(cross(apart, out)) &&
            (other < way || dot(out, outward(net, other)) < 0))
            return false;
    }
    return true;
}

static void choose_bounds(network *net, const incidence *members)
{
    incidence links;
    if (!ssi_list_links(net, false, &links))
        return;
    for (size_t i = 0; i < net->links.count && context_may_step(net->ctx); ++i) {
        link_path *way = &net->links.items[i];
        const size_t own = net->leaves.items[way->leaf].overlap;
        if (way->kind == LINK_ISOLINE && own != SSI_NO_INDEX && !is_inner_face(net, members, way))
            way->overlap = own;
    }
    for (size_t i = 0; i < net->links.count && context_may_step(net->ctx); ++i)
        net->links.items[i].chosen =
            net->links.items[i].overlap != SSI_NO_INDEX && is_first_bound(net, &links, i);
    for (size_t i = 0; i < net->links.count; ++i)
        if (!net->links.items[i].chosen)
            net->links.items[i].overlap = SSI_NO_INDEX;
}

void ssi_find_overlaps(network *net, const incidence *members, overlap_list *found)
{
    bool has_flats = false;
    for (size_t i = 0; i < net->leaves.count; ++i)
        has_flats |= net->leaves.items[i].kind == LEAF_FLAT || net->leaves.items[i].kind == LEAF_FOLD;
    size_t *sets = has_flats ? make_sets(&net->ctx->memory, net->leaves.count) : NULL;
    candidate *best = has_flats ? ssi_arena_take(&net->ctx->memory, net->leaves.count, sizeof *best) : NULL;
    if (!sets || !best)
        return;
    /* Whole patches come first, so that an overlap which ends on knot lines does not take in its fringe. */
    absorb_broad_sets(net, members, is_whole, sets, best, found);
    absorb_broad_sets(net, members, is_free_and_flat, sets, best, found);
    if (found->count > 0)
        choose_bounds(net, members);
    if (net->ctx->self)
        absorb_folds(net, members, sets);
    for (size_t i = 0; i < net->members.count; ++i)
        net->nodes.items[net->members.items[i].node].absorbed |=
            net->leaves.items[net->members.items[i].leaf].absorbed;
}
