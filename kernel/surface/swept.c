/* Surfaces of revolution and of extrusion. Both have exact nets. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/curve/knots.h"
#include "kernel/curve/spline.h"
#include "kernel/math/bezier.h"
#include "kernel/surface/build.h"
#include "kernel/surface/revolve.h"

typedef struct revolved_form {
    vec3 pivot; /* A point of the axis, relative to the surface's origin. */
    vec3 axis;  /* A unit vector. */
} revolved_form;

/* The sweep has at most `spans` spans of a degree. */
static ssi_status check_curve(const ssi_spline *curve, size_t spans, size_t degree, ssi_error *error)
{
    if (curve->dimension != 3)
        return ssi_fail(error, SSI_BAD_INPUT, "curve.dimension: must be 3, not %zu", curve->dimension);
    if (ssi_spline_check(curve, "curve", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const size_t segments = ssi_knots_span_count(&(knot_vector){curve->degree, curve->count, curve->knots});
    return ssi_surface_check_grid((const size_t[]){segments, spans}, (const size_t[]){curve->degree, degree},
                                  "curve", error);
}

static bool set_curve_axis(ssi_surface *surface, int direction, const bezier_chain *chain)
{
    return ssi_surface_set_knot_axis(surface, direction, chain->degree, chain->segments, chain->breaks,
                                     chain->multiplicity);
}

/* Rodrigues' formula. */
static vec3 turn(vec3 axis, double cosine, double sine, vec3 a)
{
    return add_scaled(add_scaled(scale(a, cosine), sine, cross(axis, a)), (1 - cosine) * dot(axis, a), axis);
}

/* The first row of the first net of each span is the curve at the lowest angle, which is turned on from
 * there. A derivative by u is a cross product with the axis. */
static void evaluate_revolved(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                              surface_jet *jet)
{
    const revolved_form *form = surface->form;
    const joint *v = surface->axes[1].joints + span[1];
    const double rate = 1 / (v[1].at - v[0].at);
    const double angle = uv[0] - axis_low(&surface->axes[0]);
    const double cosine = cos(angle);
    const double sine = sin(angle);
    surface_jet curve;
    ssi_bezier_evaluate_scaled(surface_net(surface, span[1]), (const int[]){surface->axes[1].degree, 0}, true,
                               (uv[1] - v[0].at) * rate, 0, rate, 1, order, &curve);
    const vec3 arm = turn(form->axis, cosine, sine, sub(curve.point, form->pivot));
    jet->point = add(form->pivot, arm);
    if (order < 1)
        return;
    jet->du = cross(form->axis, arm);
    jet->dv = turn(form->axis, cosine, sine, curve.du);
    if (order < 2)
        return;
    jet->duu = cross(form->axis, jet->du);
    jet->duv = cross(form->axis, jet->dv);
    jet->dvv = turn(form->axis, cosine, sine, curve.duu);
}

static bool build_revolved(const ssi_revolved *revolved, ssi_surface *surface)
{
    const vec3 axis = unit(vec3_load(revolved->axis));
    const vec3 x = perpendicular(axis);
    const axis_frame frame = {x, cross(axis, x), axis};
    /* The axis's point beside the curve keeps the most digits. */
    const vec3 origin = vec3_load(revolved->origin);
    const vec3 pivot =
        add_scaled(origin, dot(sub(box_middle(ssi_spline_box(&revolved->curve)), origin), axis), axis);
    bezier_chain chain;
    if (!ssi_spline_cut(&revolved->curve, pivot, &surface->memory, &chain) ||
        !set_curve_axis(surface, 1, &chain) ||
        !ssi_surface_set_angular_axis(surface, 0, revolved->range, NULL, 0))
        return false;
    const size_t count = (size_t)chain.segments * (size_t)(chain.degree + 1);
    vec4 *profile = ssi_arena_take(&surface->memory, count, sizeof *profile);
    if (!profile)
        return false;
    for (size_t i = 0; i < count; ++i) {
        const vec3 point = dehomogenise(chain.points[i]);
        profile[i] = (vec4){dot(point, frame.x), dot(point, frame.y), dot(point, frame.z), chain.points[i].w};
    }
    if (!ssi_surface_revolve(surface, pivot, &frame, profile))
        return false;
    const revolved_form form = {sub(pivot, surface->origin), axis};
    surface->evaluate = evaluate_revolved;
    return ssi_surface_set_form(surface, &form, sizeof form);
}

ssi_status ssi_surface_create_revolved(const ssi_revolved *revolved, const ssi_options *options,
                                       ssi_surface **surface, ssi_error *error)
{
    if (ssi_surface_check_call(revolved, "revolved", options, surface, error) != SSI_OK ||
        check_curve(&revolved->curve, 4, 2, error) != SSI_OK ||
        ssi_check_numbers(revolved->origin, 3, "origin", error) != SSI_OK ||
        ssi_check_direction(revolved->axis, "axis", error) != SSI_OK ||
        ssi_check_angles(revolved->range, "range", error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    ssi_surface *built = ssi_surface_begin_watched(&hook);
    const bool filled = built && build_revolved(revolved, built);
    return ssi_surface_deliver(built, filled ? ssi_surface_finish(built, "curve", error) : SSI_NO_MEMORY,
                               surface, error);
}

static bool build_extruded(const ssi_extruded *extruded, ssi_surface *surface)
{
    const vec3 direction = vec3_load(extruded->direction);
    const double *range = extruded->range;
    const vec3 middle = box_middle(ssi_spline_box(&extruded->curve));
    bezier_chain chain;
    if (!ssi_spline_cut(&extruded->curve, middle, &surface->memory, &chain) ||
        !set_curve_axis(surface, 0, &chain) || !ssi_surface_set_knot_axis(surface, 1, 1, 1, range, NULL) ||
        !ssi_surface_take_nets(surface))
        return false;
    surface->origin = add_scaled(middle, (range[0] + range[1]) / 2, direction);
    surface->rational = chain.rational;
    surface->evaluate = ssi_surface_evaluate_nets;
    const size_t count = (size_t)chain.segments * (size_t)(chain.degree + 1);
    for (size_t end = 0; end < 2; ++end) {
        const vec3 shift = add_scaled(sub(middle, surface->origin), range[end], direction);
        for (size_t i = 0; i < count; ++i) {
            const vec4 point = chain.points[i];
            surface->nets[2 * i + end] = add_scaled4(point, point.w, (vec4){shift.x, shift.y, shift.z, 0});
        }
    }
    return true;
}

ssi_status ssi_surface_create_extruded(const ssi_extruded *extruded, const ssi_options *options,
                                       ssi_surface **surface, ssi_error *error)
{
    if (ssi_surface_check_call(extruded, "extruded", options, surface, error) != SSI_OK ||
        check_curve(&extruded->curve, 1, 1, error) != SSI_OK ||
        ssi_check_direction(extruded->direction, "direction", error) != SSI_OK ||
        ssi_check_range(extruded->range, "range", error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    ssi_surface *built = ssi_surface_begin_watched(&hook);
    const bool filled = built && build_extruded(extruded, built);
    return ssi_surface_deliver(built, filled ? ssi_surface_finish(built, "curve", error) : SSI_NO_MEMORY,
                               surface, error);
}
