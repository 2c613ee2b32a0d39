/* Units, and the points, directions and placements that are measured in them. */
#ifndef SSI_EXCHANGE_STEP_FRAMES_H
#define SSI_EXCHANGE_STEP_FRAMES_H

#include "exchange/step/file.h"
#include "kernel/surface/revolve.h"
#include "ssi/builder.h"

typedef struct step_units {
    double length; /* In millimetres. */
    double angle;  /* In radians. */
} step_units;

typedef struct step_frame {
    vec3 origin;
    axis_frame axes;
} step_frame;

/* Millimetres and radians stand in for what a representation's context does not say. */
step_units ssi_step_units(const step_entity *context);

/* Each of these reads what item `index` of `owner` refers to, and multiplies lengths by `length`. What has
 * two coordinates lies in z = 0. */

vec3 ssi_step_point(const step_entity *owner, size_t index, double length);
vec3 ssi_step_vector(const step_entity *owner, size_t index, double length);

/* From any kind of axis placement. */
step_frame ssi_step_frame(const step_entity *owner, size_t index, double length);

/* The map from local coordinates that an axis placement or a transformation operator gives. */
ssi_placement ssi_step_placement(const step_entity *owner, size_t index, double length);

#endif
