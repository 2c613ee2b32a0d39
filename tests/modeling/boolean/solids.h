/* Solids whose volumes are known, and seeded placements for them. Each function aborts the test on failure.
 */
#ifndef SSI_TESTS_MODELING_BOOLEAN_SOLIDS_H
#define SSI_TESTS_MODELING_BOOLEAN_SOLIDS_H

#include "kernel/math/vector.h"
#include "ssi/boolean.h"
#include "ssi/builder.h"

#include <stdint.h>

ssi_model *make_box(vec3 low, vec3 high);

/* Along z, from `base`. A cone if the radii differ; `top` may be 0. */
ssi_model *make_frustum(vec3 base, double bottom, double top, double height);
ssi_model *make_cylinder(vec3 base, double radius, double height);
ssi_model *make_sphere(vec3 centre, double radius);
ssi_model *make_torus(vec3 centre, double radius, double tube);

/* A cylinder about the origin whose side is a NURBS and whose ends are NURBS discs with a pole. */
ssi_model *make_nurbs_cylinder(double radius, double height);

/* A NURBS ball about the origin, with each control point moved by up to `roughness` of the radius. */
ssi_model *make_blob(double radius, double roughness, uint64_t *seed);

/* The box [-1, 1]^3 of NURBS faces, with a top that waves inside its straight edges. */
ssi_model *make_wavy_block(uint64_t *seed);

/* These free their arguments. */
ssi_model *turned(ssi_model *model, vec3 axis, double angle);
ssi_model *moved(ssi_model *model, vec3 by);
ssi_model *side_by_side(ssi_model *a, ssi_model *b);

/* In [0, 1). */
double next_random(uint64_t *seed);

/* A primitive or free-form solid near the origin. Aligned ones have sizes and places in steps of a half, and
 * right angles, so that pairs of them share faces and edges and touch. */
ssi_model *random_solid(uint64_t *seed, bool aligned);

#endif
