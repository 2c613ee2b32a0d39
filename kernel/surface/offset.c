/* Preparing an offset surface. */
#include "kernel/surface/offset.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/surface/analytic.h"
#include "kernel/surface/build.h"

/* An offset whose area is below this share of its base's has collapsed, as a tube does onto its spine. */
#define COLLAPSED_AREA 1e-9
/* ssi_offset_prove gives about this many times the estimate from samples. */
#define OFFSET_PROOF_EXCESS 4.0

enum {
    FACES_LIKE_BASE = 1,
    FACES_AGAINST_BASE = 2,
    FOLD_SAMPLES = 5,           /* Along each side of a patch. */
    UNBOUNDED_FOLD_SAMPLES = 32 /* For a caller's surface, whose one span may hold any shape. */
};

static ssi_status check_smooth(const ssi_surface *base, ssi_error *error)
{
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &base->axes[direction];
        for (int i = 1; i < axis->spans; ++i)
            if (axis->joints[i].kind == JOINT_CREASE)
                return ssi_fail(error, SSI_BAD_INPUT,
                                "base: has a crease or apex at %c = %g, where its offset would tear; offset "
                                "each side alone",
                                direction == 0 ? 'u' : 'v', axis->joints[i].at);
    }
    return SSI_OK;
}

/* Su x Sv is r(v) (z'(v) e(u) - r'(v) Z), so the normal turns over with the sign of r. */
void ssi_analytic_offset(analytic_form *form, double v, double offset)
{
    if (form->type == SSI_PLANE) {
        form->centre = add_scaled(form->centre, offset, form->frame.z);
    } else if (form->type == SSI_CYLINDER || form->type == SSI_CONE) {
        const double outward =
            copysign(1, form->radius + form->slope * v) * offset / sqrt(1 + square(form->slope));
        form->radius += outward;
        form->centre = add_scaled(form->centre, -outward * form->slope, form->frame.z);
    } else {
        form->tube += copysign(1, (form->radius + form->tube * cos(v)) * form->tube) * offset;
    }
}

static ssi_status build_analytic(const ssi_surface *base, double offset, ssi_surface *surface,
                                 ssi_error *error)
{
    analytic_form form = *ssi_surface_analytic_form(base);
    double domain[2][2];
    ssi_surface_domain(base, domain);
    ssi_analytic_offset(&form, ssi_axis_parameter(&base->axes[1], 0, 0.5), offset);
    form.centre = add(form.centre, base->origin);
    return ssi_analytic_build(surface, form, domain[0], domain[1], "distance", error);
}

/* The offset's Su x Sv as a signed multiple of the base's, at a patch's own parameters. */
static double area_factor(const ssi_surface *surface, const int span[2], const double own[2])
{
    const ssi_surface *base = &((const offset_form *)surface->form)->base;
    const double uv[2] = {ssi_axis_parameter(&base->axes[0], span[0], own[0]),
                          ssi_axis_parameter(&base->axes[1], span[1], own[1])};
    surface_jet below;
    surface_jet above;
    base->evaluate(base, span, uv, 1, &below);
    surface->evaluate(surface, span, uv, 1, &above);
    const vec3 normal = cross(below.du, below.dv);
    return dot(cross(above.du, above.dv), normal) / dot(normal, normal);
}

/* The ways in which the offset faces, by samples: none if it has collapsed, and both if it folds. */
static int find_facings(const ssi_surface *surface, bool stop_at_first, watch *hook)
{
    const int samples =
        ((const offset_form *)surface->form)->base.nets ? FOLD_SAMPLES : UNBOUNDED_FOLD_SAMPLES;
    int facings = 0;
    for (int patch = 0; patch < surface->axes[0].spans * surface->axes[1].spans; ++patch) {
        const int span[2] = {patch / surface->axes[1].spans, patch % surface->axes[1].spans};
        for (int i = 0; i < samples * samples && watch_goes_on(hook, (size_t)surface_net_size(surface));
             ++i) {
            const int row = i / samples;
            const double factor = area_factor(
                surface, span, (const double[]){(row + 0.5) / samples, (i % samples + 0.5) / samples});
            if (fabs(factor) > COLLAPSED_AREA)
                facings |= factor > 0 ? FACES_LIKE_BASE : FACES_AGAINST_BASE;
            if (facings && stop_at_first)
                return facings;
        }
    }
    return facings;
}

/* Where the base's curvature jumps, one side of the offset may have passed its centre of curvature. */
static bool turns_over_at(const ssi_surface *surface, int direction, int index)
{
    for (int i = 0; i < surface->axes[1 - direction].spans * FOLD_SAMPLES && surface_goes_on(surface, 1);
         ++i) {
        int span[2];
        double own[2];
        span[1 - direction] = i / FOLD_SAMPLES;
        own[1 - direction] = (i % FOLD_SAMPLES + 0.5) / FOLD_SAMPLES;
        double product = 1;
        for (int side = 0; side < 2; ++side) {
            span[direction] = index - side;
            own[direction] = side;
            product *= area_factor(surface, span, own);
        }
        if (product <= 0)
            return true;
    }
    return false;
}

/* The normal has one derivative fewer than the base, except along an angle, where it has them all. */
static void classify_joints(ssi_surface *surface, int direction)
{
    const surface_axis *below = &((const offset_form *)surface->form)->base.axes[direction];
    for (int i = 1; i < below->spans && !below->angular; ++i) {
        joint *line = &surface->axes[direction].joints[i];
        if (below->joints[i].kind == JOINT_C2)
            line->kind = JOINT_C1;
        else
            line->kind = turns_over_at(surface, direction, i) ? JOINT_CREASE : JOINT_TANGENT;
    }
}

static bool take_spans(ssi_surface *surface, const surface_axis *below, int direction)
{
    if (!ssi_surface_set_axis(surface, direction, FIT_DEGREE, below->spans))
        return false;
    surface->axes[direction].angular = below->angular;
    for (int i = 0; i <= below->spans; ++i)
        surface->axes[direction].joints[i].at = below->joints[i].at;
    return true;
}

static ssi_status build_general(const ssi_surface *base, double offset, ssi_surface *surface,
                                ssi_error *error)
{
    offset_form form = {.traits = {ssi_offset_prove, OFFSET_PROOF_EXCESS, 1}, .distance = offset};
    if (!base->nets)
        form.traits = (source_form){NULL, 1, FIT_ORDER};
    form.base.hook = surface->hook;
    if (!ssi_surface_copy(base, &surface->memory, &form.base))
        return SSI_NO_MEMORY;
    form.base.hook = NULL;
    ssi_offset_find_bands(&form);
    if (!ssi_surface_set_form(surface, &form, sizeof form) || !take_spans(surface, &base->axes[0], 0) ||
        !take_spans(surface, &base->axes[1], 1) || !ssi_source_set_box(surface, base->tree[0].box))
        return SSI_NO_MEMORY;
    surface->origin = base->origin;
    surface->net_error = base->net_error + fabs(offset);
    surface->sampled = base->sampled;
    surface->evaluate = ssi_offset_evaluate;
    if (!find_facings(surface, true, surface->hook))
        return ssi_fail(error, SSI_BAD_INPUT, "distance: %g collapses the surface to a curve or a point",
                        offset);
    classify_joints(surface, 0);
    classify_joints(surface, 1);
    return SSI_OK;
}

/* An offset has its base's normals, or their opposites, so offsets of offsets add up. */
static ssi_status build_offset(const ssi_surface *base, double offset, ssi_surface *surface, ssi_error *error)
{
    if (ssi_surface_analytic_form(base))
        return build_analytic(base, offset, surface, error);
    if (base->evaluate == ssi_offset_evaluate) {
        const offset_form *inner = base->form;
        const int facings = find_facings(base, false, surface->hook);
        if (facings == (FACES_LIKE_BASE | FACES_AGAINST_BASE))
            return ssi_fail(error, SSI_BAD_INPUT,
                            "base: is an offset that folds over, and its normal jumps at the fold");
        offset = inner->distance + (facings == FACES_LIKE_BASE ? offset : -offset);
        base = &inner->base;
    }
    if (offset == 0)
        return ssi_surface_copy(base, &surface->memory, surface) ? SSI_OK : SSI_NO_MEMORY;
    return build_general(base, offset, surface, error);
}

ssi_status ssi_surface_create_offset(const ssi_surface *base, double distance, const ssi_options *options,
                                     ssi_surface **surface, ssi_error *error)
{
    if (ssi_surface_check_call(base, "base", options, surface, error) != SSI_OK ||
        ssi_check_number(distance, "distance", error) != SSI_OK || check_smooth(base, error) != SSI_OK)
        return SSI_BAD_INPUT;
    watch hook = ssi_watch(options);
    ssi_surface *built = ssi_surface_begin_watched(&hook);
    return ssi_surface_deliver(built, built ? build_offset(base, distance, built, error) : SSI_NO_MEMORY,
                               surface, error);
}
