/* Planes, cylinders, cones, spheres and tori in closed form. */
#ifndef SSI_KERNEL_SURFACE_ANALYTIC_H
#define SSI_KERNEL_SURFACE_ANALYTIC_H

#include "kernel/surface/revolve.h"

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

/* Checks all but the domain, and makes a form whose centre is in model coordinates. */
ssi_status ssi_analytic_read(const ssi_analytic *analytic, analytic_form *form, ssi_error *error);

/* The jet up to `order` (0, 1 or 2), at any parameters. */
void ssi_analytic_evaluate(const analytic_form *form, const double uv[2], int order, surface_jet *jet);

/* Moves a form along the normal that it has on the sheet that holds `v`. */
void ssi_analytic_offset(analytic_form *form, double v, double offset);

/* NULL unless the surface is analytic. */
const analytic_form *ssi_surface_analytic_form(const ssi_surface *surface);

/* Fills an empty surface from a valid domain and a form whose centre is in model coordinates.
 * A surface without area is refused in the name of `field`. */
ssi_status ssi_analytic_build(ssi_surface *surface, analytic_form form, const double u[2], const double v[2],
                              const char *field, ssi_error *error);

#endif
