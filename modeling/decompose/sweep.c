/* The scan-line split. A horizontal line moves up through the chains, which it keeps in order from left to
 * right. A cell lasts for as long as the same two chains are neighbours with the same tile between them, so
 * each scan line runs from an end of a chain only to the nearest chain on either side.
 *
 * Neighbours are exchanged where they cross. That clips the walls to the outer loop, and it deals with
 * trimming curves that reach or cross each other: the winding numbers say which cells are in the region. */
#include "kernel/base/sort.h"
#include "modeling/decompose/strip.h"

#include <string.h>

/* A chain that the line meets. */
typedef struct active_chain {
    const arc_chain *side;
    const arc_chain *compared; /* The neighbour on its right for which `crossing` holds. */
    double crossing;           /* The level above which that neighbour is on its left. */
    cell open;                 /* The cell on its right; without sides if there is none. */
} active_chain;

typedef struct sweep {
    region *context;
    double level;
    size_t waiting; /* The first chain that has not begun. */
    ARRAY_OF(active_chain) active;
} sweep;

static int compare_starts(const void *first, const void *second)
{
    const arc_chain *a = first;
    const arc_chain *b = second;
    if (a->low != b->low)
        return a->low < b->low ? -1 : 1;
    const double ends[2][2] = {{a->arcs[0].ends[0].x, a->arcs[0].ends[1].x},
                               {b->arcs[0].ends[0].x, b->arcs[0].ends[1].x}};
    const int end = ends[0][0] == ends[1][0];
    return (ends[0][end] > ends[1][end]) - (ends[0][end] < ends[1][end]);
}

static double first_crossing(region *context, const arc_chain *left, const arc_chain *right, double from)
{
    strip walk;
    ssi_strip_begin(&walk, left, right, from, lesser(left->high, right->high));
    for (;;) {
        slab_order order = SLAB_ORDERED;
        if (walk.arcs[1]->right < walk.arcs[0]->left) {
            order = SLAB_SWAPPED;
        } else if (walk.arcs[0]->right >= walk.arcs[1]->left) {
            if (!region_step(context))
                return HUGE_VAL;
            ssi_strip_cut(&walk);
            order = ssi_strip_order(&walk, context);
        }
        if (order == SLAB_SWAPPED)
            return walk.low;
        if (!(order == SLAB_UNKNOWN && ssi_strip_halve(&walk, context)) && !ssi_strip_advance(&walk))
            return HUGE_VAL;
    }
}

static void close_cell(sweep *line, active_chain *entry)
{
    entry->open.high = line->level;
    if (entry->open.sides[0])
        (void)ARRAY_PUSH(&line->context->memory, line->context->cells, entry->open);
    entry->open = (cell){0};
}

static void drop_ended(sweep *line)
{
    size_t kept = 0;
    for (size_t i = 0; i < line->active.count; ++i) {
        active_chain *entry = &line->active.items[i];
        if (entry->side->high > line->level)
            line->active.items[kept++] = *entry;
        else
            close_cell(line, entry);
    }
    line->active.count = kept;
}

/* The place need only be about right, as settle() mends the order. */
static bool admit(sweep *line, const arc_chain *side)
{
    size_t low = 0;
    for (size_t high = line->active.count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const arc *other = ssi_chain_arc(line->active.items[middle].side, line->level);
        if (ssi_arc_point(other, ssi_arc_parameter(other, line->level)).x <= side->arcs[0].ends[0].x)
            low = middle + 1;
        else
            high = middle;
    }
    const active_chain entry = {.side = side};
    if (!ARRAY_PUSH(&line->context->memory, line->active, entry))
        return false;
    memmove(&line->active.items[low + 1], &line->active.items[low],
            (line->active.count - 1 - low) * sizeof entry);
    line->active.items[low] = entry;
    return true;
}

/* Exchanges neighbours that have crossed. At one level, two chains cannot each be the first to cross the
 * other, so this ends. */
static bool settle(sweep *line)
{
    active_chain *active = line->active.items;
    for (size_t i = 0; i + 1 < line->active.count;) {
        active_chain entry = active[i];
        if (entry.compared != active[i + 1].side) {
            active[i].compared = active[i + 1].side;
            active[i].crossing = first_crossing(line->context, entry.side, active[i + 1].side, line->level);
        }
        if (active[i].crossing > line->level) {
            ++i;
            continue;
        }
        entry.compared = NULL;
        active[i] = active[i + 1];
        active[i].compared = NULL;
        active[i + 1] = entry;
        i -= i > 0;
        if (!region_step(line->context))
            return false;
    }
    return true;
}

static void renew_cells(sweep *line, int bias)
{
    int outer = 0;
    int holes = bias;
    int tile = 0;
    for (size_t i = 0; i < line->active.count; ++i) {
        active_chain *entry = &line->active.items[i];
        const arc_chain *side = entry->side;
        outer += side->outer_step;
        holes += side->hole_step;
        tile = side->is_wall && side->right_tile != NO_TILE ? side->right_tile : tile;
        const arc_chain *right = outer > 0 && holes >= 0 && i + 1 < line->active.count ? entry[1].side : NULL;
        if (entry->open.sides[1] == right && (!right || entry->open.tile == tile))
            continue;
        close_cell(line, entry);
        if (right)
            entry->open = (cell){{side, right}, line->level, line->level, tile};
    }
}

static double next_level(const sweep *line)
{
    const region *context = line->context;
    double next = line->waiting < context->chains.count ? context->chains.items[line->waiting].low : HUGE_VAL;
    for (size_t i = 0; i < line->active.count; ++i) {
        next = lesser(next, line->active.items[i].side->high);
        if (i + 1 < line->active.count)
            next = lesser(next, line->active.items[i].crossing);
    }
    return next;
}

bool ssi_region_sweep(region *context)
{
    int bias = 0;
    for (size_t i = 0; i < context->loops.count; ++i)
        bias += context->loops.items[i].bias;
    sort_items(context->chains.items, context->chains.count, sizeof(arc_chain), compare_starts);
    sweep line = {.context = context};
    while (line.waiting < context->chains.count || line.active.count > 0) {
        line.level = next_level(&line);
        drop_ended(&line);
        while (line.waiting < context->chains.count && context->chains.items[line.waiting].low <= line.level)
            if (!admit(&line, &context->chains.items[line.waiting++]))
                return false;
        if (!settle(&line) || !region_step(context))
            return false;
        renew_cells(&line, bias);
    }
    return !region_has_stopped(context);
}
