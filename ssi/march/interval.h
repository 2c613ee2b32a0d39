/* The span over one interval of a chain: fitted to the curve, and then proved. */
#ifndef SSI_MARCH_INTERVAL_H
#define SSI_MARCH_INTERVAL_H

#include "fitting/span.h"
#include "ssi/march/chain.h"

/* A point at which the marcher stops. */
typedef struct march_point {
    pair_jet where;
    double position; /* Along the chain. */
    size_t step;
    fit_sample sample;
    bool has_derivatives; /* It is a regular point of a crossing curve, and the sample has them. */
} march_point;

/* Fills in a sample from an evaluated point. Returns whether it has derivatives too, for a curve that runs
 * along Na x Nb (sense 1) or against it. */
bool ssi_sample_curve(const pair_jet *where, int sense, fit_sample *sample);

/* Returns the span's error as a share of what is allowed; it is good at 1 or less. */
double ssi_fit_interval(const chain *guide, const march_point *from, const march_point *to, fit_span *span);

#endif
