/* Cuts: isoparametric curves of one surface, and every point where they meet the other. */
#ifndef SSI_START_EDGE_H
#define SSI_START_EDGE_H

#include "ssi/start/search.h"

/* Seeds every curve that enters a pair of cells. Each face between two pairs is the low face of one of them,
 * so only those are cut. `crossing` says that the surfaces are nowhere tangent in the pair. */
void ssi_cut_pair_edges(search *finder, cell *const pair[2], bool crossing);

/* Cuts one cell of a pair where `parameter` is at `fraction` of its width. */
void ssi_cut_through_cell(search *finder, cell *const pair[2], int parameter, double fraction);

/* The borders, seams, creases and poles of one surface against the whole of the other. */
void ssi_cut_special_lines(search *finder, int side);

/* One side of a patch, as if it were a special line, against one patch of the other surface. */
void ssi_cut_patch_edge(search *finder, const patch_pair *patches, int parameter, bool high);

/* The curve on which `parameter` equals `value`, from `low` to `high` in the other parameter of its surface,
 * against the whole of the other surface. Parts beyond a seam are wrapped, and beyond a border left out. */
void ssi_cut_anywhere(search *finder, int parameter, double value, double low, double high);

#endif
