#include "fitting/span.h"

#include "kernel/math/polynomial.h"

#include <string.h>

/* Projection converges quadratically for a point near the span, and a far point needs no precision. */
enum {
    MAX_PROJECTION_STEPS = 8
};

/* For curvature k and chord c a circle's arc is c (1 + x / 24 + 3 x^2 / 640 + 5 x^3 / 7168), x = (c k)^2. */
static double arc_over_chord(double chord, double curvature_squared)
{
    const double x = lesser(chord * chord * curvature_squared, 2);
    return chord * (1 + x * (1.0 / 24 + x * (3.0 / 640 + x * 5.0 / 7168)));
}

double ssi_arc_length(const fit_sample *from, const fit_sample *to)
{
    const vec3 k0 = vec3_load(from->second);
    const vec3 k1 = vec3_load(to->second);
    return arc_over_chord(distance(vec3_load(from->value), vec3_load(to->value)),
                          (dot(k0, k0) + dot(k1, k1)) / 2);
}

void ssi_span_between(const fit_sample *from, const fit_sample *to, double length, fit_span *span)
{
    const double first = length / FIT_DEGREE;
    const double second = length * length / (FIT_DEGREE * (FIT_DEGREE - 1));
    for (int k = 0; k < FIT_DIMENSION; ++k) {
        span->point[0][k] = from->value[k];
        span->point[1][k] = from->value[k] + first * from->first[k];
        span->point[2][k] = from->value[k] + (2 * first * from->first[k] + second * from->second[k]);
        span->point[3][k] = to->value[k] - (2 * first * to->first[k] - second * to->second[k]);
        span->point[4][k] = to->value[k] - first * to->first[k];
        span->point[5][k] = to->value[k];
    }
    span->length = length;
    span->deviation = 0;
}

double ssi_span_node(int i)
{
    static const double NODES[FIT_DEGREE + 1] = {
        0, 0.09549150281252627, 0.3454915028125263, 0.6545084971874737, 0.9045084971874737, 1};
    return NODES[i];
}

/* Newton's divided differences, multiplied out in the Bernstein basis. A constant coordinate stays exact. */
void ssi_span_through(double values[FIT_DEGREE + 1][FIT_DIMENSION], fit_span *span)
{
    double difference[FIT_DEGREE + 1][FIT_DIMENSION];
    memcpy(difference, values, sizeof difference);
    for (int order = 1; order <= FIT_DEGREE; ++order)
        for (int i = FIT_DEGREE; i >= order; --i) {
            const double inverse = 1 / (ssi_span_node(i) - ssi_span_node(i - order));
            for (int k = 0; k < FIT_DIMENSION; ++k)
                difference[i][k] = (difference[i][k] - difference[i - 1][k]) * inverse;
        }
    *span = (fit_span){0};
    memcpy(span->point[0], difference[FIT_DEGREE], sizeof span->point[0]);
    for (int degree = 1; degree <= FIT_DEGREE; ++degree) {
        const double zero = ssi_span_node(FIT_DEGREE - degree);
        for (int i = degree; i >= 0; --i) {
            const double share = (double)i / degree;
            for (int k = 0; k < FIT_DIMENSION; ++k)
                span->point[i][k] = difference[FIT_DEGREE - degree][k] +
                                    (share * (1 - zero) * span->point[i > 0 ? i - 1 : 0][k] -
                                     (1 - share) * zero * span->point[i][k]);
        }
    }
    memcpy(span->point[FIT_DEGREE], values[FIT_DEGREE], sizeof span->point[0]);
    for (int i = 0; i < FIT_DEGREE; ++i)
        span->length += distance(vec3_load(values[i]), vec3_load(values[i + 1]));
}

/* The fifth difference at Lobatto points is the alternating sum with its ends halved. It is made zero. */
void ssi_span_extrapolate(double values[FIT_DEGREE + 1][FIT_DIMENSION], int coordinate, int end)
{
    const double other = values[(1 - end) * FIT_DEGREE][coordinate];
    const double inner =
        (values[1][coordinate] - values[2][coordinate]) + (values[3][coordinate] - values[4][coordinate]);
    values[end * FIT_DEGREE][coordinate] = other + (end == 0 ? 2 : -2) * inner;
}

void ssi_span_value(const fit_span *span, double t, double value[FIT_DIMENSION])
{
    const double s = 1 - t;
    const double basis[FIT_DEGREE + 1] = {0,
                                          5 * s * s * s * s * t,
                                          10 * s * s * s * t * t,
                                          10 * s * s * t * t * t,
                                          5 * s * t * t * t * t,
                                          t * t * t * t * t};
    /* Summing offsets from the first point keeps a constant coordinate exact. */
    for (int k = 0; k < FIT_DIMENSION; ++k) {
        double offset = 0;
        for (int i = 1; i <= FIT_DEGREE; ++i)
            offset += basis[i] * (span->point[i][k] - span->point[0][k]);
        value[k] = t == 1 ? span->point[FIT_DEGREE][k] : span->point[0][k] + offset;
    }
}

vec3 ssi_span_point(const fit_span *span, double t, vec3 *velocity)
{
    const double s = 1 - t;
    const double basis[FIT_DEGREE] = {s * s * s * s, 4 * s * s * s * t, 6 * s * s * t * t, 4 * s * t * t * t,
                                      t * t * t * t};
    vec3 before = {0, 0, 0};
    vec3 after = {0, 0, 0};
    for (int i = 0; i < FIT_DEGREE; ++i) {
        before = add_scaled(before, basis[i], vec3_load(span->point[i]));
        after = add_scaled(after, basis[i], vec3_load(span->point[i + 1]));
    }
    *velocity = scale(sub(after, before), FIT_DEGREE);
    return lerp(before, after, t);
}

void ssi_span_sample(const fit_span *span, double t, fit_sample *sample)
{
    vec3 velocity;
    *sample = (fit_sample){0};
    ssi_span_value(span, t, sample->value);
    (void)ssi_span_point(span, t, &velocity);
    vec3_store(unit(velocity), sample->first);
}

double ssi_span_nearest(const fit_span *span, vec3 target, vec3 *nearest)
{
    const vec3 start = vec3_load(span->point[0]);
    const vec3 chord = sub(vec3_load(span->point[FIT_DEGREE]), start);
    double t = clamp(dot(sub(target, start), chord) / dot(chord, chord), 0, 1);
    for (int step = 0;; ++step) {
        vec3 velocity;
        *nearest = ssi_span_point(span, t, &velocity);
        const vec3 miss = sub(target, *nearest);
        const double speed_squared = dot(velocity, velocity);
        const double next = clamp(t + dot(miss, velocity) / speed_squared, 0, 1);
        /* Done once the remaining move is a thousandth of the distance, or is round-off. */
        if (step == MAX_PROJECTION_STEPS || !(speed_squared > 0) || fabs(next - t) < 1e-13 ||
            square(next - t) * speed_squared <= 1e-6 * dot(miss, miss))
            return t;
        t = next;
    }
}

/* One coordinate less its first value, as a polynomial in t. */
static polynomial power_form(const fit_span *span, int coordinate)
{
    static const double BINOMIAL[FIT_DEGREE + 1] = {1, 5, 10, 10, 5, 1};
    double difference[FIT_DEGREE + 1];
    for (int i = 0; i <= FIT_DEGREE; ++i)
        difference[i] = span->point[i][coordinate];
    polynomial p = {0};
    for (int k = 1; k <= FIT_DEGREE; ++k) {
        for (int i = 0; i <= FIT_DEGREE - k; ++i)
            difference[i] = difference[i + 1] - difference[i];
        p.term[k] = BINOMIAL[k] * difference[0];
    }
    return p;
}

int ssi_span_extrema(const fit_span *span, int coordinate, double *t)
{
    bool rises = false;
    bool falls = false;
    for (int i = 0; i < FIT_DEGREE; ++i) {
        rises |= span->point[i + 1][coordinate] > span->point[i][coordinate];
        falls |= span->point[i + 1][coordinate] < span->point[i][coordinate];
    }
    if (!rises || !falls)
        return 0;
    const polynomial p = power_form(span, coordinate);
    const polynomial slope = ssi_polynomial_derivative(&p);
    return ssi_polynomial_crossings(&slope, 0, 0, 1, t);
}

int ssi_span_crossings(const fit_span *span, int coordinate, double level, double *t)
{
    const polynomial p = power_form(span, coordinate);
    return ssi_polynomial_crossings(&p, level - span->point[0][coordinate], 0, 1, t);
}

box3 ssi_span_box(const fit_span *span)
{
    box3 box = box_of_point(vec3_load(span->point[0]));
    for (int i = 1; i <= FIT_DEGREE; ++i)
        box = box_with_point(box, vec3_load(span->point[i]));
    return box;
}

void ssi_span_split(const fit_span *span, double t, fit_span *low, fit_span *high)
{
    fit_span work = *span;
    for (int level = 0; level <= FIT_DEGREE; ++level) {
        const int last = FIT_DEGREE - level;
        memcpy(low->point[level], work.point[0], sizeof work.point[0]);
        memcpy(high->point[last], work.point[last], sizeof work.point[0]);
        for (int i = 0; i < last; ++i)
            for (int k = 0; k < FIT_DIMENSION; ++k)
                work.point[i][k] += t * (work.point[i + 1][k] - work.point[i][k]);
    }
    low->length = t * work.length;
    high->length = (1 - t) * work.length;
    low->deviation = high->deviation = work.deviation;
}

void ssi_span_reverse(fit_span *span)
{
    const fit_span forward = *span;
    for (int i = 0; i <= FIT_DEGREE; ++i)
        memcpy(span->point[i], forward.point[FIT_DEGREE - i], sizeof forward.point[0]);
}
