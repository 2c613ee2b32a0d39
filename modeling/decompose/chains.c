/* Joining arcs into chains. A chain ends at an extremum in v, at a horizontal segment and at a corner of a
 * trimming curve, and the sweep draws a scan line from each such end. */
#include "modeling/decompose/region.h"

#include "kernel/base/geometry_check.h"
#include "kernel/base/sort.h"

/* Levels within this share of the region's mean height are one. That moves the outline by as much, and saves
 * a sliver along every edge that a file has rounded off the horizontal. */
static const double FLAT_SHARE = 1e-8;

/* Of the region's mean width. */
static const double THIN_SHARE = 1e-11;

/* A trimming curve that turns by more than this, in radians, has a corner. */
static const double CORNER_TURN = 0.3;

static void set_thresholds(region *context)
{
    const box3 outer = ssi_region_box(context, &context->loops.items[0]);
    box3 all = outer;
    double area = 0;
    for (size_t i = 0; i < context->loops.count; ++i) {
        const trim_loop *loop = &context->loops.items[i];
        all = box_union(all, ssi_region_box(context, loop));
        area += loop->role == LOOP_CUT ? 0 : ssi_region_area(context, loop);
    }
    const vec3 size = sub(outer.high, outer.low);
    const double filled = area > 0 ? area / (size.x * size.y) : 0;
    context->noise[0] = COORDINATE_NOISE * greater(all.high.x, -all.low.x);
    context->noise[1] = COORDINATE_NOISE * greater(all.high.y, -all.low.y);
    context->flat = FLAT_SHARE * filled * size.y + 4 * context->noise[1];
    context->thin = THIN_SHARE * filled * size.x + context->noise[0];
}

typedef struct arc_end {
    double level;
    size_t index; /* 2 arc + end. */
} arc_end;

static int compare_ends(const void *first, const void *second)
{
    const arc_end *a = first;
    const arc_end *b = second;
    if (a->level != b->level)
        return a->level < b->level ? -1 : 1;
    return (a->index > b->index) - (a->index < b->index);
}

/* Stretches an arc in v to the levels in its `ends`, so that it still only rises or falls. */
static void stretch_to_ends(arc *curve)
{
    const double from = curve->points[0].y / curve->points[0].w;
    const double to = curve->points[curve->degree].y / curve->points[curve->degree].w;
    if (from == curve->ends[0].y && to == curve->ends[1].y)
        return;
    for (int k = 0; k <= curve->degree; ++k) {
        vec4 *point = &curve->points[k];
        const double share = to != from ? (point->y / point->w - from) / (to - from) : 0;
        point->y = (curve->ends[0].y + share * (curve->ends[1].y - curve->ends[0].y)) * point->w;
    }
}

static bool merge_levels(region *context)
{
    const size_t count = 2 * context->arcs.count;
    arc *arcs = context->arcs.items;
    arc_end *ends = ssi_arena_take(&context->memory, count, sizeof *ends);
    if (!ends)
        return false;
    for (size_t i = 0; i < count; ++i)
        ends[i] = (arc_end){arcs[i / 2].ends[i % 2].y, i};
    sort_items(ends, count, sizeof *ends, compare_ends);
    for (size_t first = 0, end = 1; first < count; first = end++) {
        while (end < count && ends[end].level - ends[end - 1].level <= context->flat)
            ++end;
        for (size_t i = first; i < end; ++i)
            arcs[ends[i].index / 2].ends[ends[i].index % 2].y = ends[(first + end) / 2].level;
    }
    for (size_t i = 0; i < context->arcs.count; ++i)
        stretch_to_ends(&arcs[i]);
    return true;
}

static int slope_sign(const arc *curve)
{
    return (curve->ends[1].y > curve->ends[0].y) - (curve->ends[1].y < curve->ends[0].y);
}

/* The direction from one end into an arc. */
static vec3 inward(const region *context, const arc *curve, int end)
{
    vec3 step = {0, 0, 0};
    for (int k = 1; k <= curve->degree && fabs(step.x) <= context->thin && fabs(step.y) <= context->flat; ++k)
        step = sub(dehomogenise(curve->points[end ? curve->degree - k : k]), curve->ends[end]);
    return unit(region_scaled(context, step));
}

static bool continues(const region *context, const arc *before, const arc *after)
{
    return slope_sign(before) == slope_sign(after) &&
           norm(add(inward(context, before, 1), inward(context, after, 0))) <= CORNER_TURN;
}

/* Adds `count` arcs of a ring of `total`, from `first` on, which all rise or all fall. */
static bool add_chain(region *context, const arc *ring, size_t total, size_t first, size_t count,
                      arc_chain made)
{
    const int sign = slope_sign(&ring[first % total]);
    if (sign == 0)
        return true;
    made.count = count;
    made.arcs = ssi_arena_take(&context->memory, count, sizeof(arc));
    for (size_t i = 0; made.arcs && i < count; ++i) {
        const arc *given = &ring[(first + i) % total];
        arc *copy = &made.arcs[sign > 0 ? i : count - 1 - i];
        *copy = *given;
        if (sign > 0)
            continue;
        if (!ssi_arc_create(&context->memory, given->points, given->degree, copy))
            return false;
        copy->ends[0] = given->ends[0];
        copy->ends[1] = given->ends[1];
        ssi_arc_reverse(copy);
    }
    if (!made.arcs)
        return false;
    made.low = made.arcs[0].ends[0].y;
    made.high = made.arcs[count - 1].ends[1].y;
    return ARRAY_PUSH(&context->memory, context->chains, made);
}

static bool chain_loop(region *context, const trim_loop *loop)
{
    const arc *ring = context->arcs.items + loop->first;
    const size_t total = loop->count;
    size_t start = 1;
    while (start < total && continues(context, &ring[start - 1], &ring[start]))
        ++start;
    for (size_t first = start, end = start + 1; first < start + total; first = end++) {
        while (end < start + total && continues(context, &ring[(end - 1) % total], &ring[end % total]))
            ++end;
        const int step = -slope_sign(&ring[first % total]);
        const arc_chain made = {.outer_step = loop->role == LOOP_OUTER ? step : 0,
                                .hole_step = loop->role == LOOP_OUTER ? 0 : step};
        if (!add_chain(context, ring, total, first, end - first, made))
            return false;
    }
    return true;
}

bool ssi_region_chain_loops(region *context)
{
    set_thresholds(context);
    if (!merge_levels(context))
        return false;
    for (size_t i = 0; i < context->loops.count; ++i)
        if (!chain_loop(context, &context->loops.items[i]))
            return false;
    return true;
}

static bool chain_wall(region *context, const wall *line)
{
    const size_t total = line->count - 1;
    arc *arcs = ssi_arena_take(&context->memory, total, sizeof(arc));
    for (size_t i = 0; arcs && i < total; ++i)
        if (!ssi_arc_create(&context->memory, part_of_line(line->points[i], line->points[i + 1]).points, 1,
                            &arcs[i]))
            return false;
    for (size_t first = 0, end = 1; arcs && first < total; first = end++) {
        const int sign = slope_sign(&arcs[first]);
        while (end < total && slope_sign(&arcs[end]) == sign)
            ++end;
        if (!add_chain(context, arcs, total, first, end - first,
                       (arc_chain){.is_wall = true, .right_tile = line->tiles[sign > 0]}))
            return false;
    }
    return arcs != NULL;
}

bool ssi_region_chain_walls(region *context)
{
    for (size_t i = 0; i < context->walls.count; ++i)
        if (!chain_wall(context, &context->walls.items[i]))
            return false;
    return true;
}
