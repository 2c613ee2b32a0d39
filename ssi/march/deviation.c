#include "ssi/march/deviation.h"

#include "kernel/math/bezier.h"
#include "kernel/math/lanes.h"

enum {
    TERMS = 12,
    MAX_BREAKS = 64,
    MAX_HALVINGS = 4
};

/* On [-1, 1] the function is within `tail` of the sum of term[k] t^k. */
typedef struct scalar_series {
    double term[TERMS];
    double tail;
} scalar_series;

typedef struct point_series {
    lanes term[TERMS];
    lanes tail;
} point_series;

/* beyond[k] bounds the terms from k on, and the tail. */
SPECIALISED void sum_sizes(const scalar_series *s, double beyond[TERMS + 1])
{
    beyond[TERMS] = s->tail;
    for (int k = TERMS - 1; k >= 0; --k)
        beyond[k] = beyond[k + 1] + fabs(s->term[k]);
}

/* The factor has no constant, and no terms from `count` on. */
SPECIALISED void multiply_scalar(scalar_series *a, const scalar_series *factor, int count,
                                 const double *beyond)
{
    a->tail *= beyond[0];
    UNROLLED
    for (int k = TERMS - 1; k >= 0; --k) {
        a->tail += fabs(a->term[k]) * beyond[TERMS - k];
        double sum = 0;
        UNROLLED
        for (int j = 1; j <= k && j < count; ++j)
            sum += factor->term[j] * a->term[k - j];
        a->term[k] = sum;
    }
}

SPECIALISED void multiply_points(point_series *a, const scalar_series *factor, int count,
                                 const double *beyond)
{
    a->tail = lanes_scale(a->tail, beyond[0]);
    UNROLLED
    for (int k = TERMS - 1; k >= 0; --k) {
        a->tail = lanes_add_scaled(a->tail, beyond[TERMS - k], lanes_abs(a->term[k]));
        lanes sum = lanes_zero();
        UNROLLED
        for (int j = 1; j <= k && j < count; ++j)
            sum = lanes_add_scaled(sum, factor->term[j], a->term[k - j]);
        a->term[k] = sum;
    }
}

/* y = tan(a), by y' = (1 + y^2) a'. */
static void tangent_terms(const double angle[FIT_DEGREE + 1], double start, double y[TERMS])
{
    double secant[TERMS];
    y[0] = start;
    for (int k = 1; k < TERMS; ++k) {
        secant[k - 1] = k == 1 ? 1 : 0;
        for (int j = 0; j < k; ++j)
            secant[k - 1] += y[j] * y[k - 1 - j];
        y[k] = 0;
        for (int j = 1; j <= k && j <= FIT_DEGREE; ++j)
            y[k] += j * angle[j] * secant[k - j];
        y[k] /= k;
    }
}

/* A patch's own parameter, from that of the surface as a polynomial. */
static scalar_series own_parameter(const surface_axis *axis, int span, const double value[FIT_DEGREE + 1])
{
    const double low = axis->joints[span].at;
    const double width = axis->joints[span + 1].at - low;
    scalar_series s = {{0}, 0};
    if (!axis->angular) {
        for (int k = 0; k <= FIT_DEGREE; ++k)
            s.term[k] = (value[k] - (k == 0 ? low : 0)) / width;
        return s;
    }
    /* The tangent's own series has no negative term, so that of the sizes outweighs this one term by term. */
    double half[FIT_DEGREE + 1];
    double size[FIT_DEGREE + 1];
    double total = 0;
    for (int k = 0; k <= FIT_DEGREE; ++k) {
        half[k] = (value[k] - (k == 0 ? low + width / 2 : 0)) / 2;
        size[k] = fabs(half[k]);
        total += size[k];
    }
    double majorant[TERMS];
    const double start = tan(half[0]);
    tangent_terms(half, start, s.term);
    tangent_terms(size, fabs(start), majorant);
    s.tail = total < 1.5 ? tan(total) : HUGE_VAL;
    const double factor = 0.5 / tan(width / 4);
    for (int k = 0; k < TERMS; ++k) {
        s.tail -= majorant[k];
        s.term[k] *= factor;
    }
    s.tail = fabs(s.tail) * factor;
    s.term[0] += 0.5;
    return s;
}

/* The power form at the two series, which have no constants. */
SPECIALISED void compose(const vec4 *power, const int degree[2], const scalar_series own[2], int count,
                         point_series *sum)
{
    double beyond[2][TERMS + 1];
    sum_sizes(&own[0], beyond[0]);
    sum_sizes(&own[1], beyond[1]);
    scalar_series powers[MAX_ORDER];
    powers[1] = own[1];
    for (int j = 2; j <= degree[1]; ++j) {
        powers[j] = powers[j - 1];
        multiply_scalar(&powers[j], &own[1], count, beyond[1]);
    }
    sum->tail = lanes_zero();
    for (int k = 0; k < TERMS; ++k)
        sum->term[k] = lanes_zero();
    for (int i = degree[0]; i >= 0; --i) {
        if (i < degree[0])
            multiply_points(sum, &own[0], count, beyond[0]);
        const vec4 *row = &power[i * (degree[1] + 1)];
        sum->term[0] = lanes_load(&row[0]);
        for (int j = 1; j <= degree[1]; ++j) {
            const lanes factor = lanes_load(&row[j]);
            sum->tail = lanes_add_scaled(sum->tail, powers[j].tail, lanes_abs(factor));
            UNROLLED
            for (int k = 1; k < TERMS; ++k)
                sum->term[k] = lanes_add_scaled(sum->term[k], powers[j].term[k], factor);
        }
    }
}

/* Subtracts the weight times the curve, less its constant. Returns a lower bound on the weight. */
SPECIALISED double subtract_curve(point_series *sum, const vec4 curve[FIT_DEGREE + 1], bool rational)
{
    double weight[TERMS];
    double least = LANE(sum->term[0], 3) - LANE(sum->tail, 3);
    const double weight_tail = LANE(sum->tail, 3);
    for (int k = 0; k < TERMS; ++k) {
        weight[k] = LANE(sum->term[k], 3);
        least -= k > 0 ? fabs(weight[k]) : 0;
    }
    for (int j = 1; j <= FIT_DEGREE; ++j) {
        const lanes own = lanes_load(&curve[j]);
        double lost = weight_tail;
        for (int k = 0; k < (rational ? TERMS : 1); ++k)
            if (j + k < TERMS)
                sum->term[j + k] = lanes_add_scaled(sum->term[j + k], -weight[k], own);
            else
                lost += fabs(weight[k]);
        sum->tail = lanes_add_scaled(sum->tail, lost, lanes_abs(own));
    }
    return least;
}

/* Horner's rule in the Chebyshev basis, where 2 t T(k) = T(k - 1) + T(k + 1). */
SPECIALISED double chebyshev_norm(const point_series *sum)
{
    lanes c[TERMS + 1];
    for (int k = 0; k <= TERMS; ++k)
        c[k] = lanes_zero();
    UNROLLED
    for (int n = TERMS - 1; n >= 0; --n) {
        lanes below = lanes_add(c[0], c[0]);
        c[0] = lanes_add_scaled(sum->term[n], 0.5, c[1]);
        UNROLLED
        for (int k = 1; k < TERMS - n; ++k) {
            const lanes own = c[k];
            c[k] = lanes_scale(lanes_add(below, c[k + 1]), 0.5);
            below = own;
        }
    }
    double total = 0;
    for (int k = 0; k < TERMS; ++k)
        total += norm(lanes_vec3(c[k]));
    return total;
}

/* The span's control points: those in space, and those of one p-curve. */
typedef struct side_span {
    const pair_context *ctx;
    int side;
    vec4 space[FIT_DEGREE + 1], domain[FIT_DEGREE + 1];
    const int *hint;
} side_span;

/* Returns the bound from the terms that are kept, and sets that from the rest. */
DISPATCHED static double bound_on_patch(const side_span *own, double from, double to, double *tail)
{
    static const int SPAN_DEGREE[2] = {FIT_DEGREE, 0};
    const ssi_surface *surface = own->ctx->surface[own->side];
    const double middle[2] = {(from + to) / 2, 0};
    const double reach[2] = {(to - from) / 2, 1};
    vec4 curve[FIT_DEGREE + 1];
    vec4 uv[FIT_DEGREE + 1];
    ssi_bezier_expand(own->space, SPAN_DEGREE, middle, reach, curve);
    ssi_bezier_expand(own->domain, SPAN_DEGREE, middle, reach, uv);
    scalar_series series[2];
    double centre[2];
    int span[2];
    for (int d = 0; d < 2; ++d) {
        double value[FIT_DEGREE + 1];
        for (int k = 0; k <= FIT_DEGREE; ++k)
            value[k] = d == 0 ? uv[k].x : uv[k].y;
        span[d] = axis_span_near(&surface->axes[d], value[0], own->hint[d]);
        series[d] = own_parameter(&surface->axes[d], span[d], value);
        centre[d] = series[d].term[0];
        series[d].term[0] = 0;
    }
    const int degree[2] = {surface->axes[0].degree, surface->axes[1].degree};
    vec4 power[MAX_NET_SIZE];
    ssi_bezier_expand(surface_net(surface, span[0] * surface->axes[1].spans + span[1]), degree, centre,
                      (const double[]){1, 1}, power);
    const vec4 shift = homogenise(sub(own->ctx->shift[own->side], spatial_part(curve[0])), 1);
    for (int i = 0; i < (surface->rational ? surface_net_size(surface) : 1); ++i)
        power[i] = add_scaled4(power[i], power[i].w, (vec4){shift.x, shift.y, shift.z, 0});
    point_series error;
    if (surface->axes[0].angular || surface->axes[1].angular)
        compose(power, degree, series, TERMS, &error);
    else
        compose(power, degree, series, FIT_DEGREE + 1, &error);
    const double weight = subtract_curve(&error, curve, surface->rational);
    *tail = weight > 0 ? norm(lanes_vec3(error.tail)) / weight : HUGE_VAL;
    return weight > 0 ? chebyshev_norm(&error) / weight : 0;
}

static double bound_between(const side_span *own, double from, double to, int halvings)
{
    double tail = 0;
    const double kept = bound_on_patch(own, from, to, &tail);
    const double fit = own->ctx->limit.fit;
    if (tail <= fit / 32 || kept > 4 * (fit + tail) || halvings == MAX_HALVINGS)
        return isnan(kept + tail) ? HUGE_VAL : kept + tail;
    const double first = bound_between(own, from, (from + to) / 2, halvings + 1);
    return first > 4 * fit ? greater(first, kept + tail)
                           : greater(first, bound_between(own, (from + to) / 2, to, halvings + 1));
}

/* Adds, in order, the t at which one parameter passes a joint. False if they are too many. */
static bool add_breaks(const pair_context *ctx, const fit_span *span, int k, int hint,
                       double breaks[MAX_BREAKS], int *count)
{
    double low = span->point[0][FIT_EXTRA + k];
    double high = low;
    for (int i = 1; i <= FIT_DEGREE; ++i) {
        low = lesser(low, span->point[i][FIT_EXTRA + k]);
        high = greater(high, span->point[i][FIT_EXTRA + k]);
    }
    const surface_axis *axis = context_axis(ctx, k);
    for (int i = axis_span_near(axis, low, hint) + 1; i < axis->spans && axis->joints[i].at < high; ++i) {
        if (*count + FIT_DEGREE >= MAX_BREAKS)
            return false;
        double t[FIT_DEGREE];
        const int found =
            axis->joints[i].at > low ? ssi_span_crossings(span, FIT_EXTRA + k, axis->joints[i].at, t) : 0;
        for (int j = 0; j < found; ++j) {
            int at = (*count)++;
            for (; at > 0 && breaks[at - 1] > t[j]; --at)
                breaks[at] = breaks[at - 1];
            breaks[at] = t[j];
        }
    }
    return true;
}

double ssi_bound_deviation(const pair_context *ctx, const fit_span *span, const int spans[PARAMETERS])
{
    double bound = 0;
    for (int side = 0; side < 2; ++side) {
        side_span own = {.ctx = ctx, .side = side, .hint = &spans[2 * side]};
        for (int i = 0; i <= FIT_DEGREE; ++i) {
            const double *point = span->point[i];
            own.space[i] = (vec4){point[0], point[1], point[2], 0};
            own.domain[i] = (vec4){point[FIT_EXTRA + 2 * side], point[FIT_EXTRA + 2 * side + 1], 0, 0};
        }
        double breaks[MAX_BREAKS] = {0};
        int count = 1;
        for (int k = 2 * side; k < 2 * side + 2; ++k)
            if (!add_breaks(ctx, span, k, spans[k], breaks, &count))
                return HUGE_VAL;
        breaks[count] = 1;
        for (int i = 0; i < count; ++i)
            if (breaks[i + 1] > breaks[i])
                bound = greater(bound, bound_between(&own, breaks[i], breaks[i + 1], 0) +
                                           ctx->surface[side]->net_error);
    }
    return bound + 4 * ctx->limit.noise;
}
