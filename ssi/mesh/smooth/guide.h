/* A line of the triangulations as a guide to the true curve: its steps in both domains, cut off round the
 * singular points. */
#ifndef SSI_MESH_SMOOTH_GUIDE_H
#define SSI_MESH_SMOOTH_GUIDE_H

#include "ssi/mesh/smooth/singular.h"

/* Of a parameter's range: a guide this near to a bound came from a facet's side on it. */
static const double ON_BOUND = 1e-7;

/* A segment of a line, or what is left of it outside the singular points. */
typedef struct guide_step {
    trace_point end[2];
    int singular[2]; /* The point at whose radius each end was cut, or -1. */
    smooth_region region;
} guide_step;

typedef struct guide {
    smooth_band *band;
    const singular_list *singular;
    ARRAY_OF(guide_step) steps;
} guide;

/* Replaces the steps by those of a line. */
void ssi_guide_along(guide *way, const ssi_graph_curve *line);

/* Whether one curve can run from a step on into the next. */
bool ssi_guide_continues(const guide *way, const guide_step *a, const guide_step *b);

/* A singular point with the parameters that it has from one arm, which lie beyond any seam between them. */
refined_point ssi_guide_approach(const guide *way, int singular, const trace_point *arm);

#endif
