/* From spans to the B-splines of a blend. They are C1, except where a support's curvature jumps. */
#include "modeling/blend/section.h"

#include <float.h>
#include <string.h>

/* Of the tolerance: how far the surface may move when a knot is removed. */
static const double JOINT_SHIFT = 1e-3;

/* The same for a p-curve, as a share of the step to its next control point. */
static const double PARAMETER_SHIFT = 1e-8;

static const double ARC_KNOTS[2 * ARC_POINTS] = {0, 0, 0, 0, 1, 1, 1, 1};

/* The control sections of the whole blend. */
typedef struct section_net {
    const blend_section **sections;
    size_t count;
    double *knots;
} section_net;

static double norm4(vec4 a)
{
    return hypot(norm(spatial_part(a)), a.w);
}

/* Whether the section that two spans share follows from its neighbours, as it does at a C1 joint. */
static bool is_smooth(const blend_span *before, const blend_span *after, double tolerance)
{
    for (int value = 0; value < SECTION_VALUES; ++value) {
        const vec4 last = before->sections[SWEEP_DEGREE - 1].values[value];
        const vec4 shared = after->sections[0].values[value];
        const vec4 next = after->sections[1].values[value];
        const double shift =
            norm4(sub4(lerp4(last, next, before->length / (before->length + after->length)), shared));
        const double allowed =
            value < SECTION_UV ? JOINT_SHIFT * tolerance
                               : PARAMETER_SHIFT * norm4(sub4(next, last)) + 16 * DBL_EPSILON * norm4(shared);
        if (!(shift <= allowed))
            return false;
    }
    return true;
}

static void list_sections(const blend_span *spans, size_t count, double parameter, double tolerance,
                          section_net *net)
{
    size_t knots = 0;
    while (knots < SWEEP_ORDER)
        net->knots[knots++] = parameter;
    net->sections[net->count++] = &spans[0].sections[0];
    for (size_t i = 0; i < count; ++i) {
        const bool smooth = i + 1 < count && is_smooth(&spans[i], &spans[i + 1], tolerance);
        parameter += spans[i].length;
        for (int k = 1; k < SWEEP_ORDER - smooth; ++k) {
            net->sections[net->count++] = &spans[i].sections[k];
            net->knots[knots++] = parameter;
        }
    }
    net->knots[knots] = parameter;
}

static ssi_spline make_curve(const section_net *net, int value, size_t dimension, arena *memory)
{
    double *points = ssi_arena_take(memory, net->count, dimension * sizeof *points);
    for (size_t i = 0; points && i < net->count; ++i) {
        double xyz[3];
        vec3_store(spatial_part(net->sections[i]->values[value]), xyz);
        memcpy(points + i * dimension, xyz, dimension * sizeof *points);
    }
    return (ssi_spline){dimension, SWEEP_DEGREE, net->count, net->knots, points, NULL};
}

static ssi_nurbs make_surface(const section_net *net, arena *memory)
{
    double *points = ssi_arena_take(memory, net->count * ARC_POINTS, 3 * sizeof *points);
    double *weights = ssi_arena_take(memory, net->count * ARC_POINTS, sizeof *weights);
    for (size_t i = 0; points && weights && i < net->count * ARC_POINTS; ++i) {
        const vec4 point = net->sections[i / ARC_POINTS]->values[i % ARC_POINTS];
        vec3_store(dehomogenise(point), points + 3 * i);
        weights[i] = point.w;
    }
    return (ssi_nurbs){
        {SWEEP_DEGREE, ARC_DEGREE}, {net->count, ARC_POINTS}, {net->knots, ARC_KNOTS}, points, weights};
}

bool ssi_blend_join(const blend_span *spans, size_t count, double start, double tolerance, arena *memory,
                    ssi_blend *blend)
{
    const size_t most = count * SWEEP_DEGREE + 1;
    section_net net = {.sections = ssi_arena_take(memory, most, sizeof(const blend_section *)),
                       .knots = ssi_arena_take(memory, most + SWEEP_ORDER, sizeof(double))};
    if (!net.sections || !net.knots)
        return false;
    list_sections(spans, count, start, tolerance, &net);
    blend->surface = (ssi_definition){.type = SSI_DEFINITION_NURBS, .nurbs = make_surface(&net, memory)};
    blend->spine = make_curve(&net, SECTION_CENTRE, 3, memory);
    for (int side = 0; side < 2; ++side) {
        blend->contacts[side] = make_curve(&net, side * ARC_DEGREE, 3, memory);
        blend->pcurves[side] = make_curve(&net, SECTION_UV + side, 2, memory);
    }
    return !memory->failed;
}
