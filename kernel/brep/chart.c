#include "kernel/brep/chart.h"

#include "kernel/base/geometry_check.h"

/* However loosely a surface closes, a side that is longer than this share of its width is no pole. */
#define POLE_SLOP 1e-4

enum {
    STEPS_PER_POINT = 8, /* For the watch. */
    LINE_SAMPLES = 8     /* Along a line across the domain. */
};

static double into_domain(const surface_chart *chart, int direction, double value)
{
    const double *range = chart->domain[direction];
    const double period = chart->period[direction];
    if (period > 0 && (value < range[0] || value > range[1]))
        value -= period * floor((value - range[0]) / period);
    return clamp(value, range[0], range[1]);
}

void ssi_chart_jet(const surface_chart *chart, const double uv[2], int order, surface_jet *jet)
{
    const ssi_surface *surface = chart->surface;
    const double held[2] = {into_domain(chart, 0, uv[0]), into_domain(chart, 1, uv[1])};
    (void)watch_goes_on(chart->hook, STEPS_PER_POINT + (surface ? (size_t)surface_net_size(surface) : 0));
    if (!surface) {
        ssi_analytic_evaluate(&chart->form, held, order, jet);
        return;
    }
    const int span[2] = {ssi_axis_span(&surface->axes[0], held[0]),
                         ssi_axis_span(&surface->axes[1], held[1])};
    surface->evaluate(surface, span, held, order, jet);
    jet->point = add(jet->point, surface->origin);
}

vec3 ssi_chart_point(const surface_chart *chart, const double uv[2])
{
    surface_jet jet;
    ssi_chart_jet(chart, uv, 0, &jet);
    return jet.point;
}

/* The point at a share of direction d, on the line where the other parameter is at a share `across`. */
static vec3 point_at_shares(const surface_chart *chart, int direction, double along, double across)
{
    double uv[2];
    for (int d = 0; d < 2; ++d)
        uv[d] = chart->domain[d][0] +
                (d == direction ? along : across) * (chart->domain[d][1] - chart->domain[d][0]);
    return ssi_chart_point(chart, uv);
}

static box3 line_box(const surface_chart *chart, int direction, double across)
{
    box3 box = box_of_point(point_at_shares(chart, direction, 0, across));
    for (int i = 1; i < LINE_SAMPLES; ++i)
        box = box_with_point(box, point_at_shares(chart, direction, i / (LINE_SAMPLES - 1.0), across));
    return box;
}

static bool sides_meet(const surface_chart *chart, int direction, double reach)
{
    for (int i = 0; i < LINE_SAMPLES; ++i) {
        const double across = i / (LINE_SAMPLES - 1.0);
        if (distance(point_at_shares(chart, direction, 0, across),
                     point_at_shares(chart, direction, 1, across)) > reach)
            return false;
    }
    return true;
}

/* How near points must be to count as one, on lines along a direction. */
static double reach_along(const surface_chart *chart, int direction, double slop)
{
    const double width = box_diagonal(line_box(chart, direction, 0.5));
    return lesser(greater(chart->tolerance, slop * width), width / LINE_SAMPLES);
}

static void find_poles(surface_chart *chart, int along, double reach)
{
    for (int side = 0; side < 2; ++side) {
        if (distance(point_at_shares(chart, along, 0, side), point_at_shares(chart, along, 1, side)) > reach)
            continue;
        const box3 box = line_box(chart, along, side);
        if (box_diagonal(box) <= reach)
            chart->poles[1 - along][side] = (chart_pole){true, box_middle(box), box_diagonal(box)};
    }
}

static double find_period(const surface_chart *chart, int direction, double slop)
{
    const double width = chart->domain[direction][1] - chart->domain[direction][0];
    if (chart->poles[direction][0].exists)
        return 0;
    if (chart->surface->axes[direction].angular)
        return width > FULL_TURN - ANGLE_SLACK ? width : 0;
    return sides_meet(chart, direction, reach_along(chart, direction, slop)) ? width : 0;
}

surface_chart ssi_chart_of_surface(const ssi_surface *surface, double tolerance, double slop)
{
    surface_chart chart = {.surface = surface, .tolerance = tolerance};
    ssi_surface_domain(surface, chart.domain);
    const analytic_form *form = ssi_surface_analytic_form(surface);
    if (!form || form->type != SSI_PLANE) {
        for (int along = 0; along < (form ? 1 : 2) && !(form && form->type == SSI_CYLINDER); ++along)
            find_poles(&chart, along, reach_along(&chart, along, form ? 0 : lesser(slop, POLE_SLOP)));
        const double period[2] = {find_period(&chart, 0, slop),
                                  form && !surface->axes[1].angular ? 0 : find_period(&chart, 1, slop)};
        chart.period[0] = period[0];
        chart.period[1] = period[1];
    }
    if (form) {
        chart.surface = NULL;
        chart.form = *form;
        chart.form.centre = add(form->centre, surface->origin);
    }
    return chart;
}

static void set_pole(surface_chart *chart, int side, double v)
{
    chart->domain[1][side] = v;
    const double height = chart->form.type == SSI_CONE ? v : chart->form.tube * sin(v);
    chart->poles[1][side] =
        (chart_pole){true, add_scaled(chart->form.centre, height, chart->form.frame.z), 0};
}

surface_chart ssi_chart_of_form(const analytic_form *form, double v, double tolerance)
{
    surface_chart chart = {
        .form = *form, .domain = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}}, .tolerance = tolerance};
    if (form->type == SSI_PLANE)
        return chart;
    chart.domain[0][0] = 0;
    chart.domain[0][1] = chart.period[0] = FULL_TURN;
    if (form->type == SSI_CONE && form->slope != 0) {
        const double apex = -form->radius / form->slope;
        set_pole(&chart, v < apex, apex);
    } else if (form->type == SSI_TORUS && form->radius - form->tube > tolerance) {
        chart.domain[1][0] = 0;
        chart.domain[1][1] = chart.period[1] = FULL_TURN;
    } else if (form->type == SSI_TORUS || form->type == SSI_SPHERE) {
        const double crossing = acos(greater(-form->radius / form->tube, -1));
        const bool inner = form->type == SSI_TORUS && form->radius + form->tube * cos(v) < -tolerance;
        const double turns =
            form->type == SSI_TORUS ? FULL_TURN * round((v - inner * SSI_PI) / FULL_TURN) : 0;
        set_pole(&chart, 0, turns + (inner ? crossing : -crossing));
        set_pole(&chart, 1, turns + (inner ? FULL_TURN - crossing : crossing));
    }
    return chart;
}

/* The turn of an angle that lies nearest to `near`, or in an open direction to the domain, and held there. */
static double settle_angle(const surface_chart *chart, int direction, double angle, double near)
{
    if (chart->period[direction] > 0)
        return angle + chart_shift(chart, direction, angle, near);
    const double *range = chart->domain[direction];
    if (range[1] - range[0] < FULL_TURN - ANGLE_SLACK)
        near = (range[0] + range[1]) / 2;
    return clamp(angle + FULL_TURN * round((near - angle) / FULL_TURN), range[0], range[1]);
}

/* The foot on the profile, in the half plane of the point (sign 1) or the one opposite to it (sign -1). */
static double invert_turned(const surface_chart *chart, vec3 local, double sign, double uv[2])
{
    const analytic_form *form = &chart->form;
    const double reach = sqrt(square(local.x) + square(local.y));
    const double out = sign * reach - form->radius;
    double angle = uv[0];
    if (reach > 0) {
        angle = atan2(sign * local.y, sign * local.x);
        uv[0] = settle_angle(chart, 0, angle, uv[0]);
    }
    double miss[2];
    if (form->type == SSI_CYLINDER || form->type == SSI_CONE) {
        uv[1] = clamp((local.z + out * form->slope) / (1 + square(form->slope)), chart->domain[1][0],
                      chart->domain[1][1]);
        miss[0] = out - form->slope * uv[1];
        miss[1] = local.z - uv[1];
    } else {
        const double side = copysign(1, form->tube);
        uv[1] = settle_angle(chart, 1, atan2(side * local.z, side * out), uv[1]);
        miss[0] = out - form->tube * cos(uv[1]);
        miss[1] = local.z - form->tube * sin(uv[1]);
    }
    const double held_back = chart->period[0] > 0 ? 0 : reach * remainder(uv[0] - angle, FULL_TURN);
    return sqrt(square(miss[0]) + square(miss[1]) + square(held_back));
}

static double invert_form(const surface_chart *chart, vec3 point, double uv[2])
{
    const axis_frame *frame = &chart->form.frame;
    const vec3 arm = sub(point, chart->form.centre);
    const vec3 local = {dot(arm, frame->x), dot(arm, frame->y), dot(arm, frame->z)};
    if (chart->form.type == SSI_PLANE) {
        uv[0] = into_domain(chart, 0, local.x);
        uv[1] = into_domain(chart, 1, local.y);
        return distance(local, (vec3){uv[0], uv[1], 0});
    }
    double other[2] = {uv[0], uv[1]};
    const double gap = invert_turned(chart, local, 1, uv);
    if (gap <= chart->tolerance)
        return gap;
    const double other_gap = invert_turned(chart, local, -1, other);
    if (other_gap >= gap)
        return gap;
    uv[0] = other[0];
    uv[1] = other[1];
    return other_gap;
}

static surface_inversion inversion_of(const surface_chart *chart)
{
    return (surface_inversion){
        chart->surface, chart->tolerance, {chart->period[0] > 0, chart->period[1] > 0}, chart->hook};
}

double ssi_chart_descend(const surface_chart *chart, vec3 point, double uv[2])
{
    const surface_inversion inversion = inversion_of(chart);
    return chart->surface ? ssi_surface_descend(&inversion, point, uv) : invert_form(chart, point, uv);
}

double ssi_chart_invert(const surface_chart *chart, vec3 point, double uv[2])
{
    for (int d = 0; d < 2; ++d)
        uv[d] = isfinite(chart->domain[d][0] + chart->domain[d][1])
                    ? (chart->domain[d][0] + chart->domain[d][1]) / 2
                    : 0;
    const surface_inversion inversion = inversion_of(chart);
    return chart->surface ? ssi_surface_invert(&inversion, point, uv) : invert_form(chart, point, uv);
}

int ssi_chart_pole_near(const surface_chart *chart, vec3 point, double reach)
{
    for (int i = 0; i < 4; ++i) {
        const chart_pole *pole = &chart->poles[i / 2][i % 2];
        if (pole->exists && distance(pole->point, point) <= reach + pole->spread)
            return i;
    }
    return -1;
}
