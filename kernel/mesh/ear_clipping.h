/* Triangulating a polygon by ear clipping. It stands beside delaunay.h, which takes quadratic time on a star
 * or a comb, and 10 times as long at 10,000 corners. */
#ifndef SSI_KERNEL_MESH_EAR_CLIPPING_H
#define SSI_KERNEL_MESH_EAR_CLIPPING_H

#include "kernel/base/watch.h"

#include <stdint.h>

/* Writes count - 2 triangles for a polygon whose corners index `points`. False if the watch is cancelled or
 * memory runs out. */
bool ssi_triangulate_polygon(const double *points, const uint32_t *corners, size_t count, watch *hook,
                             uint32_t *triangles);

#endif
