/* Brings the graph to its final form, and checks its accounts. */
#ifndef SSI_GRAPH_TIDY_H
#define SSI_GRAPH_TIDY_H

#include "ssi/contact/overlap.h"

/* Makes one vertex of each place, drops what only the tolerance made, joins paths where nothing happens,
 * removes knots, and gives each its kind of contact and its direction. A vertex whose curves do not add up is
 * unresolved. */
void ssi_tidy_graph(graph *net, const overlaps *areas);

#endif
