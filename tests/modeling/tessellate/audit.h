/* Measuring a mesh without the tessellator's help. The benchmark holds the peer to the same measure. */
#ifndef SSI_TESTS_MODELING_TESSELLATE_AUDIT_H
#define SSI_TESTS_MODELING_TESSELLATE_AUDIT_H

#include "ssi/tessellate.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct audit_surface {
    void (*evaluate)(const void *user, const double uv[2], double point[3], double du[3], double dv[3]);
    const void *user;
    double domain[2][2];
} audit_surface;

/* The greatest distance to the surface from a lattice of points on each triangle, `steps` to an edge.
 * @param parameters  u and v of each vertex. */
double audit_deviation(const audit_surface *surface, const ssi_triangles *mesh, const double *parameters,
                       int steps);

typedef struct mesh_audit {
    double deviation;
    double excess; /* The most by which a face's measured deviation exceeds the one that it reports. */
    double area, volume;
    size_t against_normal; /* Triangles that face away from the normals at their corners. */
    size_t open_edges;     /* After rounding to floats. */
    size_t non_manifold_edges;
    size_t collapsed; /* Triangles with two corners that are one after rounding. */
} mesh_audit;

/* False when memory runs out. */
bool audit_tessellation(const ssi_model *model, const ssi_tessellation *tessellation, int steps,
                        mesh_audit *audit);

#ifdef __cplusplus
}
#endif

#endif
