/* The five simple solids. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/options.h"
#include "modeling/edit/shapes.h"
#include "modeling/primitives/make.h"

/* Refuses a length that the tolerance would swallow, in a solid that reaches this far from the origin. */
static ssi_status check_length(double length, double reach, const char *field, const ssi_options *given,
                               ssi_error *error)
{
    ssi_options options;
    if (ssi_check_positive(length, field, error) != SSI_OK ||
        ssi_read_options(given, reach + length, &options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    return length > 2 * options.tolerance
               ? SSI_OK
               : ssi_fail(error, SSI_BAD_INPUT, "%s: %g is too small for the tolerance, %g", field, length,
                          options.tolerance);
}

static double reach_of(const double point[3])
{
    return box_reach(box_of_point(vec3_load(point)));
}

ssi_status ssi_make_box(const double corner[3], const double opposite[3], const ssi_options *options,
                        ssi_model **model, ssi_error *error)
{
    static const char *const sides[] = {"the length along x", "the length along y", "the length along z"};
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(corner, "corner", error) != SSI_OK ||
        ssi_check_point(opposite, "opposite", error) != SSI_OK)
        return SSI_BAD_INPUT;
    for (int i = 0; i < 3; ++i)
        if (check_length(fabs(opposite[i] - corner[i]), reach_of(corner), sides[i], options, error) != SSI_OK)
            return SSI_BAD_INPUT;
    const box3 box = box_with_point(box_of_point(vec3_load(corner)), vec3_load(opposite));
    double floor[4][3];
    for (int i = 0; i < 4; ++i)
        vec3_store((vec3){i % 3 ? box.high.x : box.low.x, i / 2 ? box.high.y : box.low.y, box.low.z},
                   floor[i]);
    ssi_model *profile = NULL;
    ssi_status status = ssi_make_polygon(floor[0], NULL, 4, options, &profile, error);
    if (status == SSI_OK)
        status = ssi_extrude(profile, (const double[]){0, 0, box.high.z - box.low.z}, options, model, error);
    ssi_model_free(profile);
    return status;
}

/* The seam starts along x, or as near to it as the axis allows. */
static vec3 seam_direction(vec3 axis)
{
    const vec3 guide = fabs(axis.x) < greater(fabs(axis.y), fabs(axis.z)) ? (vec3){1, 0, 0} : (vec3){0, 1, 0};
    return unit(cross(cross(axis, guide), axis));
}

static ssi_status turn_trapezium(const double base[3], const double top[3], const double radii[2],
                                 const ssi_options *options, ssi_model **model, ssi_error *error)
{
    const vec3 ends[2] = {vec3_load(base), vec3_load(top)};
    if (check_length(distance(ends[0], ends[1]), reach_of(base), "the height", options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    double axis[3];
    double corners[4][3];
    size_t count = 0;
    vec3_store(sub(ends[1], ends[0]), axis);
    vec3_store(ends[0], corners[count++]);
    for (int end = 0; end < 2; ++end)
        if (radii[end] > 0)
            vec3_store(add_scaled(ends[end], radii[end], seam_direction(vec3_load(axis))), corners[count++]);
    vec3_store(ends[1], corners[count++]);
    ssi_model *profile = NULL;
    ssi_status status = ssi_make_polygon(corners[0], NULL, count, options, &profile, error);
    if (status == SSI_OK)
        status = ssi_revolve(profile, base, axis, FULL_TURN, options, model, error);
    ssi_model_free(profile);
    return status;
}

ssi_status ssi_make_cylinder(const double base[3], const double top[3], double radius,
                             const ssi_options *options, ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(base, "base", error) != SSI_OK ||
        ssi_check_point(top, "top", error) != SSI_OK ||
        check_length(radius, reach_of(base), "radius", options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    return turn_trapezium(base, top, (const double[]){radius, radius}, options, model, error);
}

ssi_status ssi_make_cone(const double base[3], const double top[3], double base_radius, double top_radius,
                         const ssi_options *options, ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(base, "base", error) != SSI_OK ||
        ssi_check_point(top, "top", error) != SSI_OK ||
        ((base_radius != 0 || top_radius == 0) &&
         check_length(base_radius, reach_of(base), "base_radius", options, error) != SSI_OK) ||
        (top_radius != 0 && check_length(top_radius, reach_of(top), "top_radius", options, error) != SSI_OK))
        return SSI_BAD_INPUT;
    return turn_trapezium(base, top, (const double[]){base_radius, top_radius}, options, model, error);
}

static ssi_status make_whole(ssi_analytic surface, const ssi_options *options, ssi_model **model,
                             ssi_error *error)
{
    ssi_builder *builder = NULL;
    ssi_face_input face = {0};
    ssi_status status = ssi_builder_create(options, &builder, error);
    if (status == SSI_OK)
        status = ssi_builder_begin_shell(builder, SSI_SHELL_OUTER, NULL, 0, error);
    if (status == SSI_OK)
        status =
            ssi_builder_add_surface(builder, &(ssi_definition){SSI_DEFINITION_ANALYTIC, .analytic = surface},
                                    true, &face.surface, error);
    if (status == SSI_OK)
        status = ssi_builder_add_face(builder, &face, error);
    return ssi_conclude_build(builder, status, model, error);
}

ssi_status ssi_make_sphere(const double centre[3], double radius, const ssi_options *options,
                           ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(centre, "centre", error) != SSI_OK ||
        check_length(radius, reach_of(centre), "radius", options, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_analytic sphere = analytic_at(SSI_SPHERE, vec3_load(centre), (vec3){0, 0, 1}, (vec3){1, 0, 0});
    sphere.radius = radius;
    return make_whole(sphere, options, model, error);
}

ssi_status ssi_make_torus(const double centre[3], const double axis[3], double radius, double minor_radius,
                          const ssi_options *options, ssi_model **model, ssi_error *error)
{
    if (ssi_clear_result(model, error) != SSI_OK || ssi_check_point(centre, "centre", error) != SSI_OK ||
        ssi_check_vector(axis, "axis", error) != SSI_OK ||
        check_length(minor_radius, reach_of(centre), "minor_radius", options, error) != SSI_OK ||
        check_length(radius - minor_radius, reach_of(centre), "radius less minor_radius", options, error) !=
            SSI_OK)
        return SSI_BAD_INPUT;
    ssi_analytic torus =
        analytic_at(SSI_TORUS, vec3_load(centre), vec3_load(axis), seam_direction(vec3_load(axis)));
    torus.radius = radius;
    torus.minor_radius = minor_radius;
    return make_whole(torus, options, model, error);
}
