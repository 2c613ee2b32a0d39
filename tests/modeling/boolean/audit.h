/* Boolean operations whose results are examined more closely than the library does. */
#ifndef SSI_TESTS_MODELING_BOOLEAN_AUDIT_H
#define SSI_TESTS_MODELING_BOOLEAN_AUDIT_H

#include "tests/modeling/boolean/solids.h"

/* The operation must succeed. Each edge of its result must have two uses, and be within its tolerance of
 * both p-curves and its vertices. */
ssi_model *combine(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation);

/* Frees the result. */
double combined_volume(const ssi_model *a, const ssi_model *b, ssi_boolean_operation operation);

/* Checks that union, common and both cuts add up to 1e-6, and returns the common volume. */
double check_volumes_add_up(const ssi_model *a, const ssi_model *b);

#endif
