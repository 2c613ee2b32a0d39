/* Triangles for the faces of a model. Each edge is sampled once for all its faces, so the mesh of a closed
 * shell is closed too. A tessellation never changes, and owns all that its accessors return. */
#ifndef SSI_TESSELLATE_H
#define SSI_TESSELLATE_H

#include "ssi/base.h"
#include "ssi/mesh.h"
#include "ssi/model.h"
#include "ssi/options.h"

#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_tessellation ssi_tessellation;

/** The triangles of one face, with vertices of its own. Its points are those of the whole mesh, bit for bit;
 * one on a seam, a pole or a crease may appear more than once. */
typedef struct ssi_face_mesh {
    ssi_triangles triangles;  /**< Anticlockwise about the face's normal. It has no tags. */
    const double *normals;    /**< The face's unit normal at each vertex, out of a solid. */
    const double *parameters; /**< u and v of each vertex. */
    double deviation;         /**< Measured: how far its triangles lie from the surface, at most. */
} ssi_face_mesh;

/** The polyline of one edge, from its start to its end. */
typedef struct ssi_edge_mesh {
    size_t count;
    const uint32_t *vertices; /**< Of the whole mesh. */
} ssi_edge_mesh;

/** Tessellates every face.
 *
 * An edge that lies more than half the chord tolerance from a face's surface cannot be met by both: the mesh
 * follows the edge, and the face's `deviation` may then be that gap plus half the tolerance.
 *
 * @param chord    How far a triangle may lie from its surface, and a polyline from its edge. Zero selects
 *                 1/1000 of the diagonal of the model's box.
 * @param angle    About how far an edge may turn in one segment, in radians: from 0.01 to pi / 3.
 *                 It keeps features that are smaller than the chord tolerance. Zero selects pi / 8.
 * @param options  For the allocator and the hooks; may be NULL. `max_work` limits the vertices, by
 *                 default to four million: to need more is SSI_BAD_INPUT. Its tolerances play no part.
 * @param tessellation  Set on SSI_OK and SSI_INCOMPLETE, else NULL. Free it with ssi_tessellation_free().
 * @return SSI_INCOMPLETE, with the worst face in the message, if the tolerance was not met. The mesh is
 *         whole even then. */
SSI_API ssi_status ssi_tessellate(const ssi_model *model, double chord, double angle,
                                  const ssi_options *options, ssi_tessellation **tessellation,
                                  ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_tessellation_free(ssi_tessellation *tessellation);

/** The whole mesh, face after face. Faces share their vertices, and each triangle's tag is its face. Unless
 * the chord tolerance is below their precision, no two vertices round to the same three floats. */
SSI_API const ssi_triangles *ssi_tessellation_triangles(const ssi_tessellation *tessellation);

/** By the model's index; NULL if that is out of range. */
SSI_API const ssi_face_mesh *ssi_tessellation_face(const ssi_tessellation *tessellation, size_t face);
SSI_API const ssi_edge_mesh *ssi_tessellation_edge(const ssi_tessellation *tessellation, size_t edge);

/** The greatest deviation of a face. */
SSI_API double ssi_tessellation_deviation(const ssi_tessellation *tessellation);

#ifdef __cplusplus
}
#endif

#endif
