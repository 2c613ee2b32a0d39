#include "kernel/math/series.h"

#include "kernel/math/lanes.h"

enum {
    DEGREES = SERIES_DEGREE + 1,
    GROUPS = (DEGREES + LANE_COUNT - 1) / LANE_COUNT
};

/* Four series, with the norm of the terms of each degree. */
typedef struct measured_series {
    lanes term[SERIES_TERMS];
    lanes norm[DEGREES];
    lanes tail;
} measured_series;

/* How many terms of a degree can be other than zero. */
SPECIALISED int block_size(int degree, bool is_curve)
{
    return is_curve ? 1 : degree + 1;
}

SPECIALISED double radius_power(int degree)
{
    double power = 1;
    for (int d = 0; d < degree; ++d)
        power *= SERIES_RADIUS;
    return power;
}

SPECIALISED void measure_degree(measured_series *s, int degree, bool is_curve)
{
    lanes sum = lanes_zero();
    UNROLLED
    for (int j = 0; j < block_size(degree, is_curve); ++j)
        sum = lanes_add(sum, lanes_abs(s->term[series_index(degree, 0) + j]));
    s->norm[degree] = lanes_scale(sum, radius_power(degree));
}

/* Sets `tail` to the norm of the terms of a b beyond SERIES_DEGREE, where a has none below degree `order`
 * and b no constant. */
SPECIALISED void product_tail(const measured_series *a, int order, const measured_series *b, lanes *tail)
{
    lanes lost = lanes_zero();
    lanes high_b = b->tail;
    UNROLLED
    for (int d = 1; d <= SERIES_DEGREE; ++d) {
        high_b = lanes_add(high_b, b->norm[DEGREES - d]);
        if (d >= order)
            lost = lanes_add_product(lost, a->norm[d], high_b);
    }
    *tail = lanes_add_product(lost, a->tail, high_b);
}

/* Adds to `sum` the term of a b that has this degree and the power j of the second variable. */
SPECIALISED void add_product_term(const measured_series *a, int order, const measured_series *b, int degree,
                                  int j, lanes *sum)
{
    UNROLLED
    for (int da = order; da < degree; ++da) {
        lanes part = lanes_zero();
        const int first = j > degree - da ? j - (degree - da) : 0;
        const int last = da < j ? da : j;
        UNROLLED
        for (int ja = first; ja <= last; ++ja)
            part = lanes_add_product(part, a->term[series_index(da, 0) + ja],
                                     b->term[series_index(degree - da, 0) + j - ja]);
        *sum = lanes_add(*sum, part);
    }
}

/* a = a b, from the highest degree down so that it can be done in place. */
SPECIALISED void multiply(measured_series *a, int order, const measured_series *b, bool is_curve)
{
    product_tail(a, order, b, &a->tail);
    UNROLLED
    for (int degree = SERIES_DEGREE; degree > order; --degree) {
        UNROLLED
        for (int j = 0; j < block_size(degree, is_curve); ++j) {
            lanes sum = lanes_zero();
            add_product_term(a, order, b, degree, j, &sum);
            a->term[series_index(degree, 0) + j] = sum;
        }
        measure_degree(a, degree, is_curve);
    }
}

/* q = s / (1 + w) degree by degree, where neither has a constant. What is lost is (s - q - q w) / (1 + w),
 * and 1 / (1 + w) has a norm of at most 1 / least. */
SPECIALISED void divide(measured_series *s, const measured_series *w, double least, bool is_curve)
{
    UNROLLED
    for (int degree = 1; degree <= SERIES_DEGREE; ++degree) {
        UNROLLED
        for (int j = 0; j < block_size(degree, is_curve); ++j) {
            lanes known = lanes_zero();
            add_product_term(s, 1, w, degree, j, &known);
            s->term[series_index(degree, 0) + j] = lanes_sub(s->term[series_index(degree, 0) + j], known);
        }
        measure_degree(s, degree, is_curve);
    }
    const lanes numerator_tail = s->tail;
    s->tail = lanes_zero();
    product_tail(s, 1, w, &s->tail);
    s->tail = lanes_scale(lanes_add(s->tail, numerator_tail), 1 / least);
}

/* The map's weight is in the last lane. */
SPECIALISED bool divide_by_weight(measured_series *map, bool is_curve)
{
    measured_series weight;
    weight.tail = lanes_all(LANE(map->tail, 3));
    double least = 1 - LANE(weight.tail, 0);
    UNROLLED
    for (int degree = 1; degree <= SERIES_DEGREE; ++degree) {
        UNROLLED
        for (int k = series_index(degree, 0); k < series_index(degree, 0) + block_size(degree, is_curve); ++k)
            weight.term[k] = lanes_all(LANE(map->term[k], 3));
        measure_degree(&weight, degree, is_curve);
        least -= LANE(weight.norm[degree], 0);
    }
    if (least > 0)
        divide(map, &weight, least, is_curve);
    return least > 0;
}

DISPATCHED static bool expand_map(const vec4 *power, const int degree[2], bool rational,
                                  const local_frame *axes, series *out)
{
    /* Dividing about the map's own centre keeps the numerator, and so its lost part, small. */
    const double unit_weight = rational ? 1 / power[0].w : 1;
    const vec3 centre = scale(spatial_part(power[0]), unit_weight);
    const vec3 *dual = axes->dual;
    const vec3 drift = scale(frame_direction(axes, centre), rational ? -1 : 0);
    const lanes columns[4] = {
        lanes_of_three(dual[0].x, dual[1].x, dual[2].x), lanes_of_three(dual[0].y, dual[1].y, dual[2].y),
        lanes_of_three(dual[0].z, dual[1].z, dual[2].z), lanes_of(drift.x, drift.y, drift.z, 1.0)};
    measured_series map;
    map.tail = lanes_zero();
    for (int k = 0; k < SERIES_TERMS; ++k)
        map.term[k] = lanes_zero();
    double row_radius = 1;
    for (int i = 0; i <= degree[0]; ++i) {
        double radius = row_radius;
        for (int j = 0; j <= degree[1]; ++j) {
            const vec4 *h = &power[i * (degree[1] + 1) + j];
            const lanes local =
                lanes_scale(lanes_add(lanes_add_scaled(lanes_scale(columns[0], h->x), h->y, columns[1]),
                                      lanes_add_scaled(lanes_scale(columns[2], h->z), h->w, columns[3])),
                            unit_weight);
            if (i + j <= SERIES_DEGREE)
                map.term[series_index(i, j)] = local;
            else
                map.tail = lanes_add_scaled(map.tail, radius, lanes_abs(local));
            radius *= SERIES_RADIUS;
        }
        row_radius *= SERIES_RADIUS;
    }
    if (rational && !(degree[1] == 0 ? divide_by_weight(&map, true) : divide_by_weight(&map, false)))
        return false;
    const vec3 offset = frame_point(axes, centre);
    map.term[0] = lanes_of_vec3(offset);
    for (int k = 0; k < SERIES_TERMS; ++k)
        lanes_store(&out->term[k], map.term[k]);
    lanes_store(&out->tail, map.tail);
    return true;
}

bool ssi_series_of_map(const vec4 *power, const int degree[2], bool rational, const local_frame *axes,
                       series *map)
{
    return expand_map(power, degree, rational, axes, map);
}

/* The monomials of one degree d in the map's x and y, less their constants: lane j holds x^(d - j) y^j, and
 * the lanes beyond d hold y^d, ready for the degrees to come. */
typedef struct monomials {
    measured_series group[GROUPS];
    measured_series factor; /* What the last group that is in use is multiplied by next. */
    measured_series x;
} monomials;

SPECIALISED void spread_lane(const measured_series *from, int lane, int order, bool is_curve,
                             measured_series *to)
{
    UNROLLED
    for (int degree = order; degree <= SERIES_DEGREE; ++degree) {
        UNROLLED
        for (int k = series_index(degree, 0); k < series_index(degree, 0) + block_size(degree, is_curve); ++k)
            to->term[k] = lanes_all(LANE(from->term[k], lane));
        to->norm[degree] = lanes_all(LANE(from->norm[degree], lane));
    }
    to->tail = lanes_all(LANE(from->tail, lane));
}

/* x in the first `x_lanes` lanes and y in the rest, with terms up to `top`. */
SPECIALISED void choose_factor(const measured_series *map, int x_lanes, int top, bool is_curve,
                               measured_series *factor)
{
#define X_THEN_Y(a)                                                                                          \
    lanes_of(LANE(a, x_lanes > 0 ? 0 : 1), LANE(a, x_lanes > 1 ? 0 : 1), LANE(a, x_lanes > 2 ? 0 : 1),       \
             LANE(a, x_lanes > 3 ? 0 : 1))
    UNROLLED
    for (int degree = 1; degree <= SERIES_DEGREE; ++degree) {
        const int size = degree <= top ? block_size(degree, is_curve) : 0;
        UNROLLED
        for (int j = 0; j < size; ++j)
            factor->term[series_index(degree, 0) + j] = X_THEN_Y(map->term[series_index(degree, 0) + j]);
        factor->norm[degree] = X_THEN_Y(map->norm[degree]);
    }
    factor->tail = X_THEN_Y(map->tail);
#undef X_THEN_Y
}

SPECIALISED void raise_monomials(const measured_series *map, int degree, bool is_curve, monomials *powers)
{
    const int last = degree / LANE_COUNT;
    if (degree == 1) {
        choose_factor(map, 1, SERIES_DEGREE, is_curve, &powers->group[0]);
        return;
    }
    if (degree % LANE_COUNT == 0) {
        spread_lane(&powers->group[last - 1], LANE_COUNT - 1, degree - 1, is_curve, &powers->group[last]);
        choose_factor(map, LANE_COUNT, DEGREES - degree, is_curve, &powers->x);
    }
    choose_factor(map, degree % LANE_COUNT, DEGREES - degree, is_curve, &powers->factor);
    for (int g = 0; g <= last; ++g)
        multiply(&powers->group[g], degree - 1, g == last ? &powers->factor : &powers->x, is_curve);
}

/* sum += the block of `coefficients` of this degree times its monomials, in the degrees from `lowest` up. */
SPECIALISED void add_block(const monomials *powers, const vec4 *coefficients, int degree, int lowest,
                           double sign, bool is_curve, series *sum)
{
    lanes factor[DEGREES];
    lanes tail = lanes_load(&sum->tail);
    UNROLLED
    for (int j = 0; j <= degree; ++j) {
        factor[j] = lanes_scale(lanes_load(&coefficients[series_index(degree, 0) + j]), sign);
        tail = lanes_add_scaled(tail, LANE(powers->group[j / LANE_COUNT].tail, j % LANE_COUNT),
                                lanes_abs(factor[j]));
    }
    lanes_store(&sum->tail, tail);
    for (int k = series_index(lowest, 0), d = lowest; k < SERIES_TERMS; k += is_curve ? ++d : 1) {
        lanes total = lanes_load(&sum->term[k]);
        UNROLLED
        for (int j = 0; j <= degree; ++j)
            total = lanes_add_scaled(total, LANE(powers->group[j / LANE_COUNT].term[k], j % LANE_COUNT),
                                     factor[j]);
        lanes_store(&sum->term[k], total);
    }
}

SPECIALISED void measure_map(const series *map, bool is_curve, measured_series *measured)
{
    UNROLLED
    for (int degree = 1; degree <= SERIES_DEGREE; ++degree) {
        UNROLLED
        for (int k = series_index(degree, 0); k < series_index(degree, 0) + block_size(degree, is_curve); ++k)
            measured->term[k] = lanes_load(&map->term[k]);
        measure_degree(measured, degree, is_curve);
    }
    measured->tail = lanes_load(&map->tail);
}

/* Adds each block of `coefficients`, up to `top`, times its monomials to `sum`. If the two are the same
 * series, it takes the higher terms away instead: the lowest terms of what is left are then the next
 * coefficients. */
SPECIALISED void substitute(const series *map, const vec4 *coefficients, int top, bool is_curve, series *sum)
{
    const bool inverts = coefficients == sum->term;
    measured_series measured;
    monomials powers;
    measure_map(map, is_curve, &measured);
    UNROLLED
    for (int degree = 1; degree <= SERIES_DEGREE; ++degree) {
        if (degree > top)
            break;
        raise_monomials(&measured, degree, is_curve, &powers);
        add_block(&powers, coefficients, degree, inverts ? degree + 1 : degree, inverts ? -1 : 1, is_curve,
                  sum);
    }
}

DISPATCHED static void substitute_surface(const series *map, const vec4 *coefficients, int top, series *sum)
{
    substitute(map, coefficients, top, false, sum);
}

DISPATCHED static void substitute_curve(const series *map, const vec4 *coefficients, int top, series *sum)
{
    substitute(map, coefficients, top, true, sum);
}

/* Rewrites p(x, y) in powers of x - x0 and y - y0, by repeated synthetic division. */
DISPATCHED static void recentre(const vec4 *p, int degree, double x0, double y0, vec4 *centred)
{
    lanes work[SERIES_TERMS];
    if (degree == 1) {
        centred[0] = add_scaled4(add_scaled4(p[0], x0, p[1]), y0, p[2]);
        centred[1] = p[1];
        centred[2] = p[2];
        return;
    }
    for (int k = 0; k < SERIES_TERMS; ++k)
        work[k] = lanes_load(&p[k]);
    UNROLLED
    for (int j = 0; j < SERIES_DEGREE; ++j) {
        UNROLLED
        for (int done = 0; done < SERIES_DEGREE - j; ++done) {
            UNROLLED
            for (int i = SERIES_DEGREE - j - 1; i >= done; --i)
                work[series_index(i, j)] =
                    lanes_add_scaled(work[series_index(i, j)], x0, work[series_index(i + 1, j)]);
        }
    }
    UNROLLED
    for (int i = 0; i < SERIES_DEGREE; ++i) {
        UNROLLED
        for (int done = 0; done < SERIES_DEGREE - i; ++done) {
            UNROLLED
            for (int j = SERIES_DEGREE - i - 1; j >= done; --j)
                work[series_index(i, j)] =
                    lanes_add_scaled(work[series_index(i, j)], y0, work[series_index(i, j + 1)]);
        }
    }
    for (int k = 0; k < SERIES_TERMS; ++k)
        lanes_store(&centred[k], work[k]);
}

void ssi_series_compose(const series *outer, int degree, const series *map, bool is_curve, series *composed)
{
    vec4 centred[SERIES_TERMS];
    recentre(outer->term, degree, map->term[0].x, map->term[0].y, centred);
    *composed = (series){.term = {centred[0]}};
    (is_curve ? substitute_curve : substitute_surface)(map, centred, degree, composed);
}

void ssi_series_invert(const series *map, series *inverse)
{
    for (int k = 0; k < SERIES_TERMS; ++k)
        inverse->term[k] = (vec4){map->term[k].z, k == 1 ? 1 : 0, k == 2 ? 1 : 0, 0};
    inverse->tail = (vec4){map->tail.z, 0, 0, 0};
    substitute_surface(map, inverse->term, SERIES_DEGREE, inverse);
}
