#include "ssi/mesh/node.h"

#include "kernel/mesh/topology.h"

enum {
    FIRST_SLOT_COUNT = 256,
    RECENT_COUNT = 1024
};

static int compare_exactly(const exact_point *a, const exact_point *b, int axis)
{
    exact difference;
    ssi_exact_minor(&difference, &a->at[axis], &b->at[3], &b->at[axis], &a->at[3]);
    return difference.sign;
}

static bool is_on_edge(const node_name *name)
{
    return name->kind == NODE_PIERCE || name->kind == NODE_CROSSING;
}

static bool same_edge(const mesh_scene *scene, const uint32_t a[2], const uint32_t b[2])
{
    const double *a0 = scene_vertex(scene, a[0]), *a1 = scene_vertex(scene, a[1]);
    const double *b0 = scene_vertex(scene, b[0]), *b1 = scene_vertex(scene, b[1]);
    return (same_position(a0, b0) && same_position(a1, b1)) ||
           (same_position(a0, b1) && same_position(a1, b0));
}

static bool names_agree(const mesh_scene *scene, const node_name *a, const node_name *b)
{
    if (a->kind != b->kind || !is_on_edge(a))
        return false;
    if (a->kind == NODE_PIERCE)
        return a->by[2] == b->by[2] && same_edge(scene, a->by, b->by);
    return (same_edge(scene, a->by, b->by) && same_edge(scene, a->by + 2, b->by + 2)) ||
           (same_edge(scene, a->by, b->by + 2) && same_edge(scene, a->by + 2, b->by));
}

static bool same_place(const mesh_scene *scene, const mesh_node *a, const mesh_node *b)
{
    if (!same_position(a->xyz, b->xyz))
        return false;
    if ((a->unrounded & b->unrounded) == ALL_UNROUNDED || names_agree(scene, &a->name, &b->name))
        return true;
    exact_point first, second;
    ssi_node_exactly(scene, a, &first);
    ssi_node_exactly(scene, b, &second);
    return compare_exactly(&first, &second, 0) == 0 && compare_exactly(&first, &second, 1) == 0 &&
           compare_exactly(&first, &second, 2) == 0;
}

/* Keeps the hash table at most half full. */
static bool make_room(node_table *nodes)
{
    if (2 * nodes->list.count < nodes->by_place.size)
        return true;
    const size_t size = nodes->by_place.size ? 2 * nodes->by_place.size : FIRST_SLOT_COUNT;
    const hash_table larger = {ssi_work_take_indices(nodes->work, size), size};
    if (!nodes->recent)
        nodes->recent = ssi_work_take_indices(nodes->work, RECENT_COUNT);
    if (!larger.slots || !nodes->recent)
        return false;
    for (uint32_t i = 0; i < nodes->list.count; ++i) {
        if (!work_goes_on(nodes->work))
            return false;
        *hash_table_find(&larger, hash_position(nodes->list.items[i].xyz), NULL, NULL) = i;
    }
    ssi_work_give(nodes->work, nodes->by_place.slots);
    nodes->by_place = larger;
    return true;
}

typedef struct node_search {
    const node_table *nodes;
    const mesh_node *node;
} node_search;

static bool is_sought_node(const void *sought, uint32_t index)
{
    const node_search *search = sought;
    return same_place(search->nodes->scene, &search->nodes->list.items[index], search->node);
}

static uint32_t find_or_add(node_table *nodes, const mesh_node *node)
{
    uint32_t *slot = hash_table_find(&nodes->by_place, hash_position(node->xyz), is_sought_node,
                                     &(node_search){nodes, node});
    if (*slot != HASH_EMPTY)
        nodes->list.items[*slot].unrounded |= node->unrounded;
    else if (WORK_PUSH(nodes->work, nodes->list, *node))
        *slot = (uint32_t)nodes->list.count - 1;
    return *slot;
}

uint32_t ssi_node_number(node_table *nodes, node_name name)
{
    if (!make_room(nodes))
        return NO_INDEX;
    uint32_t *recent = &nodes->recent[(name.by[0] + 37 * name.by[1] + 101 * name.by[2]) % RECENT_COUNT];
    const node_name *known = *recent == NO_INDEX ? NULL : &nodes->list.items[*recent].name;
    if (!known || known->kind != name.kind || memcmp(known->by, name.by, sizeof name.by) != 0) {
        const mesh_node node = ssi_node_locate(nodes->scene, name);
        *recent = find_or_add(nodes, &node);
    }
    return *recent;
}

int ssi_node_compare(const node_table *nodes, uint32_t a, uint32_t b, int axis)
{
    const mesh_node *first = &nodes->list.items[a], *second = &nodes->list.items[b];
    /* Rounding never reverses an order. */
    if (first->xyz[axis] != second->xyz[axis] || a == b ||
        (first->unrounded & second->unrounded & (1U << axis)))
        return sign_of(first->xyz[axis] - second->xyz[axis]);
    exact_point points[2];
    ssi_node_exactly(nodes->scene, first, &points[0]);
    ssi_node_exactly(nodes->scene, second, &points[1]);
    return compare_exactly(&points[0], &points[1], axis);
}

int ssi_node_axis(const node_table *nodes, uint32_t a, uint32_t b)
{
    int axis = dominant_axis(sub(node_position(nodes, a), node_position(nodes, b)));
    for (int tried = 1; tried < 3 && ssi_node_compare(nodes, a, b, axis) == 0; ++tried)
        axis = after(axis);
    return axis;
}

int ssi_exact_turn(const exact_point *a, const exact_point *b, const exact_point *c, int axis)
{
    const int column[3] = {after(axis), before(axis), 3};
    exact sum, term;
    ssi_exact_set(&sum, 0);
    for (int k = 0; k < 3; ++k) {
        const int i = column[after(k)], j = column[before(k)];
        ssi_exact_minor(&term, &b->at[i], &c->at[j], &b->at[j], &c->at[i]);
        ssi_exact_multiply(&term, &term, &a->at[column[k]]);
        ssi_exact_add(&sum, &sum, &term);
    }
    return sum.sign;
}

static bool is_named_on(const mesh_scene *scene, const mesh_node *node, const uint32_t edge[2])
{
    if (node->unrounded == ALL_UNROUNDED && (same_position(node->xyz, scene_vertex(scene, edge[0])) ||
                                             same_position(node->xyz, scene_vertex(scene, edge[1]))))
        return true;
    return (is_on_edge(&node->name) && same_edge(scene, node->name.by, edge)) ||
           (node->name.kind == NODE_CROSSING && same_edge(scene, node->name.by + 2, edge));
}

/* Whether their names alone put three nodes on one edge, which is how most come to lie in a line. */
static bool share_an_edge(const mesh_scene *scene, const mesh_node *const three[3])
{
    for (int i = 0; i < 3; ++i) {
        const node_name *name = &three[i]->name;
        const int edges = is_on_edge(name) + (name->kind == NODE_CROSSING);
        for (int e = 0; e < edges; ++e) {
            if (is_named_on(scene, three[after(i)], name->by + 2 * e) &&
                is_named_on(scene, three[before(i)], name->by + 2 * e))
                return true;
        }
    }
    return false;
}

static int turn_exactly(const mesh_scene *scene, const mesh_node *const three[3], int axis)
{
    exact_point points[3];
    for (int i = 0; i < 3; ++i)
        ssi_node_exactly(scene, three[i], &points[i]);
    return ssi_exact_turn(&points[0], &points[1], &points[2], axis);
}

int ssi_node_turn(const node_table *nodes, uint32_t a, uint32_t b, uint32_t c, int axis)
{
    if (a == b || b == c || c == a)
        return 0;
    const mesh_node *const three[3] = {&nodes->list.items[a], &nodes->list.items[b], &nodes->list.items[c]};
    const double *p = three[0]->xyz, *q = three[1]->xyz, *r = three[2]->xyz;
    const unsigned unrounded = three[0]->unrounded & three[1]->unrounded & three[2]->unrounded;
    if ((unrounded | (1U << axis)) == ALL_UNROUNDED)
        return ssi_orient_2d(p, q, r, axis);
    const int x = after(axis), y = before(axis);
    const int sign = ssi_rough_turn(p, q, r, rounding_of(fabs(p[x]) + fabs(q[x]) + fabs(r[x])),
                                    rounding_of(fabs(p[y]) + fabs(q[y]) + fabs(r[y])), axis);
    if (sign != 0)
        return sign;
    for (int k = 0; k < 3; ++k) {
        if (k != axis && (unrounded & (1U << k)) && p[k] == q[k] && p[k] == r[k])
            return 0;
    }
    return share_an_edge(nodes->scene, three) ? 0 : turn_exactly(nodes->scene, three, axis);
}

int ssi_rough_turn(const double a[3], const double b[3], const double c[3], double x_error, double y_error,
                   int axis)
{
    const int x = after(axis), y = before(axis);
    const double ux = b[x] - a[x], uy = b[y] - a[y], vx = c[x] - a[x], vy = c[y] - a[y];
    const double bound = 2 * x_error * (fabs(uy) + fabs(vy)) + 2 * y_error * (fabs(ux) + fabs(vx)) +
                         8 * x_error * y_error + PREDICATE_ROUND_OFF * (fabs(ux * vy) + fabs(uy * vx));
    const double area = ux * vy - uy * vx;
    return fabs(area) > bound ? sign_of(area) : 0;
}
