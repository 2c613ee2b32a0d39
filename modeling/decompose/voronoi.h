/* Between sampling the holes and tracing their bisectors. */
#ifndef SSI_MODELING_DECOMPOSE_VORONOI_H
#define SSI_MODELING_DECOMPOSE_VORONOI_H

#include "kernel/mesh/delaunay.h"
#include "modeling/decompose/region.h"

/* A Delaunay triangulation of points on the holes, in scaled coordinates. */
typedef struct labelled_plane {
    delaunay plane;
    ARRAY_OF(int) tiles; /* Of each node. */
} labelled_plane;

/* Fills the walls. False if the call must stop. */
bool ssi_voronoi_trace(region *context, const labelled_plane *mesh);

#endif
