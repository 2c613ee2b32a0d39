/* Chooses the links that become curves. Within the tolerance the intersection is a thick set, and the links
 * cover it many times over. The skeleton goes once round each of its loops and once along each of its arms.
 */
#ifndef SSI_CONTACT_SKELETON_H
#define SSI_CONTACT_SKELETON_H

#include "ssi/contact/loops.h"

/* Also lists the best node of each connected part that has no curve. */
void ssi_choose_skeleton(network *net, const incidence *members, index_list *lone_nodes);

#endif
