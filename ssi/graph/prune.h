/* Dropping what only the tolerance made: specks, stubs, repeated runs, and touches beside a curve. */
#ifndef SSI_GRAPH_PRUNE_H
#define SSI_GRAPH_PRUNE_H

#include "ssi/contact/overlap.h"

/* `valence` counts the curve ends at each vertex, and is kept true. */
void ssi_prune_graph(graph *net, const overlaps *areas, int *valence);

#endif
