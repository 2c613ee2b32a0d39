/* Turning points: where a parameter of either surface has an extremum along a curve (Huang and Zhu, 2.5). */
#ifndef SSI_MARCH_TURNS_H
#define SSI_MARCH_TURNS_H

#include "fitting/span.h"
#include "ssi/pair/context.h"

typedef ARRAY_OF(ssi_turn) turn_list;

/* Follows one parameter. An extremum counts once the parameter has come back from it by more than the
 * tolerance, so that the fit's own error along an isoparametric curve makes none. */
typedef struct zigzag {
    double start, last;
    double extreme, extreme_at;
    fit_sample sample; /* At the extreme. */
    int heading;       /* 1, -1, or 0 until it has moved. */
    int first_heading;
} zigzag;

/* All zero before the first span. */
typedef struct turn_watch {
    zigzag parameter[PARAMETERS];
    double length;
    turn_list found; /* In order. */
} turn_watch;

/* Takes in the next span of a curve.  */
void ssi_watch_turns(pair_context *ctx, turn_watch *turns, const fit_span *span);

/* Adds the turns at the start of a curve that has come back to it. */
void ssi_close_turns(pair_context *ctx, turn_watch *turns);

#endif
