/* Fillets: the surface that a ball of constant radius sweeps while it rolls on two faces, the supports.
 *
 * The ball's centre follows a spine, which is where the supports' offsets meet. A fillet has one blend for
 * each stretch of each spine between the borders, seams, poles and creases of the supports, and more where
 * the ball rolls round a crease. */
#ifndef SSI_FILLET_H
#define SSI_FILLET_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** It never changes, so threads may share it, and it owns all that its accessors return. */
typedef struct ssi_fillet ssi_fillet;

typedef enum ssi_ball_side {
    SSI_BALL_IN_FRONT = 0, /**< On the side to which the face's normal points. */
    SSI_BALL_BEHIND = 1
} ssi_ball_side;

/** Index 0 of each pair is the first support. The five curves share their knots and their parameter, which
 * is close to the spine's length. Later releases may add fields at the end. */
typedef struct ssi_blend {
    /** All of it is the blend. A torus or a cylinder where the blend is one. Otherwise a NURBS with the
     * curves' parameter as u, whose circular arcs run from the first support (v = 0) to the second (1). */
    ssi_definition surface;
    bool reversed; /**< It is -(Su x Sv) that continues the first support's normal. */
    ssi_spline spine;
    ssi_spline contacts[2]; /**< Where the ball touches the supports. */
    ssi_spline pcurves[2];  /**< The same, in the supports' parameters. */
    double deviation;       /**< Measured: from the surface and the curves to the true ones. */
    double angle;           /**< Measured: between the blend's normal and a support's, in radians. */
    bool pivots[2]; /**< The ball rolls round a sharp edge of this support, so the blend is not tangent to it.
                     */
} ssi_blend;

/** Rolls a ball along the two faces of a model, everywhere that it touches both.
 * @param supports  Has exactly two faces, and must outlive the fillet.
 * @param options   Of these it uses `tolerance`, `allocator`, `max_work` and the hooks.
 * @param fillet    Set on SSI_OK, with at least one blend; else NULL. Free it with ssi_fillet_free().
 * @return SSI_BAD_INPUT if there is no place for the ball, or if it is too large for the curvature of a
 *         support or of the spine; SSI_INCOMPLETE if a spine could not be resolved. Both say where. */
SSI_API ssi_status ssi_fillet_create(const ssi_model *supports, double radius, const ssi_ball_side sides[2],
                                     const ssi_options *options, ssi_fillet **fillet, ssi_error *error);

/** Accepts NULL. */
SSI_API void ssi_fillet_free(ssi_fillet *fillet);

SSI_API size_t ssi_fillet_blend_count(const ssi_fillet *fillet);

/** NULL for an index that is out of range. */
SSI_API const ssi_blend *ssi_fillet_blend(const ssi_fillet *fillet, size_t index);

/** Makes a model with a face named "fillet" for each blend, at the fillet's tolerance.
 * @param join   Add the supports, trimmed back to the contact curves, which they share with the blends.
 * @param options  For the allocator, the cancel hook and `max_work`.
 * @param model  Set on SSI_OK, else NULL. It does not refer to the fillet. Free it with ssi_model_free().
 * @return SSI_INCOMPLETE, with the place, if a support could not be trimmed back. */
SSI_API ssi_status ssi_fillet_create_model(const ssi_fillet *fillet, bool join, const ssi_options *options,
                                           ssi_model **model, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
