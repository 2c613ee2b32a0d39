/* Points and curves on a face. */
#ifndef SSI_MODELING_ARRANGE_SPOT_H
#define SSI_MODELING_ARRANGE_SPOT_H

#include "modeling/arrange/imprint.h"

/* A plane, in model coordinates. */
typedef struct flat {
    vec3 origin, x, y, normal;
} flat;

/* (u, v, height) */
static inline vec3 flat_local(const flat *plane, vec3 point)
{
    const vec3 offset = sub(point, plane->origin);
    return (vec3){dot(offset, plane->x), dot(offset, plane->y), dot(offset, plane->normal)};
}

/* False unless the surface is an analytic plane. */
bool ssi_spot_flat(const ssi_surface *surface, flat *plane);

/* In model coordinates, with derivatives up to `order`. */
surface_jet ssi_spot_jet(const ssi_surface *surface, const double uv[2], int order);

/* The face's own unit normal; zero at a pole. */
vec3 ssi_spot_normal(const ssi_face *face, const double uv[2]);

/* As ssi_face_locate(), with a margin that is a length in space. */
ssi_location ssi_spot_locate(const ssi_face *face, const double uv[2], double margin);

/* The chart of a face's surface, which does not wrap round. */
const surface_chart *ssi_spot_chart(imprint *work, size_t index);

/* Finds the point of a face's surface that is nearest to `xyz`, and locates it. */
ssi_location ssi_spot_point(imprint *work, size_t face, vec3 xyz, double margin, double uv[2]);

/* The p-curve of a segment that lies in a face. `start` is near to its first point, and may be NULL unless
 * the segment runs along a seam. False when memory runs out. */
bool ssi_spot_segment(imprint *work, size_t index, size_t face, const double *start, ssi_spline *pcurve);

/* A point well inside a face; each `choice` gives another. False if there is none at that choice. */
bool ssi_spot_inside(const ssi_face *face, size_t choice, double uv[2]);

/* The greatest tolerance of the segments round a piece. */
double ssi_spot_looseness(const imprint *work, const ssi_face *region);

#endif
