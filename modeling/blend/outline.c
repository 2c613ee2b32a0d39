/* The faces of a band: a walk for each loop of its boundary, and the edges between its strips. */
#include "kernel/base/sort.h"
#include "modeling/blend/walk.h"

/* Finds a place where a contact is on its face. */
static bool start_on_contact(walker *walk, int side)
{
    static const double shares[] = {0.5, 0.23, 0.77, 0.07, 0.93};
    blend_context *context = walk->context;
    const size_t count = walk->band->strips.count;
    for (size_t i = 0; i < count * (sizeof shares / sizeof *shares); ++i) {
        const blend_strip *strip = &walk->band->strips.items[i % count]->strip;
        const double t = strip->range[0] + shares[i / count] * (strip->range[1] - strip->range[0]);
        const vec3 point = ssi_strip_section(strip, t).contacts[side];
        const ssi_face *face = &context->model->faces[strip->tool.supports[side].face];
        if (strip->range[1] > strip->range[0] &&
            ssi_blend_locate(context, face, point, 2 * context->tolerance) != SSI_OUTSIDE) {
            walk->at = (walk_state){i % count, SSI_NO_INDEX, side, SSI_NO_INDEX, point, t};
            walk->scouting = true;
            walk->circles = false;
            return true;
        }
    }
    return false;
}

/* Starts in the face beyond an edge of a support that lies under the blend, where that face meets the strip.
 */
static bool start_beyond(walker *walk, size_t index, size_t edge, size_t support)
{
    blend_context *context = walk->context;
    const blend_strip *strip = &walk->band->strips.items[index]->strip;
    const edit_edge *own = &context->edit.edges.items[edge];
    const size_t face = own->faces[own->faces[0] == support];
    const vec3 tangent = scale(unit(spline_tangent(&own->curve, curve_parameter(&own->curve, 0.5))),
                               own->faces[0] == face ? 1 : -1);
    vec3 point = spline_middle(&own->curve);
    const strip_place place = ssi_strip_locate(strip, point, NULL);
    if (place.t < strip->range[0] || place.t > strip->range[1] ||
        ssi_wedge_depth(strip, &place, point, 2 * ssi_blend_snap(context, edge)) <=
            ssi_blend_snap(context, edge))
        return false;
    distance_field fields[2] = {{.surface = ssi_edit_carrier(&context->edit, face)},
                                {.strip = strip, .t = place.t}};
    if (!fields[0].surface || !ssi_fields_meet(fields, tangent, context->tolerance, &point))
        return false;
    walk->at = (walk_state){index, face, -1, SSI_NO_INDEX, point, fields[1].t};
    walk->scouting = walk->circles = true;
    walk->cusp_end = -1;
    walk->toward = tangent;
    walk->trace.sense = 0;
    return ARRAY_PUSH(context->memory, context->buried, edge);
}

/* Whether a walk has met a loop, or a blend replaces one of its edges. */
static bool is_met(const blend_context *context, const ssi_loop *loop)
{
    for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge) {
        bool met = coedge->edge != SSI_NO_INDEX && context->band_of[coedge->edge];
        for (size_t i = 0; i < context->cuts.count && !met; ++i)
            met = context->cuts.items[i].edge == coedge->edge;
        for (size_t i = 0; i < context->buried.count && !met; ++i)
            met = context->buried.items[i] == coedge->edge;
        if (met)
            return true;
    }
    return false;
}

/* Walks round what stands on a loop of a support that lies wholly under the blend: a small hole or boss. */
static bool walk_islands(walker *walk, size_t index, int side)
{
    blend_context *context = walk->context;
    const size_t support = walk->band->strips.items[index]->strip.tool.supports[side].face;
    const ssi_face *face = &context->model->faces[support];
    for (const ssi_loop *loop = face->loops + 1; loop < face->loops + face->loop_count; ++loop) {
        const size_t edge = loop->coedges[0].edge;
        if (edge != SSI_NO_INDEX && !is_met(context, loop) && start_beyond(walk, index, edge, support) &&
            !ssi_walk_round(walk))
            return false;
    }
    return blend_goes_on(context);
}

/* A contact of a closed band that is nowhere on its face has passed a sharp edge all the way round. */
static bool start_off_face(walker *walk, int side)
{
    blend_context *context = walk->context;
    for (size_t i = 0; i < walk->band->strips.count; ++i) {
        const size_t support = walk->band->strips.items[i]->strip.tool.supports[side].face;
        const ssi_face *face = &context->model->faces[support];
        for (const ssi_loop *loop = face->loops; loop < face->loops + face->loop_count; ++loop)
            for (const ssi_coedge *coedge = loop->coedges; coedge < loop->coedges + loop->count; ++coedge)
                if (coedge->edge != SSI_NO_INDEX &&
                    ssi_blend_convexity(context, coedge->edge) != SSI_EDGE_SMOOTH &&
                    !context->band_of[coedge->edge] && start_beyond(walk, i, coedge->edge, support))
                    return true;
    }
    return false;
}

static int compare_crossings(const void *left, const void *right)
{
    const joint_crossing *a = left, *b = right;
    return (a->across > b->across) - (a->across < b->across);
}

/* Between two strips, the blend runs from each forward crossing to the backward one beside it. */
static bool draw_joint(blend_context *context, blend_band *band, size_t index)
{
    band_strip *before = band->strips.items[index],
               *after = band->strips.items[(index + 1) % band->strips.count];
    const joint_crossing *crossings = before->crossings.items;
    const strip_section at = ssi_strip_section(&before->strip, before->strip.range[1]);
    sort_items(before->crossings.items, before->crossings.count, sizeof *crossings, compare_crossings);
    for (size_t i = 0; i < before->crossings.count; i += 2) {
        if (i + 1 == before->crossings.count || !crossings[i].forward || crossings[i + 1].forward)
            return ssi_blend_fail(context, band, at.contacts[0], "the boundary of the blend crosses itself",
                                  SSI_NO_INDEX);
        const size_t from = crossings[i].vertex, to = crossings[i + 1].vertex;
        const edit_edge edge = {{from, to},
                                {ssi_blend_strip_face(context, band, after, after->strip.range[0]),
                                 ssi_blend_strip_face(context, band, before, before->strip.range[1])},
                                .shape =
                                    ssi_strip_cross_shape(&before->strip, &at, vertex_point(context, from),
                                                          vertex_point(context, to))};
        if (from != to && !ssi_blend_add_edge(context, edge))
            return false;
    }
    return true;
}

static bool give_surface(blend_context *context, const blend_band *band, const band_strip *own)
{
    const blend_strip *strip = &own->strip;
    if (own->face == SSI_NO_INDEX)
        return true;
    if (!ssi_walk_is_fitted(context, band, strip, own->used[0]) ||
        !ssi_walk_is_fitted(context, band, strip, own->used[1]))
        return false;
    /* An edge may bulge a little beyond the points at which it was traced. */
    const double margin = strip->motion == STRIP_SWEEPS ? strip->width / 4 : 0;
    return ssi_strip_carrier(strip, (const double[]){own->used[0] - margin, own->used[1] + margin},
                             context->memory, &context->edit.faces.items[own->face].surface);
}

static bool walk_outline(walker *walk)
{
    const blend_band *band = walk->band;
    for (int end = 0; end < 2 && !band->closed; ++end)
        if (band->ends[end].kind != END_CAP) {
            ssi_walk_leave_end(walk, end);
            return ssi_walk_round(walk);
        }
    bool started[2] = {false, false};
    for (int side = 0; side < 2 && (band->closed || !started[0]); ++side) {
        started[side] = start_on_contact(walk, side) || (band->closed && start_off_face(walk, side));
        if (started[side] && !ssi_walk_round(walk))
            return false;
    }
    const blend_strip *strip = &band->strips.items[0]->strip;
    return (band->closed ? started[0] && started[1] : started[0] || started[1]) ||
           ssi_blend_fail(walk->context, band, strip->home.contacts[started[0]], "the blend is wider than",
                          strip->tool.supports[started[0]].face);
}

bool ssi_blend_walk(blend_context *context, blend_band *band)
{
    walker walk = {context, band, .trace = {.tolerance = context->tolerance, .memory = context->memory}};
    bool done = walk_outline(&walk);
    for (size_t i = 0; done && i < 2 * band->strips.count; ++i)
        done = walk_islands(&walk, i / 2, (int)(i % 2));
    for (size_t i = 0; done && i < band->strips.count; ++i)
        done = draw_joint(context, band, i);
    for (size_t i = 0; done && i < band->strips.count; ++i)
        done = give_surface(context, band, band->strips.items[i]);
    return done;
}
