/* The public curve helpers: checks round kernel/curve/curve.h. */
#include "kernel/base/error.h"
#include "kernel/base/geometry_check.h"
#include "kernel/brep/build/builder.h"
#include "kernel/curve/spline.h"

/* Beyond this s, a hyperbola's points pass LARGEST_MAGNITUDE. */
#define HYPERBOLA_LIMIT 64.0
/* A parameter that was rounded misses the domain by less than this share of it. */
#define PARAMETER_SLACK 1e-5

static ssi_status deliver(bool made, const curve_draft *draft, ssi_spline *curve, ssi_error *error)
{
    if (made)
        *curve = draft->spline;
    return ssi_report(error, made ? SSI_OK : SSI_NO_MEMORY);
}

static ssi_status check_dimension(size_t dimension, ssi_error *error)
{
    if (dimension == 2 || dimension == 3)
        return SSI_OK;
    return ssi_fail(error, SSI_BAD_INPUT, "dimension: %zu is not 2 or 3", dimension);
}

static ssi_status check_curve_call(const ssi_builder *builder, const ssi_spline *curve,
                                   const ssi_spline *result, ssi_error *error)
{
    if (ssi_builder_check_call(builder, result, "result", error) != SSI_OK)
        return SSI_BAD_INPUT;
    return ssi_spline_check(curve, "curve", error);
}

ssi_status ssi_shape_check(const ssi_shape *shape, bool with_range, ssi_error *error)
{
    if (shape->type != SSI_SHAPE_LINE && shape->type != SSI_SHAPE_CIRCLE && shape->type != SSI_SHAPE_ELLIPSE)
        return ssi_fail(error, SSI_BAD_INPUT, "shape.type: %d is not a line, circle or ellipse",
                        (int)shape->type);
    if (ssi_check_numbers(shape->origin, 3, "shape.origin", error) != SSI_OK ||
        ssi_check_direction(shape->axis, "shape.axis", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (shape->type == SSI_SHAPE_LINE)
        return with_range ? ssi_check_range(shape->range, "shape.range", error) : SSI_OK;
    if (ssi_check_direction(shape->ref, "shape.ref", error) != SSI_OK ||
        ssi_check_positive(shape->radius, "shape.radius", error) != SSI_OK ||
        (shape->type == SSI_SHAPE_ELLIPSE &&
         ssi_check_positive(shape->minor_radius, "shape.minor_radius", error) != SSI_OK))
        return SSI_BAD_INPUT;
    if (norm(cross(unit(vec3_load(shape->axis)), unit(vec3_load(shape->ref)))) < sqrt(DBL_EPSILON))
        return ssi_fail(error, SSI_BAD_INPUT, "shape.ref: must not be parallel to the axis");
    return with_range ? ssi_check_angles(shape->range, "shape.range", error) : SSI_OK;
}

ssi_status ssi_builder_curve_from_shape(ssi_builder *builder, const ssi_shape *shape, size_t dimension,
                                        ssi_spline *curve, ssi_error *error)
{
    if (ssi_builder_check_call(builder, shape, "shape", error) != SSI_OK ||
        ssi_builder_check_call(builder, curve, "curve", error) != SSI_OK ||
        check_dimension(dimension, error) != SSI_OK || ssi_shape_check(shape, true, error) != SSI_OK)
        return SSI_BAD_INPUT;
    curve_draft draft;
    return deliver(ssi_spline_from_shape(&builder->scratch, shape, dimension, &draft), &draft, curve, error);
}

ssi_status ssi_builder_curve_from_open_conic(ssi_builder *builder, const ssi_open_conic *conic,
                                             size_t dimension, ssi_spline *curve, ssi_error *error)
{
    if (ssi_builder_check_call(builder, conic, "conic", error) != SSI_OK ||
        ssi_builder_check_call(builder, curve, "curve", error) != SSI_OK ||
        check_dimension(dimension, error) != SSI_OK ||
        ssi_check_numbers(conic->origin, 3, "conic.origin", error) != SSI_OK ||
        ssi_check_numbers(conic->x, 3, "conic.x", error) != SSI_OK ||
        ssi_check_numbers(conic->y, 3, "conic.y", error) != SSI_OK ||
        ssi_check_range(conic->range, "conic.range", error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (conic->hyperbola && greater(-conic->range[0], conic->range[1]) > HYPERBOLA_LIMIT)
        return ssi_fail(error, SSI_BAD_INPUT, "conic.range: %g to %g reaches too far along a hyperbola",
                        conic->range[0], conic->range[1]);
    curve_draft draft;
    return deliver(ssi_spline_from_open_conic(&builder->scratch, conic, dimension, &draft), &draft, curve,
                   error);
}

/* Brings a parameter into the domain: by periods on a closed curve, and else only from just outside. */
static ssi_status hold_parameter(const ssi_spline *curve, const char *field, double *t, ssi_error *error)
{
    const double low = curve_low(curve);
    const double high = curve_high(curve);
    if (ssi_check_number(*t, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (greater(low - *t, *t - high) > PARAMETER_SLACK * (high - low)) {
        if (!ssi_spline_is_closed(curve))
            return ssi_fail(error, SSI_BAD_INPUT, "%s: %g lies outside the curve's domain, %g to %g", field,
                            *t, low, high);
        *t -= floor((*t - low) / (high - low)) * (high - low);
    }
    *t = clamp(*t, low, high);
    return SSI_OK;
}

ssi_status ssi_builder_curve_between(ssi_builder *builder, const ssi_spline *curve, double from, double to,
                                     ssi_spline *part, ssi_error *error)
{
    if (check_curve_call(builder, curve, part, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double length = curve_high(curve) - curve_low(curve);
    const bool all_round =
        fabs(to - from - length) <= PARAMETER_SLACK * length && ssi_spline_is_closed(curve);
    if (hold_parameter(curve, "from", &from, error) != SSI_OK ||
        hold_parameter(curve, "to", &to, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (from == to && !ssi_spline_is_closed(curve))
        return ssi_fail(error, SSI_BAD_INPUT, "to: the part of the curve at %g has no length", to);
    curve_draft draft;
    return deliver(ssi_spline_between(&builder->scratch, curve, from, all_round ? from : to, &draft), &draft,
                   part, error);
}

ssi_status ssi_builder_curve_between_points(ssi_builder *builder, const ssi_spline *curve, const double *from,
                                            const double *to, ssi_spline *part, ssi_error *error)
{
    if (check_curve_call(builder, curve, part, error) != SSI_OK)
        return SSI_BAD_INPUT;
    double t[2];
    for (int end = 0; end < 2; ++end) {
        const double *point = end ? to : from;
        if (ssi_builder_check_call(builder, point, end ? "to" : "from", error) != SSI_OK ||
            ssi_check_numbers(point, curve->dimension, end ? "to" : "from", error) != SSI_OK)
            return SSI_BAD_INPUT;
        t[end] = ssi_spline_nearest(curve, (vec3){point[0], point[1], curve->dimension == 3 ? point[2] : 0});
    }
    return ssi_builder_curve_between(builder, curve, t[0], t[1], part, error);
}

ssi_status ssi_builder_curve_reverse(ssi_builder *builder, const ssi_spline *curve, ssi_spline *reversed,
                                     ssi_error *error)
{
    if (check_curve_call(builder, curve, reversed, error) != SSI_OK)
        return SSI_BAD_INPUT;
    curve_draft draft;
    const bool made = ssi_spline_copy(&builder->scratch, curve, &draft);
    if (made)
        ssi_spline_reverse(&draft);
    return deliver(made, &draft, reversed, error);
}

ssi_status ssi_builder_curve_join(ssi_builder *builder, const ssi_spline *parts, size_t count,
                                  ssi_spline *joined, ssi_error *error)
{
    if (count == 0 || !parts)
        return ssi_fail(error, SSI_BAD_INPUT, "count: there are no parts to join");
    for (size_t i = 0; i < count; ++i) {
        if (check_curve_call(builder, &parts[i], joined, error) != SSI_OK)
            return SSI_BAD_INPUT;
        if (parts[i].dimension != parts[0].dimension)
            return ssi_fail(error, SSI_BAD_INPUT, "parts[%zu].dimension: differs from the first part's", i);
    }
    curve_draft draft;
    return deliver(ssi_spline_join(&builder->scratch, parts, count, &draft), &draft, joined, error);
}

ssi_status ssi_builder_curve_transform(ssi_builder *builder, const ssi_spline *curve,
                                       const ssi_placement *placement, size_t dimension, ssi_spline *image,
                                       ssi_error *error)
{
    if (check_curve_call(builder, curve, image, error) != SSI_OK ||
        ssi_builder_check_call(builder, placement, "placement", error) != SSI_OK ||
        check_dimension(dimension, error) != SSI_OK)
        return SSI_BAD_INPUT;
    for (int row = 0; row < 3; ++row)
        if (ssi_check_numbers(placement->matrix[row], 4, "placement", error) != SSI_OK)
            return SSI_BAD_INPUT;
    curve_draft draft;
    return deliver(ssi_spline_transform(&builder->scratch, curve, placement, dimension, &draft), &draft,
                   image, error);
}
