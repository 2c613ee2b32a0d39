/* Transformation matrices (entity 124) and their algebra. */
#ifndef SSI_EXCHANGE_IGES_PLACEMENT_H
#define SSI_EXCHANGE_IGES_PLACEMENT_H

#include "exchange/iges/file.h"
#include "kernel/curve/curve.h"

/* x -> factor x + move */
ssi_placement ssi_iges_scaling(double factor, vec3 move);

/* First `inner`, then `outer`. */
ssi_placement ssi_iges_compose(const ssi_placement *outer, const ssi_placement *inner);

/* The factor by which a placement scales every length, negative for a mirror; 0 if it distorts shapes. */
double ssi_iges_uniform_scale(const ssi_placement *placement);

/* Removes the round-off from the matrix of a placement whose scale is uniform. */
ssi_placement ssi_iges_squared_up(const ssi_placement *placement);

/* The chain of matrices that starts at `pointer`, which `holder` gives and may be 0, and then `outer`. */
ssi_status ssi_iges_read_matrices(iges_file *file, const iges_entity *holder, double pointer,
                                  const ssi_placement *outer, ssi_placement *placement);

/* The entity's own transform, and then `outer`. */
static inline ssi_status iges_placement_of(iges_file *file, const iges_entity *entity,
                                           const ssi_placement *outer, ssi_placement *placement)
{
    return ssi_iges_read_matrices(file, entity, (double)entity->transform, outer, placement);
}

#endif
