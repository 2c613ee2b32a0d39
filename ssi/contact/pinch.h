/* Pinch points, where the two sheets of a surface's crossing with itself come together. */
#ifndef SSI_CONTACT_PINCH_H
#define SSI_CONTACT_PINCH_H

#include "ssi/start/network.h"

/* Leads each curve that ends in a fold on to its pinch point. */
void ssi_reach_pinch_points(network *net);

/* Beside a pinch point several sheets lie under one point of space, so the curve goes by the parameter in
 * which its two differ most. */
height_function ssi_pinch_order(const pair_context *ctx, const place *at);

#endif
