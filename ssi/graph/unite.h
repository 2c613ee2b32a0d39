/* Choosing the vertices that are one. `valence` counts the curve ends at each vertex, and is kept true. */
#ifndef SSI_GRAPH_UNITE_H
#define SSI_GRAPH_UNITE_H

#include "ssi/contact/overlap.h"

/* Merges either vertex into the other. Fails if the curves could follow neither way. */
bool ssi_unite_pair(graph *net, int *valence, int a, int b);

/* Merges the vertices that lie at one place. */
void ssi_unite_same_places(graph *net, int *valence);

/* Also merges those that stand for one contact. */
void ssi_unite_vertices(graph *net, const overlaps *areas, int *valence);

#endif
