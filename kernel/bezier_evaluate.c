/* Points and derivatives of Bezier nets. */
#include "kernel/bezier_basis.h"

typedef struct homogeneous_jet {
    vec4 point, du, dv, duu, duv, dvv;
} homogeneous_jet;

typedef struct net_place {
    const vec4 *net;
    bool rational;
    double at[2];
    double rate[2];
} net_place;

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

/* Adds row k of the net, reduced along t, to every sum. */
SPECIALISED void add_row(int degree, int order, const vec4 *row, const double share[3],
                         double along[][MAX_ORDER], homogeneous_jet *sum)
{
    const vec4 value = basis_combine(degree, along[0], row);
    sum->point = add_scaled4(sum->point, share[0], value);
    if (order < 1)
        return;
    const vec4 slope = basis_combine(degree, along[1], row);
    sum->du = add_scaled4(sum->du, share[1], value);
    sum->dv = add_scaled4(sum->dv, share[0], slope);
    if (order < 2)
        return;
    sum->duu = add_scaled4(sum->duu, share[2], value);
    sum->duv = add_scaled4(sum->duv, share[1], slope);
    sum->dvv = add_scaled4(sum->dvv, share[0], basis_combine(degree, along[2], row));
}

SPECIALISED void evaluate_to_order(int p, int q, int order, const net_place *place, surface_jet *jet)
{
    double across[3][MAX_ORDER];
    double along[3][MAX_ORDER];
    basis_evaluate(p, order, place->at[0], place->rate[0], across);
    basis_evaluate(q, order, place->at[1], place->rate[1], along);
    homogeneous_jet sum = {0};
    const vec4 *row = place->net;
    for (int k = 0; k <= p; ++k, row += q + 1) {
        const double share[3] = {across[0][k], order > 0 ? across[1][k] : 0, order > 1 ? across[2][k] : 0};
        add_row(q, order, row, share, along, &sum);
    }
    if (place->rational)
        divide_by_weights(&sum, order, jet);
    else
        drop_weights(&sum, order, jet);
}

SPECIALISED void evaluate_degrees(int p, int q, int order, const net_place *place, surface_jet *jet)
{
    if (order == 0)
        evaluate_to_order(p, q, 0, place, jet);
    else if (order == 1)
        evaluate_to_order(p, q, 1, place, jet);
    else
        evaluate_to_order(p, q, 2, place, jet);
}

SPECIALISED void evaluate_low_degrees(int p, int q, int order, const net_place *place, surface_jet *jet)
{
    if (q == 3)
        evaluate_degrees(p, 3, order, place, jet);
    else if (q == 2)
        evaluate_degrees(p, 2, order, place, jet);
    else if (q == 1)
        evaluate_degrees(p, 1, order, place, jet);
    else
        evaluate_degrees(p, 0, order, place, jet);
}

void ssi_bezier_evaluate_scaled(const vec4 *net, const int degree[2], bool rational, const double at[2],
                                const double rate[2], int order, surface_jet *jet)
{
    const net_place place = {net, rational, {at[0], at[1]}, {rate[0], rate[1]}};
    const int p = degree[0];
    const int q = degree[1];
    if (p == 3 && q <= 3)
        evaluate_low_degrees(3, q, order, &place, jet);
    else if (p == 2 && q <= 3)
        evaluate_low_degrees(2, q, order, &place, jet);
    else if (p == 1 && q <= 3)
        evaluate_low_degrees(1, q, order, &place, jet);
    else
        evaluate_degrees(p, q, order, &place, jet);
}

void ssi_bezier_evaluate(const vec4 *net, const int degree[2], bool rational, double s, double t, int order,
                         surface_jet *jet)
{
    ssi_bezier_evaluate_scaled(net, degree, rational, (const double[]){s, t}, (const double[]){1, 1}, order,
                               jet);
}
