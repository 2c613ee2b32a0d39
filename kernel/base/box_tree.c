#include "kernel/base/box_tree.h"

#include <limits.h>

typedef struct box_entry {
    double centre[3];
    size_t item;
} box_entry;

typedef struct tree_builder {
    const box3 *boxes;
    box_node *nodes;
    size_t used;
    watch *hook;
} tree_builder;

static int widest_direction(const box_entry *entries, size_t count)
{
    box3 spread = box_of_point(vec3_load(entries[0].centre));
    for (size_t i = 1; i < count; ++i)
        spread = box_with_point(spread, vec3_load(entries[i].centre));
    const vec3 size = sub(spread.high, spread.low);
    if (size.x >= size.y && size.x >= size.z)
        return 0;
    return size.y >= size.z ? 1 : 2;
}

/* Hoare's selection: nothing before entry `rank` is greater than it, and nothing after it is less. */
static void select_rank(box_entry *entries, ptrdiff_t count, ptrdiff_t rank, int direction)
{
    ptrdiff_t low = 0;
    ptrdiff_t high = count - 1;
    while (low < high) {
        const double pivot = entries[rank].centre[direction];
        ptrdiff_t up = low;
        ptrdiff_t down = high;
        while (up <= down) {
            while (entries[up].centre[direction] < pivot)
                ++up;
            while (pivot < entries[down].centre[direction])
                --down;
            if (up <= down) {
                const box_entry moved = entries[up];
                entries[up++] = entries[down];
                entries[down--] = moved;
            }
        }
        if (down < rank)
            low = up;
        if (rank < up)
            high = down;
    }
}

static bool build_node(tree_builder *builder, size_t node, box_entry *entries, size_t count)
{
    box_node *nodes = builder->nodes;
    if (count == 1) {
        nodes[node] = (box_node){.box = builder->boxes[entries->item], .item = (int)entries->item};
        return true;
    }
    if (!watch_goes_on(builder->hook, count))
        return false;
    const size_t half = count / 2;
    const size_t child = builder->used;
    builder->used += 2;
    if (count > 2)
        select_rank(entries, (ptrdiff_t)count, (ptrdiff_t)half, widest_direction(entries, count));
    if (!build_node(builder, child, entries, half) ||
        !build_node(builder, child + 1, entries + half, count - half))
        return false;
    nodes[node] = (box_node){.box = box_union(nodes[child].box, nodes[child + 1].box), .child = (int)child};
    return true;
}

bool ssi_box_tree_build(arena *memory, const box3 *boxes, size_t count, box_tree *tree)
{
    return ssi_box_tree_build_watched(NULL, memory, boxes, count, tree);
}

bool ssi_box_tree_build_watched(watch *hook, arena *memory, const box3 *boxes, size_t count, box_tree *tree)
{
    *tree = (box_tree){NULL, 0};
    if (count == 0)
        return true;
    if (count > INT_MAX / 2)
        return false;
    box_entry *entries = ssi_arena_take(memory, count, sizeof *entries);
    box_node *nodes = ssi_arena_take(memory, count, 2 * sizeof *nodes);
    if (!entries || !nodes)
        return false;
    for (size_t i = 0; i < count; ++i) {
        entries[i].item = i;
        vec3_store(lerp(boxes[i].low, boxes[i].high, 0.5), entries[i].centre);
    }
    if (!build_node(&(tree_builder){boxes, nodes, 1, hook}, 0, entries, count))
        return false;
    *tree = (box_tree){nodes, count};
    return true;
}

typedef struct grid_builder {
    const box_grid *grid;
    int low[2], high[2]; /* The block in hand, from low[d] to before high[d]. */
    box_node *nodes;
    int used;
    watch *hook;
} grid_builder;

static int longer_side(const grid_builder *builder)
{
    const int *low = builder->low, *high = builder->high;
    if (high[0] - low[0] == 1)
        return 1;
    if (high[1] - low[1] == 1)
        return 0;
    const double *u = builder->grid->distances[0], *v = builder->grid->distances[1];
    return u[high[0]] - u[low[0]] < v[high[1]] - v[low[1]];
}

/* Each level halves an index range, so the depth is at most 32. */
static bool build_block(grid_builder *builder, int node)
{
    box_node *nodes = builder->nodes;
    if (builder->high[0] - builder->low[0] == 1 && builder->high[1] - builder->low[1] == 1) {
        const int item = builder->low[0] * builder->grid->counts[1] + builder->low[1];
        nodes[node] = (box_node){.box = builder->grid->box_of(builder->grid->user, item), .item = item};
        return watch_goes_on(builder->hook, builder->grid->steps);
    }
    const int side = longer_side(builder);
    const int low = builder->low[side], high = builder->high[side];
    const int child = builder->used;
    builder->used += 2;
    builder->high[side] = (low + high) / 2;
    if (!build_block(builder, child))
        return false;
    builder->low[side] = (low + high) / 2;
    builder->high[side] = high;
    if (!build_block(builder, child + 1))
        return false;
    builder->low[side] = low;
    nodes[node] = (box_node){.box = box_union(nodes[child].box, nodes[child + 1].box), .child = child};
    return true;
}

box_node *ssi_box_tree_over_grid(watch *hook, arena *memory, const box_grid *grid)
{
    const size_t count = (size_t)grid->counts[0] * (size_t)grid->counts[1];
    box_node *nodes = ssi_arena_take(memory, 2 * count - 1, sizeof *nodes);
    grid_builder builder = {grid, {0, 0}, {grid->counts[0], grid->counts[1]}, nodes, 1, hook};
    return nodes && build_block(&builder, 0) ? nodes : NULL;
}

static bool find_below(const box_node *nodes, size_t index, const box3 *box, box_visitor *visit, void *user)
{
    const box_node *node = &nodes[index];
    if (!boxes_within(node->box, *box, 0))
        return true;
    if (node->child == 0)
        return visit(user, node->item);
    return find_below(nodes, node->child, box, visit, user) &&
           find_below(nodes, node->child + 1, box, visit, user);
}

bool ssi_box_tree_find(const box_tree *tree, box3 box, box_visitor *visit, void *user)
{
    return tree->count == 0 || find_below(tree->nodes, 0, &box, visit, user);
}

typedef struct filtered_search {
    const box_node *nodes;
    vec3 near;
    box_filter *wanted;
    box_visitor *visit;
    void *user;
} filtered_search;

static double distance_to_node(const filtered_search *search, size_t index)
{
    const box3 *box = &search->nodes[index].box;
    return distance(lerp(box->low, box->high, 0.5), search->near);
}

static bool search_below(const filtered_search *search, size_t index)
{
    const box_node *node = &search->nodes[index];
    if (!search->wanted(search->user, &node->box))
        return true;
    if (node->child == 0)
        return search->visit(search->user, node->item);
    const size_t first = distance_to_node(search, node->child + 1) < distance_to_node(search, node->child);
    return search_below(search, node->child + first) && search_below(search, node->child + 1 - first);
}

bool ssi_box_tree_search(const box_tree *tree, vec3 near, box_filter *wanted, box_visitor *visit, void *user)
{
    return tree->count == 0 || search_below(&(filtered_search){tree->nodes, near, wanted, visit, user}, 0);
}

typedef struct pair_search {
    const box_node *nodes[2];
    bool sorted; /* The lower index goes first. */
    box_pair_visitor *visit;
    void *user;
} pair_search;

static double girth(const box_node *node)
{
    const vec3 size = sub(node->box.high, node->box.low);
    return size.x + size.y + size.z;
}

static bool pairs_below(const pair_search *search, size_t first, size_t second)
{
    const box_node *a = &search->nodes[0][first];
    const box_node *b = &search->nodes[1][second];
    if (!boxes_within(a->box, b->box, 0))
        return true;
    if (a->child == 0 && b->child == 0)
        return search->sorted && b->item < a->item ? search->visit(search->user, b->item, a->item)
                                                   : search->visit(search->user, a->item, b->item);
    if (b->child == 0 || (a->child != 0 && girth(a) >= girth(b)))
        return pairs_below(search, a->child, second) && pairs_below(search, a->child + 1, second);
    return pairs_below(search, first, b->child) && pairs_below(search, first, b->child + 1);
}

bool ssi_box_tree_pairs(const box_tree *first, const box_tree *second, box_pair_visitor *visit, void *user)
{
    const pair_search search = {{first->nodes, second->nodes}, false, visit, user};
    return first->count == 0 || second->count == 0 || pairs_below(&search, 0, 0);
}

bool ssi_box_tree_own_pairs(const box_tree *tree, box_pair_visitor *visit, void *user)
{
    const pair_search search = {{tree->nodes, tree->nodes}, true, visit, user};
    for (size_t node = 0; node + 1 < 2 * tree->count; ++node) {
        const size_t child = tree->nodes[node].child;
        if (child != 0 && !pairs_below(&search, child, child + 1))
            return false;
    }
    return true;
}
