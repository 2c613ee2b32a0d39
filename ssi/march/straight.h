/* A straight line in one surface's domain, with its nearest points on the other surface. */
#ifndef SSI_MARCH_STRAIGHT_H
#define SSI_MARCH_STRAIGHT_H

#include "ssi/march/track.h"

/* Along the line on which `parameter` is fixed. */
track ssi_line_track(int parameter);

/* From one place to another, straight in the domain of `side`. */
track ssi_straight_track(int side, const place *from, const place *to);

#endif
