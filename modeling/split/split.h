/* Dividing solids by one knife at a time. Each step adds its pieces to a builder, with the history that its
 * operands have. */
#ifndef SSI_MODELING_SPLIT_SPLIT_H
#define SSI_MODELING_SPLIT_SPLIT_H

#include "modeling/edit/history.h"
#include "modeling/inspect/inspect.h"

/* Divides a model of one solid by a model of one sheet, with options that have been read. */
ssi_status ssi_split_by_sheet(const ssi_model *solid, const ssi_model *sheet, const ssi_options *options,
                              ssi_builder *pieces, ssi_error *error);

#endif
