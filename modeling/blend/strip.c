/* The sections of a strip, and points against them. */
#include "modeling/blend/strip.h"

#include "kernel/base/box_tree.h"
#include "modeling/edit/shapes.h"

enum {
    LOCATE_STEPS = 24,
    BOX_STEPS = 16
};

/* Of the tolerance: how far a contact may stray from its support on a strip that slides or turns. */
static const double EXACT_SHARE = 0.25;

static vec3 turned(vec3 a, vec3 axis, double cosine, double sine)
{
    return add_scaled(add_scaled(scale(a, cosine), sine, cross(axis, a)), (1 - cosine) * dot(axis, a), axis);
}

static strip_section turn_section(const blend_strip *strip, double t)
{
    const double cosine = cos(t), sine = sin(t);
    const vec3 origin = strip->origin, axis = strip->axis;
    strip_section at = {add(origin, turned(sub(strip->home.centre, origin), axis, cosine, sine)),
                        .heading = turned(strip->home.heading, axis, cosine, sine)};
    for (int side = 0; side < 2; ++side) {
        vec3 arm = turned(sub(strip->home.contacts[side], origin), axis, cosine, sine);
        if (norm(strip->groove) > 0 && norm(cross(arm, axis)) > strip->tool.tolerance)
            arm = scale(unit(add_scaled(arm, -dot(arm, strip->groove) / dot(axis, strip->groove), axis)),
                        strip->tool.size);
        at.contacts[side] = add(origin, arm);
    }
    return at;
}

static size_t span_at(const blend_strip *strip, double t)
{
    size_t low = 0;
    for (size_t high = strip->spans.count; high - low > 1;) {
        const size_t middle = (low + high) / 2;
        *(strip->starts.items[middle].t <= t ? &low : &high) = middle;
    }
    return low;
}

/* Only the contacts and the centre, with their rates by t. */
static void sweep_section(const blend_strip *strip, double t, vec3 points[3], vec3 rates[3])
{
    static const int values[3] = {0, ARC_DEGREE, SECTION_CENTRE};
    const size_t index = span_at(strip, t);
    const blend_span *span = &strip->spans.items[index];
    const double s = (t - strip->starts.items[index].t) / span->length;
    for (int i = 0; i < 3; ++i) {
        vec3 level[SWEEP_ORDER];
        for (int k = 0; k < SWEEP_ORDER; ++k)
            level[k] = spatial_part(span->sections[k].values[values[i]]);
        for (int count = SWEEP_DEGREE; count > 1; --count)
            for (int k = 0; k < count; ++k)
                level[k] = lerp(level[k], level[k + 1], clamp(s, 0, 1));
        points[i] = lerp(level[0], level[1], clamp(s, 0, 1));
        rates[i] = scale(sub(level[1], level[0]), SWEEP_DEGREE / span->length);
        points[i] = add_scaled(points[i], (s - clamp(s, 0, 1)) * span->length, rates[i]);
    }
}

strip_section ssi_strip_section(const blend_strip *strip, double t)
{
    if (strip->motion == STRIP_TURNS)
        return turn_section(strip, t);
    if (strip->spans.count == 0) {
        const strip_section *home = &strip->home;
        const vec3 move = scale(strip->axis, t);
        return (strip_section){add(home->centre, move),
                               home->heading,
                               {add(home->contacts[0], move), add(home->contacts[1], move)}};
    }
    vec3 points[3], rates[3];
    sweep_section(strip, t, points, rates);
    return (strip_section){points[2], unit(rates[2]), {points[0], points[1]}};
}

carrier_foot ssi_strip_guide(const blend_strip *strip, double t, int side)
{
    if (strip->spans.count == 0)
        return strip->tool.supports[side].surface.surface ? strip->tips[0].contacts[side] : (carrier_foot){0};
    const double *uv = strip->starts.items[span_at(strip, t)].uv[side];
    return (carrier_foot){.uv = {uv[0], uv[1]}, .known = strip->tool.supports[side].surface.surface != NULL};
}

roller_pose ssi_strip_pose(const blend_strip *strip, double t)
{
    const strip_section at = ssi_strip_section(strip, t);
    roller_pose pose = {.centre = at.centre, .heading = at.heading};
    for (int side = 0; side < 2; ++side) {
        const blend_support *support = &strip->tool.supports[side];
        pose.contacts[side] = ssi_strip_guide(strip, t, side);
        if (!support->is_pivot)
            (void)ssi_carrier_foot(&support->surface, at.contacts[side], &pose.contacts[side]);
        pose.contacts[side].point = at.contacts[side];
        if (!strip->tool.chamfer)
            pose.contacts[side].normal = scale(unit(sub(at.centre, at.contacts[side])), strip->tool.side);
    }
    return pose;
}

static double nearest_start(const blend_strip *strip, vec3 point)
{
    double best = 0;
    double least = HUGE_VAL;
    for (size_t i = 0; i < strip->spans.count; ++i) {
        const blend_span *span = &strip->spans.items[i];
        for (int k = 0; k <= SWEEP_DEGREE; ++k) {
            const vec4 *values = span->sections[k].values;
            const vec3 miss = sub(spatial_part(lerp4(values[0], values[ARC_DEGREE], 0.5)), point);
            if (dot(miss, miss) < least) {
                least = dot(miss, miss);
                best = strip->starts.items[i].t + span->length * k / SWEEP_DEGREE;
            }
        }
    }
    return best;
}

/* The secant method on the distance ahead of the section, whose first step follows the contacts. */
static double sweep_parameter(const blend_strip *strip, vec3 point, double t)
{
    double last[2] = {0, 0};
    for (int i = 0; i < LOCATE_STEPS; ++i) {
        vec3 points[3], rates[3];
        sweep_section(strip, t, points, rates);
        const double ahead = dot(sub(point, points[2]), unit(rates[2]));
        double slope = i > 0 ? (last[1] - ahead) / (t - last[0]) : 0;
        if (!(slope > 0))
            slope = greater(dot(lerp(rates[0], rates[1], 0.5), unit(rates[2])), 1.0 / 16);
        last[0] = t;
        last[1] = ahead;
        t += ahead / slope;
        if (fabs(ahead) <= 1e-3 * strip->tool.tolerance)
            break;
    }
    return t;
}

static double parameter_of(const blend_strip *strip, vec3 point, const double *hint)
{
    if (strip->motion == STRIP_TURNS) {
        const double near = hint ? *hint : strip_middle(strip);
        const vec3 arm = sub(point, strip->origin);
        const vec3 out = cross(strip->home.heading, strip->axis);
        const double angle = atan2(dot(arm, strip->home.heading), dot(arm, out));
        return norm(cross(arm, strip->axis)) > strip->tool.tolerance
                   ? near + remainder(angle - near, FULL_TURN)
                   : near;
    }
    if (strip->spans.count == 0)
        return dot(sub(point, strip->home.centre), strip->axis);
    return sweep_parameter(strip, point, hint ? *hint : nearest_start(strip, point));
}

/* A chamfer that sweeps is twisted, so its normal leaves the section. */
static void rule_chamfer(const blend_strip *strip, vec3 point, strip_place *place)
{
    const vec3 chord = sub(place->at.contacts[1], place->at.contacts[0]);
    vec3 along = place->at.heading;
    if (strip->spans.count > 0) {
        vec3 points[3], rates[3];
        sweep_section(strip, place->t, points, rates);
        along = lerp(rates[0], rates[1], dot(sub(point, points[0]), chord) / dot(chord, chord));
    }
    place->normal = scale(unit(cross(along, chord)), strip->tool.side);
    place->height = dot(sub(point, place->at.contacts[0]), place->normal);
    place->across[0] = unit(chord);
    place->across[1] = scale(place->across[0], -1);
}

strip_place ssi_strip_locate(const blend_strip *strip, vec3 point, const double *hint)
{
    strip_place place = {.t = parameter_of(strip, point, hint)};
    place.at = ssi_strip_section(strip, place.t);
    (void)watch_goes_on(strip->tool.hook, strip->spans.count ? 64 + (hint ? 0 : 2 * strip->spans.count) : 4);
    if (strip->tool.chamfer) {
        rule_chamfer(strip, point, &place);
    } else {
        const vec3 arm = sub(point, place.at.centre);
        place.height = norm(arm) - strip->tool.size;
        place.normal = unit(arm);
        for (int side = 0; side < 2; ++side)
            place.across[side] = scale(cross(place.at.heading, sub(place.at.centre, place.at.contacts[side])),
                                       (side ? -1 : 1) * strip->tool.side / strip->tool.size);
    }
    for (int side = 0; side < 2; ++side)
        place.inward[side] = dot(sub(point, place.at.contacts[side]), place.across[side]);
    return place;
}

vec3 ssi_strip_point(const blend_strip *strip, const strip_section *at, double share)
{
    if (strip->tool.chamfer)
        return lerp(at->contacts[0], at->contacts[1], share);
    const vec3 axis = scale(at->heading, -strip->tool.side);
    const vec3 arm = sub(at->contacts[0], at->centre);
    const double angle = share * fabs(angle_about(axis, arm, sub(at->contacts[1], at->centre)));
    return add(at->centre, turned(arm, axis, cos(angle), sin(angle)));
}

ssi_shape ssi_strip_cross_shape(const blend_strip *strip, const strip_section *at, vec3 from, vec3 to)
{
    const vec3 arms[2] = {sub(from, at->centre), sub(to, at->centre)};
    const vec3 axis = unit(cross(arms[0], arms[1]));
    return strip->tool.chamfer ? line_between(from, to)
                               : arc_about(at->centre, axis, from, angle_about(axis, arms[0], arms[1]));
}

/* The tangents of a ball's arc meet at c + (a + b) r^2 / (r^2 + a.b), for the arms a and b of its contacts.
 */
static vec3 sharp_corner(const roller *tool, const strip_section *at)
{
    const vec3 a = sub(at->contacts[0], at->centre), b = sub(at->contacts[1], at->centre);
    return tool->chamfer ? at->centre
                         : add_scaled(at->centre, 1 / (1 + dot(a, b) / square(tool->size)), add(a, b));
}

box3 ssi_strip_box(const blend_strip *strip, const double range[2])
{
    const size_t steps = strip->motion == STRIP_SLIDES ? 1 : BOX_STEPS + 2 * strip->spans.count;
    box3 box = box_of_point(ssi_strip_section(strip, range[0]).contacts[0]);
    for (size_t i = 0; i <= steps; ++i) {
        const strip_section at =
            ssi_strip_section(strip, range[0] + (range[1] - range[0]) * (double)i / (double)steps);
        box = box_with_point(box_with_point(box, at.contacts[0]), at.contacts[1]);
        box = box_with_point(box, sharp_corner(&strip->tool, &at));
    }
    /* Supports may bulge beyond their tangents, and the strip between its sections. */
    return box_grown(box, strip->width / 2 + (steps > 1 ? box_diagonal(box) / BOX_STEPS : 0));
}

static bool stays_on(const blend_support *support, vec3 point, double allowed)
{
    carrier_foot foot = {0};
    if (support->is_pivot)
        return support->curve &&
               distance(point, curve_point(support->curve, ssi_spline_nearest(support->curve, point))) <=
                   allowed;
    return !support->surface.surface && ssi_carrier_foot(&support->surface, point, &foot) &&
           fabs(foot.height) <= allowed;
}

static bool keeps_height(const blend_support *support, vec3 centre, double height, double allowed)
{
    carrier_foot foot = {0};
    return support->is_pivot ||
           (ssi_carrier_foot(&support->surface, centre, &foot) && fabs(foot.height - height) <= allowed);
}

/* A line or circle that stays on a quadric or torus at five places, at a constant height, stays on it. */
static bool is_exact(const blend_strip *strip, double extent)
{
    static const double shares[] = {1, -1, 0.45, -0.35};
    const roller *tool = &strip->tool;
    const double allowed = EXACT_SHARE * tool->tolerance;
    for (size_t i = 0; i < sizeof shares / sizeof *shares; ++i) {
        const strip_section at = ssi_strip_section(strip, shares[i] * extent);
        for (int side = 0; side < 2; ++side)
            if (!stays_on(&tool->supports[side], at.contacts[side], allowed) ||
                !(tool->chamfer
                      ? stays_on(&tool->flanks[side], at.centre, allowed)
                      : keeps_height(&tool->supports[side], at.centre, tool->side * tool->size, allowed)))
                return false;
    }
    return true;
}

/* Points the axis so that the section turns along its heading. */
static void turn_about(blend_strip *strip, vec3 origin, vec3 axis)
{
    const vec3 arm = sub(ssi_strip_point(strip, &strip->home, 0.5), origin);
    strip->motion = STRIP_TURNS;
    strip->origin = origin;
    strip->axis = scale(axis, dot(cross(axis, arm), strip->home.heading) < 0 ? -1 : 1);
    strip->pace = norm(cross(axis, arm)) + strip->width;
}

/* The axis that one support has, or a ball has with the other support. False if there is none. */
static bool propose_axis(const roller *tool, const roller_pose *pose, int side, vec3 *origin, vec3 *axis)
{
    const blend_support *own = &tool->supports[side];
    const analytic_form *other = &tool->supports[!side].surface.form;
    *origin = own->is_pivot ? pose->contacts[side].point : own->surface.form.centre;
    *axis = own->surface.form.frame.z;
    if (own->is_pivot)
        (void)ssi_pivot_point(own, pose->contacts[side].uv[own->along], axis);
    *axis = unit(*axis);
    if (!own->is_pivot && carrier_is(&own->surface, SSI_SPHERE))
        *axis = other->type == SSI_PLANE ? other->frame.z : unit(sub(other->centre, *origin));
    return (own->is_pivot || !(own->surface.surface || carrier_is(&own->surface, SSI_PLANE))) &&
           norm(*axis) > 0 && fabs(dot(*axis, pose->heading)) < 0.5;
}

static void take_pose(blend_strip *strip, const roller *tool, const roller_pose *pose)
{
    *strip = (blend_strip){*tool,
                           STRIP_SLIDES,
                           {pose->centre, pose->heading, {pose->contacts[0].point, pose->contacts[1].point}},
                           .pace = 1,
                           .axis = pose->heading,
                           .tips = {*pose, *pose},
                           .reach = {-HUGE_VAL, HUGE_VAL},
                           .range = {-HUGE_VAL, HUGE_VAL}};
    const vec3 *contacts = strip->home.contacts;
    strip->width =
        greater(distance(contacts[0], contacts[1]), distance(contacts[0], sharp_corner(tool, &strip->home)));
}

void ssi_strip_start(blend_strip *strip, const roller *tool, const roller_pose *pose, double extent)
{
    take_pose(strip, tool, pose);
    const blend_strip sliding = *strip;
    for (int side = 0; side < 2; ++side) {
        vec3 origin, axis;
        if (!propose_axis(tool, pose, side, &origin, &axis))
            continue;
        turn_about(strip, origin, axis);
        if (is_exact(strip, 2))
            return;
    }
    *strip = sliding;
    if (is_exact(strip, extent + strip->width))
        return;
    strip->motion = STRIP_SWEEPS;
    strip->reach[0] = strip->reach[1] = 0;
    strip->steps[0] = strip->steps[1] = greater(strip->width, extent / 8);
}

bool ssi_strip_start_in_groove(blend_strip *strip, const roller *tool, const roller_pose *pose, int side)
{
    const carrier *groove = &tool->supports[side].surface;
    if (tool->chamfer || tool->supports[side].is_pivot ||
        !(carrier_is(groove, SSI_CYLINDER) || carrier_is(groove, SSI_TORUS)))
        return false;
    const analytic_form *form = &groove->form;
    const vec3 arm = sub(pose->centre, form->centre);
    const vec3 out = across_axis(arm, form->frame.z);
    const double miss =
        form->type == SSI_CYLINDER ? norm(out) : distance(arm, scale(unit(out), form->radius));
    if (miss > tool->tolerance)
        return false;
    take_pose(strip, tool, pose);
    turn_about(strip, pose->centre, pose->contacts[!side].normal);
    strip->groove = form->type == SSI_CYLINDER ? form->frame.z : unit(cross(form->frame.z, out));
    return true;
}
