/* Points and derivatives of Bezier nets. */
#include "kernel/bezier_basis.h"

typedef struct homogeneous_jet {
    vec4 point, du, dv, duu, duv, dvv;
} homogeneous_jet;

/* The net reduced along s: a curve in t, and its two derivatives by s. */
typedef struct reduced_net {
    vec4 curves[3 * MAX_ORDER]; /* Point l of derivative r is at 3 l + r. */
} reduced_net;

SPECIALISED void drop_weights(const homogeneous_jet *sum, int order, surface_jet *jet)
{
    jet->point = spatial_part(sum->point);
    if (order < 1)
        return;
    jet->du = spatial_part(sum->du);
    jet->dv = spatial_part(sum->dv);
    if (order < 2)
        return;
    jet->duu = spatial_part(sum->duu);
    jet->duv = spatial_part(sum->duv);
    jet->dvv = spatial_part(sum->dvv);
}

/* Leibniz's rule on X = w S, solved for the highest derivative of S. */
SPECIALISED void divide_by_weights(const homogeneous_jet *sum, int order, surface_jet *jet)
{
    const double inverse = 1 / sum->point.w;
    const vec4 point = scale4(sum->point, inverse);
    jet->point = spatial_part(point);
    if (order < 1)
        return;
    const vec4 du = scale4(add_scaled4(sum->du, -sum->du.w, point), inverse);
    const vec4 dv = scale4(add_scaled4(sum->dv, -sum->dv.w, point), inverse);
    jet->du = spatial_part(du);
    jet->dv = spatial_part(dv);
    if (order < 2)
        return;
    const vec4 duu = add_scaled4(add_scaled4(sum->duu, -sum->duu.w, point), -2 * sum->du.w, du);
    const vec4 dvv = add_scaled4(add_scaled4(sum->dvv, -sum->dvv.w, point), -2 * sum->dv.w, dv);
    const vec4 duv = add_scaled4(add_scaled4(sum->duv, -sum->duv.w, point), -sum->du.w, dv);
    jet->duu = spatial_part(scale4(duu, inverse));
    jet->duv = spatial_part(scale4(add_scaled4(duv, -sum->dv.w, du), inverse));
    jet->dvv = spatial_part(scale4(dvv, inverse));
}

SPECIALISED void reduce_rows(int degree, int order, const vec4 *net, int columns, double s, double rate,
                             reduced_net *restrict reduced)
{
    double basis[3][MAX_ORDER];
    basis_evaluate(degree, order, s, rate, basis);
    for (int l = 0; l < columns; ++l) {
        UNROLLED
        for (int r = 0; r <= order; ++r)
            reduced->curves[3 * l + r] = basis_combine(degree, basis[r], net + l, columns);
    }
}

SPECIALISED void reduce_curves(int degree, int order, const reduced_net *reduced, double t, double rate,
                               homogeneous_jet *restrict sum)
{
    double basis[3][MAX_ORDER];
    basis_evaluate(degree, order, t, rate, basis);
    const vec4 *curves = reduced->curves;
    sum->point = basis_combine(degree, basis[0], curves, 3);
    if (order < 1)
        return;
    sum->du = basis_combine(degree, basis[0], curves + 1, 3);
    sum->dv = basis_combine(degree, basis[1], curves, 3);
    if (order < 2)
        return;
    sum->duu = basis_combine(degree, basis[0], curves + 2, 3);
    sum->duv = basis_combine(degree, basis[1], curves + 1, 3);
    sum->dvv = basis_combine(degree, basis[2], curves, 3);
}

SPECIALISED void sum_to_order(int order, const vec4 *net, const int degree[2], double s, double t,
                              double s_rate, double t_rate, homogeneous_jet *sum)
{
    reduced_net reduced;
    WITH_CONSTANT_DEGREE(reduce_rows, degree[0], order, net, degree[1] + 1, s, s_rate, &reduced)
    WITH_CONSTANT_DEGREE(reduce_curves, degree[1], order, &reduced, t, t_rate, sum)
}

/* Kept apart from its caller, whose use of three values in four would stop the compiler from vectorising. */
NOT_INLINED void sum_net(int order, const vec4 *net, const int degree[2], double s, double t, double s_rate,
                         double t_rate, homogeneous_jet *sum)
{
    if (order == 0)
        sum_to_order(0, net, degree, s, t, s_rate, t_rate, sum);
    else if (order == 1)
        sum_to_order(1, net, degree, s, t, s_rate, t_rate, sum);
    else
        sum_to_order(2, net, degree, s, t, s_rate, t_rate, sum);
}

void ssi_bezier_evaluate_scaled(const vec4 *net, const int degree[2], bool rational, double s, double t,
                                double s_rate, double t_rate, int order, surface_jet *jet)
{
    homogeneous_jet sum;
    sum_net(order, net, degree, s, t, s_rate, t_rate, &sum);
    if (rational)
        divide_by_weights(&sum, order, jet);
    else
        drop_weights(&sum, order, jet);
}

void ssi_bezier_evaluate(const vec4 *net, const int degree[2], bool rational, double s, double t, int order,
                         surface_jet *jet)
{
    ssi_bezier_evaluate_scaled(net, degree, rational, s, t, 1, 1, order, jet);
}
