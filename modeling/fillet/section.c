#include "modeling/fillet/section.h"

/* Normals whose sum is shorter are too nearly opposed for it to give a direction. */
static const double OPPOSED = 1e-5;

/* The quadratic arc's middle point is c - r m / w with weight w, for the unit bisector m of the normals and
 * w = cos(angle / 2). Raising the degree gives the cubic's inner points. Derivatives combine alike. */
static void set_arc(vec4 first, vec4 middle, vec4 last, blend_section *section)
{
    section->values[0] = first;
    section->values[1] = lerp4(first, middle, 2.0 / 3);
    section->values[2] = lerp4(last, middle, 2.0 / 3);
    section->values[ARC_DEGREE] = last;
}

static vec4 extend(vec3 point, double w)
{
    return (vec4){point.x, point.y, point.z, w};
}

blend_section ssi_blend_section(const fillet_context *context, const ball *at, vec3 heading)
{
    const ball_contact *on = at->on;
    const vec3 sum = add(on[0].normal, on[1].normal);
    const vec3 bisector = unit(norm(sum) > OPPOSED ? sum : cross(heading, sub(on[0].normal, on[1].normal)));
    const double weight = norm(sum) / 2;
    blend_section section;
    set_arc(extend(on[0].point, 1),
            extend(add_scaled(scale(at->centre, weight), -context->radius, bisector), weight),
            extend(on[1].point, 1), &section);
    /* Where the supports are tangent the blend narrows to a pole, which must be one point. */
    const bool pinched = distance(on[0].point, on[1].point) <= context->tolerance;
    for (int i = 0; pinched && i < ARC_POINTS; ++i)
        section.values[i] = extend(lerp(on[0].point, on[1].point, 0.5), 1);
    section.values[SECTION_CENTRE] = extend(at->centre, 0);
    for (int side = 0; side < 2; ++side)
        section.values[SECTION_UV + side] = (vec4){on[side].uv[0], on[side].uv[1], 0, 0};
    return section;
}

/* With s the sum of the normals, s' = (2 c' - p0' - p1') / r, w' = m.s' / 2 and m' = (s' - 2 w' m) / 2w. */
blend_section ssi_blend_rate(const fillet_context *context, const ball *at, const ball_motion *motion,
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
    set_arc(extend(motion->points[0], 0), extend(middle, weight_rate), extend(motion->points[1], 0), &rate);
    rate.values[SECTION_CENTRE] = extend(motion->centre, 0);
    for (int side = 0; side < 2; ++side)
        rate.values[SECTION_UV + side] = (vec4){motion->uv[side][0], motion->uv[side][1], 0, 0};
    for (int i = 0; i < SECTION_VALUES; ++i)
        rate.values[i] = scale4(rate.values[i], speed);
    return rate;
}

vec3 ssi_blend_point(const blend_section *section, double share)
{
    const vec4 *arc = section->values;
    const vec4 middle = lerp4(arc[1], arc[2], share);
    return dehomogenise(lerp4(lerp4(lerp4(arc[0], arc[1], share), middle, share),
                              lerp4(middle, lerp4(arc[2], arc[3], share), share), share));
}

/* Newton's table of one value, relative to its first datum so that a constant stays exact. */
static void divide_differences(const double nodes[SWEEP_ORDER], const blend_section data[SWEEP_ORDER],
                               int value, vec4 table[SWEEP_ORDER])
{
    for (int k = 0; k < SWEEP_ORDER; ++k) {
        const int source = nodes[k] == 0 ? 0 : nodes[k] == 1 ? SWEEP_DEGREE : k;
        table[k] = sub4(data[source].values[value], data[0].values[value]);
    }
    for (int order = 1; order <= SWEEP_DEGREE; ++order)
        for (int k = SWEEP_DEGREE; k >= order; --k) {
            const double width = nodes[k] - nodes[k - order];
            table[k] = width > 0 ? scale4(sub4(table[k], table[k - 1]), 1 / width)
                                 : data[k == 1 ? 1 : SWEEP_DEGREE - 1].values[value];
        }
}

/* Horner's rule in the Bernstein basis, in which s - z has the coefficients -z and 1 - z. */
void ssi_blend_interpolate(const double nodes[SWEEP_ORDER], const blend_section data[SWEEP_ORDER],
                           blend_span *span)
{
    for (int value = 0; value < SECTION_VALUES; ++value) {
        vec4 table[SWEEP_ORDER];
        divide_differences(nodes, data, value, table);
        vec4 points[SWEEP_ORDER] = {table[SWEEP_DEGREE]};
        for (int degree = 1; degree <= SWEEP_DEGREE; ++degree) {
            const double node = nodes[SWEEP_DEGREE - degree];
            for (int k = degree; k >= 0; --k) {
                const vec4 sum =
                    add_scaled4(table[SWEEP_DEGREE - degree], -node * (degree - k) / degree, points[k]);
                points[k] = k > 0 ? add_scaled4(sum, (1 - node) * k / degree, points[k - 1]) : sum;
            }
        }
        for (int k = 0; k < SWEEP_DEGREE; ++k)
            span->sections[k].values[value] = add4(points[k], data[0].values[value]);
    }
    span->sections[SWEEP_DEGREE] = data[SWEEP_DEGREE];
}

void ssi_blend_evaluate(const blend_span *span, double s, blend_section *section, blend_section *rate)
{
    for (int value = 0; value < SECTION_VALUES; ++value) {
        vec4 level[SWEEP_ORDER];
        for (int k = 0; k < SWEEP_ORDER; ++k)
            level[k] = span->sections[k].values[value];
        for (int count = SWEEP_DEGREE; count > 1; --count)
            for (int k = 0; k < count; ++k)
                level[k] = lerp4(level[k], level[k + 1], s);
        section->values[value] = lerp4(level[0], level[1], s);
        rate->values[value] = scale4(sub4(level[1], level[0]), SWEEP_DEGREE);
    }
}
