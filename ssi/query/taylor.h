/* Taylor models on [-1, 1]: a few terms of a power series, and a bound on all the rest. */
#ifndef SSI_QUERY_TAYLOR_H
#define SSI_QUERY_TAYLOR_H

#include "kernel/math/vector.h"

enum {
    TAYLOR_TERMS =
        7 /* Two more than a gap model's path has, so the rest is small beside that path's error. */
};

typedef struct taylor_scalar {
    int count; /* Of the terms in use. */
    double terms[TAYLOR_TERMS];
    double rest;
} taylor_scalar;

/* Of a homogeneous point, with a bound for each coordinate. */
typedef struct taylor_point {
    vec4 terms[TAYLOR_TERMS];
    vec4 rest;
} taylor_point;

/* The polynomial with these degree + 1 coefficients. */
taylor_point ssi_taylor_of_power(const vec4 *power, int degree);

/* The sum of power(k, l) u^k v^l, laid out as a net is. */
taylor_point ssi_taylor_compose(const vec4 *power, const int degree[2], const taylor_scalar *u,
                                const taylor_scalar *v);

/* A bound on the distance between the points that two models stand for; infinite if a weight may vanish. */
double ssi_taylor_distance(const taylor_point *a, const taylor_point *b);

#endif
