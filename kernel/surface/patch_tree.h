/* The tree of boxes over a surface's patches. */
#ifndef SSI_KERNEL_SURFACE_PATCH_TREE_H
#define SSI_KERNEL_SURFACE_PATCH_TREE_H

#include "kernel/surface/surface.h"

/* Sets surface->tree from the nets. False when memory runs out. */
bool ssi_patch_tree_build(ssi_surface *surface);

#endif
