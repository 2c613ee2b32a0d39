/* Triangle meshes: exact intersection, remeshing along the line and Booleans, and the triangulated route for
 * smooth surfaces. A mesh never changes, so threads may share it.
 *
 * A mesh may be open, non-manifold, in many shells or a soup. Vertices with equal coordinates are one vertex,
 * and triangles without area are passed over. Between meshes every decision is exact, whatever the tolerance.
 *
 * A curve on a mesh has degree 1, and lists the triangles of each segment in place of a p-curve. In all calls
 * `options` may be NULL, and what is returned comes from its allocator and is NULL on failure. */
#ifndef SSI_MESH_H
#define SSI_MESH_H

#include "ssi/base.h"
#include "ssi/boolean.h"
#include "ssi/intersect.h"
#include "ssi/trim.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_mesh ssi_mesh;

/** A view of a mesh as plain arrays; it owns nothing. */
typedef struct ssi_triangles {
    size_t vertex_count;
    const double *points; /**< xyz of each vertex. */
    size_t triangle_count;
    const uint32_t *corners; /**< Three vertices for each triangle, anticlockwise about its normal. */
    const uint32_t *tags; /**< A number for each triangle, such as its face, that its pieces keep; or NULL. */
} ssi_triangles;

/** Checks and copies the arrays. Indices stay as they are given. A mesh may be empty. */
SSI_API ssi_status ssi_mesh_create(const ssi_triangles *triangles, const ssi_options *options,
                                   ssi_mesh **mesh, ssi_error *error);

/** A copy that is moved by a vector. */
SSI_API ssi_status ssi_mesh_create_moved(const ssi_mesh *original, const double by[3],
                                         const ssi_options *options, ssi_mesh **mesh, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_mesh_free(ssi_mesh *mesh);

/** The arrays belong to the mesh. */
SSI_API const ssi_triangles *ssi_mesh_triangles(const ssi_mesh *mesh);

/** The box of the vertices; all zero if there are none. */
SSI_API void ssi_mesh_box(const ssi_mesh *mesh, double low[3], double high[3]);

typedef struct ssi_mesh_measures {
    double area;
    double volume;             /**< Positive where the normals point out; zero unless the mesh is closed. */
    size_t shells;             /**< Sets of triangles that are joined by edges. */
    size_t open_edges;         /**< Edges that are used more often in one direction than in the other. */
    size_t non_manifold_edges; /**< Edges of more than two triangles. */
    bool closed;               /**< No edge is open, so the mesh bounds a volume. */
} ssi_mesh_measures;

SSI_API ssi_status ssi_mesh_measure(const ssi_mesh *mesh, const ssi_options *options,
                                    ssi_mesh_measures *measures, ssi_error *error);

/** Intersects two meshes. Vertices lie only at ends, at branches and where the kind of contact changes.
 * Free the result with ssi_result_free(). */
SSI_API ssi_status ssi_mesh_intersect(const ssi_mesh *a, const ssi_mesh *b, const ssi_options *options,
                                      ssi_result **result, ssi_error *error);

/** Intersects a mesh with itself. The vertices and edges that triangles share are not intersections. */
SSI_API ssi_status ssi_mesh_self_intersect(const ssi_mesh *mesh, const ssi_options *options,
                                           ssi_result **result, ssi_error *error);

/** Intersects a mesh with the unbounded plane ax + by + cz + d = 0, given as {a, b, c, d}, exactly. The
 * plane is operand B, with the parameters of ssi_section_plane(). */
SSI_API ssi_status ssi_mesh_section(const ssi_mesh *mesh, const double plane[4], const ssi_options *options,
                                    ssi_result **result, ssi_error *error);

/** Intersects a mesh, as operand A, with a smooth surface. The polylines keep within the tolerance of both,
 * and have a p-curve on the surface. Coverage is as for ssi_intersect_triangulated(). */
SSI_API ssi_status ssi_mesh_intersect_surface(const ssi_mesh *mesh, const ssi_surface *surface,
                                              const ssi_options *options, ssi_result **result,
                                              ssi_error *error);

/** As ssi_mesh_intersect_surface(), with the surface as operand A. */
SSI_API ssi_status ssi_surface_intersect_mesh(const ssi_surface *surface, const ssi_mesh *mesh,
                                              const ssi_options *options, ssi_result **result,
                                              ssi_error *error);

typedef enum ssi_curve_form {
    SSI_CURVES_SPLINE = 0,
    SSI_CURVES_LINEAR = 1
} ssi_curve_form;

/** Intersects two surfaces by the method of Jean and Hamann: it intersects their triangulations and refines
 * the lines onto the true curves. `search_tolerance`, if set, is how far a triangle may lie from its surface.
 * The result is SSI_COVERAGE_SAMPLED at best, as a smaller feature may be missing. Where a line cannot be
 * refined, as at a tangency, the call gives SSI_INCOMPLETE. Otherwise as ssi_intersect(). */
SSI_API ssi_status ssi_intersect_triangulated(const ssi_surface *a, const ssi_surface *b, ssi_curve_form form,
                                              const ssi_options *options, ssi_result **result,
                                              ssi_error *error);

/** Remeshes both meshes so that their intersection is made of edges and vertices of both. No surface moves,
 * and a closed mesh stays closed.
 * @param remeshed  Receives the new A and the new B. Free each with ssi_mesh_free(). */
SSI_API ssi_status ssi_mesh_imprint(const ssi_mesh *a, const ssi_mesh *b, const ssi_options *options,
                                    ssi_mesh *remeshed[2], ssi_error *error);

/** Remeshes A along its intersection with B and keeps the parts on one side, which may be none. Parts
 * that lie in B count as front. It is SSI_BAD_INPUT if B ends inside A so that one part lies on both sides.
 */
SSI_API ssi_status ssi_mesh_trim(const ssi_mesh *a, const ssi_mesh *b, ssi_keep keep,
                                 const ssi_options *options, ssi_mesh **trimmed, ssi_error *error);

/** A Boolean of the volumes that two closed meshes bound; the answer may be empty. An open mesh is
 * SSI_BAD_INPUT. The answer is checked to be closed: if it is not, the call gives SSI_INCOMPLETE, a message
 * with the place, and no mesh. */
SSI_API ssi_status ssi_mesh_boolean(const ssi_mesh *a, const ssi_mesh *b, ssi_boolean_operation operation,
                                    const ssi_options *options, ssi_mesh **solid, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
