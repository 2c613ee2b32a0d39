#include "modeling/blend/roller.h"

enum {
    NEWTON_STEPS = 16,
    STEP_COST = 16 /* For the watch. */
};

/* Of the tolerance. After so short a step, the next would be round-off. */
static const double LAST_STEP = 1e-2;

vec3 ssi_pivot_point(const blend_support *pivot, double t, vec3 *tangent)
{
    const ssi_spline *curve = pivot->curve;
    if (curve) {
        *tangent = spline_tangent(curve, t);
        return add_scaled(curve_point(curve, t), t - clamp(t, curve_low(curve), curve_high(curve)), *tangent);
    }
    double point[3], sides[2][3];
    ssi_surface_evaluate(pivot->surface.surface, pivot->along ? pivot->level : t,
                         pivot->along ? t : pivot->level, point, sides[0], sides[1]);
    *tangent = vec3_load(sides[pivot->along]);
    return vec3_load(point);
}

/* By the secant method on the slope of the distance, from a foot that is known. */
static bool pivot_foot(const roller *tool, const blend_support *pivot, vec3 point, carrier_foot *foot)
{
    double t = foot->uv[pivot->along];
    double last[2] = {0, 0};
    for (int i = 0; i < NEWTON_STEPS; ++i) {
        vec3 tangent;
        const vec3 on = ssi_pivot_point(pivot, t, &tangent);
        const double pull = dot(sub(point, on), tangent) / dot(tangent, tangent);
        if (fabs(pull) * norm(tangent) <= LAST_STEP * tool->tolerance) {
            const vec3 near = add_scaled(on, pull, tangent);
            *foot = (carrier_foot){near,
                                   scale(unit(sub(point, near)), tool->side),
                                   tool->side * distance(point, near),
                                   {pivot->level, pivot->level},
                                   true};
            foot->uv[pivot->along] = t + pull;
            return true;
        }
        const double step = i > 0 && last[1] != pull ? pull * (t - last[0]) / (last[1] - pull) : pull;
        last[0] = t;
        last[1] = pull;
        t += step;
    }
    return false;
}

static bool support_foot(const roller *tool, const blend_support *support, vec3 point, carrier_foot *foot)
{
    return watch_goes_on(tool->hook, STEP_COST) &&
           (support->is_pivot ? pivot_foot(tool, support, point, foot)
                              : ssi_carrier_foot(&support->surface, point, foot));
}

/* Moves a point to where it lies in a plane, at one height above both supports. */
static bool settle_centre(const roller *tool, const blend_support supports[2], double height,
                          const vec3 plane[2], vec3 *centre, carrier_foot feet[2])
{
    bool arrived = false;
    for (int i = 0; i < NEWTON_STEPS; ++i) {
        if (!support_foot(tool, &supports[0], *centre, &feet[0]) ||
            !support_foot(tool, &supports[1], *centre, &feet[1]))
            return false;
        if (arrived)
            return true;
        const vec3 step = meet_planes((const vec3[]){feet[0].normal, feet[1].normal, plane[1]},
                                      (const double[]){height - feet[0].height, height - feet[1].height,
                                                       dot(plane[1], sub(plane[0], *centre))});
        *centre = add(*centre, step);
        arrived = norm(step) <= LAST_STEP * tool->tolerance;
    }
    return false;
}

/* The point of a support that lies in the section, at the chamfer's distance from its edge. */
static bool settle_setback(const roller *tool, int side, vec3 guess, roller_pose *pose)
{
    carrier_foot *foot = &pose->contacts[side];
    for (int i = 0; i < NEWTON_STEPS; ++i) {
        if (!support_foot(tool, &tool->supports[side], guess, foot))
            return false;
        const vec3 arm = sub(guess, pose->centre);
        const vec3 step =
            meet_planes((const vec3[]){foot->normal, unit(arm), pose->heading},
                        (const double[]){-foot->height, tool->size - norm(arm), -dot(arm, pose->heading)});
        guess = add(guess, step);
        if (norm(step) <= LAST_STEP * tool->tolerance) {
            foot->point = guess;
            return true;
        }
    }
    return false;
}

static bool settle_chamfer(const roller *tool, const vec3 plane[2], roller_pose *pose)
{
    if (!settle_centre(tool, tool->flanks, 0, plane, &pose->centre, pose->flanks))
        return false;
    pose->heading = scale(unit(cross(pose->flanks[0].normal, pose->flanks[1].normal)), -tool->side);
    for (int side = 0; side < 2; ++side) {
        const vec3 away = cross(pose->flanks[side].normal, pose->heading);
        if (!settle_setback(tool, side, add_scaled(pose->centre, side ? -tool->size : tool->size, away),
                            pose))
            return false;
    }
    return true;
}

bool ssi_roller_settle(const roller *tool, vec3 point, vec3 normal, roller_pose *pose)
{
    const vec3 plane[2] = {point, unit(normal)};
    roller_pose trial = *pose;
    if (tool->chamfer ? !settle_chamfer(tool, plane, &trial)
                      : !settle_centre(tool, tool->supports, tool->side * tool->size, plane, &trial.centre,
                                       trial.contacts))
        return false;
    if (!tool->chamfer)
        trial.heading = scale(unit(cross(trial.contacts[0].normal, trial.contacts[1].normal)), -tool->side);
    if (!(dot(trial.heading, pose->heading) > 0))
        return false;
    *pose = trial;
    return true;
}

bool ssi_roller_start(const roller *tool, vec3 point, vec3 tangent, roller_pose *pose)
{
    *pose = (roller_pose){.centre = point, .heading = tangent};
    return ssi_roller_settle(tool, point, tangent, pose);
}

int ssi_roller_tight_side(const roller *tool, const roller_pose *pose)
{
    for (int side = 0; side < 2 && !tool->chamfer; ++side)
        if (!tool->supports[side].is_pivot &&
            ssi_carrier_hollow_radius(&tool->supports[side].surface, &pose->contacts[side], tool->side) <
                tool->size - tool->tolerance)
            return side;
    return -1;
}

blend_section ssi_roller_section(const roller *tool, const roller_pose *pose)
{
    const vec3 points[2] = {pose->contacts[0].point, pose->contacts[1].point};
    if (tool->chamfer) {
        blend_section section = {0};
        set_arc(with_weight(points[0], 1), with_weight(lerp(points[0], points[1], 0.5), 1),
                with_weight(points[1], 1), &section);
        section.values[SECTION_CENTRE] = with_weight(pose->centre, 0);
        return section;
    }
    const vec3 normals[2] = {scale(pose->contacts[0].normal, tool->side),
                             scale(pose->contacts[1].normal, tool->side)};
    blend_section section = ssi_blend_arc(pose->centre, tool->size, points, normals,
                                          scale(pose->heading, -tool->side), tool->tolerance);
    for (int side = 0; side < 2 && tool->keeps_parameters; ++side)
        section.values[SECTION_UV + side] =
            (vec4){pose->contacts[side].uv[0], pose->contacts[side].uv[1], 0, 0};
    return section;
}
