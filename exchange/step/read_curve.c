/* Curves of every kind, in space or in a surface's parameters. */
#include "exchange/step/reader.h"
#include "kernel/curve/curve.h"

/* Angles that differ by less, in radians, are one angle written with six decimals or more. */
#define ANGLE_ROUNDING 1e-6

static step_units units_for(const step_reader *reader, size_t dimension)
{
    return (step_units){dimension == 3 ? reader->units.length : 1, reader->units.angle};
}

static double positive_length(const step_entity *entity, size_t index, double length)
{
    const double value = ssi_step_number(entity, index);
    if (!(value > 0))
        ssi_step_fail(entity, "attribute %zu must be positive, not %g", index + 1, value);
    return value * length;
}

static void read_line(const step_entity *entity, step_units units, step_curve *curve)
{
    curve->form = STEP_FORM_SHAPE;
    curve->endless = true;
    curve->shape = (ssi_shape){.type = SSI_SHAPE_LINE, .range = {0, 1}};
    vec3_store(ssi_step_point(entity, 1, units.length), curve->shape.origin);
    const vec3 velocity = ssi_step_vector(entity, 2, units.length);
    curve->rate = norm(velocity);
    vec3_store(unit(velocity), curve->shape.axis);
    vec3_store(perpendicular(velocity), curve->shape.ref);
}

/* An ellipse whose first axis is the shorter is turned a quarter, so that `radius` is the longer. */
static void read_closed_conic(const step_entity *entity, step_units units, step_curve *curve)
{
    const step_frame frame = ssi_step_frame(entity, 1, units.length);
    const double a = positive_length(entity, 2, units.length);
    const double b = entity->type == STEP_CIRCLE ? a : positive_length(entity, 3, units.length);
    curve->form = STEP_FORM_SHAPE;
    curve->rate = units.angle;
    curve->phase = a < b ? -SSI_PI / 2 : 0;
    curve->shape = (ssi_shape){.type = a == b ? SSI_SHAPE_CIRCLE : SSI_SHAPE_ELLIPSE,
                               .radius = greater(a, b),
                               .minor_radius = lesser(a, b),
                               .range = {curve->phase, curve->phase + FULL_TURN}};
    vec3_store(frame.origin, curve->shape.origin);
    vec3_store(frame.axes.z, curve->shape.axis);
    vec3_store(a < b ? frame.axes.y : frame.axes.x, curve->shape.ref);
}

/* A hyperbola is C + a cosh t x + b sinh t y, and a parabola C + f (t^2 x + 2 t y). */
static void read_open_conic(const step_entity *entity, step_units units, step_curve *curve)
{
    const step_frame frame = ssi_step_frame(entity, 1, units.length);
    const bool hyperbola = entity->type == STEP_HYPERBOLA;
    const double a = ssi_step_number(entity, 2) * units.length;
    const double b = hyperbola ? positive_length(entity, 3, units.length) : 2 * a;
    if (a == 0)
        ssi_step_fail(entity, "attribute 3 must not be zero");
    curve->form = STEP_FORM_OPEN_CONIC;
    curve->endless = true;
    curve->conic = (ssi_open_conic){.hyperbola = hyperbola};
    vec3_store(frame.origin, curve->conic.origin);
    vec3_store(scale(frame.axes.x, a), curve->conic.x);
    vec3_store(scale(frame.axes.y, b), curve->conic.y);
}

double ssi_step_curve_parameter(const step_curve *curve, vec3 point)
{
    if (curve->form == STEP_FORM_OPEN_CONIC) {
        const vec3 y = vec3_load(curve->conic.y);
        const double height = dot(sub(point, vec3_load(curve->conic.origin)), y) / dot(y, y);
        return curve->conic.hyperbola ? asinh(height) : height;
    }
    const ssi_shape *shape = &curve->shape;
    const vec3 offset = sub(point, vec3_load(shape->origin));
    const vec3 axis = vec3_load(shape->axis), ref = vec3_load(shape->ref);
    if (shape->type == SSI_SHAPE_LINE)
        return dot(offset, axis);
    return atan2(dot(offset, cross(axis, ref)) * shape->radius, dot(offset, ref) * shape->minor_radius);
}

double ssi_step_sweep(double from, double to)
{
    const double sweep = to - from - FULL_TURN * floor((to - from) / FULL_TURN);
    return sweep > ANGLE_ROUNDING && sweep < FULL_TURN - ANGLE_ROUNDING ? sweep : FULL_TURN;
}

void ssi_step_cut_curve(step_reader *reader, const step_entity *entity, step_curve *curve, double from,
                        double to)
{
    if (!step_ok(reader->file))
        return;
    curve->endless = false;
    if (curve->form == STEP_FORM_SPLINE) {
        const double low = curve_low(&curve->spline), high = curve_high(&curve->spline);
        (void)ssi_step_check(entity, ssi_builder_curve_between(reader->builder, &curve->spline,
                                                               clamp(from, low, high), clamp(to, low, high),
                                                               &curve->spline, reader->file->error));
        return;
    }
    double *range = curve->form == STEP_FORM_SHAPE ? curve->shape.range : curve->conic.range;
    if (curve->form == STEP_FORM_SHAPE && curve->shape.type != SSI_SHAPE_LINE) {
        range[0] = from;
        range[1] = from + ssi_step_sweep(from, to);
    } else {
        range[0] = lesser(from, to);
        range[1] = greater(from, to);
    }
}

/* The form's parameter s becomes -s, or low + high - s on a spline. */
static void reverse_curve(step_reader *reader, const step_entity *entity, step_curve *curve)
{
    if (!step_ok(reader->file))
        return;
    if (curve->form == STEP_FORM_SPLINE) {
        (void)ssi_step_check(entity, ssi_builder_curve_reverse(reader->builder, &curve->spline,
                                                               &curve->spline, reader->file->error));
        return;
    }
    double *range = curve->form == STEP_FORM_SHAPE ? curve->shape.range : curve->conic.range;
    double *turned = curve->form == STEP_FORM_SHAPE ? curve->shape.axis : curve->conic.y;
    const double low = range[0];
    range[0] = -range[1];
    range[1] = -low;
    vec3_store(scale(vec3_load(turned), -1), turned);
}

static double form_start(const step_curve *curve)
{
    if (curve->form == STEP_FORM_SPLINE)
        return curve_low(&curve->spline);
    return curve->form == STEP_FORM_SHAPE ? curve->shape.range[0] : curve->conic.range[0];
}

/* A trim is a parameter, a point or both. Points go first on a conic, whose angles some writers give in the
 * wrong unit, and parameters on a spline, which may pass a point twice. */
static double read_trim(const step_reader *reader, const step_entity *entity, size_t index,
                        const step_curve *basis)
{
    const step_entity trims = ssi_step_list(entity, index);
    const bool spline = basis->form == STEP_FORM_SPLINE;
    const step_value_kind wanted = spline && !basis->renumbered ? STEP_NUMBER : STEP_REFERENCE;
    const size_t chosen = ssi_step_kind(&trims, 1) == wanted ? 1 : 0;
    if (ssi_step_kind(&trims, chosen) != STEP_REFERENCE) {
        if (basis->renumbered)
            ssi_step_fail(entity, "trimming a composite curve by parameter is not supported");
        return basis->rate * ssi_step_number(&trims, chosen) + basis->phase;
    }
    const vec3 point = ssi_step_point(&trims, chosen, units_for(reader, basis->dimension).length);
    if (!step_ok(reader->file))
        return 0;
    return spline ? ssi_spline_nearest(&basis->spline, point) : ssi_step_curve_parameter(basis, point);
}

/* Its own parameter starts from zero, at its basis's rate. */
static void read_trimmed(step_reader *reader, const step_entity *entity, step_curve *curve)
{
    *curve = ssi_step_curve(reader, entity, 1, curve->dimension);
    const double first = read_trim(reader, entity, 2, curve), second = read_trim(reader, entity, 3, curve);
    const bool forward = ssi_step_flag(entity, 4);
    ssi_step_cut_curve(reader, entity, curve, forward ? first : second, forward ? second : first);
    if (!forward)
        reverse_curve(reader, entity, curve);
    if (step_ok(reader->file))
        curve->phase = form_start(curve);
}

static void read_composite(step_reader *reader, const step_entity *entity, step_curve *curve)
{
    step_file *file = reader->file;
    const step_entity segments = ssi_step_list(entity, 1);
    if (segments.count == 0)
        ssi_step_fail(entity, "it has no segments");
    ssi_spline *parts = ssi_step_take(file, file->values, segments.count, sizeof *parts);

    for (size_t i = 0; parts && i < segments.count && step_ok(file); ++i) {
        const step_entity segment = ssi_step_follow(&segments, i, STEP_COMPOSITE_CURVE_SEGMENT);
        step_curve part = ssi_step_curve(reader, &segment, 2, curve->dimension);
        if (!ssi_step_flag(&segment, 1))
            reverse_curve(reader, &segment, &part);
        parts[i] = ssi_step_curve_spline(reader, &segment, &part);
    }
    curve->renumbered = true;
    if (step_ok(file))
        (void)ssi_step_check(entity, ssi_builder_curve_join(reader->builder, parts, segments.count,
                                                            &curve->spline, file->error));
}

step_curve ssi_step_curve_of(step_reader *reader, const step_entity *entity, size_t dimension)
{
    step_curve curve = {.dimension = dimension, .rate = 1};
    if (!ssi_step_enter(entity))
        return curve;
    const step_units units = units_for(reader, dimension);
    const step_type type = entity->type;
    if (type == STEP_LINE)
        read_line(entity, units, &curve);
    else if (type == STEP_CIRCLE || type == STEP_ELLIPSE)
        read_closed_conic(entity, units, &curve);
    else if (type == STEP_HYPERBOLA || type == STEP_PARABOLA)
        read_open_conic(entity, units, &curve);
    else if (ssi_step_is_a(type, STEP_B_SPLINE_CURVE))
        curve.spline = ssi_step_bspline_curve(entity, dimension, units.length);
    else if (type == STEP_POLYLINE)
        curve.spline = ssi_step_polyline(entity, dimension, units.length);
    else if (type == STEP_TRIMMED_CURVE)
        read_trimmed(reader, entity, &curve);
    else if (ssi_step_is_a(type, STEP_COMPOSITE_CURVE))
        read_composite(reader, entity, &curve);
    else
        ssi_step_fail(entity, "this kind of curve is not supported here");
    ssi_step_leave(entity);
    /* Each level of nesting has a copy. */
    (void)ssi_step_spend(entity, curve.spline.count * sizeof(double));
    return curve;
}

step_entity ssi_step_basis_curve(const step_entity *owner, size_t index, bool *against)
{
    step_entity curve = ssi_step_follow(owner, index, STEP_CURVE);
    for (int wrappers = 0;
         ssi_step_is_a(curve.type, STEP_SURFACE_CURVE) || (against && curve.type == STEP_TRIMMED_CURVE);
         ++wrappers) {
        if (wrappers == DEEPEST_NESTING)
            ssi_step_fail(&curve, "circular reference, or curves that are nested more than %d deep",
                          DEEPEST_NESTING);
        if (against && curve.type == STEP_TRIMMED_CURVE && !ssi_step_flag(&curve, 4))
            *against = !*against;
        curve = ssi_step_follow(&curve, 1, STEP_CURVE);
    }
    return curve;
}

step_curve ssi_step_curve(step_reader *reader, const step_entity *owner, size_t index, size_t dimension)
{
    const step_entity entity = ssi_step_basis_curve(owner, index, NULL);
    return ssi_step_curve_of(reader, &entity, dimension);
}

ssi_spline ssi_step_curve_spline(step_reader *reader, const step_entity *entity, const step_curve *curve)
{
    if (curve->endless)
        ssi_step_fail(entity, "it needs a bounded curve, but has an endless one");
    ssi_spline spline = curve->spline;
    ssi_error *error = reader->file->error;
    if (step_ok(reader->file) && curve->form != STEP_FORM_SPLINE)
        (void)ssi_step_check(entity,
                             curve->form == STEP_FORM_SHAPE
                                 ? ssi_builder_curve_from_shape(reader->builder, &curve->shape,
                                                                curve->dimension, &spline, error)
                                 : ssi_builder_curve_from_open_conic(reader->builder, &curve->conic,
                                                                     curve->dimension, &spline, error));
    return spline;
}
