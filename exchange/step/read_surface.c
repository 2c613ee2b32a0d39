/* Surfaces of every kind, as definitions. */
#include "exchange/step/reader.h"

/* The relative error of a number that is written with twelve digits, after a few operations. */
#define WRITTEN_ROUNDING 1e-11

/* A surface while rectangular trims may still narrow it. */
typedef struct surface_draft {
    step_surface surface;
    step_curve profile; /* Of a swept surface. */
    double offset;      /* Along the definition's normal. */
    bool whole;
} surface_draft;

static void set_range(double range[2], double low, double high)
{
    range[0] = low;
    range[1] = high;
}

/* A tube that is wider than its ring has two sheets, on either side of the angle at which R + r cos v is
 * zero. The standard has both face outward, which on the inner one is against Su x Sv. A negative R also
 * selects the inner one: (R + r cos v) e(u) is (|R| + r cos(pi - v)) e(u + pi). */
static void read_torus(const step_entity *entity, step_units units, step_surface *surface)
{
    ssi_analytic *torus = &surface->definition.analytic;
    const bool negative = torus->radius < 0, degenerate = entity->type == STEP_DEGENERATE_TOROIDAL_SURFACE;
    torus->radius = fabs(torus->radius);
    torus->minor_radius = ssi_step_number(entity, 3) * units.length;
    if (negative) {
        surface->flipped = true;
        surface->rate[1] = -surface->rate[1];
        set_range(surface->phase, SSI_PI, SSI_PI);
    }
    if (!(degenerate || negative) || !(torus->radius < torus->minor_radius))
        return;
    const double axis_angle = acos(-torus->radius / torus->minor_radius);
    surface->flipped = negative || !ssi_step_flag(entity, 4);
    if (surface->flipped)
        set_range(torus->domain[1], axis_angle, FULL_TURN - axis_angle);
    else
        set_range(torus->domain[1], -axis_angle, axis_angle);
}

static void read_elementary(const step_entity *entity, step_units units, surface_draft *draft)
{
    step_surface *surface = &draft->surface;
    const step_frame frame = ssi_step_frame(entity, 1, units.length);
    surface->definition.type = SSI_DEFINITION_ANALYTIC;
    ssi_analytic *analytic = &surface->definition.analytic;
    *analytic = (ssi_analytic){.type = SSI_PLANE, .domain = {{0, FULL_TURN}}};
    vec3_store(frame.origin, analytic->origin);
    vec3_store(frame.axes.z, analytic->axis);
    vec3_store(frame.axes.x, analytic->ref);
    const bool flat = entity->type == STEP_PLANE;
    analytic->radius = flat ? 0 : ssi_step_number(entity, 2) * units.length;
    surface->endless =
        flat || entity->type == STEP_CYLINDRICAL_SURFACE || entity->type == STEP_CONICAL_SURFACE;
    set_range(surface->rate, flat ? units.length : units.angle,
              surface->endless ? units.length : units.angle);
    if (entity->type == STEP_CYLINDRICAL_SURFACE) {
        analytic->type = SSI_CYLINDER;
    } else if (entity->type == STEP_CONICAL_SURFACE) {
        analytic->type = SSI_CONE;
        analytic->half_angle = ssi_step_number(entity, 3) * units.angle;
    } else if (entity->type == STEP_SPHERICAL_SURFACE) {
        analytic->type = SSI_SPHERE;
        set_range(analytic->domain[1], -SSI_PI / 2, SSI_PI / 2);
    } else if (!flat) {
        analytic->type = SSI_TORUS;
        set_range(analytic->domain[1], 0, draft->whole ? FULL_TURN : 0);
        read_torus(entity, units, surface);
    }
}

static void read_swept(step_reader *reader, const step_entity *entity, surface_draft *draft)
{
    step_surface *surface = &draft->surface;
    ssi_definition *definition = &surface->definition;
    const bool revolved = entity->type == STEP_SURFACE_OF_REVOLUTION;
    draft->profile = ssi_step_curve(reader, entity, 1, 3);
    surface->endless = !revolved || draft->profile.endless;
    surface->warped = draft->profile.renumbered || (draft->profile.form != STEP_FORM_SPLINE &&
                                                    draft->profile.shape.type != SSI_SHAPE_LINE);
    surface->rate[revolved] = draft->profile.rate;
    surface->phase[revolved] = draft->profile.phase;
    if (revolved) {
        const step_frame frame = ssi_step_frame(entity, 2, reader->units.length);
        *definition =
            (ssi_definition){.type = SSI_DEFINITION_REVOLVED, .revolved = {.range = {0, FULL_TURN}}};
        vec3_store(frame.origin, definition->revolved.origin);
        vec3_store(frame.axes.z, definition->revolved.axis);
        surface->rate[0] = reader->units.angle;
    } else {
        const vec3 direction = ssi_step_vector(entity, 2, reader->units.length);
        *definition = (ssi_definition){.type = SSI_DEFINITION_EXTRUDED, .extruded = {.range = {0, 1}}};
        vec3_store(unit(direction), definition->extruded.direction);
        surface->rate[1] = norm(direction);
    }
}

static void trim_angle(double range[2], double from, double to)
{
    set_range(range, from, from + ssi_step_sweep(from, to));
}

/* Narrows one direction to the part that rises from `from` to `to`. */
static void trim_direction(step_reader *reader, const step_entity *entity, surface_draft *draft, size_t d,
                           double from, double to)
{
    step_surface *surface = &draft->surface;
    ssi_definition *definition = &surface->definition;
    const double low = lesser(from, to), high = greater(from, to);
    if (!step_ok(reader->file))
        return;
    if (definition->type == SSI_DEFINITION_NURBS && definition->nurbs.knots[d]) {
        const ssi_nurbs *nurbs = &definition->nurbs;
        const double first = nurbs->knots[d][nurbs->degree[d]], last = nurbs->knots[d][nurbs->count[d]];
        if (from > to)
            ssi_step_fail(entity, "a trim that passes a B-spline's seam is not supported");
        set_range(surface->window[d], greater(low, first), lesser(high, last));
        surface->windowed |= low > first || high < last;
    } else if (definition->type == SSI_DEFINITION_ANALYTIC) {
        ssi_analytic *analytic = &definition->analytic;
        if (d == 0 ? analytic->type != SSI_PLANE : analytic->type == SSI_TORUS)
            trim_angle(analytic->domain[d], from, to);
        else if (analytic->type == SSI_SPHERE)
            set_range(analytic->domain[d], greater(low, -SSI_PI / 2), lesser(high, SSI_PI / 2));
        else
            set_range(analytic->domain[d], low, high);
    } else if (definition->type == SSI_DEFINITION_REVOLVED && d == 0) {
        trim_angle(definition->revolved.range, from, to);
    } else if (definition->type == SSI_DEFINITION_EXTRUDED && d == 1) {
        set_range(definition->extruded.range, low, high);
    } else if (!draft->profile.renumbered) {
        ssi_step_cut_curve(reader, entity, &draft->profile, from, to);
    } else {
        ssi_step_fail(entity, "trimming a composite curve by parameter is not supported");
    }
}

/* Its own parameters start from zero at (u1, v1), and run the way that its senses say. */
static void apply_rectangle(step_reader *reader, const step_entity *entity, surface_draft *draft)
{
    step_surface *surface = &draft->surface;
    for (size_t d = 0; d < 2; ++d) {
        const double first = surface->rate[d] * ssi_step_number(entity, 2 + 2 * d) + surface->phase[d];
        const double second = surface->rate[d] * ssi_step_number(entity, 3 + 2 * d) + surface->phase[d];
        const bool forward = ssi_step_flag(entity, 6 + d), rising = forward == (surface->rate[d] > 0);
        if (draft->whole)
            trim_direction(reader, entity, draft, d, rising ? first : second, rising ? second : first);
        surface->flipped ^= !forward;
        surface->phase[d] = first;
        surface->rate[d] *= forward ? 1 : -1;
    }
    surface->endless = false;
}

static void read_draft(step_reader *reader, const step_entity *entity, surface_draft *draft)
{
    if (!ssi_step_enter(entity))
        return;
    const step_type type = entity->type;
    if (type == STEP_OFFSET_SURFACE || type == STEP_RECTANGULAR_TRIMMED_SURFACE ||
        (type == STEP_CURVE_BOUNDED_SURFACE && !draft->whole)) {
        const step_entity basis = ssi_step_follow(entity, 1, STEP_SURFACE);
        read_draft(reader, &basis, draft);
        if (type == STEP_OFFSET_SURFACE)
            draft->offset +=
                ssi_step_number(entity, 2) * reader->units.length * (draft->surface.flipped ? -1 : 1);
        else if (type == STEP_RECTANGULAR_TRIMMED_SURFACE)
            apply_rectangle(reader, entity, draft);
    } else if (ssi_step_is_a(ssi_step_supertype(type), STEP_ELEMENTARY_SURFACE)) {
        read_elementary(entity, reader->units, draft);
    } else if (ssi_step_supertype(type) == STEP_SWEPT_SURFACE) {
        read_swept(reader, entity, draft);
    } else if (ssi_step_is_a(type, STEP_B_SPLINE_SURFACE)) {
        draft->surface.definition.nurbs = ssi_step_bspline_surface(entity, reader->units.length);
    } else {
        ssi_step_fail(entity, "this kind of surface is not supported here");
    }
    ssi_step_leave(entity);
}

/* A circle in a plane through the axis sweeps a torus, or a sphere if its centre is on the axis and the arc
 * keeps to one side. Then v is the circle's angle from the equator, or minus that if it runs downward. */
static void recognise_revolved_circle(surface_draft *draft)
{
    step_surface *surface = &draft->surface;
    const ssi_revolved revolved = surface->definition.revolved;
    const ssi_shape *circle = &draft->profile.shape;
    const vec3 z = vec3_load(revolved.axis), normal = vec3_load(circle->axis),
               centre = vec3_load(circle->origin);
    const vec3 foot =
        add_scaled(vec3_load(revolved.origin), dot(sub(centre, vec3_load(revolved.origin)), z), z);
    const double slack = WRITTEN_ROUNDING * (norm(centre) + norm(foot) + circle->radius),
                 ring = distance(centre, foot);
    if (fabs(dot(normal, z)) > WRITTEN_ROUNDING || fabs(dot(normal, sub(centre, foot))) > slack)
        return;
    const bool sphere = ring <= slack;
    const double middle = (circle->range[0] + circle->range[1]) / 2, half = middle - circle->range[0];
    const vec3 ref = vec3_load(circle->ref);
    const vec3 outward =
        sphere ? add_scaled(scale(ref, cos(middle)), sin(middle), cross(normal, ref)) : sub(centre, foot);
    const double sense = dot(outward, cross(z, normal)) < 0 ? -1 : 1;
    const vec3 x = scale(unit(cross(z, normal)), sense);
    const double equator = ssi_step_curve_parameter(&draft->profile, add(centre, x));
    const double v = remainder(sense * (middle - equator), FULL_TURN);
    if (sphere && fabs(v) + half > SSI_PI / 2 + ANGLE_SLACK)
        return;
    ssi_analytic analytic = {.type = sphere ? SSI_SPHERE : SSI_TORUS,
                             .radius = sphere ? circle->radius : ring,
                             .minor_radius = sphere ? 0 : circle->radius,
                             .domain = {{revolved.range[0], revolved.range[1]}, {v - half, v + half}}};
    if (!draft->whole && half > SSI_PI - ANGLE_SLACK)
        set_range(analytic.domain[1], 0, 0);
    vec3_store(foot, analytic.origin);
    vec3_store(z, analytic.axis);
    vec3_store(x, analytic.ref);
    surface->definition = (ssi_definition){.type = SSI_DEFINITION_ANALYTIC, .analytic = analytic};
    surface->rate[1] *= sense;
    surface->phase[1] = v + sense * (surface->phase[1] - middle);
    surface->flipped ^= sense < 0;
    surface->warped = false;
    draft->offset *= sense;
}

/* The builder extends a line as far as the face needs. An open conic is cut where it is farther from its
 * origin than any edge can be, also after a turn about an axis within reach. */
static ssi_spline profile_spline(step_reader *reader, const step_entity *entity, step_curve *profile)
{
    if (profile->endless && profile->form == STEP_FORM_OPEN_CONIC) {
        const ssi_open_conic *conic = &profile->conic;
        const double far = 4 * (reader->reach + norm(vec3_load(conic->origin)));
        const double along = far / norm(vec3_load(conic->x)), across = far / norm(vec3_load(conic->y));
        const double end = conic->hyperbola ? asinh(lesser(along, across)) : lesser(sqrt(along), across);
        ssi_step_cut_curve(reader, entity, profile, -end, end);
    }
    profile->endless = false;
    return ssi_step_curve_spline(reader, entity, profile);
}

step_surface ssi_step_surface(step_reader *reader, const step_entity *entity, bool whole)
{
    surface_draft draft = {.surface = {.rate = {1, 1}}, .whole = whole};
    ssi_definition *definition = &draft.surface.definition;
    read_draft(reader, entity, &draft);
    if (definition->type == SSI_DEFINITION_REVOLVED && draft.profile.shape.type == SSI_SHAPE_CIRCLE &&
        step_ok(reader->file))
        recognise_revolved_circle(&draft);
    if (definition->type == SSI_DEFINITION_REVOLVED)
        definition->revolved.curve = profile_spline(reader, entity, &draft.profile);
    else if (definition->type == SSI_DEFINITION_EXTRUDED)
        definition->extruded.curve = profile_spline(reader, entity, &draft.profile);
    ssi_definition *base =
        draft.offset != 0 ? ssi_step_take(reader->file, reader->file->values, 1, sizeof *base) : NULL;
    if (base) {
        *base = *definition;
        *definition = (ssi_definition){.type = SSI_DEFINITION_OFFSET, .base = base, .distance = draft.offset};
    }
    return draft.surface;
}
