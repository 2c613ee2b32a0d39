/* Planes (108), analytic surfaces (190 to 198), offsets (140), and the choice among all surfaces. */
#include "exchange/iges/surfaces.h"

#include "kernel/base/error.h"

#include <string.h>

static const double degree = SSI_PI / 180;

/* An offset's indicator turns it only if it opposes the normal to within about 25 degrees: writers differ on
 * the point at which they take it, and some leave it arbitrary. */
static const double opposing_cosine = -0.9;

/* Where an analytic entity has its parameters; 0 for one that it lacks. The location is always first. */
typedef struct analytic_layout {
    ssi_analytic_type type;
    size_t axis, ref, radius, second; /* `second` is a cone's half angle or a torus's minor radius. */
} analytic_layout;

static const analytic_layout layouts[] = {{SSI_PLANE, 2, 3, 0, 0},
                                          {SSI_CYLINDER, 2, 4, 3, 0},
                                          {SSI_CONE, 2, 5, 3, 4},
                                          {SSI_SPHERE, 3, 4, 2, 0},
                                          {SSI_TORUS, 2, 5, 3, 4}};

ssi_status ssi_iges_require_uniform(const iges_file *file, const iges_entity *entity,
                                    const ssi_placement *placement, double *factor)
{
    *factor = ssi_iges_uniform_scale(placement);
    return *factor != 0 ? SSI_OK
                        : ssi_iges_fail(file, entity, "its transform must scale every direction alike");
}

static void set_frame(ssi_analytic *analytic, vec3 origin, vec3 axis, vec3 ref)
{
    vec3_store(origin, analytic->origin);
    vec3_store(axis, analytic->axis);
    vec3_store(ref, analytic->ref);
}

/* A x + B y + C z = D */
static ssi_status read_plane(iges_file *file, const iges_entity *entity, const ssi_placement *placement,
                             iges_surface *surface)
{
    TRY(ssi_iges_require(file, entity, 1, 4));
    const vec3 normal = iges_vector(entity, 1);
    if (!isnormal(dot(normal, normal)))
        return ssi_iges_fail(file, entity, "its normal has no direction");
    const vec3 foot = scale(normal, entity->values[4] / dot(normal, normal)), ref = perpendicular(normal);
    const vec3 x = place_vector(placement, ref), y = place_vector(placement, cross(normal, ref));
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic.type = SSI_PLANE};
    set_frame(&surface->definition.analytic, place_point(placement, foot), unit(cross(x, y)), unit(x));
    surface->unbounded = surface->endless = surface->unparametrised = true;
    return SSI_OK;
}

/* The point (116) or direction (123) that a parameter points to. */
static ssi_status follow_vector(iges_file *file, const iges_entity *holder, size_t index, int type,
                                const ssi_placement *outer, vec3 *vector)
{
    iges_entity *entity = NULL;
    TRY(ssi_iges_follow(file, holder, index, type, &entity));
    TRY(ssi_iges_require(file, entity, 1, 3));
    ssi_placement placement;
    TRY(iges_placement_of(file, entity, outer, &placement));
    if (type == IGES_POINT) {
        *vector = place_point(&placement, iges_vector(entity, 1));
        return SSI_OK;
    }
    *vector = unit(place_vector(&placement, iges_vector(entity, 1)));
    return norm(*vector) > 0 ? SSI_OK : ssi_iges_fail(file, entity, "the direction is zero");
}

/* Form 0 has no reference direction, nor for a sphere an axis. */
static ssi_status read_frame(iges_file *file, const iges_entity *entity, const analytic_layout *layout,
                             bool parametrised, const ssi_placement *placement, ssi_analytic *analytic)
{
    vec3 origin = {0, 0, 0}, axis = {0, 0, 1};
    TRY(follow_vector(file, entity, 1, IGES_POINT, placement, &origin));
    if (parametrised || layout->type != SSI_SPHERE)
        TRY(follow_vector(file, entity, layout->axis, IGES_DIRECTION, placement, &axis));
    vec3 ref = perpendicular(axis);
    if (parametrised)
        TRY(follow_vector(file, entity, layout->ref, IGES_DIRECTION, placement, &ref));
    set_frame(analytic, origin, axis, ref);
    return SSI_OK;
}

/* The standard's angles are degrees. On its torus the first runs round the tube, and the second clockwise
 * round the axis. A mirror reverses the frame's y. */
static void map_analytic(ssi_analytic_type type, double factor, iges_surface *surface)
{
    const double hand = copysign(1, factor), length = fabs(factor);
    const bool round = type == SSI_SPHERE || type == SSI_TORUS;
    surface->swapped = type == SSI_TORUS;
    surface->map[0] = (parameter_map){.scale = type == SSI_PLANE   ? length
                                               : type == SSI_TORUS ? -hand * degree
                                                                   : hand * degree};
    surface->map[1] = (parameter_map){.scale = round ? degree : type == SSI_PLANE ? factor : length};
    surface->endless = !round;
}

static ssi_status read_analytic(iges_file *file, const iges_entity *entity, const ssi_placement *placement,
                                iges_surface *surface)
{
    const analytic_layout *layout = &layouts[(entity->type - IGES_PLANE_SURFACE) / 2];
    TRY(ssi_iges_require(file, entity, 1, layout->second ? layout->second : layout->radius));
    double factor = 0;
    TRY(ssi_iges_require_uniform(file, entity, placement, &factor));
    ssi_analytic analytic = {.type = layout->type};
    surface->unparametrised = entity->form != 1 || iges_real(entity, layout->ref) == 0;
    TRY(read_frame(file, entity, layout, !surface->unparametrised, placement, &analytic));
    if (layout->radius)
        analytic.radius = fabs(factor) * entity->values[layout->radius];
    if (layout->type == SSI_CONE)
        analytic.half_angle = degree * entity->values[layout->second];
    if (layout->type == SSI_TORUS)
        analytic.minor_radius = fabs(factor) * entity->values[layout->second];
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = analytic};
    surface->unbounded = true;
    map_analytic(layout->type, factor, surface);
    return SSI_OK;
}

/* Su x Sv in the middle of a bounded surface, or at the parameters (0, 0) of an analytic one. Zero if
 * there is no such place. */
static ssi_status reference_normal(const iges_file *file, const iges_surface *surface, vec3 *normal)
{
    const ssi_definition *definition = &surface->definition;
    while (definition->type == SSI_DEFINITION_OFFSET)
        definition = definition->base;
    if (surface->unbounded) {
        const ssi_analytic *analytic = &definition->analytic;
        const vec3 axis = vec3_load(analytic->axis);
        *normal = analytic->type == SSI_PLANE ? axis
                  : surface->unparametrised
                      ? (vec3){0, 0, 0}
                      : add_scaled(vec3_load(analytic->ref), -tan(analytic->half_angle), axis);
        return SSI_OK;
    }
    ssi_surface *prepared = NULL;
    TRY(ssi_iges_within(
        file, surface->entity,
        ssi_surface_create(definition, &file->account->hook.options, &prepared, file->error)));
    double point[3], du[3], dv[3];
    ssi_surface_evaluate(prepared, (surface->range[0][0] + surface->range[0][1]) / 2,
                         (surface->range[1][0] + surface->range[1][1]) / 2, point, du, dv);
    ssi_surface_free(prepared);
    *normal = cross(vec3_load(du), vec3_load(dv));
    return SSI_OK;
}

static ssi_status read_nested(iges_file *file, const iges_entity *entity, const ssi_placement *outer,
                              int depth, iges_surface *surface);

/* The distance is along the base's normal, on the side of the indicator. */
static ssi_status read_offset(iges_file *file, const iges_entity *entity, const ssi_placement *placement,
                              int depth, iges_surface *surface)
{
    if (depth == DEEPEST_OFFSET)
        return ssi_iges_fail(file, entity, "circular reference, or more than %d offsets of offsets",
                             DEEPEST_OFFSET);
    TRY(ssi_iges_require(file, entity, 1, 5));
    double factor = 0;
    TRY(ssi_iges_require_uniform(file, entity, placement, &factor));
    iges_entity *base_entity = NULL;
    TRY(ssi_iges_follow(file, entity, 5, 0, &base_entity));
    TRY(read_nested(file, base_entity, placement, depth + 1, surface));
    vec3 normal = {0, 0, 0};
    TRY(reference_normal(file, surface, &normal));
    double side = (surface->flipped ? -1 : 1) * copysign(1, factor);
    const vec3 indicator = unit(place_vector(placement, iges_vector(entity, 1)));
    if (side * dot(unit(normal), indicator) < opposing_cosine)
        side = -side;
    ssi_definition *base = ssi_arena_take(file->memory, 1, sizeof *base);
    if (!base)
        return ssi_report(file->error, SSI_NO_MEMORY);
    *base = surface->definition;
    surface->definition = (ssi_definition){
        .type = SSI_DEFINITION_OFFSET, .base = base, .distance = side * fabs(factor) * entity->values[4]};
    surface->entity = entity;
    return SSI_OK;
}

static surface_reader *reader_for(int type)
{
    switch (type) {
    case IGES_PLANE:
        return read_plane;
    case IGES_POWER_SURFACE:
        return ssi_iges_read_power_surface;
    case IGES_RULED_SURFACE:
        return ssi_iges_read_ruled_surface;
    case IGES_REVOLVED_SURFACE:
        return ssi_iges_read_revolved_surface;
    case IGES_TABULATED_CYLINDER:
        return ssi_iges_read_tabulated_cylinder;
    case IGES_NURBS_SURFACE:
        return ssi_iges_read_nurbs_surface;
    default:
        return type >= IGES_PLANE_SURFACE && type <= IGES_TORUS && type % 2 == 0 ? read_analytic : NULL;
    }
}

bool ssi_iges_is_surface(int type)
{
    return type == IGES_OFFSET_SURFACE || reader_for(type) != NULL;
}

static void find_domain(const ssi_definition *definition, double domain[2][2])
{
    for (size_t end = 0; end < 2; ++end) {
        if (definition->type == SSI_DEFINITION_NURBS) {
            const ssi_nurbs *nurbs = &definition->nurbs;
            for (size_t i = 0; i < 2; ++i)
                domain[i][end] = nurbs->knots[i][end ? nurbs->count[i] : nurbs->degree[i]];
        } else if (definition->type == SSI_DEFINITION_REVOLVED) {
            domain[0][end] = definition->revolved.range[end];
            domain[1][end] = (end ? curve_high : curve_low)(&definition->revolved.curve);
        } else if (definition->type == SSI_DEFINITION_EXTRUDED) {
            domain[0][end] = (end ? curve_high : curve_low)(&definition->extruded.curve);
            domain[1][end] = definition->extruded.range[end];
        } else {
            for (size_t i = 0; i < 2; ++i)
                domain[i][end] = definition->analytic.domain[i][end];
        }
    }
}

/* Makes the range the whole domain where the entity gave none, and holds it inside an open one. */
static void settle_range(iges_surface *surface)
{
    for (size_t i = 0; i < 2; ++i) {
        const double *domain = surface->domain[i], slack = iges_range_round_off * (domain[1] - domain[0]);
        double *range = surface->range[i];
        const double width = domain[1] - domain[0];
        surface->closed[i] |= surface->map[i].turns && width >= 2 * SSI_PI - slack;
        if (surface->closed[i] && range[1] - range[0] >= width - slack)
            range[0] = range[1] = 0;
        if (surface->closed[i] && range[1] - range[0] > 2 * slack &&
            (range[0] < domain[0] - slack || range[1] > domain[1] + slack))
            continue;
        const bool given = lesser(range[1], domain[1]) - greater(range[0], domain[0]) > 2 * slack;
        range[0] = given && range[0] > domain[0] + slack ? range[0] : domain[0];
        range[1] = given && range[1] < domain[1] - slack ? range[1] : domain[1];
    }
}

static ssi_status read_nested(iges_file *file, const iges_entity *entity, const ssi_placement *outer,
                              int depth, iges_surface *surface)
{
    TRY(ssi_iges_spend(file, entity));
    ssi_placement placement;
    TRY(iges_placement_of(file, entity, outer, &placement));
    if (entity->type == IGES_OFFSET_SURFACE)
        return read_offset(file, entity, &placement, depth, surface);
    surface_reader *const read = reader_for(entity->type);
    if (!read)
        return ssi_iges_fail(file, entity,
                             "it is used as a surface, but this type of surface is not supported");
    *surface = (iges_surface){.entity = entity};
    TRY(read(file, entity, &placement, surface));
    surface->flipped = surface->swapped != (surface->map[0].scale * surface->map[1].scale < 0);
    find_domain(&surface->definition, surface->domain);
    settle_range(surface);
    return SSI_OK;
}

ssi_status ssi_iges_read_surface(iges_file *file, const iges_entity *entity, const ssi_placement *outer,
                                 iges_surface *surface)
{
    return read_nested(file, entity, outer, 0, surface);
}
