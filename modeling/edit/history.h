/* The history of a model that an operation has just made, in several steps. It names the operation's own
 * operands, not the models in between. */
#ifndef SSI_MODELING_EDIT_HISTORY_H
#define SSI_MODELING_EDIT_HISTORY_H

#include "kernel/brep/model.h"

/* Makes each face, edge and vertex of a copy of an operand name itself. */
void ssi_history_begin(ssi_model *copy, size_t operand);

/* Makes such a copy. */
ssi_status ssi_history_copy(const ssi_model *model, size_t operand, const ssi_options *options,
                            ssi_model **copy, ssi_error *error);

/* Makes the result of a trim or a Boolean name what the parts of its two operands named. */
void ssi_history_inherit(ssi_model *result, const ssi_model *first, const ssi_model *second);

#endif
