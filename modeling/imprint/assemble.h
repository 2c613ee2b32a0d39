/* Making a model of the pieces that are kept. */
#ifndef SSI_MODELING_IMPRINT_ASSEMBLE_H
#define SSI_MODELING_IMPRINT_ASSEMBLE_H

#include "modeling/imprint/imprint.h"

typedef struct shell_plan {
    ssi_shell_role role;
    index_list pieces;
} shell_plan;

/* Each void follows its outer shell, or another void of that. */
typedef ARRAY_OF(shell_plan) shell_plans;

/* Appends a sheet for each set of kept pieces that segments join. False when memory runs out. */
bool ssi_assemble_connect(imprint *work, shell_plans *shells);

/* Whether a shell of this volume has a mean thickness of no more than `thickness`. */
bool ssi_shell_is_thinner(const ssi_model *model, size_t shell, double volume, double thickness);

/* Each solid and each sheet gets its own vertices and edges. A Boolean operation loses its slivers. The model
 * is checked. False as a stage is. */
bool ssi_assemble_model(imprint *work, const shell_plans *shells, ssi_model **result);

#endif
