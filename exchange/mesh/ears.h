/* Cutting a polygon into triangles. */
#ifndef SSI_EXCHANGE_MESH_EARS_H
#define SSI_EXCHANGE_MESH_EARS_H

#include "kernel/base/watch.h"

#include <stdint.h>

/* Writes count - 2 triangles for a polygon whose corners index `points`. False if the watch is cancelled or
 * memory runs out. */
bool ssi_cut_polygon(const double *points, const uint32_t *corners, size_t count, watch *hook,
                     uint32_t *triangles);

#endif
