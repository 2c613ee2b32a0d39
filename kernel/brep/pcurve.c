/* Projecting curves into a chart. */
#include "kernel/brep/pcurve.h"

#include "kernel/base/geometry_check.h"
#include "kernel/curve/interpolate.h"
#include "kernel/curve/spline.h"

/* A p-curve may miss an edge by this factor more than the surface itself does. */
#define LOOSE_ALLOWANCE 1.1
/* A foot that is this many times further than any before may be on the wrong part of the surface. */
#define SUSPECT_GROWTH 4.0
/* A p-curve may be a parameter line only if it strays by less than this share of its length. */
#define SLENDER 0.05
/* The shares of the domain at which a curve is first probed, clear of poles at its ends. */
#define FIRST_PROBE 0.1
#define LAST_PROBE 0.9
/* Of the period. A loose edge may end on a seam and pass it by so much; one that goes further needs a cut. */
#define SEAM_OVERSHOOT 1e-3

enum {
    PROBE_STEPS = 4
};

typedef struct projection {
    const surface_chart *chart;
    const ssi_spline *curve;
    double pole_reach;
    double start[2]; /* A foot near the curve's start. */
    double worst;    /* The greatest distance from the curve to the surface so far. */
} projection;

/* An edge may end a little beside or beyond its pole. Within twice that distance its way round the pole says
 * nothing, so a foot there keeps the parameter that it came with. */
static void hold_beside_pole(const projection *context, vec3 point, const double before[2], double uv[2])
{
    const int pole = ssi_chart_pole_near(context->chart, point, 2 * context->pole_reach);
    if (pole < 0)
        return;
    const chart_pole *near = &context->chart->poles[pole / 2][pole % 2];
    const double miss = lesser(distance(curve_end(context->curve, 0), near->point),
                               distance(curve_end(context->curve, 1), near->point));
    if (miss <= context->pole_reach + near->spread && distance(point, near->point) <= 2 * miss)
        uv[1 - pole / 2] = before[1 - pole / 2];
}

static double follow(projection *context, vec3 point, double uv[2])
{
    const surface_chart *chart = context->chart;
    const double before[2] = {uv[0], uv[1]};
    double gap = ssi_chart_descend(chart, point, uv);
    if (chart->surface && gap > SUSPECT_GROWTH * context->worst + chart->tolerance) {
        double other[2];
        const double other_gap = ssi_chart_invert(chart, point, other);
        if (other_gap < gap / 2) {
            gap = other_gap;
            for (int d = 0; d < 2; ++d)
                uv[d] = other[d] + chart_shift(chart, d, other[d], before[d]);
        }
    }
    context->worst = greater(context->worst, gap);
    const double foot[2] = {uv[0], uv[1]};
    hold_beside_pole(context, point, before, uv);
    return uv[0] == foot[0] && uv[1] == foot[1] ? gap : distance(ssi_chart_point(chart, uv), point);
}

/* At a pole one parameter is free. It takes the value that the rest of the span leads to. */
static void settle_at_pole(const projection *context, vec3 point, int end, vec3 values[NODE_COUNT])
{
    const int pole = ssi_chart_pole_near(context->chart, point, context->pole_reach);
    if (pole < 0)
        return;
    const int along = 1 - pole / 2;
    const vec3 predicted = ssi_interpolate_end(values, end);
    double uv[2] = {predicted.x, predicted.y};
    if (context->chart->period[along] == 0)
        uv[along] = clamp(uv[along], context->chart->domain[along][0], context->chart->domain[along][1]);
    uv[pole / 2] = context->chart->domain[pole / 2][pole % 2];
    values[end ? NODE_COUNT - 1 : 0] = (vec3){uv[0], uv[1], 0};
}

static double miss_curve(void *user, double t, vec3 value)
{
    const projection *context = user;
    return distance(ssi_chart_point(context->chart, (const double[]){value.x, value.y}),
                    curve_point(context->curve, t));
}

static double sample_feet(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    projection *context = user;
    double uv[2] = {first ? context->start[0] : values[0].x, first ? context->start[1] : values[0].y};
    double gap = 0;
    for (int k = 1; k < NODE_COUNT; ++k) {
        gap = greater(gap, follow(context, curve_point(context->curve, t[k]), uv));
        values[k] = (vec3){uv[0], uv[1], 0};
    }
    if (first) {
        double foot[2] = {values[1].x, values[1].y};
        follow(context, curve_end(context->curve, 0), foot);
        values[0] = (vec3){foot[0], foot[1], 0};
        settle_at_pole(context, curve_end(context->curve, 0), 0, values);
    }
    if (t[NODE_COUNT - 1] == curve_high(context->curve)) {
        settle_at_pole(context, curve_end(context->curve, 1), 1, values);
        gap = greater(gap, miss_curve(context, t[NODE_COUNT - 1], values[NODE_COUNT - 1]));
    }
    gap = greater(gap, miss_curve(context, t[0], values[0]));
    return watch_is_cancelled(context->chart->hook)
               ? -1
               : FIT_SHARE * context->chart->tolerance + LOOSE_ALLOWANCE * gap;
}

/* How many more samples a p-curve needs for the patches that it passes through. */
static size_t patch_samples(const surface_chart *chart, const ssi_spline *pcurve)
{
    double box[2][2];
    box_to_ranges(ssi_spline_box(pcurve), box);
    int count = 0;
    for (int d = 0; d < 2 && chart->surface; ++d) {
        const surface_axis *axis = &chart->surface->axes[d];
        if (box[d][1] > box[d][0])
            count += (ssi_axis_span(axis, box[d][1]) - ssi_axis_span(axis, box[d][0]) + 1) * axis->degree;
    }
    return (size_t)count;
}

static double gap_in_spans(const surface_chart *chart, const ssi_spline *curve, const ssi_spline *pcurve,
                           const ssi_spline *guide, double enough)
{
    const size_t steps = 2 * guide->degree + 2 + patch_samples(chart, pcurve) / ssi_spline_span_count(guide);
    double worst = 0;
    for (size_t span = guide->degree; span < guide->count && !(worst > enough); ++span) {
        const double from = greater(guide->knots[span], curve_low(pcurve));
        const double to = lesser(guide->knots[span + 1], curve_high(pcurve));
        for (size_t i = from > curve_low(pcurve); from < to && i <= steps && !(worst > enough); ++i) {
            if (watch_is_cancelled(chart->hook))
                return HUGE_VAL;
            /* The errors of polynomials peak closer together towards the ends of a span. */
            const double even = (double)i / (double)steps;
            const double t = from + (to - from) * (even + square(even) * (3 - 2 * even)) / 2;
            double uv[2];
            ssi_spline_evaluate(pcurve, t, uv, NULL);
            worst = greater(worst, distance(ssi_chart_point(chart, uv), curve_point(curve, t)));
        }
    }
    return worst;
}

double ssi_pcurve_gap(const surface_chart *chart, const ssi_spline *curve, const ssi_spline *pcurve,
                      double enough)
{
    const bool finer = ssi_spline_span_count(curve) > ssi_spline_span_count(pcurve) ||
                       (pcurve->count == 2 && curve->count > 2);
    return SAMPLING_EXCESS * gap_in_spans(chart, curve, pcurve, finer ? curve : pcurve, enough);
}

bool ssi_pcurve_crosses_seam(const surface_chart *chart, const ssi_spline *pcurve, int direction)
{
    const double slack = SEAM_OVERSHOOT * chart->period[direction];
    if (slack == 0)
        return false;
    double box[2][2];
    box_to_ranges(ssi_spline_tight_box(pcurve, slack / 2), box);
    return box[direction][0] < chart->domain[direction][0] - slack ||
           box[direction][1] > chart->domain[direction][1] + slack;
}

bool ssi_pcurve_is_straight(const ssi_spline *pcurve)
{
    const vec3 start = curve_end(pcurve, 0);
    const vec3 chord = sub(curve_end(pcurve, 1), start);
    const double noise = COORDINATE_NOISE * (norm(start) + norm(chord)) * norm(chord);
    for (size_t i = 1; i < pcurve->count; ++i) {
        const vec3 point = curve_control(pcurve, i);
        if (fabs(cross(sub(point, start), chord).z) > noise ||
            dot(sub(point, curve_control(pcurve, i - 1)), chord) < -noise)
            return false;
    }
    return noise > 0;
}

void ssi_pcurve_speeds(const surface_chart *chart, const ssi_spline *pcurve, double speed[2])
{
    speed[0] = speed[1] = 0;
    for (int i = 0; i <= PROBE_STEPS; ++i) {
        double uv[2];
        ssi_spline_evaluate(pcurve, curve_parameter(pcurve, (double)i / PROBE_STEPS), uv, NULL);
        surface_jet jet;
        ssi_chart_jet(chart, uv, 1, &jet);
        speed[0] = greater(speed[0], norm(jet.du));
        speed[1] = greater(speed[1], norm(jet.dv));
    }
}

/* The level at which a p-curve keeps one parameter, or NaN. A loose edge is given its gap to waver in only
 * along a side of the domain that it reaches, where it is surely meant to lie. */
static double constant_level(const surface_chart *chart, const pcurve_fit *fit, int direction,
                             const double range[2], double speed)
{
    const double tight = FIT_SHARE * chart->tolerance;
    for (int side = 0; side < 2 && chart->surface; ++side) {
        const double level = chart->domain[direction][side];
        const bool reaches = greater(range[0] - level, level - range[1]) * speed <= tight;
        if (reaches && greater(fabs(range[0] - level), fabs(range[1] - level)) * speed <= tight + fit->gap)
            return level;
    }
    return (range[1] - range[0]) * speed <= tight ? (range[0] + range[1]) / 2 : (double)NAN;
}

/* Makes a p-curve exactly isoparametric if it nearly is. */
static void straighten(const surface_chart *chart, const ssi_spline *curve, pcurve_fit *fit)
{
    const ssi_spline *pcurve = &fit->curve.spline;
    double box[2][2];
    box_to_ranges(ssi_spline_box(pcurve), box);
    double speed[2];
    ssi_pcurve_speeds(chart, pcurve, speed);
    const double reach[2] = {(box[0][1] - box[0][0]) * speed[0], (box[1][1] - box[1][0]) * speed[1]};
    const int d = reach[1] < reach[0];
    const double level = constant_level(chart, fit, d, box[d], speed[d]);
    if (isnan(level) || reach[d] > SLENDER * reach[1 - d])
        return;
    for (size_t i = 0; i < pcurve->count; ++i)
        fit->curve.points[2 * i + (size_t)d] = level;
    const double move = greater(fabs(box[d][0] - level), fabs(box[d][1] - level)) * speed[d];
    fit->gap = move <= FIT_SHARE * chart->tolerance ? fit->gap + move
                                                    : ssi_pcurve_gap(chart, curve, pcurve, HUGE_VAL);
}

/* An affine image, whose distance from the curve is at most that of the control points. */
static bool project_on_plane(arena *memory, const surface_chart *chart, const ssi_spline *curve,
                             pcurve_fit *fit)
{
    const axis_frame *frame = &chart->form.frame;
    if (!ssi_spline_transform(memory, curve, &(const ssi_placement){{{0}}}, 2, &fit->curve))
        return false;
    fit->gap = 0;
    for (size_t i = 0; i < curve->count; ++i) {
        const vec3 arm = sub(curve_control(curve, i), chart->form.centre);
        fit->curve.points[2 * i] = dot(arm, frame->x);
        fit->curve.points[2 * i + 1] = dot(arm, frame->y);
        fit->gap = greater(fit->gap, fabs(dot(arm, frame->z)));
    }
    fit->straight = ssi_pcurve_is_straight(&fit->curve.spline);
    return true;
}

/* Walks from the foot at one share of the domain to the foot at another. */
static void walk(projection *context, double from, double to, double uv[2])
{
    for (int i = 1; i <= PROBE_STEPS; ++i) {
        const double share = from + (to - from) * i / PROBE_STEPS;
        follow(context, curve_point(context->curve, curve_parameter(context->curve, share)), uv);
    }
}

/* Lines on ruled surfaces, and borders that share a surface's knots, have p-curves of degree 1. */
static bool find_linear(projection *context, const double first[2], double ends[4], double *gap)
{
    const surface_chart *chart = context->chart;
    double last[2] = {first[0], first[1]};
    walk(context, FIRST_PROBE, LAST_PROBE, last);
    for (int i = 0; i < 4; ++i) {
        const int d = i % 2;
        const int end = i / 2;
        ends[i] = first[d] + (end - FIRST_PROBE) / (LAST_PROBE - FIRST_PROBE) * (last[d] - first[d]);
        if (chart->period[d] == 0)
            ends[i] = clamp(ends[i], chart->domain[d][0], chart->domain[d][1]);
    }
    const double low = curve_low(context->curve);
    const double high = curve_high(context->curve);
    const ssi_spline line = {2, 1, 2, (const double[]){low, low, high, high}, ends, NULL};
    const double allowed = FIT_SHARE * chart->tolerance + LOOSE_ALLOWANCE * context->worst;
    *gap = ssi_pcurve_gap(chart, context->curve, &line, allowed);
    return *gap <= SAMPLING_EXCESS * allowed;
}

bool ssi_pcurve_project(arena *memory, const surface_chart *chart, const ssi_spline *curve, double pole_reach,
                        const double *near, pcurve_fit *fit)
{
    if (chart_is_plane(chart))
        return project_on_plane(memory, chart, curve, fit);
    projection context = {chart, curve, pole_reach, {near ? near[0] : 0, near ? near[1] : 0}, 0};
    if (near)
        walk(&context, 0, FIRST_PROBE, context.start);
    else
        context.worst =
            ssi_chart_invert(chart, curve_point(curve, curve_parameter(curve, FIRST_PROBE)), context.start);
    double ends[4];
    if (find_linear(&context, context.start, ends, &fit->gap)) {
        if (!ssi_spline_segment(memory, 2, ends, ends + 2, curve_low(curve), curve_high(curve), &fit->curve))
            return false;
    } else {
        const double first_span =
            (curve->knots[curve->degree + 1] - curve_low(curve)) / (curve_high(curve) - curve_low(curve));
        walk(&context, FIRST_PROBE, FIRST_PROBE * first_span, context.start);
        const node_source source = {&context, 2, sample_feet, miss_curve};
        if (!ssi_interpolate(memory, &source, curve, &fit->curve, &fit->gap))
            return false;
        for (int end = 0; end < 2; ++end)
            fit->gap = greater(fit->gap, miss_curve(&context, curve_parameter(curve, end),
                                                    curve_end(&fit->curve.spline, end)));
        fit->gap = SAMPLING_EXCESS * greater(fit->gap, context.worst);
    }
    straighten(chart, curve, fit);
    fit->straight = ssi_pcurve_is_straight(&fit->curve.spline);
    return true;
}
