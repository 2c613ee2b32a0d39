/* Two operands, at least one of them smooth, narrowed to the band where they may meet. Each round refines the
 * facets that are left and drops those that are then clear of the other operand, so the work grows with the
 * length of the intersection and not with the area. */
#ifndef SSI_MESH_SMOOTH_BAND_H
#define SSI_MESH_SMOOTH_BAND_H

#include "ssi/mesh/cull.h"
#include "ssi/mesh/smooth/facets.h"
#include "ssi/query.h"

/* Of the chord: how far a surface is taken to stray from its facets. */
#define BAND_MARGIN 2.0

typedef struct band_operand {
    const ssi_mesh *mesh; /* NULL if it is smooth. */
    faceting skin;
    ARRAY_OF(uint32_t) triangles; /* Those of the mesh that are left. */
} band_operand;

typedef struct smooth_band {
    workspace work;
    ssi_options options;
    band_operand operand[2];
    double chord; /* What the facets have been refined to. */
    size_t most_facets;
    ARRAY_OF(ssi_unresolved) unresolved;
    size_t pairs_tested;
} smooth_band;

/* One of each operand's `surfaces` and `meshes` is NULL. After SSI_OK ssi_band_finish() must follow, and the
 * band must stay where it is. */
ssi_status ssi_band_start(smooth_band *band, const ssi_surface *const surfaces[2],
                          const ssi_mesh *const meshes[2], const ssi_options *options, ssi_error *error);

/* Narrows the band until its facets are within `chord`. If they or their pairs become too many it stops
 * short, lists what is left as unresolved, and is false. */
bool ssi_band_narrow(smooth_band *band, double chord);

/* Visits each pair of a facet or triangle of A and one of B that may hold an intersection. */
void ssi_band_visit(smooth_band *band, cull_visitor visitor);

/* The exact intersection of what is left; its triangles are indices of facets or into `triangles`. It may be
 * NULL; otherwise the caller frees it. */
ssi_result *ssi_band_intersect(smooth_band *band);

/* The point of a smooth operand that is nearest to another. False on failure. */
bool ssi_band_closest(smooth_band *band, int operand, vec3 point, ssi_closest *foot);

/* Lists a place, given by the parameters of A and then B, as unresolved. Places with one reason share a box.
 */
void ssi_band_give_up(smooth_band *band, const double uv[4], const char *reason);

/* Adds the coverage, the statistics and what is unresolved, and ends as ssi_outcome_finish() does. */
ssi_status ssi_band_finish(smooth_band *band, ssi_result *made, ssi_result **result, ssi_error *error);

#endif
