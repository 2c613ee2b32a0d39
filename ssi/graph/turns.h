/* Turning points: where a parameter of either surface has an extremum along a curve (Huang and Zhu, 2.5). */
#ifndef SSI_GRAPH_TURNS_H
#define SSI_GRAPH_TURNS_H

#include "ssi/graph/graph.h"

/* Sets the curve's turning points, in `memory`. */
void ssi_find_turns(job *task, const path *route, arena *memory, ssi_graph_curve *curve);

#endif
