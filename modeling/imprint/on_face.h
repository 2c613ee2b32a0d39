/* Points and curves on a face. */
#ifndef SSI_MODELING_IMPRINT_ON_FACE_H
#define SSI_MODELING_IMPRINT_ON_FACE_H

#include "modeling/imprint/imprint.h"

/* A plane, in model coordinates. */
typedef struct plane_frame {
    vec3 origin, x, y, normal;
} plane_frame;

/* (u, v, height) */
static inline vec3 plane_coordinates(const plane_frame *plane, vec3 point)
{
    const vec3 offset = sub(point, plane->origin);
    return (vec3){dot(offset, plane->x), dot(offset, plane->y), dot(offset, plane->normal)};
}

/* False unless the surface is an analytic plane. */
bool ssi_plane_of_surface(const ssi_surface *surface, plane_frame *plane);

/* Widens a range to hold the heights of a surface above a plane, by its control points. */
void ssi_surface_heights(const ssi_surface *surface, const plane_frame *plane, double range[2]);

/* In model coordinates, with derivatives up to `order`. */
surface_jet ssi_surface_jet_at(const ssi_surface *surface, const double uv[2], int order);

/* The face's own unit normal; zero at a pole. */
vec3 ssi_face_normal_at(const ssi_face *face, const double uv[2]);

/* As ssi_face_locate(), with a margin that is a length in space. */
ssi_location ssi_face_locate_within(const ssi_face *face, const double uv[2], double margin);

/* Whether two parameters of one point, which has this reach, are one place of the domain. Beside a pole, or
 * on a tiny surface, they may be far apart. On the `boundary` of a face, the two sides of a seam never are
 * one. */
bool ssi_one_place_of_domain(const ssi_surface *surface, const double a[2], const double b[2], bool boundary,
                             double reach);

/* The line in which the planes of two faces meet, across the smaller face's box. It is NULL unless both are
 * planes. False when memory runs out. */
bool ssi_line_of_planes(arena *memory, const ssi_face *const faces[2], const ssi_graph_curve **line);

/* The chart of a face's surface, which does not wrap round. */
const surface_chart *ssi_imprint_chart(imprint *work, size_t index);

/* Finds the point of a face's surface that is nearest to `xyz`, and locates it. */
ssi_location ssi_imprint_locate(imprint *work, size_t face, vec3 xyz, double margin, double uv[2]);

/* Whether a point is at a pole of a face. */
bool ssi_imprint_is_pole(const imprint *work, size_t index, size_t point);

/* The length in space of a step in (u, v), if it were taken at a place. */
double ssi_step_length(const ssi_surface *surface, const double uv[2], vec3 step);

/* Replaces a p-curve by a copy with one end moved. False when memory runs out. */
bool ssi_pcurve_move_end(imprint *work, const ssi_surface *surface, ssi_spline *pcurve, int end,
                         const double uv[2]);

/* The p-curve of a segment that lies in a face. `start` is near to its first point, and may be NULL unless
 * the segment runs along a seam. False when memory runs out. */
bool ssi_imprint_project(imprint *work, size_t index, size_t face, const double *start, ssi_spline *pcurve);

/* A point well inside a face; each `choice` gives another. False if there is none at that choice. */
bool ssi_face_inner_point(const ssi_face *face, size_t choice, double uv[2]);

/* The greatest tolerance of the segments round a piece. */
double ssi_piece_looseness(const imprint *work, const ssi_face *region);

#endif
