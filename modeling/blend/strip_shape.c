/* The surface and the contact curves of a strip, as a model holds them. */
#include "modeling/blend/strip.h"

#include "modeling/edit/shapes.h"

/* Of the tolerance: how far a surface may move to become a plane, a cylinder or a sphere. */
static const double EXACT_SHARE = 0.25;

/* In tolerances, as ssi_blend_join() takes them: the derivatives at a joint come from differences. */
static const double JOINT_NOISE = 16;

/* The spans that a rising range of t needs. */
static bool join_spans(const blend_strip *strip, const double range[2], arena *memory, ssi_blend *blend)
{
    size_t first = 0;
    size_t end = strip->spans.count;
    while (first + 1 < end && strip->starts.items[first + 1].t <= range[0])
        ++first;
    while (end - 1 > first && strip->starts.items[end - 1].t >= range[1])
        --end;
    return ssi_blend_join(strip->spans.items + first, end - first, strip->starts.items[first].t,
                          JOINT_NOISE * strip->tool.tolerance, memory, blend);
}

static bool swept_contact(const blend_strip *strip, int side, const double range[2], arena *memory,
                          ssi_spline *curve, ssi_spline *pcurve)
{
    double rising[2] = {lesser(range[0], range[1]), greater(range[0], range[1])};
    ssi_blend blend;
    if (!join_spans(strip, rising, memory, &blend))
        return false;
    for (int end = 0; end < 2; ++end)
        rising[end] = clamp(rising[end], curve_low(&blend.spine), curve_high(&blend.spine));
    curve_draft parts[2];
    if (!ssi_spline_part(memory, &blend.contacts[side], rising[0], rising[1], &parts[0]) ||
        !ssi_spline_segment(memory, 2, (const double[]){rising[0], side}, (const double[]){rising[1], side},
                            rising[0], rising[1], &parts[1]))
        return false;
    for (int i = 0; i < 2 && range[1] < range[0]; ++i)
        ssi_spline_reverse(&parts[i]);
    *curve = parts[0].spline;
    *pcurve = parts[1].spline;
    return true;
}

bool ssi_strip_contact(const blend_strip *strip, int side, const double range[2], arena *memory,
                       ssi_spline *curve, ssi_shape *shape, ssi_spline *pcurve)
{
    *shape = (ssi_shape){.type = SSI_SHAPE_NONE};
    if (strip->motion == STRIP_SWEEPS)
        return swept_contact(strip, side, range, memory, curve, pcurve);
    const vec3 from = ssi_strip_section(strip, range[0]).contacts[side];
    const vec3 to = ssi_strip_section(strip, range[1]).contacts[side];
    const double sense = range[1] < range[0] ? -1 : 1;
    if (strip->motion == STRIP_SLIDES) {
        *shape = line_between(from, to);
    } else if (norm(strip->groove) > 0) {
        const vec3 axis = scale(strip->groove, dot(strip->groove, strip->axis) < 0 ? -sense : sense);
        *shape = arc_about(strip->origin, axis, from,
                           positive_angle_about(axis, sub(from, strip->origin), sub(to, strip->origin)));
    } else {
        *shape = arc_about(strip->origin, scale(strip->axis, sense), from,
                           lesser(fabs(range[1] - range[0]), FULL_TURN));
    }
    curve_draft draft;
    if (!ssi_spline_from_shape(memory, shape, 3, &draft))
        return false;
    *curve = draft.spline;
    return true;
}

static ssi_analytic exact_surface(const blend_strip *strip, const strip_section *at, vec3 on)
{
    const double slack = EXACT_SHARE * strip->tool.tolerance;
    const vec3 chord = sub(at->contacts[1], at->contacts[0]);
    if (strip->motion == STRIP_TURNS)
        return strip->tool.chamfer
                   ? turned_segment(strip->origin, strip->axis, at->contacts[0], at->contacts[1], slack)
                   : turned_circle(strip->origin, strip->axis, at->centre, on, slack);
    if (strip->tool.chamfer)
        return analytic_at(SSI_PLANE, on, cross(chord, at->heading), chord);
    ssi_analytic cylinder = analytic_at(SSI_CYLINDER, at->centre, at->heading, sub(at->centre, on));
    cylinder.radius = strip->tool.size;
    return cylinder;
}

bool ssi_strip_carrier(const blend_strip *strip, const double range[2], arena *memory, carrier *surface)
{
    ssi_definition *definition = ssi_arena_take_zeroed(memory, 1, sizeof *definition);
    if (!definition)
        return false;
    if (strip->motion == STRIP_SWEEPS) {
        ssi_blend blend;
        if (!join_spans(strip, range, memory, &blend))
            return false;
        *definition = blend.surface;
        /* Su runs along the heading and Sv to its right. */
        *surface = (carrier){.definition = definition, .reversed = true};
        return true;
    }
    const double middle = (range[0] + range[1]) / 2;
    const strip_section at = ssi_strip_section(strip, middle);
    const vec3 on = ssi_strip_point(strip, &at, 0.5);
    *definition = (ssi_definition){SSI_DEFINITION_ANALYTIC, .analytic = exact_surface(strip, &at, on)};
    const vec3 outward = scale(ssi_strip_locate(strip, on, &middle).normal, -strip->tool.side);
    *surface = ssi_carrier_of_analytic(definition, on, outward, strip->tool.tolerance);
    return true;
}
