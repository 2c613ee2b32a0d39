/* Surfaces known only by a caller's evaluator. Their spans are the pieces between creases. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"
#include "kernel/base/options.h"
#include "kernel/surface/build.h"
#include "kernel/surface/fit.h"

#include <string.h>

/* The first fit, which only serves for the box, follows the surface to this share of its size. */
#define BOX_ACCURACY 1e-2
/* A piece narrower than this share of its parameter has too few numbers to be divided and sampled. */
#define NARROWEST_PIECE 1e-12

enum {
    /* Without bounds, the first samples are less than a sixtieth of the domain apart. */
    UNBOUNDED_LEAST_SPANS = 8
};

typedef struct procedural_form {
    source_form traits;
    ssi_procedural caller; /* Its creases have become joints, and are not read again. */
} procedural_form;

/* The nearest parameter of the span at which the caller may be asked: not on a crease, nor beyond it. */
static double parameter_for_caller(const surface_axis *axis, int span, double t)
{
    const double low = axis->joints[span].at;
    const double high = axis->joints[span + 1].at;
    if (!(t > low))
        return span > 0 ? nextafter(low, high) : low;
    if (t >= high)
        return span + 1 < axis->spans ? nextafter(high, low) : high;
    return t;
}

/* Beyond its span the surface continues along its tangents. That also spreads NaN or infinity in a
 * derivative to the point, where it is noticed. */
static void evaluate_procedural(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                                surface_jet *jet)
{
    const ssi_procedural *caller = &((const procedural_form *)surface->form)->caller;
    const double u = parameter_for_caller(&surface->axes[0], span[0], uv[0]);
    const double v = parameter_for_caller(&surface->axes[1], span[1], uv[1]);
    const double unset = (double)NAN;
    double values[3][3] = {{unset, unset, unset}, {unset, unset, unset}, {unset, unset, unset}};
    caller->evaluate(caller->user, u, v, values[0], values[1], values[2]);
    jet->du = vec3_load(values[1]);
    jet->dv = vec3_load(values[2]);
    jet->point = add_scaled(add_scaled(sub(vec3_load(values[0]), surface->origin), uv[0] - u, jet->du),
                            uv[1] - v, jet->dv);
    if (order > 1)
        ssi_source_differentiate(surface, span, uv, jet);
}

/* With n = FIT_DEGREE, interpolation over a width h errs by at most M (h / 2)^(n + 1) 2^(1 - n) / (n + 1)!,
 * where M bounds derivative n + 1. */
static double interpolation_error(double derivative, double width)
{
    double error = 4 * derivative;
    for (int k = 1; k <= FIT_ORDER; ++k)
        error *= width / (4 * k);
    return error;
}

/* f - Iu Iv f = (f - Iu f) + Iu (f - Iv f), and Iu magnifies by at most the Lebesgue constant of the nodes.
 * The same holds with u and v exchanged, so the lesser error takes the factor. */
static ssi_status bound_patch(const ssi_procedural *caller, const joint *u, const joint *v,
                              patch_error *patch, ssi_error *error)
{
    const double box[2][2] = {{u[0].at, u[1].at}, {v[0].at, v[1].at}};
    double along[2];
    for (size_t direction = 0; direction < 2; ++direction) {
        const double derivative = caller->bound(caller->user, box, direction, FIT_ORDER);
        if (!(derivative >= 0))
            return ssi_fail(error, SSI_BAD_INPUT,
                            "bound: %g is not a length, for direction %zu over [%g, %g] x [%g, %g]",
                            derivative, direction, box[0][0], box[0][1], box[1][0], box[1][1]);
        along[direction] = interpolation_error(derivative, box[direction][1] - box[direction][0]);
    }
    along[along[0] < along[1] ? 0 : 1] *= 1 + 2 / SSI_PI * log(FIT_ORDER);
    if (isfinite(along[0] + along[1]))
        *patch = (patch_error){patch->sampled, along[0] + along[1], {along[0], along[1]}};
    return SSI_OK;
}

static ssi_status prove_from_bounds(const ssi_surface *twin, arena *scratch, watch *hook, patch_error *errors,
                                    ssi_error *error)
{
    (void)scratch;
    const procedural_form *form = ((const twin_form *)twin->form)->source->form;
    for (int i = 0; i < twin->axes[0].spans; ++i)
        for (int j = 0; j < twin->axes[1].spans; ++j) {
            if (!ssi_watch_poll(hook))
                return SSI_CANCELLED;
            if (bound_patch(&form->caller, twin->axes[0].joints + i, twin->axes[1].joints + j, errors++,
                            error) != SSI_OK)
                return SSI_BAD_INPUT;
        }
    return SSI_OK;
}

static ssi_status check_creases(const ssi_procedural *caller, int direction, ssi_error *error)
{
    const size_t count = caller->crease_count[direction];
    const double *creases = caller->creases[direction];
    const double *range = caller->domain[direction];
    if (count > MOST_CREASES)
        return ssi_fail(error, SSI_BAD_INPUT, "crease_count[%d]: %zu is too many; the limit is %d", direction,
                        count, MOST_CREASES);
    if (count &&
        ssi_check_numbers(creases, count, direction == 0 ? "creases[0]" : "creases[1]", error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double narrowest = NARROWEST_PIECE * greater(-range[0], range[1]);
    for (size_t i = 0; i < count; ++i)
        if (creases[i] <= (i ? creases[i - 1] : range[0]) + narrowest || creases[i] >= range[1] - narrowest)
            return ssi_fail(error, SSI_BAD_INPUT,
                            "creases[%d][%zu]: %g must lie inside the domain and beyond the crease before it",
                            direction, i, creases[i]);
    return SSI_OK;
}

/* Fields beyond the caller's size stay zero. */
static ssi_status read_procedural(const ssi_procedural *given, ssi_procedural *caller, ssi_error *error)
{
    if (ssi_check_struct_size(given, offsetof(ssi_procedural, crease_count), sizeof *caller, "procedural",
                              "SSI_PROCEDURAL_INIT", error) != SSI_OK)
        return SSI_BAD_INPUT;
    memcpy(caller, given, given->size < sizeof *caller ? given->size : sizeof *caller);
    if (!caller->evaluate)
        return ssi_fail(error, SSI_BAD_INPUT, "evaluate: is NULL");
    for (int direction = 0; direction < 2; ++direction)
        if (ssi_check_range(caller->domain[direction], direction == 0 ? "domain[0]" : "domain[1]", error) !=
                SSI_OK ||
            check_creases(caller, direction, error) != SSI_OK)
            return SSI_BAD_INPUT;
    return ssi_surface_check_grid((const size_t[]){caller->crease_count[0] + 1, caller->crease_count[1] + 1},
                                  (const size_t[]){FIT_DEGREE, FIT_DEGREE}, "crease_count", error);
}

static bool set_pieces(ssi_surface *surface, const ssi_procedural *caller, int direction)
{
    const int spans = (int)caller->crease_count[direction] + 1;
    if (!ssi_surface_set_axis(surface, direction, FIT_DEGREE, spans))
        return false;
    joint *joints = surface->axes[direction].joints;
    joints[0].at = caller->domain[direction][0];
    joints[spans].at = caller->domain[direction][1];
    for (int i = 1; i < spans; ++i) {
        joints[i].at = caller->creases[direction][i - 1];
        joints[i].kind = JOINT_CREASE;
    }
    return true;
}

/* The point at the middle of the domain. If that is not finite, the first fit says so. */
static void place_origin(ssi_surface *surface)
{
    double uv[2];
    int span[2];
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &surface->axes[direction];
        uv[direction] = (axis_low(axis) + axis_high(axis)) / 2;
        span[direction] = ssi_axis_span(axis, uv[direction]);
    }
    surface_jet jet;
    evaluate_procedural(surface, span, uv, 0, &jet);
    if (is_ordinary(norm(jet.point)))
        surface->origin = jet.point;
}

/* Takes the box and its error from a twin. */
static ssi_status measure(ssi_surface *surface, double accuracy, const ssi_options *options, ssi_error *error)
{
    ssi_surface *twin = NULL;
    ssi_status status = ssi_surface_fit_nets(surface, accuracy, options, &twin, error);
    if (status != SSI_OK)
        return status;
    surface->tree[0].box = twin->tree[0].box;
    surface->net_error = twin->net_error;
    surface->sampled = twin->sampled;
    twin->net_error = 0; /* What follows compares the nets with round-off, whatever their error. */
    status = ssi_surface_check_extent(twin, "evaluate", error);
    ssi_surface_free(twin);
    return status;
}

static ssi_status build_procedural(const ssi_procedural *caller, const ssi_options *options,
                                   ssi_surface *surface, ssi_error *error)
{
    const procedural_form form = {
        {caller->bound ? prove_from_bounds : NULL, 1, caller->bound ? 2 : UNBOUNDED_LEAST_SPANS}, *caller};
    if (!set_pieces(surface, caller, 0) || !set_pieces(surface, caller, 1) ||
        !ssi_surface_set_form(surface, &form, sizeof form) ||
        !ssi_source_set_box(surface, box_of_point((vec3){0, 0, 0})))
        return SSI_NO_MEMORY;
    surface->evaluate = evaluate_procedural;
    place_origin(surface);
    const ssi_status status = measure(surface, HUGE_VAL, options, error);
    const double wanted = BOX_ACCURACY * box_diagonal(surface->tree[0].box);
    if (status != SSI_OK || surface->net_error <= wanted)
        return status;
    surface->net_error = 0; /* A loose first bound must not pass for the surface's reach. */
    return measure(surface, wanted, options, error);
}

ssi_status ssi_surface_create_procedural(const ssi_procedural *procedural, const ssi_options *options,
                                         ssi_surface **surface, ssi_error *error)
{
    ssi_procedural caller = {0};
    if (ssi_surface_check_call(procedural, "procedural", options, surface, error) != SSI_OK ||
        read_procedural(procedural, &caller, error) != SSI_OK)
        return SSI_BAD_INPUT;
    ssi_surface *built = ssi_surface_begin(options);
    return ssi_surface_deliver(
        built, built ? build_procedural(&caller, options, built, error) : SSI_NO_MEMORY, surface, error);
}
