/* Surfaces to roll a ball on. */
#ifndef SSI_TESTS_MODELING_FILLET_SUPPORTS_H
#define SSI_TESTS_MODELING_FILLET_SUPPORTS_H

#include "kernel/math/vector.h"
#include "ssi/builder.h"

#define PI SSI_PI

/* The `index`th number of a seed, evenly spread between two limits. */
double seeded(int seed, int index, double low, double high);

/* The square |x|, |y| <= 5 of z = 0, facing up. */
ssi_definition floor_plane(void);

/* These stand on the z axis and face outward. A cylinder or a cone runs from z = -3 to 3. */
ssi_definition post(double radius);
ssi_definition funnel(double radius, double half_angle);
ssi_definition globe(double radius);
ssi_definition ring(double radius, double minor_radius);

/* An analytic surface with another origin and axis. */
ssi_definition placed(ssi_definition surface, vec3 origin, vec3 axis);

enum {
    MAX_NET = 24
};

/* A NURBS over |x|, |y| <= 3, facing up. It must not move, as its definition points into it. */
typedef struct terrain {
    ssi_definition definition;
    double knots[2 * MAX_NET];
    double points[MAX_NET * MAX_NET][3];
} terrain;

/* Makes it flat, with `count` squared control points, whose heights the caller may then change. */
void level_terrain(terrain *ground, size_t degree, size_t count);

/* A whole face on each, placed alike unless `placement` is NULL. */
ssi_model *supports_of(ssi_definition a, ssi_definition b, const ssi_placement *placement);

/* A turn about a seeded axis, and a move of up to `away`. */
ssi_placement seeded_placement(int seed, double away);

#endif
