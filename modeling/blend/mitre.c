/* Ends that meet along curves: the mitre of two blends, and the flat facets at a corner of chamfers. */
#include "modeling/blend/context.h"
#include "modeling/edit/shapes.h"

/* In radians. Round an edge whose faces turn by more than this, a mitre would reach out over four times as
 * far as the fillet is wide. */
static const double MITRE_LIMIT = 2.64;

static double end_parameter(arrival at)
{
    return arrival_strip(at)->range[at.end];
}

static bool refuse_meeting(blend_context *context, arrival at)
{
    return ssi_blend_fail(context, at.band, vertex_point(context, end_of(at)->vertex),
                          "the blends at a corner do not meet", SSI_NO_INDEX);
}

static distance_field strip_field(arrival at, double t)
{
    return (distance_field){.strip = arrival_strip(at), .t = t};
}

/* Where the right contact of one arrival crosses the left contact of the next, on the face that they share.
 */
static bool cross_contacts(blend_context *context, arrival first, arrival second, double t[2])
{
    t[0] = end_parameter(first);
    t[1] = end_parameter(second);
    if (!ssi_contact_meets(context, arrival_strip(first), arrival_side(first, 1), strip_field(second, t[1]),
                           arrival_side(second, 0), &t[0]))
        return refuse_meeting(context, first);
    t[1] = ssi_strip_locate(arrival_strip(second), contact_at(first, 1, t[0]), &t[1]).t;
    return distance(contact_at(first, 1, t[0]), contact_at(second, 0, t[1])) <= context->tolerance ||
           refuse_meeting(context, first);
}

bool ssi_blend_stop_contact(blend_context *context, arrival at, int hand, double t, size_t vertex)
{
    end_of(at)->t[arrival_side(at, hand)] = t;
    end_of(at)->tips[arrival_side(at, hand)] = vertex;
    return vertex != SSI_NO_INDEX &&
           ssi_blend_strip_face(context, at.band, outer_strip(at.band, at.end), t) != SSI_NO_INDEX;
}

bool ssi_blend_draw_across(blend_context *context, distance_field field, size_t face, arrival at, double t,
                           const size_t ends[2], bool onward)
{
    const vec3 from = vertex_point(context, ends[0]), to = vertex_point(context, ends[1]);
    curve_trace trace = {{field, strip_field(at, t)},
                         .scale = arrival_strip(at)->width,
                         .tolerance = context->tolerance,
                         .memory = context->memory};
    if (!ssi_trace_begin(&trace, from, sub(to, from)) || !ssi_trace_to(&trace, to))
        return refuse_meeting(context, at);
    edit_edge edge = {.ends = {ends[0], ends[1]}};
    edge.faces[!onward] = face;
    edge.faces[onward] = outer_strip(at.band, at.end)->face;
    return ssi_blend_add_trace(context, at.band, &trace, edge);
}

/* Where the outer contact of an arrival crosses the edge at the vertex that is not blended. */
static bool meet_third_edge(blend_context *context, arrival at, int hand, edge_hit *found)
{
    const size_t vertex = end_of(at)->vertex, face = arrival_support(at, hand)->face;
    const vec3 corner = vertex_point(context, vertex);
    hit_list hits = {0};
    found->band = NULL;
    if (!ssi_blend_find_hits(context, at.band, arrival_strip(at), face, -1, &hits))
        return false;
    for (const edge_hit *hit = hits.items; hit != ARRAY_END(hits); ++hit) {
        const size_t *ends = context->edit.edges.items[hit->edge].ends;
        if (hit->edge < context->model->edge_count && ends[!hit->keeps_above] == vertex &&
            (!found->band || distance(hit->point, corner) < distance(found->point, corner)))
            *found = *hit;
    }
    if (found->band)
        found->t = ssi_strip_locate(arrival_strip(at), found->point, &arrival_strip(at)->range[at.end]).t;
    return found->band || ssi_blend_fail(context, at.band, corner, "the mitre is wider than", face);
}

/* Arrival i has its outer contact on hand i. Both meet the third edge. If they do so at different places, the
 * mitre ends where the shallower blend runs into the deeper, and that one goes on across the face beyond. */
static bool draw_mitre(blend_context *context, const arrival pair[2], const double inner[2], edge_hit hits[2])
{
    const vec3 corner = vertex_point(context, end_of(pair[0])->vertex);
    const int deep = distance(hits[1].point, corner) > distance(hits[0].point, corner);
    double outer[2] = {hits[0].t, hits[1].t};
    if (!ssi_blend_place_hit(context, &hits[deep]) || !ARRAY_PUSH(context->memory, context->cuts, hits[deep]))
        return false;
    const size_t on_edge = hits[deep].vertex;
    size_t foot = on_edge;
    if (distance(hits[0].point, hits[1].point) > 8 * ssi_blend_snap(context, hits[deep].edge)) {
        if (!ssi_contact_meets(context, arrival_strip(pair[!deep]), arrival_side(pair[!deep], !deep),
                               strip_field(pair[deep], outer[deep]), -1, &outer[!deep]))
            return refuse_meeting(context, pair[0]);
        foot = ssi_blend_vertex(context, contact_at(pair[!deep], !deep, outer[!deep]));
    }
    const size_t head = ssi_blend_vertex(context, contact_at(pair[0], 1, inner[0]));
    for (int i = 0; i < 2; ++i)
        if (!ssi_blend_stop_contact(context, pair[i], !i, inner[i], head) ||
            !ssi_blend_stop_contact(context, pair[i], i, outer[i], i == deep ? on_edge : foot))
            return false;
    const blend_support *beyond = arrival_support(pair[!deep], !deep);
    return (foot == on_edge ||
            ssi_blend_draw_across(context, (distance_field){.surface = &beyond->surface}, beyond->face,
                                  pair[deep], outer[deep], (const size_t[]){on_edge, foot}, deep == 0)) &&
           ssi_blend_draw_across(context, strip_field(pair[1], outer[1]),
                                 outer_strip(pair[1].band, pair[1].end)->face, pair[0], outer[0],
                                 (const size_t[]){foot, head}, true);
}

/* Whether two fillets of one radius would meet far out beyond a sharp edge. */
static bool is_spike(const blend_context *context, const arrival pair[2], size_t edge)
{
    const ssi_edge *third = &context->model->edges[edge];
    const double bend = ssi_edge_bend(context->model, edge,
                                      curve_parameter(&third->curve, third->end == end_of(pair[0])->vertex));
    return !context->chamfer && pair[0].band->size == pair[1].band->size &&
           bend * pair[0].band->side > MITRE_LIMIT;
}

bool ssi_blend_close_mitre(blend_context *context, arrival_list *arrivals)
{
    const bool turned =
        arrival_face(context, arrivals->items[0], 1) != arrival_face(context, arrivals->items[1], 0);
    const arrival pair[2] = {arrivals->items[turned], arrivals->items[!turned]};
    double inner[2];
    edge_hit hits[2] = {0};
    if (!ssi_blend_share_support(context, pair[0], pair[1]) ||
        !meet_third_edge(context, pair[0], 0, &hits[0]) || !meet_third_edge(context, pair[1], 1, &hits[1]))
        return false;
    bool rolled = false;
    if (is_spike(context, pair, hits[0].edge) && !ssi_blend_roll_round(context, pair, hits, &rolled))
        return false;
    return rolled ||
           (cross_contacts(context, pair[0], pair[1], inner) && draw_mitre(context, pair, inner, hits));
}

/* The facet of the corners 0, `first`, and those after it that lie in their plane. Returns the last of them.
 */
static size_t add_facet(blend_context *context, const arrival_list *arrivals, size_t first, size_t *face)
{
    const arrival *items = arrivals->items;
    vec3 points[3];
    for (size_t i = 0; i < 3; ++i)
        points[i] = vertex_point(
            context,
            end_of(items[i ? first + i - 1 : 0])->tips[arrival_side(items[i ? first + i - 1 : 0], 0)]);
    /* The corners run clockwise, seen from outside. */
    const vec3 normal = unit(cross(sub(points[2], points[0]), sub(points[1], points[0])));
    const ssi_analytic plane = analytic_at(SSI_PLANE, points[0], normal, sub(points[1], points[0]));
    *face = norm(normal) > 0
                ? ssi_blend_add_face(context, items[first].band, &plane, points[0], scale(normal, -1))
                : SSI_NO_INDEX;
    size_t last = first + 1;
    while (last + 1 < arrivals->count &&
           fabs(dot(
               sub(vertex_point(context, end_of(items[last])->tips[arrival_side(items[last], 1)]), points[0]),
               normal)) <= context->tolerance / 4)
        ++last;
    return last;
}

static bool draw_facets(blend_context *context, const arrival_list *arrivals)
{
    const arrival *items = arrivals->items;
    size_t before = SSI_NO_INDEX;
    for (size_t first = 1, face = SSI_NO_INDEX; first + 1 < arrivals->count; before = face) {
        const size_t last = add_facet(context, arrivals, first, &face);
        if (face == SSI_NO_INDEX)
            return refuse_meeting(context, items[0]);
        const carrier plane = context->edit.faces.items[face].surface;
        const size_t hub = end_of(items[0])->tips[arrival_side(items[0], 0)];
        const size_t rim = end_of(items[first])->tips[arrival_side(items[first], 0)];
        const edit_edge crease = {{hub, rim},
                                  {face, before},
                                  .shape =
                                      line_between(vertex_point(context, hub), vertex_point(context, rim))};
        if (before != SSI_NO_INDEX && !ssi_blend_add_edge(context, crease))
            return false;
        for (size_t i = first == 1 ? 0 : first; i < last + (last + 1 == arrivals->count); ++i) {
            const band_end *tip = end_of(items[i]);
            const int left = arrival_side(items[i], 0);
            if (!ssi_blend_draw_across(context, (distance_field){.surface = &plane}, face, items[i],
                                       tip->t[left], (const size_t[]){tip->tips[left], tip->tips[!left]},
                                       true))
                return false;
        }
        first = last;
    }
    return true;
}

bool ssi_blend_close_facet(blend_context *context, arrival_list *arrivals)
{
    if (!ssi_blend_order_arrivals(context, arrivals))
        return false;
    for (size_t i = 0; i < arrivals->count; ++i) {
        const arrival first = arrivals->items[i], second = arrivals->items[(i + 1) % arrivals->count];
        double t[2];
        if (!cross_contacts(context, first, second, t))
            return false;
        const size_t vertex = ssi_blend_vertex(context, contact_at(first, 1, t[0]));
        if (!ssi_blend_stop_contact(context, first, 1, t[0], vertex) ||
            !ssi_blend_stop_contact(context, second, 0, t[1], vertex))
            return false;
    }
    return draw_facets(context, arrivals);
}
