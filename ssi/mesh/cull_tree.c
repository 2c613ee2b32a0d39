/* k-d trees over boxes: a node halves its box's longest side, and parts its members by their centres. Two
 * trees are descended together. */
#include "kernel/math/predicates.h"
#include "ssi/mesh/cull.h"

enum {
    LEAF_SIZE = 8,
    LARGE_NODE = 1 << 14, /* Parting one takes long enough to poll for. */
    /* Below this depth nodes are halved by count, which bounds the recursion whatever the grading. */
    SPATIAL_DEPTH = 96
};

typedef struct kd_node {
    cull_box box;   /* Its id is the first of two children, or in a leaf the first member. */
    uint32_t count; /* Of members; zero unless it is a leaf. */
} kd_node;

typedef struct kd_tree {
    cull_box *members;
    ARRAY_OF(kd_node) nodes;
} kd_tree;

typedef struct kd_descent {
    workspace *work;
    const kd_tree *a, *b;
    cull_visitor visitor;
} kd_descent;

static cull_box bound_members(const cull_box *members, uint32_t count)
{
    cull_box bound = members[0];
    for (uint32_t i = 1; i < count; ++i) {
        for (int k = 0; k < 3; ++k) {
            bound.low[k] = members[i].low[k] < bound.low[k] ? members[i].low[k] : bound.low[k];
            bound.high[k] = members[i].high[k] > bound.high[k] ? members[i].high[k] : bound.high[k];
        }
    }
    return bound;
}

/* Brings the members whose centre is below the middle of the centres, along the axis where those spread
 * most, to the front. Returns how many they are. */
static uint32_t partition(cull_box *members, uint32_t count)
{
    enum {
        SAMPLES = 16
    };
    box3 spread = {{2, 2, 2}, {-2, -2, -2}};
    for (uint32_t i = 0; i < count; i += count / SAMPLES + 1) {
        const float *low = members[i].low, *high = members[i].high;
        spread = box_with_point(spread, (vec3){(double)(low[0] + high[0]), (double)(low[1] + high[1]),
                                               (double)(low[2] + high[2])});
    }
    const int axis = dominant_axis(sub(spread.high, spread.low));
    double middle[3];
    vec3_store(lerp(spread.low, spread.high, 0.5), middle);
    const float cut = (float)middle[axis];
    uint32_t below = 0;
    for (uint32_t i = 0; i < count; ++i) {
        const cull_box member = members[i];
        members[i] = members[below];
        members[below] = member;
        below += member.low[axis] + member.high[axis] < cut;
    }
    return below;
}

static bool build_node(workspace *work, kd_tree *tree, size_t index, uint32_t first, uint32_t count,
                       int depth)
{
    cull_box *members = tree->members + first;
    if (count <= LEAF_SIZE) {
        tree->nodes.items[index] = (kd_node){bound_members(members, count), count};
        tree->nodes.items[index].box.id = first;
        return true;
    }
    if (count > LARGE_NODE && !ssi_work_poll(work))
        return false;
    uint32_t below = depth < SPATIAL_DEPTH ? partition(members, count) : 0;
    if (below == 0 || below == count)
        below = count / 2;
    const uint32_t child = (uint32_t)tree->nodes.count;
    const kd_node blank = {.count = 0};
    if (!work_goes_on(work) || !WORK_PUSH(work, tree->nodes, blank) || !WORK_PUSH(work, tree->nodes, blank) ||
        !build_node(work, tree, child, first, below, depth + 1) ||
        !build_node(work, tree, child + 1, first + below, count - below, depth + 1))
        return false;
    const cull_box children[2] = {tree->nodes.items[child].box, tree->nodes.items[child + 1].box};
    tree->nodes.items[index] = (kd_node){bound_members(children, 2), 0};
    tree->nodes.items[index].box.id = child;
    return true;
}

static bool build_tree(workspace *work, cull_list *boxes, kd_tree *tree)
{
    tree->members = boxes->items;
    return boxes->count > 0 && WORK_PUSH(work, tree->nodes, (kd_node){.count = 0}) &&
           build_node(work, tree, 0, 0, (uint32_t)boxes->count, 0);
}

static void meet_leaves(const kd_descent *descent, const kd_node *a, const kd_node *b)
{
    const cull_box *firsts = descent->a->members + a->box.id, *seconds = descent->b->members + b->box.id;
    for (uint32_t i = 0; i < a->count; ++i) {
        if (!cull_boxes_meet(&firsts[i], &b->box))
            continue;
        for (uint32_t j = a == b ? i + 1 : 0; j < b->count; ++j) {
            if (cull_boxes_meet(&firsts[i], &seconds[j]))
                descent->visitor.visit(descent->visitor.user, firsts[i].id, seconds[j].id);
        }
    }
}

static float girth(const cull_box *box)
{
    return box->high[0] - box->low[0] + box->high[1] - box->low[1] + box->high[2] - box->low[2];
}

static void descend(const kd_descent *descent, const kd_node *a, const kd_node *b)
{
    if (!cull_boxes_meet(&a->box, &b->box) || !work_goes_on(descent->work))
        return;
    if (a->count > 0 && b->count > 0) {
        meet_leaves(descent, a, b);
    } else if (a == b) {
        const kd_node *child = &descent->a->nodes.items[a->box.id];
        descend(descent, child, child);
        descend(descent, child, child + 1);
        descend(descent, child + 1, child + 1);
    } else if (b->count > 0 || (a->count == 0 && girth(&a->box) > girth(&b->box))) {
        descend(descent, &descent->a->nodes.items[a->box.id], b);
        descend(descent, &descent->a->nodes.items[a->box.id + 1], b);
    } else {
        descend(descent, a, &descent->b->nodes.items[b->box.id]);
        descend(descent, a, &descent->b->nodes.items[b->box.id + 1]);
    }
}

void ssi_cull_by_trees(workspace *work, cull_list *a, cull_list *b, cull_visitor visitor)
{
    kd_tree trees[2] = {{.members = NULL}, {.members = NULL}};
    if (build_tree(work, a, &trees[0]) && (!b || build_tree(work, b, &trees[1]))) {
        const kd_descent descent = {work, &trees[0], &trees[b ? 1 : 0], visitor};
        descend(&descent, descent.a->nodes.items, descent.b->nodes.items);
    }
    ssi_work_give(work, trees[0].nodes.items);
    ssi_work_give(work, trees[1].nodes.items);
}
