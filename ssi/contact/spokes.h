/* The links that join the curves round a singular point to its centre. */
#ifndef SSI_CONTACT_SPOKES_H
#define SSI_CONTACT_SPOKES_H

#include "ssi/start/network.h"

/* Links a node to the centre, with a node on each seam or crease between them. */
void ssi_add_spoke(network *net, size_t start, place from, size_t centre, int sense);

#endif
