/* Polylines with few points: the optimisation tolerance of Barnhill et al. */
#ifndef SSI_FITTING_POLYLINE_H
#define SSI_FITTING_POLYLINE_H

#include "kernel/base/memory.h"
#include "ssi/spline.h"

/* The increasing parameters, ends included, of a polyline with its corners on a valid curve. Each stretch of
 * the curve is proved to lie within `tolerance` of its chord, and each chord is about as long as that
 * allows. A tolerance below 1e-12 of the curve's size counts as that. False only when memory runs out. */
bool ssi_fit_polyline(arena *memory, const ssi_spline *curve, double tolerance, const double **parameters,
                      size_t *count);

#endif
