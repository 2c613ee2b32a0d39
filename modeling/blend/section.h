/* A cross-section of a blend as a list of values, and polynomial spans of such lists. */
#ifndef SSI_MODELING_BLEND_SECTION_H
#define SSI_MODELING_BLEND_SECTION_H

#include "kernel/curve/curve.h"
#include "ssi/fillet.h"

/* The arc is a rational cubic, whose weights stay above 1/3 up to a half circle. */
enum {
    ARC_DEGREE = 3,
    ARC_POINTS = ARC_DEGREE + 1, /* The first values: its homogeneous control points. */
    SECTION_CENTRE = ARC_POINTS,
    SECTION_UV, /* Two values, one for each support. */
    SECTION_VALUES = SECTION_UV + 2,
    SWEEP_DEGREE = 7,
    SWEEP_ORDER = SWEEP_DEGREE + 1
};

typedef struct blend_section {
    vec4 values[SECTION_VALUES];
} blend_section;

/* Bezier control sections over s in [0, 1], which takes `length` of the blend's parameter. */
typedef struct blend_span {
    blend_section sections[SWEEP_ORDER];
    double length;
} blend_span;

/* The parameter of a span of any curve: its point at s is level with the cubic Hermite curve between its
 * ends, as measured along the chord. That parameter is analytic, and has the speed `length` at both ends. */
typedef struct span_levels {
    vec3 start, chord;
    double slopes[2]; /* Of the share of the chord, by s. */
    double length;
} span_levels;

/* Takes unit tangents. False if the curve turns too far from its chord. */
bool ssi_levels_lay_out(vec3 from, vec3 to, const vec3 headings[2], span_levels *levels);

/* The point of the chord that is level with the curve at s. */
static inline vec3 level_at(const span_levels *levels, double s)
{
    const double r = 1 - s;
    const double share = s * s * (3 - 2 * s) + s * r * (r * levels->slopes[0] - s * levels->slopes[1]);
    return add_scaled(levels->start, share, levels->chord);
}

static inline vec4 with_weight(vec3 values, double weight)
{
    return (vec4){values.x, values.y, values.z, weight};
}

/* The quadratic arc's middle point is c - r m / w with weight w, for the unit bisector m of the normals and
 * w = cos(angle / 2). Raising the degree gives the cubic's inner points. Derivatives combine alike. */
static inline void set_arc(vec4 first, vec4 middle, vec4 last, blend_section *section)
{
    section->values[0] = first;
    section->values[1] = lerp4(first, middle, 2.0 / 3);
    section->values[2] = lerp4(last, middle, 2.0 / 3);
    section->values[ARC_DEGREE] = last;
}

/* The section of a ball, without its parameters on the supports. The normals point from the contacts to the
 * centre. `heading` is roughly normals[0] x normals[1], and tells the side of a half circle. */
blend_section ssi_blend_arc(vec3 centre, double radius, const vec3 points[2], const vec3 normals[2],
                            vec3 heading, double tolerance);

/* The point at a share of the arc's own parameter. */
vec3 ssi_blend_point(const blend_section *section, double share);

/* Interpolates at rising nodes from 0 to 1. Where an end node is given twice, the inner datum is the
 * derivative by s. */
void ssi_blend_interpolate(const double nodes[SWEEP_ORDER], const blend_section data[SWEEP_ORDER],
                           blend_span *span);

/* The section at s, and its derivative by s. */
void ssi_blend_evaluate(const blend_span *span, double s, blend_section *section, blend_section *rate);

/* Joins spans into a blend's surface and curves, in `memory`, whose parameter begins at `start`. False when
 * that runs out. */
bool ssi_blend_join(const blend_span *spans, size_t count, double start, double tolerance, arena *memory,
                    ssi_blend *blend);

#endif
