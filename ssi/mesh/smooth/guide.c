#include "ssi/mesh/smooth/guide.h"

#include <string.h>

static guide_step step_of(const guide *way, const ssi_graph_curve *line, size_t i)
{
    guide_step step = {.singular = {-1, -1}};
    double middle[4];
    for (size_t side = 0; side < 2; ++side) {
        const faceting *skin = &way->band->operand[side].skin;
        const facet *face = &skin->facets.items[line->triangles[2 * i + side]];
        double uv[2][2];
        ssi_facet_place_segment(skin, face, line->curve.points + 3 * i, uv);
        ssi_facet_parameters(skin, face, (const double[]){1, 1, 1}, middle + 2 * side);
        for (size_t k = 0; k < 2; ++k) {
            memcpy(step.end[k].at, line->curve.points + 3 * (i + k), sizeof(double[3]));
            memcpy(step.end[k].at + TRACE_UV + 2 * side, uv[k], sizeof uv[k]);
        }
    }
    step.region = ssi_region_at(way->band, middle);
    return step;
}

refined_point ssi_guide_approach(const guide *way, int singular, const trace_point *arm)
{
    refined_point point = way->singular->items[singular].point;
    for (int k = 0; k < 4; ++k) {
        const surface_axis *axis = band_axis(way->band, k);
        double *value = &point.value.at[TRACE_UV + k];
        if (k == point.free)
            *value = arm->at[TRACE_UV + k];
        else if (axis_is_closed(axis))
            *value += axis_width(axis) * round((arm->at[TRACE_UV + k] - *value) / axis_width(axis));
    }
    return point;
}

/* Where the straight way from a cut end to its singular point first meets a seam, on both sides of that. */
static bool find_seam_on_arm(const guide *way, const guide_step *step, int end, trace_point sides[2])
{
    const trace_point *arm = &step->end[end],
                      centre = ssi_guide_approach(way, step->singular[end], arm).value;
    double first = 1;
    for (int k = TRACE_UV; k < TRACE_SIZE; ++k) {
        const surface_axis *axis = band_axis(way->band, k - TRACE_UV);
        const double seam = clamp(centre.at[k], axis_low(axis), axis_high(axis));
        if (fabs(centre.at[k] - seam) <= ON_BOUND * axis_width(axis))
            continue;
        const double t = (seam - arm->at[k]) / (centre.at[k] - arm->at[k]);
        if (t >= first)
            continue;
        first = t;
        sides[0] = sides[1] = mix_points(arm, 1 - t, &centre, t);
        sides[0].at[k] = seam;
        sides[1].at[k] = seam == axis_low(axis) ? axis_high(axis) : axis_low(axis);
    }
    return first < 1;
}

/* Adds a step, and carries an end that was cut on to the far side of each seam within the radius. */
static void add_with_arms(guide *way, guide_step step)
{
    for (int end = 0; end < 2; ++end) {
        trace_point sides[2];
        if (step.singular[end] < 0 || !find_seam_on_arm(way, &step, end, sides))
            continue;
        guide_step parts[3] = {
            step,
            {{step.end[end], step.end[end]}, {-1, -1}, step.region},
            {{sides[1], sides[1]}, {-1, -1}, ssi_region_at(way->band, sides[1].at + TRACE_UV)}};
        parts[0].singular[end] = -1;
        parts[1].end[end] = sides[0];
        parts[2].singular[end] = step.singular[end];
        for (int i = 0; i < 3; ++i)
            add_with_arms(way, parts[end == 0 ? 2 - i : i]);
        return;
    }
    (void)WORK_PUSH(&way->band->work, way->steps, step);
}

/* Adds the parts of a step that are outside the singular points from number `first` on. */
static void add_step(guide *way, guide_step step, size_t first)
{
    const vec3 from = position_of(&step.end[0]), chord = sub(position_of(&step.end[1]), from);
    for (size_t i = first; i < way->singular->count; ++i) {
        const singular_point *point = &way->singular->items[i];
        const vec3 offset = sub(position_of(&point->point.value), from);
        const double length = greater(norm(chord), MESH_LEAST_COORDINATE),
                     nearest = dot(offset, chord) / length;
        const double room = square(point->radius) - (dot(offset, offset) - square(nearest));
        if (room <= 0 || nearest - sqrt(room) >= length || nearest + sqrt(room) <= 0)
            continue;
        for (int k = 0; k < 2; ++k) {
            const double t = (nearest + (k == 0 ? -1 : 1) * sqrt(room)) / length;
            guide_step part = step;
            part.end[1 - k] = mix_points(&step.end[0], 1 - t, &step.end[1], t);
            part.singular[1 - k] = (int)i;
            if (t > 0 && t < 1)
                add_step(way, part, i + 1);
        }
        return;
    }
    add_with_arms(way, step);
}

bool ssi_guide_continues(const guide *way, const guide_step *a, const guide_step *b)
{
    for (int k = 0; k < 4; ++k) {
        const double jump = fabs(a->end[1].at[TRACE_UV + k] - b->end[0].at[TRACE_UV + k]);
        if (a->region.first[k] != b->region.first[k] || jump > axis_width(band_axis(way->band, k)) / 2)
            return false;
    }
    return a->singular[1] < 0 && same_position(a->end[1].at, b->end[0].at);
}

void ssi_guide_along(guide *way, const ssi_graph_curve *line)
{
    way->steps.count = 0;
    for (size_t i = 0; i + 1 < line->curve.count; ++i)
        add_step(way, step_of(way, line, i), 0);
}
