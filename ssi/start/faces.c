#include "ssi/start/faces.h"

#include "kernel/base/sort.h"

/* A face of a leaf, with the hits that were found on it. */
typedef struct face {
    network *net;
    const leaf *box;
    isocurve *line;
    int parameter, end;
    bool special;
} face;

void ssi_give_up_leaf(pair_context *ctx, const leaf *box, int depth)
{
    ssi_context_unresolved(ctx, box->low, box->high,
                           depth > MAX_SEARCH_DEPTH ? "no bound settles this region"
                                                    : "the work limit was reached");
}

static double face_value(const face *on)
{
    return (on->end == 0 ? on->box->low : on->box->high)[on->parameter];
}

static size_t keep_point(const face *on, const pair_jet *where)
{
    return pair_distance(where) <= on->net->ctx->limit.capture ? ssi_add_node(on->net, where) : SSI_NO_INDEX;
}

/* The point of the face at a hit, with its foot on the other surface. */
static pair_jet foot_of(const face *on, const hit *found)
{
    pair_jet where = {.at = found->at};
    (void)ssi_solve_closest(on->net->ctx, &where, side_bits(on->parameter / 2));
    return where;
}

/* Whether a solution is in the leaf or, for all that the model's error allows, at its edge. */
static bool stays_near(const face *on, const place *at)
{
    for (int k = 0; k < PARAMETERS; ++k)
        if (fabs(2 * at->uv[k] - on->box->low[k] - on->box->high[k]) >
            2 * (on->box->high[k] - on->box->low[k]))
            return false;
    return true;
}

/* Moves a point along the face to the crossing curve or to the floor of the valley. */
static bool refine_on_face(const face *on, pair_jet *where, bool to_floor)
{
    pair_context *ctx = on->net->ctx;
    const height_function order = {.parameter = on->parameter};
    pair_jet solved = *where;
    if (!(to_floor ? ssi_solve_floor(ctx, &solved, &order, face_value(on))
                   : ssi_solve_crossing(ctx, &solved, &order, face_value(on), 0)) ||
        !stays_near(on, &solved.at) || ssi_solve_inside(ctx, &solved, &order) > ctx->limit.overhang ||
        pair_distance(&solved) > ctx->limit.capture)
        return false;
    *where = solved;
    return true;
}

/* Where a crossing curve runs within the margin of a face, its own point stands for the face's. */
static void keep_curve_beside(const face *on, const pair_jet *near)
{
    pair_context *ctx = on->net->ctx;
    const height_function *order = &on->box->order;
    pair_jet where = *near;
    if (pair_distance(near) <= 2 * ctx->limit.noise ||
        (pair_distance(near) <= 2 * ctx->limit.margin * norm(pair_crossing(near)) + on->line->accuracy &&
         ssi_solve_crossing(ctx, &where, order, height_of(order, &near->at, pair_middle(near)), 0) &&
         stays_near(on, &where.at) && ssi_solve_inside(ctx, &where, order) <= ctx->limit.overhang))
        (void)keep_point(on, &where);
}

static void keep_hit(const face *on, const hit *found)
{
    pair_context *ctx = on->net->ctx;
    pair_jet where = {.at = found->at};
    if (found->kind == HIT_EXACT) {
        ssi_pair_at(ctx, &found->at, &where);
        if (pair_distance(&where) > ctx->limit.converged)
            (void)refine_on_face(on, &where, false);
        (void)keep_point(on, &where);
        return;
    }
    if (found->kind == HIT_NEAR) {
        const bool is_pole = on->line->degree == 0;
        (void)ssi_solve_closest(ctx, &where,
                                is_pole ? side_bits(on->parameter / 2) : 1U << (unsigned)on->parameter);
        (void)keep_point(on, &where);
        return;
    }
    where = foot_of(on, found);
    const bool is_root = found->kind == HIT_ROOT && refine_on_face(on, &where, false);
    if (found->kind == HIT_EXTREMUM && on->box->kind == LEAF_VALLEY)
        (void)refine_on_face(on, &where, true);
    if (!is_root && !on->line->wants_contact) {
        keep_curve_beside(on, &where);
        return;
    }
    const size_t kept = keep_point(on, &where);
    if (kept != SSI_NO_INDEX && is_root && on->box->kind == LEAF_FLAT)
        on->net->nodes.items[kept].crossed = true;
}

/* An interval overhangs the other cell by a little. Returns the point where the face really leaves it. */
static bool find_outline(const face *on, const hit *end, pair_jet *crossing)
{
    pair_context *ctx = on->net->ctx;
    const int other = 1 - on->parameter / 2;
    for (int k = 2 * other; k < 2 * other + 2; ++k) {
        if (end->at.uv[k] != on->box->low[k] && end->at.uv[k] != on->box->high[k])
            continue;
        crossing->at = end->at;
        const double gap =
            ssi_solve_closest(ctx, crossing, 1U << (unsigned)k | 1U << (unsigned)on->parameter);
        const vec3 outward = unit(crossing->on[other].dual[k % 2]);
        const vec3 start = ssi_place_point(ctx, &end->at, 1 - other);
        if (gap <= ctx->limit.capture && stays_near(on, &crossing->at) &&
            fabs(dot(sub(crossing->on[0].jet.point, crossing->on[1].jet.point), outward)) <=
                ctx->limit.converged &&
            fabs(dot(sub(start, ssi_place_point(ctx, &end->at, other)), outward)) > ctx->limit.overhang / 4 &&
            fabs(dot(unit(pair_derivative(crossing, on->parameter ^ 1)), outward)) > 1e-9)
            return true;
    }
    return false;
}

/* Returns the node at an end of an interval, and sets where that is in the parameter along the face. */
static size_t keep_end(const face *on, const hit *end, double *along)
{
    const int moving = on->parameter ^ 1;
    const pair_jet where = foot_of(on, end);
    *along = end->at.uv[moving];
    if (!on->line->wants_contact) {
        keep_curve_beside(on, &where);
        return SSI_NO_INDEX;
    }
    pair_jet crossing;
    if (find_outline(on, end, &crossing)) {
        const size_t exact = keep_point(on, &crossing);
        if (distance(pair_middle(&where), pair_middle(&crossing)) <= on->net->ctx->limit.speck) {
            *along = crossing.at.uv[moving];
            return exact;
        }
    }
    return keep_point(on, &where);
}

static int by_start(const void *first, const void *second)
{
    const hit_interval *a = first;
    const hit_interval *b = second;
    return (a->start > b->start) - (a->start < b->start);
}

/* The cell was cut while the face was searched, so one interval may have been found in parts. */
static void keep_intervals(const face *on)
{
    pair_context *ctx = on->net->ctx;
    const int moving = on->parameter ^ 1;
    const hit_interval *items = on->line->intervals.items;
    sort_items(on->line->intervals.items, on->line->intervals.count, sizeof *items, by_start);
    for (size_t i = 0; i < on->line->intervals.count;) {
        const hit *start = &items[i].end[0];
        const hit *end = &items[i].end[1];
        for (++i; i < on->line->intervals.count && items[i].end[0].at.uv[moving] <= end->at.uv[moving]; ++i)
            end = items[i].end[1].at.uv[moving] > end->at.uv[moving] ? &items[i].end[1] : end;
        stretch part = {.leaf = on->net->leaves.count - 1, .parameter = on->parameter, .end = on->end};
        part.node[0] = keep_end(on, start, &part.low);
        part.node[1] = keep_end(on, end, &part.high);
        if (on->special || on->box->kind == LEAF_FLAT)
            (void)ARRAY_PUSH(&ctx->memory, on->net->stretches, part);
    }
}

static void aim_at_face(const face *on, const cell *own, const joint *grid_line, curve_piece *part)
{
    const pair_context *ctx = on->net->ctx;
    const int fixed = on->parameter % 2;
    const int degree[2] = {own->surface->axes[0].degree, own->surface->axes[1].degree};
    isocurve *line = on->line;
    line->parameter = on->parameter;
    line->span[0] = own->span[0];
    line->span[1] = own->span[1];
    line->fraction = on->end == 0 ? own->low[fixed] : own->high[fixed];
    line->degree = grid_line && context_is_pole(ctx, grid_line) ? 0 : degree[1 - fixed];
    line->rational = own->surface->rational;
    line->wants_contact = on->special || on->box->kind != LEAF_CROSSING;
    /* Between two branches the gap is known to exceed the contact limit, so no stretch may join them. */
    line->widest_gap = line->wants_contact && !on->box->two_branches
                           ? ctx->limit.hold + ctx->limit.contact / 8
                           : ctx->limit.contact;
    line->grazes = on->box->order.parameter != NO_PARAMETER || on->box->kind != LEAF_CROSSING;
    /* An error in the gap moves a crossing curve sideways by error / slope, which must be within the margin.
     */
    line->accuracy =
        ctx->limit.contact / 4 * (on->box->kind == LEAF_CROSSING ? lesser(on->box->slope, 0.5) : 0.5);
    line->hits.count = line->intervals.count = 0;
    line->failed_depth = 0;
    const int across = fixed == 0 ? degree[1] + 1 : 1;
    const int along = fixed == 0 ? 1 : degree[1] + 1;
    for (int i = 0; i <= line->degree; ++i)
        part->net[i] = own->net[on->end * degree[fixed] * across + i * along];
    part->low = own->low[1 - fixed];
    part->high = own->high[1 - fixed];
}

void ssi_search_faces(face_search *finder, const leaf *box, cell *const pair[2])
{
    pair_context *ctx = finder->net->ctx;
    finder->line.cells = &finder->cells;
    if (!ARRAY_PUSH(&ctx->memory, finder->net->leaves, *box))
        return;
    for (int i = 0; i < 2 * PARAMETERS; ++i) {
        const int k = i / 2;
        const joint *grid_line = cell_joint(pair[k / 2], k % 2, i % 2);
        const face on = {finder->net, box, &finder->line, k, i % 2, grid_line && joint_is_special(grid_line)};
        /* A plain root on a high face is found by the leaf beyond, as that is not cleared either. */
        if (on.end == 1 && box->kind == LEAF_CROSSING && box->slope > STEEP_SLOPE && !on.special &&
            !ctx->self)
            continue;
        curve_piece part;
        aim_at_face(&on, pair[k / 2], grid_line, &part);
        ssi_find_roots(&finder->line, &part, pair[1 - k / 2]);
        if (finder->line.failed_depth > 0)
            ssi_give_up_leaf(ctx, box, finder->line.failed_depth - 1);
        for (size_t j = 0; j < finder->line.hits.count && context_may_step(ctx); ++j)
            keep_hit(&on, &finder->line.hits.items[j]);
        keep_intervals(&on);
    }
}
