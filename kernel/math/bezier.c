/* Cutting Bezier nets and changing their basis. Each routine treats a net as parallel lines of points. */
#include "kernel/math/bezier_basis.h"

/* Point i of line n is at n * gap + i * step. */
typedef struct net_lines {
    int count;
    ptrdiff_t gap;
    ptrdiff_t step;
} net_lines;

SPECIALISED net_lines lines_along(const int degree[2], int direction)
{
    const ptrdiff_t row = degree[1] + 1;
    return direction == 0 ? (net_lines){degree[1] + 1, 1, row} : (net_lines){degree[0] + 1, row, 1};
}

/* De Casteljau's triangle: its two sides are the two halves. */
SPECIALISED void split_lines(int degree, net_lines lines, const vec4 *net, double at, vec4 *low, vec4 *high)
{
    for (int n = 0; n < lines.count; ++n) {
        const ptrdiff_t first = n * lines.gap;
        lanes level[MAX_ORDER];
        level[0] = lanes_load(&net[first]);
        UNROLLED
        for (int i = 1; i <= degree; ++i)
            level[i] = lanes_load(&net[first + i * lines.step]);
        UNROLLED
        for (int r = 0; r <= degree; ++r) {
            lanes_store(&low[first + r * lines.step], level[0]);
            lanes_store(&high[first + (degree - r) * lines.step], level[degree - r]);
            UNROLLED
            for (int i = 0; i < degree - r; ++i)
                level[i] = lanes_add_scaled(level[i], at, lanes_sub(level[i + 1], level[i]));
        }
    }
}

DISPATCHED static void split_net(const vec4 *net, const int degree[2], int direction, double at, vec4 *low,
                                 vec4 *high)
{
    WITH_CONSTANT_DEGREE(split_lines, degree[direction], lines_along(degree, direction), net, at, low, high);
}

void ssi_bezier_split(const vec4 *net, const int degree[2], int direction, double at, vec4 *low, vec4 *high)
{
    split_net(net, degree, direction, at, low, high);
}

/* Sums differences from the first point, so that a coordinate that is constant stays exactly so. */
SPECIALISED void reduce_lines(int degree, net_lines lines, const vec4 *net, double at, vec4 *curve)
{
    double basis[1][MAX_ORDER];
    basis_evaluate(degree, 0, at, 1, basis);
    for (int n = 0; n < lines.count; ++n) {
        const vec4 *line = net + n * lines.gap;
        vec4 sum = line[0];
        UNROLLED
        for (int i = 1; i <= degree; ++i)
            sum = add_scaled4(sum, basis[0][i], sub4(line[i * lines.step], line[0]));
        curve[n] = sum;
    }
}

void ssi_bezier_isocurve(const vec4 *net, const int degree[2], int fixed, double at, vec4 *curve)
{
    const net_lines lines = lines_along(degree, fixed);
    if (at == 0 || at == 1) {
        const vec4 *edge = at == 0 ? net : net + degree[fixed] * lines.step;
        for (int n = 0; n < lines.count; ++n)
            curve[n] = edge[n * lines.gap];
        return;
    }
    WITH_CONSTANT_DEGREE(reduce_lines, degree[fixed], lines, net, at, curve)
}

/* taylor[k][i] is the coefficient of x^k in Bernstein polynomial i at centre + x reach. It comes from the
 * basis of degree - k at the centre, which stays accurate where a shift of the power form would not. */
SPECIALISED void expand_basis(int degree, double centre, double reach, double taylor[][MAX_ORDER])
{
    taylor[degree][0] = 1;
    UNROLLED
    for (int k = degree - 1; k >= 0; --k) {
        UNROLLED
        for (int i = 0; i < degree - k; ++i)
            taylor[k][i] = taylor[k + 1][i];
        basis_raise(degree - k, 1 - centre, centre, taylor[k]);
    }
    double factor = 1;
    UNROLLED
    for (int k = 1; k <= degree; ++k) {
        factor *= reach * (degree - k + 1) / k;
        basis_raise(degree - k + 1, -factor, factor, taylor[k]);
        UNROLLED
        for (int level = degree - k + 2; level <= degree; ++level)
            basis_raise(level, -1, 1, taylor[k]);
    }
}

SPECIALISED void expand_lines(int degree, net_lines lines, const vec4 *net, double centre, double reach,
                              vec4 *power)
{
    double taylor[MAX_ORDER][MAX_ORDER];
    expand_basis(degree, centre, reach, taylor);
    for (int n = 0; n < lines.count; ++n) {
        const ptrdiff_t first = n * lines.gap;
        const lanes start = lanes_load(&net[first]);
        lanes rise[MAX_ORDER];
        UNROLLED
        for (int i = 1; i <= degree; ++i)
            rise[i] = lanes_sub(lanes_load(&net[first + i * lines.step]), start);
        UNROLLED
        for (int k = 0; k <= degree; ++k) {
            lanes sum = lanes_scale(start, k == 0 ? 1.0 : 0.0);
            UNROLLED
            for (int i = 1; i <= degree; ++i)
                sum = lanes_add_scaled(sum, taylor[k][i], rise[i]);
            lanes_store(&power[first + k * lines.step], sum);
        }
    }
}

DISPATCHED static void expand_along(const vec4 *net, const int degree[2], int direction, double centre,
                                    double reach, vec4 *power)
{
    WITH_CONSTANT_DEGREE(expand_lines, degree[direction], lines_along(degree, direction), net, centre, reach,
                         power)
}

void ssi_bezier_expand(const vec4 *net, const int degree[2], const double centre[2], const double reach[2],
                       vec4 *power)
{
    expand_along(net, degree, 0, centre[0], reach[0], power);
    expand_along(power, degree, 1, centre[1], reach[1], power);
}
