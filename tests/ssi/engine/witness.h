/* Points of intersection found without the engine, by Newton's method from a grid of starts. */
#ifndef SSI_TESTS_SSI_ENGINE_WITNESS_H
#define SSI_TESTS_SSI_ENGINE_WITNESS_H

#include "kernel/math/vector.h"
#include "ssi/result.h"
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

/* The same, from starts along the curves of a result that was found another way. */
void find_witnesses_along(const ssi_surface *a, const ssi_surface *b, const ssi_result *rival,
                          double precision, void (*report)(void *user, const surface_point on[2]),
                          void *user);

/* Whether, on one side of the curve through these points, the gap closes again or a surface ends before the
 * gap is `depth` wide. Such a piece of curve is part of a contact. */
bool is_shallow(const ssi_surface *const surfaces[2], const surface_point on[2], double depth);

/* Whether the gap is at most `depth` all along the way from these points to another. */
bool stays_in_contact(const ssi_surface *const surfaces[2], const surface_point on[2], vec3 goal,
                      double depth);

#endif
