/* A valley or ridge of the gap: where that is convex or concave across one variable of a model, each line
 * across has one extremum, and a polynomial in the other variable gives the gap there. */
#ifndef SSI_START_VALLEY_H
#define SSI_START_VALLEY_H

#include "kernel/math/polynomial.h"
#include "ssi/start/gap.h"

typedef struct valley {
    int across;
    double stiffness; /* The least second derivative across. */
    polynomial path;  /* Where the floor lies in the variable across. */
    polynomial floor; /* The gap there, negated on a ridge. The surfaces cross where it is negative. */
} valley;

bool ssi_find_valley(const gap_model *model, valley *found);

/* A valley or a crossing of higher order m, as where the gap is the cube or the fourth power of the distance
 * from a curve. The m-th derivative across keeps its sign, and the centre is where the one before vanishes.
 */
typedef struct band {
    int across;
    polynomial centre[3]; /* The variable across, and the field cell's two parameters. */
    double width;         /* In the variable across: the gap changes by `level` no nearer to the centre. */
} band;

/* Succeeds only if the gap is within `level` wherever its slope across vanishes. Each line across then meets
 * the contact in one interval. */
bool ssi_find_band(const gap_model *model, double level, band *found);

#endif
