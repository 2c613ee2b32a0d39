/* Questions about a model: where a point lies, what is nearest to it, and how the faces meet at an edge.
 * No call changes the model or keeps any state. NULL options select every default. */
#ifndef SSI_INSPECT_H
#define SSI_INSPECT_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Classifies a point against the solids of a model; sheets are ignored. The point is on the boundary if it
 * is within the tolerance of a face, and inside no other solid.
 * @return SSI_BAD_INPUT if the model has no solid; SSI_INCOMPLETE if no ray gave a clear answer. */
SSI_API ssi_status ssi_model_classify(const ssi_model *model, const double point[3],
                                      const ssi_options *options, ssi_location *location, ssi_error *error);

typedef struct ssi_nearest {
    size_t index; /**< Of the edge or the face. Of several that are equally near, one is chosen. */
    double xyz[3];
    double parameter[2]; /**< (u, v) in a face and (t, 0) on an edge. */
    double distance;
} ssi_nearest;

/** Seams are passed over, as they are no edges of the shape.
 * @return SSI_BAD_INPUT if the model has no other edge. */
SSI_API ssi_status ssi_model_nearest_edge(const ssi_model *model, const double point[3],
                                          const ssi_options *options, ssi_nearest *nearest, ssi_error *error);

/** The nearest point of any face, within its loops.
 * @return SSI_BAD_INPUT if the model has no face. */
SSI_API ssi_status ssi_model_nearest_face(const ssi_model *model, const double point[3],
                                          const ssi_options *options, ssi_nearest *nearest, ssi_error *error);

typedef enum ssi_convexity {
    SSI_EDGE_SMOOTH = 0, /**< The faces' normals agree to within 0.01 radians, as on a seam. */
    SSI_EDGE_CONVEX = 1, /**< An outside corner, such as any edge of a box. */
    SSI_EDGE_CONCAVE = 2,
    SSI_EDGE_MIXED = 3,   /**< Convex in one part and concave in another. */
    SSI_EDGE_UNPAIRED = 4 /**< It does not lie between exactly two faces of one orientation, or there is no
                               such edge. */
} ssi_convexity;

/** Judged at points in each span of the edge. An edge that is smooth only in part counts as sharp. */
SSI_API ssi_convexity ssi_edge_convexity(const ssi_model *model, size_t edge);

#ifdef __cplusplus
}
#endif

#endif
