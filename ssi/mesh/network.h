/* Where the triangles of a scene meet: segments between nodes, the point and segment topology of Jean and
 * Hamann. Triangles that are neighbours give segments with a node in common, so following nodes is the
 * neighbour tracing of Lo and Wang, and no distance is ever compared. */
#ifndef SSI_MESH_NETWORK_H
#define SSI_MESH_NETWORK_H

#include "kernel/mesh/indices.h"
#include "ssi/mesh/cull.h"
#include "ssi/mesh/node.h"

enum {
    CARRIED_BY_PLANES = 6
};

/* A segment that lies in two triangles, or a single node that does. */
typedef struct mesh_segment {
    uint32_t from, to; /* Nodes, with from <= to. */
    uint32_t triangle[2];
    uint32_t patch; /* The area that it bounds, where the triangles overlap; else NO_INDEX. */
    /* Where the planes cross: 1 if it runs along Na x Nb, else -1. On a patch: 1 if that is to its left,
     * looking against Na, else -1. Otherwise 0. */
    int8_t sense;
    /* Its line: CARRIED_BY_PLANES, or 3 i + k for side k of triangle i. */
    uint8_t carrier;
    /* Where the planes cross and it runs along an edge of triangle i: the side of the other's plane on which
     * that triangle lies. Otherwise 0. */
    int8_t wing[2];
} mesh_segment;

typedef struct mesh_network {
    workspace *work;
    mesh_scene scene;
    node_table nodes;
    ARRAY_OF(mesh_segment) segments;
    uint32_t patch_count;
    /* Once it is settled: each segment of some length under (from, to). A group of equal keys is an edge,
     * with every pair of triangles that holds it. */
    keyed_list edges;
    size_t pairs_tested;
} mesh_network;

/* The network must then stay where it is. `b` may be NULL. */
void ssi_network_start(mesh_network *net, workspace *work, const ssi_triangles *a, const ssi_triangles *b);

/* Adds what two triangles have in common. If they are of one mesh, a vertex or an edge of both is nothing. */
void ssi_network_meet(mesh_network *net, uint32_t a, uint32_t b);

/* Adds what a triangle has in common with the plane of a section. */
void ssi_network_meet_plane(mesh_network *net, uint32_t triangle);

/* Meets A's triangles with B's. */
void ssi_network_meet_across(mesh_network *net, box3 a, box3 b, cull_method method);

/* Meets every two triangles of the scene, which `region` holds. */
void ssi_network_meet_all(mesh_network *net, box3 region);

/* The boxes of all triangles, with their numbers as ids. */
cull_list ssi_scene_boxes(workspace *work, const mesh_scene *scene, const cull_frame *frame);

/* The number of each segment under (triangle, 0) for both of its triangles, sorted. Empty on failure. */
keyed_list ssi_network_by_triangle(const mesh_network *net);

/* Divides the segments until, within any triangle, they meet only at their ends; then lists the edges.
 * False on failure. */
bool ssi_network_settle(mesh_network *net);

static inline void network_add(mesh_network *net, mesh_segment segment)
{
    if (segment.from > segment.to) {
        const uint32_t from = segment.from;
        segment.from = segment.to;
        segment.to = from;
        segment.sense = (int8_t)-segment.sense;
    }
    if (segment.to != NO_INDEX)
        (void)WORK_PUSH(net->work, net->segments, segment);
}

/* Use `index` of the list of edges. */
static inline const mesh_segment *network_use(const mesh_network *net, size_t index)
{
    return &net->segments.items[net->edges.items[index].value];
}

/* Whether a triangle lies in front of (1) or behind (-1) two others that meet in one of its edges, given its
 * side of each one's plane. A convex ridge has a wide front, and a valley a wide back. */
static inline int side_of_wedge(const mesh_scene *scene, const uint32_t wedge[2], const int sides[2])
{
    const int low = sides[0] < sides[1] ? sides[0] : sides[1], high = sides[0] + sides[1] - low;
    return low == high || scene_side(scene, wedge[0], wedge[1]) < 0 ? high : low;
}

#endif
