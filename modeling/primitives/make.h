/* What the functions that make a model in one call have in common. */
#ifndef SSI_MODELING_PRIMITIVES_MAKE_H
#define SSI_MODELING_PRIMITIVES_MAKE_H

#include "kernel/curve/curve.h"
#include "ssi/primitives.h"

/* As ssi_check_numbers() and ssi_check_direction(), and they refuse NULL. */
ssi_status ssi_check_point(const double xyz[3], const char *field, ssi_error *error);
ssi_status ssi_check_vector(const double xyz[3], const char *field, ssi_error *error);

/* Sets a result to NULL, or refuses a place for it that is NULL. */
ssi_status ssi_clear_result(ssi_model **result, ssi_error *error);

/* Finishes a builder if all went well so far, and frees it in any case. It may be NULL. */
ssi_status ssi_conclude_build(ssi_builder *builder, ssi_status status, ssi_model **model, ssi_error *error);

/* The turn about a unit axis. */
ssi_placement ssi_turning(vec3 origin, vec3 axis, double angle);

static inline ssi_placement moving(vec3 by)
{
    return (ssi_placement){{{1, 0, 0, by.x}, {0, 1, 0, by.y}, {0, 0, 1, by.z}}};
}

#endif
