#include "exchange/step/frames.h"

#include "exchange/step/placement.h"

/* A reference direction whose angle to the axis has a smaller sine says nothing. */
#define PARALLEL_SINE 1e-8
/* Files round the size of a degree, some to four digits. No other unit of angle is within this share. */
#define DEGREE_ROUNDING 1e-3

static double prefix_factor(const step_entity *si_unit)
{
    static const struct {
        const char *name;
        double factor;
    } prefixes[] = {{"EXA", 1e18},  {"PETA", 1e15},  {"TERA", 1e12},   {"GIGA", 1e9},
                    {"MEGA", 1e6},  {"KILO", 1e3},   {"HECTO", 1e2},   {"DECA", 1e1},
                    {"DECI", 1e-1}, {"CENTI", 1e-2}, {"MILLI", 1e-3},  {"MICRO", 1e-6},
                    {"NANO", 1e-9}, {"PICO", 1e-12}, {"FEMTO", 1e-15}, {"ATTO", 1e-18}};
    if (ssi_step_kind(si_unit, 0) == STEP_UNSET)
        return 1;
    for (size_t i = 0; i < sizeof prefixes / sizeof *prefixes; ++i) {
        if (ssi_step_is_enumeration(si_unit, 0, prefixes[i].name))
            return prefixes[i].factor;
    }
    ssi_step_fail(si_unit, "the unit has an unknown prefix");
    return 1;
}

static bool is_si_unit(const step_entity *unit, const char *name)
{
    step_entity si_unit;
    return ssi_step_part(unit, STEP_SI_UNIT, &si_unit) && ssi_step_is_enumeration(&si_unit, 1, name);
}

/* In millimetres or radians. */
static double unit_size(const step_entity *unit)
{
    step_entity part;
    if (ssi_step_part(unit, STEP_SI_UNIT, &part))
        return prefix_factor(&part) * (is_si_unit(unit, "METRE") ? 1e3 : 1);
    if (!ssi_step_part(unit, STEP_CONVERSION_BASED_UNIT, &part))
        ssi_step_fail(unit, "the unit is neither an SI unit nor converted from one");
    if (!ssi_step_enter(unit))
        return 1;
    const step_entity measure = ssi_step_follow(&part, 1, STEP_MEASURE_WITH_UNIT);
    const step_entity base = ssi_step_follow(&measure, 1, STEP_NAMED_UNIT);
    const double size = ssi_step_number(&measure, 0) * unit_size(&base);
    if (!(size > 0 && isfinite(size)))
        ssi_step_fail(unit, "the unit's size must be positive, not %g", size);
    ssi_step_leave(unit);
    return size;
}

step_units ssi_step_units(const step_entity *context)
{
    step_units units = {1, 1};
    step_entity assigned, part;
    if (!ssi_step_part(context, STEP_GLOBAL_UNIT_ASSIGNED_CONTEXT, &assigned))
        return units;
    const step_entity list = ssi_step_list(&assigned, 0);
    for (size_t i = 0; i < list.count; ++i) {
        const step_entity unit = ssi_step_follow(&list, i, STEP_UNKNOWN);
        if (ssi_step_part(&unit, STEP_LENGTH_UNIT, &part) || is_si_unit(&unit, "METRE"))
            units.length = unit_size(&unit);
        else if (ssi_step_part(&unit, STEP_PLANE_ANGLE_UNIT, &part) || is_si_unit(&unit, "RADIAN"))
            units.angle = unit_size(&unit);
    }
    if (fabs(units.angle / (SSI_PI / 180) - 1) < DEGREE_ROUNDING)
        units.angle = SSI_PI / 180;
    return units;
}

static vec3 coordinates(const step_entity *entity)
{
    const step_entity list = ssi_step_list(entity, 1);
    if (list.count > 3)
        ssi_step_fail(entity, "it has %zu coordinates, and may have at most 3", list.count);
    const double x = ssi_step_number(&list, 0), y = ssi_step_number(&list, 1);
    return (vec3){x, y, list.count > 2 ? ssi_step_number(&list, 2) : 0};
}

vec3 ssi_step_point(const step_entity *owner, size_t index, double length)
{
    const step_entity point = ssi_step_follow(owner, index, STEP_CARTESIAN_POINT);
    return scale(coordinates(&point), length);
}

/* Some writers give no length to a reference direction, or to that of a line between its vertices. */
static vec3 read_direction(const step_entity *owner, size_t index, bool may_vanish)
{
    const step_entity direction = ssi_step_follow(owner, index, STEP_DIRECTION);
    const vec3 ratios = coordinates(&direction);
    if (!isfinite(norm(ratios)) || (norm(ratios) == 0 && !may_vanish))
        ssi_step_fail(&direction, "a direction cannot have the length %g", norm(ratios));
    return unit(ratios);
}

static vec3 read_axis(const step_entity *owner, size_t index)
{
    return ssi_step_kind(owner, index) == STEP_UNSET ? (vec3){0, 0, 1} : read_direction(owner, index, false);
}

/* Zero if there is none. */
static vec3 read_ref(const step_entity *owner, size_t index)
{
    return ssi_step_kind(owner, index) == STEP_UNSET ? (vec3){0, 0, 0} : read_direction(owner, index, true);
}

vec3 ssi_step_vector(const step_entity *owner, size_t index, double length)
{
    const step_entity vector = ssi_step_follow(owner, index, STEP_VECTOR);
    const vec3 direction = read_direction(&vector, 1, true);
    return scale(direction, ssi_step_number(&vector, 2) * length);
}

/* As the standard's build_axes: x is the part of `ref` at right angles to z, or else of the x or y axis. */
static axis_frame build_axes(vec3 z, vec3 ref)
{
    vec3 y = cross(z, ref);
    if (norm(y) < PARALLEL_SINE)
        y = cross(z, hypot(z.y, z.z) < PARALLEL_SINE ? (vec3){0, 1, 0} : (vec3){1, 0, 0});
    const vec3 x = unit(cross(y, z));
    return (axis_frame){x, cross(z, x), z};
}

static step_frame frame_of(const step_entity *placement, double length)
{
    const vec3 origin = ssi_step_point(placement, 1, length);
    if (placement->type == STEP_AXIS2_PLACEMENT_2D)
        return (step_frame){origin, build_axes((vec3){0, 0, 1}, read_ref(placement, 2))};
    const vec3 axis = read_axis(placement, 2);
    return (step_frame){origin, build_axes(axis, read_ref(placement, 3))};
}

step_frame ssi_step_frame(const step_entity *owner, size_t index, double length)
{
    const step_entity placement = ssi_step_follow(owner, index, STEP_PLACEMENT);
    return frame_of(&placement, length);
}

/* Its axes may be left-handed, and are scaled. Editions differ in the names and descriptions that come
 * before its five attributes. */
static step_frame operator_frame(const step_entity *transformation, double length)
{
    const size_t first = transformation->count > 5 ? transformation->count - 5 : 0;
    const vec3 z = read_axis(transformation, first + 4);
    const axis_frame axes = build_axes(z, read_ref(transformation, first));
    const double hand = dot(read_ref(transformation, first + 1), axes.y) < 0 ? -1 : 1;
    const bool scaled = ssi_step_kind(transformation, first + 3) != STEP_UNSET;
    const double factor = scaled ? ssi_step_number(transformation, first + 3) : 1;
    if (!(factor > 0))
        ssi_step_fail(transformation, "the scale must be positive, not %g", factor);
    return (step_frame){ssi_step_point(transformation, first + 2, length),
                        {scale(axes.x, factor), scale(axes.y, hand * factor), scale(axes.z, factor)}};
}

ssi_placement ssi_step_placement(const step_entity *owner, size_t index, double length)
{
    const step_entity item = ssi_step_follow(owner, index, STEP_UNKNOWN);
    const step_frame frame = item.type == STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D
                                 ? operator_frame(&item, length)
                                 : ssi_step_frame(owner, index, length);
    return placement_of_columns(frame.axes.x, frame.axes.y, frame.axes.z, frame.origin);
}
