#include "kernel/series.h"

#include <string.h>

static double radius_power(int degree)
{
    double power = 1;
    for (int d = 0; d < degree; ++d)
        power *= SERIES_RADIUS;
    return power;
}

double ssi_series_error(double tail)
{
    return tail / radius_power(SERIES_DEGREE + 1);
}

static void measure_from(series *s, int first_degree)
{
    double power = radius_power(first_degree);
    for (int d = first_degree; d <= SERIES_DEGREE; ++d) {
        double sum = 0;
        for (int j = 0; j <= d; ++j)
            sum += fabs(s->term[series_index(d - j, j)]);
        s->norm[d] = sum * power;
        power *= SERIES_RADIUS;
    }
}

/* The norm of the terms of a b that lie beyond SERIES_DEGREE. */
static double product_tail(const series *a, const series *b)
{
    double lost = 0;
    double size_a = 0;
    double high_b = 0;
    for (int d = 0; d <= SERIES_DEGREE; ++d) {
        lost += a->norm[d] * high_b;
        high_b += b->norm[SERIES_DEGREE - d];
        size_a += a->norm[d];
    }
    return lost + a->tail * (high_b + b->tail) + size_a * b->tail;
}

/* Adds the product of the terms of degree da of a and of degree db of b. */
static inline void add_block_product(double *restrict sum, const double *restrict a, int da,
                                     const double *restrict b, int db)
{
    for (int i = 0; i <= da; ++i)
        for (int j = 0; j <= db; ++j)
            sum[series_index(da + db, 0) + i + j] += a[series_index(da, 0) + i] * b[series_index(db, 0) + j];
}

/* a b, where a has no term below degree `order` and b has no constant. */
static void multiply(const series *a, int order, const series *b, series *product)
{
    memset(product, 0, sizeof *product);
    for (int da = order; da < SERIES_DEGREE; ++da)
        for (int db = 1; db <= SERIES_DEGREE - da; ++db)
            if (a->norm[da] != 0 && b->norm[db] != 0)
                add_block_product(product->term, a->term, da, b->term, db);
    measure_from(product, order + 1);
    product->tail = product_tail(a, b);
}

void ssi_series_monomials(const series *x, const series *y, series monomial[SERIES_TERMS])
{
    monomial[0] = (series){.term = {1}, .norm = {1}};
    monomial[1] = *x;
    monomial[2] = *y;
    for (int k = 1; k <= 2; ++k)
        monomial[k].term[0] = monomial[k].norm[0] = 0;
    for (int d = 2; d <= SERIES_DEGREE; ++d) {
        for (int j = 0; j < d; ++j)
            multiply(&monomial[series_index(d - 1 - j, j)], d - 1, &monomial[1],
                     &monomial[series_index(d - j, j)]);
        multiply(&monomial[series_index(0, d - 1)], d - 1, &monomial[2], &monomial[series_index(0, d)]);
    }
}

/* q = s / w degree by degree, for w(0, 0) = 1. What is lost is (s - q w) / w, and 1 / w has a norm of at
 * most 1 / least. */
static void divide(series *s, const series *w, double least)
{
    for (int d = 1; d <= SERIES_DEGREE; ++d) {
        double known[SERIES_TERMS];
        memset(known + series_index(d, 0), 0, (size_t)(d + 1) * sizeof known[0]);
        for (int dw = 1; dw <= d; ++dw)
            if (w->norm[dw] != 0)
                add_block_product(known, w->term, dw, s->term, d - dw);
        for (int k = series_index(d, 0); k <= series_index(0, d); ++k)
            s->term[k] -= known[k];
    }
    const double numerator_tail = s->tail;
    s->tail = 0;
    measure_from(s, 0);
    s->tail = (numerator_tail + product_tail(s, w)) / least;
}

static void put_term(series *s, int i, int j, double value, double radius_to_degree)
{
    if (i + j <= SERIES_DEGREE)
        s->term[series_index(i, j)] = value;
    else
        s->tail += fabs(value) * radius_to_degree;
}

bool ssi_series_of_map(const vec4 *power, const int degree[2], bool rational, const frame *axes,
                       series coordinate[3])
{
    /* Dividing about the map's own centre keeps the numerator, and so its lost part, small. */
    const double unit_weight = rational ? 1 / power[0].w : 1;
    const vec3 centre = scale(spatial_part(power[0]), unit_weight);
    series weight = {0};
    memset(coordinate, 0, 3 * sizeof *coordinate);
    double row_radius = 1;
    for (int i = 0; i <= degree[0]; ++i) {
        double radius = row_radius;
        for (int j = 0; j <= degree[1]; ++j) {
            const vec4 h = scale4(power[i * (degree[1] + 1) + j], unit_weight);
            const double w = rational ? h.w : 0;
            const vec3 local = frame_direction(axes, add_scaled(spatial_part(h), -w, centre));
            put_term(&coordinate[0], i, j, local.x, radius);
            put_term(&coordinate[1], i, j, local.y, radius);
            put_term(&coordinate[2], i, j, local.z, radius);
            put_term(&weight, i, j, w, radius);
            radius *= SERIES_RADIUS;
        }
        row_radius *= SERIES_RADIUS;
    }
    measure_from(&weight, 0);
    double least = 1 - weight.tail;
    for (int d = 1; d <= SERIES_DEGREE; ++d)
        least -= weight.norm[d];
    if (!(least > 0))
        return false;

    double offset[3];
    vec3_store(frame_point(axes, centre), offset);
    for (int k = 0; k < 3; ++k) {
        coordinate[k].term[0] = 0;
        if (rational)
            divide(&coordinate[k], &weight, least);
        coordinate[k].term[0] = offset[k];
        measure_from(&coordinate[k], 0);
    }
    return true;
}
