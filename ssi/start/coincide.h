/* Short ways to see that two cells coincide. CAD models are full of faces on one surface, and a gap model
 * would have to cover each of them in small cells. */
#ifndef SSI_START_COINCIDE_H
#define SSI_START_COINCIDE_H

#include "ssi/start/cell.h"

/* Whether the nets agree point for point within a quarter of the contact limit. */
bool ssi_cells_are_copies(const pair_context *ctx, const cell *a, const cell *b);

/* Whether a Bezier curve is a copy of one of the cell's edges. If so, writes where on the cell the
 * curve starts and ends. */
bool ssi_curve_is_cell_edge(const pair_context *ctx, const vec4 *curve, int degree, const cell *c,
                            double ends[2][2]);

/* Whether a cell lies on the whole plane, quadric or torus of which the surface on `other_side` is a part. */
bool ssi_cell_lies_on_carrier(pair_context *ctx, const cell *c, int other_side);

#endif
