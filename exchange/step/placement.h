/* The algebra of placements. */
#ifndef SSI_EXCHANGE_STEP_PLACEMENT_H
#define SSI_EXCHANGE_STEP_PLACEMENT_H

#include "kernel/curve/curve.h"

static inline ssi_placement placement_of_columns(vec3 x, vec3 y, vec3 z, vec3 move)
{
    return (ssi_placement){{{x.x, y.x, z.x, move.x}, {x.y, y.y, z.y, move.y}, {x.z, y.z, z.z, move.z}}};
}

static inline vec3 placement_column(const ssi_placement *placement, size_t column)
{
    return (vec3){placement->matrix[0][column], placement->matrix[1][column], placement->matrix[2][column]};
}

static inline ssi_placement placement_identity(void)
{
    return (ssi_placement){{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}}};
}

/* First `inner`, and then `outer`. */
static inline ssi_placement placement_product(const ssi_placement *outer, const ssi_placement *inner)
{
    return placement_of_columns(
        place_vector(outer, placement_column(inner, 0)), place_vector(outer, placement_column(inner, 1)),
        place_vector(outer, placement_column(inner, 2)), place_point(outer, placement_column(inner, 3)));
}

/* The columns are at right angles and of one length k, so the inverse is the transpose over k^2. */
static inline ssi_placement placement_inverse(const ssi_placement *placement)
{
    const vec3 x = placement_column(placement, 0), move = placement_column(placement, 3);
    ssi_placement inverse;
    for (size_t i = 0; i < 3; ++i) {
        const vec3 row = scale(placement_column(placement, i), 1 / dot(x, x));
        vec3_store(row, inverse.matrix[i]);
        inverse.matrix[i][3] = -dot(row, move);
    }
    return inverse;
}

#endif
