#include "kernel/base/geometry_check.h"

#include "kernel/base/error.h"

#include <stdio.h>

/* A range narrower than this share of its ends holds only a few thousand doubles. */
#define NARROWEST_RANGE 1e-12
/* Beyond this, an angle's own round-off nears the least tolerance. */
#define LARGEST_ANGLE 1e4
/* A wider spread of weights leaves too few digits in the lighter points. */
#define LARGEST_WEIGHT_RATIO 1e12
/* Weights this near, as a share, differ only by the rounding of one value. */
#define SAME_WEIGHT (4 * DBL_EPSILON)

enum {
    FIELD_SIZE = 160
};

ssi_status ssi_check_number(double value, const char *field, ssi_error *error)
{
    if (!isfinite(value))
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is not a finite number", field, value);
    if (!is_ordinary(value))
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is too large; the limit is %g", field, value,
                        LARGEST_MAGNITUDE);
    return SSI_OK;
}

ssi_status ssi_check_positive(double value, const char *field, ssi_error *error)
{
    if (value <= 0)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g must be positive", field, value);
    if (value < SMALLEST_MAGNITUDE)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: %g is too small; the limit is %g", field, value,
                        SMALLEST_MAGNITUDE);
    return ssi_check_number(value, field, error);
}

ssi_status ssi_check_numbers(const double *values, size_t count, const char *field, ssi_error *error)
{
    if (!values)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: is NULL", field);
    for (size_t i = 0; i < count; ++i) {
        if (!is_ordinary(values[i])) {
            char name[FIELD_SIZE];
            (void)snprintf(name, sizeof name, "%s[%zu]", field, i);
            return ssi_check_number(values[i], name, error);
        }
    }
    return SSI_OK;
}

ssi_status ssi_check_direction(const double xyz[3], const char *field, ssi_error *error)
{
    if (ssi_check_numbers(xyz, 3, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (norm(vec3_load(xyz)) < SMALLEST_MAGNITUDE)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: must not be the zero vector", field);
    return SSI_OK;
}

ssi_status ssi_check_range(const double range[2], const char *field, ssi_error *error)
{
    if (ssi_check_numbers(range, 2, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    const double width = range[1] - range[0];
    if (width <= 0)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: the domain from %g to %g is empty", field, range[0],
                        range[1]);
    if (width < greater(SMALLEST_MAGNITUDE, NARROWEST_RANGE * greater(-range[0], range[1])))
        return ssi_fail(error, SSI_BAD_INPUT,
                        "%s: the domain from %.17g to %.17g is too narrow to compute in", field, range[0],
                        range[1]);
    return SSI_OK;
}

ssi_status ssi_check_angles(const double range[2], const char *field, ssi_error *error)
{
    if (ssi_check_range(range, field, error) != SSI_OK)
        return SSI_BAD_INPUT;
    if (range[1] - range[0] > FULL_TURN + ANGLE_SLACK)
        return ssi_fail(error, SSI_BAD_INPUT,
                        "%s: %.12g to %.12g is more than a full turn (angles are in radians)", field,
                        range[0], range[1]);
    if (greater(-range[0], range[1]) > LARGEST_ANGLE)
        return ssi_fail(error, SSI_BAD_INPUT, "%s: the angle %g is too large; the limit is %g", field,
                        range[0], LARGEST_ANGLE);
    return SSI_OK;
}

static void name_entry(const control_points *control, const char *prefix, const char *array, size_t index,
                       char name[FIELD_SIZE])
{
    if (control->columns)
        (void)snprintf(name, FIELD_SIZE, "%s%s[%zu][%zu]", prefix, array, index / control->columns,
                       index % control->columns);
    else
        (void)snprintf(name, FIELD_SIZE, "%s%s[%zu]", prefix, array, index);
}

static void find_weight_range(const control_points *control, double range[2])
{
    double least = control->weights[0];
    double most = least;
    for (size_t i = 1; i < control->count; ++i) {
        least = lesser(least, control->weights[i]);
        most = greater(most, control->weights[i]);
    }
    range[0] = least;
    range[1] = most;
}

static ssi_status check_weights(const control_points *control, const char *prefix, ssi_error *error)
{
    for (size_t i = 0; i < control->count; ++i) {
        const double weight = control->weights[i];
        if (!(weight >= SMALLEST_MAGNITUDE && weight <= LARGEST_MAGNITUDE)) {
            char name[FIELD_SIZE];
            name_entry(control, prefix, "weights", i, name);
            return ssi_check_positive(weight, name, error);
        }
    }
    double range[2];
    find_weight_range(control, range);
    if (range[1] > LARGEST_WEIGHT_RATIO * range[0])
        return ssi_fail(error, SSI_BAD_INPUT, "%sweights: %g and %g differ by a factor of more than %g",
                        prefix, range[0], range[1], LARGEST_WEIGHT_RATIO);
    return SSI_OK;
}

ssi_status ssi_check_control_points(const control_points *control, const char *prefix, ssi_error *error)
{
    if (!control->points)
        return ssi_fail(error, SSI_BAD_INPUT, "%spoints: is NULL", prefix);
    for (size_t i = 0; i < control->count * control->dimension; ++i) {
        if (!is_ordinary(control->points[i])) {
            char name[FIELD_SIZE];
            name_entry(control, prefix, "points", i / control->dimension, name);
            return ssi_check_number(control->points[i], name, error);
        }
    }
    return control->weights ? check_weights(control, prefix, error) : SSI_OK;
}

box3 ssi_control_box(const control_points *control)
{
    box3 box = box_of_point(control_point(control, 0));
    for (size_t i = 1; i < control->count; ++i)
        box = box_with_point(box, control_point(control, i));
    return box;
}

bool ssi_control_homogenise(const control_points *control, vec3 origin, vec4 *points)
{
    double range[2] = {1, 1};
    if (control->weights)
        find_weight_range(control, range);
    if (!control->weights || range[1] - range[0] <= SAME_WEIGHT * range[1]) {
        for (size_t i = 0; i < control->count; ++i)
            points[i] = homogenise(sub(control_point(control, i), origin), 1);
        return false;
    }
    /* A power of two changes no digit. */
    const double factor = ldexp(1, -ilogb(sqrt(2 * range[0] * range[1])));
    for (size_t i = 0; i < control->count; ++i)
        points[i] = homogenise(sub(control_point(control, i), origin), factor * control->weights[i]);
    return true;
}
