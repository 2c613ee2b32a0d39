/* Points of an offset, also where the base's Su x Sv vanishes and the normal is a limit. */
#include "kernel/surface/offset.h"

/* Su x Sv has vanished on a border where it is this share of its value in the middle of the span. */
#define VANISHED_SHARE 1e-6
/* As a share of the span. A narrower band magnifies round-off, and a wider one the truncation error; here
 * both turn the normal by about 1e-12. */
#define BAND_WIDTH (1.0 / 512)
/* One span of a caller's surface holds the shape of many patches. */
#define CALLERS_BAND_WIDTH (BAND_WIDTH / 8)
/* Su x Sv is round-off below this share of |Su|^2 + |Sv|^2, in the patch's own parameters. */
#define LOST_NORMAL 1e-12
/* From a lone point without a normal, this share of the way to the middle of the patch. */
#define NUDGE 1e-8

enum {
    BAND_NODES = 6
};

typedef struct normal_jet {
    vec3 normal, du, dv;
} normal_jet;

/* N' = (n' - (N.n') N) / |n|. */
static normal_jet normalised(normal_jet n)
{
    const double length = norm(n.normal);
    const double inverse = length > 0 ? 1 / length : 0;
    const vec3 normal = scale(n.normal, inverse);
    return (normal_jet){normal, scale(add_scaled(n.du, -dot(normal, n.du), normal), inverse),
                        scale(add_scaled(n.dv, -dot(normal, n.dv), normal), inverse)};
}

/* Of Su x Sv. The base's jet has one order more than is asked for here. */
static normal_jet unit_normal(const surface_jet *base, int order)
{
    normal_jet product = {.normal = cross(base->du, base->dv)};
    if (order > 0) {
        product.du = add(cross(base->duu, base->dv), cross(base->du, base->duv));
        product.dv = add(cross(base->duv, base->dv), cross(base->du, base->dvv));
    }
    return normalised(product);
}

/* The normal at uv, where the base has this jet, or next to uv if it has none there. */
static normal_jet direct_normal(const ssi_surface *base, const int span[2], const double uv[2], int order,
                                const surface_jet *jet)
{
    const joint *u = base->axes[0].joints + span[0];
    const joint *v = base->axes[1].joints + span[1];
    const vec3 du = scale(jet->du, u[1].at - u[0].at);
    const vec3 dv = scale(jet->dv, v[1].at - v[0].at);
    const vec3 product = cross(du, dv);
    if (dot(product, product) > square(LOST_NORMAL * (dot(du, du) + dot(dv, dv))))
        return unit_normal(jet, order);
    const double beside[2] = {uv[0] + NUDGE * ((u[0].at + u[1].at) / 2 - uv[0]),
                              uv[1] + NUDGE * ((v[0].at + v[1].at) / 2 - uv[1])};
    surface_jet moved;
    base->evaluate(base, span, beside, order + 1, &moved);
    return unit_normal(&moved, order);
}

/* Weights on parameters of one direction that give the value at t. Outside a band that is t itself. */
typedef struct stencil {
    int count;
    double at[BAND_NODES];
    double weights[BAND_NODES];
} stencil;

/* Lagrange's polynomial through the points 1, 2, ... band widths from the border. The step is signed. */
static void extrapolate(double border, double step, double t, stencil *rule)
{
    const double x = (t - border) / step - 1;
    rule->count = BAND_NODES;
    for (int i = 0; i < BAND_NODES; ++i) {
        rule->at[i] = border + (i + 1) * step;
        rule->weights[i] = 1;
        for (int k = 0; k < BAND_NODES; ++k)
            if (k != i)
                rule->weights[i] *= (x - k) / (i - k);
    }
}

static void choose_stencil(const offset_form *form, int direction, int span, double t, stencil *rule)
{
    const surface_axis *axis = &form->base.axes[direction];
    const double *band = form->band[direction];
    if (band[0] > 0 && span == 0 && t < axis_low(axis) + band[0]) {
        extrapolate(axis_low(axis), band[0], t, rule);
    } else if (band[1] > 0 && span == axis->spans - 1 && t > axis_high(axis) - band[1]) {
        extrapolate(axis_high(axis), -band[1], t, rule);
    } else {
        rule->count = 1;
        rule->at[0] = t;
        rule->weights[0] = 1;
    }
}

static normal_jet blended_normal(const ssi_surface *base, const int span[2], const stencil rules[2],
                                 int order)
{
    normal_jet sum = {0};
    for (int i = 0; i < rules[0].count; ++i) {
        for (int j = 0; j < rules[1].count; ++j) {
            const double uv[2] = {rules[0].at[i], rules[1].at[j]};
            const double weight = rules[0].weights[i] * rules[1].weights[j];
            surface_jet jet;
            base->evaluate(base, span, uv, order + 1, &jet);
            const normal_jet node = direct_normal(base, span, uv, order, &jet);
            sum = (normal_jet){add_scaled(sum.normal, weight, node.normal),
                               add_scaled(sum.du, weight, node.du), add_scaled(sum.dv, weight, node.dv)};
        }
    }
    /* Where the normal swings within the band, extrapolation would not keep its length. */
    return normalised(sum);
}

void ssi_offset_evaluate(const ssi_surface *surface, const int span[2], const double uv[2], int order,
                         surface_jet *jet)
{
    const offset_form *form = surface->form;
    const ssi_surface *base = &form->base;
    const int exact_order = order < 1 ? 0 : 1;
    stencil rules[2];
    choose_stencil(form, 0, span[0], uv[0], &rules[0]);
    choose_stencil(form, 1, span[1], uv[1], &rules[1]);
    base->evaluate(base, span, uv, exact_order + 1, jet);
    const normal_jet normal = rules[0].count + rules[1].count > 2
                                  ? blended_normal(base, span, rules, exact_order)
                                  : direct_normal(base, span, uv, exact_order, jet);
    jet->point = add_scaled(jet->point, form->distance, normal.normal);
    jet->du = add_scaled(jet->du, form->distance, normal.du);
    jet->dv = add_scaled(jet->dv, form->distance, normal.dv);
    if (order > 1)
        ssi_source_differentiate(surface, span, uv, jet);
}

/* |Su x Sv| at a patch's own parameters, of which s is along `direction`. */
static double area_rate(const ssi_surface *base, int direction, const int span[2], double s, double t)
{
    const double uv[2] = {ssi_axis_parameter(&base->axes[0], span[0], direction == 0 ? s : t),
                          ssi_axis_parameter(&base->axes[1], span[1], direction == 0 ? t : s)};
    surface_jet jet;
    base->evaluate(base, span, uv, 1, &jet);
    return norm(cross(jet.du, jet.dv));
}

static bool border_is_singular(const ssi_surface *base, int direction, int end)
{
    static const double off_centre[2] = {0.31, 0.77};
    int span[2];
    span[direction] = end ? base->axes[direction].spans - 1 : 0;
    for (int beside = 0; beside < base->axes[1 - direction].spans; ++beside) {
        span[1 - direction] = beside;
        for (int i = 0; i < 2; ++i)
            if (area_rate(base, direction, span, end, off_centre[i]) >
                VANISHED_SHARE * area_rate(base, direction, span, 0.5, off_centre[i]))
                return false;
    }
    return true;
}

void ssi_offset_find_bands(offset_form *form)
{
    const double share = form->base.nets ? BAND_WIDTH : CALLERS_BAND_WIDTH;
    for (int direction = 0; direction < 2; ++direction) {
        const surface_axis *axis = &form->base.axes[direction];
        for (int end = 0; end < 2; ++end) {
            const joint *span = axis->joints + (end ? axis->spans - 1 : 0);
            form->band[direction][end] =
                border_is_singular(&form->base, direction, end) ? share * (span[1].at - span[0].at) : 0;
        }
    }
}
