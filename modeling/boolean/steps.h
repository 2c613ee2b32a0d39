/* One Boolean operation on two operands that do not overlap themselves. */
#ifndef SSI_MODELING_BOOLEAN_STEPS_H
#define SSI_MODELING_BOOLEAN_STEPS_H

#include "modeling/arrange/assemble.h"
#include "ssi/boolean.h"

/* Finds the side of each piece, keeps those that bound the result, and turns them to face out of it.
 * Neighbours that were one face, and are both kept, become one again. */
bool ssi_boolean_select(imprint *work, ssi_boolean_operation operation);

/* Checks that the kept pieces use each segment as often one way as the other. Where there are more than
 * two, each pair that holds material between them gets a segment of its own. */
bool ssi_boolean_pair_edges(imprint *work);

/* Sorts connected pieces into outer shells and their voids. */
bool ssi_boolean_nest(imprint *work, shell_plans *shells);

#endif
