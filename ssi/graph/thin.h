/* Knot removal. The marcher stops at every knot line and slows before every landmark, which leaves spans that
 * use little of the tolerance. */
#ifndef SSI_GRAPH_THIN_H
#define SSI_GRAPH_THIN_H

#include "ssi/graph/graph.h"

/* Replaces runs of spans by one wherever that is within the tolerance too. */
void ssi_thin_path(job *task, path *route);

#endif
