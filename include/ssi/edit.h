/* Dividing solids, and joining faces. No call changes its input or keeps any state.
 *
 * Every function sets its result on SSI_OK, and to NULL otherwise; free it with ssi_model_free(). NULL
 * options select every default. */
#ifndef SSI_EDIT_H
#define SSI_EDIT_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/** Divides the solids of `target` into closed solids, which together have its volume.
 * @param knife  Solids, sheets or both. Each sheet is a knife by itself, so sew faces that are to cut as one.
 *               A sheet that stops short of dividing a solid leaves it as it was.
 * @return SSI_BAD_INPUT unless the target has only solids; SSI_INCOMPLETE, with the place, if no valid result
 *         was found. */
SSI_API ssi_status ssi_split(const ssi_model *target, const ssi_model *knife, const ssi_options *options,
                             ssi_model **result, ssi_error *error);

/** The same by the unbounded plane ax + by + cz + d = 0. The solids behind it, where that sum is negative,
 * come first. */
SSI_API ssi_status ssi_split_by_plane(const ssi_model *target, const double plane[4],
                                      const ssi_options *options, ssi_model **result, ssi_error *error);

/** Joins neighbouring faces that lie on one surface within the tolerance, and then neighbouring edges that
 * lie on one curve between the same faces. What is joined has the name and the history of the first of its
 * parts.
 */
SSI_API ssi_status ssi_merge(const ssi_model *model, const ssi_options *options, ssi_model **result,
                             ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
