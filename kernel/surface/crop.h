/* The part of a surface that a face needs, so that the engine spends nothing on the rest. */
#ifndef SSI_KERNEL_SURFACE_CROP_H
#define SSI_KERNEL_SURFACE_CROP_H

#include "kernel/surface/surface.h"

/* A surface with the same parameters and points over a little more than the box `wanted`. It lies in `memory`
 * and refers to `whole`, which must have nets. It is `whole` itself where little would be saved, and NULL
 * when memory runs out. */
const ssi_surface *ssi_crop_surface(arena *memory, const ssi_surface *whole, const double wanted[2][2]);

#endif
