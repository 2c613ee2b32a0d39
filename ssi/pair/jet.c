#include "ssi/pair/jet.h"

#include <float.h>

enum {
    MAX_PROJECTION_STEPS = 16
};

vec3 ssi_place_point(pair_context *ctx, const place *at, int side)
{
    const ssi_surface *surface = ctx->surface[side];
    const int first = 2 * side;
    surface_jet jet;
    surface->evaluate(surface, &at->span[first], &at->uv[first], 0, &jet);
    ++ctx->statistics.evaluations;
    return add(jet.point, ctx->shift[side]);
}

void ssi_pair_evaluate(pair_context *ctx, pair_jet *where, int side, int order)
{
    const ssi_surface *surface = ctx->surface[side];
    const int first = 2 * side;
    local_surface *on = &where->on[side];
    surface->evaluate(surface, &where->at.span[first], &where->at.uv[first], order, &on->jet);
    ++ctx->statistics.evaluations;
    on->jet.point = add(on->jet.point, ctx->shift[side]);

    const vec3 n = cross(on->jet.du, on->jet.dv);
    const double nn = dot(n, n);
    const double uu = dot(on->jet.du, on->jet.du);
    const double vv = dot(on->jet.dv, on->jet.dv);
    /* A derivative that moves the point by mere round-off over a whole span has no direction. */
    const double least = square(64 * ctx->limit.noise);
    on->regular = nn > 1024 * DBL_EPSILON * uu * vv &&
                  uu * square(place_span_width(ctx, &where->at, first)) > least &&
                  vv * square(place_span_width(ctx, &where->at, first + 1)) > least;
    const double inverse = on->regular ? 1 / sqrt(nn) : 0;
    on->normal = scale(n, inverse);
    on->dual[0] = scale(cross(on->jet.dv, on->normal), inverse);
    on->dual[1] = scale(cross(on->normal, on->jet.du), inverse);
}

void ssi_pair_at(pair_context *ctx, const place *at, pair_jet *where)
{
    where->at = *at;
    ssi_pair_evaluate(ctx, where, 0, 2);
    ssi_pair_evaluate(ctx, where, 1, 2);
}

pair_jet ssi_pair_of(pair_context *ctx, const double uv[PARAMETERS])
{
    pair_jet where;
    for (int k = 0; k < PARAMETERS; ++k) {
        where.at.uv[k] = uv[k];
        where.at.span[k] = ssi_axis_span(context_axis(ctx, k), uv[k]);
    }
    for (int side = 0; side < 2; ++side)
        ssi_pair_evaluate(ctx, &where, side, 1);
    return where;
}

static int smooth_span_near(const surface_axis *axis, double t, int span)
{
    while (t < axis->joints[span].at && !joint_is_special(&axis->joints[span]))
        --span;
    while (t > axis->joints[span + 1].at && !joint_is_special(&axis->joints[span + 1]))
        ++span;
    return span;
}

place ssi_place_near_spans(const pair_context *ctx, const double uv[PARAMETERS], const int hint[PARAMETERS])
{
    place at;
    for (int k = 0; k < PARAMETERS; ++k) {
        at.uv[k] = uv[k];
        at.span[k] = smooth_span_near(context_axis(ctx, k), uv[k], hint[k]);
    }
    return at;
}

bool ssi_is_on_special_line(const pair_context *ctx, const place *at, int parameter)
{
    const joint *start = &context_axis(ctx, parameter)->joints[at->span[parameter]];
    return (at->uv[parameter] == start[0].at && joint_is_special(start)) ||
           (at->uv[parameter] == start[1].at && joint_is_special(start + 1));
}

bool ssi_hold_inside(const pair_context *ctx, place *at)
{
    bool passed = false;
    *at = ssi_place_near_spans(ctx, at->uv, at->span);
    for (int k = 0; k < PARAMETERS; ++k) {
        const joint *start = &context_axis(ctx, k)->joints[at->span[k]];
        const double held = clamp(at->uv[k], start[0].at, start[1].at);
        passed |= held != at->uv[k];
        at->uv[k] = held;
    }
    return passed;
}

place ssi_place_between(const pair_context *ctx, const place *from, const place *to, double t)
{
    double uv[PARAMETERS];
    for (int k = 0; k < PARAMETERS; ++k)
        uv[k] = from->uv[k] + t * (to->uv[k] - from->uv[k]);
    return ssi_place_near_spans(ctx, uv, from->span);
}

const joint *ssi_place_pole(const pair_context *ctx, const place *at, int side, int *free_parameter)
{
    for (int i = 0; i < 4; ++i) {
        const int k = 2 * side + i / 2;
        const joint *line = &context_axis(ctx, k)->joints[at->span[k] + i % 2];
        if (at->uv[k] == line->at && context_is_pole(ctx, line)) {
            *free_parameter = k ^ 1;
            return line;
        }
    }
    return NULL;
}

bool ssi_place_move(const pair_context *ctx, place *at, int parameter, double step, roaming roam)
{
    const surface_axis *axis = context_axis(ctx, parameter);
    double t = at->uv[parameter] + step;
    int *span = &at->span[parameter];
    bool unhindered = true;
    if (roam == ROAM_SMOOTH) {
        *span = smooth_span_near(axis, t, *span);
    } else if (roam == ROAM_FREE) {
        const double low = axis_low(axis);
        const double high = axis_high(axis);
        if (axis_is_closed(axis) && (t < low || t > high)) {
            *span = t < low ? axis->spans - 1 : 0;
            t += t < low ? high - low : low - high;
        }
        unhindered = t >= low && t <= high;
        t = clamp(t, low, high);
        *span = axis_span_near(axis, t, *span);
    }
    at->uv[parameter] = t;
    return unhindered;
}

/* Never more than the whole domain, and without roaming never more than the span whose formula is used. */
static double longest_step(const pair_context *ctx, const place *at, int parameter, roaming roam)
{
    const surface_axis *axis = context_axis(ctx, parameter);
    const double width = place_span_width(ctx, at, parameter);
    return roam == ROAM_NOT ? width : greater(width, (axis_high(axis) - axis_low(axis)) / 8);
}

bool ssi_pair_move(const pair_context *ctx, pair_jet *where, int side, vec3 d, roaming roam)
{
    bool unhindered = true;
    for (int direction = 0; direction < 2; ++direction) {
        const int k = 2 * side + direction;
        const double longest = longest_step(ctx, &where->at, k, roam);
        const double step = clamp(dot(d, where->on[side].dual[direction]), -longest, longest);
        unhindered &= ssi_place_move(ctx, &where->at, k, step, roam);
    }
    return unhindered;
}

/* The part of the move d that is possible: along the border, if the side is on one and d leads out. */
static vec3 possible_move(const pair_context *ctx, const pair_jet *where, int side, vec3 d)
{
    const local_surface *on = &where->on[side];
    for (int pass = 0; pass < 3; ++pass) {
        const int direction = pass % 2;
        const surface_axis *axis = context_axis(ctx, 2 * side + direction);
        const double t = where->at.uv[2 * side + direction];
        const double step = dot(d, on->dual[direction]);
        const bool leads_out = (t <= axis_low(axis) && step < 0) || (t >= axis_high(axis) && step > 0);
        if (axis_is_closed(axis) || !leads_out ||
            square(step) <= 1e-20 * dot(d, d) * dot(on->dual[direction], on->dual[direction]))
            continue;
        if (pass == 2)
            return (vec3){0, 0, 0};
        const vec3 along = direction == 0 ? on->jet.dv : on->jet.du;
        d = scale(along, dot(d, along) / dot(along, along));
    }
    return d;
}

/* The normal follows by Weingarten's equations. */
void ssi_local_nudge(local_surface *on, vec3 d)
{
    const double su = dot(d, on->dual[0]);
    const double sv = dot(d, on->dual[1]);
    const vec3 du_change = add_scaled(scale(on->jet.duu, su), sv, on->jet.duv);
    const vec3 dv_change = add_scaled(scale(on->jet.duv, su), sv, on->jet.dvv);
    on->jet.point = add(on->jet.point, d);
    on->jet.du = add(on->jet.du, du_change);
    on->jet.dv = add(on->jet.dv, dv_change);
    on->normal = unit(add_scaled(add_scaled(on->normal, -dot(du_change, on->normal), on->dual[0]),
                                 -dot(dv_change, on->normal), on->dual[1]));
}

bool ssi_pair_project(pair_context *ctx, pair_jet *where, int side, vec3 target, roaming roam)
{
    local_surface *on = &where->on[side];
    for (int step = 0; step < MAX_PROJECTION_STEPS; ++step) {
        ssi_pair_evaluate(ctx, where, side, 2);
        ++ctx->statistics.newton_steps;
        if (!on->regular)
            return false;
        const vec3 miss = sub(target, on->jet.point);
        const double height = dot(miss, on->normal);
        vec3 d = add_scaled(miss, -height, on->normal);
        if (roam == ROAM_FREE)
            d = possible_move(ctx, where, side, d);
        const bool unhindered = ssi_pair_move(ctx, where, side, d, roam);
        /* Convergence is linear for a target off the surface, whose foot is not needed so exactly. */
        if (dot(d, d) <= square(ctx->limit.converged) + 1e-8 * dot(miss, miss)) {
            if (unhindered)
                ssi_local_nudge(on, d);
            return true;
        }
    }
    return false;
}

bool ssi_pair_walk(pair_context *ctx, pair_jet *where, vec3 target, roaming roam)
{
    return ssi_pair_project(ctx, where, 0, target, roam) &&
           ssi_pair_project(ctx, where, 1, where->on[0].jet.point, roam);
}

gap_shape ssi_pair_shape(const pair_jet *where)
{
    const vec3 x = unit(where->on[0].jet.du);
    const vec3 y = cross(where->on[0].normal, x);
    const double xx = pair_hessian(where, x, x);
    const double xy = pair_hessian(where, x, y);
    const double yy = pair_hessian(where, y, y);
    const double mean = (xx + yy) / 2;
    const double radius = copysign(sqrt(square((xx - yy) / 2) + xy * xy), mean);
    gap_shape shape = {.major = mean + radius, .minor = mean - radius};
    /* Either column of H - minor I points across; the longer has less round-off. */
    const vec3 across = fabs(xx - shape.minor) >= fabs(yy - shape.minor)
                            ? add_scaled(scale(x, xx - shape.minor), xy, y)
                            : add_scaled(scale(x, xy), yy - shape.minor, y);
    shape.across = dot(across, across) > 0 ? unit(across) : x;
    shape.along = cross(where->on[0].normal, shape.across);
    return shape;
}

vec3 ssi_pair_meeting(const pair_jet *where, vec3 anchor, vec3 third)
{
    const local_surface *a = &where->on[0];
    const local_surface *b = &where->on[1];
    const double to_a = dot(sub(a->jet.point, anchor), a->normal);
    const double to_b = dot(sub(b->jet.point, anchor), b->normal);
    /* Cramer's rule, with the two normals combined first: they may be nearly equal. */
    const vec3 lever = add_scaled(scale(b->normal, to_a), -to_b, a->normal);
    return add_scaled(anchor, 1 / dot(pair_crossing(where), third), cross(lever, third));
}
