#include "kernel/surface/build.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"
#include "kernel/base/options.h"
#include "kernel/math/bezier.h"
#include "kernel/surface/joints.h"
#include "kernel/surface/patch_tree.h"
#include "kernel/surface/poles.h"

#include <limits.h>
#include <string.h>

ssi_status ssi_surface_check_call(const void *input, const char *field, const ssi_options *options,
                                  ssi_surface **surface, ssi_error *error)
{
    if (!surface)
        return ssi_fail(error, SSI_BAD_INPUT, "surface: is NULL");
    *surface = NULL;
    if (!input)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", field);
    ssi_options known;
    return ssi_copy_options(options, &known, error);
}

ssi_surface *ssi_surface_begin(const ssi_options *options)
{
    arena memory = ssi_arena_create(ssi_options_allocator(options));
    ssi_surface *surface = ssi_arena_take(&memory, 1, sizeof *surface);
    if (surface)
        *surface = (ssi_surface){.memory = memory, .separable = true};
    return surface;
}

ssi_surface *ssi_surface_begin_watched(watch *hook)
{
    ssi_surface *surface = ssi_surface_begin(watch_options(hook));
    if (surface)
        surface->hook = hook;
    return surface;
}

ssi_status ssi_surface_check_grid(const size_t spans[2], const size_t degree[2], const char *field,
                                  ssi_error *error)
{
    const double points = (double)spans[0] * (double)spans[1] * (double)((degree[0] + 1) * (degree[1] + 1));
    if (points <= MOST_PATCH_POINTS)
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT,
                    "%s: %zu by %zu patches of degree %zu by %zu have %.0f points; the limit is %d", field,
                    spans[0], spans[1], degree[0], degree[1], points, MOST_PATCH_POINTS);
}

ssi_status ssi_surface_deliver(ssi_surface *built, ssi_status status, ssi_surface **surface, ssi_error *error)
{
    if (built) {
        status = watch_goes_on(built->hook, 0) ? status : SSI_CANCELLED;
        built->hook = NULL;
    }
    if (status != SSI_OK) {
        ssi_surface_free(built);
        return status == SSI_BAD_INPUT ? status : ssi_report(error, status);
    }
    *surface = built;
    return ssi_report(error, SSI_OK);
}

bool ssi_surface_set_form(ssi_surface *surface, const void *form, size_t size)
{
    surface->form = ssi_arena_copy(&surface->memory, form, 1, size);
    surface->form_size = size;
    return surface->form != NULL;
}

static vec4 *copy_nets(const ssi_surface *surface, size_t patches, arena *memory, watch *hook)
{
    const size_t size = (size_t)surface_net_size(surface);
    vec4 *nets = ssi_arena_take(memory, patches, size * sizeof *nets);
    for (size_t i = 0; nets && i < patches && watch_goes_on(hook, size); ++i)
        memcpy(nets + i * size, surface->nets + i * size, size * sizeof *nets);
    return nets;
}

bool ssi_surface_copy(const ssi_surface *surface, arena *memory, ssi_surface *copy)
{
    const size_t patches = (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans;
    watch *hook = copy->hook;
    const arena kept = copy->memory;
    *copy = *surface;
    copy->memory = kept;
    copy->hook = hook;
    for (int direction = 0; direction < 2; ++direction) {
        surface_axis *axis = &copy->axes[direction];
        axis->joints = ssi_arena_copy(memory, axis->joints, (size_t)axis->spans + 1, sizeof(joint));
    }
    if (surface->nets)
        copy->nets = copy_nets(surface, patches, memory, hook);
    if (surface->form)
        copy->form = ssi_arena_copy(memory, surface->form, 1, surface->form_size);
    copy->tree = ssi_arena_copy(memory, surface->tree, surface->nets ? 2 * patches - 1 : 1, sizeof(box_node));
    return !memory->failed && !watch_is_cancelled(hook);
}

bool ssi_surface_set_axis(ssi_surface *surface, int direction, int degree, int spans)
{
    joint *joints = ssi_arena_take(&surface->memory, (size_t)spans + 1, sizeof *joints);
    if (!joints)
        return false;
    for (int i = 0; i <= spans; ++i)
        joints[i] = (joint){.kind = i == 0 || i == spans ? JOINT_BORDER : JOINT_C2, .spread = HUGE_VAL};
    surface->axes[direction] = (surface_axis){degree, spans, joints, false};
    return true;
}

bool ssi_surface_set_knot_axis(ssi_surface *surface, int direction, int degree, int spans,
                               const double *breaks, const int *multiplicity)
{
    if (!ssi_surface_set_axis(surface, direction, degree, spans))
        return false;
    joint *joints = surface->axes[direction].joints;
    for (int i = 0; i <= spans; ++i)
        joints[i].at = breaks[i];
    for (int i = 1; i < spans; ++i) {
        if (multiplicity[i] >= degree)
            joints[i].kind = JOINT_CREASE;
        else if (multiplicity[i] == degree - 1)
            joints[i].kind = JOINT_C1;
    }
    return true;
}

bool ssi_surface_take_nets(ssi_surface *surface)
{
    /* The tree numbers its nodes, two for each patch, with an int. */
    if (surface->axes[0].spans > INT_MAX / 2 / surface->axes[1].spans)
        return false;
    const size_t patches = (size_t)surface->axes[0].spans * (size_t)surface->axes[1].spans;
    surface->nets =
        ssi_arena_take(&surface->memory, patches, (size_t)surface_net_size(surface) * sizeof(vec4));
    return surface->nets != NULL;
}

/* Whether Su x Sv rises above its own round-off anywhere. The places are off every line of symmetry. */
static bool has_area(const ssi_surface *surface)
{
    static const double places[3][2] = {{0.382, 0.586}, {0.859, 0.172}, {0.127, 0.905}};
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    const double noise = COORDINATE_NOISE * ssi_surface_reach(surface);
    for (int patch = 0; patch < surface->axes[0].spans * surface->axes[1].spans; ++patch) {
        for (int i = 0; i < 3 && surface_goes_on(surface, 1); ++i) {
            surface_jet jet;
            ssi_bezier_evaluate(surface_net(surface, patch), degree, surface->rational, places[i][0],
                                places[i][1], 1, &jet);
            if (norm(cross(jet.du, jet.dv)) > noise * (degree[1] * norm(jet.du) + degree[0] * norm(jet.dv)))
                return true;
        }
    }
    return false;
}

ssi_status ssi_surface_check_extent(const ssi_surface *surface, const char *field, ssi_error *error)
{
    const double reach = ssi_surface_reach(surface);
    if (!is_ordinary(reach))
        return ssi_fail(error, SSI_BAD_INPUT,
                        "%s: the surface is too large; it reaches %g and the limit is %g", field, reach,
                        LARGEST_MAGNITUDE);
    if (box_diagonal(surface->tree[0].box) <= greater(COORDINATE_NOISE * reach, SMALLEST_MAGNITUDE))
        return ssi_fail(error, SSI_BAD_INPUT, "%s: the surface is a single point, to within round-off",
                        field);
    if (!has_area(surface))
        return ssi_fail(error, SSI_BAD_INPUT, "%s: the surface is a single curve, to within round-off",
                        field);
    return SSI_OK;
}

ssi_status ssi_surface_finish(ssi_surface *surface, const char *field, ssi_error *error)
{
    if (!ssi_patch_tree_build(surface))
        return SSI_NO_MEMORY;
    if (ssi_surface_check_extent(surface, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (!ssi_surface_cut_at_poles(surface))
        return SSI_NO_MEMORY;
    for (int direction = 0; direction < 2; ++direction) {
        if (!surface->axes[direction].angular)
            ssi_joints_find_seam(surface, direction);
        ssi_joints_measure(surface, direction);
        if (!surface->axes[direction].angular)
            ssi_joints_smooth_creases(surface, direction);
    }
    return SSI_OK;
}

void ssi_surface_evaluate_nets(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                               surface_jet *jet)
{
    const joint *u = surface->axes[0].joints + span[0];
    const joint *v = surface->axes[1].joints + span[1];
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    const double u_rate = 1 / (u[1].at - u[0].at);
    const double v_rate = 1 / (v[1].at - v[0].at);
    ssi_bezier_evaluate_scaled(surface_net(surface, span[0] * surface->axes[1].spans + span[1]), degree,
                               surface->rational, (uv[0] - u[0].at) * u_rate, (uv[1] - v[0].at) * v_rate,
                               u_rate, v_rate, order, jet);
}
