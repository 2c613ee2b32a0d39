/* Contacts that are points: touches, nodes, cusps and higher singular points. */
#ifndef SSI_CONTACT_POINTS_H
#define SSI_CONTACT_POINTS_H

#include "ssi/contact/loops.h"

/* Replaces each part of the skeleton that shrinks to a point by that point, with a spoke to each curve that
 * leaves it. */
void ssi_contract_points(network *net, const incidence *members);

#endif
