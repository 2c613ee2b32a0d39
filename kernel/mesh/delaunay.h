/* A constrained Delaunay triangulation of points in a plane, under a metric that may vary between them.
 * Exact signs decide what is valid; the metric only decides what is preferred. */
#ifndef SSI_KERNEL_MESH_DELAUNAY_H
#define SSI_KERNEL_MESH_DELAUNAY_H

#include "kernel/base/memory.h"
#include "kernel/base/watch.h"
#include "kernel/math/predicates.h"

#include <stdint.h>

enum {
    FRAME_NODES = 4, /* The first nodes are the corners of a frame round all others. */
    NONE = -1
};

/* The squared length of (du, dv) is uu du^2 + 2 uv du dv + vv dv^2. */
typedef struct metric {
    double uu, uv, vv;
} metric;

static inline double metric_product(metric m, const double a[2], const double b[2])
{
    return m.uu * a[0] * b[0] + m.uv * (a[0] * b[1] + a[1] * b[0]) + m.vv * a[1] * b[1];
}

static inline double metric_square(metric m, const double from[2], const double to[2])
{
    const double step[2] = {to[0] - from[0], to[1] - from[1]};
    return metric_product(m, step, step);
}

/* a + share (b - a) */
static inline metric metric_between(metric a, metric b, double share)
{
    return (metric){a.uu + share * (b.uu - a.uu), a.uv + share * (b.uv - a.uv), a.vv + share * (b.vv - a.vv)};
}

static inline double distance_from_segment(vec3 point, vec3 from, vec3 to)
{
    const vec3 along = sub(to, from);
    const double share = dot(along, along) > 0 ? dot(sub(point, from), along) / dot(along, along) : 0;
    return distance(point, add_scaled(from, clamp(share, 0, 1), along));
}

/* Exactly: 1 if a, b, c turn counter-clockwise, -1 if clockwise and 0 if they are in line. */
static inline int plane_turn(const double a[2], const double b[2], const double c[2])
{
    const double left = (b[0] - a[0]) * (c[1] - a[1]);
    const double right = (b[1] - a[1]) * (c[0] - a[0]);
    if (sign_is_sure(left - right, PREDICATE_ROUND_OFF * (fabs(left) + fabs(right))))
        return sign_of(left - right);
    return ssi_orient_2d((const double[]){a[0], a[1], 0}, (const double[]){b[0], b[1], 0},
                         (const double[]){c[0], c[1], 0}, 2);
}

typedef struct delaunay_node {
    double at[2];
    metric size;
    int edge; /* Some half-edge that leaves it. */
} delaunay_node;

/* Triangle t has the half-edges 3t, 3t + 1 and 3t + 2, and lies on their left. */
typedef struct half_edge {
    int from;
    int twin;    /* NONE on the frame. */
    int segment; /* The caller's number for a fixed edge; NONE for one that may be flipped. */
    int rise;    /* How often fixed segments run along it, less how often against it. */
} half_edge;

typedef struct delaunay_triangle {
    int winding; /* Set by ssi_delaunay_wind(), and handed on to the triangles that replace it. */
    int mark;    /* The caller's; becomes 0 whenever the triangle changes. */
} delaunay_triangle;

/* Start from zero but for `memory`. When that runs out, memory->failed is set and changes are left out.
 * Work on many nodes also stops once the arena's watch is cancelled. */
typedef struct delaunay {
    arena *memory;
    ARRAY_OF(delaunay_node) nodes;
    ARRAY_OF(half_edge) edges;
    ARRAY_OF(delaunay_triangle) triangles;
    ARRAY_OF(int) pending;
    uint32_t dice;
} delaunay;

static inline int edge_after(int edge)
{
    return edge % 3 == 2 ? edge - 2 : edge + 1;
}

static inline int edge_before(int edge)
{
    return edge % 3 == 0 ? edge + 2 : edge - 1;
}

static inline int edge_from(const delaunay *plane, int edge)
{
    return plane->edges.items[edge].from;
}

static inline int edge_to(const delaunay *plane, int edge)
{
    return edge_from(plane, edge_after(edge));
}

/* The third corner of the triangle on an edge's left. */
static inline int edge_apex(const delaunay *plane, int edge)
{
    return edge_from(plane, edge_before(edge));
}

static inline int edge_twin(const delaunay *plane, int edge)
{
    return plane->edges.items[edge].twin;
}

static inline bool edge_is_fixed(const delaunay *plane, int edge)
{
    return plane->edges.items[edge].segment != NONE;
}

/* The next half-edge, counter-clockwise, out of the same node, which is not on the frame. */
static inline int edge_turned(const delaunay *plane, int edge)
{
    return edge_twin(plane, edge_before(edge));
}

static inline const double *node_at(const delaunay *plane, int node)
{
    return plane->nodes.items[node].at;
}

/* Empties the triangulation, keeping its memory, and spans a frame that every node must lie strictly in. */
bool ssi_delaunay_reset(delaunay *plane, const double low[2], const double high[2]);

/* The triangle that holds a point, by a walk from another. With `fenced`, NONE if a fixed edge is met. */
int ssi_delaunay_locate(delaunay *plane, const double at[2], int start, bool fenced);

/* Adds a node in the triangle that holds it and returns its number, which is that of an old node at the same
 * place if there is one. NONE if it lies on a fixed edge. */
int ssi_delaunay_insert(delaunay *plane, delaunay_node node, int triangle);

/* Adds a node on an edge without a rise, although round-off has put it beside the edge. The halves of a
 * fixed edge stay fixed. NONE if the node is too far off. */
int ssi_delaunay_split(delaunay *plane, delaunay_node node, int edge);

/* Adds nodes of which each tends to lie near the one before, coarse to fine, and writes their numbers. */
bool ssi_delaunay_insert_all(delaunay *plane, const delaunay_node *nodes, size_t count, int *numbers);

/* Whether the edge is not fixed, and is the diagonal of a strictly convex quadrilateral. */
bool ssi_delaunay_may_flip(const delaunay *plane, int edge);

/* Exchanges the diagonal. The same two triangles remain, with other corners. */
void ssi_delaunay_flip(delaunay *plane, int edge);

/* Flips edges until they suit the metric, within a bound on the work. */
void ssi_delaunay_relax(delaunay *plane);

/* What kept a segment out: a node on it, or a fixed edge across it. Both are NONE if nothing did. */
typedef struct obstacle {
    int node;
    int edge;
} obstacle;

/* Makes the segment between two different nodes a fixed edge. One that was fixed keeps its number. */
obstacle ssi_delaunay_fix(delaunay *plane, int from, int to, int segment, int rise);

/* Makes a fixed edge an ordinary one. */
void ssi_delaunay_release(delaunay *plane, int edge);

/* Gives each triangle the winding number of the fixed segments, which must form closed loops, round it. */
void ssi_delaunay_wind(delaunay *plane);

#endif
