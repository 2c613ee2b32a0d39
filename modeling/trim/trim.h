/* What trimming by a knife and along curves share. */
#ifndef SSI_MODELING_TRIM_TRIM_H
#define SSI_MODELING_TRIM_TRIM_H

#include "modeling/arrange/assemble.h"
#include "ssi/trim.h"

/* Also sets *result to NULL. */
ssi_status ssi_trim_check_call(const ssi_model *target, ssi_keep keep, ssi_model **result, ssi_error *error);

/* Makes the model of the pieces that their sides let stay. False as a stage is. */
bool ssi_trim_keep(imprint *work, ssi_keep keep, ssi_model **result);

/* The side of a piece that no cut bounds: that on which it is seen from the nearest point of the knife. */
imprint_side ssi_trim_side_of_sheets(imprint *work, const ssi_face *piece);

#endif
