/* Planes, cylinders, cones, spheres and tori in closed form. */
#ifndef SSI_KERNEL_ANALYTIC_H
#define SSI_KERNEL_ANALYTIC_H

#include "kernel/surface_revolve.h"

/* All but the plane are centre + r(v) e(u) + z(v) frame.z, where (r, z) is
 *     (radius + slope v, v)                              on a cylinder (slope 0) or cone,
 *     (radius + tube cos v, tube sin v)                  on a sphere (radius 0) or torus.
 * In an offset surface `radius` and `tube` may be negative. */
typedef struct analytic_form {
    ssi_analytic_type type;
    vec3 centre; /* Relative to the surface's origin. */
    axis_frame frame;
    double radius;
    double slope;
    double tube;
} analytic_form;

/* NULL unless the surface is analytic. */
const analytic_form *ssi_surface_analytic_form(const ssi_surface *surface);

/* Fills an empty surface from a valid domain and a form whose centre is in model coordinates.
 * A surface without area is refused in the name of `field`. */
ssi_status ssi_analytic_build(ssi_surface *surface, analytic_form form, const double u[2], const double v[2],
                              const char *field, ssi_error *error);

#endif
