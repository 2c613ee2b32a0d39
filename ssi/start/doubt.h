/* Pairs of cells in doubt: not apart, and with normals that may be parallel. */
#ifndef SSI_START_DOUBT_H
#define SSI_START_DOUBT_H

#include "ssi/start/search.h"

/* Which cell of a pair to split, along which direction, and which side should have the chart after that. */
typedef struct cut {
    int side;
    int direction;
    int chart_side;
} cut;

/* Returns true if the pair is cleared or all its seeds are found. Otherwise chooses the next cut. On entry
 * `next` holds the chart side that the last cut chose, or NO_SIDE. */
bool ssi_settle_doubt(search *finder, cell *const pair[2], cut *next);

#endif
