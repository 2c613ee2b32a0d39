#include "modeling/fillet/cuts.h"

#include "kernel/brep/pcurve.h"
#include "kernel/curve/spline.h"

/* A cut keeps its left. Along n0 x n1 and seen from the ball, the part to keep is to the right on the first
 * support and to the left on the second. */
bool ssi_fillet_cut_along(cutting *work, const ssi_spline *curve, const ssi_spline *pcurve, bool against)
{
    curve_draft copies[2];
    if (!ssi_spline_copy(&work->memory, curve, &copies[0]) ||
        !ssi_spline_copy(&work->memory, pcurve, &copies[1]))
        return false;
    const bool keep_left = (work->side == 1) == (work->fillet->sides[work->side] == SSI_BALL_IN_FRONT);
    if (keep_left == against) {
        ssi_spline_reverse(&copies[0]);
        ssi_spline_reverse(&copies[1]);
    }
    return ARRAY_PUSH(&work->memory, work->cuts,
                      (ssi_cut){(size_t)work->side, copies[0].spline, copies[1].spline});
}

bool ssi_fillet_cut_pcurve(cutting *work, const ssi_spline *pcurve, bool against)
{
    lifted_curve lifted;
    if (!ssi_pcurve_lift(&work->memory, &work->chart, work->face->definition, pcurve, &lifted))
        return false;
    return box_diagonal(ssi_spline_box(&lifted.curve.spline)) <= fillet_sewing_gap(work->fillet) ||
           ssi_fillet_cut_along(work, &lifted.curve.spline, &lifted.fit.curve.spline,
                                lifted.reversed != against);
}

bool ssi_fillet_cut_segment(cutting *work, vec3 from, vec3 to)
{
    curve_draft segment;
    return distance(from, to) == 0 || (ssi_spline_segment(&work->memory, 2, (const double[]){from.x, from.y},
                                                          (const double[]){to.x, to.y}, 0, 1, &segment) &&
                                       ssi_fillet_cut_pcurve(work, &segment.spline, false));
}

vec3 ssi_fillet_border_along(const cutting *work, vec3 from, vec3 direction)
{
    const double(*domain)[2] = work->chart.domain;
    const double u = direction.x != 0 ? (domain[0][direction.x > 0] - from.x) / direction.x : HUGE_VAL;
    const double v = direction.y != 0 ? (domain[1][direction.y > 0] - from.y) / direction.y : HUGE_VAL;
    const vec3 end = add_scaled(from, greater(lesser(u, v), 0), direction);
    return (vec3){clamp(end.x, domain[0][0], domain[0][1]), clamp(end.y, domain[1][0], domain[1][1]), 0};
}

bool ssi_fillet_cut_bridge(cutting *work, vec3 from, vec3 to)
{
    const surface_chart *chart = &work->chart;
    const vec3 shift = {chart_shift(chart, 0, to.x, from.x), chart_shift(chart, 1, to.y, from.y), 0};
    const vec3 step = sub(add(to, shift), from);
    if (!passes_seam(chart, add(to, shift), SEAM_WAVER))
        return ssi_fillet_cut_segment(work, from, held_in_domain(chart, add(to, shift)));
    if (!passes_seam(chart, sub(from, shift), SEAM_WAVER))
        return ssi_fillet_cut_segment(work, held_in_domain(chart, sub(from, shift)), to);
    return ssi_fillet_cut_segment(work, from, ssi_fillet_border_along(work, from, step)) &&
           ssi_fillet_cut_segment(work, ssi_fillet_border_along(work, to, scale(step, -1)), to);
}

bool ssi_fillet_end_is_loose(const cutting *work, const ssi_blend *blend, int end)
{
    const ssi_fillet *fillet = work->fillet;
    const vec3 tip = curve_end(&blend->contacts[work->side], end);
    for (size_t i = 0; i < fillet->blends.count; ++i)
        if (distance(curve_end(&fillet->blends.items[i].contacts[work->side], !end), tip) <=
            fillet_sewing_gap(fillet))
            return false;
    return true;
}
