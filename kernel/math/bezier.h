/* Homogeneous Bezier nets on [0, 1]^2, with point (k, l) at k * (degree[1] + 1) + l.
 * A degree may be 0, so a curve is a net too. */
#ifndef SSI_KERNEL_MATH_BEZIER_H
#define SSI_KERNEL_MATH_BEZIER_H

#include "kernel/math/vector.h"
#include "ssi/spline.h"

typedef struct surface_jet {
    vec3 point, du, dv, duu, duv, dvv;
} surface_jet;

enum {
    MAX_ORDER = SSI_MAX_DEGREE + 1,
    MAX_NET_SIZE = MAX_ORDER * MAX_ORDER
};

/* The point and its derivatives up to `order` (0, 1 or 2) at (s, t), which may lie outside the square.
 * Unless `rational`, every weight is taken to be 1. */
void ssi_bezier_evaluate(const vec4 *net, const int degree[2], bool rational, double s, double t, int order,
                         surface_jet *jet);

/* The same, with derivatives by parameters along which s and t change at these rates. */
void ssi_bezier_evaluate_scaled(const vec4 *net, const int degree[2], bool rational, double s, double t,
                                double s_rate, double t_rate, int order, surface_jet *jet);

/* Cuts the net at `at` along `direction` (0 for s) into two nets of the same degrees.
 * Either of them may be the net itself. */
void ssi_bezier_split(const vec4 *net, const int degree[2], int direction, double at, vec4 *low, vec4 *high);

/* The degree[1 - fixed] + 1 control points of the curve on which parameter `fixed` equals `at`. */
void ssi_bezier_isocurve(const vec4 *net, const int degree[2], int fixed, double at, vec4 *curve);

/* The power form about `centre`: the net's value at centre + (x reach[0], y reach[1]) is the sum of
 * power(k, l) x^k y^l, laid out as the net is. */
void ssi_bezier_expand(const vec4 *net, const int degree[2], const double centre[2], const double reach[2],
                       vec4 *power);

#endif
