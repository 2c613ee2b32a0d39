#include "bench/harness/evaluate.h"

/* The basis functions that are not zero at a parameter, from that of control point `first` on. */
typedef struct basis {
    size_t first;
    double value[SSI_MAX_DEGREE + 1];
    double slope[SSI_MAX_DEGREE + 1];
} basis;

static size_t span_at(const double *knots, size_t degree, size_t count, double t)
{
    size_t low = degree, high = count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (knots[middle] <= t && knots[middle] < knots[count])
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* With q(i) = N(i, p - 1) / (knot[i + p] - knot[i]):
 *     N(i, p) = (t - knot[i]) q(i) + (knot[i + p + 1] - t) q(i + 1),    N'(i, p) = p (q(i) - q(i + 1)). */
static basis basis_at(const double *knots, size_t degree, size_t count, double t)
{
    const size_t span = span_at(knots, degree, count, t);
    basis b = {.first = span - degree, .value = {1}};
    for (size_t p = 1; p <= degree; ++p) {
        double here = 0;
        for (size_t k = 0; k <= p; ++k) {
            const size_t i = span - p + k;
            const double next = k < p ? b.value[k] / (knots[i + p + 1] - knots[i + 1]) : 0;
            b.value[k] = (t - knots[i]) * here + (knots[i + p + 1] - t) * next;
            b.slope[k] = (double)p * (here - next);
            here = next;
        }
    }
    return b;
}

static vec4 control_point(const double *points, const double *weights, size_t index)
{
    return homogenise(vec3_load(points + 3 * index), weights ? weights[index] : 1);
}

vec3 ssi_bench_curve_point(const ssi_spline *curve, double t)
{
    const basis b = basis_at(curve->knots, curve->degree, curve->count, t);
    vec4 sum = {0};
    for (size_t k = 0; k <= curve->degree; ++k)
        sum = add_scaled4(sum, b.value[k], control_point(curve->points, curve->weights, b.first + k));
    return dehomogenise(sum);
}

surface_sample ssi_bench_surface_sample(const ssi_nurbs *surface, const double uv[2])
{
    const basis u = basis_at(surface->knots[0], surface->degree[0], surface->count[0], uv[0]);
    const basis v = basis_at(surface->knots[1], surface->degree[1], surface->count[1], uv[1]);
    vec4 sum = {0}, slopes[2] = {0};
    for (size_t k = 0; k <= surface->degree[0]; ++k) {
        for (size_t l = 0; l <= surface->degree[1]; ++l) {
            const size_t index = (u.first + k) * surface->count[1] + v.first + l;
            const vec4 point = control_point(surface->points, surface->weights, index);
            sum = add_scaled4(sum, u.value[k] * v.value[l], point);
            slopes[0] = add_scaled4(slopes[0], u.slope[k] * v.value[l], point);
            slopes[1] = add_scaled4(slopes[1], u.value[k] * v.slope[l], point);
        }
    }
    surface_sample sample = {.point = dehomogenise(sum)};
    for (size_t i = 0; i < 2; ++i)
        sample.along[i] = scale(add_scaled(spatial_part(slopes[i]), -slopes[i].w, sample.point), 1 / sum.w);
    return sample;
}
