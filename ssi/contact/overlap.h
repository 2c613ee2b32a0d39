/* Overlaps: connected sets of flat leaves that do not shrink in any direction as the limit is lowered. */
#ifndef SSI_CONTACT_OVERLAP_H
#define SSI_CONTACT_OVERLAP_H

#include "ssi/start/network.h"

typedef struct overlap {
    place inside;
    bool same_normal;
} overlap;

typedef ARRAY_OF(overlap) overlap_list;

/* Absorbs the leaves of each overlap and chooses the links that bound it. Against itself, it also absorbs the
 * contact that a fold makes. */
void ssi_find_overlaps(network *net, const incidence *members, overlap_list *found);

#endif
