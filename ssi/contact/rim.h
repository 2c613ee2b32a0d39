/* Rims. A curve from one contact to another may cross no cell's edge, and so have no seed. Small boxes of
 * isoparametric lines round each contact give it one. */
#ifndef SSI_CONTACT_RIM_H
#define SSI_CONTACT_RIM_H

#include "ssi/graph/graph.h"
#include "ssi/start/search.h"

void ssi_cut_rims(search *finder, const graph *net, int index);

#endif
