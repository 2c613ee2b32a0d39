/* Nearest points, tight boxes and parts of curves that may be closed. */
#include "kernel/base/geometry_check.h"
#include "kernel/curve/curve.h"
#include "kernel/curve/spline.h"
#include "kernel/math/bezier.h"

/* Ends that lie within this share of a curve's size are meant to meet. */
#define CLOSED_SHARE 1e-5
/* A part of a closed curve that is shorter than this share of its domain comes from rounding. */
#define SLIVER_SHARE 1e-9

enum {
    NEAREST_DEPTH = 3, /* Halvings of a span before Newton's method. */
    NEWTON_STEPS = 24,
    BOX_DEPTH = 40
};

typedef struct nearest_search {
    vec3 target;
    int degree[2];
    double t;
    double distance;
} nearest_search;

static box3 hull_box(const vec4 *points, int degree)
{
    box3 box = box_of_point(dehomogenise(points[0]));
    for (int k = 1; k <= degree; ++k)
        box = box_with_point(box, dehomogenise(points[k]));
    return box;
}

static void descend(nearest_search *search, const vec4 *points, double from, double to)
{
    double s = 0.5;
    for (int step = 0; step < NEWTON_STEPS; ++step) {
        surface_jet jet;
        ssi_bezier_evaluate(points, search->degree, true, s, 0, 2, &jet);
        const vec3 miss = sub(jet.point, search->target);
        if (norm(miss) < search->distance) {
            search->distance = norm(miss);
            search->t = s == 1 ? to : from + s * (to - from);
        }
        const double speed = dot(jet.du, jet.du);
        const double slope = greater(speed + dot(miss, jet.duu), speed / 4);
        const double next = slope > 0 ? clamp(s - dot(miss, jet.du) / slope, 0, 1) : s;
        if (fabs(next - s) <= 4 * DBL_EPSILON)
            return;
        s = next;
    }
}

static void search_piece(nearest_search *search, const vec4 *points, double from, double to, int depth)
{
    const int degree = search->degree[0];
    if (ssi_box_distance(hull_box(points, degree), search->target) >= search->distance)
        return;
    if (depth == 0 || degree == 1) {
        descend(search, points, from, to);
        return;
    }
    vec4 halves[2][MAX_ORDER];
    ssi_bezier_split(points, search->degree, 0, 0.5, halves[0], halves[1]);
    const double breaks[3] = {from, (from + to) / 2, to};
    const int first = distance(dehomogenise(points[degree]), search->target) <
                      distance(dehomogenise(points[0]), search->target);
    search_piece(search, halves[first], breaks[first], breaks[first + 1], depth - 1);
    search_piece(search, halves[!first], breaks[!first], breaks[!first + 1], depth - 1);
}

double ssi_box_distance(box3 box, vec3 point)
{
    const vec3 held = {clamp(point.x, box.low.x, box.high.x), clamp(point.y, box.low.y, box.high.y),
                       clamp(point.z, box.low.z, box.high.z)};
    return distance(held, point);
}

box3 ssi_spline_span_box(const ssi_spline *curve, size_t span)
{
    box3 box = box_of_point(curve_control(curve, span));
    for (size_t i = span - curve->degree; i < span; ++i)
        box = box_with_point(box, curve_control(curve, i));
    return box;
}

double ssi_spline_nearest(const ssi_spline *curve, vec3 target)
{
    nearest_search search = {target, {(int)curve->degree, 0}, curve_low(curve), HUGE_VAL};
    for (int end = 0; end < 2; ++end) {
        const double t = curve_parameter(curve, end);
        const double gap = distance(curve_point(curve, t), target);
        if (gap < search.distance) {
            search.distance = gap;
            search.t = t;
        }
    }
    if (search.distance <= COORDINATE_NOISE * norm(target))
        return search.t;
    for (size_t span = curve->degree; span < curve->count; ++span) {
        if (!curve_has_span(curve, span) ||
            ssi_box_distance(ssi_spline_span_box(curve, span), target) >= search.distance)
            continue;
        vec4 points[MAX_ORDER];
        ssi_spline_bezier(curve, span, curve->knots[span], curve->knots[span + 1], points);
        search_piece(&search, points, curve->knots[span], curve->knots[span + 1], NEAREST_DEPTH);
    }
    return search.t;
}

static bool box_holds(box3 outer, box3 inner, double slack)
{
    return boxes_within(outer, box_of_point(inner.low), slack) &&
           boxes_within(outer, box_of_point(inner.high), slack);
}

/* Grows the box of points on the curve, and the box of hulls that are at most `slack` beyond it. */
static void bound_piece(const vec4 *points, int degree, double slack, int depth, box3 *reached, box3 *bound)
{
    const box3 hull = hull_box(points, degree);
    *reached =
        box_with_point(box_with_point(*reached, dehomogenise(points[0])), dehomogenise(points[degree]));
    if (depth == 0 || box_holds(*reached, hull, slack)) {
        *bound = box_union(*bound, hull);
        return;
    }
    vec4 halves[2][MAX_ORDER];
    ssi_bezier_split(points, (const int[]){degree, 0}, 0, 0.5, halves[0], halves[1]);
    for (int half = 0; half < 2; ++half)
        bound_piece(halves[half], degree, slack, depth - 1, reached, bound);
}

box3 ssi_spline_tight_box(const ssi_spline *curve, double slack)
{
    box3 reached = box_with_point(box_of_point(curve_point(curve, curve_low(curve))),
                                  curve_point(curve, curve_high(curve)));
    box3 bound = reached;
    slack = greater(slack, COORDINATE_NOISE * box_reach(ssi_spline_box(curve)));
    for (size_t span = curve->degree; span < curve->count; ++span) {
        if (!curve_has_span(curve, span) || box_holds(bound, ssi_spline_span_box(curve, span), 0))
            continue;
        vec4 points[MAX_ORDER];
        ssi_spline_bezier(curve, span, curve->knots[span], curve->knots[span + 1], points);
        bound_piece(points, (int)curve->degree, slack, BOX_DEPTH, &reached, &bound);
    }
    return bound;
}

bool ssi_spline_is_closed(const ssi_spline *curve)
{
    return distance(curve_point(curve, curve_low(curve)), curve_point(curve, curve_high(curve))) <=
           CLOSED_SHARE * box_diagonal(ssi_spline_box(curve));
}

bool ssi_spline_between(arena *memory, const ssi_spline *curve, double from, double to, curve_draft *part)
{
    if (from < to)
        return ssi_spline_part(memory, curve, from, to, part);
    if (!ssi_spline_is_closed(curve)) {
        if (!ssi_spline_part(memory, curve, to, from, part))
            return false;
        ssi_spline_reverse(part);
        return true;
    }
    const double low = curve_low(curve);
    const double high = curve_high(curve);
    const double sliver = SLIVER_SHARE * (high - low);
    if (high - from <= sliver || to - low <= sliver)
        return ssi_spline_part(memory, curve, high - from <= sliver ? low : from,
                               to - low <= sliver ? high : to, part);
    curve_draft tail;
    curve_draft head;
    return ssi_spline_part(memory, curve, from, high, &tail) &&
           ssi_spline_part(memory, curve, low, to, &head) &&
           ssi_spline_join(memory, (const ssi_spline[]){tail.spline, head.spline}, 2, part);
}
