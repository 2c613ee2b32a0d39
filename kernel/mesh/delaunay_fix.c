/* Forcing segments into a triangulation, and telling inside from outside. */
#include "kernel/mesh/delaunay.h"

#include <limits.h>

static const obstacle NO_OBSTACLE = {NONE, NONE};

typedef struct segment_ends {
    int from, to;
} segment_ends;

static int side_of_segment(const delaunay *plane, segment_ends ends, int node)
{
    return plane_turn(node_at(plane, ends.from), node_at(plane, ends.to), node_at(plane, node));
}

static int search_edges(const delaunay *plane, int from, int to)
{
    for (int edge = 0; edge < (int)plane->edges.count; ++edge)
        if (edge_from(plane, edge) == from && edge_to(plane, edge) == to)
            return edge;
    return NONE;
}

/* The half-edge between two nodes, or NONE. One that starts on the frame must exist. */
static int find_edge(const delaunay *plane, int from, int to)
{
    if (from < FRAME_NODES)
        return to < FRAME_NODES ? search_edges(plane, from, to)
                                : edge_twin(plane, find_edge(plane, to, from));
    const int first = plane->nodes.items[from].edge;
    int edge = first;
    do {
        if (edge_to(plane, edge) == to)
            return edge;
        edge = edge_turned(plane, edge);
    } while (edge != first);
    return NONE;
}

/* The half-edge out of the segment's start that runs along it, or is the last before it, counter-clockwise.
 */
static int find_departure(const delaunay *plane, segment_ends ends)
{
    int edge = plane->nodes.items[ends.from].edge;
    while (side_of_segment(plane, ends, edge_to(plane, edge)) > 0 ||
           side_of_segment(plane, ends, edge_apex(plane, edge)) <= 0)
        edge = edge_turned(plane, edge);
    return edge;
}

static void queue_ends(delaunay *plane, int edge)
{
    (void)ARRAY_PUSH(plane->memory, plane->pending, edge_from(plane, edge));
    (void)ARRAY_PUSH(plane->memory, plane->pending, edge_to(plane, edge));
}

/* Queues the two nodes of each edge that crosses the segment, unless something is in its way. */
static obstacle list_crossings(delaunay *plane, segment_ends ends)
{
    const int departure = find_departure(plane, ends);
    if (side_of_segment(plane, ends, edge_to(plane, departure)) == 0)
        return (obstacle){edge_to(plane, departure), NONE};
    for (int edge = edge_after(departure);;) {
        if (edge_is_fixed(plane, edge))
            return (obstacle){NONE, edge};
        queue_ends(plane, edge);
        const int twin = edge_twin(plane, edge);
        const int apex = edge_apex(plane, twin);
        if (apex == ends.to)
            return NO_OBSTACLE;
        const int side = side_of_segment(plane, ends, apex);
        if (side == 0)
            return (obstacle){apex, NONE};
        edge = side > 0 ? edge_after(twin) : edge_before(twin);
    }
}

/* Sloan's method: in each pass at least one of the crossing edges can be flipped, and in the end none is
 * left. */
static void flip_crossings(delaunay *plane, segment_ends ends)
{
    int *pairs = plane->pending.items;
    for (size_t count = plane->pending.count; count > 0;) {
        size_t left = 0;
        for (size_t i = 0; i < count; i += 2) {
            int edge = find_edge(plane, pairs[i], pairs[i + 1]);
            if (ssi_delaunay_may_flip(plane, edge)) {
                ssi_delaunay_flip(plane, edge);
                edge = edge_after(edge);
            }
            const int from = edge_from(plane, edge);
            const int to = edge_to(plane, edge);
            if (side_of_segment(plane, ends, from) * side_of_segment(plane, ends, to) < 0) {
                pairs[left++] = from;
                pairs[left++] = to;
            }
        }
        count = left;
    }
}

obstacle ssi_delaunay_fix(delaunay *plane, int from, int to, int segment, int rise)
{
    int edge = find_edge(plane, from, to);
    if (edge == NONE) {
        const obstacle found = list_crossings(plane, (segment_ends){from, to});
        const bool clear = found.node == NONE && found.edge == NONE && !plane->memory->failed;
        if (clear)
            flip_crossings(plane, (segment_ends){from, to});
        plane->pending.count = 0;
        if (!clear)
            return found;
        edge = find_edge(plane, from, to);
    }
    half_edge *along = &plane->edges.items[edge];
    half_edge *against = &plane->edges.items[along->twin];
    if (along->segment == NONE)
        along->segment = against->segment = segment;
    along->rise += rise;
    against->rise -= rise;
    return NO_OBSTACLE;
}

void ssi_delaunay_release(delaunay *plane, int edge)
{
    half_edge *along = &plane->edges.items[edge];
    half_edge *against = &plane->edges.items[along->twin];
    along->segment = against->segment = NONE;
    along->rise = against->rise = 0;
}

void ssi_delaunay_wind(delaunay *plane)
{
    static const int UNKNOWN = INT_MIN;
    delaunay_triangle *triangles = plane->triangles.items;
    for (size_t t = 0; t < plane->triangles.count; ++t)
        triangles[t].winding = UNKNOWN;
    const int outside = plane->nodes.items[0].edge / 3;
    triangles[outside].winding = 0;
    (void)ARRAY_PUSH(plane->memory, plane->pending, outside);
    while (plane->pending.count > 0) {
        const int triangle = plane->pending.items[--plane->pending.count];
        for (int k = 0; k < 3; ++k) {
            const half_edge *edge = &plane->edges.items[3 * triangle + k];
            if (edge->twin == NONE || triangles[edge->twin / 3].winding != UNKNOWN)
                continue;
            triangles[edge->twin / 3].winding = triangles[triangle].winding - edge->rise;
            (void)ARRAY_PUSH(plane->memory, plane->pending, edge->twin / 3);
        }
    }
}
