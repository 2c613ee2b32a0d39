/* A cross-section of a blend as a list of values, and polynomial spans of such lists. */
#ifndef SSI_MODELING_FILLET_SECTION_H
#define SSI_MODELING_FILLET_SECTION_H

#include "modeling/fillet/ball.h"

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

/* `heading` is the spine's rough direction, which tells the side of a half circle. */
blend_section ssi_blend_section(const fillet_context *context, const ball *at, vec3 heading);

/* The section's derivative, for a ball that moves at `speed` times its motion. */
blend_section ssi_blend_rate(const fillet_context *context, const ball *at, const ball_motion *motion,
                             double speed);

/* The point at a share of the arc's own parameter. */
vec3 ssi_blend_point(const blend_section *section, double share);

/* Interpolates at rising nodes from 0 to 1. Where an end node is given twice, the inner datum is the
 * derivative by s. */
void ssi_blend_interpolate(const double nodes[SWEEP_ORDER], const blend_section data[SWEEP_ORDER],
                           blend_span *span);

/* The section at s, and its derivative by s. */
void ssi_blend_evaluate(const blend_span *span, double s, blend_section *section, blend_section *rate);

/* Joins spans into a blend's surface and curves, in `memory`. False when that runs out. */
bool ssi_blend_join(const blend_span *spans, size_t count, double tolerance, arena *memory, ssi_blend *blend);

#endif
