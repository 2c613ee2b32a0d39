/* Overlaps. Two analytic patches that coincide over an area coincide wherever both exist, so an overlap is a
 * connected set of pairs of patches, and it is bounded by the edges of those patches. */
#ifndef SSI_CONTACT_OVERLAP_H
#define SSI_CONTACT_OVERLAP_H

#include "ssi/graph/graph.h"
#include "ssi/start/search.h"

typedef struct overlap {
    place inside;
    bool same_normal;
} overlap;

typedef struct pair_state pair_state;

typedef struct overlaps {
    job *task;
    ARRAY_OF(overlap) list;
    pair_state *pairs; /* The close pairs of patches, in order. */
    size_t pair_count;
} overlaps;

/* Finds the overlaps, and adds a line seed on each knot line that may bound one. */
void ssi_find_overlaps(search *finder, overlaps *found);

/* The overlap that holds a place's patches, or NO_OVERLAP. */
int ssi_overlap_at(const overlaps *found, const place *at);

/* The overlaps just to either side of a place on the line where `parameter` is fixed. */
void ssi_overlaps_beside(const overlaps *found, const place *at, int parameter, int beside[2]);

/* Whether a place is in an overlap or on its edge. On a knot line its own patches may be no pair of the
 * overlap. */
bool ssi_is_by_overlap(const overlaps *found, const place *at);

#endif
