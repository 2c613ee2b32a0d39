/* A short cut for the usual contacts of two curves: clean crossings at a good angle. Without it, the
 * contacts in the section of a real part by its moved copy take 3 times the instructions. */
#ifndef SSI_MODELING_IMPRINT_STEEP_H
#define SSI_MODELING_IMPRINT_STEEP_H

#include "modeling/imprint/curve_contacts.h"

/* Adds every contact of the curves to an empty list and is true, or is false if bounds cannot soon show that
 * all of them are such crossings. False too when memory runs out. */
bool ssi_find_steep_contacts(const ssi_spline *first, const ssi_spline *second, double reach, arena *memory,
                             contact_list *found);

#endif
