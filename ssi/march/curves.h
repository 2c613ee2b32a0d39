/* Traces the crossing curves from their seeds. */
#ifndef SSI_MARCH_CURVES_H
#define SSI_MARCH_CURVES_H

#include "ssi/contact/overlap.h"

/* Afterwards every seed lies on a curve or in a contact, or is listed as unresolved. */
void ssi_trace_crossings(search *finder, graph *net, const overlaps *areas);

#endif
