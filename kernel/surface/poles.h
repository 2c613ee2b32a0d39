/* Poles inside the domain: the apex of a double cone, or a profile that passes through its axis. */
#ifndef SSI_KERNEL_SURFACE_POLES_H
#define SSI_KERNEL_SURFACE_POLES_H

#include "kernel/surface/surface.h"

/* Makes a crease of every inner line of a linear axis that is one point in space, cutting the patches where
 * there was no joint. Only a separable surface is searched. Needs the tree and keeps it up to date.
 * False when memory runs out. */
bool ssi_surface_cut_at_poles(ssi_surface *surface);

#endif
