#include "modeling/blend/section.h"

/* Normals whose sum is shorter are too nearly opposed for it to give a direction. */
static const double OPPOSED = 1e-5;

/* The cosine of the most that a curve may turn from a span's chord, so that its levels are well defined. */
static const double LEAST_ALIGNMENT = 0.8;

blend_section ssi_blend_arc(vec3 centre, double radius, const vec3 points[2], const vec3 normals[2],
                            vec3 heading, double tolerance)
{
    const vec3 sum = add(normals[0], normals[1]);
    const vec3 bisector = unit(norm(sum) > OPPOSED ? sum : cross(heading, sub(normals[0], normals[1])));
    const double weight = norm(sum) / 2;
    blend_section section = {0};
    set_arc(with_weight(points[0], 1),
            with_weight(add_scaled(scale(centre, weight), -radius, bisector), weight),
            with_weight(points[1], 1), &section);
    /* Where the supports are tangent the blend narrows to a pole, which must be one point. */
    const bool pinched = distance(points[0], points[1]) <= tolerance;
    for (int i = 0; pinched && i < ARC_POINTS; ++i)
        section.values[i] = with_weight(lerp(points[0], points[1], 0.5), 1);
    section.values[SECTION_CENTRE] = with_weight(centre, 0);
    return section;
}

/* An arc that turns by 2a is a / sin a times as long as its chord. */
bool ssi_levels_lay_out(vec3 from, vec3 to, const vec3 headings[2], span_levels *levels)
{
    const vec3 chord = sub(to, from);
    const double cosines[2] = {dot(headings[0], unit(chord)), dot(headings[1], unit(chord))};
    const double stretch = 6 / (4 + cosines[0] + cosines[1]);
    *levels = (span_levels){from, chord, {stretch * cosines[0], stretch * cosines[1]}, norm(chord) * stretch};
    return lesser(cosines[0], cosines[1]) > LEAST_ALIGNMENT;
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
