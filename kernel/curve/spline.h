/* Checking a caller's NURBS curve and cutting it into Bezier segments. */
#ifndef SSI_KERNEL_CURVE_SPLINE_H
#define SSI_KERNEL_CURVE_SPLINE_H

#include "kernel/base/memory.h"
#include "kernel/math/vector.h"
#include "ssi/spline.h"

/* A curve as homogeneous Bezier segments. Segment i runs from breaks[i] to breaks[i + 1], which is greater.
 * It is a net of degrees {degree, 0} for kernel/math/bezier.h. */
typedef struct bezier_chain {
    int degree;
    int segments;
    bool rational;           /* Some weight differs from 1. */
    const double *breaks;    /* segments + 1 values. */
    const int *multiplicity; /* Of each break: the curve has degree - multiplicity derivatives there. */
    const vec4 *points;      /* See chain_segment(). Weights are positive and about 1. */
} bezier_chain;

static inline const vec4 *chain_segment(const bezier_chain *chain, int segment)
{
    return chain->points + (size_t)segment * (size_t)(chain->degree + 1);
}

/* SSI_OK for a continuous curve with finite data, which may be a single point. Otherwise the message starts
 * with `field`, as in "curve.knots[4]: ...". Accepts a NULL spline and reports it. */
ssi_status ssi_spline_check(const ssi_spline *spline, const char *field, ssi_error *error);

/* The box of a valid spline's control points. A 2D spline lies in z = 0. */
box3 ssi_spline_box(const ssi_spline *spline);

/* Cuts a valid spline, with positions relative to `origin`. False when memory runs out. */
bool ssi_spline_cut(const ssi_spline *spline, vec3 origin, arena *memory, bezier_chain *chain);

#endif
