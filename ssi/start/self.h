/* The search of one surface against itself. Cells that touch in the domain always meet, so they are cleared
 * by showing that together they are one-to-one; all others are searched as if they were of two surfaces. */
#ifndef SSI_START_SELF_H
#define SSI_START_SELF_H

#include "ssi/start/search.h"

void ssi_search_self(search *finder);

#endif
