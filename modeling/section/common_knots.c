#include "modeling/section/common_knots.h"

#include "kernel/curve/spline.h"
#include "kernel/math/bezier.h"

enum {
    BISECTIONS = 48
};

/* Of the domain: knots that are nearer than this differ by round-off. */
static const double KNOT_NOISE = 1e-10;

/* Of a p-curve's size: a parameter that changes by less than this along it is constant. */
static const double CONSTANT_SHARE = 1e-6;

typedef ARRAY_OF(double) knot_list;

static bool list_breaks(arena *memory, const ssi_spline splines[3], knot_list *breaks)
{
    const double high = curve_high(&splines[0]), noise = KNOT_NOISE * (high - curve_low(&splines[0]));
    size_t next[3] = {0, 0, 0};
    for (double at = curve_low(&splines[0]); ARRAY_PUSH(memory, *breaks, at);) {
        if (at == high)
            return true;
        double following = high;
        for (int i = 0; i < 3; ++i) {
            while (next[i] < splines[i].count && splines[i].knots[next[i]] <= at + noise)
                ++next[i];
            following = lesser(following, splines[i].knots[next[i]]);
        }
        at = following > high - noise ? high : following;
    }
    return false;
}

static void raise_degree(vec4 *points, size_t from, size_t to)
{
    for (size_t degree = from + 1; degree <= to; ++degree) {
        points[degree] = points[degree - 1];
        for (size_t k = degree - 1; k > 0; --k) {
            const double s = (double)k / (double)degree;
            const vec4 a = points[k - 1], b = points[k];
            points[k] = (vec4){s * a.x + (1 - s) * b.x, s * a.y + (1 - s) * b.y, s * a.z + (1 - s) * b.z,
                               s * a.w + (1 - s) * b.w};
        }
    }
}

static void fill_spans(const ssi_spline *spline, const knot_list *breaks, curve_draft *draft)
{
    const size_t degree = draft->spline.degree;
    for (size_t i = 0, span = spline->degree; i + 1 < breaks->count; ++i) {
        const double *range = breaks->items + i;
        while (span + 1 < spline->count && spline->knots[span + 1] <= (range[0] + range[1]) / 2)
            ++span;
        vec4 points[MAX_ORDER];
        ssi_spline_bezier(spline, span, greater(range[0], spline->knots[span]),
                          lesser(range[1], spline->knots[span + 1]), points);
        raise_degree(points, spline->degree, degree);
        for (size_t k = 0; k <= degree; ++k) {
            draft_set(draft, i * degree + k, dehomogenise(points[k]), points[k].w);
            draft->knots[i * degree + k + 1] = range[k == degree];
        }
    }
    draft->knots[0] = breaks->items[0];
    for (size_t k = 0; k <= degree; ++k)
        draft->knots[draft->spline.count + k] = breaks->items[breaks->count - 1];
}

bool ssi_splines_on_common_knots(arena *memory, const ssi_spline splines[3], curve_draft drafts[3])
{
    knot_list breaks = {0};
    size_t degree = 1;
    for (int i = 0; i < 3; ++i)
        degree = splines[i].degree > degree ? splines[i].degree : degree;
    if (!list_breaks(memory, splines, &breaks))
        return false;
    for (int i = 0; i < 3; ++i) {
        if (!ssi_spline_take(memory, splines[i].dimension, degree, (breaks.count - 1) * degree + 1,
                             splines[i].weights != NULL, &drafts[i]))
            return false;
        fill_spans(&splines[i], &breaks, &drafts[i]);
    }
    return true;
}

/* Parameter `which` is u or v of A, and then of B. */
static double rate_of(const ssi_graph_curve *curve, size_t which, double t)
{
    double uv[2], rate[2];
    ssi_spline_evaluate(which < 2 ? &curve->on_a : &curve->on_b, t, uv, rate);
    return rate[which % 2];
}

static double bisect_turn(const ssi_graph_curve *curve, size_t which, double from, double to)
{
    const bool rising = rate_of(curve, which, from) > 0;
    for (int i = 0; i < BISECTIONS; ++i)
        *((rate_of(curve, which, (from + to) / 2) > 0) == rising ? &from : &to) = (from + to) / 2;
    return to;
}

/* A rate is looked at once for each control point, as it changes its sign no more often than they turn. */
bool ssi_find_turning_points(arena *memory, ssi_graph_curve *curve)
{
    const ssi_spline *spline = &curve->curve;
    ARRAY_OF(ssi_turn) turns = {0};
    for (size_t which = 0; which < 4 && spline->count > 2; ++which) {
        const box3 box = ssi_spline_box(which < 2 ? &curve->on_a : &curve->on_b);
        const double noise = CONSTANT_SHARE * box_diagonal(box) / (curve_high(spline) - curve_low(spline));
        double last = 0, last_rate = 0;
        for (size_t i = 0; i < spline->count; ++i) {
            const size_t first = i - i % spline->degree + 1;
            const double t =
                spline->knots[first] + (spline->knots[first + spline->degree] - spline->knots[first]) *
                                           (double)(i % spline->degree) / (double)spline->degree;
            const double rate = rate_of(curve, which, t);
            if (fabs(rate) <= noise)
                continue;
            if (rate * last_rate < 0) {
                const ssi_turn turn = {bisect_turn(curve, which, last, t), which / 2, which % 2};
                if (!ARRAY_PUSH(memory, turns, turn))
                    return false;
                for (size_t k = turns.count - 1; k > 0 && turns.items[k - 1].t > turn.t; --k) {
                    turns.items[k] = turns.items[k - 1];
                    turns.items[k - 1] = turn;
                }
            }
            last = t;
            last_rate = rate;
        }
    }
    curve->turns = turns.items;
    curve->turn_count = turns.count;
    return true;
}
