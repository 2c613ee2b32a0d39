/* Points and derivatives of Bezier nets. */
#include "kernel/math/bezier_basis.h"

typedef struct homogeneous_jet {
    lanes point, du, dv, duu, duv, dvv;
} homogeneous_jet;

/* The net reduced along s: a curve in t, and its two derivatives by s. */
typedef struct reduced_net {
    lanes curves[3 * MAX_ORDER]; /* Point l of derivative r is at 3 l + r. */
} reduced_net;

/* Leibniz's rule on X = w S, solved for the highest derivative of S. */
SPECIALISED void divide_by_weights(homogeneous_jet *sum, int order)
{
    const double inverse = 1 / LANE(sum->point, 3);
    sum->point = lanes_scale(sum->point, inverse);
    if (order < 1)
        return;
    const double wu = LANE(sum->du, 3);
    const double wv = LANE(sum->dv, 3);
    sum->du = lanes_scale(lanes_add_scaled(sum->du, -wu, sum->point), inverse);
    sum->dv = lanes_scale(lanes_add_scaled(sum->dv, -wv, sum->point), inverse);
    if (order < 2)
        return;
    const lanes duu = lanes_add_scaled(sum->duu, -LANE(sum->duu, 3), sum->point);
    const lanes dvv = lanes_add_scaled(sum->dvv, -LANE(sum->dvv, 3), sum->point);
    const lanes duv = lanes_add_scaled(sum->duv, -LANE(sum->duv, 3), sum->point);
    sum->duu = lanes_scale(lanes_add_scaled(duu, -2 * wu, sum->du), inverse);
    sum->dvv = lanes_scale(lanes_add_scaled(dvv, -2 * wv, sum->dv), inverse);
    sum->duv = lanes_scale(lanes_add_scaled(lanes_add_scaled(duv, -wu, sum->dv), -wv, sum->du), inverse);
}

/* The sum of basis[i] points[i step], for points that are vec4 or lanes. */
SPECIALISED void combine(int degree, const double *basis, const void *points, ptrdiff_t step, lanes *sum)
{
    const vec4 *point = points;
    lanes total = lanes_scale(lanes_load(point), basis[0]);
    UNROLLED
    for (int i = 1; i <= degree; ++i)
        total = lanes_add_scaled(total, basis[i], lanes_load(point + i * step));
    *sum = total;
}

SPECIALISED void reduce_rows(int degree, int order, const vec4 *net, int columns, double s, double rate,
                             reduced_net *restrict reduced)
{
    double basis[3][MAX_ORDER];
    basis_evaluate(degree, order, s, rate, basis);
    int l = 0;
    do {
        UNROLLED
        for (int r = 0; r <= order; ++r)
            combine(degree, basis[r], net + l, columns, &reduced->curves[3 * l + r]);
    } while (++l < columns);
}

SPECIALISED void reduce_curves(int degree, int order, const reduced_net *reduced, double t, double rate,
                               homogeneous_jet *restrict sum)
{
    double basis[3][MAX_ORDER];
    basis_evaluate(degree, order, t, rate, basis);
    const lanes *curves = reduced->curves;
    combine(degree, basis[0], curves, 3, &sum->point);
    if (order < 1)
        return;
    combine(degree, basis[0], curves + 1, 3, &sum->du);
    combine(degree, basis[1], curves, 3, &sum->dv);
    if (order < 2)
        return;
    combine(degree, basis[0], curves + 2, 3, &sum->duu);
    combine(degree, basis[1], curves + 1, 3, &sum->duv);
    combine(degree, basis[2], curves, 3, &sum->dvv);
}

SPECIALISED void finish_jet(homogeneous_jet *sum, bool rational, int order, surface_jet *jet)
{
    if (rational)
        divide_by_weights(sum, order);
    jet->point = lanes_vec3(sum->point);
    if (order < 1)
        return;
    jet->du = lanes_vec3(sum->du);
    jet->dv = lanes_vec3(sum->dv);
    if (order < 2)
        return;
    jet->duu = lanes_vec3(sum->duu);
    jet->duv = lanes_vec3(sum->duv);
    jet->dvv = lanes_vec3(sum->dvv);
}

typedef struct net_point {
    double s, t, s_rate, t_rate;
} net_point;

/* With both degrees constant, the reduced net stays in registers. */
SPECIALISED void evaluate_square(int degree, int order, const vec4 *net, bool rational, net_point at,
                                 surface_jet *jet)
{
    reduced_net reduced;
    homogeneous_jet sum;
    reduce_rows(degree, order, net, degree + 1, at.s, at.s_rate, &reduced);
    reduce_curves(degree, order, &reduced, at.t, at.t_rate, &sum);
    finish_jet(&sum, rational, order, jet);
}

SPECIALISED void evaluate_to_order(int order, const vec4 *net, const int degree[2], bool rational,
                                   net_point at, surface_jet *jet)
{
    if (degree[0] == 3 && degree[1] == 3) {
        evaluate_square(3, order, net, rational, at, jet);
    } else if (degree[0] == 2 && degree[1] == 2) {
        evaluate_square(2, order, net, rational, at, jet);
    } else {
        reduced_net reduced;
        homogeneous_jet sum;
        WITH_CONSTANT_DEGREE(reduce_rows, degree[0], order, net, degree[1] + 1, at.s, at.s_rate, &reduced)
        WITH_CONSTANT_DEGREE(reduce_curves, degree[1], order, &reduced, at.t, at.t_rate, &sum)
        finish_jet(&sum, rational, order, jet);
    }
}

DISPATCHED static void evaluate_net(const vec4 *net, const int degree[2], bool rational, double s, double t,
                                    double s_rate, double t_rate, int order, surface_jet *jet)
{
    const net_point at = {s, t, s_rate, t_rate};
    if (order == 0)
        evaluate_to_order(0, net, degree, rational, at, jet);
    else if (order == 1)
        evaluate_to_order(1, net, degree, rational, at, jet);
    else
        evaluate_to_order(2, net, degree, rational, at, jet);
}

void ssi_bezier_evaluate_scaled(const vec4 *net, const int degree[2], bool rational, double s, double t,
                                double s_rate, double t_rate, int order, surface_jet *jet)
{
    evaluate_net(net, degree, rational, s, t, s_rate, t_rate, order, jet);
}

void ssi_bezier_evaluate(const vec4 *net, const int degree[2], bool rational, double s, double t, int order,
                         surface_jet *jet)
{
    ssi_bezier_evaluate_scaled(net, degree, rational, s, t, 1, 1, order, jet);
}
