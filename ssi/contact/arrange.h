/* Arranges runs that were traced one by one into a graph: they may cross, branch or be the same curve. */
#ifndef SSI_CONTACT_ARRANGE_H
#define SSI_CONTACT_ARRANGE_H

#include "ssi/contact/overlap.h"

/* A piece with overlap on both sides. */
enum {
    WITHIN_OVERLAP = -2
};

/* The overlap that a piece of a run bounds, NO_OVERLAP or WITHIN_OVERLAP. */
int ssi_piece_role(const overlaps *areas, const path *route, size_t index);

/* Splits the runs where their role changes or another ends, drops what is no curve or is there twice, and
 * marks the rest as landmarks. */
void ssi_arrange_runs(graph *net, const overlaps *areas, path_list *runs);

#endif
