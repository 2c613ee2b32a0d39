#include "ssi/pair/site.h"

#include <float.h>

enum {
    MAX_PROJECTION_STEPS = 16,
    MAX_FLATTENING_STEPS = 40
};

static double span_width(const job *task, const place *at, int parameter)
{
    const joint *start = &job_axis(task, parameter)->joints[at->span[parameter]];
    return start[1].at - start[0].at;
}

vec3 ssi_place_point(job *task, const place *at, int side)
{
    const ssi_surface *surface = task->surface[side];
    const int first = 2 * side;
    surface_jet jet;
    surface->evaluate(surface, &at->span[first], &at->uv[first], 0, &jet);
    ++task->statistics.evaluations;
    return add(jet.point, task->shift[side]);
}

void ssi_site_evaluate(job *task, site *where, int side, int order)
{
    const ssi_surface *surface = task->surface[side];
    const int first = 2 * side;
    sheet *on = &where->on[side];
    surface->evaluate(surface, &where->at.span[first], &where->at.uv[first], order, &on->jet);
    ++task->statistics.evaluations;
    on->jet.point = add(on->jet.point, task->shift[side]);

    const vec3 n = cross(on->jet.du, on->jet.dv);
    const double nn = dot(n, n);
    const double uu = dot(on->jet.du, on->jet.du);
    const double vv = dot(on->jet.dv, on->jet.dv);
    /* A derivative that moves the point by mere round-off over a whole span has no direction. */
    const double least = square(64 * task->limit.noise);
    on->regular = nn > 1024 * DBL_EPSILON * uu * vv &&
                  uu * square(span_width(task, &where->at, first)) > least &&
                  vv * square(span_width(task, &where->at, first + 1)) > least;
    const double inverse = on->regular ? 1 / sqrt(nn) : 0;
    on->normal = scale(n, inverse);
    on->dual[0] = scale(cross(on->jet.dv, on->normal), inverse);
    on->dual[1] = scale(cross(on->normal, on->jet.du), inverse);
}

void ssi_site_at(job *task, const place *at, site *where)
{
    where->at = *at;
    ssi_site_evaluate(task, where, 0, 2);
    ssi_site_evaluate(task, where, 1, 2);
}

static int smooth_span_near(const surface_axis *axis, double t, int span)
{
    while (t < axis->joints[span].at && !joint_is_special(&axis->joints[span]))
        --span;
    while (t > axis->joints[span + 1].at && !joint_is_special(&axis->joints[span + 1]))
        ++span;
    return span;
}

place ssi_place_near_spans(const job *task, const double uv[PARAMETERS], const int hint[PARAMETERS])
{
    place at;
    for (int k = 0; k < PARAMETERS; ++k) {
        at.uv[k] = uv[k];
        at.span[k] = smooth_span_near(job_axis(task, k), uv[k], hint[k]);
    }
    return at;
}

bool ssi_is_on_special_line(const job *task, const place *at, int parameter)
{
    const joint *start = &job_axis(task, parameter)->joints[at->span[parameter]];
    return (at->uv[parameter] == start[0].at && joint_is_special(start)) ||
           (at->uv[parameter] == start[1].at && joint_is_special(start + 1));
}

bool ssi_hold_inside(const job *task, place *at, const double per_length[PARAMETERS], double leeway)
{
    bool near = true;
    for (int k = 0; k < PARAMETERS; ++k) {
        const double held = clamp(at->uv[k], ssi_job_special_line(task, k, at->span[k], 0)->at,
                                  ssi_job_special_line(task, k, at->span[k], 1)->at);
        near &= !per_length || fabs(held - at->uv[k]) <= leeway * per_length[k];
        at->uv[k] = held;
    }
    *at = ssi_place_near_spans(task, at->uv, at->span);
    return near;
}

void ssi_site_per_length(const site *where, double per_length[PARAMETERS])
{
    for (int k = 0; k < PARAMETERS; ++k)
        per_length[k] = norm(where->on[k / 2].dual[k % 2]);
}

bool ssi_place_move(const job *task, place *at, int parameter, double step, roaming roam)
{
    const surface_axis *axis = job_axis(task, parameter);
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
static double longest_step(const job *task, const place *at, int parameter, roaming roam)
{
    const surface_axis *axis = job_axis(task, parameter);
    const double width = span_width(task, at, parameter);
    return roam == ROAM_NOT ? width : greater(width, (axis_high(axis) - axis_low(axis)) / 8);
}

bool ssi_site_move(const job *task, site *where, int side, vec3 d, roaming roam)
{
    bool unhindered = true;
    for (int direction = 0; direction < 2; ++direction) {
        const int k = 2 * side + direction;
        const double longest = longest_step(task, &where->at, k, roam);
        const double step = clamp(dot(d, where->on[side].dual[direction]), -longest, longest);
        unhindered &= ssi_place_move(task, &where->at, k, step, roam);
    }
    return unhindered;
}

/* The part of the move d that is possible: along the border, if the side is on one and d leads out. */
static vec3 possible_move(const job *task, const site *where, int side, vec3 d)
{
    const sheet *on = &where->on[side];
    for (int pass = 0; pass < 3; ++pass) {
        const int direction = pass % 2;
        const surface_axis *axis = job_axis(task, 2 * side + direction);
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
void ssi_sheet_nudge(sheet *on, vec3 d)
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

bool ssi_site_project(job *task, site *where, int side, vec3 target, roaming roam)
{
    sheet *on = &where->on[side];
    for (int step = 0; step < MAX_PROJECTION_STEPS; ++step) {
        ssi_site_evaluate(task, where, side, 2);
        ++task->statistics.newton_steps;
        if (!on->regular)
            return false;
        const vec3 miss = sub(target, on->jet.point);
        const double height = dot(miss, on->normal);
        vec3 d = add_scaled(miss, -height, on->normal);
        if (roam == ROAM_FREE)
            d = possible_move(task, where, side, d);
        const bool unhindered = ssi_site_move(task, where, side, d, roam);
        /* Convergence is linear for a target off the surface, whose foot is not needed so exactly. */
        if (dot(d, d) <= square(task->limit.converged) + 1e-8 * dot(miss, miss)) {
            if (unhindered)
                ssi_sheet_nudge(on, d);
            return true;
        }
    }
    return false;
}

bool ssi_site_walk(job *task, site *where, vec3 target, roaming roam)
{
    return ssi_site_project(task, where, 0, target, roam) &&
           ssi_site_project(task, where, 1, where->on[0].jet.point, roam);
}

gap_shape ssi_site_shape(const site *where)
{
    const vec3 x = unit(where->on[0].jet.du);
    const vec3 y = cross(where->on[0].normal, x);
    const double xx = site_hessian(where, x, x);
    const double xy = site_hessian(where, x, y);
    const double yy = site_hessian(where, y, y);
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

vec3 ssi_site_meeting(const site *where, vec3 anchor, vec3 third)
{
    const sheet *a = &where->on[0];
    const sheet *b = &where->on[1];
    const double to_a = dot(sub(a->jet.point, anchor), a->normal);
    const double to_b = dot(sub(b->jet.point, anchor), b->normal);
    /* Cramer's rule, with the two normals combined first: they may be nearly equal. */
    const vec3 lever = add_scaled(scale(b->normal, to_a), -to_b, a->normal);
    return add_scaled(anchor, 1 / dot(site_crossing(where), third), cross(lever, third));
}

bool ssi_is_tangent(const job *task, double slope, double curvature)
{
    /* Round-off moves a curve sideways by noise / slope, and the next branch may be slope / curvature away.
     */
    return slope <= task->limit.flat_slope || square(slope) <= 1024 * task->limit.noise * fabs(curvature);
}

double ssi_contact_reach(const job *task, double slope, double curvature)
{
    const limits *limit = &task->limit;
    if (slope > STEEP_SLOPE)
        return limit->same_place;
    /* Where the gap grows as the power k of the distance, it reaches `contact` within k contact / slope. */
    double reach = slope * limit->brief > limit->same_place ? limit->same_place / slope : limit->brief;
    if (fabs(curvature) * square(reach) > 32 * limit->contact)
        reach = sqrt(32 * limit->contact / fabs(curvature));
    return greater(reach, limit->same_place);
}

bool ssi_is_connected(job *task, const place *at, vec3 from, vec3 to)
{
    /* Uneven, so that evenly spaced contacts do not pass for one. */
    static const double STOPS[] = {0.23, 0.52, 0.81};
    if (distance(from, to) <= task->limit.same_place)
        return true;
    site walker = {.at = *at};
    for (size_t i = 0; i < sizeof STOPS / sizeof STOPS[0]; ++i)
        if (!ssi_site_walk(task, &walker, lerp(from, to, STOPS[i]), ROAM_SMOOTH) ||
            fabs(site_gap(&walker)) > task->limit.capture)
            return false;
    return true;
}

void ssi_site_flatten(job *task, site *where, double radius, double enough)
{
    const vec3 centre = where->on[0].jet.point;
    site trial = *where;
    double least = norm(site_crossing(where));
    int setbacks = 0;
    for (int step = 0; step < MAX_FLATTENING_STEPS && setbacks < 3 && least > enough; ++step) {
        const gap_shape shape = ssi_site_shape(&trial);
        const vec3 gradient = site_gradient(&trial);
        const double across = -dot(gradient, shape.across) / shape.major;
        const double along = -dot(gradient, shape.along) / shape.minor;
        /* Along an exact valley the Hessian is singular, and only the step across means anything. */
        const vec3 d =
            add_scaled(scale(shape.across, across), fabs(along) <= radius ? along : 0, shape.along);
        const vec3 target = add(trial.on[0].jet.point, d);
        if (!(distance(target, centre) <= radius) || !ssi_site_walk(task, &trial, target, ROAM_FREE))
            return;
        const double slope = norm(site_crossing(&trial));
        if (slope < least) {
            least = slope;
            *where = trial;
        } else {
            ++setbacks;
        }
        if (norm(d) <= task->limit.converged)
            return;
    }
}
