#include "ssi/query/search.h"

#include "kernel/math/nearest.h"
#include "ssi/query/clip.h"
#include "ssi/query/gap.h"

/* Clipping is repeated while it keeps less than this share of some parameter; halving does better after. */
static const double GOOD_CLIP = 0.6;

/* B's window is halved, and not A's piece, if it is this many times as long as the piece with its margins. */
static const double OVERSIZE = 4;

/* In tolerances: a piece of this radius is bounded through the distance of its middle alone. */
static const double POINT_RADIUS = 0.5;

typedef struct piece_search {
    query_pair *pair;
    double tolerance;
    int segment, patch;
    bezier_net a, b;
    vec4 *a_room, *b_room, *model_room;
} piece_search;

/* A piece of A and a window of B. Their nets last only until the next cell is loaded. */
typedef struct search_cell {
    net_window on_a, on_b;
    bezier_net a, b;
} search_cell;

/* Is true if that was a gain worth another round: a good share, and a length that matters. */
static bool narrow(net_window *window, int direction, const double keep[2], const bezier_net *net,
                   double tolerance)
{
    const net_window old = *window;
    window->low[direction] = window_at(&old, direction, keep[0]);
    window->high[direction] = window_at(&old, direction, keep[1]);
    return keep[1] - keep[0] < GOOD_CLIP && ssi_net_length(net, direction) > tolerance;
}

/* One round of clipping each against the other. False if nothing is left. */
static bool clip_cell(const piece_search *search, search_cell *cell, bool *gained)
{
    const double margin = GAP_APART * search->tolerance;
    if (!boxes_within(ssi_net_box(&cell->a), ssi_net_box(&cell->b), margin))
        return false;
    const clip_frame frame = ssi_clip_frame(&cell->a, &cell->b);
    double keep[2] = {0, 1};
    for (int axis = 2; axis >= 0; --axis)
        if (!ssi_clip_to_slab(&cell->a, 0, &cell->b, frame.axes[axis], margin, keep))
            return false;
    *gained = narrow(&cell->on_a, 0, keep, &cell->a, search->tolerance);
    cell->a = ssi_net_restrict(&search->a, &cell->on_a, search->a_room);
    for (int i = 0; i < net_dimension(&cell->b); ++i) {
        keep[0] = 0;
        keep[1] = 1;
        if (!ssi_clip_to_slab(&cell->b, i, &cell->a, frame.axes[i], margin, keep))
            return false;
        if (narrow(&cell->on_b, i, keep, &cell->b, search->tolerance))
            *gained = true;
    }
    cell->b = ssi_net_restrict(&search->b, &cell->on_b, search->b_room);
    return true;
}

static void record_piece(const piece_search *search, const search_cell *cell, const gap_bound *bound)
{
    query_pair *pair = search->pair;
    close_piece piece = {.segment = search->segment,
                         .patch = search->patch,
                         .range = {cell->on_a.low[0], cell->on_a.high[0]},
                         .cover = bound->cover,
                         .uv = {bound->foot.uv[0], bound->foot.uv[1]},
                         .gap = bound->foot.distance,
                         .least_gap = bound->lower};
    for (int way = 0; way < 2; ++way) {
        piece.reversed = way == 1;
        const bool listed = pair->b.surface ? way == 0 : bound->advances[way];
        if (listed && !ARRAY_PUSH(&pair->context->memory, pair->pieces, piece))
            return;
    }
}

/* A piece is settled if it is apart, or if it is close and it is known whether it comes within tolerance. */
static bool settle(const piece_search *search, const search_cell *cell, const gap_bound *bound)
{
    const double tolerance = search->tolerance;
    if (bound->lower > GAP_APART * tolerance)
        return true;
    if (!(bound->upper <= GAP_TOGETHER * tolerance &&
          (bound->foot.distance <= tolerance || bound->lower > (1 - GAP_UNCERTAINTY) * tolerance)))
        return false;
    record_piece(search, cell, bound);
    return true;
}

/* The last resort, for poles, cusps and anything else that has no smooth path of feet. It settles every
 * piece whose radius is below half the margin of uncertainty, so the search ends. */
static bool settle_as_point(const piece_search *search, const search_cell *cell, vec3 middle, double radius)
{
    gap_bound bound = {.cover = cell->on_b, .advances = {true, true}};
    bound.foot.distance = (GAP_TOGETHER + POINT_RADIUS) * search->tolerance;
    nearest_finder finder = ssi_query_finder(search->pair->context, GAP_UNCERTAINTY / 4 * search->tolerance);
    ssi_nearest_improve(&finder, &search->b, &cell->on_b, middle, &bound.foot);
    ssi_query_check_finder(search->pair->context, &finder);
    bound.lower = bound.foot.distance - radius - finder.accuracy;
    bound.upper = bound.foot.distance + radius;
    return settle(search, cell, &bound);
}

static double radius_about(const bezier_net *curve, vec3 centre)
{
    double radius = 0;
    for (int k = 0; k <= curve->degree[0]; ++k)
        radius = greater(radius, distance(dehomogenise(curve->points[k]), centre));
    return radius;
}

/* Whether halving B's window may clear more than halving a piece of this radius. Each pass of a curve B by
 * one place is a contact of its own, so a curve is always cut down to size. A flat window of a surface is
 * long only because it is skewed, and clipping has done all that halving could. */
static bool is_oversize(const piece_search *search, const bezier_net *window, double length, double radius)
{
    const double reach = radius + GAP_APART * search->tolerance;
    if (length <= OVERSIZE * 2 * reach)
        return false;
    return !search->pair->b.surface ||
           (radius > POINT_RADIUS * search->tolerance && ssi_net_bend(window) > reach);
}

static void resolve(const piece_search *search, net_window on_a, net_window on_b);

static void subdivide(const piece_search *search, const search_cell *cell, double cut)
{
    const vec3 middle = net_jet(&cell->a, 0.5, 0, 0).point;
    const double radius = radius_about(&cell->a, middle);
    const bool pointlike = radius <= POINT_RADIUS * search->tolerance;
    const double lengths[2] = {ssi_net_length(&cell->b, 0), ssi_net_length(&cell->b, 1)};
    const int longer = lengths[1] > lengths[0] ? 1 : 0;
    const bool oversize = is_oversize(search, &cell->b, lengths[longer], radius);
    net_window halves[2];
    if (oversize && ssi_window_split(&cell->on_b, longer, window_at(&cell->on_b, longer, 0.5), halves)) {
        resolve(search, cell->on_a, halves[0]);
        resolve(search, cell->on_a, halves[1]);
    } else if (pointlike && settle_as_point(search, cell, middle, radius)) {
        return;
    } else if (ssi_window_split(&cell->on_a, 0, window_at(&cell->on_a, 0, cut), halves) ||
               ssi_window_split(&cell->on_a, 0, window_at(&cell->on_a, 0, 0.5), halves)) {
        resolve(search, halves[0], cell->on_b);
        resolve(search, halves[1], cell->on_b);
    } else {
        ssi_query_give_up(search->pair->context, "a parameter is too coarse to resolve the tolerance");
    }
}

static void resolve(const piece_search *search, net_window on_a, net_window on_b)
{
    search_cell cell = {on_a, on_b, ssi_net_restrict(&search->a, &on_a, search->a_room),
                        ssi_net_restrict(&search->b, &on_b, search->b_room)};
    bool gained = true;
    while (gained)
        if (!ssi_query_step(search->pair->context) || !clip_cell(search, &cell, &gained))
            return;
    const gap_bound bound =
        ssi_bound_gap(&cell.a, &search->b, &cell.on_b, search->tolerance, search->model_room);
    if (!settle(search, &cell, &bound))
        subdivide(search, &cell, bound.cut);
}

static void visit_node(piece_search *search, box3 segment_box, const box_node *node)
{
    const query_operand *b = &search->pair->b;
    if (search->pair->context->status != SSI_OK ||
        !boxes_within(segment_box, node->box, GAP_APART * search->tolerance))
        return;
    if (node->child) {
        visit_node(search, segment_box, b->tree + node->child);
        visit_node(search, segment_box, b->tree + node->child + 1);
        return;
    }
    search->patch = node->item;
    search->b = operand_net(b, node->item);
    resolve(search, whole_window(&search->a), whole_window(&search->b));
}

int ssi_find_close_pieces(query_pair *pair)
{
    query_context *context = pair->context;
    const size_t b_count = (size_t)net_point_count(&pair->b.first);
    piece_search search = {.pair = pair, .tolerance = context->options.tolerance};
    search.b_room = ssi_arena_take(&context->memory, 2 * b_count + MAX_ORDER, sizeof(vec4));
    if (!search.b_room)
        return 0;
    search.model_room = search.b_room + b_count;
    search.a_room = search.model_room + b_count;
    const int segments = pair->a.chain.segments;
    for (; search.segment < segments; ++search.segment) {
        search.a = operand_net(&pair->a, search.segment);
        visit_node(&search, ssi_net_box(&search.a), pair->b.tree);
        if (context->status != SSI_OK || context->memory.failed)
            break;
        ssi_query_progress(context, (search.segment + 1.0) / segments);
    }
    return search.segment;
}
