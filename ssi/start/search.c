#include "ssi/start/search.h"

/* The share of the progress that the search accounts for. */
static const double SEARCH_PROGRESS = 0.6;

bool ssi_search_begin(search *finder, network *net)
{
    *finder = (search){.ctx = net->ctx, .faces = {.net = net}};
    return ssi_store_begin(&finder->faces.cells, net->ctx);
}

bool ssi_search_visit(search *finder, const cell *a, const cell *b, int depth)
{
    if (depth <= MAX_SEARCH_DEPTH && context_spend(finder->ctx, 1))
        return true;
    const leaf box = ssi_leaf_of_cells(finder->ctx, LEAF_FLAT, a, b);
    ssi_give_up_leaf(finder->ctx, &box, depth);
    finder->coincident = false;
    return false;
}

leaf ssi_leaf_of_cells(const pair_context *ctx, leaf_kind kind, const cell *a, const cell *b)
{
    leaf box = {.kind = kind,
                .span = {a->span[0], a->span[1], b->span[0], b->span[1]},
                .order.parameter = NO_PARAMETER,
                .overlap = SSI_NO_INDEX};
    ssi_cell_range(a, 0, box.low, box.high);
    ssi_cell_range(b, 1, box.low, box.high);
    const double margin = context_margin(ctx) + ctx->limit.capture;
    const box3 first = box_grown(ssi_cell_box(a), margin);
    const box3 second = box_grown(ssi_cell_box(b), margin);
    box.box = (box3){{greater(first.low.x, second.low.x), greater(first.low.y, second.low.y),
                      greater(first.low.z, second.low.z)},
                     {lesser(first.high.x, second.high.x), lesser(first.high.y, second.high.y),
                      lesser(first.high.z, second.high.z)}};
    return box;
}

static bool is_whole_patch(const cell *c)
{
    return c->net == c->patch_net;
}

static bool is_at_pole(const pair_context *ctx, const cell *c, int side)
{
    for (int i = 0; i < 4; ++i) {
        const joint *line = &c->surface->axes[i / 2].joints[c->span[i / 2] + i % 2];
        if (context_is_pole(ctx, line) &&
            (cell_joint(c, i / 2, i % 2) ||
             boxes_within(ssi_cell_box(c), box_of_point(add(line->centre, ctx->shift[side])),
                          16 * ctx->limit.speck)))
            return true;
    }
    return false;
}

static void add_floor_node(network *net, const classification *found, const place *at)
{
    pair_context *ctx = net->ctx;
    const height_function *order = &found->order;
    pair_jet where = {.at = *at};
    if (found->kind == LEAF_BAND) {
        /* A point on a border of the other surface stays on it. */
        const int side = order->parameter / 2;
        unsigned held = side_bits(side);
        for (int k = 2 * (1 - side); k < 2 * (1 - side) + 2; ++k)
            held =
                ssi_is_on_special_line(ctx, at, k) && !ssi_is_on_special_line(ctx, at, order->parameter ^ 1)
                    ? side_bits(1 - side)
                    : held;
        (void)ssi_solve_closest(ctx, &where, held);
    } else if (!ssi_solve_floor(ctx, &where, order, at->uv[order->parameter]) ||
               ssi_solve_inside(ctx, &where, order) > ctx->limit.overhang) {
        return;
    }
    const size_t added =
        pair_distance(&where) <= ctx->limit.capture ? ssi_add_node(net, &where) : SSI_NO_INDEX;
    if (added != SSI_NO_INDEX)
        net->nodes.items[added].on_centre = found->kind == LEAF_BAND;
}

static void add_leaf(search *finder, cell *const pair[2], const classification *found)
{
    pending_leaf entry = {ssi_leaf_of_cells(finder->ctx, found->kind, pair[0], pair[1]), {pair[0], pair[1]}};
    entry.box.order = found->order;
    entry.box.slope = found->slope;
    entry.box.two_branches = found->two_branches;
    /* Every wedge of a pole meets every other there, in coincident patches too. */
    const bool at_poles = is_at_pole(finder->ctx, pair[0], 0) && is_at_pole(finder->ctx, pair[1], 1);
    finder->coincident &= found->coincident || at_poles;
    finder->has_area |=
        found->coincident && (!at_poles || (is_whole_patch(pair[0]) && is_whole_patch(pair[1])));
    for (int i = 0; i < found->floor_point_count; ++i)
        add_floor_node(finder->faces.net, found, &found->floor_points[i]);
    (void)ARRAY_PUSH(&finder->ctx->memory, finder->pending, entry);
}

static void descend(search *finder, cell *a, cell *b, int depth, int field_side)
{
    pair_context *ctx = finder->ctx;
    ++ctx->statistics.cells;
    if (ssi_cells_apart(a, b, context_margin(ctx)) || !ssi_search_visit(finder, a, b, depth))
        return;
    cell *pair[2] = {a, b};
    classification found = {.may_coincide = finder->coincident,
                            .order.parameter = NO_PARAMETER,
                            .floor_points = finder->floor_points,
                            .field_side = field_side};
    const pair_verdict verdict = ssi_classify(&finder->faces.cells, pair, depth == 0, &found);
    if (verdict == PAIR_LEAF)
        add_leaf(finder, pair, &found);
    if (verdict == PAIR_LEAF || verdict == PAIR_CLEAR)
        return;
    cell *halves[2] = {a, b};
    int counts[2] = {1, 1};
    for (int side = 0; side < 2; ++side)
        if (verdict == PAIR_CUT_BOTH || side == found.side) {
            halves[side] = ssi_cell_halves(&finder->faces.cells, pair[side], found.direction);
            counts[side] = halves[side] ? 2 : 0;
        }
    for (int i = 0; i < counts[0] * counts[1]; ++i)
        descend(finder, &halves[0][i / counts[1]], &halves[1][i % counts[1]], depth + 1, found.field_side);
}

void ssi_search_cells(search *finder, cell *a, cell *b)
{
    finder->pending.count = 0;
    finder->has_area = false;
    finder->coincident = is_whole_patch(a) && is_whole_patch(b);
    descend(finder, a, b, 0, NO_SIDE);
    /* The gap is continuous, so what was cleared next to these leaves lies beside the other patch, not over
     * it. */
    if (finder->coincident && finder->has_area && finder->pending.count > 0) {
        finder->pending.count = 1;
        finder->pending.items[0] = (pending_leaf){ssi_leaf_of_cells(finder->ctx, LEAF_FLAT, a, b), {a, b}};
        finder->pending.items[0].box.whole = true;
    }
    for (size_t i = 0; i < finder->pending.count; ++i)
        ssi_search_faces(&finder->faces, &finder->pending.items[i].box, finder->pending.items[i].pair);
}

static void search_nodes(search *finder, int index_a, int index_b, double progress, double share)
{
    pair_context *ctx = finder->ctx;
    const box_node *a = &ctx->surface[0]->tree[index_a];
    const box_node *b = &ctx->surface[1]->tree[index_b];
    if (!boxes_within(a->box, box_moved(b->box, sub(ctx->shift[1], ctx->shift[0])), context_margin(ctx)) ||
        ctx->hook.cancelled)
        return;
    if (!a->child && !b->child) {
        ssi_store_trim(&finder->faces.cells);
        cell *cell_a = ssi_cell_of_patch(&finder->faces.cells, 0, (int)a->item);
        cell *cell_b = ssi_cell_of_patch(&finder->faces.cells, 1, (int)b->item);
        if (cell_a && cell_b)
            ssi_search_cells(finder, cell_a, cell_b);
        return;
    }
    if (share >= 1.0 / 256)
        ssi_context_progress(ctx, progress);
    const vec3 size_a = sub(a->box.high, a->box.low);
    const vec3 size_b = sub(b->box.high, b->box.low);
    const bool split_a = !b->child || (a->child && dot(size_a, size_a) >= dot(size_b, size_b));
    for (int i = 0; i < 2; ++i)
        search_nodes(finder, split_a ? a->child + i : index_a, split_a ? index_b : b->child + i,
                     progress + i * share / 2, share / 2);
}

void ssi_search_surfaces(search *finder)
{
    search_nodes(finder, 0, 0, 0, SEARCH_PROGRESS);
    ssi_context_progress(finder->ctx, SEARCH_PROGRESS);
}
