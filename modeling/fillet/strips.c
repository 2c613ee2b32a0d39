/* The strip of a support that a blend covers, as seen along the support's normal. Its far side is the shadow
 * of the other contact curve. Its outline is closed, so it divides any support. */
#include "kernel/curve/interpolate.h"
#include "modeling/fillet/cuts.h"

enum {
    SAMPLES_PER_SPAN = 8,
    BISECTIONS = 52
};

/* Of the radius. Nothing has to meet the far side, so it need only look right. */
static const double SHADOW_ACCURACY = 1e-3;

typedef struct shadow {
    const cutting *work;
    const ssi_blend *blend;
} shadow;

/* In the unrolled domain, where it may lie beyond a seam. */
static vec3 shadow_at(const shadow *cast, double t)
{
    const int side = cast->work->side;
    const vec3 contact = curve_point(&cast->blend->contacts[side], t);
    const vec3 other = curve_point(&cast->blend->contacts[1 - side], t);
    const vec3 normal = unit(sub(curve_point(&cast->blend->spine, t), contact));
    double uv[2];
    ssi_spline_evaluate(&cast->blend->pcurves[side], t, uv, NULL);
    (void)ssi_chart_descend(&cast->work->chart, add_scaled(other, dot(sub(contact, other), normal), normal),
                            uv);
    return (vec3){uv[0], uv[1], 0};
}

static double sample_shadow(void *user, const double t[NODE_COUNT], bool first, vec3 values[NODE_COUNT])
{
    const shadow *cast = user;
    for (int k = first ? 0 : 1; k < NODE_COUNT; ++k)
        values[k] = shadow_at(cast, t[k]);
    return SHADOW_ACCURACY * cast->work->fillet->radius;
}

static double miss_shadow(void *user, double t, vec3 value)
{
    const shadow *cast = user;
    const vec3 wanted = shadow_at(cast, t);
    return distance(ssi_chart_point(&cast->work->chart, (const double[]){value.x, value.y}),
                    ssi_chart_point(&cast->work->chart, (const double[]){wanted.x, wanted.y}));
}

/* The whole periods that bring a point into the domain. */
static vec3 shift_home(const surface_chart *chart, vec3 point)
{
    return (vec3){chart_shift(chart, 0, point.x, (chart->domain[0][0] + chart->domain[0][1]) / 2),
                  chart_shift(chart, 1, point.y, (chart->domain[1][0] + chart->domain[1][1]) / 2), 0};
}

/* Where the curve, moved by `shift`, leaves the domain between two parameters. */
static double find_seam(const surface_chart *chart, const ssi_spline *curve, vec3 shift, double from,
                        double to)
{
    for (int i = 0; i < BISECTIONS; ++i) {
        const double middle = (from + to) / 2;
        if (passes_seam(chart, add(curve_point(curve, middle), shift), 0))
            to = middle;
        else
            from = middle;
    }
    return from;
}

static bool cut_part(cutting *work, const ssi_spline *curve, vec3 shift, double from, double to)
{
    curve_draft part;
    if (!(from < to))
        return true;
    if (!ssi_spline_part(&work->memory, curve, from, to, &part))
        return false;
    for (size_t i = 0; i < part.spline.count; ++i) {
        const vec3 point = add(curve_control(&part.spline, i), shift);
        draft_set(&part, i,
                  i == 0 || i + 1 == part.spline.count ? held_in_domain(&work->chart, point) : point, 1);
    }
    return ssi_fillet_cut_pcurve(work, &part.spline, true);
}

static bool cut_between_seams(cutting *work, const ssi_spline *curve)
{
    const size_t samples = SAMPLES_PER_SPAN * ssi_spline_span_count(curve);
    double from = curve_low(curve);
    vec3 shift = shift_home(&work->chart, curve_end(curve, 0));
    for (size_t i = 1; i <= samples; ++i) {
        const double t = curve_parameter(curve, (double)i / (double)samples);
        if (!passes_seam(&work->chart, add(curve_point(curve, t), shift), SEAM_WAVER))
            continue;
        const double seam = find_seam(&work->chart, curve, shift,
                                      curve_parameter(curve, (double)(i - 1) / (double)samples), t);
        if (!cut_part(work, curve, shift, from, seam))
            return false;
        from = seam;
        shift = shift_home(&work->chart, curve_point(curve, t));
    }
    return cut_part(work, curve, shift, from, curve_high(curve));
}

bool ssi_fillet_cut_strip(cutting *work, const ssi_blend *blend)
{
    shadow cast = {work, blend};
    const node_source source = {&cast, 2, sample_shadow, miss_shadow};
    curve_draft far_side;
    double miss = 0;
    if (!ssi_interpolate(&work->memory, &source, &blend->spine, &far_side, &miss) ||
        !cut_between_seams(work, &far_side.spline))
        return false;
    for (int end = 0; end < 2; ++end) {
        const vec3 corner = curve_end(&far_side.spline, end);
        const vec3 tips[2] = {add(corner, shift_home(&work->chart, corner)),
                              curve_end(&blend->pcurves[work->side], end)};
        if (ssi_fillet_end_is_loose(work, blend, end) && !ssi_fillet_cut_bridge(work, tips[end], tips[!end]))
            return false;
    }
    return true;
}
