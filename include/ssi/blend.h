/* Fillets and chamfers on the edges of solids. No call changes its input or keeps any state.
 *
 * For a fillet between two loose surfaces, see ssi/fillet.h. */
#ifndef SSI_BLEND_H
#define SSI_BLEND_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ssi_blend_edge {
    size_t edge; /**< Its index in the model. The edges that continue it tangentially are blended too. */
    double size; /**< The radius of a fillet, or the distance of a chamfer from the edge on each face. */
} ssi_blend_edge;

/** Rounds edges with a ball of constant radius. Convex edges lose material and concave ones gain it.
 *
 * Faces, edges and vertices that remain keep their names and sources, and name their `parent` in the model. A
 * new face is named "fillet", has the `source` of the edge that it replaces, and has no parent.
 * @param model    Has only solids.
 * @param edges    Each is convex or concave; see ssi_edge_convexity(). With none, the result is a copy.
 * @param options  NULL selects every default. Of these it uses `tolerance`, `allocator` and the hooks.
 * @param result   Set on SSI_OK, else NULL. Free it with ssi_model_free().
 * @return SSI_BAD_INPUT if a size is too large: the message names the edge, the obstacle and the largest size
 *         that was found to fit. SSI_INCOMPLETE, with the edge and the place, if no size gave a valid result.
 */
SSI_API ssi_status ssi_fillet_edges(const ssi_model *model, const ssi_blend_edge *edges, size_t count,
                                    const ssi_options *options, ssi_model **result, ssi_error *error);

/** As ssi_fillet_edges(), but bevels them. The new faces are named "chamfer". */
SSI_API ssi_status ssi_chamfer_edges(const ssi_model *model, const ssi_blend_edge *edges, size_t count,
                                     const ssi_options *options, ssi_model **result, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
