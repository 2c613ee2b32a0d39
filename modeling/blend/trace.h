/* Following the curve in which two carriers or strips meet, from a point that is known. */
#ifndef SSI_MODELING_BLEND_TRACE_H
#define SSI_MODELING_BLEND_TRACE_H

#include "modeling/blend/strip.h"

/* A carrier or a strip as a signed distance. It remembers where it was last asked. */
typedef struct distance_field {
    const carrier *surface;
    const blend_strip *strip; /* Serves if `surface` is NULL. */
    carrier_foot foot;        /* Of a strip, only the height and the normal. */
    double t;
} distance_field;

typedef struct trace_point {
    vec3 point, tangent;
    double t[2]; /* On the fields that are strips. */
} trace_point;

typedef struct curve_trace {
    distance_field fields[2];
    double sense; /* The curve runs along this multiple, 1 or -1, of the product of their normals. */
    double scale; /* Of the curve, roughly. */
    double step;
    double tolerance;
    arena *memory;
    ARRAY_OF(trace_point) points;
} curve_trace;

bool ssi_field_measure(distance_field *field, vec3 point);

/* Newton's method, to where two fields vanish in the plane through the point that has this normal. */
bool ssi_fields_meet(distance_field fields[2], vec3 normal, double tolerance, vec3 *point);

/* Starts a trace, whose fields, scale, tolerance and memory are set, at a point of the curve. If `sense` is
 * 0, it is chosen so that the curve runs towards `toward`. */
bool ssi_trace_begin(curve_trace *trace, vec3 point, vec3 toward);

/* The same where the fields are tangent, and a second point tells which of their curves is meant. */
bool ssi_trace_begin_through(curve_trace *trace, vec3 point, vec3 second);

/* Whether the last point is near enough to a target, and heads for it, to end there. */
bool ssi_trace_faces(const curve_trace *trace, vec3 target);

/* Finds the next point, at most `most` away, but does not add it. */
bool ssi_trace_probe(curve_trace *trace, double most, trace_point *next);

/* The share of the way to the next point at which the curve passes within `reach` of a target; or infinity.
 */
double ssi_trace_passes(curve_trace *trace, const trace_point *next, vec3 target, double reach);

/* Adds the last point, which may be one where the fields are tangent. False when memory runs out. */
bool ssi_trace_end(curve_trace *trace, vec3 point);

/* Goes on until it can end at a target. */
bool ssi_trace_to(curve_trace *trace, vec3 target);

/* The curve through the points: a line, circle or ellipse if it is one, and otherwise a spline. */
bool ssi_trace_fit(curve_trace *trace, ssi_spline *curve, ssi_shape *shape);

static inline const trace_point *trace_tip(const curve_trace *trace)
{
    return &trace->points.items[trace->points.count - 1];
}

#endif
