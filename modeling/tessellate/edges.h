/* Sampling the model's edges, once for all the faces that use them. */
#ifndef SSI_MODELING_TESSELLATE_EDGES_H
#define SSI_MODELING_TESSELLATE_EDGES_H

#include "modeling/tessellate/context.h"

/* Fills context->edges, once the faces have their surfaces. False if the call must stop. */
bool ssi_tessellate_edges(tessellation_context *context);

/* Adds a sample to an edge, unless it has that one, and makes the edge's faces stale. */
void ssi_tessellate_add_sample(tessellation_context *context, size_t edge, double t);

#endif
