/* Lines and conics as NURBS. */
#include "kernel/curve/curve.h"

/* An arc of a hyperbola spans at most this much of s, which keeps its middle weight near 1. */
#define HYPERBOLA_STEP 1.0

static axis_frame frame_of(const ssi_shape *shape)
{
    const vec3 z = unit(vec3_load(shape->axis));
    const vec3 y = unit(cross(z, vec3_load(shape->ref)));
    return (axis_frame){cross(y, z), y, z};
}

static size_t quarter_count(const ssi_shape *shape)
{
    return (size_t)clamp(ceil((shape->range[1] - shape->range[0] - ANGLE_SLACK) / (SSI_PI / 2)), 1, 4);
}

/* Quadratic arcs of equal steps. The middle point of each is where the tangents at its ends meet. */
static bool make_arcs(arena *memory, const ssi_open_conic *conic, size_t arcs, size_t dimension,
                      curve_draft *curve)
{
    if (!ssi_spline_take(memory, dimension, 2, 2 * arcs + 1, true, curve))
        return false;
    const double half_step = (conic->range[1] - conic->range[0]) / (double)(2 * arcs);
    const double middle_weight = conic->hyperbola ? cosh(half_step) : cos(half_step);
    for (size_t i = 0; i <= 2 * arcs; ++i) {
        const double s = i == 2 * arcs ? conic->range[1] : conic->range[0] + (double)i * half_step;
        const double weight = i % 2 ? middle_weight : 1;
        const vec3 arm = add_scaled(scale(vec3_load(conic->x), conic->hyperbola ? cosh(s) : cos(s)),
                                    conic->hyperbola ? sinh(s) : sin(s), vec3_load(conic->y));
        draft_set(curve, i, add_scaled(vec3_load(conic->origin), 1 / weight, arm), weight);
        if (i % 2 == 0)
            curve->knots[i + 1] = curve->knots[i + 2] = s;
    }
    curve->knots[0] = conic->range[0];
    curve->knots[2 * arcs + 3] = conic->range[1];
    return true;
}

bool ssi_spline_from_shape(arena *memory, const ssi_shape *shape, size_t dimension, curve_draft *curve)
{
    const vec3 origin = vec3_load(shape->origin);
    const double *range = shape->range;
    if (shape->type == SSI_SHAPE_LINE) {
        double ends[2][3];
        for (int end = 0; end < 2; ++end)
            vec3_store(add_scaled(origin, range[end], vec3_load(shape->axis)), ends[end]);
        return ssi_spline_segment(memory, dimension, ends[0], ends[1], range[0], range[1], curve);
    }
    const axis_frame frame = frame_of(shape);
    ssi_open_conic conic = {.range = {range[0], range[1]}};
    vec3_store(origin, conic.origin);
    vec3_store(scale(frame.x, shape->radius), conic.x);
    vec3_store(scale(frame.y, shape->type == SSI_SHAPE_CIRCLE ? shape->radius : shape->minor_radius),
               conic.y);
    if (!make_arcs(memory, &conic, quarter_count(shape), dimension, curve))
        return false;
    if (range[1] - range[0] > FULL_TURN - ANGLE_SLACK)
        draft_set(curve, curve->spline.count - 1, curve_end(&curve->spline, 0), 1);
    return true;
}

bool ssi_spline_from_open_conic(arena *memory, const ssi_open_conic *conic, size_t dimension,
                                curve_draft *curve)
{
    const double *range = conic->range;
    if (conic->hyperbola)
        return make_arcs(memory, conic, (size_t)ceil((range[1] - range[0]) / HYPERBOLA_STEP), dimension,
                         curve);
    if (!ssi_spline_take(memory, dimension, 2, 3, false, curve))
        return false;
    for (size_t i = 0; i < 3; ++i) {
        const double a = range[i / 2];
        const double b = range[(i + 1) / 2];
        const vec3 along = add_scaled(vec3_load(conic->origin), (a + b) / 2, vec3_load(conic->y));
        draft_set(curve, i, add_scaled(along, a * b, vec3_load(conic->x)), 1);
        curve->knots[i] = range[0];
        curve->knots[i + 3] = range[1];
    }
    return true;
}

vec3 ssi_shape_point(const ssi_shape *shape, double s)
{
    const vec3 origin = vec3_load(shape->origin), axis = vec3_load(shape->axis), ref = vec3_load(shape->ref);
    if (shape->type == SSI_SHAPE_LINE)
        return add_scaled(origin, s, axis);
    return add_scaled(add_scaled(origin, shape->radius * cos(s), ref), shape->minor_radius * sin(s),
                      cross(axis, ref));
}

double ssi_shape_parameter(const ssi_shape *shape, vec3 point)
{
    const vec3 arm = sub(point, vec3_load(shape->origin));
    const vec3 axis = vec3_load(shape->axis);
    if (shape->type == SSI_SHAPE_LINE)
        return dot(arm, axis) / dot(axis, axis);
    const axis_frame frame = frame_of(shape);
    const double stretch = shape->type == SSI_SHAPE_CIRCLE ? 1 : shape->radius / shape->minor_radius;
    return atan2(stretch * dot(arm, frame.y), dot(arm, frame.x));
}

/* In an arc of width w, the angle from its middle is 2 atan(x tan(w / 4)) for x from -1 to 1. */
double ssi_shape_parameter_at(const ssi_shape *shape, double t)
{
    if (shape->type == SSI_SHAPE_LINE || t == shape->range[0] || t == shape->range[1])
        return t;
    const double arcs = (double)quarter_count(shape);
    const double width = (shape->range[1] - shape->range[0]) / arcs;
    const double arc = clamp(floor((t - shape->range[0]) / width), 0, arcs - 1);
    const double middle = shape->range[0] + (arc + 0.5) * width;
    return middle + 2 * atan(2 * (t - middle) / width * tan(width / 4));
}

void ssi_shape_reverse(ssi_shape *shape)
{
    const double low = shape->range[0];
    vec3_store(scale(vec3_load(shape->axis), -1), shape->axis);
    shape->range[0] = -shape->range[1];
    shape->range[1] = -low;
}

void ssi_shape_narrow(ssi_shape *shape, const ssi_spline *part)
{
    const double middle = ssi_shape_parameter(shape, curve_point(part, curve_parameter(part, 0.5)));
    for (int end = 0; end < 2; ++end)
        shape->range[end] = ssi_shape_parameter(shape, curve_end(part, end));
    if (shape->type != SSI_SHAPE_LINE) {
        shape->range[0] -= shape->range[0] > middle ? FULL_TURN : 0;
        shape->range[1] += shape->range[1] < middle ? FULL_TURN : 0;
    }
}
