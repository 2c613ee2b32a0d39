/* Pairs of cells in doubt: not apart, and with normals that may be parallel. */
#ifndef SSI_START_DOUBT_H
#define SSI_START_DOUBT_H

#include "ssi/start/search.h"

/* Which cell of a pair to split, and along which direction. */
typedef struct cut {
    int side;
    int direction;
} cut;

/* Returns true if the pair is cleared or all its seeds are found. Otherwise chooses the next cut. */
bool ssi_settle_doubt(search *finder, cell *const pair[2], cut *next);

#endif
