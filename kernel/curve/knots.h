/* Knot vectors: checking them, and cutting B-splines into Bezier pieces by knot insertion.
 * Knots that differ only by round-off count as one multiple knot, so no piece is a sliver. */
#ifndef SSI_KERNEL_CURVE_KNOTS_H
#define SSI_KERNEL_CURVE_KNOTS_H

#include "kernel/base/memory.h"
#include "kernel/base/watch.h"
#include "kernel/math/vector.h"

/* For `count` control points; it has count + degree + 1 values. */
typedef struct knot_vector {
    size_t degree;
    size_t count;
    const double *values;
} knot_vector;

/* Messages name the field as prefix + "degree", "count" or "knots" + suffix. */
ssi_status ssi_knots_check(const knot_vector *knots, const char *prefix, const char *suffix,
                           ssi_error *error);

/* An inner knot of multiplicity above the degree, where nothing but the control points joins the sides. */
typedef struct knot_tear {
    size_t knot;   /* Its first index. The side before it ends at control point knot - 1. */
    size_t resume; /* The control point at which the side after it starts. */
} knot_tear;

/* Moves to the next tear of a valid knot vector, or returns false. Start from all zero. */
bool ssi_knots_next_tear(const knot_vector *knots, knot_tear *tear);

/* What cutting needs from a valid knot vector, computed once for any number of rows of points. */
typedef struct knot_plan {
    const double *knots;
    int degree;
    int count;
    int spans;
    double *breaks;    /* spans + 1 rising values. */
    int *multiplicity; /* Of each break. */
    int *first_point;  /* Of each span, which depends on degree + 1 control points from this one on. */
    double *ratios;    /* `degree` for each span: where its end divides the longer knot intervals. */
} knot_plan;

/* False when memory runs out. */
bool ssi_knots_plan(const knot_vector *knots, arena *memory, knot_plan *plan);

/* Writes degree + 1 points for each span. */
void ssi_knots_cut_curve(const knot_plan *plan, const vec4 *points, vec4 *segments);

/* Writes a net for each pair of spans, laid out as in ssi_surface. False when memory runs out. */
bool ssi_knots_cut_net(const knot_plan plans[2], const vec4 *points, arena *scratch, watch *hook, vec4 *nets);

/* How many Bezier segments valid knots give. */
size_t ssi_knots_span_count(const knot_vector *knots);

#endif
