#include "ssi/start/self.h"

/* At a pinch point or along a fold no cells are one-to-one. Cells in one slab that are at most this share of
 * their patches are taken to be the two sides of the fold, and not two sheets that overlap. */
static const double FOLD_SHARE = 1.0 / 16;

static bool ends_at_pole(const pair_context *ctx, const cell *c, int direction, int end)
{
    const joint *line = cell_joint(c, direction, end);
    return line && context_is_pole(ctx, line);
}

static bool share_pole(const pair_context *ctx, const cell *a, const cell *b)
{
    for (int i = 0; i < 8; ++i) {
        const int direction = i / 4;
        const int end_a = i % 2;
        const int end_b = i / 2 % 2;
        if (a->span[direction] + end_a == b->span[direction] + end_b &&
            ends_at_pole(ctx, a, direction, end_a) && ends_at_pole(ctx, b, direction, end_b))
            return true;
    }
    return false;
}

static bool touch_in_domain(const cell *a, const cell *b)
{
    for (int k = 0; k < 2; ++k) {
        const surface_axis *axis = &a->surface->axes[k];
        const interval first = {a->span[k] + a->low[k], a->span[k] + a->high[k]};
        const interval second = {b->span[k] + b->low[k], b->span[k] + b->high[k]};
        const bool across_seam = axis_is_closed(axis) && lesser(first.low, second.low) == 0 &&
                                 greater(first.high, second.high) == axis->spans;
        if (!across_seam && (first.low > second.high || second.low > first.high))
            return false;
    }
    return true;
}

/* The most that a cell's derivatives along one direction lean towards the other, in a frame's terms. */
static double lean(const cell *c, int direction, const vec3 dual[2])
{
    double most = 0;
    for (int corner = 0; corner < 4; ++corner) {
        const interval skew = c->tangents.skew[direction];
        const interval rise = c->tangents.rise[direction];
        const vec3 d = add_scaled(
            add_scaled(c->basis[direction], corner % 2 ? skew.low : skew.high, c->basis[1 - direction]),
            corner / 2 ? rise.low : rise.high, c->basis[2]);
        const double forward = dot(d, dual[direction]);
        most = forward > 0 ? greater(most, fabs(dot(d, dual[1 - direction])) / forward) : HUGE_VAL;
    }
    return most;
}

/* The direction that halves the angle between two others, as seen along `axis`. */
static vec3 bisector_across(vec3 a, vec3 b, vec3 axis)
{
    return add(unit(add_scaled(a, -dot(a, axis), axis)), unit(add_scaled(b, -dot(b, axis), axis)));
}

/* A chord is a sum of derivatives along s and along t, each of one sign. It cannot vanish if the two kinds
 * lean too little to cancel. A crease between the cells may run along either. */
static bool are_one_to_one(const cell *a, const cell *b)
{
    for (int shared = 0; shared < 2 && a->regular && b->regular; ++shared) {
        const vec3 along = unit(add(unit(a->basis[shared]), unit(b->basis[shared])));
        const vec3 n = unit(cross(along, bisector_across(a->basis[1 - shared], b->basis[1 - shared], along)));
        const vec3 other = add(unit(a->basis[1 - shared]), unit(b->basis[1 - shared]));
        vec3 dual[2];
        dual[1 - shared] = cross(n, along);
        dual[shared] = add_scaled(along, -dot(other, along) / dot(other, dual[1 - shared]), dual[1 - shared]);
        if (greater(lean(a, 0, dual), lean(b, 0, dual)) * greater(lean(a, 1, dual), lean(b, 1, dual)) < 0.9)
            return true;
    }
    return false;
}

static bool is_small(const pair_context *ctx, const cell *c, int direction)
{
    return c->high[direction] - c->low[direction] <= FOLD_SHARE ||
           cell_length(c, direction) <= ctx->limit.speck;
}

/* A wedge at a pole is small once it is short. */
static bool is_small_cell(const pair_context *ctx, const cell *c)
{
    for (int k = 0; k < 2; ++k)
        if (!is_small(ctx, c, k) && !ends_at_pole(ctx, c, 1 - k, 0) && !ends_at_pole(ctx, c, 1 - k, 1))
            return false;
    return true;
}

/* Returns whether the cells are a fold, which is then kept as a leaf. */
static bool take_fold(search *finder, const cell *a, const cell *b)
{
    pair_context *ctx = finder->ctx;
    if (!is_small_cell(ctx, a) || !is_small_cell(ctx, b) || !ssi_cells_in_slab(a, b, ctx->limit.hold))
        return false;
    (void)ARRAY_PUSH(&ctx->memory, finder->faces.net->leaves, ssi_leaf_of_cells(ctx, LEAF_FOLD, a, b));
    return true;
}

/* Flat cells that must still shrink are cut across their length. */
static int direction_to_cut(const pair_context *ctx, const cell *c)
{
    if (c->curviness > ctx->limit.contact / 8)
        return cell_bent_direction(c);
    if (is_small(ctx, c, 0) != is_small(ctx, c, 1))
        return is_small(ctx, c, 0) ? 1 : 0;
    return cell_length(c, 1) > cell_length(c, 0) ? 1 : 0;
}

/* The curvier cell goes first, and of two flat ones the longer. */
static bool needs_cut_more(const pair_context *ctx, const cell *c, const cell *other)
{
    if (greater(c->curviness, other->curviness) > ctx->limit.contact / 8)
        return c->curviness > other->curviness;
    if (is_small_cell(ctx, c) != is_small_cell(ctx, other))
        return !is_small_cell(ctx, c);
    return cell_length(c, 0) + cell_length(c, 1) > cell_length(other, 0) + cell_length(other, 1);
}

static void search_pair(search *finder, cell *a, cell *b, int depth)
{
    pair_context *ctx = finder->ctx;
    const bool touch = touch_in_domain(a, b);
    if (!touch && !share_pole(ctx, a, b)) {
        ssi_search_cells(finder, a, b);
        return;
    }
    ++ctx->statistics.cells;
    if ((touch && are_one_to_one(a, b)) || take_fold(finder, a, b) || !ssi_search_visit(finder, a, b, depth))
        return;
    const bool cut_b = needs_cut_more(ctx, b, a);
    cell *halves = ssi_cell_halves(&finder->faces.cells, cut_b ? b : a, direction_to_cut(ctx, cut_b ? b : a));
    for (int i = 0; halves && i < 2; ++i)
        search_pair(finder, cut_b ? a : &halves[i], cut_b ? &halves[i] : b, depth + 1);
}

static void search_cell(search *finder, cell *c, int depth)
{
    pair_context *ctx = finder->ctx;
    ++ctx->statistics.cells;
    if (c->regular || take_fold(finder, c, c) || !ssi_search_visit(finder, c, c, depth))
        return;
    cell *halves = ssi_cell_halves(&finder->faces.cells, c, direction_to_cut(ctx, c));
    if (!halves)
        return;
    search_cell(finder, &halves[0], depth + 1);
    search_cell(finder, &halves[1], depth + 1);
    search_pair(finder, &halves[0], &halves[1], depth + 1);
}

static void search_two_nodes(search *finder, const box_node *a, const box_node *b)
{
    const box_node *tree = finder->ctx->surface[0]->tree;
    if (!boxes_within(a->box, b->box, context_margin(finder->ctx)) || !context_may_step(finder->ctx))
        return;
    if (a->child || b->child) {
        const bool split_a = !b->child || (a->child && box_diagonal(a->box) >= box_diagonal(b->box));
        for (int i = 0; i < 2; ++i)
            search_two_nodes(finder, split_a ? &tree[a->child + i] : a, split_a ? b : &tree[b->child + i]);
        return;
    }
    ssi_store_trim(&finder->faces.cells);
    cell *cell_a = ssi_cell_of_patch(&finder->faces.cells, 0, (int)a->item);
    cell *cell_b = ssi_cell_of_patch(&finder->faces.cells, 1, (int)b->item);
    if (cell_a && cell_b)
        search_pair(finder, cell_a, cell_b, 0);
}

static void search_node(search *finder, const box_node *branch)
{
    const box_node *tree = finder->ctx->surface[0]->tree;
    if (branch->child) {
        search_node(finder, &tree[branch->child]);
        search_node(finder, &tree[branch->child + 1]);
        search_two_nodes(finder, &tree[branch->child], &tree[branch->child + 1]);
        return;
    }
    cell *whole =
        context_may_step(finder->ctx) ? ssi_cell_of_patch(&finder->faces.cells, 0, (int)branch->item) : NULL;
    if (whole)
        search_cell(finder, whole, 0);
}

void ssi_search_self(search *finder)
{
    search_node(finder, finder->ctx->surface[0]->tree);
}
