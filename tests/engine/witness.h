/* Points of intersection found without the engine, by Newton's method from a grid of starts. */
#ifndef SSI_TESTS_ENGINE_WITNESS_H
#define SSI_TESTS_ENGINE_WITNESS_H

#include "kernel/vector.h"
#include "ssi/surface.h"

typedef struct surface_point {
    double uv[2]; /* As given, even if that is outside the domain. */
    vec3 xyz, du, dv;
    vec3 normal; /* Unit, or zero where there is none. */
} surface_point;

surface_point surface_point_at(const ssi_surface *surface, double u, double v);

/* The diagonal of its box. */
double surface_size(const ssi_surface *surface);

/* Reports pairs of points that are within `precision` of one another. `b` is NULL for a surface against
 * itself. */
void find_witnesses(const ssi_surface *a, const ssi_surface *b, double precision,
                    void (*report)(void *user, const surface_point on[2]), void *user);

#endif
