/* Making and taking apart valid NURBS curves in 2D or 3D. A 2D curve lies in z = 0.
 * Results have clamped knots, lie in the arena and may overwrite an argument. False means out of memory. */
#ifndef SSI_KERNEL_MODEL_CURVE_H
#define SSI_KERNEL_MODEL_CURVE_H

#include "kernel/memory.h"
#include "kernel/vector.h"
#include "ssi/builder.h"

static inline double curve_low(const ssi_spline *curve)
{
    return curve->knots[curve->degree];
}

static inline double curve_high(const ssi_spline *curve)
{
    return curve->knots[curve->count];
}

static inline vec3 curve_control(const ssi_spline *curve, size_t index)
{
    const double *point = curve->points + index * curve->dimension;
    return (vec3){point[0], point[1], curve->dimension == 3 ? point[2] : 0};
}

static inline vec3 curve_point(const ssi_spline *curve, double t)
{
    double point[3] = {0, 0, 0};
    ssi_spline_evaluate(curve, t, point, NULL);
    return vec3_load(point);
}

/* A curve whose arrays can still be written. */
typedef struct curve_draft {
    ssi_spline spline;
    double *knots, *points, *weights;
} curve_draft;

bool ssi_spline_take(arena *memory, size_t dimension, size_t degree, size_t count, bool rational,
                     curve_draft *draft);

/* The homogeneous Bezier points of [from, to], which lies in [knots[span], knots[span + 1]]. */
void ssi_spline_bezier(const ssi_spline *curve, size_t span, double from, double to, vec4 *points);

/* The part over [from, to], which is not empty and lies in the domain, on the same parameter. */
bool ssi_spline_part(arena *memory, const ssi_spline *curve, double from, double to, curve_draft *part);

/* All of the curve. */
bool ssi_spline_copy(arena *memory, const ssi_spline *curve, curve_draft *copy);

/* In place: t becomes low + high - t. */
void ssi_spline_reverse(curve_draft *curve);

/* As ssi_curve_join(), ssi_curve_transform() and ssi_curve_from_shape(). */
bool ssi_spline_join(arena *memory, const ssi_spline *parts, size_t count, curve_draft *joined);
bool ssi_spline_transform(arena *memory, const ssi_spline *curve, const ssi_placement *placement,
                          size_t dimension, curve_draft *image);
bool ssi_spline_from_shape(arena *memory, const ssi_shape *shape, size_t dimension, curve_draft *curve);

/* The segment between two points, over [low, high]. */
bool ssi_spline_segment(arena *memory, size_t dimension, const double *from, const double *to, double low,
                        double high, curve_draft *segment);

/* The parameter of the point nearest to `target`, by subdivision and Newton's method. Uses no heap. */
double ssi_spline_nearest(const ssi_spline *curve, vec3 target);

/* Holds the curve, and exceeds its tight box by at most `slack`. */
box3 ssi_spline_tight_box(const ssi_spline *curve, double slack);

#endif
