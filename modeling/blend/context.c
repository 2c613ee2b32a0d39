/* What the stages of a blend share. */
#include "modeling/blend/context.h"

#include "modeling/imprint/on_face.h"

#include <stdio.h>
#include <string.h>

bool ssi_blend_fail(blend_context *context, const blend_band *band, vec3 place, const char *reason,
                    size_t face)
{
    if (context->refused)
        return false;
    context->refused = true;
    const ssi_face *named = ssi_model_face(context->model, face);
    const vec3 edge = spline_middle(&context->model->edges[band->edge].curve);
    char obstacle[64] = "";
    if (named && named->source != SSI_NO_INDEX)
        (void)snprintf(obstacle, sizeof obstacle, " face %zu", named->source);
    else if (named)
        (void)snprintf(obstacle, sizeof obstacle, " a face");
    ssi_fail_at(context->edit.error, SSI_INCOMPLETE, place,
                "the edge through " POINT_FORMAT ": %s%s near " POINT_FORMAT, POINT_VALUES(edge), reason,
                obstacle, POINT_VALUES(place));
    if (named)
        ssi_name_face(context->edit.error, SSI_INCOMPLETE, named->source);
    return false;
}

ssi_convexity ssi_blend_convexity(blend_context *context, size_t edge)
{
    if (context->convexities[edge] == 0)
        context->convexities[edge] = (unsigned char)(1 + ssi_edge_convexity(context->model, edge));
    return (ssi_convexity)(context->convexities[edge] - 1);
}

double ssi_blend_snap(const blend_context *context, size_t edge)
{
    const ssi_edge *own = &context->model->edges[edge];
    const ssi_vertex *vertices = context->model->vertices;
    return context->tolerance +
           greater(own->tolerance, greater(vertices[own->start].tolerance, vertices[own->end].tolerance));
}

ssi_location ssi_blend_locate(blend_context *context, const ssi_face *face, vec3 point, double margin)
{
    if (ssi_box_distance(face_box(face), point) > margin)
        return SSI_OUTSIDE;
    surface_chart chart = ssi_chart_of_surface(face->surface, context->tolerance, 0);
    chart.hook = &context->edit.hook;
    double uv[2];
    return ssi_chart_invert(&chart, point, uv) > margin ? SSI_OUTSIDE
                                                        : ssi_face_locate_within(face, uv, margin);
}

size_t ssi_blend_vertex(blend_context *context, vec3 point)
{
    for (size_t i = context->anchors.count; i-- > 0;)
        if (distance(vertex_point(context, context->anchors.items[i]), point) <= 2 * context->tolerance)
            return context->anchors.items[i];
    const size_t index = context->edit.vertices.count;
    (void)watch_goes_on(&context->edit.hook, context->anchors.count / 8);
    return ARRAY_PUSH(context->memory, context->edit.vertices, point) &&
                   ARRAY_PUSH(context->memory, context->anchors, index)
               ? index
               : SSI_NO_INDEX;
}

bool ssi_blend_place_hit(blend_context *context, edge_hit *hit)
{
    context->looseness = greater(context->looseness, ssi_blend_snap(context, hit->edge));
    if (hit->vertex != SSI_NO_INDEX)
        return ARRAY_PUSH(context->memory, context->anchors, hit->vertex);
    hit->vertex = ssi_blend_vertex(context, hit->point);
    return hit->vertex != SSI_NO_INDEX;
}

static size_t push_face(blend_context *context, const blend_band *band, carrier surface)
{
    const ssi_edge *edge = &context->model->edges[band->edge];
    const edit_face face = {surface,
                            SSI_NO_INDEX,
                            context->model->faces[edge->uses[0].face].shell,
                            context->chamfer ? "chamfer" : "fillet",
                            edge->source,
                            .touched = true};
    return ARRAY_PUSH(context->memory, context->edit.faces, face) ? context->edit.faces.count - 1
                                                                  : SSI_NO_INDEX;
}

size_t ssi_blend_add_face(blend_context *context, const blend_band *band, const ssi_analytic *surface,
                          vec3 on, vec3 normal)
{
    const ssi_definition definition = {SSI_DEFINITION_ANALYTIC, .analytic = *surface};
    const ssi_definition *kept = ssi_arena_copy(context->memory, &definition, 1, sizeof definition);
    return kept ? push_face(context, band, ssi_carrier_of_analytic(kept, on, normal, context->tolerance))
                : SSI_NO_INDEX;
}

size_t ssi_blend_strip_face(blend_context *context, const blend_band *band, band_strip *strip, double t)
{
    if (strip->face == SSI_NO_INDEX)
        strip->face = push_face(context, band, (carrier){0});
    strip->used[0] = lesser(strip->used[0], t);
    strip->used[1] = greater(strip->used[1], t);
    return strip->face;
}

bool ssi_blend_add_edge(blend_context *context, edit_edge edge)
{
    curve_draft curve = {.spline = edge.curve};
    if (context->memory->failed ||
        (edge.curve.count == 0 && !ssi_spline_from_shape(context->memory, &edge.shape, 3, &curve)))
        return false;
    edge.curve = curve.spline;
    edge.parent = SSI_NO_INDEX;
    edge.changed = true;
    for (int side = 0; side < 2; ++side)
        context->edit.faces.items[edge.faces[side]].touched =
            context->edit.faces.items[edge.faces[side]].grown = true;
    return ARRAY_PUSH(context->memory, context->edit.edges, edge);
}

bool ssi_blend_add_trace(blend_context *context, const blend_band *band, curve_trace *trace, edit_edge edge)
{
    if (!ssi_trace_fit(trace, &edge.curve, &edge.shape))
        return ssi_blend_fail(context, band, trace_tip(trace)->point, "a new edge could not be fitted",
                              SSI_NO_INDEX);
    return ssi_blend_add_edge(context, edge);
}

bool ssi_blend_support(blend_context *context, size_t face, blend_support *support)
{
    const carrier *surface = ssi_edit_carrier(&context->edit, face);
    if (surface)
        *support = (blend_support){*surface, .face = face};
    return surface != NULL;
}

band_strip *ssi_band_add_strip(blend_context *context, blend_band *band, const blend_strip *strip, int end)
{
    const band_strip made = {*strip,
                             SSI_NO_INDEX,
                             {HUGE_VAL, -HUGE_VAL},
                             .exits = {{.edge = SSI_NO_INDEX}, {.edge = SSI_NO_INDEX}}};
    band_strip *kept = ssi_arena_copy(context->memory, &made, 1, sizeof made);
    if (!kept || !ARRAY_PUSH(context->memory, band->strips, kept))
        return NULL;
    if (end == 0) {
        memmove(band->strips.items + 1, band->strips.items, (band->strips.count - 1) * sizeof(band_strip *));
        band->strips.items[0] = kept;
    }
    return kept;
}

static void drop_strips(arrival at, size_t count)
{
    at.band->strips.items += at.end ? 0 : count;
    at.band->strips.capacity -= at.end ? 0 : count;
    at.band->strips.count -= count;
}

bool ssi_band_retreat(const blend_context *context, arrival at, double t)
{
    const blend_strip *strip = arrival_strip(at);
    const double length = (at.end ? t - strip->range[0] : strip->range[1] - t) * strip->pace;
    if (at.band->strips.count == 1 || length > 2 * context->tolerance)
        return false;
    drop_strips(at, 1);
    return true;
}

/* Drops strips until the support on one hand of an arrival is a face, if it ever is. */
static bool retreat_to(arrival at, int hand, size_t face)
{
    const size_t count = at.band->strips.count;
    for (size_t i = 0; i < count; ++i)
        if (at.band->strips.items[at.end ? count - 1 - i : i]
                ->strip.tool.supports[arrival_side(at, hand)]
                .face == face) {
            drop_strips(at, i);
            return true;
        }
    return false;
}

bool ssi_blend_share_support(blend_context *context, arrival first, arrival second)
{
    return retreat_to(first, 1, arrival_support(second, 0)->face) ||
           retreat_to(second, 0, arrival_support(first, 1)->face) ||
           ssi_blend_fail(context, first.band, vertex_point(context, end_of(first)->vertex),
                          "at a corner, no other blend shares", arrival_support(first, 1)->face);
}

bool ssi_blend_arrivals(blend_context *context, size_t vertex, arrival_list *arrivals)
{
    for (size_t i = context->first_end[vertex]; i < context->first_end[vertex + 1]; ++i) {
        const size_t edge = context->ends[i] / 2;
        blend_band *band = context->band_of[edge];
        for (int end = 0; band && !band->closed && !band->waits && !band->vanishes && end < 2; ++end) {
            const band_link link = band->links.items[end ? band->links.count - 1 : 0];
            if (link.edge == edge && (end != link.reversed) == (context->ends[i] % 2 == 1) &&
                !ARRAY_PUSH(context->memory, *arrivals, (arrival){band, end}))
                return false;
        }
    }
    return true;
}

bool ssi_blend_order_arrivals(blend_context *context, arrival_list *arrivals)
{
    arrival *items = arrivals->items;
    for (size_t i = 1; i < arrivals->count; ++i) {
        size_t next = i;
        while (next + 1 < arrivals->count &&
               arrival_face(context, items[next], 0) != arrival_face(context, items[i - 1], 1))
            ++next;
        const arrival moved = items[i];
        items[i] = items[next];
        items[next] = moved;
    }
    /* Going back on one side of a strip may change the other, so the second pass must find all in order. */
    for (int pass = 0; pass < 2; ++pass)
        for (size_t i = 0; i < arrivals->count; ++i)
            if (!ssi_blend_share_support(context, items[i], items[i + 1 < arrivals->count ? i + 1 : 0]))
                return false;
    return true;
}
