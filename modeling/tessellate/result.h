/* The finished tessellation. */
#ifndef SSI_MODELING_TESSELLATE_RESULT_H
#define SSI_MODELING_TESSELLATE_RESULT_H

#include "modeling/tessellate/context.h"

/* Welds the context's vertices and copies its faces and edges. NULL when memory runs out.
 * @param reach  The model's largest coordinate, by magnitude. */
ssi_tessellation *ssi_tessellation_assemble(tessellation_context *context, double reach);

#endif
