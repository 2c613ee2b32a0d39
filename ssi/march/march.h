/* The marcher. It runs from the first node of a chain to the last, in steps as long as the fit allows. Each
 * point that it stops at is proved to lie on a link of the chain, so it cannot change to another branch. */
#ifndef SSI_MARCH_MARCH_H
#define SSI_MARCH_MARCH_H

#include "ssi/march/chain.h"
#include "ssi/march/turns.h"

/* Where a curve turns back, as it does on the fold of an offset. */
typedef struct cusp {
    size_t span;
    vec3 xyz;
} cusp;

typedef struct marched_curve {
    ARRAY_OF(fit_span) spans;
    turn_list turns;
    ARRAY_OF(cusp) cusps; /* In order. */
} marched_curve;

/* On failure, lists where as unresolved and keeps the spans before that. */
bool ssi_march_chain(const chain *guide, marched_curve *curve);

#endif
