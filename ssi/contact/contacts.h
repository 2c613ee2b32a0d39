/* Everything but plain crossings: poles, overlaps, runs, tangent curves and isolated contacts. They go into
 * the graph first, as the landmarks at which crossing curves end. */
#ifndef SSI_CONTACT_CONTACTS_H
#define SSI_CONTACT_CONTACTS_H

#include "ssi/contact/overlap.h"

/* Also adds a seed on every curve that leaves a contact. */
void ssi_resolve_contacts(search *finder, graph *net, overlaps *areas);

#endif
