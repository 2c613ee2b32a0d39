/* Preparing a NURBS surface. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/curve/knots.h"
#include "kernel/surface/build.h"
#include "kernel/surface/joints.h"

#include <stdint.h>

/* Weights that were formed as products a(i) b(j) miss that form by this share, at most. */
#define PRODUCT_NOISE (16 * DBL_EPSILON)

static knot_vector knots_of(const ssi_nurbs *nurbs, int direction)
{
    return (knot_vector){nurbs->degree[direction], nurbs->count[direction], nurbs->knots[direction]};
}

static control_points control_of(const ssi_nurbs *nurbs)
{
    return (control_points){nurbs->count[0] * nurbs->count[1], nurbs->count[1], 3, nurbs->points,
                            nurbs->weights};
}

ssi_status ssi_nurbs_check(const ssi_nurbs *nurbs, ssi_error *error)
{
    size_t spans[2];
    for (int direction = 0; direction < 2; ++direction) {
        const knot_vector knots = knots_of(nurbs, direction);
        if (ssi_knots_check(&knots, "", direction == 0 ? "[0]" : "[1]", error) != SSI_OK)
            return SSI_BAD_INPUT;
        spans[direction] = ssi_knots_span_count(&knots);
    }
    if (ssi_surface_check_grid(spans, nurbs->degree, "points", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (nurbs->count[0] > SIZE_MAX / sizeof(vec4) / nurbs->count[1])
        return ssi_fail(error, SSI_BAD_INPUT, "count: %zu by %zu points are too many", nurbs->count[0],
                        nurbs->count[1]);
    const control_points control = control_of(nurbs);
    return ssi_check_control_points(&control, "", error);
}

static bool weights_are_separable(const ssi_nurbs *nurbs)
{
    const double *first = nurbs->weights;
    for (size_t i = 1; i < nurbs->count[0]; ++i) {
        const double *row = first + i * nurbs->count[1];
        for (size_t j = 1; j < nurbs->count[1]; ++j)
            if (fabs(row[j] * first[0] - row[0] * first[j]) > PRODUCT_NOISE * row[j] * first[0])
                return false;
    }
    return true;
}

static bool cut_into_patches(const ssi_nurbs *nurbs, arena *scratch, ssi_surface *surface)
{
    knot_plan plans[2];
    for (int direction = 0; direction < 2; ++direction) {
        const knot_vector knots = knots_of(nurbs, direction);
        knot_plan *plan = &plans[direction];
        if (!ssi_knots_plan(&knots, scratch, plan) ||
            !ssi_surface_set_knot_axis(surface, direction, plan->degree, plan->spans, plan->breaks,
                                       plan->multiplicity))
            return false;
    }
    const control_points control = control_of(nurbs);
    vec4 *points = ssi_arena_take(scratch, control.count, sizeof *points);
    if (!points || !ssi_surface_take_nets(surface))
        return false;
    surface->origin = box_middle(ssi_control_box(&control));
    surface->rational = ssi_control_homogenise(&control, surface->origin, points);
    surface->separable = !surface->rational || weights_are_separable(nurbs);
    surface->evaluate = ssi_surface_evaluate_nets;
    return ssi_knots_cut_net(plans, points, scratch, surface->hook, surface->nets);
}

static ssi_status check_tears(const ssi_nurbs *nurbs, const ssi_surface *surface, int direction,
                              ssi_error *error)
{
    const knot_vector knots = knots_of(nurbs, direction);
    knot_tear tear = {0, 0};
    while (ssi_knots_next_tear(&knots, &tear)) {
        const double at = knots.values[tear.knot];
        const double gap =
            ssi_joints_gap(surface, direction, ssi_axis_span(&surface->axes[direction], at), HUGE_VAL);
        if (gap > ssi_joints_coincidence(surface))
            return ssi_fail(error, SSI_BAD_INPUT,
                            "knots[%d][%zu]: %g is repeated more often than the degree, and the surface has "
                            "a gap of %g there",
                            direction, tear.knot, at, gap);
    }
    return SSI_OK;
}

static ssi_status build_nurbs(const ssi_nurbs *nurbs, ssi_surface *surface, ssi_error *error)
{
    arena scratch = ssi_arena_create(&surface->memory.allocator);
    const bool cut = cut_into_patches(nurbs, &scratch, surface);
    ssi_arena_release(&scratch);
    ssi_status status = cut ? ssi_surface_finish(surface, "points", error) : SSI_NO_MEMORY;
    for (int direction = 0; direction < 2 && status == SSI_OK; ++direction)
        status = check_tears(nurbs, surface, direction, error);
    return status;
}

ssi_status ssi_surface_create_nurbs(const ssi_nurbs *nurbs, const ssi_options *options, ssi_surface **surface,
                                    ssi_error *error)
{
    if (ssi_surface_check_call(nurbs, "nurbs", options, surface, error) != SSI_OK ||
        ssi_nurbs_check(nurbs, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    ssi_surface *built = ssi_surface_begin_watched(&hook);
    return ssi_surface_deliver(built, built ? build_nurbs(nurbs, built, error) : SSI_NO_MEMORY, surface,
                               error);
}
