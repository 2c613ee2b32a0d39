/* Where a border of one surface passes through a border of the other. The surfaces may meet in that point
 * alone, and their triangulations then hit or miss by chance. */
#ifndef SSI_MESH_SMOOTH_BORDERS_H
#define SSI_MESH_SMOOTH_BORDERS_H

#include "ssi/mesh/smooth/refine.h"

/* The parameter that is fixed along a facet's side, if that is on a border; else -1. */
int ssi_border_of_side(const ssi_surface *surface, const facet *face, int side);

/* Adds the points at which borders in the band are in contact. One may be listed more than once. */
void ssi_find_border_meetings(smooth_band *band, trace_list *meetings);

#endif
