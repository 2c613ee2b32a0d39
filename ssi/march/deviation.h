/* A proved bound on the distance between a span and the images of its two p-curves.
 *
 * On one patch X / w, the error is (X(u(t), v(t)) - w C(t)) / w. Its numerator is composed as a power series
 * in t about the middle, with a bound on the terms that are cut off, and the sizes of its Chebyshev
 * coefficients add up to a bound that is nearly its peak. A span is divided where a p-curve passes into
 * another patch. */
#ifndef SSI_MARCH_DEVIATION_H
#define SSI_MARCH_DEVIATION_H

#include "fitting/span.h"
#include "ssi/pair/context.h"

/* The p-curves must lie between the special lines round `spans`. Infinite if no bound is found. */
double ssi_bound_deviation(const pair_context *ctx, const fit_span *span, const int spans[PARAMETERS]);

#endif
