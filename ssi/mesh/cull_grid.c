/* The background grid. Surfaces fill few of its cells, so cells share the slots of a hash table. */
#include "ssi/mesh/cull.h"

/* A cell's side, in mean extents of the boxes. Smaller cells list each box more often. */
static const double CELL_SIZE = 2;

/* The grid is too fine if it lists a box more often than this, on average. */
static const double MOST_CELLS_PER_BOX = 12;

/* The grid is uneven if a listed box has more than this many others in its slot, on average. */
static const double MOST_CROWDING = 48;

/* Keeps a cell's address within an int, and the cell above the round-off of a float. */
static const double MOST_CELLS_PER_UNIT = 1 << 20;

enum {
    FEW_BOXES = 12 /* Up to here, testing every pair beats building anything. */
};

typedef struct background_grid {
    double cells_per_unit[3];
    uint32_t mask;
    uint32_t *first; /* Slot s lists members[first[s]] up to members[first[s + 1]]. */
    uint32_t *members;
} background_grid;

typedef struct cell_range {
    uint32_t low[3], high[3];
} cell_range;

static inline cell_range range_of(const background_grid *grid, const cull_box *box)
{
    cell_range range;
    for (int k = 0; k < 3; ++k) {
        range.low[k] = (uint32_t)(((double)box->low[k] + 1) * grid->cells_per_unit[k]);
        range.high[k] = (uint32_t)(((double)box->high[k] + 1) * grid->cells_per_unit[k]);
    }
    return range;
}

/* Cells in a row along z have slots in a row. */
static uint32_t slot_of(const background_grid *grid, uint32_t x, uint32_t y, uint32_t z)
{
    const uint64_t row = ((uint64_t)x << 32U | y) * 0x9E3779B97F4A7C15U;
    return ((uint32_t)(row >> 32U) + z) & grid->mask;
}

static double count_entries(workspace *work, const background_grid *grid, const cull_list *boxes)
{
    double entries = 0;
    for (size_t i = 0; i < boxes->count && work_goes_on(work); ++i) {
        const cell_range range = range_of(grid, &boxes->items[i]);
        entries += (range.high[0] - range.low[0] + 1.0) * (range.high[1] - range.low[1] + 1.0) *
                   (range.high[2] - range.low[2] + 1.0);
    }
    return entries;
}

/* Sets the size of the cells, and returns how many entries `a` then has. */
static size_t choose_cells(workspace *work, background_grid *grid, const cull_list *a, const cull_list *b)
{
    const double count = (double)(a->count + b->count);
    for (int k = 0; k < 3; ++k) {
        (void)ssi_work_poll(work);
        double extent = 0;
        for (size_t i = 0; i < a->count; ++i)
            extent += (double)(a->items[i].high[k] - a->items[i].low[k]);
        for (size_t i = 0; i < b->count; ++i)
            extent += (double)(b->items[i].high[k] - b->items[i].low[k]);
        grid->cells_per_unit[k] = 1 / greater(CELL_SIZE * extent / count, 1 / MOST_CELLS_PER_UNIT);
    }
    for (;;) {
        const double entries = count_entries(work, grid, a);
        if (entries + count_entries(work, grid, b) <=
            lesser(MOST_CELLS_PER_BOX * count, 4.0 * MESH_MAX_COUNT))
            return (size_t)entries;
        for (int k = 0; k < 3; ++k)
            grid->cells_per_unit[k] /= 2;
    }
}

/* Counts the entries of each slot or, once there are `members`, fills each slot from its end. */
static void enter_boxes(workspace *work, background_grid *grid, const cull_list *boxes)
{
    for (uint32_t i = 0; i < boxes->count && work_goes_on(work); ++i) {
        const cell_range range = range_of(grid, &boxes->items[i]);
        for (uint32_t x = range.low[0]; x <= range.high[0]; ++x) {
            for (uint32_t y = range.low[1]; y <= range.high[1]; ++y) {
                for (uint32_t z = range.low[2]; z <= range.high[2]; ++z) {
                    uint32_t *first = &grid->first[slot_of(grid, x, y, z)];
                    if (grid->members)
                        grid->members[--*first] = i;
                    else
                        ++*first;
                }
            }
        }
    }
}

/* False if the work has failed, or if the grid is uneven and need not be used. */
static bool fill_grid(workspace *work, background_grid *grid, const cull_list *a, const cull_list *b,
                      bool forced)
{
    const size_t entries = choose_cells(work, grid, a, b);
    while (grid->mask < entries / 2)
        grid->mask = 2 * grid->mask + 1;
    grid->first = ssi_work_take_zeroed(work, (size_t)grid->mask + 2, sizeof *grid->first);
    if (!grid->first)
        return false;
    enter_boxes(work, grid, a);
    double crowding = 0;
    for (size_t slot = 0; slot <= grid->mask; ++slot)
        crowding += square(grid->first[slot]);
    if (!forced && crowding > MOST_CROWDING * (double)entries)
        return false;
    for (size_t slot = 0; slot <= grid->mask; ++slot)
        grid->first[slot + 1] += grid->first[slot];
    grid->members = ssi_work_take(work, entries, sizeof *grid->members);
    if (grid->members)
        enter_boxes(work, grid, a);
    return work_is_sound(work);
}

typedef struct grid_search {
    const background_grid *grid;
    const cull_box *listed;
    uint32_t *last_partner; /* Of each listed box, since two boxes can share many cells. */
    bool self;
    cull_visitor visitor;
} grid_search;

static void search_slot(const grid_search *search, uint32_t slot, const cull_box *box, uint32_t number)
{
    const background_grid *grid = search->grid;
    for (uint32_t i = grid->first[slot]; i < grid->first[slot + 1]; ++i) {
        const uint32_t member = grid->members[i];
        if (search->self && member <= number)
            return; /* A slot's members fall. */
        if (!cull_boxes_meet(&search->listed[member], box) || search->last_partner[member] == number)
            continue;
        search->last_partner[member] = number;
        search->visitor.visit(search->visitor.user, search->listed[member].id, box->id);
    }
}

static void search_grid(workspace *work, const grid_search *search, const cull_list *boxes)
{
    for (uint32_t i = 0; i < boxes->count && work_goes_on(work); ++i) {
        const cell_range range = range_of(search->grid, &boxes->items[i]);
        for (uint32_t x = range.low[0]; x <= range.high[0]; ++x) {
            for (uint32_t y = range.low[1]; y <= range.high[1]; ++y) {
                for (uint32_t z = range.low[2]; z <= range.high[2]; ++z)
                    search_slot(search, slot_of(search->grid, x, y, z), &boxes->items[i], i);
            }
        }
    }
}

static bool cull_by_grid(workspace *work, const cull_list *a, const cull_list *b, bool forced,
                         cull_visitor visitor)
{
    background_grid grid = {.mask = 0};
    const bool filled = fill_grid(work, &grid, a, b ? b : a, forced);
    if (filled) {
        const grid_search search = {&grid, a->items, ssi_work_take_indices(work, a->count), !b, visitor};
        if (search.last_partner)
            search_grid(work, &search, b ? b : a);
        ssi_work_give(work, search.last_partner);
    }
    ssi_work_give(work, grid.members);
    ssi_work_give(work, grid.first);
    return filled;
}

static void cull_directly(workspace *work, const cull_list *a, const cull_list *b, cull_visitor visitor)
{
    const cull_list *others = b ? b : a;
    for (size_t i = 0; i < a->count && work_goes_on(work); ++i) {
        for (size_t j = b ? 0 : i + 1; j < others->count && work_goes_on(work); ++j) {
            if (cull_boxes_meet(&a->items[i], &others->items[j]))
                visitor.visit(visitor.user, a->items[i].id, others->items[j].id);
        }
    }
}

void ssi_cull_pairs(workspace *work, cull_list *a, cull_list *b, cull_method method, cull_visitor visitor)
{
    if (a->count <= FEW_BOXES || (b && b->count <= FEW_BOXES))
        cull_directly(work, a, b, visitor);
    else if (method == CULL_TREE || !cull_by_grid(work, a, b, method == CULL_GRID, visitor))
        ssi_cull_by_trees(work, a, b, visitor);
}
