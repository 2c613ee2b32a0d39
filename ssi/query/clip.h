/* Bezier clipping: trims from a curve and a net the parts that are proved too far from each other. */
#ifndef SSI_QUERY_CLIP_H
#define SSI_QUERY_CLIP_H

#include "kernel/math/net.h"

/* Unit vectors. Along axes[i], of the other net's parameters only i changes much. */
typedef struct clip_frame {
    vec3 axes[3];
} clip_frame;

clip_frame ssi_clip_frame(const bezier_net *curve, const bezier_net *other);

/* Narrows `keep`, a range of one of the net's parameters, to where the net may come within `margin` of the
 * slab that holds `obstacle` and has the unit normal `axis`. False if nothing is left. */
bool ssi_clip_to_slab(const bezier_net *net, int direction, const bezier_net *obstacle, vec3 axis,
                      double margin, double keep[2]);

#endif
