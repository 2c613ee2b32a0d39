/* The parts of ssi/inspect.h that other operations use. */
#ifndef SSI_MODELING_INSPECT_INSPECT_H
#define SSI_MODELING_INSPECT_INSPECT_H

#include "modeling/edit/edit.h"
#include "ssi/inspect.h"

/* In radians. Files keep faces that are meant to be tangent to about a tenth of this. */
#define SMOOTH_ANGLE 0.01

/* The normals of the faces on the left and right of an edge that has those two, at its parameter t. */
void ssi_edge_normals(const ssi_model *model, size_t edge, double t, vec3 normals[2]);

/* The angle between them: positive where the edge is convex. */
double ssi_edge_bend(const ssi_model *model, size_t edge, double t);

/* Updates `nearest` if a face comes nearer to a point than its distance. Takes options that have been read.
 */
ssi_status ssi_face_approach(const ssi_model *model, size_t face, vec3 point, const ssi_options *options,
                             ssi_nearest *nearest, ssi_error *error);

/* As ssi_model_classify() for one solid, with options that have been read. */
ssi_status ssi_solid_classify(const ssi_model *model, size_t solid, vec3 point, const ssi_options *options,
                              ssi_location *location, ssi_error *error);

#endif
