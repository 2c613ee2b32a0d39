/* How often each closed operand winds round the space just in front of a piece, and just behind it. */
#ifndef SSI_MODELING_MESH_WINDING_H
#define SSI_MODELING_MESH_WINDING_H

#include "modeling/mesh/patchwork.h"

typedef struct winding {
    int front[2], back[2]; /* For A and for B; 1 inside a mesh whose normals point out. */
    uint32_t first_cover;  /* The first triangle of the scene that the piece lies in. */
} winding;

/* An array over the pieces, of which only the root of each region is set. A count is exact if the pieces have
 * been cut along every triangle of that operand. NULL on failure. */
winding *ssi_find_windings(patchwork *quilt, const size_t *regions);

#endif
