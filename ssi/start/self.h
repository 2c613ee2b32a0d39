/* The search of one surface against itself. Cells that touch in the domain always meet, so they are cleared
 * by showing that together they are one-to-one; all others are searched as if they were of two surfaces. */
#ifndef SSI_START_SELF_H
#define SSI_START_SELF_H

#include "ssi/start/search.h"

void ssi_search_self(search *finder);

/* Whether the two points of a place are in contact only because the surface between them is: at a seam or
 * pole, or on the two sides of a fold. */
bool ssi_is_one_sheet(job *task, const place *at);

/* Whether the surface between the two points of a place has shrunk to within the tolerance. */
bool ssi_is_pinched(job *task, const place *at);

#endif
