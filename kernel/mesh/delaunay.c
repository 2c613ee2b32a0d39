/* Inserting nodes and flipping edges. */
#include "kernel/mesh/delaunay.h"

#include <math.h>

/* A node must lie inside a circle by this share of the test's terms, so that ties flip nothing. */
static const double CIRCLE_TIE = 1e-10;

/* Under a varying metric flips may go round in circles, so there are at most this many tests for an edge. */
enum {
    TESTS_PER_EDGE = 24,
    STEPS_PER_TEST = 4, /* For the watch, as is the next. */
    STEPS_PER_NODE = 256
};

static half_edge loose_edge(int from, int twin)
{
    return (half_edge){from, twin, NONE, 0};
}

/* Returns its first half-edge; the edges are left to the caller. */
static int add_triangle(delaunay *plane, int winding)
{
    for (int k = 0; k < 3; ++k)
        if (!ARRAY_PUSH(plane->memory, plane->edges, loose_edge(0, NONE)))
            return NONE;
    if (!ARRAY_PUSH(plane->memory, plane->triangles, (delaunay_triangle){winding, 0}))
        return NONE;
    return (int)plane->edges.count - 3;
}

/* Puts a half-edge into a slot, and tells its twin, its node and its triangle. */
static void place_edge(delaunay *plane, int slot, half_edge edge)
{
    plane->edges.items[slot] = edge;
    if (edge.twin != NONE)
        plane->edges.items[edge.twin].twin = slot;
    plane->nodes.items[edge.from].edge = slot;
    plane->triangles.items[slot / 3].mark = 0;
}

bool ssi_delaunay_reset(delaunay *plane, const double low[2], const double high[2])
{
    static const int corners[6] = {0, 1, 2, 0, 2, 3};
    static const int twins[6] = {NONE, NONE, 3, 2, NONE, NONE};
    plane->nodes.count = plane->edges.count = plane->triangles.count = plane->pending.count = 0;
    plane->dice = 1;
    for (int k = 0; k < FRAME_NODES; ++k) {
        const delaunay_node corner = {.at = {k == 1 || k == 2 ? high[0] : low[0], k < 2 ? low[1] : high[1]}};
        if (!ARRAY_PUSH(plane->memory, plane->nodes, corner))
            return false;
    }
    for (int k = 0; k < 2; ++k)
        if (add_triangle(plane, 0) == NONE)
            return false;
    for (int k = 0; k < 6; ++k)
        place_edge(plane, k, loose_edge(corners[k], twins[k]));
    return true;
}

static int side_of_edge(const delaunay *plane, int edge, const double at[2])
{
    return plane_turn(node_at(plane, edge_from(plane, edge)), node_at(plane, edge_to(plane, edge)), at);
}

/* The edges are tried from a pseudo-random one, as a fixed order can circle where edges are not Delaunay. */
int ssi_delaunay_locate(delaunay *plane, const double at[2], int start, bool fenced)
{
    int triangle = start;
    int entry = NONE;
    for (;;) {
        plane->dice = plane->dice * 1664525U + 1013904223U;
        int edge = 3 * triangle + (int)((plane->dice >> 16) % 3);
        int tried = 0;
        for (; tried < 3 && (edge == entry || side_of_edge(plane, edge, at) >= 0); ++tried)
            edge = edge_after(edge);
        if (tried == 3)
            return triangle;
        entry = edge_twin(plane, edge);
        if (entry == NONE || (fenced && edge_is_fixed(plane, edge)))
            return NONE;
        triangle = entry / 3;
    }
}

static bool is_kept(const delaunay *plane, int edge)
{
    return edge_twin(plane, edge) == NONE || edge_is_fixed(plane, edge);
}

static bool is_convex(const delaunay *plane, int edge)
{
    const double *left = node_at(plane, edge_apex(plane, edge));
    const double *right = node_at(plane, edge_apex(plane, edge_twin(plane, edge)));
    return plane_turn(right, left, node_at(plane, edge_from(plane, edge))) > 0 &&
           plane_turn(left, right, node_at(plane, edge_to(plane, edge))) > 0;
}

bool ssi_delaunay_may_flip(const delaunay *plane, int edge)
{
    return !is_kept(plane, edge) && is_convex(plane, edge);
}

/* (a, b, c) and (b, a, d) become (a, d, c) and (b, c, d). The slots of `edge` and its twin then hold the
 * edges opposite c and d that start at a and b, and the slots after them the new diagonal. */
void ssi_delaunay_flip(delaunay *plane, int edge)
{
    const int twin = edge_twin(plane, edge);
    const half_edge b_to_c = plane->edges.items[edge_after(edge)];
    const half_edge a_to_d = plane->edges.items[edge_after(twin)];
    place_edge(plane, edge, a_to_d);
    place_edge(plane, twin, b_to_c);
    place_edge(plane, edge_after(edge), loose_edge(edge_apex(plane, twin), edge_after(twin)));
    place_edge(plane, edge_after(twin), loose_edge(edge_apex(plane, edge), edge_after(edge)));
}

/* Whether the node across the edge is inside the circle round its triangle, in the four nodes' mean metric.
 */
static bool breaks_circle(const delaunay *plane, int edge)
{
    const delaunay_node *nodes = plane->nodes.items;
    const delaunay_node *across = &nodes[edge_apex(plane, edge_twin(plane, edge))];
    metric sum = across->size;
    double to[3][2];
    for (int k = 0; k < 3; ++k) {
        const delaunay_node *corner = &nodes[edge_from(plane, edge - edge % 3 + k)];
        sum = (metric){sum.uu + corner->size.uu, sum.uv + corner->size.uv, sum.vv + corner->size.vv};
        to[k][0] = corner->at[0] - across->at[0];
        to[k][1] = corner->at[1] - across->at[1];
    }
    double determinant = 0;
    double magnitude = 0;
    for (int k = 0; k < 3; ++k) {
        const double *next = to[(k + 1) % 3];
        const double *last = to[(k + 2) % 3];
        const double term = metric_product(sum, to[k], to[k]) * (next[0] * last[1] - next[1] * last[0]);
        determinant += term;
        magnitude += fabs(term);
    }
    return determinant > CIRCLE_TIE * magnitude;
}

static bool wants_flip(const delaunay *plane, int edge)
{
    return !is_kept(plane, edge) && breaks_circle(plane, edge) && is_convex(plane, edge);
}

static void queue_edge(delaunay *plane, int edge)
{
    (void)ARRAY_PUSH(plane->memory, plane->pending, edge);
}

/* The pending edges are opposite a new node. Each flip gives that node one more edge, so this ends. */
static void settle_round_node(delaunay *plane)
{
    while (plane->pending.count > 0) {
        const int edge = plane->pending.items[--plane->pending.count];
        if (!wants_flip(plane, edge))
            continue;
        const int twin = edge_twin(plane, edge);
        ssi_delaunay_flip(plane, edge);
        queue_edge(plane, edge);
        queue_edge(plane, edge_before(twin));
    }
}

void ssi_delaunay_relax(delaunay *plane)
{
    for (int edge = 0; edge < (int)plane->edges.count; ++edge)
        if (edge < edge_twin(plane, edge) && !edge_is_fixed(plane, edge))
            queue_edge(plane, edge);
    for (size_t tests = TESTS_PER_EDGE * plane->edges.count;
         tests > 0 && plane->pending.count > 0 && watch_goes_on(plane->memory->hook, STEPS_PER_TEST);
         --tests) {
        const int edge = plane->pending.items[--plane->pending.count];
        if (!wants_flip(plane, edge))
            continue;
        const int twin = edge_twin(plane, edge);
        ssi_delaunay_flip(plane, edge);
        queue_edge(plane, edge);
        queue_edge(plane, edge_before(edge));
        queue_edge(plane, twin);
        queue_edge(plane, edge_before(twin));
    }
    plane->pending.count = 0;
}

/* Replaces the one or two triangles inside a ring of half-edges by a fan from a new node. If the
 * edge between two triangles was a segment, its halves are the spokes to corners 0 and 2. */
static int fill_ring(delaunay *plane, delaunay_node node, const int *ring, int count, int segment)
{
    const int winding = plane->triangles.items[ring[0] / 3].winding;
    int first[4] = {ring[0] - ring[0] % 3, ring[2] - ring[2] % 3};
    half_edge rim[4];
    for (int k = 0; k < count; ++k)
        rim[k] = plane->edges.items[ring[k]];
    for (int k = count - 2; k < count; ++k) {
        first[k] = add_triangle(plane, winding);
        if (first[k] == NONE)
            return NONE;
    }
    const int centre = (int)plane->nodes.count;
    if (!ARRAY_PUSH(plane->memory, plane->nodes, node))
        return NONE;
    for (int k = 0; k < count; ++k) {
        const int next = (k + 1) % count;
        place_edge(plane, first[k], rim[k]);
        const int spoke = next % 2 == 0 ? segment : NONE;
        place_edge(plane, first[k] + 1, (half_edge){rim[next].from, first[next] + 2, spoke, 0});
        place_edge(plane, first[next] + 2, (half_edge){centre, first[k] + 1, spoke, 0});
        queue_edge(plane, first[k]);
    }
    settle_round_node(plane);
    return centre;
}

int ssi_delaunay_split(delaunay *plane, delaunay_node node, int edge)
{
    const int twin = edge_twin(plane, edge);
    if (twin == NONE)
        return NONE;
    const int ring[4] = {edge_after(edge), edge_before(edge), edge_after(twin), edge_before(twin)};
    for (int k = 0; k < 4; ++k)
        if (side_of_edge(plane, ring[k], node.at) <= 0)
            return NONE;
    return fill_ring(plane, node, ring, 4, plane->edges.items[edge].segment);
}

int ssi_delaunay_insert(delaunay *plane, delaunay_node node, int triangle)
{
    const int ring[3] = {3 * triangle, 3 * triangle + 1, 3 * triangle + 2};
    for (int k = 0; k < 3; ++k) {
        const double *corner = node_at(plane, edge_from(plane, ring[k]));
        if (corner[0] == node.at[0] && corner[1] == node.at[1])
            return edge_from(plane, ring[k]);
    }
    for (int k = 0; k < 3; ++k)
        if (side_of_edge(plane, ring[k], node.at) == 0)
            return edge_is_fixed(plane, ring[k]) ? NONE : ssi_delaunay_split(plane, node, ring[k]);
    return fill_ring(plane, node, ring, 3, NONE);
}

/* In their own order, points along a curve would each flip the edges of all before them. */
bool ssi_delaunay_insert_all(delaunay *plane, const delaunay_node *nodes, size_t count, int *numbers)
{
    size_t stride = 1;
    while (stride < count)
        stride *= 2;
    for (size_t first = 0; stride > 0; stride /= 2, first = stride) {
        for (size_t i = first; i < count; i += 2 * stride) {
            const int start = i == 0 ? 0 : plane->nodes.items[numbers[i - stride]].edge / 3;
            const int triangle = ssi_delaunay_locate(plane, nodes[i].at, start, false);
            numbers[i] = triangle == NONE ? NONE : ssi_delaunay_insert(plane, nodes[i], triangle);
            if (numbers[i] == NONE || !watch_goes_on(plane->memory->hook, STEPS_PER_NODE))
                return false;
        }
    }
    return !plane->memory->failed;
}
