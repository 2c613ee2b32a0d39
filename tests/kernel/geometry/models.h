/* Surfaces to test with, and an evaluation of them that shares no code with the library. */
#ifndef SSI_TESTS_KERNEL_GEOMETRY_MODELS_H
#define SSI_TESTS_KERNEL_GEOMETRY_MODELS_H

#include "kernel/surface/surface.h"

#include <stdint.h>

enum {
    MODEL_SIDE = 32,
    MODEL_KNOTS = 64
};

/* A NURBS with its storage. A curve has one column. */
typedef struct model {
    size_t degree[2];
    size_t count[2];
    double knots[2][MODEL_KNOTS];
    double points[3 * MODEL_SIDE * MODEL_SIDE];
    double weights[MODEL_SIDE * MODEL_SIDE];
} model;

typedef enum knot_style {
    KNOTS_CLAMPED,
    KNOTS_UNCLAMPED,
    KNOTS_REPEATED,
    KNOT_STYLE_COUNT
} knot_style;

/* Uniform in [0, 1). */
double random_share(uint64_t *state);

/* A rough sheet over the unit square, on uneven knots. */
void model_random(model *sheet, size_t p, size_t q, knot_style style, bool rational, uint64_t seed);

/* A smooth bicubic z = height sin 5x cos 4y, roughly, on even knots. */
void model_waves(model *sheet, size_t count, double height);

/* A curve from rows of {x, y, z, weight}. */
void model_curve(model *curve, size_t degree, size_t count, const double *knots, const double rows[][4]);

/* The unit half circle in the xz plane from the south pole to the north pole. */
void model_meridian(model *curve);

/* A curve in the xz plane, turned about z by the usual circle of nine points. */
void model_turned(model *surface, const model *curve);

/* A curve along u, joined by straight lines to a copy that is moved by `by`. */
void model_ruled(model *surface, const model *curve, vec3 by);

void model_transpose(model *surface);
vec3 model_control(const model *surface, size_t i, size_t j);
void model_set_control(model *surface, size_t i, size_t j, vec3 point);
ssi_nurbs model_nurbs(const model *surface);
ssi_spline model_spline(const model *curve);

/* By the Cox-de Boor recurrence in long double. For a curve v is ignored. */
vec3 model_point(const model *surface, double u, double v);

/* Each fails the test unless the surface is made. */
ssi_surface *make_nurbs(const model *surface);
ssi_surface *make_analytic(const ssi_analytic *analytic);
ssi_surface *make_offset(const ssi_surface *base, double offset);
ssi_surface *make_procedural(const ssi_procedural *procedural);
ssi_surface *make_twin(const ssi_surface *source, double accuracy);

/* A whole surface of the type, with radius 2, in a tilted frame away from the origin. */
ssi_analytic tilted(ssi_analytic_type type);

/* z = sin(k u) cos(k v) / k over the unit square, for *user = k, with true bounds. */
ssi_procedural ripples(double *frequency);

#endif
