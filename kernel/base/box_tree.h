/* A balanced tree over boxes, for finding those that meet a box or each other. It never changes once built.
 */
#ifndef SSI_KERNEL_BASE_BOX_TREE_H
#define SSI_KERNEL_BASE_BOX_TREE_H

#include "kernel/base/memory.h"
#include "kernel/base/watch.h"
#include "kernel/math/vector.h"

typedef struct box_node {
    box3 box;
    int child; /* The children are nodes child and child + 1; 0 in a leaf. */
    int item;  /* In a leaf: the index of its box. */
} box_node;

/* Node 0 is the root. All zero is an empty tree. */
typedef struct box_tree {
    const box_node *nodes;
    size_t count; /* Of boxes. */
} box_tree;

/* Visitors return false to stop a search, which then returns false too. The order of the visits depends on
 * the boxes alone. */
typedef bool box_visitor(void *user, size_t item);
typedef bool box_pair_visitor(void *user, size_t first, size_t second);

/* Takes time n log n. False when memory runs out, as it does for more than INT_MAX / 2 boxes. */
bool ssi_box_tree_build(arena *memory, const box3 *boxes, size_t count, box_tree *tree);

/* The same, and false too if the watch is cancelled. */
bool ssi_box_tree_build_watched(watch *hook, arena *memory, const box3 *boxes, size_t count, box_tree *tree);

/* Items in rows and columns, such as the patches of a surface. Item i * counts[1] + j is in row i. */
typedef struct box_grid {
    int counts[2];
    /* Roughly how far each line of the grid is from the first. Unused if there is one row or one column. */
    const double *distances[2];
    box3 (*box_of)(const void *user, int item);
    const void *user;
    size_t steps; /* What one box costs, for the watch. */
} box_grid;

/* The 2 n - 1 nodes of a tree that halves the grid's longer side, so that each node is a block of the grid.
 * It takes linear time: a seventh of that of ssi_box_tree_build() on 200,000 boxes. NULL when memory runs out
 * or the watch is cancelled. */
box_node *ssi_box_tree_over_grid(watch *hook, arena *memory, const box_grid *grid);

/* Visits each box that `wanted` accepts, as it must accept any box round that one. Of two branches, that
 * nearer to a point comes first, so a search for the nearest item can narrow as it goes. */
typedef bool box_filter(void *user, const box3 *box);
bool ssi_box_tree_search(const box_tree *tree, vec3 near, box_filter *wanted, box_visitor *visit, void *user);

/* Visits each box that meets `box`. */
bool ssi_box_tree_find(const box_tree *tree, box3 box, box_visitor *visit, void *user);

/* Visits each box of `first` with each box of `second` that it meets. */
bool ssi_box_tree_pairs(const box_tree *first, const box_tree *second, box_pair_visitor *visit, void *user);

/* Visits each two boxes of one tree that meet, once, with the lower index first. */
bool ssi_box_tree_own_pairs(const box_tree *tree, box_pair_visitor *visit, void *user);

static inline box3 box_grown(box3 box, double margin)
{
    const vec3 corner = {margin, margin, margin};
    return (box3){sub(box.low, corner), add(box.high, corner)};
}

#endif
