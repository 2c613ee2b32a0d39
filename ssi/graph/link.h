/* One contact is one part of the graph. Where it is wide, the curves that come to it may each have ended on
 * its rim; and in a sliver between two borders, one run may end beside the start of the next. */
#ifndef SSI_GRAPH_LINK_H
#define SSI_GRAPH_LINK_H

#include "ssi/contact/overlap.h"

/* Merges or joins the vertices of different parts that no gap separates. `valence` is out of date afterwards.
 */
void ssi_link_contacts(graph *net, const overlaps *areas, int *valence);

#endif
