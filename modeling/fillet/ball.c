#include "modeling/fillet/ball.h"

enum {
    MAX_NEWTON_STEPS = 12
};

/* Of the tolerance. After so short a step, the next would be round-off. */
static const double LAST_STEP = 1e-3;

/* In tolerances: how far from the guide a knot line that it crosses at half a degree may be met. */
static const double PIN_REACH = 128;

/* Of a patch's size: a side that is shorter has shrunk to a pole. */
static const double POLE_SHARE = 1e-7;

/* The sine of an angle between the normals that errors of the tolerance's size could account for. */
static const double PARALLEL_SINE = 1e-5;

static bool spans_area(const ssi_surface *base, const int span[2], const vec3 sides[2])
{
    const joint *u = base->axes[0].joints + span[0];
    const joint *v = base->axes[1].joints + span[1];
    const vec3 du = scale(sides[0], u[1].at - u[0].at);
    const vec3 dv = scale(sides[1], v[1].at - v[0].at);
    return norm(cross(du, dv)) > POLE_SHARE * (dot(du, du) + dot(dv, dv));
}

void ssi_ball_stand(const fillet_track *track, ball_contact *contact)
{
    surface_jet below;
    surface_jet above;
    track->base->evaluate(track->base, contact->span, contact->uv, 1, &below);
    track->centres->evaluate(track->centres, contact->span, contact->uv, 1, &above);
    contact->point = add(track->base->origin, below.point);
    contact->centre = add(track->centres->origin, above.point);
    contact->normal =
        unit(add(sub(track->centres->origin, track->base->origin), sub(above.point, below.point)));
    contact->tangents[0] = below.du;
    contact->tangents[1] = below.dv;
    contact->slopes[0] = above.du;
    contact->slopes[1] = above.dv;
    contact->regular = spans_area(track->base, contact->span, contact->tangents) &&
                       spans_area(track->base, contact->span, contact->slopes);
}

ball_contact ssi_ball_contact(const fillet_track *track, double u, double v)
{
    const surface_axis *axes = track->base->axes;
    ball_contact contact = {.uv = {u, v}, .span = {ssi_axis_span(&axes[0], u), ssi_axis_span(&axes[1], v)}};
    ssi_ball_stand(track, &contact);
    return contact;
}

static void stand_on_both(const fillet_path *path, ball *at)
{
    ssi_ball_stand(path->tracks[0], &at->on[0]);
    ssi_ball_stand(path->tracks[1], &at->on[1]);
    at->centre = lerp(at->on[0].centre, at->on[1].centre, 0.5);
}

ball ssi_ball_guess(const fillet_path *path, double t, const ball *like)
{
    ball at = {0};
    for (int side = 0; side < 2; ++side) {
        ball_contact *contact = &at.on[side];
        ssi_spline_evaluate(path->pcurves[side], t, contact->uv, NULL);
        for (int d = 0; d < 2; ++d)
            contact->span[d] = like ? like->on[side].span[d]
                                    : ssi_axis_span(path_axis(path, (ball_axis){side, d}), contact->uv[d]);
    }
    stand_on_both(path, &at);
    return at;
}

/* The gradient of a parameter over the offset: Cv x N / (Cu x Cv).N for u, and likewise for v. */
static vec3 parameter_gradient(const ball_contact *contact, int direction)
{
    const vec3 across = cross(contact->slopes[1 - direction], contact->normal);
    return scale(across, 1 / dot(across, contact->slopes[direction]));
}

/* Moves to where both offsets' tangent planes meet the plane normal.(x - centre) = height. Returns the length
 * of the step, which is not finite if they do not meet in a point. */
static double take_step(const fillet_path *path, vec3 normal, double height, ball *at)
{
    const vec3 a = at->on[0].normal;
    const vec3 b = at->on[1].normal;
    vec3 move = scale(cross(a, b), height);
    move = add_scaled(move, dot(a, sub(at->on[0].centre, at->centre)), cross(b, normal));
    move = add_scaled(move, dot(b, sub(at->on[1].centre, at->centre)), cross(normal, a));
    move = scale(move, 1 / dot(cross(a, b), normal));
    double length = 0;
    for (int side = 0; side < 2; ++side) {
        ball_contact *contact = &at->on[side];
        const vec3 own = add(move, sub(at->centre, contact->centre));
        length += norm(own);
        for (int d = 0; d < 2; ++d)
            contact->uv[d] += dot(parameter_gradient(contact, d), own);
        if (!isfinite(contact->uv[0] + contact->uv[1]))
            return HUGE_VAL;
    }
    stand_on_both(path, at);
    return length;
}

bool ssi_ball_settle(const fillet_path *path, vec3 point, vec3 normal, ball *at)
{
    ball trial = *at;
    for (int i = 0; i < MAX_NEWTON_STEPS; ++i) {
        const double step = take_step(path, normal, dot(normal, sub(point, trial.centre)), &trial);
        if (!isfinite(step))
            return false;
        if (step <= LAST_STEP * path->context->tolerance) {
            *at = trial;
            return true;
        }
    }
    return false;
}

bool ssi_ball_pin(const fillet_path *path, ball_axis which, double value, ball *at)
{
    ball trial = *at;
    ball_contact *held = &trial.on[which.side];
    for (int i = 0; i < MAX_NEWTON_STEPS; ++i) {
        const vec3 gradient = parameter_gradient(held, which.direction);
        const double height =
            value - held->uv[which.direction] + dot(gradient, sub(held->centre, trial.centre));
        const double step = take_step(path, gradient, height, &trial);
        if (!(step <= PIN_REACH * path->context->tolerance))
            return false;
        if (step <= LAST_STEP * path->context->tolerance) {
            held->uv[which.direction] = value;
            *at = trial;
            return true;
        }
    }
    return false;
}

bool ssi_ball_motion(const ball *at, ball_motion *motion)
{
    const vec3 along = cross(at->on[0].normal, at->on[1].normal);
    if (!at->on[0].regular || !at->on[1].regular || !(norm(along) > PARALLEL_SINE))
        return false;
    motion->centre = unit(along);
    for (int side = 0; side < 2; ++side) {
        const ball_contact *contact = &at->on[side];
        double *rates = motion->uv[side];
        for (int d = 0; d < 2; ++d)
            rates[d] = dot(parameter_gradient(contact, d), motion->centre);
        motion->points[side] =
            add_scaled(scale(contact->tangents[0], rates[0]), rates[1], contact->tangents[1]);
    }
    return true;
}

blend_section ssi_ball_section(const fillet_context *context, const ball *at, vec3 heading)
{
    const ball_contact *on = at->on;
    blend_section section =
        ssi_blend_arc(at->centre, context->radius, (const vec3[]){on[0].point, on[1].point},
                      (const vec3[]){on[0].normal, on[1].normal}, heading, context->tolerance);
    for (int side = 0; side < 2; ++side)
        section.values[SECTION_UV + side] = (vec4){on[side].uv[0], on[side].uv[1], 0, 0};
    return section;
}

/* With s the sum of the normals, s' = (2 c' - p0' - p1') / r, w' = m.s' / 2 and m' = (s' - 2 w' m) / 2w. */
blend_section ssi_ball_section_rate(const fillet_context *context, const ball *at, const ball_motion *motion,
                                    double speed)
{
    const vec3 sum = add(at->on[0].normal, at->on[1].normal);
    const vec3 sum_rate =
        scale(sub(scale(motion->centre, 2), add(motion->points[0], motion->points[1])), 1 / context->radius);
    const double weight = norm(sum) / 2;
    const double weight_rate = dot(unit(sum), sum_rate) / 2;
    const vec3 bisector_rate = scale(add_scaled(sum_rate, -2 * weight_rate, unit(sum)), 1 / (2 * weight));
    const vec3 middle = add_scaled(add_scaled(scale(at->centre, weight_rate), weight, motion->centre),
                                   -context->radius, bisector_rate);
    blend_section rate;
    set_arc(with_weight(motion->points[0], 0), with_weight(middle, weight_rate),
            with_weight(motion->points[1], 0), &rate);
    rate.values[SECTION_CENTRE] = with_weight(motion->centre, 0);
    for (int side = 0; side < 2; ++side)
        rate.values[SECTION_UV + side] = (vec4){motion->uv[side][0], motion->uv[side][1], 0, 0};
    for (int i = 0; i < SECTION_VALUES; ++i)
        rate.values[i] = scale4(rate.values[i], speed);
    return rate;
}
