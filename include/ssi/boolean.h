/* Boolean operations on solids. No call changes its input or keeps any state. */
#ifndef SSI_BOOLEAN_H
#define SSI_BOOLEAN_H

#include "ssi/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum ssi_boolean_operation {
    SSI_BOOLEAN_UNION = 0,
    SSI_BOOLEAN_COMMON = 1,
    SSI_BOOLEAN_CUT = 2 /**< A less B. */
} ssi_boolean_operation;

/** Combines the solids of two models. Either may have none, or several that touch or overlap.
 *
 * The result has passed ssi_model_check(), and does not refer to the input. Its faces are pieces of the
 * operands' faces, with their surfaces, names and sources. What has no volume, such as the face at which two
 * solids touch, is left out.
 * @param options  NULL selects every default. Features nearer than `tolerance`, plus their own, are one.
 * @param result   Set on SSI_OK, with any number of solids or none; else NULL. Free it with ssi_model_free().
 * @return SSI_BAD_INPUT if an operand has a face that bounds no solid or an open shell, has no volume, or
 * covers itself; SSI_INCOMPLETE, with the faces and the place, if no valid result was found. */
SSI_API ssi_status ssi_boolean(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation,
                               const ssi_options *options, ssi_model **result, ssi_error *error);

#ifdef __cplusplus
}
#endif

#endif
