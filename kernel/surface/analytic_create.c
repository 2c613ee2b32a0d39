/* Reading a caller's ssi_analytic. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/surface/analytic.h"
#include "kernel/surface/build.h"

/* Below this sine of the angle between ref and axis, round-off decides where u starts to worse than 1e-8. */
#define LEAST_REF_SINE 1e-8

static ssi_status read_frame(const ssi_analytic *analytic, analytic_form *form, ssi_error *error)
{
    if (ssi_check_numbers(analytic->origin, 3, "origin", error) != SSI_OK ||
        ssi_check_direction(analytic->axis, "axis", error) != SSI_OK ||
        ssi_check_direction(analytic->ref, "ref", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const vec3 z = unit(vec3_load(analytic->axis));
    const vec3 side = cross(z, unit(vec3_load(analytic->ref)));
    if (norm(side) < LEAST_REF_SINE)
        return ssi_fail(error, SSI_BAD_INPUT, "ref: must not be parallel to the axis");
    const vec3 x = unit(cross(side, z));
    form->centre = vec3_load(analytic->origin);
    form->frame = (axis_frame){x, cross(z, x), z};
    return SSI_OK;
}

static ssi_status read_cone(const ssi_analytic *cone, analytic_form *form, ssi_error *error)
{
    if (!(fabs(cone->half_angle) < SSI_PI / 2 - ANGLE_SLACK))
        return ssi_fail(error, SSI_BAD_INPUT, "half_angle: %g is not between -pi/2 and pi/2",
                        cone->half_angle);
    if (cone->radius < 0)
        return ssi_fail(error, SSI_BAD_INPUT, "radius: %g must not be negative", cone->radius);
    if (cone->radius == 0 && cone->half_angle == 0)
        return ssi_fail(error, SSI_BAD_INPUT, "radius: must be positive where half_angle is 0");
    form->radius = cone->radius;
    form->slope = tan(cone->half_angle);
    return ssi_check_number(cone->radius, "radius", error);
}

static ssi_status read_sizes(const ssi_analytic *analytic, analytic_form *form, ssi_error *error)
{
    form->type = analytic->type;
    switch (analytic->type) {
    case SSI_PLANE:
        return SSI_OK;
    case SSI_CYLINDER:
        form->radius = analytic->radius;
        return ssi_check_positive(analytic->radius, "radius", error);
    case SSI_CONE:
        return read_cone(analytic, form, error);
    case SSI_SPHERE:
        form->tube = analytic->radius;
        return ssi_check_positive(analytic->radius, "radius", error);
    case SSI_TORUS:
        form->radius = analytic->radius;
        form->tube = analytic->minor_radius;
        if (ssi_check_positive(analytic->radius, "radius", error) != SSI_OK)
            return SSI_BAD_INPUT;
        return ssi_check_positive(analytic->minor_radius, "minor_radius", error);
    }
    return ssi_fail(error, SSI_BAD_INPUT, "type: %d is not a kind of analytic surface", (int)analytic->type);
}

ssi_status ssi_analytic_read(const ssi_analytic *analytic, analytic_form *form, ssi_error *error)
{
    *form = (analytic_form){.type = SSI_PLANE};
    return read_sizes(analytic, form, error) == SSI_OK ? read_frame(analytic, form, error) : SSI_BAD_INPUT;
}

/* Writes the range of v, in which a latitude that was rounded past a pole is the pole. */
static ssi_status read_domain(const ssi_analytic *analytic, double v[2], ssi_error *error)
{
    const double *u = analytic->domain[0];
    v[0] = analytic->domain[1][0];
    v[1] = analytic->domain[1][1];
    if ((analytic->type == SSI_PLANE ? ssi_check_range : ssi_check_angles)(u, "domain[0]", error) != SSI_OK ||
        (analytic->type == SSI_TORUS ? ssi_check_angles : ssi_check_range)(v, "domain[1]", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (analytic->type != SSI_SPHERE)
        return SSI_OK;
    if (greater(-v[0], v[1]) > SSI_PI / 2 + ANGLE_SLACK)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "domain[1]: the latitudes %.12g to %.12g pass a pole, at -pi/2 or pi/2", v[0], v[1]);
    v[0] = greater(v[0], -SSI_PI / 2);
    v[1] = lesser(v[1], SSI_PI / 2);
    return ssi_check_range(v, "domain[1]", error);
}

ssi_status ssi_surface_create_analytic(const ssi_analytic *analytic, const ssi_options *options,
                                       ssi_surface **surface, ssi_error *error)
{
    analytic_form form = {.type = SSI_PLANE};
    double v[2];
    if (ssi_surface_check_call(analytic, "analytic", options, surface, error) != SSI_OK ||
        ssi_analytic_read(analytic, &form, error) != SSI_OK || read_domain(analytic, v, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    ssi_surface *built = ssi_surface_begin_watched(&hook);
    const ssi_status status =
        built ? ssi_analytic_build(built, form, analytic->domain[0], v, "domain", error) : SSI_NO_MEMORY;
    return ssi_surface_deliver(built, status, surface, error);
}
