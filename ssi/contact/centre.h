/* The centre of a contact that is a point, and the check of its index. */
#ifndef SSI_CONTACT_CENTRE_H
#define SSI_CONTACT_CENTRE_H

#include "ssi/contact/loops.h"

/* Moves a point to where the surfaces are most nearly tangent within its contact. */
void ssi_move_to_centre(pair_context *ctx, pair_jet *where, double extent, bool may_be_hairpin);

/* Round an isolated singular point, 2 (1 - index) curves end. That count owes nothing to the leaves. */
void ssi_check_index(pair_context *ctx, const pair_jet *centre, size_t branches);

/* Moves each lone node to the centre of its touch, and drops those that are only the fringe of something
 * else. */
void ssi_centre_touches(network *net, index_list *lone_nodes);

#endif
