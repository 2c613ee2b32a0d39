/* Runs: stretches where a border, seam, crease or the edge of an overlap lies in the other surface. */
#ifndef SSI_CONTACT_RUNS_H
#define SSI_CONTACT_RUNS_H

#include "ssi/contact/overlap.h"

/* Adds the poles and the runs to the graph as landmarks. A brief run becomes a vertex. */
void ssi_trace_runs(search *finder, const overlaps *areas, graph *net);

#endif
