/* Follows a curve on a parameter that is given, by polynomial spans through Chebyshev-Lobatto nodes.
 * It needs no derivatives, so it serves at poles and creases too. */
#ifndef SSI_KERNEL_CURVE_INTERPOLATE_H
#define SSI_KERNEL_CURVE_INTERPOLATE_H

#include "kernel/curve/curve.h"

enum {
    NODE_COUNT = 8 /* Degree 7 follows the angle of a rational arc to 1e-9 in two spans a quarter turn. */
};

typedef struct node_source {
    void *user;
    size_t dimension;
    /* Writes the values at the nodes of a span, and returns the miss that is allowed in it. Unless the span
     * is the first, values[0] is the end of the one before it and must stay. A negative miss stops the fit.
     */
    double (*sample)(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT]);
    double (*miss)(void *user, double t, vec3 value);
} node_source;

/* Interpolates over the spans of `guide`, halving each as needed. `*miss` receives the greatest that was
 * measured, which exceeds the allowance only where the work limit was reached. False if it is stopped or
 * memory runs out. */
bool ssi_interpolate(arena *memory, const node_source *source, const ssi_spline *guide, curve_draft *curve,
                     double *miss);

/* The value that the inner nodes predict at the first node (end 0) or the last. */
vec3 ssi_interpolate_end(const vec3 values[NODE_COUNT], int end);

#endif
