#include "kernel/curve/interpolate.h"

enum {
    DEGREE = NODE_COUNT - 1,
    MAX_DEPTH = 26,       /* A kink needs halving until the span is about as short as the tolerance. */
    SPANS_PER_GUIDE = 64, /* With the next, the limit on spans. */
    SPARE_SPANS = 2048
};

/* (1 - cos(k pi / 7)) / 2 */
static const double NODES[NODE_COUNT] = {0,
                                         0.04951556604879043,
                                         0.18825509907063323,
                                         0.38873953302184283,
                                         0.6112604669781572,
                                         0.8117449009293667,
                                         0.9504844339512095,
                                         1};

typedef struct fitted_span {
    double end;
    vec3 points[NODE_COUNT];
} fitted_span;

typedef struct interpolation {
    const node_source *source;
    arena *memory;
    ARRAY_OF(fitted_span) spans;
    size_t span_limit;
    double miss;
} interpolation;

/* Newton's divided differences, and then Horner's rule in the Bernstein basis. Equal values stay exact. */
static void through_nodes(const vec3 values[NODE_COUNT], vec3 points[NODE_COUNT])
{
    vec3 table[NODE_COUNT];
    for (int k = 0; k <= DEGREE; ++k)
        table[k] = sub(values[k], values[0]);
    for (int order = 1; order <= DEGREE; ++order)
        for (int k = DEGREE; k >= order; --k)
            table[k] = scale(sub(table[k], table[k - 1]), 1 / (NODES[k] - NODES[k - order]));
    points[0] = table[DEGREE];
    for (int degree = 1; degree <= DEGREE; ++degree) {
        const double node = NODES[DEGREE - degree];
        for (int k = degree; k >= 0; --k) {
            vec3 sum = table[DEGREE - degree];
            if (k > 0)
                sum = add_scaled(sum, (1 - node) * k / degree, points[k - 1]);
            if (k < degree)
                sum = add_scaled(sum, -node * (degree - k) / degree, points[k]);
            points[k] = sum;
        }
    }
    for (int k = 1; k < DEGREE; ++k)
        points[k] = add(points[k], values[0]);
    points[0] = values[0];
    points[DEGREE] = values[DEGREE];
}

static vec3 span_value(const vec3 points[NODE_COUNT], double s)
{
    vec3 level[NODE_COUNT];
    for (int k = 0; k < DEGREE; ++k)
        level[k] = lerp(points[k], points[k + 1], s);
    for (int count = DEGREE - 1; count > 0; --count)
        for (int k = 0; k < count; ++k)
            level[k] = lerp(level[k], level[k + 1], s);
    return level[0];
}

vec3 ssi_interpolate_end(const vec3 values[NODE_COUNT], int end)
{
    vec3 sum = values[1];
    for (int k = 2; k < DEGREE; ++k) {
        double weight = 1;
        for (int other = 1; other < DEGREE; ++other)
            weight *= other == k ? 1 : (end - NODES[other]) / (NODES[k] - NODES[other]);
        sum = add_scaled(sum, weight, sub(values[k], values[1]));
    }
    return sum;
}

/* The error peaks between nodes, and most in the middle, so that is tried first. */
static double measure_span(const node_source *source, const fitted_span *span, double from, double enough)
{
    double worst = 0;
    for (int i = 0; i < DEGREE && !(worst > enough); ++i) {
        const int k = (i + DEGREE / 2) % DEGREE;
        const double s = (NODES[k] + NODES[k + 1]) / 2;
        worst = greater(
            worst, source->miss(source->user, from + s * (span->end - from), span_value(span->points, s)));
    }
    return worst;
}

static bool fit_range(interpolation *fit, double from, double to, int depth)
{
    double t[NODE_COUNT];
    for (int k = 0; k <= DEGREE; ++k)
        t[k] = k == DEGREE ? to : from + NODES[k] * (to - from);
    vec3 values[NODE_COUNT] = {{0, 0, 0}};
    if (fit->spans.count)
        values[0] = fit->spans.items[fit->spans.count - 1].points[DEGREE];
    const double allowed = fit->source->sample(fit->source->user, t, fit->spans.count == 0, values);
    if (allowed < 0)
        return false;
    fitted_span span = {.end = to};
    through_nodes(values, span.points);
    const bool last_resort = depth == MAX_DEPTH || fit->spans.count >= fit->span_limit || !(t[1] > from);
    const double miss = measure_span(fit->source, &span, from, last_resort ? HUGE_VAL : allowed);
    if (!last_resort && miss > allowed)
        return fit_range(fit, from, (from + to) / 2, depth + 1) &&
               fit_range(fit, (from + to) / 2, to, depth + 1);
    fit->miss = greater(fit->miss, miss);
    return ARRAY_PUSH(fit->memory, fit->spans, span);
}

static bool write_curve(arena *memory, const interpolation *fit, double start, curve_draft *curve)
{
    const size_t count = fit->spans.count * DEGREE + 1;
    if (!ssi_spline_take(memory, fit->source->dimension, DEGREE, count, false, curve))
        return false;
    for (size_t k = 0; k <= DEGREE; ++k)
        curve->knots[k] = start;
    for (size_t i = 0; i < fit->spans.count; ++i) {
        for (size_t k = 0; k <= DEGREE; ++k) {
            draft_set(curve, i * DEGREE + k, fit->spans.items[i].points[k], 1);
            curve->knots[(i + 1) * DEGREE + k + 1] = fit->spans.items[i].end;
        }
    }
    return true;
}

bool ssi_interpolate(arena *memory, const node_source *source, const ssi_spline *guide, curve_draft *curve,
                     double *miss)
{
    arena scratch = ssi_arena_create(&memory->allocator);
    interpolation fit = {.source = source,
                         .memory = &scratch,
                         .span_limit = SPANS_PER_GUIDE * ssi_spline_span_count(guide) + SPARE_SPANS};
    bool made = true;
    for (size_t span = guide->degree; made && span < guide->count; ++span)
        made = !curve_has_span(guide, span) || fit_range(&fit, guide->knots[span], guide->knots[span + 1], 0);
    made = made && write_curve(memory, &fit, curve_low(guide), curve);
    ssi_arena_release(&scratch);
    *miss = fit.miss;
    return made;
}
