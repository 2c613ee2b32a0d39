/* Ends that the edges round their vertex cannot close. The walk leaves a contact only along an edge, and
 * there may be none: the next edge of that support may go straight on, as where four faces meet like the
 * squares of a chessboard. A tie is then added, which is a new edge from the vertex to the contact. If the
 * face beyond runs almost along the blend, so that this would take a long way to run out, a flat face stops
 * it instead. */
#include "modeling/blend/context.h"
#include "modeling/edit/shapes.h"

/* In widths of the strip: an edge that meets the contact further from the vertex is of no use. */
static const double CAP_REACH = 6;

/* The sine of the least angle at which a face caps a blend. */
static const double LEAST_SLOPE = 0.1;

typedef struct cap_side {
    band_link edge; /* The next edge of the support at the vertex, leaving it. */
    size_t beyond;  /* The face on its other side, or SSI_NO_INDEX if there is no such edge. */
    bool closes;    /* It leads to the contact, */
    vec3 point;     /* here; or to other edges that do, and then this is not finite. */
} cap_side;

static vec3 arrival_heading(const blend_context *context, arrival at)
{
    return scale(link_tangent(context, arrival_link(at), at.end), at.end ? 1 : -1);
}

/* Whether a parameter belongs to the strip before the outermost, where the support on one hand is another. */
static bool falls_short(arrival at, int hand, double t)
{
    const blend_strip *strip = arrival_strip(at);
    const size_t count = at.band->strips.count;
    return count > 1 &&
           (at.end ? t - strip->range[0] : strip->range[1] - t) * strip->pace <= 2 * strip->tool.tolerance &&
           at.band->strips.items[at.end ? count - 2 : 1]->strip.tool.supports[arrival_side(at, hand)].face !=
               arrival_support(at, hand)->face;
}

static bool study_side(blend_context *context, arrival at, int hand, cap_side *side)
{
    const blend_strip *strip = arrival_strip(at);
    const size_t vertex = end_of(at)->vertex, face = arrival_support(at, hand)->face;
    *side = (cap_side){.beyond = SSI_NO_INDEX, .closes = true, .point = {NAN, NAN, NAN}};
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i) {
        const band_link out = outgoing_link(context, i);
        if (link_face(context, out, hand) != face || context->band_of[out.edge] == at.band)
            continue;
        const bool smooth = ssi_blend_convexity(context, out.edge) == SSI_EDGE_SMOOTH;
        *side =
            (cap_side){out, smooth ? SSI_NO_INDEX : link_face(context, out, !hand), false, {NAN, NAN, NAN}};
    }
    hit_list hits = {0};
    if (side->beyond == SSI_NO_INDEX || !ssi_blend_find_hits(context, at.band, strip, face, -1, &hits))
        return side->beyond == SSI_NO_INDEX;
    const vec3 point = vertex_point(context, vertex);
    const vec3 far = vertex_point(context, link_vertex(context, side->edge, 1));
    side->closes = distance(far, point) < strip->width &&
                   distance(link_tangent(context, side->edge, 0), arrival_heading(context, at)) > LEAST_SLOPE;
    for (const edge_hit *hit = hits.items; hit != ARRAY_END(hits); ++hit) {
        const bool near = distance(hit->point, point) <= CAP_REACH * strip->width ||
                          dot(sub(hit->point, point), arrival_heading(context, at)) < 0;
        if (near && hit->edge == side->edge.edge && hit->side == arrival_side(at, hand) &&
            !falls_short(at, hand, hit->t)) {
            side->closes = true;
            side->point = hit->point;
        }
    }
    return true;
}

/* A tie that lies along an old edge is zipped to it like a contact, for which its support must be on its
 * left. */
static bool offer_to_zip(blend_context *context, edge_hit *tie, int hand)
{
    edit_edge *edge = &context->edit.edges.items[tie->edge];
    curve_draft turned;
    tie->keeps_above = hand == 0;
    if (hand == 0) {
        if (!ssi_spline_copy(context->memory, &edge->curve, &turned))
            return false;
        ssi_spline_reverse(&turned);
        if (edge->shape.type != SSI_SHAPE_NONE)
            ssi_shape_reverse(&edge->shape);
        *edge = (edit_edge){{edge->ends[1], edge->ends[0]},
                            {edge->faces[1], edge->faces[0]},
                            turned.spline,
                            edge->shape,
                            .parent = SSI_NO_INDEX,
                            .changed = true};
    }
    return ARRAY_PUSH(context->memory, context->contacts, tie->edge);
}

/* Adds the edge in which a face meets a support, from the vertex to the contact. */
static bool add_tie(blend_context *context, arrival at, int hand, size_t face, edge_hit *tie)
{
    blend_strip *strip = arrival_strip(at);
    const blend_support *support = arrival_support(at, hand);
    const size_t vertex = end_of(at)->vertex;
    const carrier *known = ssi_edit_carrier(&context->edit, face);
    if (!known)
        return false;
    const carrier surface = *known;
    *tie = (edge_hit){.t = strip->range[at.end], .side = arrival_side(at, hand), .band = at.band};
    curve_trace trace = {{{.surface = &surface}, {.surface = &support->surface}},
                         .scale = strip->width,
                         .tolerance = context->tolerance,
                         .memory = context->memory};
    const vec3 from = vertex_point(context, vertex);
    const bool meets = ssi_contact_meets(context, strip, tie->side, trace.fields[0], -1, &tie->t);
    tie->point = contact_at(at, hand, tie->t);
    if (!meets || !ssi_trace_begin(&trace, from, sub(tie->point, from)) || !ssi_trace_to(&trace, tie->point))
        return ssi_blend_fail(context, at.band, from, "no face closes the end of the blend on",
                              support->face);
    tie->vertex = ssi_blend_vertex(context, tie->point);
    tie->edge = context->edit.edges.count;
    context->looseness = greater(context->looseness, context->model->vertices[vertex].tolerance);
    edit_edge edge = {.ends = {vertex, tie->vertex}};
    edge.faces[hand] = face;
    edge.faces[!hand] = support->face;
    return ARRAY_PUSH(context->memory, context->anchors, vertex) &&
           ssi_blend_add_trace(context, at.band, &trace, edge) && offer_to_zip(context, tie, hand);
}

/* The plane is square to the band, but leans with an edge that leaves the vertex across a support. */
static bool add_stop(blend_context *context, arrival at, const cap_side sides[2])
{
    const vec3 point = vertex_point(context, end_of(at)->vertex);
    const vec3 heading = arrival_heading(context, at);
    vec3 spokes[2];
    for (int hand = 0; hand < 2; ++hand) {
        carrier_foot foot = {0};
        (void)ssi_carrier_foot(&arrival_support(at, hand)->surface, point, &foot);
        const vec3 along =
            sides[hand].beyond == SSI_NO_INDEX ? heading : link_tangent(context, sides[hand].edge, 0);
        spokes[hand] = scale(cross(foot.normal, heading), hand ? -1 : 1);
        spokes[hand] = dot(along, spokes[hand]) > 0.5 ? along : spokes[hand];
    }
    vec3 normal = unit(cross(spokes[0], spokes[1]));
    normal = scale(normal, dot(normal, heading) * at.band->side < 0 ? -1 : 1);
    const ssi_analytic plane = analytic_at(SSI_PLANE, point, normal, spokes[0]);
    const size_t face = ssi_blend_add_face(context, at.band, &plane, point, normal);
    edge_hit ties[2];
    for (int hand = 0; hand < 2; ++hand)
        if (face == SSI_NO_INDEX || !add_tie(context, at, hand, face, &ties[hand]) ||
            !ssi_blend_stop_contact(context, at, hand, ties[hand].t, ties[hand].vertex))
            return false;
    end_of(at)->kind = END_STOP;
    const carrier surface = context->edit.faces.items[face].surface;
    return ssi_blend_draw_across(context, (distance_field){.surface = &surface}, face, at, ties[0].t,
                                 (const size_t[]){ties[0].vertex, ties[1].vertex}, true);
}

/* Whether a face at the vertex stands across the band. */
static bool stands_across(blend_context *context, arrival at, size_t face)
{
    const carrier *surface = face == SSI_NO_INDEX ? NULL : ssi_edit_carrier(&context->edit, face);
    carrier_foot foot = {0};
    return surface && ssi_carrier_foot(surface, vertex_point(context, end_of(at)->vertex), &foot) &&
           fabs(dot(foot.normal, arrival_heading(context, at))) >= LEAST_SLOPE;
}

/* Whether the face beyond a side has this normal at its point, so that it is just another part of one
 * surface. */
static bool has_normal(blend_context *context, const cap_side *side, vec3 normal)
{
    const carrier *surface = ssi_edit_carrier(&context->edit, side->beyond);
    carrier_foot foot = {0};
    return surface && ssi_carrier_foot(surface, side->point, &foot) &&
           distance(foot.normal, normal) <= SMOOTH_ANGLE;
}

/* Whether the face beyond one side passes through the point where the other side's edge meets its contact.
 * That face then closes all of the end. */
static bool holds_edge(blend_context *context, const cap_side *side, const cap_side *other)
{
    const carrier *surface = side->beyond == SSI_NO_INDEX || side->beyond == other->beyond
                                 ? NULL
                                 : ssi_edit_carrier(&context->edit, side->beyond);
    carrier_foot foot = {0};
    return surface && ssi_carrier_foot(surface, other->point, &foot) &&
           fabs(foot.height) <= ssi_blend_snap(context, other->edge.edge) &&
           !has_normal(context, other, foot.normal);
}

bool ssi_blend_prepare_cap(blend_context *context, arrival at)
{
    const size_t vertex = end_of(at)->vertex;
    const size_t valence = context->first_end[vertex + 1] - context->first_end[vertex];
    const vec3 heading = arrival_heading(context, at);
    bool kinked = false;
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i)
        kinked = kinked ||
                 distance(link_tangent(context, outgoing_link(context, i), 0), heading) < 2 * LEAST_SLOPE;
    if (end_of(at)->cusp != SSI_NO_INDEX || (valence == 3 && !kinked))
        return true;
    cap_side sides[2];
    if (!study_side(context, at, 0, &sides[0]) || !study_side(context, at, 1, &sides[1]))
        return false;
    for (int hand = 0; hand < 2; ++hand)
        if (sides[!hand].closes && holds_edge(context, &sides[!hand], &sides[hand]))
            sides[hand].closes = false;
    if (sides[0].closes && sides[1].closes)
        return true;
    const int open = sides[0].closes;
    const size_t face = sides[!open].beyond;
    if (!sides[!open].closes || !stands_across(context, at, face))
        return add_stop(context, at, sides);
    double t = arrival_strip(at)->range[at.end];
    const distance_field field = {.surface = ssi_edit_carrier(&context->edit, face)};
    if (ssi_contact_meets(context, arrival_strip(at), arrival_side(at, open), field, -1, &t) &&
        ssi_band_retreat(context, at, t))
        return ssi_blend_prepare_cap(context, at);
    return face == sides[open].beyond
               ? add_stop(context, at, sides)
               : add_tie(context, at, open, face, &end_of(at)->ties[arrival_side(at, open)]);
}
