/* Measures curves against two surfaces by projection, trusting neither their p-curves nor what their maker
 * says of them. */
#ifndef SSI_BENCH_HARNESS_METER_H
#define SSI_BENCH_HARNESS_METER_H

#include "ssi/surface.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct curve_totals {
    size_t curves;
    size_t control_points;
    double length;
    double deviation; /* The greatest distance from a sample of a curve to either surface. */
} curve_totals;

typedef struct curve_meter curve_meter;

/* It refers to the surfaces. NULL if memory runs out. */
curve_meter *ssi_bench_meter_create(const ssi_nurbs *a, const ssi_nurbs *b);

void ssi_bench_meter_free(curve_meter *meter);

/* Takes a curve in 3D, of degree at most SSI_MAX_DEGREE. */
void ssi_bench_meter_add(curve_meter *meter, const ssi_spline *curve);

curve_totals ssi_bench_meter_totals(const curve_meter *meter);

#ifdef __cplusplus
}
#endif

#endif
