/* Surfaces of revolution (120) and tabulated cylinders (122). Many writers have no other way to give a
 * cylinder, cone, sphere or torus, so those are recognised: the engine has closed forms for them. */
#include "exchange/iges/surfaces.h"
#include "kernel/base/error.h"

/* A surface is analytic if it is so to within this share of its coordinates: the noise in ten digits. */
static const double recognition_share = 1e-9;

/* A sweep this near to a turn, in radians, is 2 pi written with six digits or more. */
static const double turn_round_off = 1e-5;

/* A cone flatter than this, in rise over run, has a poor parameter in its height. */
static const double flattest_cone = 1e-2;

typedef struct revolution {
    vec3 origin, axis;
    double range[2];
    iges_curve *curve;
    double slack; /* The length that recognition may neglect. */
} revolution;

static double slack_of(const ssi_spline *curve)
{
    double reach = 0;
    for (size_t i = 0; i < curve->count; ++i)
        reach = greater(reach, norm(curve_control(curve, i)));
    return recognition_share * reach;
}

static void set_analytic(ssi_analytic analytic, const vec3 frame[3], const double u[2], const double v[2],
                         iges_surface *surface)
{
    vec3_store(frame[0], analytic.origin);
    vec3_store(frame[1], analytic.axis);
    vec3_store(frame[2], analytic.ref);
    analytic.domain[0][0] = u[0];
    analytic.domain[0][1] = u[1];
    analytic.domain[1][0] = lesser(v[0], v[1]);
    analytic.domain[1][1] = greater(v[0], v[1]);
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = analytic};
}

/* The map that takes the standard's parameters of a curve's ends to these values. */
static parameter_map map_ends(const iges_curve *curve, const double ends[2])
{
    const double rate = (ends[1] - ends[0]) / (curve_high(&curve->spline) - curve_low(&curve->spline));
    return (parameter_map){.shift = ends[0] - rate * curve->start,
                           .scale = rate,
                           .turns = curve->shape.type == SSI_SHAPE_CIRCLE};
}

static vec3 across(const revolution *turn, vec3 point)
{
    const vec3 arm = sub(point, turn->origin);
    return add_scaled(arm, -dot(arm, turn->axis), turn->axis);
}

static bool recognise_turned_line(const revolution *turn, iges_surface *surface)
{
    const vec3 ends[2] = {curve_control(&turn->curve->spline, 0), curve_control(&turn->curve->spline, 1)};
    const vec3 arms[2] = {across(turn, ends[0]), across(turn, ends[1])};
    const size_t wide = norm(arms[1]) > norm(arms[0]), narrow = 1 - wide;
    const vec3 ref = unit(arms[wide]);
    const double radius = norm(arms[wide]), other = dot(arms[narrow], ref);
    double heights[2] = {0, 0};
    heights[narrow] = dot(sub(ends[narrow], ends[wide]), turn->axis);
    if (radius <= turn->slack || other < -turn->slack || norm(cross(arms[narrow], ref)) > turn->slack ||
        fabs(heights[narrow]) <= flattest_cone * (radius - other))
        return false;
    ssi_analytic analytic = {.type = radius - other <= turn->slack ? SSI_CYLINDER : SSI_CONE,
                             .radius = radius};
    if (analytic.type == SSI_CONE)
        analytic.half_angle = atan(((other <= turn->slack ? 0 : other) - radius) / heights[narrow]);
    set_analytic(analytic, (vec3[]){sub(ends[wide], arms[wide]), turn->axis, ref}, turn->range, heights,
                 surface);
    surface->map[1] = map_ends(turn->curve, heights);
    return true;
}

/* Holds a meridian between the poles. False if it passes one by more than round-off. */
static bool fit_between_poles(double latitudes[2])
{
    const double turns = 2 * SSI_PI * round((latitudes[0] + latitudes[1]) / (4 * SSI_PI));
    for (size_t i = 0; i < 2; ++i) {
        latitudes[i] -= turns;
        const double beyond = fabs(latitudes[i]) - SSI_PI / 2;
        if (beyond > turn_round_off)
            return false;
        if (beyond > -recognition_share)
            latitudes[i] = copysign(SSI_PI / 2, latitudes[i]);
    }
    return true;
}

static bool recognise_turned_circle(const revolution *turn, iges_surface *surface)
{
    const ssi_shape *circle = &turn->curve->shape;
    const ssi_spline *arc = &turn->curve->spline;
    const vec3 centre = vec3_load(circle->origin), normal = vec3_load(circle->axis),
               arm = across(turn, centre);
    if (fabs(dot(normal, turn->axis)) * circle->radius > turn->slack || fabs(dot(arm, normal)) > turn->slack)
        return false;
    const bool sphere = norm(arm) <= turn->slack;
    if (!sphere && norm(arm) <= circle->radius + turn->slack)
        return false;
    const vec3 ref = unit(across(turn, curve_point(arc, curve_parameter(arc, 0.5))));
    const vec3 start = sub(curve_control(arc, 0), centre);
    double latitudes[2] = {atan2(dot(start, turn->axis), dot(start, ref))};
    latitudes[1] =
        latitudes[0] + copysign(circle->range[1] - circle->range[0], dot(normal, cross(ref, turn->axis)));
    if (sphere && (norm(ref) == 0 || !fit_between_poles(latitudes)))
        return false;
    const ssi_analytic analytic =
        sphere ? (ssi_analytic){.type = SSI_SPHERE, .radius = circle->radius}
               : (ssi_analytic){.type = SSI_TORUS, .radius = norm(arm), .minor_radius = circle->radius};
    set_analytic(analytic, (vec3[]){sub(centre, arm), turn->axis, ref}, turn->range, latitudes, surface);
    surface->map[1] = map_ends(turn->curve, latitudes);
    return true;
}

static ssi_status read_revolution(iges_file *file, const iges_entity *entity, const ssi_placement *placement,
                                  revolution *turn)
{
    TRY(ssi_iges_require(file, entity, 1, 4));
    double factor = 0;
    TRY(ssi_iges_require_uniform(file, entity, placement, &factor));
    iges_curve axis, *curve = turn->curve;
    TRY(ssi_iges_follow_curve(file, entity, 1, placement, file->memory, &axis));
    if (axis.shape.type != SSI_SHAPE_LINE)
        return ssi_iges_fail(file, entity, "its axis is not a line between two points");
    TRY(ssi_iges_follow_curve(file, entity, 2, placement, file->memory, curve));
    double sweep = entity->values[4] - entity->values[3];
    if (sweep <= 0)
        sweep = fmod(sweep, 2 * SSI_PI) + 2 * SSI_PI;
    if (sweep > 2 * SSI_PI - turn_round_off)
        sweep = 2 * SSI_PI;
    /* In a mirror the turn goes the other way. */
    *turn = (revolution){.origin = vec3_load(axis.shape.origin),
                         .axis = scale(vec3_load(axis.shape.axis), copysign(1, factor)),
                         .range = {entity->values[3], entity->values[3] + sweep},
                         .curve = curve,
                         .slack = slack_of(&curve->spline)};
    return SSI_OK;
}

/* The standard's parameters are the curve's, and then the angle in radians. */
ssi_status ssi_iges_read_revolved_surface(iges_file *file, const iges_entity *entity,
                                          const ssi_placement *placement, iges_surface *surface)
{
    iges_curve *curve = ssi_arena_take(file->memory, 1, sizeof *curve);
    if (!curve)
        return ssi_report(file->error, SSI_NO_MEMORY);
    revolution turn = {.curve = curve};
    TRY(read_revolution(file, entity, placement, &turn));
    surface->swapped = true;
    surface->map[0] = (parameter_map){.scale = 1, .turns = true};
    if ((curve->shape.type == SSI_SHAPE_LINE && recognise_turned_line(&turn, surface)) ||
        (curve->shape.type == SSI_SHAPE_CIRCLE && recognise_turned_circle(&turn, surface)))
        return SSI_OK;
    ssi_revolved revolved = {.curve = curve->spline, .range = {turn.range[0], turn.range[1]}};
    vec3_store(turn.origin, revolved.origin);
    vec3_store(turn.axis, revolved.axis);
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_REVOLVED, .revolved = revolved};
    surface->map[1] =
        (parameter_map){.shift = curve_low(&curve->spline) - curve->start,
                        .scale = 1,
                        .curve = curve,
                        .turns = curve->path.count == 1 && curve->path.items[0].pace == IGES_PACE_ANGLE};
    return SSI_OK;
}

parameter_map ssi_iges_map_onto(const iges_curve *curve)
{
    const double low = curve_low(&curve->spline);
    return (parameter_map){.shift = low, .scale = curve_high(&curve->spline) - low, .curve = curve};
}

static bool recognise_extrusion(const iges_curve *curve, vec3 direction, iges_surface *surface)
{
    const ssi_shape *shape = &curve->shape;
    const vec3 origin = vec3_load(shape->origin), axis = vec3_load(shape->axis);
    const double slack = slack_of(&curve->spline) + recognition_share * norm(direction);
    double heights[2] = {0, 0};
    if (shape->type == SSI_SHAPE_CIRCLE && norm(cross(direction, axis)) <= slack) {
        heights[1] = dot(direction, axis);
        set_analytic((ssi_analytic){.type = SSI_CYLINDER, .radius = shape->radius},
                     (vec3[]){origin, axis, vec3_load(shape->ref)}, shape->range, heights, surface);
    } else if (shape->type == SSI_SHAPE_LINE && fabs(dot(direction, axis)) <= slack) {
        heights[1] = norm(direction);
        set_analytic((ssi_analytic){.type = SSI_PLANE}, (vec3[]){origin, unit(cross(axis, direction)), axis},
                     shape->range, heights, surface);
    } else {
        return false;
    }
    surface->map[0] = (parameter_map){.shift = shape->range[0], .scale = shape->range[1] - shape->range[0]};
    surface->map[1] = (parameter_map){.scale = heights[1]};
    return true;
}

/* Both of the standard's parameters run from 0 to 1: along the curve, and from its start to a given point. */
ssi_status ssi_iges_read_tabulated_cylinder(iges_file *file, const iges_entity *entity,
                                            const ssi_placement *placement, iges_surface *surface)
{
    TRY(ssi_iges_require(file, entity, 1, 4));
    iges_curve *curve = ssi_arena_take(file->memory, 1, sizeof *curve);
    if (!curve)
        return ssi_report(file->error, SSI_NO_MEMORY);
    TRY(ssi_iges_follow_curve(file, entity, 1, placement, file->memory, curve));
    const vec3 direction =
        sub(place_point(placement, iges_vector(entity, 2)), curve_control(&curve->spline, 0));
    if (recognise_extrusion(curve, direction, surface))
        return SSI_OK;
    ssi_extruded extruded = {.curve = curve->spline, .range = {0, 1}};
    vec3_store(direction, extruded.direction);
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_EXTRUDED, .extruded = extruded};
    surface->map[0] = ssi_iges_map_onto(curve);
    surface->map[1] = (parameter_map){.scale = 1};
    return SSI_OK;
}
