/* The places where a triangulation cannot show how the curves join: where the surfaces are tangent, and poles
 * that lie on the other surface. Each becomes one vertex, to which the curves round it are drawn. */
#ifndef SSI_MESH_SMOOTH_SINGULAR_H
#define SSI_MESH_SMOOTH_SINGULAR_H

#include "ssi/mesh/smooth/refine.h"

typedef struct singular_point {
    refined_point point;
    double radius; /* Within it, the lines of the facets mean nothing. */
} singular_point;

typedef ARRAY_OF(singular_point) singular_list;

/* Narrows the band to `chord`, and further while it holds facets that are almost parallel or a border that
 * almost lies in the other surface. What is then undecided is a singular point, or is listed as unresolved.
 */
void ssi_narrow_to_singular_points(smooth_band *band, double chord, singular_list *points);

#endif
