/* The curve along which two surfaces cross (Huang and Zhu, 2.3 and 2.4). */
#ifndef SSI_MARCH_CROSSING_H
#define SSI_MARCH_CROSSING_H

#include "ssi/march/track.h"

/* Runs along Na x Nb. */
track ssi_crossing_track(void);

/* Newton's method from a site that is evaluated to second order. Each step goes to where the two tangent
 * planes meet a third: the one across the curve, or if `fixed` is not -1 the one that keeps that parameter.
 */
bool ssi_relax_crossing(job *task, site *where, int fixed, roaming roam);

#endif
