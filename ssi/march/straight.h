/* A straight line in one surface's domain, with its nearest points on the other surface. */
#ifndef SSI_MARCH_STRAIGHT_H
#define SSI_MARCH_STRAIGHT_H

#include "ssi/march/track.h"

/* Along the line on which `parameter` is fixed. */
track ssi_line_track(int parameter);

/* Within a contact any way will do. Fits the one from a station to a place, at `xyz`, that is straight in A's
 * domain, or else in B's. Fails if both leave the tolerance. */
bool ssi_fit_straight(job *task, const station *start, const place *arrival, vec3 xyz, fit_result *fitted);

#endif
