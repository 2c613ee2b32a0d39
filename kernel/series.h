/* Power series in two variables, cut off at a total degree, with a bound on what was cut.
 *
 * The variables range over [-1, 1]. The bound is the sum of |coefficient| SERIES_RADIUS^degree over the lost
 * terms. That norm of a product is at most the product of the norms, so arithmetic keeps it rigorous, and as
 * the radius exceeds 1 it bounds the first derivatives of the lost part too. */
#ifndef SSI_KERNEL_SERIES_H
#define SSI_KERNEL_SERIES_H

#include "kernel/vector.h"

enum {
    SERIES_DEGREE = 7,
    SERIES_TERMS = (SERIES_DEGREE + 1) * (SERIES_DEGREE + 2) / 2
};

/* The least radius r for which d / r^d is greatest at the first lost degree d. */
#define SERIES_RADIUS ((SERIES_DEGREE + 2.0) / (SERIES_DEGREE + 1.0))

typedef struct series {
    double term[SERIES_TERMS];      /* See series_index(). */
    double norm[SERIES_DEGREE + 1]; /* The norm of the terms of each degree. */
    double tail;                    /* The norm of the lost terms. */
} series;

/* Where the coefficient of x^i y^j is kept. */
static inline int series_index(int i, int j)
{
    return (i + j) * (i + j + 1) / 2 + j;
}

/* Coordinates along three directions: coordinate k of p is (p - origin) . dual[k]. */
typedef struct frame {
    vec3 origin;
    vec3 dual[3];
} frame;

static inline vec3 frame_direction(const frame *axes, vec3 d)
{
    return (vec3){dot(d, axes->dual[0]), dot(d, axes->dual[1]), dot(d, axes->dual[2])};
}

static inline vec3 frame_point(const frame *axes, vec3 p)
{
    return frame_direction(axes, sub(p, axes->origin));
}

/* A bound on [-1, 1]^2 for a lost part of this norm. Its first derivatives are at most SERIES_DEGREE + 1
 * times as large. */
double ssi_series_error(double tail);

/* The three coordinates in a frame of a rational map, given by its homogeneous power form (see
 * ssi_bezier_expand). Fails if the denominator may vanish within the radius. */
bool ssi_series_of_map(const vec4 *power, const int degree[2], bool rational, const frame *axes,
                       series coordinate[3]);

/* Every product x^i y^j, at series_index(i, j), of two series whose constant terms are ignored. */
void ssi_series_monomials(const series *x, const series *y, series monomial[SERIES_TERMS]);

#endif
