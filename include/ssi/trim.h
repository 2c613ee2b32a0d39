/* Trimming: splitting the faces of a model, and keeping one side or both.
 *
 * A surface is trimmed as a model of one face. No call changes its input or keeps any state, and the result
 * does not refer to the input. Surfaces keep their types and parameters, pieces keep their face's name and
 * source, and the two sides of a cut share one edge. */
#ifndef SSI_TRIM_H
#define SSI_TRIM_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ssi_keep {
    SSI_KEEP_FRONT = 0, /**< The side to which the knife's normal points. */
    SSI_KEEP_BACK = 1,
    SSI_KEEP_BOTH = 2
} ssi_keep;

/** Splits the faces of `target` along their intersection with the faces of `knife`. A cut that divides
 * nothing leaves no edge. A solid that loses a piece becomes a sheet. Only what lies wholly on the other side
 * is removed: a part that lies in the knife, or that reaches both sides round the end of a cut, always stays.
 * @param options  NULL selects every default.
 * @param result   Set on SSI_OK, and may have no faces; else NULL. Free it with ssi_model_free().
 * @return SSI_INCOMPLETE, with the faces and the place, if the cuts could not be resolved. */
SSI_API ssi_status ssi_trim(const ssi_model *target, const ssi_model *knife, ssi_keep keep,
                            const ssi_options *options, ssi_model **result, ssi_error *error);

/** A curve in the surface of a face. Its front is its left, seen against the face's normal. */
typedef struct ssi_cut {
    size_t face;
    ssi_spline curve;  /**< In 3D. */
    ssi_spline pcurve; /**< In the surface's domain, on the same parameter. So a cut ends at a seam. */
} ssi_cut;

/** As ssi_trim(), along given curves. They may be closed, join or cross each other, and run along or beyond
 * the boundary of their face. Faces that no cut bounds, and that are not joined to one that is, stay. The
 * `source` of an edge along a cut is the cut's index, and its `operand` is 1. */
SSI_API ssi_status ssi_trim_along(const ssi_model *target, const ssi_cut *cuts, size_t cut_count,
                                  ssi_keep keep, const ssi_options *options, ssi_model **result,
                                  ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
