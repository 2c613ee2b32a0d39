/* What trimming by a knife and along curves share. */
#ifndef SSI_MODELING_TRIM_TRIM_H
#define SSI_MODELING_TRIM_TRIM_H

#include "modeling/imprint/assemble.h"
#include "ssi/trim.h"

/* Also sets *result to NULL. */
ssi_status ssi_trim_check_call(const ssi_model *target, ssi_keep keep, ssi_model **result, ssi_error *error);

/* Finds the side of one piece from its geometry, or leaves it SIDE_UNKNOWN. False as a stage is. */
typedef bool side_finder(imprint *work, const imprint_piece *piece, imprint_side *side);

/* Splits the faces, and makes the model of the pieces that their sides let stay. `find`, which may be NULL,
 * is asked about those that no crossing tells. False as a stage is. */
bool ssi_trim_keep(imprint *work, ssi_keep keep, side_finder *find, ssi_model **result);

/* The side of a piece that no cut bounds: that on which it is seen from the nearest point of the knife. */
imprint_side ssi_trim_side_of_sheets(imprint *work, const ssi_face *piece);

#endif
