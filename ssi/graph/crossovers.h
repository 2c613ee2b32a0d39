/* Crossovers: where a surface passes through itself, curves on its different sheets can cross in space though
 * nothing happens in the domains. */
#ifndef SSI_GRAPH_CROSSOVERS_H
#define SSI_GRAPH_CROSSOVERS_H

#include "ssi/graph/graph.h"

/* Splits both curves at each crossover. Their new vertices are at one place, and are still to be merged. */
void ssi_split_crossovers(graph *net);

#endif
