/* Models for the tests, and what must hold of every tessellation. */
#ifndef SSI_TESTS_MODELING_TESSELLATE_SHAPES_H
#define SSI_TESTS_MODELING_TESSELLATE_SHAPES_H

#include "kernel/math/vector.h"
#include "ssi/builder.h"
#include "tests/modeling/tessellate/audit.h"

/* A whole turn about the z axis, or a square of a plane, with v from `low` to `high`. */
ssi_definition upright(ssi_analytic_type type, double radius, double second, double low, double high);

/* One face: the whole surface, or the part inside the first of some closed p-curves and outside the rest. */
ssi_model *sheet_of(const ssi_definition *surface, const ssi_spline *loops, size_t count);

/* A solid cylinder of radius 1 and height 2, whose upper rim lies `looseness` outside and above its faces. */
ssi_model *can_of(vec3 at, double looseness);

/* A circle in (u, v), in a caller's arrays. */
typedef struct ring {
    double points[18];
} ring;

ssi_spline ring_curve(ring *room, double u, double v, double radius, double start);

typedef struct outcome {
    mesh_audit audit;
    size_t triangles;
    double reported; /* The deviation. */
} outcome;

/* Tessellates and frees a model. Requires that the deviation is not understated, that no triangle collapses,
 * and that the faces' meshes are the whole mesh. */
outcome tessellate_loosely(ssi_model *model, double chord);

/* Also requires that the tolerance is met, and that no triangle is overturned and no edge used thrice. */
outcome tessellate_soundly(ssi_model *model, double chord);

#endif
