/* P-curves for edges that are written as lines and conics. Readers that must project such an edge choose the
 * wrong side of a seam that it runs along, and lose their way beside a pole. */
#ifndef SSI_EXCHANGE_STEP_SHAPE_PCURVES_H
#define SSI_EXCHANGE_STEP_SHAPE_PCURVES_H

#include "kernel/brep/model.h"

/* Replaces a p-curve of an edge that has a shape by the same on the shape's parameter. False when memory runs
 * out. */
bool ssi_step_pcurve_of_shape(arena *memory, const ssi_edge *edge, const ssi_surface *surface,
                              ssi_spline *pcurve);

#endif
