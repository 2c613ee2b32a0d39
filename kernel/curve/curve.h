/* Making and taking apart valid NURBS curves in 2D or 3D. A 2D curve lies in z = 0.
 * Results have clamped knots, lie in the arena and may overwrite an argument. False means out of memory. */
#ifndef SSI_KERNEL_CURVE_CURVE_H
#define SSI_KERNEL_CURVE_CURVE_H

#include "kernel/base/memory.h"
#include "kernel/math/vector.h"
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

/* The curve's start (end 0) or end, if its knots are clamped. */
static inline vec3 curve_end(const ssi_spline *curve, int end)
{
    return curve_control(curve, end ? curve->count - 1 : 0);
}

/* The parameter at a share of the domain. */
static inline double curve_parameter(const ssi_spline *curve, double share)
{
    return share == 1 ? curve_high(curve) : curve_low(curve) + share * (curve_high(curve) - curve_low(curve));
}

/* Whether a span, from `degree` to `count` - 1, is not empty. */
static inline bool curve_has_span(const ssi_spline *curve, size_t span)
{
    return curve->knots[span] < curve->knots[span + 1];
}

static inline vec3 place_vector(const ssi_placement *placement, vec3 a)
{
    const double(*rows)[4] = placement->matrix;
    return (vec3){dot(vec3_load(rows[0]), a), dot(vec3_load(rows[1]), a), dot(vec3_load(rows[2]), a)};
}

static inline vec3 place_point(const ssi_placement *placement, vec3 a)
{
    const double(*rows)[4] = placement->matrix;
    return add(place_vector(placement, a), (vec3){rows[0][3], rows[1][3], rows[2][3]});
}

/* A curve whose arrays can still be written. */
typedef struct curve_draft {
    ssi_spline spline;
    double *knots, *points, *weights;
} curve_draft;

static inline void draft_set(curve_draft *draft, size_t index, vec3 point, double weight)
{
    double *values = draft->points + index * draft->spline.dimension;
    values[0] = point.x;
    values[1] = point.y;
    if (draft->spline.dimension == 3)
        values[2] = point.z;
    if (draft->weights)
        draft->weights[index] = weight;
}

/* Of the spans that are not empty. */
size_t ssi_spline_span_count(const ssi_spline *curve);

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

/* As ssi_builder_curve_join(), ssi_builder_curve_transform() and ssi_builder_curve_from_shape(). */
bool ssi_spline_join(arena *memory, const ssi_spline *parts, size_t count, curve_draft *joined);
bool ssi_spline_transform(arena *memory, const ssi_spline *curve, const ssi_placement *placement,
                          size_t dimension, curve_draft *image);
bool ssi_spline_from_shape(arena *memory, const ssi_shape *shape, size_t dimension, curve_draft *curve);
bool ssi_spline_from_open_conic(arena *memory, const ssi_open_conic *conic, size_t dimension,
                                curve_draft *curve);

/* As ssi_builder_curve_between(), for parameters in the domain that differ unless the curve is closed. */
bool ssi_spline_between(arena *memory, const ssi_spline *curve, double from, double to, curve_draft *part);

/* Whether the ends meet, to the digits that files carry. */
bool ssi_spline_is_closed(const ssi_spline *curve);

/* The s of a shape's point that is nearest to `point`, if that lies on it; a conic's is in [-pi, pi]. */
double ssi_shape_parameter(const ssi_shape *shape, vec3 point);

vec3 ssi_shape_point(const ssi_shape *shape, double s);

/* The s at parameter t of the curve that ssi_spline_from_shape() makes. */
double ssi_shape_parameter_at(const ssi_shape *shape, double t);

/* Sets the range to that of a clamped curve that follows a part of the shape, short of a full turn. */
void ssi_shape_narrow(ssi_shape *shape, const ssi_spline *part);

/* The same points in the other direction, over the opposite range. */
void ssi_shape_reverse(ssi_shape *shape);

/* The segment between two points, over [low, high]. */
bool ssi_spline_segment(arena *memory, size_t dimension, const double *from, const double *to, double low,
                        double high, curve_draft *segment);

/* The parameter of the point nearest to `target`, by subdivision and Newton's method. Uses no heap. */
double ssi_spline_nearest(const ssi_spline *curve, vec3 target);

/* The box of the control points that one span depends on. */
box3 ssi_spline_span_box(const ssi_spline *curve, size_t span);

/* Zero inside the box. */
double ssi_box_distance(box3 box, vec3 point);

/* Holds the curve, and exceeds its tight box by at most `slack`. */
box3 ssi_spline_tight_box(const ssi_spline *curve, double slack);

#endif
