/* Tangent curves. The usual Newton system is singular along them, so the marcher follows the floor of the
 * gap's valley, or where that is too flat the middle of the strip in which the surfaces are in contact. */
#ifndef SSI_CONTACT_VALLEY_H
#define SSI_CONTACT_VALLEY_H

#include "ssi/march/track.h"

/* Chooses the track that suits a place of contact, and settles on it. Fails if the contact has no direction,
 * or is only a shallow crossing. */
bool ssi_start_valley(job *task, const site *where, track *course, station *start);

#endif
