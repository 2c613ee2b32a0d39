/* NURBS by the textbook recurrence. It shares no code with the library's evaluators, so that it can judge
 * the library's curves and the peers' alike. */
#ifndef SSI_BENCH_HARNESS_EVALUATE_H
#define SSI_BENCH_HARNESS_EVALUATE_H

#include "kernel/math/vector.h"
#include "ssi/surface.h"

typedef struct surface_sample {
    vec3 point;
    vec3 along[2]; /* The derivatives by u and v. */
} surface_sample;

/* The curve must be in 3D. */
vec3 ssi_bench_curve_point(const ssi_spline *curve, double t);

surface_sample ssi_bench_surface_sample(const ssi_nurbs *surface, const double uv[2]);

#endif
