/* The adaptive triangulation of a smooth surface, by recursive bisection. Whether an edge is halved depends
 * on that edge alone, so neighbours agree and no crack opens, not even at a seam. */
#ifndef SSI_MESH_SMOOTH_FACETS_H
#define SSI_MESH_SMOOTH_FACETS_H

#include "kernel/mesh/workspace.h"
#include "kernel/surface/surface.h"
#include "ssi/intersect.h"

typedef struct facet_corner {
    double xyz[3];
    double uv[2];
    float bend[2]; /* A step (du, dv) from here sags by at most about bend[0] du^2 + bend[1] dv^2. */
} facet_corner;

typedef struct facet {
    facet_corner corner[3]; /* Anticlockwise in (u, v). */
    float sag[3];           /* How far the surface may be from side k. */
    float bulge;            /* How far it is from the centroid; negative until it is needed. */
} facet;

typedef ARRAY_OF(facet) facet_list;

/* A line of the domain that is one point in space. */
typedef struct facet_pole {
    int axis; /* This parameter is `at`; the other is free. */
    double at;
    vec3 xyz;
} facet_pole;

typedef struct faceting {
    workspace *work;
    const ssi_surface *surface;
    ssi_surface *fitted; /* Stands in for a surface that does not know its seams and poles. */
    ARRAY_OF(facet_pole) poles;
    facet_list facets;
    double least_curvature; /* Flatter places are refined as if they had this, which keeps facets short. */
    size_t evaluations;
} faceting;

/* Makes the first, coarse facets. After any outcome, free `fitted`. The error is set unless the workspace
 * has failed. */
ssi_status ssi_facets_start(faceting *skin, workspace *work, const ssi_surface *surface,
                            double least_curvature, const ssi_options *options, ssi_error *error);

/* Bisects the facets until they are within about `chord` of the surface. If that takes more than `limit`
 * facets, or fails, it changes nothing and is false. */
bool ssi_facets_refine(faceting *skin, double chord, size_t limit);

/* The pole that a point of the domain is on, or NULL. */
const facet_pole *ssi_facets_pole(const faceting *skin, const double uv[2]);

/* The parameters of the point with these barycentric weights. */
void ssi_facet_parameters(const faceting *skin, const facet *face, const double weights[3], double uv[2]);

/* The parameters at both ends of a segment in a facet. */
void ssi_facet_place_segment(const faceting *skin, const facet *face, const double ends[6], double uv[2][2]);

static inline vec3 surface_point(const ssi_surface *surface, const double uv[2])
{
    double xyz[3];
    ssi_surface_evaluate(surface, uv[0], uv[1], xyz, NULL, NULL);
    return vec3_load(xyz);
}

static inline double axis_width(const surface_axis *axis)
{
    return axis_high(axis) - axis_low(axis);
}

static inline double surface_size(const ssi_surface *surface)
{
    return box_diagonal(surface->tree[0].box);
}

#endif
