/* One Boolean operation on two operands that do not overlap themselves. */
#ifndef SSI_MODELING_BOOLEAN_STEPS_H
#define SSI_MODELING_BOOLEAN_STEPS_H

#include "modeling/imprint/assemble.h"
#include "ssi/boolean.h"

/* Refuses an operand that is open, has no volume or covers itself. */
ssi_status ssi_boolean_check_operand(const imprint_task *task, int which, arena *memory, ssi_error *error);

/* Finds the side of each piece. */
bool ssi_boolean_classify(imprint *work);

/* Of two pieces that coincide and face the same way, that of A stands for both. */
static inline bool bounds_common_part(int operand, imprint_side side)
{
    return side == SIDE_BACK || (side == SIDE_ALONG && operand == 0);
}

/* Fails unless the sides give volumes that the operands allow. */
bool ssi_boolean_check_volumes(imprint *work);

/* Keeps the pieces that bound the result, and turns them to face out of it.
 * Neighbours that were one face, and are both kept, become one again. */
bool ssi_boolean_select(imprint *work, ssi_boolean_operation operation);

/* Checks that the kept pieces use each segment as often one way as the other. Where there are more than
 * two, each pair that holds material between them gets a segment of its own. */
bool ssi_boolean_pair_edges(imprint *work);

/* Sorts connected pieces into outer shells and their voids. */
bool ssi_boolean_nest(imprint *work, shell_plans *shells);

#endif
