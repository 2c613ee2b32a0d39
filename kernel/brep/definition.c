#include "kernel/brep/definition.h"

#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/base/limits.h"
#include "kernel/base/options.h"
#include "kernel/curve/spline.h"
#include "kernel/surface/analytic.h"
#include "kernel/surface/build.h"
#include "kernel/surface/offset.h"

enum {
    LARGE_SURFACE = 1 << 15 /* Points of patches. From here on, keeping its blocks wastes less than a copy. */
};

static ssi_status check_chain(const ssi_definition *definition, ssi_error *error)
{
    for (int depth = 0; depth <= DEEPEST_OFFSET; ++depth, definition = definition->base) {
        if (!definition)
            return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", depth ? "base" : "definition");
        if ((unsigned)definition->type > SSI_DEFINITION_OFFSET)
            return ssi_fail(error, SSI_BAD_INPUT, "type: %d is not a kind of surface", (int)definition->type);
        if (definition->type != SSI_DEFINITION_OFFSET)
            return SSI_OK;
        if (ssi_check_number(definition->distance, "distance", error) != SSI_OK)
            return SSI_BAD_INPUT;
    }
    return ssi_fail(error, SSI_BAD_INPUT, "base: offsets are nested more than %d deep", DEEPEST_OFFSET);
}

static ssi_status blame_base(ssi_error *error)
{
    return ssi_fail_within(error, SSI_BAD_INPUT, "base");
}

ssi_status ssi_surface_create(const ssi_definition *definition, const ssi_options *options,
                              ssi_surface **surface, ssi_error *error)
{
    if (ssi_surface_check_call(definition, "definition", options, surface, error) != SSI_OK ||
        check_chain(definition, error) != SSI_OK)
        return SSI_BAD_INPUT;
    switch (definition->type) {
    case SSI_DEFINITION_NURBS:
        return ssi_surface_create_nurbs(&definition->nurbs, options, surface, error);
    case SSI_DEFINITION_ANALYTIC:
        return ssi_surface_create_analytic(&definition->analytic, options, surface, error);
    case SSI_DEFINITION_REVOLVED:
        return ssi_surface_create_revolved(&definition->revolved, options, surface, error);
    case SSI_DEFINITION_EXTRUDED:
        return ssi_surface_create_extruded(&definition->extruded, options, surface, error);
    case SSI_DEFINITION_OFFSET:
        break;
    }
    ssi_surface *base = NULL;
    ssi_status status = ssi_surface_create(definition->base, options, &base, error);
    if (status == SSI_BAD_INPUT)
        return blame_base(error);
    if (status == SSI_OK)
        status = ssi_surface_create_offset(base, definition->distance, options, surface, error);
    ssi_surface_free(base);
    return status;
}

const ssi_definition *ssi_definition_core(const ssi_definition *definition)
{
    while (definition->type == SSI_DEFINITION_OFFSET)
        definition = definition->base;
    return definition;
}

static ssi_status check_sweep(const ssi_spline *curve, const double vector[3], const char *field,
                              ssi_error *error)
{
    if (curve->dimension != 3)
        return ssi_fail(error, SSI_BAD_INPUT, "curve.dimension: must be 3, not %zu", curve->dimension);
    return ssi_spline_check(curve, "curve", error) == SSI_OK ? ssi_check_direction(vector, field, error)
                                                             : SSI_BAD_INPUT;
}

ssi_status ssi_definition_check(const ssi_definition *definition, ssi_error *error)
{
    if (check_chain(definition, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (definition->type == SSI_DEFINITION_OFFSET)
        return ssi_definition_check(definition->base, error) == SSI_OK ? SSI_OK : blame_base(error);
    analytic_form form;
    switch (definition->type) {
    case SSI_DEFINITION_ANALYTIC:
        return ssi_analytic_read(&definition->analytic, &form, error);
    case SSI_DEFINITION_REVOLVED:
        if (ssi_check_numbers(definition->revolved.origin, 3, "origin", error) != SSI_OK)
            return SSI_BAD_INPUT;
        return check_sweep(&definition->revolved.curve, definition->revolved.axis, "axis", error);
    case SSI_DEFINITION_EXTRUDED:
        return check_sweep(&definition->extruded.curve, definition->extruded.direction, "direction", error);
    default:
        return ssi_nurbs_check(&definition->nurbs, error);
    }
}

static bool copy_nurbs(arena *memory, const ssi_placement *placement, ssi_nurbs *nurbs)
{
    const size_t count = nurbs->count[0] * nurbs->count[1];
    for (int direction = 0; direction < 2; ++direction)
        nurbs->knots[direction] =
            ssi_arena_copy(memory, nurbs->knots[direction],
                           nurbs->count[direction] + nurbs->degree[direction] + 1, sizeof(double));
    if (nurbs->weights)
        nurbs->weights = ssi_arena_copy(memory, nurbs->weights, count, sizeof(double));
    double *points = ssi_arena_copy(memory, nurbs->points, 3 * count, sizeof(double));
    for (size_t i = 0; points && placement && i < count; ++i)
        vec3_store(place_point(placement, vec3_load(points + 3 * i)), points + 3 * i);
    nurbs->points = points;
    return !memory->failed;
}

static bool copy_curve(arena *memory, const ssi_placement *placement, ssi_spline *curve)
{
    curve_draft copy;
    if (!(placement ? ssi_spline_transform(memory, curve, placement, 3, &copy)
                    : ssi_spline_copy(memory, curve, &copy)))
        return false;
    *curve = copy.spline;
    return true;
}

static bool copy_arrays(arena *memory, const ssi_placement *placement, ssi_definition *core)
{
    if (core->type == SSI_DEFINITION_NURBS)
        return copy_nurbs(memory, placement, &core->nurbs);
    if (core->type == SSI_DEFINITION_EXTRUDED)
        return copy_curve(memory, placement, &core->extruded.curve);
    double *origin = core->type == SSI_DEFINITION_ANALYTIC ? core->analytic.origin : core->revolved.origin;
    if (placement)
        vec3_store(place_point(placement, vec3_load(origin)), origin);
    return core->type == SSI_DEFINITION_ANALYTIC || copy_curve(memory, placement, &core->revolved.curve);
}

ssi_definition *ssi_definition_copy(arena *memory, const ssi_definition *definition,
                                    const ssi_placement *placement, ssi_definition **core)
{
    ssi_definition *copy = ssi_arena_copy(memory, definition, 1, sizeof *copy);
    if (!copy)
        return NULL;
    if (copy->type == SSI_DEFINITION_OFFSET) {
        copy->base = ssi_definition_copy(memory, definition->base, placement, core);
        return copy->base ? copy : NULL;
    }
    copy->base = NULL;
    copy->distance = 0;
    *core = copy;
    return copy_arrays(memory, placement, copy) ? copy : NULL;
}

const ssi_surface *ssi_surface_keep(arena *memory, const ssi_surface *surface, watch *hook)
{
    ssi_surface *kept =
        ssi_arena_copy(memory, &(ssi_surface){.memory = ssi_arena_create(&memory->allocator), .hook = hook},
                       1, sizeof *kept);
    if (!kept || !ssi_surface_copy(surface, memory, kept))
        return NULL;
    kept->hook = NULL;
    if (surface->evaluate != ssi_offset_evaluate)
        return kept;
    const offset_form *form = surface->form;
    offset_form *kept_form = ssi_arena_copy(memory, form, 1, sizeof *form);
    if (!kept_form)
        return NULL;
    kept->form = kept_form;
    kept_form->base.hook = hook;
    const bool copied = ssi_surface_copy(&form->base, memory, &kept_form->base);
    kept_form->base.hook = NULL;
    return copied ? kept : NULL;
}

static bool is_large(const ssi_surface *surface)
{
    return (double)surface->axes[0].spans * surface->axes[1].spans * surface_net_size(surface) >=
           LARGE_SURFACE;
}

ssi_status ssi_definition_prepare(arena *memory, const ssi_definition *definition,
                                  const ssi_surface **surface, ssi_error *error)
{
    return ssi_definition_prepare_watched(NULL, memory, definition, surface, error);
}

ssi_status ssi_definition_prepare_watched(watch *hook, arena *memory, const ssi_definition *definition,
                                          const ssi_surface **surface, ssi_error *error)
{
    ssi_options options = hook ? hook->options : (ssi_options)SSI_OPTIONS_INIT;
    options.allocator = &memory->allocator;
    ssi_surface *made = NULL;
    const ssi_status status = ssi_surface_create(definition, &options, &made, error);
    if (status != SSI_OK)
        return status;
    if (is_large(made)) {
        ssi_arena_adopt(memory, &made->memory);
        *surface = made;
        return SSI_OK;
    }
    *surface = ssi_surface_keep(memory, made, NULL);
    ssi_surface_free(made);
    return *surface ? SSI_OK : SSI_NO_MEMORY;
}
