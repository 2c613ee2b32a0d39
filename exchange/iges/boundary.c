#include "exchange/iges/boundary.h"

#include "kernel/brep/definition.h"
#include "kernel/curve/spline.h"

/* Shares of a loop's size. P-curves that are this near to the curves in space are as good as those. */
static const double matching_share = 1e-3;

/* These are crude, but follow the right convention. */
static const double plausible_share = 5e-2;

/* A piece shorter than this share of its loop is a point, such as a pole, written with noise. */
static const double point_share = 1e-9;

/* A point of a p-curve within this share of the domain from its side is on the side. */
static const double side_share = 1e-4;

static ssi_status follow_pcurves(iges_reader *reader, size_t index, iges_boundary *loop)
{
    const ssi_placement identity = ssi_iges_scaling(1, (vec3){0, 0, 0});
    return ssi_iges_follow_path(&reader->file, loop->entity, index, &identity, &reader->scratch,
                                &loop->in_parameters);
}

/* Entity 142: how it was made, the surface, the p-curve, the curve in space, and which is preferred. */
static ssi_status read_curve_on_surface(iges_reader *reader, const ssi_placement *placement,
                                        iges_boundary *loop)
{
    const iges_entity *entity = loop->entity;
    if (iges_real(entity, 3) != 0)
        TRY(follow_pcurves(reader, 3, loop));
    if (iges_real(entity, 4) != 0)
        TRY(ssi_iges_follow_path(&reader->file, entity, 4, placement, &reader->scratch, &loop->in_space));
    loop->prefers_space = iges_real(entity, 5) == 2;
    return SSI_OK;
}

/* Entity 141: for each curve in space, its sense and its p-curves. The builder finds the senses again. */
static ssi_status read_boundary(iges_reader *reader, const ssi_placement *placement, iges_boundary *loop)
{
    const iges_entity *entity = loop->entity;
    size_t count = 0, at = 5;
    bool every_pcurve = true;
    TRY(ssi_iges_count(&reader->file, entity, 4, 3, &count));
    for (size_t i = 0; i < count; ++i) {
        size_t pcurves = 0;
        TRY(ssi_iges_follow_path(&reader->file, entity, at, placement, &reader->scratch, &loop->in_space));
        TRY(ssi_iges_count(&reader->file, entity, at + 2, 1, &pcurves));
        for (size_t k = 0; k < pcurves; ++k)
            TRY(follow_pcurves(reader, at + 3 + k, loop));
        every_pcurve &= pcurves > 0;
        at += 3 + pcurves;
    }
    if (!every_pcurve)
        loop->in_parameters.count = 0;
    loop->prefers_space = iges_real(entity, 2) == 1;
    return SSI_OK;
}

ssi_status ssi_iges_follow_boundary(iges_reader *reader, const iges_entity *holder, size_t index,
                                    const ssi_placement *outer, iges_boundary *loop)
{
    iges_entity *entity = NULL;
    *loop = (iges_boundary){0};
    TRY(ssi_iges_follow(&reader->file, holder, index, 0, &entity));
    loop->entity = entity;
    if (entity->type != IGES_CURVE_ON_SURFACE && entity->type != IGES_BOUNDARY)
        return ssi_iges_follow_path(&reader->file, holder, index, outer, &reader->scratch, &loop->in_space);
    TRY(ssi_iges_spend(&reader->file, entity));
    ssi_placement placement;
    TRY(iges_placement_of(&reader->file, entity, outer, &placement));
    return (entity->type == IGES_BOUNDARY ? read_boundary : read_curve_on_surface)(reader, &placement, loop);
}

static double size_of(const iges_path *path)
{
    if (path->count == 0)
        return 0;
    box3 box = ssi_spline_box(&path->items[0].spline);
    for (size_t i = 1; i < path->count; ++i)
        box = box_union(box, ssi_spline_box(&path->items[i].spline));
    return box_diagonal(box);
}

static void drop_points(iges_path *path)
{
    const double least = point_share * size_of(path);
    size_t kept = 0;
    for (size_t i = 0; i < path->count; ++i) {
        if (box_diagonal(ssi_spline_box(&path->items[i].spline)) > least)
            path->items[kept++] = path->items[i];
    }
    path->count = kept;
}

/* The search starts at the piece that was near last time, and spreads both ways, as both forms tend to have
 * one order or its reverse. */
static bool passes_near(const iges_path *path, vec3 point, double margin, watch *hook, size_t *piece)
{
    const size_t start = *piece;
    for (size_t tried = 0; tried < path->count; ++tried) {
        *piece = (tried % 2 ? start + (tried + 1) / 2 : start + path->count - tried / 2) % path->count;
        const ssi_spline *spline = &path->items[*piece].spline;
        if (!watch_goes_on(hook, 8 * spline->count))
            break;
        if (ssi_box_distance(ssi_spline_box(spline), point) <= margin &&
            distance(curve_point(spline, ssi_spline_nearest(spline, point)), point) <= margin)
            return true;
    }
    *piece = start;
    return false;
}

static ssi_status prepare_surface(iges_reader *reader, const added_surface *base,
                                  const ssi_surface **prepared)
{
    iges_file *file = &reader->file;
    const ssi_definition *definition = &base->surface.definition;
    entity_state *state = iges_state(reader, base->surface.entity);
    ssi_status status = SSI_OK;
    if (state->prepared_from != base) {
        ssi_surface_free(reader->prepared);
        status = ssi_surface_create(definition, reader->options, &reader->prepared, file->error);
        reader->prepared_from = state->prepared_from = status == SSI_OK ? base : NULL;
        state->prepared = NULL;
    } else if (reader->prepared_from != base && !state->prepared) {
        status = ssi_definition_prepare_watched(&file->account->hook, file->memory, definition,
                                                &state->prepared, file->error);
    }
    *prepared = state->prepared ? state->prepared : reader->prepared;
    return ssi_iges_within(file, base->surface.entity, status);
}

/* Brings uv into the domain across seams, and tells whether it then lies on a side. */
static bool wrap_into_domain(const iges_surface *surface, double uv[2])
{
    bool on_side = false;
    for (size_t i = 0; i < 2; ++i) {
        const double *domain = surface->domain[i], width = domain[1] - domain[0];
        if (surface->closed[i] &&
            (uv[i] < domain[0] - side_share * width || uv[i] > domain[1] + side_share * width))
            uv[i] -= width * floor((uv[i] - domain[0]) / width);
        on_side |= lesser(fabs(uv[i] - domain[0]), fabs(uv[i] - domain[1])) <= side_share * width;
    }
    return on_side;
}

/* Samples on a side of the domain may miss, since the curves in space can leave out a seam or a pole. */
static bool forms_match(const ssi_surface *prepared, const iges_surface *surface, const iges_boundary *loop,
                        double share, watch *hook)
{
    static const double places[] = {0.23, 0.5, 0.81};
    const double margin = share * size_of(&loop->in_space);
    size_t piece = 0, matches = 0;
    for (size_t i = 0; i < 3 * loop->in_parameters.count; ++i) {
        const ssi_spline *pcurve = &loop->in_parameters.items[i / 3].spline;
        double uv[2], point[3];
        ssi_spline_evaluate(pcurve, curve_parameter(pcurve, places[i % 3]), uv, NULL);
        const bool on_side = wrap_into_domain(surface, uv);
        ssi_surface_evaluate(prepared, uv[0], uv[1], point, NULL, NULL);
        if (passes_near(&loop->in_space, vec3_load(point), margin, hook, &piece))
            ++matches;
        else if (!on_side)
            return false;
    }
    return matches >= loop->in_parameters.count;
}

static bool favours_pcurves(const iges_surface *surface)
{
    const ssi_definition *definition = &surface->definition;
    if (definition->type == SSI_DEFINITION_ANALYTIC)
        return definition->analytic.type == SSI_SPHERE || definition->analytic.type == SSI_TORUS;
    return definition->type != SSI_DEFINITION_EXTRUDED;
}

ssi_status ssi_iges_choose_form(iges_reader *reader, const added_surface *base, bool other_form,
                                iges_boundary *loop, bool *by_pcurves)
{
    const iges_surface *surface = &base->surface;
    drop_points(&loop->in_space);
    drop_points(&loop->in_parameters);
    const bool favoured = !loop->prefers_space && favours_pcurves(surface);
    *by_pcurves = false;
    /* An unbounded surface cannot be prepared, so there the p-curves cannot be checked. */
    if (loop->in_space.count > 0 && (surface->unbounded || !(favoured || other_form)))
        return SSI_OK;
    TRY(ssi_iges_map_path(&reader->file, surface, &reader->scratch, &loop->in_parameters, by_pcurves));
    if (loop->in_space.count == 0 && !*by_pcurves)
        return ssi_iges_fail(&reader->file, loop->entity, "the loop has no curve in space, and %s",
                             loop->in_parameters.count > 0
                                 ? "its p-curves do not fit the surface's parameters"
                                 : "no p-curve");
    if (loop->in_space.count == 0 || !*by_pcurves)
        return SSI_OK;
    const ssi_surface *prepared = NULL;
    TRY(prepare_surface(reader, base, &prepared));
    watch *hook = &reader->file.account->hook;
    const bool usual = favoured && forms_match(prepared, surface, loop, matching_share, hook);
    *by_pcurves = other_form ? !usual && forms_match(prepared, surface, loop, plausible_share, hook) : usual;
    return ssi_iges_go_on(&reader->file, 0);
}
