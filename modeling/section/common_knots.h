/* What makes a curve of a result from an edge and its p-curves. False means out of memory. */
#ifndef SSI_MODELING_SECTION_COMMON_KNOTS_H
#define SSI_MODELING_SECTION_COMMON_KNOTS_H

#include "kernel/curve/curve.h"
#include "ssi/result.h"

/* The same three curves, which share their domain, with one degree and the same knots. */
bool ssi_splines_on_common_knots(arena *memory, const ssi_spline splines[3], curve_draft drafts[3]);

/* Sets the curve's turns from its p-curves. */
bool ssi_find_turning_points(arena *memory, ssi_graph_curve *curve);

#endif
