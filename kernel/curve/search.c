/* Nearest points, tight boxes and parts of curves that may be closed. */
#include "kernel/base/geometry_check.h"
#include "kernel/curve/curve.h"
#include "kernel/curve/spline.h"
#include "kernel/math/nearest.h"

/* Ends that lie within this share of a curve's size are meant to meet. */
#define CLOSED_SHARE 1e-5
/* A part of a closed curve that is shorter than this share of its domain comes from rounding. */
#define SLIVER_SHARE 1e-9
/* Of two local minima of the distance that differ by less than this share, either may be taken. */
#define NEAR_TIE 1e-6

enum {
    MOST_CELLS = 1024, /* In a span. Some tens will do, unless its weights overflow. */
    BOX_DEPTH = 40
};

static box3 hull_box(const vec4 *points, int degree)
{
    box3 box = box_of_point(dehomogenise(points[0]));
    for (int k = 1; k <= degree; ++k)
        box = box_with_point(box, dehomogenise(points[k]));
    return box;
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
    const double gaps[2] = {distance(curve_point(curve, curve_low(curve)), target),
                            distance(curve_point(curve, curve_high(curve)), target)};
    const int end = gaps[1] < gaps[0];
    double t = curve_parameter(curve, end);
    net_foot best = {.distance = gaps[end]};
    const double noise = COORDINATE_NOISE * norm(target);
    for (size_t span = curve->degree; span < curve->count && best.distance > noise; ++span) {
        if (!curve_has_span(curve, span))
            continue;
        const box3 box = ssi_spline_span_box(curve, span);
        if (ssi_box_distance(box, target) >= best.distance)
            continue;
        vec4 points[MAX_ORDER];
        const net_window range = {{curve->knots[span], 0}, {curve->knots[span + 1], 0}};
        ssi_spline_bezier(curve, span, range.low[0], range.high[0], points);
        const bezier_net net = {points, {(int)curve->degree, 0}, true, NET_ROUND_OFF * box_reach(box)};
        const net_window whole = whole_window(&net);
        nearest_finder finder = {.accuracy = noise + net.noise, .share = NEAR_TIE, .cells_left = MOST_CELLS};
        if (ssi_nearest_improve(&finder, &net, &whole, target, &best))
            t = window_at(&range, 0, best.uv[0]);
    }
    return t;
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
