/* Checks on a caller's numbers. Each failure is SSI_BAD_INPUT, with a message that starts with the field. */
#ifndef SSI_KERNEL_BASE_GEOMETRY_CHECK_H
#define SSI_KERNEL_BASE_GEOMETRY_CHECK_H

#include "kernel/math/vector.h"
#include "ssi/base.h"

#include <float.h>

/* Products of ten lengths or parameters between these limits neither overflow nor underflow. */
#define LARGEST_MAGNITUDE 1e30
#define SMALLEST_MAGNITUDE 1e-30

/* The round-off in a control point that some other program computed, as a share of the largest coordinate. */
#define COORDINATE_NOISE (32 * DBL_EPSILON)

/* Two places that are meant to be one, in a model of this size whose largest coordinate is `reach`, agree to
 * within this distance: files carry about twelve digits. */
static inline double coincidence_distance(double reach, double size)
{
    return 1e-11 * reach + 1e-10 * size;
}

static inline double box_reach(box3 box)
{
    return greater(greater(greater(-box.low.x, box.high.x), greater(-box.low.y, box.high.y)),
                   greater(-box.low.z, box.high.z));
}

static inline vec3 box_middle(box3 box)
{
    return scale(add(box.low, box.high), 0.5);
}

/* False for NaN too. */
static inline bool is_ordinary(double value)
{
    return fabs(value) <= LARGEST_MAGNITUDE;
}

ssi_status ssi_check_number(double value, const char *field, ssi_error *error);
ssi_status ssi_check_positive(double value, const char *field, ssi_error *error);
ssi_status ssi_check_numbers(const double *values, size_t count, const char *field, ssi_error *error);

/* A vector that is not zero. */
ssi_status ssi_check_direction(const double xyz[3], const char *field, ssi_error *error);

/* {low, high}, with enough numbers between them to serve as a parameter. */
ssi_status ssi_check_range(const double range[2], const char *field, ssi_error *error);

/* A range of at most a full turn. */
ssi_status ssi_check_angles(const double range[2], const char *field, ssi_error *error);

/* The control points and weights of a curve (columns is 0) or of a surface, which has `columns` in a row. */
typedef struct control_points {
    size_t count;
    size_t columns;
    size_t dimension;
    const double *points;
    const double *weights;
} control_points;

static inline vec3 control_point(const control_points *control, size_t index)
{
    const double *point = control->points + index * control->dimension;
    return (vec3){point[0], point[1], control->dimension == 3 ? point[2] : 0};
}

/* Messages start with the prefix and then "points" or "weights". */
ssi_status ssi_check_control_points(const control_points *control, const char *prefix, ssi_error *error);

box3 ssi_control_box(const control_points *control);

/* Writes the points relative to `origin`, with weights scaled to about 1. Weights that are all alike become
 * exactly 1; returns whether they were not. */
bool ssi_control_homogenise(const control_points *control, vec3 origin, vec4 *points);

#endif
