/* Sections: an unbounded plane is a rectangle that reaches well past the surface on every side. */
#include "kernel/base/error.h"
#include "kernel/base/options.h"
#include "kernel/surface/surface.h"
#include "ssi/intersect.h"
#include "ssi/pipeline.h"

ssi_status ssi_section_plane(const double plane[4], ssi_analytic *frame, ssi_error *error)
{
    if (!plane || !frame)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", plane ? "frame" : "plane");
    const double largest = greater(fabs(plane[0]), greater(fabs(plane[1]), fabs(plane[2])));
    if (!isfinite(plane[0]) || !isfinite(plane[1]) || !isfinite(plane[2]) || !isfinite(plane[3]))
        return ssi_fail(error, SSI_BAD_INPUT, "plane: a coefficient is not finite");
    if (largest == 0 || !isfinite(plane[3] / largest))
        return ssi_fail(error, SSI_BAD_INPUT, "plane: the normal (a, b, c) is zero");
    const vec3 scaled = {plane[0] / largest, plane[1] / largest, plane[2] / largest};
    const vec3 normal = unit(scaled);
    /* The x axis, or for a normal near it the y axis, laid into the plane. */
    const vec3 axis = fabs(normal.x) < 0.9 ? (vec3){1, 0, 0} : (vec3){0, 1, 0};
    *frame = (ssi_analytic){.type = SSI_PLANE};
    vec3_store(scale(normal, -plane[3] / largest / norm(scaled)), frame->origin);
    vec3_store(normal, frame->axis);
    vec3_store(unit(add_scaled(axis, -dot(axis, normal), normal)), frame->ref);
    return ssi_report(error, SSI_OK);
}

/* Bounds the plane to hold the surface's shadow. One that misses the surface is moved nearer, still missing
 * it, so that its distance does not raise the least tolerance. */
static void cover_surface(const ssi_surface *surface, ssi_analytic *frame)
{
    double low[3];
    double high[3];
    ssi_surface_box(surface, low, high);
    const vec3 normal = vec3_load(frame->axis);
    const vec3 x = vec3_load(frame->ref);
    const vec3 centre = sub(lerp(vec3_load(low), vec3_load(high), 0.5), vec3_load(frame->origin));
    const double radius = 0.57 * distance(vec3_load(low), vec3_load(high));
    const double middle[2] = {dot(centre, x), dot(centre, cross(normal, x))};
    for (int k = 0; k < 2; ++k) {
        frame->domain[k][0] = middle[k] - radius;
        frame->domain[k][1] = middle[k] + radius;
    }
    const double height = dot(centre, normal);
    vec3_store(add_scaled(vec3_load(frame->origin), height - clamp(height, -2 * radius, 2 * radius), normal),
               frame->origin);
}

ssi_status ssi_section(const ssi_surface *surface, const double plane[4], const ssi_options *options,
                       ssi_result **result, ssi_error *error)
{
    if (!result)
        return ssi_fail(error, SSI_BAD_INPUT, "result: is NULL");
    *result = NULL;
    if (!surface)
        return ssi_fail(error, SSI_BAD_INPUT, "surface: is NULL");
    ssi_analytic frame;
    ssi_options read;
    if (ssi_section_plane(plane, &frame, error) != SSI_OK ||
        ssi_read_options(options, ssi_surface_reach(surface), &read, error) != SSI_OK)
        return SSI_BAD_INPUT;
    cover_surface(surface, &frame);
    ssi_surface *knife = NULL;
    ssi_status status = ssi_surface_create_analytic(&frame, &read, &knife, error);
    if (status == SSI_OK)
        status = ssi_intersect_with((const ssi_surface *[]){surface, knife}, &read, result, error);
    ssi_surface_free(knife);
    return status;
}
