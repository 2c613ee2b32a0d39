/* Where a trimming curve pierces a surface, in model coordinates. */
#ifndef SSI_MODELING_SECTION_NEWTON_H
#define SSI_MODELING_SECTION_NEWTON_H

#include "kernel/surface/surface.h"

typedef struct piercing {
    double t;     /* On the curve. */
    double uv[2]; /* On the surface that it pierces. */
    vec3 xyz;
} piercing;

/* Solves C(t) = S(u, v) from the guess in `at` (Huang and Zhu, equation 5). C is the image of a p-curve on
 * `carrier`. False if that does not converge. */
bool ssi_pierce_surface(const ssi_spline *curve, const ssi_surface *carrier, const ssi_surface *surface,
                        double tolerance, piercing *at);

#endif
