/* Makes a ring continuous in the chart's plane: strands are moved by periods until they meet, small gaps are
 * closed, and where the ring passes a pole a strand is added along the pole's side. */
#include "kernel/base/error.h"
#include "kernel/base/limits.h"
#include "kernel/brep/build/face_context.h"
#include "kernel/curve/spline.h"

/* A gap of this share of the domain is not closed by moving ends, but bridged. */
#define WIDE_GAP 0.02
/* Two strands that leave a pole within this share of a turn leave it the same way. */
#define SAME_WAY 1e-4
/* Within this share they may form a cusp, and are compared at about this share of their domains. */
#define CUSP_WAY 1e-2
#define CUSP_SHARE 0.125

enum {
    CUSP_BISECTIONS = 20
};

static bool is_constant(const strand *step, int direction)
{
    return step->fit.straight && strand_corner(step, 0)[direction] == strand_corner(step, 1)[direction];
}

/* Joins two strands in one coordinate, where `next` lies `offset` further on. A parameter line stays one. */
static void meet(strand *last, strand *next, int direction, double offset)
{
    const double ends[2] = {strand_corner(last, 1)[direction], strand_corner(next, 0)[direction] - offset};
    const bool constant[2] = {is_constant(last, direction), is_constant(next, direction)};
    const double value = constant[0] == constant[1] ? (ends[0] + ends[1]) / 2 : ends[constant[1]];
    ssi_strand_set_corner(last, 1, direction, value);
    ssi_strand_set_corner(next, 0, direction, value + offset);
}

int ssi_strand_end_pole(const face_context *context, const strand *step)
{
    return ssi_chart_pole_near(&context->chart,
                               context_vertex(context, ssi_builder_root(context->builder, step->ends[1])),
                               context->pole_reach);
}

/* A strand's point at a share of its domain from the loop's way in (end 0) or out. */
static void point_from_end(const strand *step, int end, double share, double uv[2])
{
    const ssi_spline *pcurve = &step->fit.curve.spline;
    ssi_spline_evaluate(pcurve, curve_parameter(pcurve, (end != 0) != step->reversed ? 1 - share : share), uv,
                        NULL);
}

/* How much further apart round a pole two strands are a little way from it, at one distance, than at it. */
static double spread_from_pole(const face_context *context, int pole, const strand *last, const strand *next)
{
    const int across = pole / 2;
    const double level = context->chart.domain[across][pole % 2];
    const strand *steps[2] = {next, last};
    double uv[2];
    double reach = HUGE_VAL;
    for (int end = 0; end < 2; ++end) {
        point_from_end(steps[end], end, CUSP_SHARE, uv);
        reach = lesser(reach, fabs(uv[across] - level));
    }
    double spread = 0;
    for (int end = 0; end < 2; ++end) {
        double range[2] = {0, CUSP_SHARE};
        for (int i = 0; i < CUSP_BISECTIONS; ++i) {
            point_from_end(steps[end], end, (range[0] + range[1]) / 2, uv);
            range[fabs(uv[across] - level) > reach] = (range[0] + range[1]) / 2;
        }
        spread += (end ? -1 : 1) * (uv[1 - across] - strand_corner(steps[end], end)[1 - across]);
    }
    return spread;
}

/* The directions in which loose edges leave a cusp may cross, so there the way that they part decides.
 * Two strands that leave a pole the same way enclose a whole turn, unless they merely touch there. */
double ssi_way_along_pole(const face_context *context, int pole, const strand *last, const strand *next)
{
    const int along = 1 - pole / 2;
    const double period = context->chart.period[along];
    const double sense = (pole / 2 == 0) == (pole % 2 == 1) ? 1 : -1;
    const double way = sense * (strand_corner(next, 0)[along] - strand_corner(last, 1)[along]);
    const double beyond_turns = way - period * round(way / period);
    if (fabs(beyond_turns) < CUSP_WAY * period) {
        const double parting = beyond_turns + sense * spread_from_pole(context, pole, last, next);
        if (fabs(parting) > SAME_WAY * period)
            return sense * (beyond_turns + (parting < 0 ? period : 0));
    }
    if (fabs(beyond_turns) > SAME_WAY * period)
        return sense * (way - period * floor(way / period));
    const bool doubled = last->edge == next->edge || (last->fit.straight && next->fit.straight) ||
                         (context->input->sense != SSI_LOOPS_BY_FACE && fabs(way) > period / 2);
    return sense * (beyond_turns +
                    (doubled && beyond_turns <= ANGLE_SLACK + last->fit.gap + next->fit.gap ? period : 0));
}

/* Whether the straight way between two corners is long in the chart. */
static bool is_wide(const surface_chart *chart, const double from[2], const double to[2])
{
    for (int d = 0; d < 2; ++d)
        if (fabs(to[d] - from[d]) > WIDE_GAP * (chart->domain[d][1] - chart->domain[d][0]))
            return true;
    return false;
}

static ssi_status bridge(face_context *context, const strand *last, const double to[2], strand_list *linked)
{
    const double *from = strand_corner(last, 1);
    const vec3 place = ssi_chart_point(&context->chart, from);
    const vec3 middle =
        ssi_chart_point(&context->chart, (const double[]){(from[0] + to[0]) / 2, (from[1] + to[1]) / 2});
    if (distance(middle, place) > WIDE_GAP * context->size + context->pole_reach)
        return ssi_fail_at(context->error, SSI_BAD_INPUT, place,
                           "a loop jumps to another part of the surface at (%g, %g, %g)", place.x, place.y,
                           place.z);
    strand step;
    return ssi_strand_along_pole(context, from, to, last->ends[1], &step) &&
                   ARRAY_PUSH(context->scratch, *linked, step)
               ? SSI_OK
               : SSI_NO_MEMORY;
}

/* Links the last strand of the list to the next, and writes how far the next must still be moved. */
static ssi_status link_pair(face_context *context, ring *loop, strand_list *linked, strand *next,
                            double shift[2])
{
    const surface_chart *chart = &context->chart;
    strand *last = &linked->items[linked->count - 1];
    const int pole = ssi_strand_end_pole(context, last);
    double to[2];
    for (int d = 0; d < 2; ++d) {
        const double from = strand_corner(last, 1)[d];
        const double own = strand_corner(next, 0)[d];
        const bool round_pole = pole >= 0 && d != pole / 2 && chart->period[d] > 0;
        shift[d] = chart_shift(chart, d, own,
                               from + (round_pole ? ssi_way_along_pole(context, pole, last, next) : 0));
        to[d] = own + shift[d];
    }
    if (pole >= 0) {
        const int across = pole / 2;
        const int along = 1 - across;
        loop->touches_pole = true;
        to[across] = chart->domain[across][pole % 2];
        ssi_strand_set_corner(last, 1, across, to[across]);
        ssi_strand_set_corner(next, 0, across, to[across]);
        if (fabs(to[along] - strand_corner(last, 1)[along]) > ssi_strand_slack(context, last, along))
            return bridge(context, last, to, linked);
    } else if (is_wide(chart, strand_corner(last, 1), to)) {
        return bridge(context, last, to, linked);
    }
    for (int d = 0; d < 2; ++d)
        meet(last, next, d, -shift[d]);
    return SSI_OK;
}

/* The direction across the pole or closed direction from which areas are measured, and its level. */
static int area_direction(const surface_chart *chart, const ring *loop, double *level)
{
    int direction = chart->period[0] == 0 && chart->period[1] > 0 ? 0 : 1;
    if (loop->winding[0] == 0 && loop->winding[1] != 0)
        direction = 0;
    const chart_pole *poles = chart->poles[direction];
    const bool winds = loop->winding[0] != 0 || loop->winding[1] != 0;
    *level = winds ? 0 : loop->box[direction][0];
    if (winds && poles[0].exists != poles[1].exists)
        *level = chart->domain[direction][poles[1].exists];
    return direction;
}

static void measure_ring(const surface_chart *chart, ring *loop)
{
    box3 box = ssi_spline_box(&loop->strands.items[0].fit.curve.spline);
    for (size_t i = 1; i < loop->strands.count; ++i)
        box = box_union(box, ssi_spline_box(&loop->strands.items[i].fit.curve.spline));
    box_to_ranges(box, loop->box);
    double level = 0;
    const int direction = area_direction(chart, loop, &level);
    loop->area = 0;
    for (size_t i = 0; i < loop->strands.count; ++i) {
        const strand *step = &loop->strands.items[i];
        loop->area += (step->reversed ? -1 : 1) *
                      ssi_pcurve_sweep(&step->fit.curve.spline, step->fit.straight, direction, level);
    }
}

ssi_status ssi_ring_link(face_context *context, ring *loop)
{
    strand_list linked = {0};
    double shift[2] = {0, 0};
    for (size_t i = 0; i < loop->strands.count; ++i) {
        strand step = loop->strands.items[i];
        if (step.edge == SSI_NO_INDEX)
            continue;
        const ssi_status status = linked.count ? link_pair(context, loop, &linked, &step, shift) : SSI_OK;
        if (status != SSI_OK)
            return status;
        for (int d = 0; d < 2; ++d)
            ssi_strand_shift(&step, d, shift[d]);
        if (!context_passes(context, &step.fit.curve.spline) || !ARRAY_PUSH(context->scratch, linked, step))
            return SSI_NO_MEMORY;
    }
    if (linked.count == 0)
        return SSI_OK;
    strand first = linked.items[0];
    const ssi_status status = link_pair(context, loop, &linked, &first, shift);

    loop->strands = linked;
    for (int d = 0; d < 2; ++d) {
        linked.items[0].moved[d] += first.moved[d];
        const double turns = shift[d] == 0 ? 0 : round(shift[d] / context->chart.period[d]);
        if (!(fabs(turns) <= MOST_SEAM_CROSSINGS))
            return ssi_fail(context->error, SSI_BAD_INPUT,
                            "a loop goes round the surface %g times; the limit is %d", fabs(turns),
                            MOST_SEAM_CROSSINGS);
        loop->winding[d] = (int)turns;
    }
    measure_ring(&context->chart, loop);
    return status;
}
