/* Power series in two variables, cut off at a total degree, with a bound on what was cut.
 *
 * The variables range over [-1, 1]. The bound is the sum of |coefficient| SERIES_RADIUS^degree over the lost
 * terms. That norm of a product is at most the product of the norms, so arithmetic keeps it rigorous, and as
 * the radius exceeds 1 it bounds the first derivatives of the lost part too. */
#ifndef SSI_KERNEL_MATH_SERIES_H
#define SSI_KERNEL_MATH_SERIES_H

#include "kernel/math/vector.h"

enum {
    SERIES_DEGREE = 7,
    SERIES_TERMS = (SERIES_DEGREE + 1) * (SERIES_DEGREE + 2) / 2
};

/* The least radius r for which d / r^d is greatest at the first lost degree d. */
#define SERIES_RADIUS ((SERIES_DEGREE + 2.0) / (SERIES_DEGREE + 1.0))

/* Three series at once, in x, y and z. */
typedef struct series {
    vec4 term[SERIES_TERMS]; /* See series_index(). */
    vec4 tail;               /* The norm of the lost terms. */
} series;

/* Where the coefficient of x^i y^j is kept. */
static inline int series_index(int i, int j)
{
    return (i + j) * (i + j + 1) / 2 + j;
}

/* Coordinates along three directions: coordinate k of p is (p - origin) . dual[k]. */
typedef struct local_frame {
    vec3 origin;
    vec3 dual[3];
} local_frame;

static inline vec3 frame_direction(const local_frame *axes, vec3 d)
{
    return (vec3){dot(d, axes->dual[0]), dot(d, axes->dual[1]), dot(d, axes->dual[2])};
}

static inline vec3 frame_point(const local_frame *axes, vec3 p)
{
    return frame_direction(axes, sub(p, axes->origin));
}

/* A bound on [-1, 1]^2 for a lost part of this norm. Its first derivatives are at most SERIES_DEGREE + 1
 * times as large. */
static inline double series_error(double tail)
{
    double shrink = 1;
    for (int d = 0; d <= SERIES_DEGREE; ++d)
        shrink /= SERIES_RADIUS;
    return tail * shrink;
}

/* The three coordinates in a frame of a rational map, given by its homogeneous power form (see
 * ssi_bezier_expand). Fails if the denominator may vanish within the radius. */
bool ssi_series_of_map(const vec4 *power, const int degree[2], bool rational, const local_frame *axes,
                       series *map);

/* The polynomials `outer`, of total degree `degree`, at the map's x and y. Their own tails are not used.
 * A map that does not depend on its second variable takes less time if `is_curve` says so. */
void ssi_series_compose(const series *outer, int degree, const series *map, bool is_curve, series *composed);

/* For a map whose x and y are its two variables plus higher terms: the polynomials that, at the map's x and
 * y, give back its z and its two variables. Their tails are those of what they then miss by. */
void ssi_series_invert(const series *map, series *inverse);

#endif
