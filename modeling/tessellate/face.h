/* Meshing one face: its outline in (u, v) is triangulated, and then refined until it meets the tolerance.
 *
 * A face never adds a point to its outline by itself, as its neighbour would not have that point. It appeals
 * to the edge, and is then meshed again, as is the neighbour. */
#ifndef SSI_MODELING_TESSELLATE_FACE_H
#define SSI_MODELING_TESSELLATE_FACE_H

#include "modeling/tessellate/context.h"

typedef struct face_node {
    spot place; /* On the face's own surface. */
    int vertex; /* Of the whole mesh; NONE inside the face. */
    double gap; /* From `place` to that vertex. */
} face_node;

/* A segment of the outline. */
typedef struct face_segment {
    const ssi_coedge *coedge;
    double range[2]; /* Of the p-curve's parameter, in the loop's direction. */
    int nodes[2];
    bool appealed;
} face_segment;

/* What is left to fix of a segment. */
typedef struct face_leg {
    int from, to, segment, rise;
} face_leg;

/* The arrays keep their memory from one face to the next. */
typedef struct face_work {
    tessellation_context *context;
    const ssi_face *face;
    face_surface *surface;
    int appeals; /* The face's earlier rounds. */
    bool may_appeal;
    bool appealed;
    delaunay plane;
    ARRAY_OF(face_node) nodes; /* By the plane's numbers. */
    ARRAY_OF(face_segment) segments;
    ARRAY_OF(face_triangle) fillers; /* They close the gaps where a segment had to make a detour. */
    ARRAY_OF(double) distances;      /* Of each triangle of the plane, once it has been accepted. */

    /* Scratch. */
    ARRAY_OF(face_node) outline;
    ARRAY_OF(delaunay_node) outline_nodes;
    ARRAY_OF(int) numbers;
    ARRAY_OF(face_leg) legs;
    ARRAY_OF(int) front;
} face_work;

enum {
    CREASE_SEGMENT = -2 /* The number of every fixed edge that lies along a crease, and not on the outline. */
};

static inline bool edge_is_outline(const delaunay *plane, int edge)
{
    return plane->edges.items[edge].segment >= 0;
}

static inline delaunay_node node_of_spot(const spot *place)
{
    return (delaunay_node){{place->uv[0], place->uv[1]}, place->size, NONE};
}

/* Asks for a segment to be halved. False if that cannot be had. */
static inline bool face_appeal(face_work *work, int segment)
{
    face_segment *record = &work->segments.items[segment];
    if (!work->may_appeal || record->coedge->edge == SSI_NO_INDEX)
        return false;
    record->appealed = work->appealed = true;
    return true;
}

/* Triangulates the outline and finds the triangles' winding numbers. False if the call must stop. */
bool ssi_tessellate_outline(face_work *work);

/* Makes the surface's creases fixed edges, so that no triangle lies across one. False if the call must stop.
 */
bool ssi_tessellate_creases(face_work *work);

/* Refines the triangles inside the outline, and fills `distances`. False if the call must stop. */
bool ssi_tessellate_refine(face_work *work);

/* Measures the triangle between three nodes, whose distance then includes their gaps.
 * @param whole  Find the worst place even if the triangle clearly fails.
 * @param limit  Receives the distance that it must keep within. */
reading ssi_tessellate_measure(face_work *work, const int nodes[3], bool whole, double *limit);

/* Meshes every face. False if the call must stop. */
bool ssi_tessellate_faces(tessellation_context *context);

#endif
